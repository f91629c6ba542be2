//! Sends a certificate or a shard to its file or pipe, and has the verifier check it on the way.
//!
//! A file can outlast a kill or a full disk. Until it is whole and checked, the mark of its job stands
//! in place of its header, so the same job can go on with it and nothing takes it for finished.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::thread;

use tdcert_format::Rewind;
use tdcert_verify::{Options, Verdict};

use super::error::ProveError;
use super::file::{self, PartialFile};
use super::options::Cancel;
use super::stream::{Stream, Tee};

/// Where the bytes go.
pub enum Destination<'a> {
    /// A file, or a named pipe or a device.
    Path(&'a Path),
    /// An open pipe.
    Pipe(Box<dyn Write + Send>),
}

/// A certificate that has been written in full.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written<T> {
    /// What it holds.
    pub value: T,
    /// Its size.
    pub bytes: u64,
    /// The verifier's verdict, if it was asked.
    pub verdict: Option<Verdict>,
}

impl<T> Written<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Written<U> {
        Written {
            value: change(self.value),
            bytes: self.bytes,
            verdict: self.verdict,
        }
    }
}

/// How to write an output that can be resumed.
pub(crate) struct Resumable<'a> {
    /// The first bytes of the finished file, and those that stand in their place until then.
    pub(crate) header: &'a [u8],
    pub(crate) mark: &'a [u8],
    pub(crate) check: Option<&'a Options>,
    pub(crate) cancel: &'a Cancel,
}

impl Destination<'_> {
    /// Whether `path` names a plain file or nothing yet, and not a pipe or a device.
    pub fn is_file(path: &Path) -> bool {
        fs::metadata(path).ok().is_none_or(|found| found.is_file())
    }

    /// Has `generate` write a certificate that cannot be resumed, and verifies it. A file replaces an
    /// earlier one only after that.
    pub fn write<T, E>(
        self,
        check: &Options,
        generate: impl FnOnce(&mut dyn Rewind) -> Result<T, E>,
    ) -> Result<Result<Written<T>, E>, ProveError> {
        let mut failure = None;
        let generate = |_: &mut dyn Read, output: &mut dyn Rewind| {
            generate(output).map_err(|cause| {
                failure = Some(cause);
                ProveError::Cancelled
            })
        };
        let how = Resumable {
            header: &[],
            mark: &[],
            check: Some(check),
            cancel: &Cancel::default(),
        };
        let outcome = self.resume(&how, generate);
        failure.map_or_else(|| outcome.map(Ok), |cause| Ok(Err(cause)))
    }

    /// As [`write`](Self::write), but `generate` also reads what its output holds already, from an
    /// interrupted run with the same mark.
    pub(crate) fn resume<T>(
        self,
        how: &Resumable,
        generate: impl FnOnce(&mut dyn Read, &mut dyn Rewind) -> Result<T, ProveError>,
    ) -> Result<Written<T>, ProveError> {
        let pipe: Box<dyn Write + Send> = match self {
            Destination::Path(path) if Destination::is_file(path) => {
                return how.to_file(path, generate);
            }
            Destination::Path(path) => Box::new(File::options().write(true).open(path)?),
            Destination::Pipe(pipe) => pipe,
        };
        how.to_pipe(pipe, |output| generate(&mut io::empty(), output))
    }
}

impl Resumable<'_> {
    fn to_file<T>(
        &self,
        path: &Path,
        generate: impl FnOnce(&mut dyn Read, &mut dyn Rewind) -> Result<T, ProveError>,
    ) -> Result<Written<T>, ProveError> {
        let mut partial = match self.mark {
            [] => PartialFile::create(path)?,
            mark => PartialFile::open(path, Some(mark))?,
        };
        let has_work = |partial: &mut PartialFile| {
            let length = partial.file().metadata().map_or(0, |found| found.len());
            !self.mark.is_empty() && length > self.mark.len() as u64
        };
        let had_work = has_work(&mut partial);
        self.fill(&mut partial, generate).map_err(|cause| {
            // A fault in the arguments is mended by another command, which this file would only hinder.
            let is_mistake = matches!(cause, ProveError::Reuse(_) | ProveError::Shards(_));
            if !cause.is_final() && has_work(&mut partial) && (had_work || !is_mistake) {
                return ProveError::Interrupted(Box::new(cause), partial.name().into());
            }
            partial.discard_on_drop();
            cause
        })
    }

    fn fill<T>(
        &self,
        partial: &mut PartialFile,
        generate: impl FnOnce(&mut dyn Read, &mut dyn Rewind) -> Result<T, ProveError>,
    ) -> Result<Written<T>, ProveError> {
        partial.write_start(self.mark)?;
        let reader = partial.file().try_clone()?;
        let contents = || {
            (&reader).seek(SeekFrom::Start(self.mark.len() as u64))?;
            io::Result::Ok(self.header.chain(BufReader::new(&reader)))
        };
        let value = generate(&mut contents()?, partial.file())?;
        let bytes = partial.file().stream_position()?;
        let verify = |options| self.verify(contents()?, options);
        let verdict = self.check.map(verify).transpose()?;

        // A file with neither its mark nor its name would be lost to a kill, so the long wait comes first.
        file::sync(partial.file())?;
        partial.write_start(self.header)?;
        let published = partial.publish();
        published.inspect_err(|_| drop(partial.write_start(self.mark)))?;
        Ok(Written {
            value,
            bytes,
            verdict,
        })
    }

    fn to_pipe<T>(
        &self,
        output: impl Write,
        generate: impl FnOnce(&mut dyn Rewind) -> Result<T, ProveError>,
    ) -> Result<Written<T>, ProveError> {
        thread::scope(|scope| {
            let start = |options| {
                let (reader, writer) = io::pipe()?;
                let checking = thread::Builder::new().spawn_scoped(scope, move || {
                    let verdict = self.verify(BufReader::new(&reader), options);
                    // A refusal must not reach the generator as a closed pipe, which ends it quietly.
                    let _ = io::copy(&mut &reader, &mut io::sink());
                    verdict
                })?;
                io::Result::Ok((writer, checking))
            };
            let (checker, checking) = self.check.map(start).transpose()?.unzip();
            let mut stream = Stream::new(Tee { output, checker });
            let value = generate(&mut stream)?;
            let bytes = stream.sent();
            drop(stream);
            let verdict = checking.map(|one| one.join().expect("the verifier catches its panics"));
            Ok(Written {
                value,
                bytes,
                verdict: verdict.transpose()?,
            })
        })
    }

    fn verify(&self, input: impl Read + Send, options: &Options) -> Result<Verdict, ProveError> {
        let verdict = tdcert_verify::verify(UntilCancelled(input, self.cancel), options);
        self.cancel.check()?;
        verdict.map_err(ProveError::Unverified)
    }
}

struct UntilCancelled<'a, R>(R, &'a Cancel);

impl<R: Read> Read for UntilCancelled<'_, R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.1.check().map_err(io::Error::other)?;
        self.0.read(bytes)
    }
}
