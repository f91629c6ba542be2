//! Opens the certificate that a command is given, and names its proofs.

use std::fmt::Display;
use std::io;
use std::path::Path;

use tdcert_format::{Certificate, Chunk};

use super::Failure;

/// Opens the file at `path`, or reads standard input for `-`.
pub fn open(path: &Path) -> Result<Certificate, Failure> {
    let opened = if path == Path::new("-") {
        Certificate::read(io::stdin())
    } else {
        Certificate::open(path)
    };
    opened.map_err(|cause| unreadable(path, &cause))
}

/// What reports call the proof that `chunk` is part of.
pub fn proof(chunk: &Chunk) -> &'static str {
    match chunk {
        Chunk::Tree(_) => "case tree",
        Chunk::CitingTree { .. } => "citing tree",
        Chunk::Exceptions { .. } => "exceptions",
        Chunk::Linear(_) => "size-free tree",
        Chunk::Diametral(..) => "class list",
        Chunk::Sorting { .. } => "sorting",
        Chunk::LowerBound { .. } => "lower bound",
        Chunk::ParityBound { .. } => "parity bound",
        Chunk::Bracelets(_) => "bracelets",
        _ => "other",
    }
}

pub fn unreadable(path: &Path, cause: &dyn Display) -> Failure {
    Failure::Unusable(format!("cannot read {}: {cause}", path.display()))
}
