//! Finds the bound of each size in turn, and enters its lemmas.

use tdcert_format::{Hash, Rewind};

use super::Proved;
use super::ledger::Ledger;
use crate::distance::levels::{LowerBound, LowerBoundError};
use crate::permutation::hard;
use crate::run::error::ProveError;
use crate::run::options::{Method, ProveOptions, Theorem};
use crate::run::progress::Progress;
use crate::search::Searches;

/// What a certificate holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The upper bounds on TD(1) to TD(n).
    pub bounds: Vec<u8>,
    /// The lower bounds, which are 0 with `at_most`. Without it they meet the upper bounds, unless that
    /// needs a larger search than a certificate may state.
    pub lower_bounds: Vec<u8>,
    /// The root hash.
    pub root: Hash,
    /// Which back ends found it. Unlike the certificate, this may differ from run to run.
    pub searches: Searches,
    /// The sizes whose upper bounds this call copied from [`ProveOptions::reuse`].
    pub reused: Vec<u8>,
}

/// Proves TD(1) to TD(`size`) and writes the certificate, on the threads of the current rayon pool.
///
/// No diameter is known in advance. Each starts as the distance of the hardest permutation so far,
/// and is raised if its proof meets a counterexample; `output` then takes that proof back, so it must
/// start empty.
pub fn prove(
    size: u8,
    options: &ProveOptions,
    output: impl Rewind,
    progress: impl Fn(Progress),
) -> Result<Proof, ProveError> {
    match Theorem::Diameters(size).prove(options, output, &progress)? {
        Proved::Diameters(proof) => Ok(proof),
        _ => unreachable!("that is the theorem"),
    }
}

pub(super) fn write(mut ledger: Ledger, size: u8) -> Result<Proof, ProveError> {
    let (at_most, method) = (ledger.options.at_most, ledger.options.method);
    let lower_bounds = match at_most {
        Some(bound) => ledger
            .upper_bounds(size, bound, method)
            .map(|()| vec![0; size.into()])?,
        None => ledger.diameters(size, method)?,
    };
    Ok(Proof {
        lower_bounds,
        bounds: ledger.bounds[1..].to_vec(),
        searches: ledger.search.searches(),
        reused: ledger.reused.clone(),
        root: ledger.finish()?,
    })
}

impl Ledger<'_, '_> {
    /// Proves the diameters up to size `last`, whose upper bound is by `method`. It gives the lower bounds.
    pub(super) fn diameters(&mut self, last: u8, method: Method) -> Result<Vec<u8>, ProveError> {
        let (mut hardest, mut lower_bounds) = (None, Vec::new());
        for size in 1..=last {
            let method = if size == last {
                method
            } else {
                Method::Patterns
            };
            hardest = self.diameter(size, hardest, method)?;
            let work = hardest.as_ref().map_or(0, |lemma| lemma.work);
            self.search_work_left = self.search_work_left.saturating_sub(work);
            lower_bounds.push(moves_needed(&hardest));
        }
        Ok(lower_bounds)
    }

    /// Enters both bounds for `size`, and gives the lower one. `before` is that of the size before.
    fn diameter(
        &mut self,
        size: u8,
        before: Option<LowerBound>,
        method: Method,
    ) -> Result<Option<LowerBound>, ProveError> {
        let start = self.checkpoint();
        let mut hardest = self.first_lower_bound(size, before)?;
        let mut bound = self.first_upper_bound(size, moves_needed(&hardest))?;
        loop {
            hardest
                .iter()
                .try_for_each(|lemma| self.enter_lower_bound(lemma))?;
            let harder = match self.enter_upper_bound(bound, method) {
                Err(ProveError::Counterexample(harder)) => harder,
                outcome => return outcome.map(|()| hardest),
            };
            self.rewind(start)?;
            match self.find_lower_bound(harder, bound)? {
                Ok(lemma) => hardest = Some(lemma),
                // The counterexample is true but cannot be certified, so the bounds will not meet.
                Err(LowerBoundError::TooLarge) => {}
                // Our own exact search is never wrong about that, but a shard's file may be.
                Err(LowerBoundError::Sortable) => {
                    let why = format!(
                        "a shard is faulty: {bound} moves do sort its counterexample at size {size}"
                    );
                    return Err(ProveError::Shards(why));
                }
            }
            bound += 1;
        }
    }

