//! Proves TD(n) ≤ B with a case tree.
//!
//! The tree is a function of the goal alone. Its top is grown first. The subtrees below are then
//! grown a window at a time and written in order, so memory holds one window and not the tree.

mod candidates;
mod choice;
mod forest;
mod grow;
mod trail;

use std::io::{self, Write};

use tdcert_format::{Goal, Permutation, TreeWriter, Writer};

use crate::search::Search;
use forest::Forest;
use grow::{Grower, MIN_WIDTH, Refuted};
use trail::Case;

/// The top of the tree ends at the first level with this many open patterns.
const TOP_WIDTH: usize = 1 << 12;
/// The fewest tasks in a window, for each thread.
const WINDOW_TASKS: usize = 2;
/// A window grows until it yields this many bytes of nodes for each pattern that the threads expand
/// together. Its middle levels are then wide enough to fill the back end's batches.
const WINDOW_BYTES: usize = 512;

/// Writes the tree for `goal`, or stops part-way with its first counterexample. `progress` hears
/// how many subtrees are done, and of how many.
pub(crate) fn prove<W: Write>(
    search: &dyn Search,
    goal: &Goal,
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> io::Result<Result<(), Permutation>> {
    let grower = Grower::new(search, goal);
    let grow = |open: &[Case], levels: usize| {
        grower.grow(open, levels).map_err(|Refuted| {
            let first = grower.first_counterexample(open);
            first.expect("a counterexample was met below these patterns")
        })
    };

    let mut top = Forest::root(goal.has_repeats());
    while (1..TOP_WIDTH).contains(&top.open.len()) {
        match grow(&top.open, 1) {
            Ok(level) => top = top.fill(&level),
            Err(counterexample) => return Ok(Err(counterexample)),
        }
    }

    let mut tree = TreeWriter::new(writer, goal);
    let (mut done, mut mark) = (0, 0);
    let threads = rayon::current_num_threads();
    let least = MIN_WIDTH * WINDOW_TASKS * threads;
    let mut length = least;
    while done < top.open.len() {
        let window = &top.open[done..top.open.len().min(done + length)];
        progress(done, top.open.len());
        let parts = match grow(window, usize::MAX) {
            Ok(parts) => parts,
            Err(counterexample) => return Ok(Err(counterexample)),
        };
        // Subtrees vary widely in size, so the window grows with caution.
        let bytes: usize = parts.iter().map(|part| part.nodes.mark()).sum();
        let wanted = WINDOW_BYTES * grower.width() * threads;
        length = (length.saturating_mul(wanted) / bytes).clamp(least, 4 * length);
        for part in &parts {
            for subtree in part.subtrees() {
                tree.write(&top.nodes, mark..top.holes[done])?;
                tree.write(&part.nodes, subtree)?;
                mark = top.holes[done];
                done += 1;
            }
        }
    }
    tree.write(&top.nodes, mark..top.nodes.mark())?;
    Ok(Ok(()))
}
