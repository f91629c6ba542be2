//! Grows a tree: one of a fixed size, or a size-free one. A [`Rule`] says how its nodes branch and what
//! closes its leaves, and all else is here.
//!
//! The tree is a function of the rule alone. Its top is grown first. The subtrees below are the
//! tasks: they measure progress, and shards share them out. They are grown from the left and written
//! in order, so memory holds a frontier and not the tree.

mod case;
mod fixed_size;
mod forest;
mod frontier;
#[cfg(test)]
mod learner;
mod model;
mod sample;
mod shape;
mod size_free;
#[cfg(test)]
pub(crate) mod tests;

use rayon::prelude::*;
use tdcert_format::{Goal, Nodes, Pattern, Sink, TreeWriter};

use super::{Prover, Report, Tally};
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;
use crate::run::options::Cancel;
use crate::run::shards::{Share, Solved};
use crate::search::Search;
use case::Case;
pub(crate) use fixed_size::{FixedSize, Settled};
use forest::Forest;
use frontier::{Frontier, Next};
pub(crate) use size_free::SizeFree;

/// The levels that a round adds below the open patterns that it takes.
const ROUND_LEVELS: usize = 2;
/// More threads do not widen a round past this.
const MAX_ROUND_WIDTH: usize = 1 << 18;
/// More shards do not widen the top past this, as each of them has to grow all of it.
const MAX_TOP_WIDTH: usize = 1 << 19;
/// The top grows together at the open patterns that are within this much of the greatest weight.
const HEAVY_RANGE: u16 = 7;

/// What makes one kind of tree. Its choices may depend on a case alone, and never on the other cases
/// that it gets in the same call.
pub(crate) trait Rule: Sync {
    fn goal(&self) -> &Goal;

    fn search(&self) -> &dyn Search;

    /// How many open patterns to handle together, if the tree is cut into this many shards.
    fn widths(&self, shards: Option<usize>) -> Widths;

    /// Adds a subtree to `forest` for each of `cases`: one or more levels, or the case itself,
    /// [blocked](Case::blocked).
    fn expand(&self, cases: &[Case], forest: &mut Forest);

    /// Whether [`expand`](Self::expand) gives all of the subtree of `case` at once. The top leaves such a case open.
    fn grows_whole(&self, _case: &Case) -> bool {
        false
    }

    /// Why the tree cannot go on at a pattern that [`expand`](Self::expand) has blocked.
    fn obstacle(&self, pattern: &Pattern) -> ProveError;

    /// The measure of progress, for a tree whose subtrees differ too widely in size to count.
    fn splits_so_far(&self) -> Option<usize> {
        None
    }
}

/// Numbers of open patterns. They change the speed of a run, and never its bytes.
pub(crate) struct Widths {
    /// For one call of [`Rule::expand`].
    batch: usize,
    /// For each thread in a round. Threads wait for each other at its end.
    round: usize,
    /// For the top of the tree.
    top: usize,
    /// For each level of a sample.
    sample: usize,
}

