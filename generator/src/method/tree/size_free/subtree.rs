//! Finds a whole subtree, and goes back on a choice that proves costly.
//!
//! The models sometimes take a hard pattern for an easy one. Its plain splits then keep one child open, level after
//! level, until no room is left. So each pattern keeps a few candidates. Work goes on below the best of them, at its
//! costliest child, until its cost is several times that of another. Then the other has its turn. This is
//! a best-first search of an AND-OR tree.

use tdcert_format::Nodes;

use super::SizeFree;
use super::candidates::{Candidate, Child, Open};
use super::features::Description;

/// The candidates that a pattern keeps.
const KEPT: usize = 12;
/// A candidate is left when it costs this many times as much as another.
const PATIENCE: f64 = 3.0;
/// When a plain split is left, the other plain splits count this many times more. They mostly fail in the
/// same way, and a skip does not.
const DISTRUST: f64 = 3.0;

/// A candidate, and what the search has learnt of it.
pub(super) struct Attempt {
    candidate: Candidate,
    /// The factor by which its cost counts against the others.
    bias: f64,
    is_begun: bool,
}

/// Why a search has no subtree.
pub(super) enum Stop {
    GivenUp,
    /// The run is over for another cause.
    Abandoned,
}

pub(super) struct Subtree<'a> {
    rule: &'a SizeFree<'a>,
    unfinished: usize,
}

impl<'a> Subtree<'a> {
    pub(super) fn find(rule: &'a SizeFree<'a>, mut root: Open) -> Result<Nodes, Stop> {
        let mut search = Subtree {
            rule,
            unfinished: 0,
        };
        search.work(&mut root, f64::MAX)?.ok_or(Stop::GivenUp)
    }

    /// The subtree of `open`, or none once its cost is known to pass `limit`.
    fn work(&mut self, open: &mut Open, limit: f64) -> Result<Option<Nodes>, Stop> {
        if open.attempts.is_none() {
            self.unfinished += 1;
            if self.unfinished > self.rule.most_unfinished {
                return Err(Stop::GivenUp);
            } else if self.rule.is_over() {
                return Err(Stop::Abandoned);
            }
            open.attempts = Some(self.rule.attempts(open));
        }
        let attempts = open.attempts.as_mut().expect("they are there now");
        while let Some((best, runner_up)) = self.rule.best(&open.description, attempts) {
            let attempt = &mut attempts[best];
            let cost = attempt.candidate.cost();
            let Some(number) = attempt.candidate.costliest(true) else {
                self.unfinished -= 1;
                return Ok(Some(self.rule.write(&attempt.candidate).nodes));
            };
            open.cost = 1.0 + cost;
            if open.cost > limit {
                return Ok(None);
            }
            attempt.is_begun = true;
            let allowed = (limit - 1.0).min(PATIENCE * runner_up);
            let Child::Open(child) = &mut attempt.candidate.children[number] else {
                unreachable!("that child is open")
            };
            // The child may always grow a little, so each turn does some work.
            let spare = ((allowed - cost) / child.toll).max(child.cost / 1000.0);
            match self.work(child, (child.cost + spare).min(f64::MAX))? {
                Some(nodes) => attempt.candidate.children[number] = Child::Closed(nodes),
                None if attempt.candidate.skipped == 0 => distrust_plain(attempts, best),
                None => {}
            }
        }
        open.cost = f64::INFINITY;
        Ok(None)
    }
}

fn distrust_plain(attempts: &mut [Attempt], left: usize) {
    for (number, attempt) in attempts.iter_mut().enumerate() {
        if number != left && attempt.candidate.skipped == 0 {
            attempt.bias *= DISTRUST;
        }
    }
}

impl SizeFree<'_> {
    /// The candidate for `open` that looks best, with all its children probed.
    pub(super) fn choose(&self, open: &Open) -> Option<Candidate> {
        let mut attempts = self.attempts(open);
        let (best, _) = self.best(&open.description, &mut attempts)?;
        Some(attempts.swap_remove(best).candidate)
    }

    fn attempts(&self, open: &Open) -> Vec<Attempt> {
        let attempt = |candidate| Attempt {
            candidate,
            bias: 1.0,
            is_begun: false,
        };
        self.candidates(open)
            .into_iter()
            .take(KEPT)
            .map(attempt)
            .collect()
    }

    /// Probes children until the best attempt has no more to probe. It gives that attempt's number, and what the next
    /// best counts for, or none if all have failed.
    fn best(&self, parent: &Description, attempts: &mut [Attempt]) -> Option<(usize, f64)> {
        loop {
            let mut ranks = Vec::from_iter(attempts.iter().map(Attempt::rank).enumerate());
            ranks.retain(|(_, rank)| rank.is_finite());
            ranks.sort_by(|one, other| one.1.total_cmp(&other.1));
            let best = ranks.first()?.0;
            let candidate = &mut attempts[best].candidate;
            match candidate.costliest(false) {
                Some(number) => self.probe(parent, &mut candidate.children[number]),
                None => return Some((best, ranks.get(1).map_or(f64::INFINITY, |next| next.1))),
            }
        }
    }
}

impl Attempt {
    /// What its cost counts for. Work that is begun is not lightly left.
    fn rank(&self) -> f64 {
        self.bias * self.candidate.cost() / if self.is_begun { PATIENCE } else { 1.0 }
    }
}
