//! The rule of a tree about one size.
//!
//! It tries a few candidates for the split of each open pattern. The cost of one is the number of its
//! children, and the expected nodes below those that stay open. The first with the least cost is chosen.
//! `kernel_split.wgsl` does the same on a device, so a change here needs one there.

mod candidates;
mod features;
#[cfg(test)]
mod fit;
mod tasks;

use std::sync::{Arc, OnceLock};

use tdcert_format::{Goal, Pattern, Permutation, Split, Witness};
use tdcert_vulkan::Tables;

use super::case::Case;
use super::forest::Forest;
use super::{Rule, Widths};
use crate::run::error::ProveError;
use crate::search::{self, Misses, Search};
use candidates::Candidate;
use features::{FEATURES, features};
use tasks::Splits;

/// A pattern of up to this many points tries every split, as it heads a large subtree.
const TOP_POINTS: usize = 10;
/// A pattern that lacks at most this many points gets no single move in a tight tree. Nearly all such
/// searches would fail, and a split costs less than trying them.
const HASTY_POINTS: u8 = 2;
/// The cost of one node.
const NODE: u64 = 16;
/// The exact search on a whole permutation counts as two nodes.
const WHOLE_WEIGHT: u16 = 16;

type Model = super::model::Model<FEATURES>;

/// The models for goals that need three moves, for those that need more, and for tight ones.
static SHALLOW: Model = include!("weights/shallow.rs");
static DEEP: Model = include!("weights/deep.rs");
static TIGHT: Model = include!("weights/tight.rs");

/// What becomes of a pattern with no wildcard that the witness search has left open.
pub(crate) enum Settled {
    Leaf(Witness),
    /// It goes on the list of exceptions.
    Listed(Permutation),
    /// It ends the tree.
    Refuted,
}

pub(crate) type Settle<'a> = &'a (dyn Fn(&Goal, &Pattern) -> Settled + Sync);

/// How hard a goal is, which decides how its splits are chosen.
#[derive(Clone, Copy)]
enum Difficulty<'a> {
    /// Two moves may pay for three adjacencies. The tree is tiny, unless its splits follow one path for ever.
    Loose,
    /// A single move and some double moves close a leaf, this many in all.
    Even(usize, &'a Model),
    /// A leaf must make up for a single move with a move that gains three.
    Tight(&'a Model),
}

pub(crate) struct FixedSize<'a> {
    search: &'a dyn Search,
    goal: Goal,
    settle: Settle<'a>,
    difficulty: Difficulty<'a>,
    /// What a device needs to know of the goal and the model.
    tables: OnceLock<Arc<Tables>>,
}

impl<'a> Difficulty<'a> {
    /// The moves that a witness needs, and the model, unless the goal is loose.
    fn model(self) -> Option<(usize, &'a Model)> {
        match self {
            Difficulty::Loose => None,
            Difficulty::Even(moves, model) => Some((moves, model)),
            Difficulty::Tight(model) => Some((4, model)),
        }
    }
}

impl<'a> FixedSize<'a> {
    pub(crate) fn new(search: &'a dyn Search, mut goal: Goal, settle: Settle<'a>) -> Self {
        let closes = |&moves: &usize| {
            goal.is_met(moves, 2 * moves - 1) || goal.list_for(moves, 2 * moves - 1).is_some()
        };
        let difficulty = match (3..usize::from(goal.size()) / 2).find(closes) {
            _ if goal.is_met(2, 3) => Difficulty::Loose,
            Some(3) => Difficulty::Even(3, &SHALLOW),
            Some(moves) => Difficulty::Even(moves, &DEEP),
            None => {
                goal = goal
                    .clone()
                    .with_doubles_from((goal.size() + 1).saturating_sub(HASTY_POINTS));
                Difficulty::Tight(&TIGHT)
            }
        };
        FixedSize {
            search,
            goal,
            settle,
            difficulty,
            tables: OnceLock::new(),
        }
    }

    /// The points that the instances have and `pattern` lacks.
    fn missing(&self, pattern: &Pattern) -> usize {
        usize::from(self.goal.size()) + 1 - pattern.points()
    }

    fn candidates(&self, pattern: &Pattern) -> impl Iterator<Item = Candidate> + use<> {
        candidates::list(pattern)
            .into_iter()
            .take(self.tried(pattern))
    }

    /// How many candidates to try. Most nodes lack only a point or two, and there a better split saves less than
    /// its trial costs.
    fn tried(&self, pattern: &Pattern) -> usize {
        match (self.missing(pattern), self.difficulty) {
            (_, Difficulty::Loose) => usize::MAX,
            (missing @ ..=2, _) => missing,
            _ if pattern.points() <= TOP_POINTS => usize::MAX,
            (_, Difficulty::Even(..)) => 12,
            (_, Difficulty::Tight(_)) => 8,
        }
    }

    /// Puts the split of `case` with the least cost into `best`, and gives that cost. `spare` is scratch space.
    fn choose(
        &self,
        search: &dyn Search,
        case: &Case,
        best: &mut Forest,
        spare: &mut Forest,
    ) -> u64 {
        let mut least = u64::MAX;
        for candidate in self.candidates(&case.pattern) {
            if let Some(cost) = self.try_split(search, case, candidate, least, spare) {
                std::mem::swap(best, spare);
                least = cost;
                if best.open.is_empty() {
                    break;
                }
            }
        }
        least
    }

