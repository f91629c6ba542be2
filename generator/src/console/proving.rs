//! What `prove` and `merge` share: progress, failures and the report.

use std::cell::Cell;
use std::fs::File;
use std::io::BufReader;
use std::iter::zip;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use tdcert::{Estimate, Progress, Proof, ProveError, ProveOptions, Searches, Shard};
use tdcert_format::Permutation;
use tdcert_verify::{Error, Options};

use super::output::{self, Written};
use super::progress::Meter;
use super::{Failure, input, resumable, searches};

/// What the user asked for.
pub struct Run<'a> {
    pub size: u8,
    pub at_most: Option<u8>,
    /// The output.
    pub path: &'a Path,
    pub reuse: Option<&'a Path>,
    pub threads: Option<u16>,
    pub no_verify: bool,
    pub json: bool,
}

/// Follows the work of a run.
pub struct Watch<'a> {
    run: &'a Run<'a>,
    meter: Meter,
    counterexample: Cell<Option<Permutation>>,
    host_time: Cell<Option<Duration>>,
}

impl Watch<'_> {
    pub fn show(&self, progress: Progress) {
        let size = progress.size;
        let task = match progress.bound {
            Some(bound) => format!("proving TD({size}) <= {bound}"),
            None => format!("finding a lower bound for TD({size})"),
        };
        self.meter.show(task, progress.done, progress.total);
    }

    /// Samples the case trees.
    pub fn estimate(&self, options: &ProveOptions) -> Result<Vec<Estimate>, Failure> {
        self.meter.show("sampling the case trees".into(), 0, 0);
        tdcert::estimate(self.run.size, options).map_err(|error| self.failure(error))
    }

    /// Takes the outcome of the work, before the check.
    pub fn end<T>(&self, outcome: Result<T, ProveError>) -> Result<T, Failure> {
        self.host_time.set(searches::host_time());
        let task = ["checking the certificate", "saving the file"][usize::from(self.run.no_verify)];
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
        other => Failure::Unusable(other.to_string()),
    }
}

