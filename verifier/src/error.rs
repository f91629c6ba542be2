//! How the want of a verdict is worded.

use std::{fmt, io};

/// Why there is no verdict.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file does not prove the claim. The text names the place and the rule of SPEC.md.
    Refused(String),
    /// The input could not be read.
    Io(io::Error),
    /// An option is malformed.
    Usage(String),
    /// The system gave too little memory to finish the check.
    Memory,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Refused(text) | Error::Usage(text) => out.write_str(text),
            Error::Io(cause) => write!(out, "cannot read the file: {cause}"),
            Error::Memory => out.write_str(NO_MEMORY),
        }
    }
}

impl std::error::Error for Error {}

/// The one fault that says nothing of the file.
pub const NO_MEMORY: &str = "out of memory; allow more, or use fewer threads";

/// An error, and the byte of the file at which it arose.
pub struct Failure {
    pub offset: u64,
    pub error: Error,
}

impl Failure {
    pub fn new(lemma: usize, offset: u64, fault: &str) -> Self {
        let error = match fault {
            NO_MEMORY => Error::Memory,
            _ => Error::Refused(format!("lemma {lemma}, byte {offset}: {fault}")),
        };
        Failure { offset, error }
    }

    /// A thread that panics may have left a chunk unchecked. Any other failure says more.
    pub fn crash() -> Self {
        let error = Error::Refused("internal: a checking thread panicked".into());
        let offset = u64::MAX;
        Failure { offset, error }
    }
}
