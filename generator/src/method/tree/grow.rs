//! Grows the subtrees of many open patterns together, one level at a time.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use tdcert_format::{Goal, Permutation};

use super::choice;
use super::forest::Forest;
use super::trail::Case;
use crate::search::Search;

/// About how many children a split has.
const CHILDREN: usize = 6;
/// The fewest open patterns that are worth a task of their own.
pub(super) const MIN_WIDTH: usize = 32;

/// Some permutation needs more moves than the goal allows.
pub(super) struct Refuted;

pub(super) struct Grower<'a> {
    search: &'a dyn Search,
    goal: &'a Goal,
    refuted: AtomicBool,
}

impl<'a> Grower<'a> {
    pub(super) fn new(search: &'a dyn Search, goal: &'a Goal) -> Self {
        Grower {
            search,
            goal,
            refuted: AtomicBool::new(false),
        }
    }

    /// How many open patterns are expanded together, so that their children fill about one call.
    pub(super) fn width(&self) -> usize {
        MIN_WIDTH.max(self.search.batch() / CHILDREN)
    }

    /// The subtrees of `open`, each to a depth of `levels` at most.
    pub(super) fn grow(&self, open: &[Case], levels: usize) -> Result<Vec<Forest>, Refuted> {
        let grow_batch = |batch: &[Case]| {
            if self.refuted.load(Ordering::Relaxed) {
                return Err(Refuted);
            }
            let top = self.expand(batch).map_err(|_| {
                self.refuted.store(true, Ordering::Relaxed);
                Refuted
            })?;
            if levels == 1 || top.open.is_empty() {
                return Ok(top);
            }
            Ok(top.fill(&self.grow(&top.open, levels - 1)?))
        };
        open.par_chunks(self.width())
            .with_max_len(1)
            .map(grow_batch)
            .collect()
    }

    /// The first permutation in preorder, below `open`, that refutes the goal. Which one `grow`
    /// meets first depends on its threads.
    pub(super) fn first_counterexample(&self, open: &[Case]) -> Option<Permutation> {
        open.chunks(1).find_map(|one| match self.expand(one) {
            Ok(top) => self.first_counterexample(&top.open),
            Err(counterexample) => Some(counterexample),
        })
    }

    /// Gives each open pattern a split and its children, or a leaf if it has no wildcard to split.
    fn expand(&self, open: &[Case]) -> Result<Forest, Permutation> {
        let size = self.goal.size();
        let is_whole = |case: &Case| case.pattern.points() > size.into();
        let parents: Vec<&Case> = open.iter().filter(|case| !is_whole(case)).collect();
        let choices = choice::choose(self.search, self.goal, &parents);

        let (mut questions, mut answers) = (Vec::new(), Vec::new());
        for (parent, choice) in parents.iter().zip(&choices) {
            let children = parent.pattern.children(choice.split, size).enumerate();
            let unknown = children.filter(|(number, _)| choice.open >> number & 1 == 0);
            questions.extend(unknown.map(|(_, child)| child));
        }
        self.search.close(self.goal, &questions, &mut answers);

        let (mut choices, mut answers) = (choices.iter(), answers.iter());
        let mut forest = Forest::default();
        for case in open {
            if is_whole(case) {
                forest
                    .nodes
                    .push_leaf(&self.search.settle(self.goal, &case.pattern)?);
            } else {
                let choice = choices.next().expect("each parent has a choice");
                let children = case.pattern.children(choice.split, size);
                forest.nodes.push_split(choice.split, children.len());
                for (number, child) in children.enumerate() {
                    let was_asked = choice.open >> number & 1 == 0;
                    if was_asked
                        && let Some(witness) = answers.next().expect("each question has an answer")
                    {
                        forest.nodes.push_leaf(witness);
                        continue;
                    }
                    let child = case.child(choice.split, &child);
                    match was_asked.then(|| child.repeat()).flatten() {
                        Some(symmetry) => forest.nodes.push_repeat(symmetry),
                        None => forest.push_open(child),
                    }
                }
            }
            forest.end_subtree();
        }
        Ok(forest)
    }
}
