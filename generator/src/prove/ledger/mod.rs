//! Builds the ledger: finds the bound of each size in turn, and has its lemmas written.

use tdcert_format::{Checkpoint, Goal, Lemma, MAX_SEARCH_WORK, Permutation, Rewind, Writer};

use super::earlier::Earlier;
use super::kept::{Kept, Unfinished};
use super::{Method, Progress, Proof, ProveError, ProveOptions, REPEATS_FROM};
use crate::distance::exact::{self, LowerBound, LowerBoundError};
use crate::method::{bracelets as bracelet_proof, tree as case_tree};
use crate::permutation::hard;
use crate::run::shards::{ShardWriter, Shards};
use crate::search::Search;

/// Who does the tasks of an upper bound.
pub(crate) enum Role<'a> {
    /// This run does them all.
    Alone,
    /// This run does its share. Its certificate goes nowhere.
    Shard(ShardWriter<'a>),
    /// These shards have done them.
    Merge(&'a Shards),
}

pub(crate) struct Ledger<'a, W> {
    search: &'a dyn Search,
    guess: fn(u8, u8) -> Option<Permutation>,
    progress: &'a dyn Fn(Progress),
    warn: fn(&str),
    writer: Writer<W>,
    role: Role<'a>,
    /// The upper bound for each size so far, from size 0.
    bounds: Vec<u8>,
    /// The lower bound for each size so far, from size 1.
    lower_bounds: Vec<u8>,
    search_work_left: u64,
    repeats_from: u8,
    earlier: Option<Earlier<'a>>,
    reused: Vec<u8>,
    /// What an interrupted run has written, until this one has caught up with it.
    kept: Kept,
}

impl<'a, W: Rewind> Ledger<'a, W> {
    /// An empty ledger. Where it can, it will take its lemmas from `options.reuse`.
    pub(crate) fn new(
        search: &'a dyn Search,
        writer: Writer<W>,
        options: &'a ProveOptions,
        progress: &'a dyn Fn(Progress),
    ) -> Result<Self, ProveError> {
        Ok(Ledger {
            search,
            guess: hard::guess,
            progress,
            warn: options.warn.unwrap_or(|_| {}),
            writer,
            role: Role::Alone,
            bounds: vec![0],
            lower_bounds: Vec::new(),
            search_work_left: MAX_SEARCH_WORK,
            repeats_from: options.repeats_from.unwrap_or(REPEATS_FROM),
            earlier: options.reuse.as_deref().map(Earlier::open).transpose()?,
            reused: Vec::new(),
            kept: Kept::default(),
        })
    }

    pub(super) fn in_role(self, role: Role<'a>) -> Self {
        Ledger { role, ..self }
    }

    /// Enters the lemmas that the writer holds already.
    pub(super) fn go_on_after(&mut self, kept: Kept) {
        self.bounds.extend(&kept.bounds);
        self.lower_bounds.extend(&kept.lower_bounds);
        self.search_work_left = MAX_SEARCH_WORK.saturating_sub(kept.search_work);
        self.kept = kept;
    }

    /// The upper bound for each size so far, from size 0.
    pub(crate) fn bounds(&self) -> &[u8] {
        &self.bounds
    }

    /// The bound of the tree that the earlier certificate has for the size after those of `smaller`.
    pub(crate) fn offered(&self, smaller: &[u8]) -> Option<u8> {
        let earlier = self.earlier.as_ref()?;
        let (bound, _) = earlier.upper_bound(smaller, Method::Patterns, self.repeats_from)?;
        Some(bound)
    }

    /// The writer, for lemmas of other kinds.
    pub(crate) fn into_writer(self) -> Writer<W> {
        self.writer
    }

    pub(super) fn prove(mut self, size: u8, options: &ProveOptions) -> Result<Proof, ProveError> {
        match options.at_most {
            Some(bound) => self.upper_bounds(size, bound, options.method)?,
            None => self.diameters(size, options.method)?,
        }
        if let Role::Shard(shard) = self.role {
            shard.finish()?;
        }
        let (_, root) = self.writer.finish()?;
        self.lower_bounds.resize(size.into(), 0);
        Ok(Proof {
            lower_bounds: self.lower_bounds,
            bounds: self.bounds.split_off(1),
            root,
            searches: self.search.searches(),
            reused: self.reused,
        })
    }

