//! The ledger of each theorem: which lemmas it has, and in which order.

pub(crate) mod bound;
pub(crate) mod diameters;
pub(crate) mod diametral;
mod earlier;
mod kept;
mod ledger;
mod lists;
pub(crate) mod started;
#[cfg(test)]
mod tests;

use std::io::{self, Read};
use std::path::Path;

use tdcert_format::{BRACELET_SIZES, HEADER, Rewind};
use tdcert_verify::Options;

use crate::run::error::ProveError;
use crate::run::estimate::Estimate;
use crate::run::job::Job;
use crate::run::options::{MAX_DIAMETRAL_SIZE, MAX_SIZE, Method, ProveOptions, Theorem};
use crate::run::output::{Destination, Resumable, Written};
use crate::run::progress::{Activity, Progress};
use crate::run::shards::{self, Shard, ShardWriter, Shards};
use crate::search::Searches;
use bound::LinearBound;
use diameters::Proof;
use diametral::DiametralList;
use earlier::Earlier;
use ledger::{Ledger, Mode};

/// From this size on, a proof is estimated before it starts.
const LONG: u8 = 22;
/// From this size on, a shard checks that its proof can fit in a certificate.
const VERY_LONG: u8 = 26;

/// What the certificate of a [`Theorem`] holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Proved {
    /// That of [`Theorem::Diameters`].
    Diameters(Proof),
    /// That of [`Theorem::Bound`].
    Bound(LinearBound),
    /// That of [`Theorem::Diametral`].
    Diametral(DiametralList),
}

