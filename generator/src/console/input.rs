//! Opens the certificate that a command is given.

use std::fmt::Display;
use std::io;
use std::path::Path;

use tdcert_format::Certificate;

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

pub fn unreadable(path: &Path, cause: &dyn Display) -> Failure {
    Failure::Unusable(format!("cannot read {}: {cause}", path.display()))
}
