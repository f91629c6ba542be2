//! The splits of some open cases as tasks for a device. `kernel_split.wgsl` describes their bytes.

use std::sync::Arc;

use arrayvec::ArrayVec;
use tdcert_format::{MAX_POINTS, Node, Split, Symmetry, Witness};
use tdcert_vulkan::{Answer, Batch, Kernel, Tables};

use super::{FixedSize, NODE, WHOLE_WEIGHT};
use crate::method::tree::case::Case;
use crate::method::tree::forest::Forest;
use crate::method::tree::model::MOST_WEIGHT;
use crate::search::{Class, Search, Taken, Tasks, read_witness};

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
    Leaf(Witness),
    Repeat(Symmetry),
    /// An open case with this weight.
    Open(u16),
}

impl Child {
    /// Takes one child from the front of `bytes`.
    #[inline]
    fn read(bytes: &mut &[u8]) -> Option<Child> {
        if let [OPEN, low, high, rest @ ..] = *bytes {
            *bytes = rest;
            let weight = u16::from_le_bytes([*low, *high]);
            return (weight <= MOST_WEIGHT).then_some(Child::Open(weight));
        }
        let start = *bytes;
        if let Some(witness) = read_witness(bytes) {
            return Some(Child::Leaf(witness));
        }
        *bytes = start;
        match Node::read(bytes)? {
            Node::Repeat(symmetry) => Some(Child::Repeat(symmetry)),
            _ => None,
        }
    }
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
}

impl FixedSize<'_> {
    /// Adds to `forest` the subtree of `case` that `bytes` give. It adds nothing unless they give one.
    fn add_answer(&self, case: &Case, bytes: &[u8], forest: &mut Forest) -> Option<()> {
        let (&split, mut bytes) = bytes.split_first()?;
        let split = Split::from_byte(split)?;
        let patterns = || case.pattern.children(split, self.goal.size());
        let (count, mut children) = (patterns().len(), ArrayVec::<_, { MAX_POINTS + 1 }>::new());
        for _ in 0..count {
            children.push(Child::read(&mut bytes)?);
        }
        if count == 0 || !bytes.is_empty() {
            return None;
        }
        forest.nodes.push_split(split, count);
        for (number, child) in children.iter().enumerate() {
            match *child {
                Child::Leaf(ref witness) => forest.nodes.push_leaf(witness),
                Child::Repeat(symmetry) => forest.nodes.push_repeat(symmetry),
                Child::Open(weight) => {
                    let pattern = patterns().nth(number).expect("it has that many");
                    let mut child = case.child(split, &pattern, (number, count));
                    child.weight = weight;
                    forest.push_open(child);
                }
            }
        }
        forest.end_subtree();
        Some(())
    }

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

    fn class(&self) -> Class {
        let is_task = |case: &&Case| self.rule.missing(&case.pattern) > 0;
        Class {
            kernel: Kernel::Split,
            tasks: self.cases.iter().filter(is_task).count(),
        }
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
        let written = self
            .rule
            .add_answer(&self.cases[self.done], answer.bytes, self.forest);
        self.done += usize::from(written.is_some());
        written.map_or(Taken::Malformed, |()| Taken::Used)
    }

    fn confirms(&self, task: usize, answer: Answer, search: &dyn Search) -> bool {
        let case = self.cases[self.numbers[task]];
        let (mut theirs, mut ours) = (Forest::default(), Forest::default());
        self.rule.expand_here(search, &[case], &mut ours);
        let weights = |forest: &Forest| Vec::from_iter(forest.open.iter().map(|case| case.weight));
        self.rule
            .add_answer(&case, answer.bytes, &mut theirs)
            .is_some()
            && (weights(&theirs), theirs.nodes, theirs.holes)
                == (weights(&ours), ours.nodes, ours.holes)
    }
}
