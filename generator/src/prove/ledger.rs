//! Enters lemmas into a certificate. Each comes from an interrupted run, from an earlier certificate,
//! from shards, or from the search.

use std::io::{self, Read};

use tdcert_format::{Checkpoint, Chunk, Goal, Hash, MAX_SEARCH_WORK, Permutation, Rewind, Writer};

use super::earlier::Earlier;
use super::kept::Kept;
use crate::distance::leaf;
use crate::distance::levels::{Levels, LowerBound, LowerBoundError};
use crate::method::bracelets::Bracelets;
use crate::method::tree::{FixedSize, Tree};
use crate::method::{Prover, Tally};
use crate::permutation::hard;
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;
use crate::run::options::{Method, ProveOptions, REPEATS_FROM};
use crate::run::progress::{Activity, Progress, Statement};
use crate::run::shards::{Attempt, ShardWriter, Shards};
use crate::search::Search;

/// An estimate takes the hard permutations above this size to be as hard as they are expected to be.
const SEARCHED_IN_ESTIMATES: u8 = 12;

/// What a run does with each lemma that needs a search.
pub(super) enum Mode<'a, 'b> {
    /// It proves all of it.
    Whole,
    /// It does one shard's tasks. Its certificate goes nowhere.
    Shard(&'a mut ShardWriter<'b>),
    /// It reads the tasks that these shards have done.
    Merge(&'a Shards),
    /// It samples it. Its certificate goes nowhere.
    Estimate(&'a mut Vec<Estimate>),
}

pub(super) struct Ledger<'a, 'b> {
    pub(super) search: &'a dyn Search,
    pub(super) options: &'a ProveOptions,
    /// A permutation of this size that is expected to need more than this many moves.
    pub(super) guess: fn(u8, u8) -> Option<Permutation>,
    /// The upper bound for each size so far, from size 0.
    pub(super) bounds: Vec<u8>,
    /// The work that the searches of the file may still state.
    pub(super) search_work_left: u64,
    /// The sizes whose upper bounds were copied from the earlier certificate.
    pub(super) reused: Vec<u8>,
    pub(super) earlier: Option<Earlier<'a>>,
    pub(super) kept: Kept,
    mode: Mode<'a, 'b>,
    writer: Writer<&'a mut dyn Rewind>,
    progress: &'a dyn Fn(Progress),
}

impl<'a, 'b> Ledger<'a, 'b> {
    /// Starts a ledger in `output`, whose bytes so far are those of `written`.
    pub(super) fn open(
        search: &'a dyn Search,
        options: &'a ProveOptions,
        mode: Mode<'a, 'b>,
        written: impl Read,
        output: &'a mut dyn Rewind,
        progress: &'a dyn Fn(Progress),
    ) -> Result<Self, ProveError> {
        let mut kept = Kept::default();
        let writer = Writer::resume(output, written, |chunk, start| {
            kept.add(chunk, start).is_some()
        })?;
        kept.message().inspect(|message| options.note(message));
        Ok(Ledger {
            search,
            options,
            guess: hard::guess,
            bounds: vec![0],
            search_work_left: MAX_SEARCH_WORK,
            reused: Vec::new(),
            earlier: options.reuse.as_deref().map(Earlier::open).transpose()?,
            kept,
            mode,
            writer,
            progress,
        })
    }

    /// Whether the run writes a certificate, and is no shard or estimate.
    pub(super) fn is_written(&self) -> bool {
        matches!(self.mode, Mode::Whole | Mode::Merge(_))
    }

    /// Where the next lemma starts.
    pub(super) fn checkpoint(&self) -> Checkpoint {
        self.kept.start().unwrap_or(self.writer.checkpoint())
    }

    /// Takes back every lemma from `checkpoint` on.
    pub(super) fn rewind(&mut self, checkpoint: Checkpoint) -> io::Result<()> {
        self.kept = Kept::default();
        self.writer.rewind(checkpoint)
    }

    /// Takes back what an interrupted run has written and this one has not come to.
    fn drop_kept(&mut self) -> io::Result<()> {
        self.kept.start().map_or(Ok(()), |start| self.rewind(start))
    }

    /// Ends the certificate, and gives its root hash.
    pub(super) fn finish(mut self) -> io::Result<Hash> {
        self.drop_kept()?;
        Ok(self.writer.finish()?.1)
    }

    /// The lemma that `bound` moves do not sort `permutation`, which is not entered yet.
    pub(super) fn find_lower_bound(
        &self,
        permutation: Permutation,
        bound: u8,
    ) -> Result<Result<LowerBound, LowerBoundError>, ProveError> {
        let size = permutation.values().len() as u8;
        if matches!(self.mode, Mode::Estimate(_)) && size > SEARCHED_IN_ESTIMATES {
            return Ok(Ok(LowerBound {
                permutation,
                bound,
                by_parity: false,
                states: 0,
                work: 0,
            }));
        }
        self.search_lower_bound(permutation, bound)
    }

    /// As [`find_lower_bound`](Self::find_lower_bound), but even an estimate makes the search.
    pub(super) fn search_lower_bound(
        &self,
        permutation: Permutation,
        bound: u8,
    ) -> Result<Result<LowerBound, LowerBoundError>, ProveError> {
        let size = permutation.values().len() as u8;
        (self.progress)(Progress::new(Activity::LowerBound(size), 0, 0));
        self.with_levels(|levels| levels.lower_bound(permutation, bound))
    }

    /// Has `search` use a level search that keeps to the work that is left, and can be cancelled.
    pub(super) fn with_levels<T>(&self, search: impl FnOnce(Levels) -> T) -> Result<T, ProveError> {
        let found = search(Levels {
            goes_on: &|| self.options.cancel.check().is_ok(),
            ..Levels::within(self.search_work_left)
        });
        self.options.cancel.check().map(|()| found)
    }

    pub(super) fn enter_lower_bound(&mut self, lemma: &LowerBound) -> io::Result<()> {
        if self.kept.lower_bound() == Some(lemma) {
            self.kept.pass();
            return Ok(());
        }
        self.write(&lemma.chunk())
    }

    pub(super) fn write(&mut self, chunk: &Chunk) -> io::Result<()> {
        self.drop_kept()?;
        self.writer.write(chunk)
    }

    pub(super) fn report(&self, statement: Statement, done: usize, total: usize) {
        (self.progress)(Progress::new(Activity::Proving(statement), done, total));
    }

    /// The bound of the tree that the earlier certificate has for the size after those of `smaller`.
    pub(super) fn offered(&self, smaller: &[u8]) -> Option<u8> {
        match self
            .earlier
            .as_ref()?
            .upper_bound(smaller, self.repeats_from())?
        {
            (Statement::Tree { bound, .. }, _) => Some(bound),
            _ => None,
        }
    }

    fn repeats_from(&self) -> u8 {
        self.options.repeats_from.unwrap_or(REPEATS_FROM)
    }

    /// Proves `bound` for the next size. After a counterexample, the caller must rewind.
    pub(super) fn enter_upper_bound(
        &mut self,
        bound: u8,
        method: Method,
    ) -> Result<(), ProveError> {
        let (size, search, cancel) = (self.bounds.len() as u8, self.search, &self.options.cancel);
        match method {
            Method::Patterns => {
                let rule = FixedSize {
                    search,
                    goal: Goal::new(&self.bounds, bound).with_repeats(size >= self.repeats_from()),
                    settle: &|goal, pattern| leaf::close(goal, pattern).ok(),
                };
                self.enter(Statement::Tree { size, bound }, &Tree::new(&rule, cancel))?
            }
            Method::Bracelets => {
                let proof = Bracelets::new(search, &self.bounds, bound, cancel)?;
                self.enter(Statement::Bracelets { size, bound }, &proof)?
            }
        };
        self.bounds.push(bound);
        Ok(())
    }

    /// Enters a lemma of many chunks, and gives their tally. That is empty if it is not written.
    pub(super) fn enter(
        &mut self,
        statement: Statement,
        prover: &dyn Prover,
    ) -> Result<Tally, ProveError> {
        let earlier = self.earlier.as_ref();
        let reused =
            earlier.and_then(|earlier| earlier.upper_bound(&self.bounds, self.repeats_from()));
        let reused = reused.filter(|&(theirs, _)| theirs == statement);
        let mut tally = Tally::default();
        match self.kept.proof() {
            Some((kept, so_far, is_whole))
                if kept == statement && (is_whole || reused.is_none()) =>
            {
                tally = so_far.clone();
                self.kept.pass();
                if is_whole {
                    return Ok(tally);
                }
            }
            _ => self.drop_kept()?,
        }

        let (progress, is_written, so_far) = (self.progress, self.is_written(), tally.clone());
        let report =
            &|done, total| progress(Progress::new(Activity::Proving(statement), done, total));
        let sink = &mut |chunk: &Chunk| {
            tally.add(chunk);
            self.writer.write(chunk)
        };
        let attempt = Attempt {
            statement,
            bounds: self.bounds.clone(),
        };
        report(0, 0);
        match (self.earlier.as_ref().zip(reused), &mut self.mode) {
            (Some((earlier, (_, lemma))), _) => {
                self.reused.push(self.bounds.len() as u8);
                if is_written {
                    earlier.copy(lemma, sink, report)?;
                }
            }
            (None, Mode::Whole) => prover.write(&so_far, None, sink, report)?,
            (None, Mode::Shard(shard)) => {
                shard.attempt(attempt, |share| prover.share(share, report))?
            }
            (None, Mode::Merge(shards)) => {
                let solved = shards.solved(&attempt)?;
                if let Some(warn) = self.options.warn.filter(|_| solved.is_none()) {
                    warn(&format!(
                        "some shards missed a counterexample, so {statement} is proved here"
                    ));
                }
                prover.write(&so_far, solved.as_ref(), sink, report)?;
            }
            (None, Mode::Estimate(trees)) => {
                let mut tree = Estimate::empty(statement);
                prover.sample(&mut tree)?;
                trees.extend((tree.nodes > 0.0).then_some(tree));
                if !tree.fits() {
                    return Err(ProveError::TooLarge(Estimate::total(trees)));
                }
            }
        }
        Ok(tally)
    }
}
