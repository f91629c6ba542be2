//! The part of a case tree that is not written yet, grown from the left.
//!
//! Each round takes the first open patterns in preorder and grows them by a few levels. So however
//! large a subtree is, memory stays small, and a kill loses only the last rounds.

use std::iter;
use std::ops::Range;
use std::rc::Rc;

use tdcert_format::{Nodes, Permutation};

use super::forest::Forest;
use super::grow::Grower;
use super::trail::Case;

/// The fewest open patterns in a round, for each thread. Threads wait for each other at its end.
const ROUND_WIDTH: usize = 1 << 10;
/// More threads do not widen a round past this.
const MAX_ROUND_WIDTH: usize = 1 << 18;
/// The levels that a round adds.
const ROUND_LEVELS: usize = 2;

/// What comes next in preorder.
pub(super) enum Next {
    /// The finished nodes between two marks.
    Nodes(Rc<Nodes>, Range<usize>),
    /// An open pattern. It stays until it is grown or dropped.
    Open,
    /// The end of one of the subtrees that the frontier started with.
    EndOfTask,
}

/// Two stacks, each with its first member on top. There is a pattern for each [`Next::Open`].
pub(super) struct Frontier {
    items: Vec<Next>,
    open: Vec<Case>,
}

impl Frontier {
    /// The whole tree that starts with `top`, with a task for each of its open patterns.
    pub(super) fn of_tree(mut top: Forest) -> Self {
        let (nodes, mut items, mut mark) = (Rc::new(top.nodes), Vec::new(), 0);
        for hole in top.holes {
            let before = Next::Nodes(nodes.clone(), mark..hole);
            items.extend([before, Next::Open, Next::EndOfTask]);
            mark = hole;
        }
        items.push(Next::Nodes(nodes.clone(), mark..nodes.mark()));
        items.reverse();
        top.open.reverse();
        let open = top.open;
        Frontier { items, open }
    }

    /// A task for each of these patterns.
    pub(super) fn of_tasks(mut open: Vec<Case>) -> Self {
        let items = open.iter().flat_map(|_| [Next::EndOfTask, Next::Open]);
        let items = items.collect();
        open.reverse();
        Frontier { items, open }
    }

    pub(super) fn next(&mut self) -> Option<Next> {
        match self.items.last()? {
            Next::Open => Some(Next::Open),
            _ => self.items.pop(),
        }
    }

    /// Gives up the open pattern that comes next.
    pub(super) fn drop_first(&mut self) {
        self.items.pop();
        self.open.pop();
    }

    /// Splits the open pattern that comes next. It fails as [`Frontier::grow`] does.
    pub(super) fn grow_first(&mut self, grower: &Grower) -> Result<(), (usize, Permutation)> {
        self.round(grower, 1, 1)
    }

    /// Does one round. If that meets a counterexample, it gives the first one in preorder, and the
    /// number of unfinished tasks before the one that holds it.
    pub(super) fn grow(&mut self, grower: &Grower) -> Result<(), (usize, Permutation)> {
        let width = ROUND_WIDTH.max(2 * grower.width()) * rayon::current_num_threads();
        self.round(grower, width.min(MAX_ROUND_WIDTH), ROUND_LEVELS)
    }

    fn round(
        &mut self,
        grower: &Grower,
        width: usize,
        levels: usize,
    ) -> Result<(), (usize, Permutation)> {
        let mut window = self.open.split_off(self.open.len().saturating_sub(width));
        window.reverse();
        let Ok(parts) = grower.grow(&window, levels) else {
            return Err(self.first_counterexample(grower, &window));
        };
        for part in parts.iter().rev() {
            self.open.extend(part.open.iter().rev());
        }

        let mut grown = Vec::new();
        for part in parts {
            let subtrees: Vec<Range<usize>> = part.subtrees().collect();
            let (nodes, mut holes) = (Rc::new(part.nodes), part.holes.into_iter().peekable());
            for Range { mut start, end } in subtrees {
                let before = iter::from_fn(|| self.items.pop());
                grown.extend(before.take_while(|item| !matches!(item, Next::Open)));
                // A grown subtree starts with a node, so a hole at `end` is not the next one's.
                while let Some(hole) = holes.next_if(|&hole| hole <= end) {
                    grown.extend((start < hole).then(|| Next::Nodes(nodes.clone(), start..hole)));
                    grown.push(Next::Open);
                    start = hole;
                }
                grown.extend((start < end).then(|| Next::Nodes(nodes.clone(), start..end)));
            }
        }
        self.items.extend(grown.into_iter().rev());
        Ok(())
    }

    fn first_counterexample(&self, grower: &Grower, window: &[Case]) -> (usize, Permutation) {
        let (mut tasks, mut patterns) = (0, window.chunks(1));
        let first = self.items.iter().rev().find_map(|item| {
            tasks += usize::from(matches!(item, Next::EndOfTask));
            let pattern = matches!(item, Next::Open).then(|| patterns.next())??;
            Some((tasks, grower.first_counterexample(pattern)?))
        });
        first.expect("a counterexample was met below these patterns")
    }
}
