//! Work that a device can do whole: the seam between the proof methods and the Vulkan back end.

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::{Answer, Batch, Kernel, Tables};

use super::Search;

/// The kind and the size of some work, which decide whether a device is quicker at it.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) kernel: Kernel,
    /// About how many tasks it can be cut into.
    pub(crate) tasks: usize,
}

/// Some work that gives the same result on the processor and on a device.
///
/// It is done either by [`solve_all`](Self::solve_all), or by [`batch`](Self::batch) and then one call of
/// [`take`](Self::take) or [`solve`](Self::solve) for each task in order.
pub(crate) trait Tasks {
    /// Does all of it on the processor.
    fn solve_all(&mut self, search: &dyn Search);

    /// Its class, which costs far less than its batch.
    fn class(&self) -> Class;

    /// Cuts it into tasks for a device.
    fn batch(&mut self) -> Batch;

    /// Does one task on the processor.
    fn solve(&mut self, task: usize, search: &dyn Search);

    /// Takes the device's answer to one task. It changes nothing unless that is [`Taken::Used`].
    fn take(&mut self, task: usize, answer: Answer, search: &dyn Search) -> Taken;

    /// Does one task again, apart from the rest, and tells whether that gives `answer`.
    fn confirms(&self, task: usize, answer: Answer, search: &dyn Search) -> bool;
}

/// What became of an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Taken {
    Used,
    /// The task needs more than a device tells, so the processor must do it.
    Unused,
    /// The shader gives no such answer.
    Malformed,
}

/// Does `tasks` wherever `search` would have them done.
pub(crate) fn run(search: &dyn Search, tasks: &mut dyn Tasks) {
    if !search.offload(tasks) {
        tasks.solve_all(search);
    }
}

/// The most bytes of a witness from the shader: sixteen double moves, or fifteen and a single move.
const WITNESS_BYTES: usize = 17;

/// Takes one witness of the shader from the front of `bytes`.
#[inline]
pub(crate) fn read_witness(bytes: &mut &[u8]) -> Option<Witness> {
    Witness::read(bytes).filter(|witness| witness.steps().len() <= WITNESS_BYTES)
}

/// A witness search for each of some patterns.
pub(super) struct Witnesses<'a> {
    pub(super) goal: &'a Goal,
    pub(super) patterns: &'a [Pattern],
    pub(super) answers: &'a mut Vec<Option<Witness>>,
}

impl Tasks for Witnesses<'_> {
    fn solve_all(&mut self, search: &dyn Search) {
        search.close(self.goal, self.patterns, self.answers);
    }

    fn class(&self) -> Class {
        Class {
            kernel: Kernel::Witness,
            tasks: self.patterns.len(),
        }
    }

    fn batch(&mut self) -> Batch {
        let mut batch = Batch::new(Tables::new(Kernel::Witness, self.goal, [0; 4], &[]), 0);
        for pattern in self.patterns {
            batch.push(Some(pattern), &[]);
        }
        batch
    }

    fn solve(&mut self, task: usize, search: &dyn Search) {
        search.close(self.goal, &self.patterns[task..=task], self.answers);
    }

    fn take(&mut self, _: usize, Answer { mut bytes, .. }: Answer, _: &dyn Search) -> Taken {
        if bytes.is_empty() {
            self.answers.push(None);
            return Taken::Used;
        }
        match read_witness(&mut bytes) {
            Some(witness) if bytes.is_empty() => {
                self.answers.push(Some(witness));
                Taken::Used
            }
            _ => Taken::Malformed,
        }
    }

    fn confirms(&self, task: usize, answer: Answer, search: &dyn Search) -> bool {
        let found = search.probe(self.goal, &self.patterns[task]);
        found.as_ref().map_or(&[][..], Witness::steps) == answer.bytes
    }
}
