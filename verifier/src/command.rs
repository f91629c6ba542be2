//! What the command prints. Exit 0: verified. Exit 1: not verified. Exit 2: wrong usage, unreadable
//! input or too little memory.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::process::ExitCode;

use super::{Error, arguments, verify};

/// Runs `tdcert-verify` with these arguments, which do not include the program's name.
#[doc(hidden)]
pub fn command(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let (report, code) = match run(arguments.into_iter().collect()) {
        Ok(report) => (report, 0),
        Err(error) => {
            let _ = writeln!(io::stderr(), "tdcert-verify: {error}");
            let code = if let Error::Refused(_) = error { 1 } else { 2 };
            ("s NOT VERIFIED".to_string(), code)
        }
    };
    match writeln!(io::stdout(), "{report}") {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(io::stderr(), "tdcert-verify: cannot print: {cause}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(code),
    }
}

fn run(arguments: Vec<OsString>) -> Result<String, Error> {
    if let Some(text) = arguments::information(&arguments) {
        return Ok(text);
    }
    let (path, options) = arguments::parse(arguments)?;
    let verdict = if path == "-" {
        verify(io::stdin(), &options)?
    } else {
        let named = |cause| Error::Io(io::Error::other(format!("{}: {cause}", path.display())));
        verify(BufReader::new(File::open(&path).map_err(named)?), &options)?
    };
    let mut report = String::new();
    let size: usize = verdict.results.iter().map(|result| result.len() + 10).sum();
    report.try_reserve(size + 4096).or(Err(Error::Memory))?;
    for result in &verdict.results {
        report += &format!("c proved {result}\n");
    }
    report += &format!("c rules: {}\n", verdict.rules.join(", "));
    report += &format!("c root {}\n", verdict.root);
    Ok(report + "s VERIFIED " + &verdict.claim)
}