impl Theorem {
    /// Proves the theorem into the file at `path`, on the threads of the current rayon pool. With
    /// `check`, the verifier reads the file before it takes that name.
    ///
    /// The work is kept beside it, in `path.partial`. After a kill, a full disk or a cancelled run, the
    /// same call goes on from there.
    ///
    /// ```
    /// use tdcert::Theorem;
    ///
    /// let folder = tempfile::tempdir()?;
    /// let (path, check) = (folder.path().join("td8.tdcert"), Default::default());
    /// let written = Theorem::Diameters(8).write(&Default::default(), &path, Some(&check), |_| {})?;
    /// assert_eq!(written.verdict.unwrap().claim, "TD(8) = 5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(
        self,
        options: &ProveOptions,
        path: &Path,
        check: Option<&Options>,
        progress: impl Fn(Progress),
    ) -> Result<Written<Proved>, ProveError> {
        let written = self.write_to(options, None, Destination::Path(path), check, &progress)?;
        Ok(written.map(|(proved, _)| proved))
    }

    /// As [`write`](Self::write). With `shards`, it joins their work and takes their options.
    #[doc(hidden)]
    pub fn write_to(
        self,
        options: &ProveOptions,
        shards: Option<&Shards>,
        destination: Destination,
        check: Option<&Options>,
        progress: &dyn Fn(Progress),
    ) -> Result<Written<(Proved, Searches)>, ProveError> {
        let options =
            &self.checked(&shards.map_or(Ok(options.clone()), |all| all.options(options))?)?;
        let how = Resumable {
            header: &HEADER,
            mark: &Job::new(self, options).mark(None),
            check,
            cancel: &options.cancel,
        };
        destination.resume(&how, |written, output| {
            if shards.is_none() {
                self.announce(LONG, options, progress)?;
            }
            let mode = shards.map_or(Mode::Whole, Mode::Merge);
            let proved = self.run(options, mode, written, output, progress)?;
            progress(Progress::new(Activity::Finishing, 0, 0));
            Ok(proved)
        })
    }

    /// Does one shard's part of [`write`](Self::write), and writes it for a merge.
    #[doc(hidden)]
    pub fn write_shard(
        self,
        options: &ProveOptions,
        shard: Shard,
        destination: Destination,
        progress: &dyn Fn(Progress),
    ) -> Result<Written<Searches>, ProveError> {
        let options = &self.checked(options)?;
        let job = Job::new(self, options);
        let how = Resumable {
            header: shards::MAGIC,
            mark: &job.mark(Some(shard)),
            check: None,
            cancel: &options.cancel,
        };
        destination.resume(&how, |written, output| {
            self.announce(VERY_LONG, options, progress)?;
            let mut writer = ShardWriter::open(job, shard, written, output)?;
            if let Some(statement) = writer.resumes_in() {
                options.note(&format!("resuming in the proof of {statement}"));
            }
            let mode = Mode::Shard(&mut writer);
            let (_, searches) = self.run(options, mode, io::empty(), io::sink(), progress)?;
            writer.finish()?;
            progress(Progress::new(Activity::Finishing, 0, 0));
            Ok(searches)
        })
    }

    /// As [`estimate`], for any theorem.
    #[doc(hidden)]
    pub fn estimate(self, options: &ProveOptions) -> Result<Vec<Estimate>, ProveError> {
        self.sample(&self.checked(options)?, false)
    }

    fn sample(self, options: &ProveOptions, is_rough: bool) -> Result<Vec<Estimate>, ProveError> {
        let mut trees = Vec::new();
        let mode = Mode::Estimate(&mut trees, is_rough);
        match self.run(options, mode, io::empty(), io::sink(), &|_| {}) {
            Err(cause) if trees.iter().all(Estimate::fits) => Err(cause),
            _ => Ok(trees),
        }
    }

    /// Goes through the ledger, after the chunks in `written`, which `output` holds already.
    fn run(
        self,
        options: &ProveOptions,
        mode: Mode,
        written: impl Read,
        mut output: impl Rewind,
        progress: &dyn Fn(Progress),
    ) -> Result<(Proved, Searches), ProveError> {
        let search = options.backend.start(options.warn);
        let search = search.map_err(ProveError::Backend)?;
        let ledger = Ledger::open(&*search, options, mode, written, &mut output, progress)?;
        let proved = match self {
            Theorem::Diameters(size) => Proved::Diameters(diameters::write(ledger, size)?),
            Theorem::Bound(ratio) => Proved::Bound(bound::write(ledger, ratio)?),
            Theorem::Diametral(size) => Proved::Diametral(diametral::write(ledger, size)?),
        };
        Ok((proved, search.searches()))
    }

    /// Writes the whole certificate into `output`, which starts empty.
    fn prove(
        self,
        options: &ProveOptions,
        output: impl Rewind,
        progress: &dyn Fn(Progress),
    ) -> Result<Proved, ProveError> {
        let options = &self.checked(options)?;
        Ok(self
            .run(options, Mode::Whole, io::empty(), output, progress)?
            .0)
    }

    /// `options` without those that have no effect on this theorem, or why they make no run.
    fn checked(self, options: &ProveOptions) -> Result<ProveOptions, ProveError> {
        match self {
            Theorem::Diameters(size)
                if options.method == Method::Bracelets && !BRACELET_SIZES.contains(&size) =>
            {
                return Err(ProveError::BraceletSize(size));
            }
            Theorem::Diameters(size) | Theorem::Diametral(size)
                if !(1..=MAX_SIZE).contains(&size) =>
            {
                return Err(ProveError::Size(size));
            }
            Theorem::Diametral(size) if size > MAX_DIAMETRAL_SIZE => {
                let why = format!("a list has permutations of at most {MAX_DIAMETRAL_SIZE} items");
                return Err(ProveError::TooLarge(why));
            }
            Theorem::Diameters(_) | Theorem::Bound(_) | Theorem::Diametral(_) => {}
        }
        options.reuse.as_deref().map(Earlier::open).transpose()?;
        Ok(Job::new(self, options).command.options(options))
    }

    /// Says what the diameters up to `from` or more will take, and refuses them if no file can hold them.
    fn announce(
        self,
        from: u8,
        options: &ProveOptions,
        progress: &dyn Fn(Progress),
    ) -> Result<(), ProveError> {
        if !matches!(self, Theorem::Diameters(size) if size >= from) {
            return Ok(());
        }
        progress(Progress::new(Activity::Sampling, 0, 0));
        let trees = self.sample(options, true)?;
        let cost = format!(
            "by a sample, the case trees take {}",
            Estimate::total(&trees)
        );
        if !trees.iter().all(Estimate::fits) {
            return Err(ProveError::TooLarge(cost));
        }
        options.note(&cost);
        Ok(())
    }
}

/// Estimates each case tree that [`prove`](crate::prove()) would grow, from a sample that takes seconds.
///
/// It expects the usual hard permutations to be as hard as they are at smaller sizes, and nothing to be
/// harder unless the sample meets it. It guesses the lists of exceptions that the trees cite. It leaves out lower bounds, reused trees and a bracelet lemma.
/// It ends early, after the first tree that does not [fit](Estimate::fits).
pub fn estimate(size: u8, options: &ProveOptions) -> Result<Vec<Estimate>, ProveError> {
    Theorem::Diameters(size).estimate(options)
}
