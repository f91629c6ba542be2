//! What `prove`, `bound`, `diametral` and `merge` share: their options, the run, and its report.

mod backend;
mod list;
mod report;
mod searches;

use std::cell::Cell;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tdcert::{Progress, ProveError, ProveOptions, Shard, Shards, Theorem};
use tdcert_verify::Error;

use super::console::flags::Flags;
use super::console::progress::Meter;
use super::console::{self, Failure, clock, input, output};
use backend::BackendFlags;

/// The options of every command that writes a proof.
#[derive(clap::Args)]
pub struct Files {
    /// The certificate, or - for standard output [default: tdN.tdcert, bound.tdcert or diametralN.tdcert]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Take the lemmas of this earlier certificate, and do not prove them again
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    #[command(flatten)]
    pub flags: Flags,
}

/// The options of every command that searches for a proof.
#[derive(clap::Args)]
pub struct Work {
    #[command(flatten)]
    files: Files,
    /// Do part I of K, counted from 0, for `tdcert merge` [default output: NAME-I-of-K.tdshard]
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Only estimate the size and the time of the trees, by sampling
    #[arg(long, conflicts_with_all = ["shard", "output"])]
    pub estimate: bool,
    #[command(flatten)]
    backend: BackendFlags,
}

/// One run of one of those commands.
pub struct Run<'a> {
    theorem: Theorem,
    options: ProveOptions,
    path: PathBuf,
    files: &'a Files,
    /// Whether a diametral list is printed as classes.
    pub as_classes: bool,
}

impl Work {
    /// Proves `theorem`, or does a shard of it, or estimates it.
    pub fn run(
        &self,
        theorem: Theorem,
        mut options: ProveOptions,
        as_classes: bool,
    ) -> Result<(), Failure> {
        options.backend = self.backend.choose()?;
        let run = Run {
            as_classes,
            ..Run::new(theorem, options, &self.files, self.shard)?
        };
        if self.estimate {
            let (trees, _) = run.watch(|_, meter| {
                meter.show("sampling the case trees".into(), 0, 0);
                theorem.estimate(&run.options)
            })?;
            return console::print(report::estimates(&trees, self.files.flags.json));
        }
        let Some(shard) = self.shard else {
            return run.certify(None);
        };
        let destination = output::destination(&run.path)?;
        let (written, host_time) = run
            .watch(|progress, _| theorem.write_shard(&run.options, shard, destination, progress))?;
        run.print(run.shard_report(shard, &written, host_time))
    }
}

impl<'a> Run<'a> {
    pub fn new(
        theorem: Theorem,
        mut options: ProveOptions,
        files: &'a Files,
        shard: Option<Shard>,
    ) -> Result<Self, Failure> {
        options.reuse = files
            .reuse
            .as_deref()
            .map(input::open)
            .transpose()?
            .map(Arc::new);
        options.warn = Some(console::warn);
        options.note = Some(|message| console::note(format_args!("tdcert: {message}")));
        let stem = match theorem {
            Theorem::Diameters(size) => format!("td{size}"),
            Theorem::Diametral(size) => format!("diametral{size}"),
            _ => "bound".into(),
        };
        let name = shard.map_or(format!("{stem}.tdcert"), |shard| {
            format!("{stem}-{}-of-{}.tdshard", shard.index(), shard.count())
        });
        Ok(Run {
            theorem,
            options,
            path: files.output.clone().unwrap_or(name.into()),
            files,
            as_classes: false,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the certificate, from `shards` if they are given, checks it and reports on it.
    pub fn certify(&self, shards: Option<&Shards>) -> Result<(), Failure> {
        let mut check = self.files.flags.check();
        check
            .iter_mut()
            .for_each(|check| check.claim = self.at_most());
        let destination = output::destination(&self.path)?;
        let (written, host_time) = self.watch(|progress, _| {
            self.theorem
                .write_to(&self.options, shards, destination, check.as_ref(), progress)
        })?;
        self.report(&written, host_time)
    }

    /// The claim of `--at-most`.
    fn at_most(&self) -> Option<String> {
        let (Theorem::Diameters(size), Some(bound)) = (self.theorem, self.options.at_most) else {
            return None;
        };
        Some(format!("TD({size}) <= {bound}"))
    }

    /// Does `work` on the run's threads. It gives the result, and the processor time before the check.
    fn watch<T: Send>(
        &self,
        work: impl FnOnce(&dyn Fn(Progress), &Meter) -> Result<T, ProveError> + Send,
    ) -> Result<(T, Option<f64>), Failure> {
        self.files.flags.threads.run(|| {
            let (meter, host_time) = (Meter::start(), Cell::new(None));
            let show = |progress: Progress| {
                if progress.is_finishing() {
                    host_time.set(clock::total().map(|time| time.as_secs_f64()));
                }
                meter.show(progress.to_string(), progress.done, progress.total);
            };
            let outcome = work(&show, &meter);
            drop(meter);
            Ok((
                outcome.map_err(|error| self.failure(error))?,
                host_time.get(),
            ))
        })
    }

    fn failure(&self, error: ProveError) -> Failure {
        match (error, self.files.reuse.as_deref()) {
            (ProveError::Interrupted(cause, partial), _) => match self.failure(*cause) {
                Failure::Unusable(why) => Failure::Unusable(format!(
                    "{why}\nThe work so far is kept in {}. Once that is mended, the same command goes on \
                     from there. To start afresh, delete it.",
                    partial.display()
                )),
                other => other,
            },
            (ProveError::Counterexample(permutation), _) => {
                // The exit code says that the bound is false, even if nobody reads why.
                let _ = self.print(self.refutation(&permutation));
                Failure::Refused("the bound is false, so no certificate was written".into())
            }
            (ProveError::Reuse(why), Some(path)) => {
                Failure::Unusable(format!("cannot reuse {}: {why}", path.display()))
            }
            (ProveError::Reuse(why), None) => {
                Failure::Unusable(format!("{why}; name it with --reuse"))
            }
            (error @ ProveError::Unverified(Error::Refused(_)), Some(path)) => self
                .fault_in_reused(path)
                .map_or_else(|| output::failure(&self.path, error), Failure::Refused),
            (other, _) => output::failure(&self.path, other),
        }
    }

    /// What the verifier finds wrong with the reused certificate, if anything.
    fn fault_in_reused(&self, path: &Path) -> Option<String> {
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else {
            return Some("the verifier refused the new certificate; check the reused one".into());
        };
        match tdcert_verify::verify(BufReader::new(file), &self.files.flags.threads.check()) {
            Err(Error::Refused(why)) => Some(format!(
                "cannot reuse {}, as the verifier refuses it: {why}",
                path.display()
            )),
            _ => None,
        }
    }

    /// The report goes to standard error when the certificate takes standard output.
    fn print(&self, text: String) -> Result<(), Failure> {
        if !output::is_stdout(&self.path) {
            return console::print(text);
        }
        console::note(text);
        Ok(())
    }
}
