//! Enters lemmas into a certificate. Each comes from an interrupted run, from an earlier certificate,
//! from shards, or from the search.

use std::io::{self, Read};
use std::sync::atomic::Ordering;

use tdcert_format::{
    Checkpoint, Chunk, Goal, Hash, MAX_SEARCH_WORK, Pattern, Permutation, Rewind, Sink, Writer,
};

use super::earlier::Earlier;
use super::kept::Kept;
use super::lists::Entered;
use crate::distance::leaf;
use crate::distance::levels::{Levels, LowerBound, LowerBoundError};
use crate::method::bracelets::Bracelets;
use crate::method::tree::{FixedSize, Settled, Tree};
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

/// Smaller sizes are quick without parity bounds, and their certificates then need one rule fewer.
const PARITY_FROM: u8 = 17;

/// What a run does with each lemma that needs a search.
pub(super) enum Mode<'a, 'b> {
    /// It proves all of it.
    Whole,
    /// It does one shard's tasks. Its certificate goes nowhere.
    Shard(&'a mut ShardWriter<'b>),
    /// It reads the tasks that these shards have done.
    Merge(&'a Shards),
    /// It samples it, roughly if the flag is set. Its certificate goes nowhere.
    Estimate(&'a mut Vec<Estimate>, bool),
}

/// What there is of a lemma before any search.
pub(super) enum Stored {
    /// All of it, now entered.
    Whole(Tally),
    /// Its first chunks, or none.
    Start(Tally),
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
    pub(super) lists: Vec<Entered>,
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
            lists: Vec::new(),
            mode,
            writer,
            progress,
        })
    }

    /// Whether the run writes a certificate, and is no shard or estimate.
    pub(super) fn is_written(&self) -> bool {
        matches!(self.mode, Mode::Whole | Mode::Merge(_))
    }

    pub(super) fn is_estimate(&self) -> bool {
        matches!(self.mode, Mode::Estimate(..))
    }

    /// Where the next lemma starts.
    pub(super) fn checkpoint(&self) -> Checkpoint {
        self.kept.start().unwrap_or(self.writer.checkpoint())
    }

    /// Takes back the lemmas for the next size, which start at `checkpoint`.
    pub(super) fn rewind(&mut self, checkpoint: Checkpoint) -> io::Result<()> {
        self.kept = Kept::default();
        self.lists.retain(|list| list.during < self.bounds.len());
        self.writer.rewind(checkpoint)
    }

    /// Takes back what an interrupted run has written and this one has not come to.
    fn drop_kept(&mut self) -> io::Result<()> {
        let start = std::mem::take(&mut self.kept).start();
        start.map_or(Ok(()), |start| self.writer.rewind(start))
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
        if self.is_estimate() && size > SEARCHED_IN_ESTIMATES {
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
        let by_parity = size >= PARITY_FROM && self.options.has_later_rules();
        self.with_levels(|levels| {
            Levels {
                by_parity,
                ..levels
            }
            .lower_bound(permutation, bound)
        })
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
        reporter(self.progress, statement)(done, total);
    }

    /// The bound of the tree that the earlier certificate has for the size after those of `smaller`.
    pub(super) fn offered(&self, smaller: &[u8]) -> Option<u8> {
        match self.earlier.as_ref()?.upper_bound(smaller, self.options)? {
            Statement::Tree { bound, .. } => Some(bound),
            _ => None,
        }
    }

    pub(super) fn repeats_from(&self) -> u8 {
        self.options.repeats_from.unwrap_or(REPEATS_FROM)
    }

    /// Proves `bound` for the next size. After a counterexample, the caller must rewind.
    pub(super) fn enter_upper_bound(
        &mut self,
        bound: u8,
        method: Method,
    ) -> Result<(), ProveError> {
        let (size, search, cancel) = (self.bounds.len() as u8, self.search, &self.options.cancel);
        let offered = self
            .earlier
            .as_ref()
            .and_then(|earlier| earlier.upper_bound(&self.bounds, self.options));
        let cites = match (method, offered) {
            (Method::Bracelets, _) => 0,
            (
                _,
                Some(Statement::Tree {
                    bound: theirs,
                    cites,
                    ..
                }),
            ) if theirs == bound => cites,
            _ => self.list_to_cite(size, bound, false),
        };
        self.enter_cited_list(cites)?;
        let statement = match method {
            Method::Patterns => Statement::Tree { size, bound, cites },
            Method::Bracelets => Statement::Bracelets { size, bound },
        };
        match (self.stored(statement)?, method) {
            (Stored::Whole(_), _) => {}
            (Stored::Start(so_far), Method::Patterns) => {
                let settle = |goal: &Goal, pattern: &Pattern| {
                    leaf::close(goal, pattern).map_or(Settled::Refuted, Settled::Leaf)
                };
                let rule = FixedSize::new(search, self.goal(size, bound, cites), &settle);
                self.prove(statement, &Tree::new(&rule, cancel), so_far, false)?;
            }
            (Stored::Start(so_far), Method::Bracelets) => {
                let proof = Bracelets::new(search, &self.bounds, bound, cancel)?;
                self.prove(statement, &proof, so_far, false)?;
            }
        }
        self.bounds.push(bound);
        Ok(())
    }

    /// Takes a lemma of many chunks from the interrupted run or the earlier certificate, as far as they have it.
    pub(super) fn stored(&mut self, statement: Statement) -> Result<Stored, ProveError> {
        let reused = |earlier: &Earlier<'a>| earlier.find(statement, &self.bounds, self.options);
        let reused = self.earlier.as_ref().and_then(reused);
        if let Some((kept, tally, is_whole)) = self.kept.proof()
            && kept == statement
            && (is_whole || reused.is_none())
        {
            let tally = tally.clone();
            self.kept.pass();
            return Ok(if is_whole {
                Stored::Whole(tally)
            } else {
                Stored::Start(tally)
            });
        }
        self.drop_kept()?;
        let (mut tally, is_list) = (
            Tally::default(),
            matches!(statement, Statement::Exceptions { .. }),
        );
        let Some((earlier, lemma)) = self.earlier.as_ref().zip(reused) else {
            return Ok(Stored::Start(tally));
        };
        self.reused
            .extend((!is_list).then_some(self.bounds.len() as u8));
        if is_list || self.is_written() {
            let report = &reporter(self.progress, statement);
            earlier.copy(lemma, &mut tallied(&mut tally, &mut self.writer), report)?;
        }
        Ok(Stored::Whole(tally))
    }

    /// Has `prover` do this run's part in the rest of a lemma, and gives the tally of the chunks that are
    /// written. A shard that `needs_tally` grows the whole lemma, beside its share.
    ///
    /// If a device is found to answer wrongly, it takes back all of that part, and has it done again.
    pub(super) fn prove(
        &mut self,
        statement: Statement,
        prover: &dyn Prover,
        so_far: Tally,
        needs_tally: bool,
    ) -> Result<Tally, ProveError> {
        loop {
            let in_certificate = self.writer.checkpoint();
            let in_shard = match &self.mode {
                Mode::Shard(shard) => Some(shard.checkpoint()),
                Mode::Whole | Mode::Merge(_) | Mode::Estimate(..) => None,
            };
            let outcome = self.prove_once(statement, prover, so_far.clone(), needs_tally);
            let doubt = self.search.doubt();
            if !doubt.is_some_and(|doubt| doubt.swap(false, Ordering::Relaxed)) {
                return outcome;
            }
            self.writer.rewind(in_certificate)?;
            if let (Mode::Shard(shard), Some(start)) = (&mut self.mode, in_shard) {
                shard.rewind(start)?;
            }
        }
    }

    fn prove_once(
        &mut self,
        statement: Statement,
        prover: &dyn Prover,
        so_far: Tally,
        needs_tally: bool,
    ) -> Result<Tally, ProveError> {
        let (mut tally, report) = (so_far.clone(), &reporter(self.progress, statement));
        let attempt = Attempt {
            statement,
            bounds: self.bounds.clone(),
        };
        report(0, 0);
        let solved = match &mut self.mode {
            Mode::Whole => None,
            Mode::Shard(shard) => {
                shard.attempt(attempt, |share| prover.share(share, report))?;
                if !needs_tally {
                    return Ok(tally);
                }
                None
            }
            Mode::Merge(shards) => {
                let solved = shards.solved(&attempt)?;
                if let Some(warn) = self.options.warn.filter(|_| solved.is_none()) {
                    warn(&format!(
                        "some shards missed a counterexample, so {statement} is proved here"
                    ));
                }
                solved
            }
            Mode::Estimate(trees, is_rough) => {
                let mut tree = Estimate::empty(statement);
                prover.sample(*is_rough, &mut tree)?;
                trees.extend((tree.nodes > 0.0).then_some(tree));
                return tree
                    .fits()
                    .then_some(tally)
                    .ok_or_else(|| ProveError::TooLarge(Estimate::total(trees)));
            }
        };
        prover.write(
            &so_far,
            solved.as_ref(),
            &mut tallied(&mut tally, &mut self.writer),
            report,
        )?;
        Ok(tally)
    }
}

fn reporter(progress: &dyn Fn(Progress), statement: Statement) -> impl Fn(usize, usize) {
    move |done, total| progress(Progress::new(Activity::Proving(statement), done, total))
}

/// Writes chunks, and adds them to `tally`.
fn tallied(tally: &mut Tally, writer: &mut impl Sink) -> impl Sink {
    move |chunk: &Chunk| {
        tally.add(chunk);
        writer.write(chunk)
    }
}
