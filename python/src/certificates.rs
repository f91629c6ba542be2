//! Proofs and their verdicts.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use tdcert::{Cancel, MAX_SIZE, ProveError, ProveOptions, Theorem};
use tdcert_verify::{Error, Options, Verdict};

use crate::{bad, work};

pyo3::import_exception!(tdcert, RefusedError);

/// The claim, the results, the rules and the root hash.
type Fields = (String, Vec<String>, Vec<&'static str>, String);

fn fields(verdict: Verdict) -> Fields {
    (verdict.claim, verdict.results, verdict.rules, verdict.root)
}

#[pyfunction]
pub fn prove(
    py: Python,
    n: i64,
    path: PathBuf,
    at_most: Option<i64>,
    threads: Option<i64>,
) -> PyResult<Fields> {
    let size = u8::try_from(n).ok();
    let size = size.ok_or_else(|| bad(format!("n must be from 1 to {MAX_SIZE}, not {n}")))?;
    let byte = |bound| {
        u8::try_from(bound).map_err(|_| bad(format!("at_most must be from 0 to 255, not {bound}")))
    };
    let (mut options, mut check) = (ProveOptions::default(), Options::default());
    options.at_most = at_most.map(byte).transpose()?;
    check.claim = at_most.map(|bound| format!("TD({n}) <= {bound}"));
    let (threads, name) = (work::threads(threads)?, path.clone());
    check.threads = Some(threads);
    let written = work::run(py, threads, move |cancel| {
        options.cancel = cancel;
        Theorem::Diameters(size).write(&options, &path, Some(&check), |_| {})
    })?;
    let written = written.map_err(|error| unproved(&name, error))?;
    Ok(fields(written.verdict.expect("the verifier was asked")))
}

fn unproved(path: &Path, error: ProveError) -> PyErr {
    match error {
        ProveError::Io(cause) => work::file_error(path, cause),
        ProveError::Interrupted(cause, _) => unproved(path, *cause),
        ProveError::Size(_) => bad(error),
        ProveError::Counterexample(_) | ProveError::TooLarge(_) => {
            RefusedError::new_err(error.to_string())
        }
        other => PyRuntimeError::new_err(other.to_string()),
    }
}

#[pyfunction]
pub fn verify(
    py: Python,
    path: PathBuf,
    claim: Option<String>,
    root: Option<String>,
    threads: Option<i64>,
) -> PyResult<Fields> {
    let mut options = Options::default();
    (options.claim, options.root) = (claim, root);
    options.threads = Some(work::threads(threads)?);
    let name = path.clone();
    let verdict = work::run(py, 1, move |cancel| {
        let file = File::open(path).map_err(Error::Io)?;
        tdcert_verify::verify(BufReader::new(UntilCancelled(file, cancel)), &options)
    })?;
    verdict.map(fields).map_err(|error| match error {
        Error::Refused(why) => RefusedError::new_err(why),
        Error::Io(cause) => work::file_error(&name, cause),
        Error::Memory => PyMemoryError::new_err(error.to_string()),
        usage => bad(usage),
    })
}

/// The verifier has no switch of its own, but it ends when its input fails.
struct UntilCancelled(File, Cancel);

impl Read for UntilCancelled {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        match self.1.is_cancelled() {
            true => Err(io::Error::other("cancelled")),
            false => self.0.read(bytes),
        }
    }
}