    /// Puts the split and its children into `forest` alone, and gives its cost if that is below `limit`.
    fn try_split(
        &self,
        search: &dyn Search,
        case: &Case,
        candidate: Candidate,
        limit: u64,
        forest: &mut Forest,
    ) -> Option<u64> {
        let children = case.pattern.children(candidate.split, self.goal.size());
        let count = children.len();
        let mut cost = if matches!(self.difficulty, Difficulty::Loose) {
            0
        } else {
            NODE * count as u64
        };
        forest.clear();
        forest.nodes.push_split(candidate.split, count);
        for (number, child) in children.enumerate() {
            if cost >= limit {
                return None;
            }
            match search.probe(&self.goal, &child) {
                Ok(witness) => forest.nodes.push_leaf(&witness),
                Err(misses) => {
                    let mut child = case.child(candidate.split, &child, (number, count));
                    match child.repeat() {
                        Some(symmetry) => forest.nodes.push_repeat(symmetry),
                        None => {
                            cost += self.weigh(case, candidate, &mut child, &misses);
                            forest.push_open(child);
                        }
                    }
                }
            }
        }
        forest.end_subtree();
        (cost < limit).then_some(cost)
    }

    /// The expected cost of the subtree of an open child, which also becomes its weight.
    fn weigh(&self, parent: &Case, candidate: Candidate, child: &mut Case, misses: &Misses) -> u64 {
        let missing = self.missing(&child.pattern);
        let (moves, model) = match self.difficulty.model() {
            None if child.pattern.points() == parent.pattern.points() => return 3,
            None => return 10 + u64::from(candidate.links),
            Some(found) => found,
        };
        child.weight = match missing {
            0 => WHOLE_WEIGHT,
            _ => model.weight(&features(child, missing, misses, moves)),
        };
        child.expected_cost()
    }

    /// The one split that `case` would try, if its choice needs no search and leaves no weight to find.
    fn plain_split(&self, case: &Case) -> Option<Split> {
        let is_plain =
            self.missing(&case.pattern) == 1 && !matches!(self.difficulty, Difficulty::Loose);
        is_plain
            .then(|| self.candidates(&case.pattern).next())
            .flatten()
            .map(|one| one.split)
    }
}

impl Rule for FixedSize<'_> {
    fn goal(&self) -> &Goal {
        &self.goal
    }

    fn search(&self) -> &dyn Search {
        self.search
    }

    /// Subtrees differ widely in size, so a
    /// shard needs many for their sum to be near the mean, and more in a larger tree.
    fn widths(&self, shards: Option<usize>) -> Widths {
        let batch = self.search.batch();
        let top = match (self.goal.size(), shards) {
            (_, None) => 1 << 12,
            (..=16, Some(shards)) => shards << 9,
            (17..=18, Some(shards)) => shards.max(12) << 10,
            (19.., Some(shards)) => shards.max(12) << 13,
        };
        Widths {
            batch,
            round: (2 * batch).max(1 << 10),
            top,
            sample: 1 << 9,
        }
    }

    fn obstacle(&self, pattern: &Pattern) -> ProveError {
        ProveError::Counterexample(pattern.permutation().expect("it has no wildcard"))
    }

    fn expand(&self, cases: &[Case], forest: &mut Forest) {
        // A loose tree is tiny, and a lone case would keep one lane of a device at work.
        if self.difficulty.model().is_none() || cases.len() == 1 {
            return self.expand_here(self.search, cases, forest);
        }
        let mut splits = Splits::new(self, cases, forest);
        search::run(self.search, &mut splits);
        splits.catch_up(cases.len(), self.search);
    }
}

impl FixedSize<'_> {
    /// [Expands](Rule::expand) `cases` on the processor.
    fn expand_here(&self, search: &dyn Search, cases: &[Case], forest: &mut Forest) {
        let size = self.goal.size();
        // Half of all open patterns lack one point. Their children are searched together.
        let plain = Vec::from_iter(cases.iter().map(|case| self.plain_split(case)));
        let (mut questions, mut answers) = (Vec::new(), Vec::new());
        for (case, split) in cases.iter().zip(&plain) {
            questions.extend(
                split
                    .iter()
                    .flat_map(|&split| case.pattern.children(split, size)),
            );
        }
        if cases.len() == 1 {
            // A device would be sent a batch, and the goal's tables, for these few.
            let probe = |child| search.probe(&self.goal, child).ok();
            answers.extend(questions.iter().map(probe));
        } else {
            search.close(&self.goal, &questions, &mut answers);
        }
        let mut answers = questions.iter().zip(&answers);

        let (mut best, mut spare) = (Forest::default(), Forest::default());
        for (case, split) in cases.iter().zip(plain) {
            if let Some(split) = split {
                let count = case.pattern.children(split, size).len();
                forest.nodes.push_split(split, count);
                for (number, (child, answer)) in answers.by_ref().take(count).enumerate() {
                    if let Some(witness) = answer {
                        forest.nodes.push_leaf(witness);
                        continue;
                    }
                    let mut child = case.child(split, child, (number, count));
                    child.weight = WHOLE_WEIGHT;
                    match child.repeat() {
                        Some(symmetry) => forest.nodes.push_repeat(symmetry),
                        None => forest.push_open(child),
                    }
                }
            } else if self.missing(&case.pattern) > 0 {
                self.choose(search, case, &mut best, &mut spare);
                forest.append_all(&best);
            } else {
                match (self.settle)(&self.goal, &case.pattern) {
                    Settled::Leaf(witness) => forest.nodes.push_leaf(&witness),
                    Settled::Listed(permutation) => forest.nodes.push_listed(&permutation),
                    Settled::Refuted => forest.push_open(case.blocked()),
                }
            }
            forest.end_subtree();
        }
    }
}