    /// Proves the diameters up to size `last`.
    pub(crate) fn diameters(&mut self, last: u8, method: Method) -> Result<(), ProveError> {
        let mut hardest = self.kept.hardest.take();
        for size in self.bounds.len() as u8..=last {
            let method = if size == last {
                method
            } else {
                Method::Patterns
            };
            let checkpoint;
            (checkpoint, hardest) = match self.kept.lower.take() {
                Some((start, lemma)) => (start, Some(lemma)),
                None => (self.checkpoint(), self.first_lower_bound(size, hardest)?),
            };
            let lower =
                |hardest: &Option<LowerBound>| hardest.as_ref().map_or(0, |lemma| lemma.bound + 1);
            let mut bound = self.first_upper_bound(size, lower(&hardest));
            while let Err(harder) = self.upper_bound(bound, method)? {
                self.writer.rewind(checkpoint)?;
                match self.above(harder, bound) {
                    Ok(lemma) => hardest = Some(lemma),
                    // The counterexample is true but cannot be certified, so the bounds will not meet.
                    Err(LowerBoundError::TooLarge) => {}
                    // A shard's file may be wrong about its counterexample, but our exact search is not.
                    Err(LowerBoundError::Sortable) => {
                        return Err(ProveError::Shards(
                            "a shard has a counterexample that is none".into(),
                        ));
                    }
                }
                if let Some(lemma) = &hardest {
                    self.writer.write(&lemma.chunk())?;
                }
                bound += 1;
            }
            self.lower_bounds.push(lower(&hardest));
            let work = hardest.as_ref().map_or(0, |lemma| lemma.work);
            self.search_work_left = self.search_work_left.saturating_sub(work);
        }
        Ok(())
    }

    /// Writes the best lower bound for `size` that is known before its tree is grown. `hardest` is
    /// that of the size before.
    fn first_lower_bound(
        &mut self,
        size: u8,
        hardest: Option<LowerBound>,
    ) -> Result<Option<LowerBound>, ProveError> {
        let mut lemma = self.earlier.as_ref().and_then(|all| all.lower_bound(size));
        if lemma.is_none() {
            // The diameter stays or grows by one. If it stays, the last size's permutation still serves.
            let bound = self.bounds[usize::from(size) - 1];
            lemma = self.guess_above(size, bound).ok().or_else(|| {
                let last = hardest?;
                let guessed = self.guess_above(size, last.bound);
                guessed
                    .or_else(|_| self.above(hard::padded(&last.permutation), last.bound))
                    .ok()
            });
        }
        self.drop_unfinished()?;
        if let Some(lemma) = &lemma {
            self.writer.write(&lemma.chunk())?;
        }
        Ok(lemma)
    }

    /// The least upper bound for `size` that is worth a proof, given this certified lower bound.
    fn first_upper_bound(&self, size: u8, lower: u8) -> u8 {
        let last = self.bounds[usize::from(size) - 1];
        if let Some(lemma) = self.kept.upper.as_ref().filter(|lemma| lemma.bound > lower) {
            return lemma.bound;
        }
        // A guess that outlasts the largest search is taken to be hard. That can only weaken the claim.
        let is_hard = || self.guess_above(size, last) == Err(LowerBoundError::TooLarge);
        if lower > last {
            lower
        } else {
            last + u8::from(is_hard())
        }
    }

    fn upper_bounds(&mut self, last: u8, wanted: u8, method: Method) -> Result<(), ProveError> {
        if self.bounds.len() > last.into() {
            return Ok(());
        }
        if let Ok(lemma) = self.guess_above(last, wanted) {
            return Err(ProveError::Counterexample(lemma.permutation));
        }
        let next = self.bounds.len() as u8;
        let mut bound = self.bounds[usize::from(next) - 1];
        for size in next..last {
            bound = bound.max(enough(size, (last, wanted), method));
            bound += u8::from(self.guess_above(size, bound) != Err(LowerBoundError::Sortable));
            // An interrupted run may have raised the bound, and an earlier one may have a better one.
            if let Some(lemma) = &self.kept.upper {
                bound = lemma.bound;
            }
            if let Some((proved, _)) = self.reusable(Method::Patterns) {
                bound = bound.min(proved);
            }
            let checkpoint = self.checkpoint();
            while self.upper_bound(bound, Method::Patterns)?.is_err() {
                self.writer.rewind(checkpoint)?;
                bound += 1;
            }
        }
        // A bound below the last one is false. Bracelets have no case for that, and a tree finds one.
        let method = if wanted < bound {
            Method::Patterns
        } else {
            method
        };
        self.upper_bound(wanted, method)?
            .map_err(ProveError::Counterexample)
    }

    /// With no guess, it answers as if the guess were sortable.
    fn guess_above(&self, size: u8, bound: u8) -> Result<LowerBound, LowerBoundError> {
        let guess = (self.guess)(size, bound).ok_or(LowerBoundError::Sortable)?;
        self.above(guess, bound)
    }

    /// The lemma that `bound` moves do not sort `permutation`.
    fn above(&self, permutation: Permutation, bound: u8) -> Result<LowerBound, LowerBoundError> {
        let size = permutation.values().len() as u8;
        (self.progress)(Progress {
            size,
            bound: None,
            done: 0,
            total: 0,
        });
        exact::lower_bound(permutation, bound, self.search_work_left)
    }

