//! Sends a certificate to its file or pipe, and has the verifier check it on the way.

use std::fs::{self, File};
use std::io::{self, BufReader, IsTerminal, Read, Seek, Write};
use std::path::Path;
use std::thread;

use tdcert_format::{Hash, Rewind};
use tdcert_verify::{Error, Options, Verdict};

use super::Failure;
use super::file::PartialFile;
use super::stream::{Stream, Tee};

/// How the message starts if the check fails.
pub(super) const REFUSED: &str =
    "the verifier refused the new certificate, which is a bug in tdcert";

/// A certificate that has been written in full.
pub struct Written<T> {
    /// What the generator returned.
    pub value: T,
    pub bytes: u64,
    /// The verifier's verdict, if it was asked.
    pub verdict: Option<Verdict>,
}

impl<T> Written<T> {
    /// What the verifier accepted, or `unchecked` if it was not asked.
    pub fn claim(&self, unchecked: String) -> String {
        let verdict = self.verdict.as_ref();
        verdict.map_or(unchecked, |verdict| verdict.claim.clone())
    }

    /// The last lines of a report: the file, its root hash and the verdict.
    pub fn ending(&self, path: &Path, root: Hash, unchecked: String) -> String {
        let status = match self.verdict {
            Some(_) => "VERIFIED",
            None => "UNCHECKED",
        };
        let claim = self.claim(unchecked);
        format!("{}\nc root {root}\ns {status} {claim}", self.comment(path))
    }

    /// The line that names the file.
    pub fn comment(&self, path: &Path) -> String {
        format!("c wrote {} bytes to {path:?}", self.bytes)
    }
}

/// Whether `path` names standard output.
pub fn is_stdout(path: &Path) -> bool {
    let names = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    names.map(Path::new).contains(&path)
}

/// Whether `path` names a plain file or nothing yet, and not a pipe or a device.
pub fn is_file(path: &Path) -> bool {
    !is_stdout(path) && fs::metadata(path).ok().is_none_or(|found| found.is_file())
}

/// Runs `generate` into `path`, and verifies the result if `check` is given. A file replaces an
/// earlier one only after that.
pub fn write<T>(
    path: &Path,
    check: Option<&Options>,
    generate: impl FnOnce(&mut dyn Rewind) -> Result<T, Failure>,
) -> Result<Written<T>, Failure> {
    let failed = |cause: io::Error| Failure::writing(path.display(), &cause);
    if is_stdout(path) {
        if io::stdout().is_terminal() {
            return Err(Failure::Unusable(
                "a certificate is binary; send it to a file or a pipe".into(),
            ));
        }
        return stream(io::stdout(), check, generate);
    }
    if !is_file(path) {
        return stream(
            File::options().write(true).open(path).map_err(failed)?,
            check,
            generate,
        );
    }

    let mut partial = PartialFile::create(path).map_err(failed)?;
    let value = generate(partial.file())?;
    let bytes = partial.file().stream_position().map_err(failed)?;
    partial.file().rewind().map_err(failed)?;
    let verdict = check
        .map(|options| verify(partial.file(), options))
        .transpose()?;
    partial.publish().map_err(failed)?;
    Ok(Written {
        value,
        bytes,
        verdict,
    })
}

fn stream<T>(
    output: impl Write,
    check: Option<&Options>,
    generate: impl FnOnce(&mut dyn Rewind) -> Result<T, Failure>,
) -> Result<Written<T>, Failure> {
    thread::scope(|scope| {
        let start = |options| {
            let (reader, writer) = io::pipe()?;
            let checking = thread::Builder::new().spawn_scoped(scope, move || {
                let verdict = verify(&reader, options);
                // A refusal must not reach the generator as a closed pipe, which ends it quietly.
                let _ = io::copy(&mut &reader, &mut io::sink());
                verdict
            })?;
            io::Result::Ok((writer, checking))
        };
        let started = check.map(start).transpose();
        let (checker, checking) = started
            .map_err(|cause| Failure::writing("to the verifier", &cause))?
            .unzip();

        let mut stream = Stream::new(Tee { output, checker });
        let value = generate(&mut stream)?;
        let bytes = stream.sent();
        drop(stream);
        let verdict =
            checking.map(|checking| checking.join().expect("the verifier catches its panics"));
        Ok(Written {
            value,
            bytes,
            verdict: verdict.transpose()?,
        })
    })
}

pub(super) fn verify(input: impl Read + Send, options: &Options) -> Result<Verdict, Failure> {
    tdcert_verify::verify(BufReader::new(input), options).map_err(|error| match error {
        Error::Refused(why) => Failure::Refused(format!("{REFUSED}: {why}")),
        other => Failure::Unusable(other.to_string()),
    })
}
