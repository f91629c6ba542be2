//! What the commands share: results on standard output, messages on standard error, exit codes,
//! progress, permutations as input, and certificates in files and pipes.

pub mod clock;
pub mod enumeration;
pub mod flags;
pub mod input;
pub mod output;
pub mod permutations;
pub mod progress;
#[cfg(unix)]
pub mod signals;
pub mod steps;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command ends early.
#[derive(Debug)]
pub enum Failure {
    /// The claim is false, or the input is refused on its merits. Exit 1.
    Refused(String),
    /// Wrong usage, or input or output failed. Exit 2.
    Unusable(String),
    /// Nobody reads the output any more. Exit 0, with no message.
    ClosedPipe,
}

impl Failure {
    /// A failure to write to `name`.
    pub fn writing(name: impl Display, cause: &io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Unusable(format!("cannot write {name}: {cause}")),
        }
    }

    pub fn report(self) -> ExitCode {
        let (message, code) = match self {
            Failure::Refused(message) => (message, 1),
            Failure::Unusable(message) => (message, 2),
            Failure::ClosedPipe => return ExitCode::SUCCESS,
        };
        note(format_args!("tdcert: {message}"));
        ExitCode::from(code)
    }
}

/// Prints a result, and a line break, on standard output.
pub fn print(text: impl Display) -> Result<(), Failure> {
    writeln!(io::stdout(), "{text}").map_err(|cause| Failure::writing("standard output", &cause))
}

/// Tells of a fault that the work goes on after.
pub fn warn(message: &str) {
    note(format_args!("tdcert: warning: {message}"));
}

/// Prints a message on standard error. If that fails, there is nowhere left to say so.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