    /// The best lower bound for `size` that is known before its tree is grown.
    fn first_lower_bound(
        &self,
        size: u8,
        before: Option<LowerBound>,
    ) -> Result<Option<LowerBound>, ProveError> {
        let kept = self.kept.lower_bound().filter(|lemma| lemma.size() == size);
        let earlier = self
            .earlier
            .as_ref()
            .and_then(|earlier| earlier.lower_bound(size));
        let earlier = earlier.filter(|lemma| !lemma.by_parity || self.options.has_later_rules());
        if let Some(lemma) = kept.cloned().or(earlier) {
            return Ok(Some(lemma));
        }
        // The diameter stays or grows by one. If it stays, the last size's permutation still serves.
        let grown = self.guess_above(size, self.bounds[usize::from(size) - 1])?;
        Ok(match (grown, before) {
            (Err(_), Some(before)) => match self.guess_above(size, before.bound)? {
                Err(_) => self.find_lower_bound(hard::padded(&before.permutation), before.bound)?,
                guessed => guessed,
            },
            (grown, _) => grown,
        }
        .ok())
    }

    /// The least upper bound for `size` that is worth a proof, given this certified lower bound.
    fn first_upper_bound(&self, size: u8, lower: u8) -> Result<u8, ProveError> {
        let last = self.bounds[usize::from(size) - 1];
        Ok(match self.kept.upper_bound(size) {
            Some(kept) if kept >= lower => kept,
            _ if lower > last => lower,
            // A guess that outlasts the largest search is taken to be hard. That can only weaken the claim.
            _ => last + u8::from(self.guess_above(size, last)? == Err(LowerBoundError::TooLarge)),
        })
    }

    /// Proves TD(`last`) ≤ `wanted`, with only such upper bounds for smaller sizes as that needs.
    fn upper_bounds(&mut self, last: u8, wanted: u8, method: Method) -> Result<(), ProveError> {
        if let Some(guess) = (self.guess)(last, wanted)
            && let Ok(lemma) = self.search_lower_bound(guess, wanted)?
        {
            return Err(ProveError::Counterexample(lemma.permutation));
        }
        let mut bound = 0;
        for size in 1..last {
            bound = bound.max(enough(size, (last, wanted), method));
            // An interrupted run may have raised the bound, and an earlier one may have a better one.
            bound = match self.kept.upper_bound(size) {
                Some(kept) => kept,
                None => {
                    bound
                        + u8::from(self.guess_above(size, bound)? != Err(LowerBoundError::Sortable))
                }
            };
            bound = bound.min(self.offered(&self.bounds).unwrap_or(bound));
            let start = self.checkpoint();
            while let Err(cause) = self.enter_upper_bound(bound, Method::Patterns) {
                let ProveError::Counterexample(_) = cause else {
                    return Err(cause);
                };
                self.rewind(start)?;
                bound += 1;
            }
        }
        // A bound below the last one is false. Bracelets have no case for that, and a tree finds one.
        self.enter_upper_bound(
            wanted,
            if wanted < bound {
                Method::Patterns
            } else {
                method
            },
        )
    }

    /// The lemma that `bound` moves do not sort the guess for `size`. No guess counts as a sortable one.
    fn guess_above(
        &self,
        size: u8,
        bound: u8,
    ) -> Result<Result<LowerBound, LowerBoundError>, ProveError> {
        let guess = (self.guess)(size, bound);
        guess.map_or(Ok(Err(LowerBoundError::Sortable)), |guess| {
            self.find_lower_bound(guess, bound)
        })
    }
}

fn moves_needed(lemma: &Option<LowerBound>) -> u8 {
    lemma.as_ref().map_or(0, |lemma| lemma.bound + 1)
}

/// A bound for `size` that is enough to prove `wanted` for the size `last` by `method`.
///
/// A tree is tiny if it may spend two moves on three items. So a smaller size needs no bound below that
/// slope, and the true diameter only where it lies above. Bracelets round the other way: one move to
/// spare saves them every successor search.
fn enough(size: u8, (last, wanted): (u8, u8), method: Method) -> u8 {
    let saved = match method {
        Method::Patterns => 2 * (last - size) / 3,
        Method::Bracelets => (2 * (last - size)).div_ceil(3),
    };
    wanted.saturating_sub(saved).min(size - 1)
}