    /// Where the next size's upper bound starts.
    fn checkpoint(&self) -> Checkpoint {
        let unfinished = self.kept.upper.as_ref();
        unfinished.map_or(self.writer.checkpoint(), |lemma| lemma.start)
    }

    fn drop_unfinished(&mut self) -> Result<(), ProveError> {
        if let Some(lemma) = self.kept.upper.take() {
            self.writer.rewind(lemma.start)?;
        }
        Ok(())
    }

    /// Tries to prove `bound` for the next size.
    pub(crate) fn upper_bound(
        &mut self,
        bound: u8,
        method: Method,
    ) -> Result<Result<(), Permutation>, ProveError> {
        let (size, progress) = (self.bounds.len() as u8, self.progress);
        let report = |done, total| {
            progress(Progress {
                size,
                bound: Some(bound),
                done,
                total,
            })
        };
        report(0, 0);
        let outcome = if self.reuse(bound, method, &report)? {
            Ok(())
        } else {
            self.attempt(bound, method, &report)?
        };
        if outcome.is_ok() {
            self.bounds.push(bound);
        }
        Ok(outcome)
    }

    fn allows_repeats(&self) -> bool {
        self.bounds.len() >= self.repeats_from.into()
    }

    /// The bound and the lemma that the earlier certificate offers for the next size.
    fn reusable(&self, method: Method) -> Option<(u8, &'a Lemma)> {
        let earlier = self.earlier.as_ref()?;
        earlier.upper_bound(&self.bounds, method, self.repeats_from)
    }

    /// Copies the lemma from the earlier certificate, and tells whether that has it.
    fn reuse(
        &mut self,
        bound: u8,
        method: Method,
        report: &dyn Fn(usize, usize),
    ) -> Result<bool, ProveError> {
        let found = self.reusable(method);
        let Some((_, lemma)) = found.filter(|&(proved, _)| proved == bound) else {
            return Ok(false);
        };
        self.drop_unfinished()?;
        if let (Some(earlier), Role::Alone | Role::Merge(_)) = (&self.earlier, &self.role) {
            earlier.copy(lemma, &mut self.writer, report)?;
        }
        self.reused.push(self.bounds.len() as u8);
        Ok(true)
    }

    /// Does this run's part in the proof of `bound`.
    fn attempt(
        &mut self,
        bound: u8,
        method: Method,
        report: &dyn Fn(usize, usize),
    ) -> Result<Result<(), Permutation>, ProveError> {
        let is_this = |lemma: &mut Unfinished| (lemma.bound, lemma.method) == (bound, method);
        let unfinished = self.kept.upper.take_if(is_this);
        self.drop_unfinished()?;

        let goal = Goal::new(&self.bounds, bound).with_repeats(self.allows_repeats());
        let (search, smaller, writer) = (self.search, &self.bounds[..], &mut self.writer);
        let bounds = [smaller, &[bound]].concat();
        let solved = match &mut self.role {
            Role::Alone => None,
            Role::Shard(shard) => {
                return shard.attempt(bounds, |hand| match method {
                    Method::Patterns => case_tree::share(search, &goal, hand, report),
                    Method::Bracelets => {
                        bracelet_proof::share(search, smaller, bound, hand, report)
                    }
                });
            }
            Role::Merge(shards) => match shards.outcome(&bounds)? {
                Some(Ok(solved)) => Some(solved),
                Some(Err(counterexample)) => return Ok(Err(counterexample)),
                None => {
                    (self.warn)(&format!(
                        "some shards missed a counterexample, so TD({}) <= {bound} is proved here",
                        goal.size()
                    ));
                    None
                }
            },
        };
        match (method, solved) {
            (Method::Patterns, Some(solved)) => {
                case_tree::join(search, &goal, &solved, writer, report)
            }
            (Method::Patterns, None) => {
                let from = unfinished.map(|lemma| lemma.path).unwrap_or_default();
                Ok(case_tree::prove(search, &goal, &from, writer, report)?)
            }
            (Method::Bracelets, Some(solved)) => {
                bracelet_proof::join(search, smaller, bound, &solved, writer, report)
            }
            (Method::Bracelets, None) => {
                let from = unfinished.map(|lemma| lemma.place);
                bracelet_proof::prove(search, smaller, bound, from, writer, report)
            }
        }
    }
}

/// A bound for `size` that is enough to prove `wanted` for the size `last` by `method`.
///
/// A tree is tiny if it may spend two moves on three items. So a smaller size needs no bound below that
/// slope, and the true diameter only where it lies above. Bracelets round the other way: one move to
/// spare saves them every successor search.
pub(super) fn enough(size: u8, (last, wanted): (u8, u8), method: Method) -> u8 {
    let saved = match method {
        Method::Patterns => 2 * (last - size) / 3,
        Method::Bracelets => (2 * (last - size)).div_ceil(3),
    };
    wanted.saturating_sub(saved).min(size - 1)
}

#[cfg(test)]
mod tests;
