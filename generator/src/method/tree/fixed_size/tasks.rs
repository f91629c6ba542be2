//! The splits of some open cases as tasks for a device. `kernel_split.wgsl` describes their bytes.

use std::sync::Arc;

use arrayvec::ArrayVec;
use tdcert_format::{MAX_POINTS, Node, NodeView, Split};
use tdcert_vulkan::{Answer, Batch, Kernel, Tables};

use super::model::MOST_WEIGHT;
use super::{FixedSize, NODE, WHOLE_WEIGHT};
use crate::method::tree::case::Case;
use crate::method::tree::forest::Forest;
use crate::search::{Search, Taken, Tasks, read_node};

/// The byte before the weight of an open child.
const OPEN: u8 = 0xff;
/// Room for the answer to a task, on average.
const ANSWER_BYTES: usize = 64;

pub(super) struct Splits<'a> {
    rule: &'a FixedSize<'a>,
    cases: &'a [Case],
    forest: &'a mut Forest,
    /// For each task, the number of its case. A whole permutation is no task, as it needs the exact search.
    numbers: Vec<usize>,
    /// The cases that have their subtrees.
    done: usize,
}

enum Child {
    /// A leaf or a repeat.
    Closed(Node),
    /// An open case with this weight.
    Open(u16),
}

impl<'a> Splits<'a> {
    pub(super) fn new(rule: &'a FixedSize, cases: &'a [Case], forest: &'a mut Forest) -> Self {
        Splits {
            rule,
            cases,
            forest,
            numbers: Vec::new(),
            done: 0,
        }
    }

    /// Expands the cases before `end` that are left, on the processor.
    pub(super) fn catch_up(&mut self, end: usize, search: &dyn Search) {
        if self.done < end {
            self.rule
                .expand_here(search, &self.cases[self.done..end], self.forest);
            self.done = end;
        }
    }

    /// The split and the children that `bytes` give for `case`, if they can be those.
    fn read(
        &self,
        case: &Case,
        bytes: &[u8],
    ) -> Option<(Split, ArrayVec<Child, { MAX_POINTS + 1 }>)> {
        let (&split, mut bytes) = bytes.split_first()?;
        let (split, mut children) = (Split::from_byte(split)?, ArrayVec::new());
        for _ in 0..case.pattern.children(split, self.rule.goal.size()).len() {
            children.push(if let [OPEN, low, high, rest @ ..] = bytes {
                bytes = rest;
                let weight = u16::from_le_bytes([*low, *high]);
                Child::Open((weight <= MOST_WEIGHT).then_some(weight)?)
            } else {
                let is_closed = |node: &Node| !matches!(node.view(), NodeView::Inner(..));
                Child::Closed(read_node(&mut bytes).filter(is_closed)?)
            });
        }
        (bytes.is_empty() && !children.is_empty()).then_some((split, children))
    }

    /// Adds to `forest` the subtree of `case` that `bytes` give, if they give one.
    fn write(&self, case: &Case, bytes: &[u8], forest: &mut Forest) -> Option<()> {
        let (split, children) = self.read(case, bytes)?;
        let count = children.len();
        forest.nodes.push_split(split, count);
        for (number, child) in children.into_iter().enumerate() {
            match child {
                Child::Closed(node) => match node.view() {
                    NodeView::Leaf(moves) => {
                        forest.nodes.push_leaf(&moves.iter().copied().collect())
                    }
                    NodeView::Repeat(symmetry) => forest.nodes.push_repeat(symmetry),
                    NodeView::Inner(..) => unreachable!("the child is closed"),
                },
                Child::Open(weight) => {
                    let pattern = case
                        .pattern
                        .children(split, self.rule.goal.size())
                        .nth(number)?;
                    let mut child = case.child(split, &pattern, (number, count));
                    child.weight = weight;
                    forest.push_open(child);
                }
            }
        }
        forest.end_subtree();
        Some(())
    }
}

impl FixedSize<'_> {
    /// # Panics
    /// If the goal has no model.
    fn tables(&self) -> Arc<Tables> {
        let tables = self.tables.get_or_init(|| {
            let (moves, model) = self
                .difficulty
                .model()
                .expect("a loose goal stays on the processor");
            let mut own = vec![NODE as u32, WHOLE_WEIGHT.into()];
            own.extend(model.weights().map(|weight| i32::from(weight) as u32));
            let counted = [moves, moves - 1, moves - 2, 1].map(|moves| moves as u32);
            Tables::new(Kernel::Split, &self.goal, counted, &own)
        });
        Arc::clone(tables)
    }
}

impl Tasks for Splits<'_> {
    fn solve_all(&mut self, search: &dyn Search) {
        self.catch_up(self.cases.len(), search);
    }

    fn batch(&mut self) -> Batch {
        let mut batch = Batch::new(self.rule.tables(), ANSWER_BYTES * self.cases.len());
        for (number, case) in self.cases.iter().enumerate() {
            if self.rule.missing(&case.pattern) > 0 {
                let tried = self.rule.tried(&case.pattern).min(u8::MAX.into()) as u8;
                batch.push(Some(&case.pattern), &case.question(tried));
                self.numbers.push(number);
            }
        }
        batch
    }

    fn solve(&mut self, task: usize, search: &dyn Search) {
        self.catch_up(self.numbers[task] + 1, search);
    }

    fn take(&mut self, task: usize, answer: Answer, search: &dyn Search) -> Taken {
        self.catch_up(self.numbers[task], search);
        let mut forest = std::mem::take(self.forest);
        let written = self.write(&self.cases[self.done], answer.bytes, &mut forest);
        *self.forest = forest;
        self.done += usize::from(written.is_some());
        written.map_or(Taken::Malformed, |()| Taken::Used)
    }

    fn confirms(&self, task: usize, answer: Answer, search: &dyn Search) -> bool {
        let case = self.cases[self.numbers[task]];
        let (mut theirs, mut ours) = (Forest::default(), Forest::default());
        self.rule.expand_here(search, &[case], &mut ours);
        let weights = |forest: &Forest| Vec::from_iter(forest.open.iter().map(|case| case.weight));
        self.write(&case, answer.bytes, &mut theirs).is_some()
            && (weights(&theirs), theirs.nodes, theirs.holes)
                == (weights(&ours), ours.nodes, ours.holes)
    }
}
