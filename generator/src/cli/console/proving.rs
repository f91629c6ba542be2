//! What the commands that prove diameters share: their options, progress and failures.

use std::cell::Cell;
use std::fmt;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tdcert::{Progress, Proof, ProveError, ProveOptions};
use tdcert_format::Permutation;
use tdcert_verify::{Error, Options};

use super::flags::Flags;
use super::output::{self, Written};
use super::progress::Meter;
use super::{Failure, input, searches, summary};

/// What the user asked for.
pub struct Run<'a> {
    /// The output.
    pub path: &'a Path,
    pub at_most: Option<AtMost>,
    pub reuse: Option<&'a Path>,
    pub flags: Flags,
}

/// The claim of `--at-most`.
#[derive(Clone, Copy)]
pub struct AtMost {
    pub size: u8,
    pub bound: u8,
}

impl fmt::Display for AtMost {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "TD({}) <= {}", self.size, self.bound)
    }
}

/// Follows the work of a run.
pub struct Watch<'a> {
    run: &'a Run<'a>,
    pub meter: Meter,
    counterexample: Cell<Option<Permutation>>,
    host_time: Cell<Option<Duration>>,
}

pub fn show(meter: &Meter, progress: Progress) {
    let size = progress.size;
    let task = match progress.bound {
        Some(bound) => format!("proving TD({size}) <= {bound}"),
        None => format!("finding a lower bound for TD({size})"),
    };
    meter.show(task, progress.done, progress.total);
}

pub fn warn(message: &str) {
    super::note(format_args!("tdcert: warning: {message}"));
}

impl Watch<'_> {
    pub fn show(&self, progress: Progress) {
        show(&self.meter, progress);
    }

    /// Takes the outcome of the work, before the check.
    pub fn end<T>(&self, outcome: Result<T, ProveError>) -> Result<T, Failure> {
        self.host_time.set(searches::host_time());
        let task = match self.run.flags.no_verify {
            true => "saving the file",
            false => "checking the certificate",
        };
        self.meter.show(task.into(), 0, 0);
        outcome.map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: ProveError) -> Failure {
        match (error, self.run.reuse) {
            (ProveError::Io(cause), _) => Failure::writing(self.run.path.display(), &cause),
            (ProveError::Counterexample(permutation), _) => {
                self.counterexample.set(Some(permutation));
                Failure::Refused("the bound is false, so no certificate was written".into())
            }
            (ProveError::Reuse(why), Some(path)) => {
                Failure::Unusable(format!("cannot reuse {}: {why}", path.display()))
            }
            (ProveError::Reuse(why), None) => {
                Failure::Unusable(format!("{why}; name it with --reuse"))
            }
            (other, _) => failure(other),
        }
    }
}

/// The failure for an error that needs no file's name put in.
pub fn failure(error: ProveError) -> Failure {
    match error {
        ProveError::Shards(faults) => Failure::Refused(faults.replace('\n', "\ntdcert: ")),
        ProveError::Resisting(_) | ProveError::Unsettled(_) => Failure::Refused(error.to_string()),
        other => Failure::Unusable(other.to_string()),
    }
}

impl Run<'_> {
    /// The options that it names, with the reused certificate opened.
    pub fn options(&self) -> Result<ProveOptions, Failure> {
        let mut options = ProveOptions::default();
        options.at_most = self.at_most.map(|claim| claim.bound);
        options.reuse = self.reuse.map(input::open).transpose()?.map(Arc::new);
        options.warn = Some(warn);
        options.note = Some(|message| super::note(format_args!("tdcert: {message}")));
        Ok(options)
    }

    /// Has `write` write a certificate, and check it if it is given the verifier's options.
    pub fn certificate(
        &self,
        write: impl FnOnce(&Watch, Option<&Options>) -> Result<Written<Proof>, Failure> + Send,
    ) -> Result<(), Failure> {
        let mut check = self.flags.check();
        if let Some(check) = &mut check {
            check.claim = self.at_most.map(|claim| claim.to_string());
        }
        let (written, host_time) = self.watch(|watch| write(watch, check.as_ref()))?;
        self.report(summary::diameters(self, &written, host_time))
    }

    /// Does `work` on the run's threads. It gives the result, and the processor time before the check.
    pub fn watch<T: Send>(
        &self,
        work: impl FnOnce(&Watch) -> Result<T, Failure> + Send,
    ) -> Result<(T, Option<Duration>), Failure> {
        let (outcome, counterexample, host_time) = self.flags.threads.run(|| {
            let watch = Watch {
                run: self,
                meter: Meter::start(),
                counterexample: Cell::new(None),
                host_time: Cell::new(None),
            };
            let outcome = work(&watch);
            Ok((outcome, watch.counterexample.take(), watch.host_time.get()))
        })?;
        if let Some((permutation, claim)) = counterexample.as_ref().zip(self.at_most) {
            // The exit code says that the bound is false, even if nobody reads why.
            let _ = self.report(summary::refutation(claim, permutation, self.flags.json));
        }
        match outcome {
            Ok(value) => Ok((value, host_time)),
            Err(Failure::Refused(why)) if why.starts_with(output::REFUSED) => {
                Err(Failure::Refused(self.fault_in_reuse().unwrap_or(why)))
            }
            Err(failure) => Err(failure),
        }
    }

    /// What the verifier finds wrong with the reused certificate, if anything.
    fn fault_in_reuse(&self) -> Option<String> {
        let path = self.reuse?;
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else {
            return Some("the verifier refused the new certificate; check the reused one".into());
        };
        match tdcert_verify::verify(BufReader::new(file), &self.flags.threads.check()) {
            Err(Error::Refused(why)) => Some(format!(
                "cannot reuse {}, as the verifier refuses it: {why}",
                path.display()
            )),
            _ => None,
        }
    }

    /// The report goes to standard error when the certificate takes standard output.
    pub fn report(&self, text: String) -> Result<(), Failure> {
        if !output::is_stdout(self.path) {
            return super::print(text);
        }
        super::note(text);
        Ok(())
    }
}
