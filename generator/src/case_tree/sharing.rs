//! A case tree in shards. Each shard grows the same top, and the subtrees that are dealt to it.

use std::io::Write;

use tdcert_format::{Goal, Nodes, Permutation, TreeWriter, Writer};

use super::frontier::{Frontier, Next};
use super::grow::Grower;
use crate::ProveError;
use crate::search::Search;
use crate::shards::{Hand, Solved};

/// Subtrees differ widely in size, so a shard needs many for their sum to be near the mean.
const TASKS_PER_SHARD: usize = 1 << 9;
/// More shards do not widen the top past this, as each of them has to grow all of it.
const MAX_TOP_WIDTH: usize = 1 << 19;

fn top_width(shards: usize) -> usize {
    (TASKS_PER_SHARD * shards).min(MAX_TOP_WIDTH)
}

/// Grows one shard's subtrees of the tree for `goal`, or stops with their first counterexample.
pub(crate) fn share(
    search: &dyn Search,
    goal: &Goal,
    hand: &mut Hand,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let grower = Grower::new(search, goal);
    let top = match super::top(&grower, goal, top_width(hand.shards())) {
        Ok(top) => top,
        Err(counterexample) => {
            hand.deal(0)?;
            return hand.refute(0, counterexample);
        }
    };
    let (tasks, mut done) = hand.deal(top.open.len())?;
    let patterns = tasks[done..].iter().map(|&task| top.open[task]);
    let mut frontier = Frontier::of_tasks(patterns.collect());
    drop(top);
    let mut subtree = Nodes::default();
    while let Some(next) = frontier.next() {
        match next {
            Next::Nodes(nodes, marks) => subtree.extend_from(&nodes, marks),
            Next::EndOfTask => {
                hand.put(tasks[done], std::mem::take(&mut subtree).as_bytes())?;
                done += 1;
            }
            Next::Open => {
                progress(done, tasks.len());
                if let Err((before, counterexample)) = frontier.grow(&grower) {
                    return hand.refute(tasks[done + before], counterexample);
                }
            }
        }
    }
    Ok(Ok(()))
}

/// Writes the tree for `goal` from the subtrees that its shards have grown.
pub(crate) fn join<W: Write>(
    search: &dyn Search,
    goal: &Goal,
    solved: &Solved,
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let top = match super::top(&Grower::new(search, goal), goal, top_width(solved.shards())) {
        Ok(top) => top,
        Err(counterexample) => return Ok(Err(counterexample)),
    };
    solved.expect(top.holes.len())?;
    let (mut tree, mut mark) = (TreeWriter::new(writer, goal), 0);
    for (task, &hole) in top.holes.iter().enumerate() {
        if task % 64 == 0 {
            progress(task, top.holes.len());
        }
        let subtree = solved.read(task, Nodes::subtree)?;
        tree.write(&top.nodes, mark..hole)?;
        tree.write(&subtree, 0..subtree.mark())?;
        mark = hole;
    }
    tree.write(&top.nodes, mark..top.nodes.mark())?;
    Ok(Ok(()))
}
