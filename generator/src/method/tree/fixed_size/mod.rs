//! The rule of a tree about one size.

mod candidates;
mod choice;

use tdcert_format::{Goal, Pattern, Witness};

use super::case::Case;
use super::forest::Forest;
use super::{Rule, Widths};
use crate::run::error::ProveError;
use crate::search::Search;

/// About how many children a split has.
const CHILDREN: usize = 6;

/// Gives the leaf for a pattern with no wildcard that the witness search has left open, or none if it
/// refutes the goal.
pub(crate) type Settle<'a> = &'a (dyn Fn(&Goal, &Pattern) -> Option<Witness> + Sync);

pub(crate) struct FixedSize<'a> {
    pub(crate) search: &'a dyn Search,
    pub(crate) goal: Goal,
    pub(crate) settle: Settle<'a>,
}

impl Rule for FixedSize<'_> {
    fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The children of a batch fill about one call of the search. Subtrees differ widely in size, so a
    /// shard needs many for their sum to be near the mean, and more in a larger tree.
    fn widths(&self, shards: Option<usize>) -> Widths {
        let batch = (self.search.batch() / CHILDREN).max(32);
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
            sample: 1 << 11,
        }
    }

    fn obstacle(&self, pattern: &Pattern) -> ProveError {
        ProveError::Counterexample(pattern.permutation().expect("it has no wildcard"))
    }

    fn expand(&self, cases: &[Case], forest: &mut Forest) {
        let size = self.goal.size();
        let is_whole = |case: &Case| case.pattern.points() > size.into();
        let parents: Vec<&Case> = cases.iter().filter(|case| !is_whole(case)).collect();
        let choices = choice::choose(self.search, &self.goal, &parents);

        let (mut questions, mut answers) = (Vec::new(), Vec::new());
        for (parent, choice) in parents.iter().zip(&choices) {
            let children = parent.pattern.children(choice.split, size).enumerate();
            let unknown = children.filter(|(number, _)| choice.open >> number & 1 == 0);
            questions.extend(unknown.map(|(_, child)| child));
        }
        self.search.close(&self.goal, &questions, &mut answers);

        let (mut choices, mut answers) = (choices.iter(), answers.iter());
        for case in cases {
            if is_whole(case) {
                match (self.settle)(&self.goal, &case.pattern) {
                    Some(witness) => forest.nodes.push_leaf(&witness),
                    None => forest.push_open(case.blocked()),
                }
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
    }
}
