//! Cuts each stage into tasks, and lists the cases of a task with their keys.

use std::iter;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use tdcert_format::Permutation;
use tdcert_vulkan::Tables;

use super::plan::{Plan, Stage};
use super::solver::{PIECE_CASES, Piece, Solver};
use super::target::{MAX_POINTS, Row, Target};
use super::{exceptional, words};
use crate::bracelets::{AnnotatedType, Generator, Letter, Word};
use crate::permutation::class::Packed;
use crate::search::Search;

/// The most words, realizable or not, below the prefix of one task. Direct generation builds tables
/// for each task, which a larger one repays better; a smaller one holds fewer witnesses in memory.
const TASK_WORDS: u64 = 1 << 26;

/// Consecutive cases of one stage.
pub(super) enum Task<'a> {
    /// These targets.
    Survivors(Vec<Target>),
    /// The classes of a type whose least words start with a prefix.
    Words(AnnotatedType, Vec<Letter>),
    /// The classes of a type whose selected cycle is this power.
    Exceptional(AnnotatedType, u8),
    /// These targets, of this size.
    Listed(&'a [Packed], u8),
}

/// The tasks of `stage` in order. Those of avoidance wait for the residuals, and are [`listed`].
pub(super) fn tasks(plan: &Plan, stage: Stage) -> Box<dyn Iterator<Item = Task<'static>>> {
    match stage {
        Stage::Survivors(length) => {
            let survivors = plan.odd_cycles[&length].survivors.iter();
            let mut targets: Vec<Target> = survivors.filter_map(|one| one.target).collect();
            targets.sort_unstable();
            Box::new(iter::once(Task::Survivors(targets)))
        }
        Stage::Enumerated(kind) | Stage::Successors(kind) => {
            let prefixes: Vec<_> = Generator::new(kind).split(TASK_WORDS).collect();
            Box::new(
                prefixes
                    .into_iter()
                    .map(move |prefix| Task::Words(kind, prefix)),
            )
        }
        Stage::Exceptional(kind, power) => Box::new(iter::once(Task::Exceptional(kind, power))),
        Stage::Avoidance => Box::new(iter::empty()),
    }
}

/// The tasks for `targets`, which are of this size and in order.
pub(super) fn listed(targets: &[Packed], size: u8) -> impl Iterator<Item = Task<'_>> {
    let runs = targets.chunks(PIECE_CASES);
    runs.map(move |run| Task::Listed(run, size))
}

/// Roughly how many cases `stage` has, and at least 1, for progress reports.
pub(super) fn expected(stage: Stage) -> u64 {
    let (Stage::Enumerated(kind) | Stage::Successors(kind)) = stage else {
        return 1;
    };
    // About 2 in m + 1 permutations of a type on m points are realizable, and a class has 2m.
    let points = kind.symbols() as u128;
    1 + (kind.auxiliary_classes() / (points * (points + 1))) as u64
}

impl Task<'_> {
    /// Whether the keys of all its cases are less than `key`. If that is not plain, it says no.
    pub(super) fn is_before(&self, key: &[u8]) -> bool {
        match self {
            Task::Words(kind, prefix) => {
                let prefix = prefix_key(*kind, prefix);
                &prefix[..] < key && !key.starts_with(&prefix)
            }
            Task::Listed([.., last], size) => Target::unpack(*last, *size).order() < key,
            _ => false,
        }
    }

    /// The pieces that hold the task's witnesses, or its first case that `solver` cannot accept. The tasks
    /// of a stage share their `device_tables`.
    pub(super) fn solve(
        self,
        search: &dyn Search,
        mut solver: Solver,
        device_tables: &OnceLock<Arc<Tables>>,
    ) -> Result<Vec<Piece>, Permutation> {
        let mut by_target = |target: Target| {
            solver.push(search, target.padded(), || {
                target.order().iter().copied().collect()
            })
        };
        let outcome = match self {
            Task::Survivors(targets) => targets.into_iter().try_for_each(by_target),
            Task::Listed(targets, size) => targets
                .iter()
                .try_for_each(|packed| by_target(Target::unpack(*packed, size))),
            Task::Words(kind, prefix) => {
                return words::solve(search, Generator::new(kind), &prefix, solver, device_tables);
            }
            Task::Exceptional(kind, power) => {
                let mut cases = Vec::new();
                exceptional::for_each_candidate(kind, power, |word, target| {
                    let word: Row = word.iter().copied().collect();
                    cases.extend(target.map(|target| (word, target)));
                });
                let mut cases = cases.into_iter();
                cases.try_for_each(|(word, target)| solver.push(search, target.padded(), || word))
            }
        };
        match outcome {
            ControlFlow::Continue(()) => solver.finish(search),
            ControlFlow::Break(permutation) => Err(permutation),
        }
    }
}

/// A word in the symbols of SPEC.md, "Least words".
pub(super) fn key(word: &Word) -> Row {
    prefix_key(word.annotated_type(), word.letters())
}

/// The first letters of a word of type `kind`, in those symbols.
pub(super) fn prefix_key(kind: AnnotatedType, letters: &[Letter]) -> Row {
    let mut met = [0; MAX_POINTS];
    let symbol = |letter: &Letter| {
        let colour = usize::from(letter.colour);
        let base: u8 = kind.parts()[..colour].iter().map(|part| part.length).sum();
        met[colour] += 1;
        base + letter.rank.unwrap_or(met[colour] - 1)
    };
    letters.iter().map(symbol).collect()
}
