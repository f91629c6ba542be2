//! The command line. Exit 0: verified. Exit 1: not verified. Exit 2: wrong usage or unreadable input.

#![forbid(unsafe_code)]

// As a module, so that `rustc` alone builds the whole verifier from this file.
#[path = "lib.rs"]
mod verifier;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::process::ExitCode;

use verifier::{Error, Options, verify};

const USAGE: &str = "\
usage: tdcert-verify FILE [--claim 'TD(16) = 9'] [--root HEX] [--threads T]

Checks a tdcert certificate. A FILE of - is standard input.
  --claim    succeed only if the file proves this claim (=, <= or >=)
  --root     succeed only if the file has this root hash
  --threads  use T threads (default: one for each core)

Examples:
  tdcert-verify td16.tdcert --claim 'TD(16) = 9'";

fn main() -> ExitCode {
    let (report, code) = match run() {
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

fn run() -> Result<String, Error> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    // Alone only: beside a file, exit 0 must mean that the file is verified.
    if arguments == ["--help"] || arguments == ["-h"] {
        return Ok(USAGE.to_string());
    }
    let (path, options) =
        parse(arguments).map_err(|why| Error::Usage(format!("{why}\n{USAGE}")))?;
    let verdict = if path == "-" {
        verify(io::stdin(), &options)?
    } else {
        let named = |cause| Error::Io(io::Error::other(format!("{}: {cause}", path.display())));
        verify(BufReader::new(File::open(&path).map_err(named)?), &options)?
    };
    let mut report = String::new();
    for result in &verdict.results {
        report += &format!("c proved {result}\n");
    }
    report += &format!("c rules: {}\n", verdict.rules.join(", "));
    report += &format!("c root {}\n", verdict.root);
    Ok(report + "s VERIFIED " + &verdict.claim)
}

fn parse(arguments: Vec<OsString>) -> Result<(OsString, Options), String> {
    let (mut path, mut threads, mut options) = (None, None, Options::default());
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy().into_owned();
        let (name, attached) = match text.split_once('=') {
            Some((name, value)) => (name, Some(value.into())),
            None => (text.as_str(), None),
        };
        let slot = match name {
            "--claim" => &mut options.claim,
            "--root" => &mut options.root,
            "--threads" => &mut threads,
            _ if path.is_none() && (text == "-" || !text.starts_with('-')) => {
                path = Some(argument);
                continue;
            }
            _ => return Err(format!("unexpected argument {text:?}")),
        };
        let value = attached.or_else(|| arguments.next());
        let value = value.ok_or(format!("{name} needs a value"))?;
        if slot.replace(value.to_string_lossy().into()).is_some() {
            return Err(format!("{name} is given twice"));
        }
    }
    let count = |text: String| text.parse().map_err(|_| "--threads needs a number");
    options.threads = threads.map(count).transpose()?;
    Ok((path.ok_or("no file is given")?, options))
}
