//! The rule of a size-free tree.
//!
//! Nothing bounds its depth, so a split must make progress and not only have few open children. Two
//! [models](super::model) predict what an open child will cost: one before the deep search has tried it, and a
//! better one after. Near the root the cheapest of the [`candidates`] is taken. Further down, a search finds each
//! [`subtree`] whole.
//!
//! Costs use only the operations that IEEE 754 rounds exactly, so the tree is the same everywhere.
//! They change its size and whether it ends, and never its truth.

mod candidates;
mod features;
#[cfg(test)]
mod fit;
mod subtree;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use tdcert_format::{Goal, Pattern};

use super::case::Case;
use super::forest::Forest;
use super::{Rule, Widths};
use crate::run::error::ProveError;
use crate::run::options::Cancel;
use crate::search::Search;
use candidates::{Candidate, Child};
use subtree::{Stop, Subtree};

type Model = super::model::Model<{ features::FEATURES }>;

struct Models {
    unprobed: Model,
    probed: Model,
}

static MODELS: Models = Models {
    unprobed: include!("weights/unprobed.rs"),
    probed: include!("weights/probed.rs"),
};

pub(crate) struct SizeFree<'a> {
    search: &'a dyn Search,
    goal: Goal,
    models: &'a Models,
    /// The fewest points of a pattern that may take a skip. Nothing below a skip is an earlier case, so an early
    /// skip would cost most of the repeats.
    first_skip: usize,
    /// The fewest points of a pattern that gets its whole subtree at once.
    whole_from: usize,
    /// A search for a subtree gives up when more patterns are begun and not finished. That also bounds its memory.
    most_unfinished: usize,
    cancel: &'a Cancel,
    splits: AtomicUsize,
    /// The first pattern that a search has given up on. The other searches then stop, as each may take minutes.
    resisting: OnceLock<Pattern>,
}

impl<'a> SizeFree<'a> {
    pub(crate) fn new(search: &'a dyn Search, goal: Goal, cancel: &'a Cancel) -> Self {
        SizeFree {
            search,
            goal,
            models: &MODELS,
            first_skip: 12,
            whole_from: 12,
            most_unfinished: 1000,
            cancel,
            splits: AtomicUsize::new(0),
            resisting: OnceLock::new(),
        }
    }

    fn is_over(&self) -> bool {
        self.cancel.check().is_err() || self.resisting.get().is_some()
    }

    fn grow(&self, case: &Case) -> Result<Forest, Stop> {
        let open = self.open(case);
        if !self.grows_whole(case) {
            return Ok(self.write(&self.choose(&open).ok_or(Stop::GivenUp)?));
        }
        let mut forest = Forest::default();
        forest.nodes = Subtree::find(self, open)?;
        forest.end_subtree();
        Ok(forest)
    }

    /// The subtree of `candidate`, with a hole for each open child.
    fn write(&self, candidate: &Candidate) -> Forest {
        let (
            mut forest,
            Candidate {
                split, children, ..
            },
        ) = (Forest::default(), candidate);
        match candidate.skipped {
            0 => forest.nodes.push_split(*split, children.len()),
            skipped => forest.nodes.push_skip(*split, skipped, children.len()),
        }
        for child in children {
            match child {
                Child::Closed(nodes) => forest.nodes.extend_from(nodes, 0..nodes.mark()),
                Child::Open(open) => forest.push_open(open.case),
            }
        }
        forest.end_subtree();
        self.splits.fetch_add(1, Ordering::Relaxed);
        forest
    }
}

impl Rule for SizeFree<'_> {
    fn goal(&self) -> &Goal {
        &self.goal
    }

    fn search(&self) -> &dyn Search {
        self.search
    }

    /// A split takes milliseconds, and a whole subtree may take seconds.
    fn widths(&self, shards: Option<usize>) -> Widths {
        Widths {
            batch: 1,
            round: 32,
            top: 32 * shards.unwrap_or(0),
            sample: 16,
        }
    }

    fn expand(&self, cases: &[Case], forest: &mut Forest) {
        for case in cases {
            match self.grow(case) {
                Ok(subtree) => forest.append_all(&subtree),
                Err(stop) => {
                    if let Stop::GivenUp = stop {
                        self.resisting.get_or_init(|| case.pattern);
                    }
                    forest.push_open(case.blocked());
                }
            }
            forest.end_subtree();
        }
    }

    fn grows_whole(&self, case: &Case) -> bool {
        case.pattern.points() >= self.whole_from
    }

    fn obstacle(&self, _: &Pattern) -> ProveError {
        let resisting = |pattern: &Pattern| ProveError::Resisting(Box::new(*pattern));
        self.resisting
            .get()
            .map_or(ProveError::Cancelled, resisting)
    }

    fn splits_so_far(&self) -> Option<usize> {
        Some(self.splits.load(Ordering::Relaxed))
    }
}
