//! A case tree in shards. Each shard grows the same top, and the subtrees that are dealt to it.

use std::io::Write;

use tdcert_format::{Goal, Nodes, Permutation, TreeWriter, Word, Writer};

use super::forest::Forest;
use super::frontier::{Frontier, Next};
use super::grow::{Grower, Refuted};
use super::trail::Case;
use crate::ProveError;
use crate::run::shards::{Hand, Solved};
use crate::search::Search;

/// More shards do not widen the top past this, as each of them has to grow all of it.
const MAX_TOP_WIDTH: usize = 1 << 19;

/// How many subtrees to deal. They differ widely in size, so a shard needs many for their sum to be
/// near the mean. A larger tree has a longer tail, and also repays a larger top.
fn top_width(size: u8, shards: usize) -> usize {
    let width = match size {
        ..=16 => shards << 9,
        17..=18 => shards.max(12) << 10,
        19.. => shards.max(12) << 13,
    };
    width.min(MAX_TOP_WIDTH)
}

/// A guess at how small the subtree of `case` is: points make it smaller, and wildcards larger. Every
/// split raises it. Depth is a worse guess, as it counts an empty run as much as a new point.
fn lightness(case: &Case) -> usize {
    let wildcards = Word::BOTH.map(|word| case.pattern.wildcards(word).count_ones() as usize);
    4 * case.pattern.points() - wildcards[0] - wildcards[1]
}

/// The top that these shards have in common, or the tree's first counterexample. It grows at its
/// heaviest open patterns, until there are enough.
fn top(grower: &Grower, goal: &Goal, shards: usize) -> Result<Forest, Permutation> {
    let mut top = Forest::root(goal.has_repeats());
    while top.open.len() < top_width(goal.size(), shards)
        && let Some(least) = top.open.iter().map(lightness).min()
    {
        let is_heavy = |case: &Case| lightness(case) == least;
        let heavy = Vec::from_iter(top.open.iter().copied().filter(is_heavy));
        let parts = grower.grow(&heavy, 1).map_err(|Refuted| {
            let first = grower.first_counterexample(&top.open);
            first.expect("a counterexample was met below these patterns")
        })?;
        let mut grown = parts
            .iter()
            .flat_map(|part| (0..part.subtrees().count()).map(move |tree| (part, tree)));
        let mut level = Forest::default();
        for case in &top.open {
            match is_heavy(case).then(|| grown.next()).flatten() {
                Some((part, tree)) => level.append(part, tree),
                None => level.push_open(*case),
            }
            level.end_subtree();
        }
        top = top.fill(&[level]);
    }
    Ok(top)
}

/// Grows one shard's subtrees of the tree for `goal`, or stops with their first counterexample.
pub(crate) fn share(
    search: &dyn Search,
    goal: &Goal,
    hand: &mut Hand,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let grower = Grower::new(search, goal);
    let top = match top(&grower, goal, hand.shards()) {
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
    let top = match top(&Grower::new(search, goal), goal, solved.shards()) {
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