pub(crate) struct Tree<'a> {
    rule: &'a dyn Rule,
    cancel: &'a Cancel,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(rule: &'a dyn Rule, cancel: &'a Cancel) -> Self {
        Tree { rule, cancel }
    }

    fn root(&self) -> Case {
        Case::root(self.rule.goal().has_repeats())
    }

    /// The subtrees of `cases`, each to a depth of `levels` at most.
    fn grow(&self, cases: &[Case], levels: usize) -> Result<Vec<Forest>, ProveError> {
        let grow_batch = |batch: &[Case]| {
            super::may_go_on(self.cancel, self.rule.search())?;
            let mut top = Forest::with_room(2 * batch.len());
            self.rule.expand(batch, &mut top);
            if levels == 1 || top.open.is_empty() {
                return Ok(top);
            }
            Ok(top.fill(&self.grow(&top.open, levels - 1)?))
        };
        let batches = cases.par_chunks(self.rule.widths(None).batch);
        batches.with_max_len(1).map(grow_batch).collect()
    }

    /// Grows the first open patterns of `frontier`: a round of them, or the first alone. It fails if
    /// the first is blocked, so the error is that of the first obstacle in preorder.
    fn advance(&self, frontier: &mut Frontier, first_alone: bool) -> Result<(), ProveError> {
        let round = self.rule.widths(None).round * rayon::current_num_threads();
        let (width, levels) = match first_alone {
            true => (1, 1),
            false => (round.min(MAX_ROUND_WIDTH), ROUND_LEVELS),
        };
        let cases = frontier.take(width);
        let cases = cases.map_err(|blocked| self.rule.obstacle(&blocked.pattern))?;
        frontier.put_back(self.grow(&cases, levels)?);
        Ok(())
    }

    /// The top of the tree, which all its shards have in common. It grows at its heaviest open
    /// patterns until there are enough.
    fn top(&self, shards: Option<usize>) -> Result<Forest, ProveError> {
        let width = self.rule.widths(shards).top.min(MAX_TOP_WIDTH);
        let mut top = Forest::of_case(self.root());
        while top.open.len() < width
            && let Some(most) = top
                .open
                .iter()
                .filter_map(|case| self.top_weight(case))
                .max()
        {
            let least = most.saturating_sub(HEAVY_RANGE);
            top = self.grow_heavy(&top, least, width - top.open.len())?;
            if top.open.iter().any(|case| case.is_blocked) {
                return self.first_obstacle(Frontier::of_tree(top));
            }
        }
        Ok(top)
    }

    /// The weight of `case`, if the top may grow there.
    fn top_weight(&self, case: &Case) -> Option<u16> {
        (!self.rule.grows_whole(case)).then_some(case.weight)
    }

    /// Grows the open patterns of `forest` that weigh `least` or more, and then those below them that do,
    /// until it has gained `wanted` open patterns or a blocked one. It copies `forest` only once.
    fn grow_heavy(&self, forest: &Forest, least: u16, wanted: usize) -> Result<Forest, ProveError> {
        let is_heavy = |case: &Case| self.top_weight(case) >= Some(least);
        let heavy = Vec::from_iter(forest.open.iter().filter(|case| is_heavy(case)).copied());
        let mut grown = Forest::joined(&self.grow(&heavy, 1)?);
        let wanted = (wanted + heavy.len()).saturating_sub(grown.open.len());
        let is_blocked = grown.open.iter().any(|case| case.is_blocked);
        if wanted > 0 && !is_blocked && grown.open.iter().any(is_heavy) {
            grown = self.grow_heavy(&grown, least, wanted)?;
        }
        Ok(forest.fill_some(is_heavy, &[grown]))
    }

    /// Grows a tree that has a blocked pattern until the first such pattern is known.
    fn first_obstacle(&self, mut frontier: Frontier) -> Result<Forest, ProveError> {
        loop {
            if let Next::Open = frontier.next().expect("a blocked pattern stays open") {
                self.advance(&mut frontier, false)?;
            }
        }
    }

    fn report(&self, report: Report, (done, total): (usize, usize)) {
        match self.rule.splits_so_far() {
            Some(splits) => report(splits, 0),
            None => report(done, total),
        }
    }
}

impl Prover for Tree<'_> {
    fn write(
        &self,
        so_far: &Tally,
        solved: Option<&Solved>,
        sink: &mut dyn Sink,
        report: Report,
    ) -> Result<(), ProveError> {
        let top = self.top(solved.map(Solved::shards))?;
        let (mut done, total) = (0, top.open.len());
        solved.map_or(Ok(()), |solved| solved.expect(total))?;
        let mut frontier = Frontier::of_tree(top);
        let mut writer = TreeWriter::resume(sink, self.rule.goal(), &so_far.path);
        while let Some(next) = frontier.next() {
            match (next, solved) {
                (Next::Nodes(nodes, marks), _) => writer.write(&nodes, marks)?,
                (Next::EndOfTask, _) => done += 1,
                (Next::Open, _) if writer.pass_subtree()? => frontier.drop_first(),
                (Next::Open, Some(solved)) => {
                    self.cancel.check()?;
                    if done % 64 == 0 {
                        report(done, total);
                    }
                    let subtree = solved.read(done, Nodes::subtree)?;
                    writer.write(&subtree, 0..subtree.mark())?;
                    frontier.drop_first();
                }
                (Next::Open, None) => {
                    self.report(report, (done, total));
                    // What is written already is grown again only down the path to its end.
                    self.advance(&mut frontier, writer.is_behind())?;
                }
            }
        }
        Ok(())
    }

    fn share(&self, share: &mut Share, report: Report) -> Result<(), ProveError> {
        let top = self.top(Some(share.shards()))?;
        let tasks = share.deal(top.open.len())?.into_iter();
        let mut frontier = Frontier::of_tasks(tasks.map(|task| top.open[task]).collect());
        drop(top);
        let mut subtree = Nodes::default();
        while let Some(next) = frontier.next() {
            match next {
                Next::Nodes(nodes, marks) => subtree.extend_from(&nodes, marks),
                Next::EndOfTask => share.put(std::mem::take(&mut subtree).as_bytes())?,
                Next::Open => {
                    self.report(report, share.progress());
                    self.advance(&mut frontier, false)?;
                }
            }
        }
        Ok(())
    }

    fn sample(&self, is_rough: bool, estimate: &mut Estimate) -> Result<(), ProveError> {
        let width = self.rule.widths(None).sample;
        sample::add(self, if is_rough { width / 8 } else { width }, estimate)
    }
}