impl Run<'_> {
    /// The options that it names, with the reused certificate opened.
    pub fn options(&self) -> Result<ProveOptions, Failure> {
        let mut options = ProveOptions::default();
        options.at_most = self.at_most;
        options.reuse = self.reuse.map(input::open).transpose()?.map(Arc::new);
        options.warn = Some(|message| super::note(format_args!("tdcert: warning: {message}")));
        options.note = Some(|message| super::note(format_args!("tdcert: {message}")));
        Ok(options)
    }

    /// Has `write` write a certificate, and check it if it is given the verifier's options.
    pub fn certificate(
        &self,
        write: impl FnOnce(&Watch, Option<&Options>) -> Result<Written<Proof>, Failure> + Send,
    ) -> Result<(), Failure> {
        let mut check = self.check();
        check.claim = self
            .at_most
            .map(|bound| format!("TD({}) <= {bound}", self.size));
        let check = (!self.no_verify).then_some(&check);
        let (written, host_time) = self.watch(|watch| write(watch, check))?;
        self.report(self.summary(&written, host_time))
    }

    /// What each case tree is expected to take.
    pub fn estimate(&self, options: &ProveOptions) -> Result<Vec<Estimate>, Failure> {
        Ok(self.watch(|watch| watch.estimate(options))?.0)
    }

    /// Writes one shard.
    pub fn shard(&self, shard: Shard, options: &ProveOptions) -> Result<(), Failure> {
        let (written, host_time) = self.watch(|watch| {
            resumable::write(self.path, None, None, |written, output| {
                let show = |progress| watch.show(progress);
                watch.end(tdcert::prove_shard(
                    self.size, options, shard, written, output, show,
                ))
            })
        })?;
        self.report(self.shard_summary(shard, &written, host_time))
    }

    /// Does `work` on the run's threads. It gives the result, and the processor time before the check.
    fn watch<T: Send>(
        &self,
        work: impl FnOnce(&Watch) -> Result<T, Failure> + Send,
    ) -> Result<(T, Option<Duration>), Failure> {
        let (outcome, counterexample, host_time) = super::with_threads(self.threads, || {
            let watch = Watch {
                run: self,
                meter: Meter::start(),
                counterexample: Cell::new(None),
                host_time: Cell::new(None),
            };
            let outcome = work(&watch);
            Ok((outcome, watch.counterexample.take(), watch.host_time.get()))
        })?;
        if let Some((permutation, bound)) = counterexample.as_ref().zip(self.at_most) {
            // The exit code says that the bound is false, even if nobody reads why.
            let _ = self.report(self.refutation(permutation, bound));
        }
        match outcome {
            Ok(value) => Ok((value, host_time)),
            Err(Failure::Refused(why)) if why.starts_with(output::REFUSED) => {
                Err(Failure::Refused(self.fault_in_reuse().unwrap_or(why)))
            }
            Err(failure) => Err(failure),
        }
    }

    fn check(&self) -> Options {
        let mut check = Options::default();
        check.threads = self.threads.map(usize::from);
        check
    }

    /// What the verifier finds wrong with the reused certificate, if anything.
    fn fault_in_reuse(&self) -> Option<String> {
        let path = self.reuse?;
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else {
            return Some("the verifier refused the new certificate; check the reused one".into());
        };
        match tdcert_verify::verify(BufReader::new(file), &self.check()) {
            Err(Error::Refused(why)) => Some(format!(
                "cannot reuse {}, as the verifier refuses it: {why}",
                path.display()
            )),
            _ => None,
        }
    }

    /// The report goes to standard error when the certificate takes standard output.
    fn report(&self, text: String) -> Result<(), Failure> {
        if !output::is_stdout(self.path) {
            return super::print(text);
        }
        super::note(text);
        Ok(())
    }

    fn summary(
        &self,
        Written {
            value: proof,
            bytes,
            verdict,
        }: &Written<Proof>,
        host_time: Option<Duration>,
    ) -> String {
        let (size, path) = (self.size, self.path);
        let relation = if self.at_most.is_some() { "<=" } else { "=" };
        let pairs: Vec<(u8, u8)> = zip(proof.lower_bounds.clone(), proof.bounds.clone()).collect();
        let claim = match verdict {
            Some(verdict) => verdict.claim.clone(),
            None => match pairs[usize::from(size) - 1] {
                (lower, upper) if self.at_most.is_none() && lower < upper => {
                    format!("{lower} <= TD({size}) <= {upper}")
                }
                (_, upper) => format!("TD({size}) {relation} {upper}"),
            },
        };
        if self.json {
            let diameters = pairs
                .iter()
                .map(|&(lower, upper)| (lower == upper).then_some(upper));
            let report = json!({
                "n": size,
                "claim": claim,
                "verified": verdict.is_some(),
                "diameters": self.at_most.is_none().then(|| Vec::from_iter(diameters)),
                "bounds": pairs,
                "file": path.to_string_lossy(),
                "bytes": bytes,
                "root": proof.root.to_string(),
                "reused": proof.reused,
                "searches": searches::counts(&proof.searches),
                "device": searches::device(&proof.searches, host_time),
            });
            return report.to_string();
        }
        let entry = |&(lower, upper): &(u8, u8)| match self.at_most {
            None if lower < upper => format!("{lower}..{upper}"),
            _ => upper.to_string(),
        };
        let table: Vec<String> = pairs.iter().map(entry).collect();
        let status = if verdict.is_some() {
            "VERIFIED"
        } else {
            "UNCHECKED"
        };
        let mut lines = vec![format!("TD(1..{size}) {relation} {}", table.join(" "))];
        lines.extend(searches::comment(&proof.searches));
        if let Some(earlier) = self.reuse {
            let count = proof.reused.len();
            lines.push(format!("c took {count} upper bounds from {earlier:?}"));
        }
        lines.extend([
            format!("c wrote {bytes} bytes to {path:?}"),
            format!("c root {}", proof.root),
            format!("s {status} {claim}"),
        ]);
        lines.join("\n")
    }

    fn shard_summary(
        &self,
        shard: Shard,
        Written { value, bytes, .. }: &Written<Searches>,
        host_time: Option<Duration>,
    ) -> String {
        if self.json {
            let report = json!({
                "n": self.size,
                "shard": shard.index(),
                "shards": shard.count(),
                "file": self.path.to_string_lossy(),
                "bytes": bytes,
                "searches": searches::counts(value),
                "device": searches::device(value, host_time),
            });
            return report.to_string();
        }
        let mut lines = Vec::from_iter(searches::comment(value));
        lines.extend([
            format!("c wrote {bytes} bytes to {:?}", self.path),
            format!("c shard {shard} proves nothing alone; join all shards with tdcert merge"),
        ]);
        lines.join("\n")
    }

    fn refutation(&self, permutation: &Permutation, bound: u8) -> String {
        let claim = format!("TD({}) <= {bound}", self.size);
        if self.json {
            let report = json!({ "n": self.size, "claim": claim, "verified": false, "counterexample": permutation.values() });
            return report.to_string();
        }
        format!(
            "counterexample: {permutation}\nc {claim} is false: this permutation needs more than {bound} moves\ns NOT VERIFIED"
        )
    }
}
