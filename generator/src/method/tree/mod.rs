//! Proves TD(n) ≤ B with a case tree.
//!
//! The tree is a function of the goal alone. Its top is grown first. The subtrees below are the
//! tasks: they measure progress, and shards share them out. They are grown from the left and written
//! in order, so memory holds a frontier and not the tree.

mod candidates;
mod choice;
mod forest;
mod frontier;
mod grow;
mod sample;
mod sharing;
mod trail;

use std::io::{self, Write};

use tdcert_format::{Goal, Permutation, TreeWriter, Writer};

use crate::search::Search;
use forest::Forest;
use frontier::{Frontier, Next};
use grow::{Grower, Refuted};
pub use sample::Estimate;
pub(crate) use sample::sample;
pub(crate) use sharing::{join, share};
pub(crate) use trail::Case;

/// The top of the tree ends at the first level with this many open patterns.
const TOP_WIDTH: usize = 1 << 12;

/// Writes the tree for `goal` from the path `from` on, or stops part-way with its first
/// counterexample. `progress` hears how many subtrees are done, and of how many.
pub(crate) fn prove<W: Write>(
    search: &dyn Search,
    goal: &Goal,
    from: &[u8],
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> io::Result<Result<(), Permutation>> {
    let grower = Grower::new(search, goal);
    let top = match top(&grower, goal) {
        Ok(top) => top,
        Err(counterexample) => return Ok(Err(counterexample)),
    };
    let (mut done, total) = (0, top.open.len());
    let mut frontier = Frontier::of_tree(top);
    let mut tree = TreeWriter::resume(writer, goal, from);
    while let Some(next) = frontier.next() {
        match next {
            Next::Nodes(nodes, marks) => tree.write(&nodes, marks)?,
            Next::EndOfTask => done += 1,
            Next::Open if tree.pass_subtree()? => frontier.drop_first(),
            Next::Open => {
                progress(done, total);
                let grown = if tree.is_behind() {
                    frontier.grow_first(&grower)
                } else {
                    frontier.grow(&grower)
                };
                if let Err((_, counterexample)) = grown {
                    return Ok(Err(counterexample));
                }
            }
        }
    }
    Ok(Ok(()))
}

/// The tree down to the first level with [`TOP_WIDTH`] open patterns, or its first counterexample.
fn top(grower: &Grower, goal: &Goal) -> Result<Forest, Permutation> {
    let mut top = Forest::root(goal.has_repeats());
    while (1..TOP_WIDTH).contains(&top.open.len()) {
        let level = grower.grow(&top.open, 1).map_err(|Refuted| {
            let first = grower.first_counterexample(&top.open);
            first.expect("a counterexample was met below these patterns")
        })?;
        top = top.fill(&level);
    }
    Ok(top)
}
