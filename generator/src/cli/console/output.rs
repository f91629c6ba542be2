//! Where a certificate goes, and how a report names it.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use tdcert::{Destination, PartialFile, ProveError, Written};
use tdcert_verify::Error;

use super::Failure;

/// Whether `path` names standard output.
pub fn is_stdout(path: &Path) -> bool {
    let names = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    names.map(Path::new).contains(&path)
}

pub fn destination(path: &Path) -> Result<Destination<'_>, Failure> {
    match is_stdout(path) {
        false => Ok(Destination::Path(path)),
        true if io::stdout().is_terminal() => Err(Failure::Unusable(
            "a certificate is binary; send it to a file or a pipe".into(),
        )),
        true => Ok(Destination::Pipe(Box::new(io::stdout()))),
    }
}

/// Writes a text to a file, which appears only when it is whole, or to a pipe.
pub fn write_whole(path: &Path, text: &[u8]) -> io::Result<()> {
    if is_stdout(path) {
        return io::stdout().write_all(text);
    }
    if !Destination::is_file(path) {
        return fs::write(path, text);
    }
    let mut partial = PartialFile::create(path)?;
    partial.file().write_all(text)?;
    partial.publish()
}

/// The line of a report that names the file.
pub fn comment<T>(path: &Path, written: &Written<T>) -> String {
    format!("c wrote {} bytes to {path:?}", written.bytes)
}

/// The failure of a run that was writing to `path`.
pub fn failure(path: &Path, error: ProveError) -> Failure {
    match error {
        ProveError::Io(cause) => Failure::writing(path.display(), &cause),
        ProveError::Unverified(Error::Refused(why)) => Failure::Refused(format!(
            "the verifier refused the new certificate, which is a bug in tdcert or a fault of the hardware: {why}"
        )),
        ProveError::Shards(faults) => Failure::Refused(faults.replace('\n', "\ntdcert: ")),
        ProveError::Resisting(_) | ProveError::Unsettled(_) | ProveError::TooLarge(_) => {
            Failure::Refused(error.to_string())
        }
        other => Failure::Unusable(other.to_string()),
    }
}
