//! Proves TD(n) ≤ B by twisted bracelets (SPEC.md, "Twisted bracelets").
//!
//! The plan lists the stages. Each stage is cut into tasks, which threads solve in any order, and
//! whose pieces are joined into chunks in the order of their keys. Every cut depends on the plan
//! alone, and so do the bytes.

mod avoidance;
mod cases;
mod chunks;
mod exceptional;
mod index;
mod odd_cycles;
mod pipeline;
mod place;
mod plan;
mod route;
mod sharing;
mod solver;
mod tables;
mod target;
mod witnesses;

use std::io::Write;

use tdcert_format::{Goal, MAX_RESIDUALS, Permutation, Writer};

use crate::ProveError;
use crate::search::Search;
use avoidance::Preimages;
use cases::Task;
use chunks::ChunkWriter;
pub(crate) use index::{Case, CaseIndex};
pub(crate) use place::Place;
use plan::Plan;
pub(crate) use plan::{Stage, Treatment};
pub(crate) use route::Route;
pub(crate) use sharing::{join, share};
use solver::{Piece, Solver};
pub use tables::{BraceletTables, TablesError};
use target::{Row, Target};
pub(crate) use witnesses::BraceletWitnesses;

/// Progress is told in this many parts.
const PARTS: u64 = 1000;

/// Writes the lemma TD(n) ≤ `bound`, where `smaller[m]` bounds TD(m) for each m below n, or stops
/// part-way with its first counterexample. It goes on at `from`, if some chunks are written.
/// `progress` hears how many parts are done, and of how many.
pub(crate) fn prove<W: Write>(
    search: &dyn Search,
    smaller: &[u8],
    bound: u8,
    from: Option<Place>,
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let plan = plan(smaller, bound)?;
    let mut prover = Prover::new(search, smaller, &plan, writer, progress);
    if let Some(place) = from {
        prover.resume(place);
    }
    settled(prover.solve(tasks(&plan)).and_then(|()| prover.avoidance()))
}

fn plan(smaller: &[u8], bound: u8) -> Result<Plan, ProveError> {
    let known: Vec<Option<u8>> = smaller.iter().copied().map(Some).collect();
    Plan::new(smaller.len() as u8, bound, &known)
        .map_err(|cause| ProveError::Unsettled(cause.to_string()))
}

/// The tasks of every stage but avoidance, each with the number of its stage.
fn tasks(plan: &Plan) -> impl Iterator<Item = (usize, Task<'static>)> {
    (0..plan.stages.len() - 1)
        .flat_map(|number| cases::tasks(plan, plan.stages[number]).map(move |task| (number, task)))
}

/// Solves a task of the stage with this number.
fn solve(
    search: &dyn Search,
    smaller: &[u8],
    plan: &Plan,
    number: usize,
    task: Task,
) -> Result<Vec<Piece>, ProveError> {
    let stage = plan.stages[number];
    let (size, bound) = plan.goal(stage);
    let goal = Goal::new(&smaller[..size.into()], bound);
    let keeps_residuals = matches!(stage, Stage::Successors(_));
    task.solve(Solver::new(search, &goal, keeps_residuals))
        .map_err(|permutation| refutation(plan, permutation))
}

fn limit_residuals(count: usize) -> Result<(), ProveError> {
    if count > MAX_RESIDUALS {
        let cause = format!("it has more than {MAX_RESIDUALS} residuals");
        return Err(ProveError::Unsettled(cause));
    }
    Ok(())
}

/// Sets a counterexample, which settles the bound, apart from the other errors.
fn settled(outcome: Result<(), ProveError>) -> Result<Result<(), Permutation>, ProveError> {
    match outcome {
        Ok(()) => Ok(Ok(())),
        Err(ProveError::Counterexample(permutation)) => Ok(Err(permutation)),
        Err(other) => Err(other),
    }
}

struct Prover<'a, W> {
    search: &'a dyn Search,
    smaller: &'a [u8],
    plan: &'a Plan,
    chunks: ChunkWriter<'a, W>,
    residuals: Vec<Target>,
    /// The stage and the key before which an interrupted run has written every case.
    start: (usize, Row),
    progress: &'a dyn Fn(usize, usize),
}

impl<'a, W: Write> Prover<'a, W> {
    fn new(
        search: &'a dyn Search,
        smaller: &'a [u8],
        plan: &'a Plan,
        writer: &'a mut Writer<W>,
        progress: &'a dyn Fn(usize, usize),
    ) -> Self {
        Prover {
            search,
            smaller,
            plan,
            chunks: ChunkWriter::new(writer, plan),
            residuals: Vec::new(),
            start: (0, Row::new()),
            progress,
        }
    }

    fn resume(&mut self, place: Place) {
        let stage = (self.plan.stages.len() as u64).saturating_sub(place.stages_left) as usize;
        self.chunks.resume(stage, &place.key, place.cases);
        (self.start, self.residuals) = ((stage, place.key), place.residuals);
    }

    /// Solves the last stage, and ends the lemma.
    fn avoidance(&mut self) -> Result<(), ProveError> {
        let (size, last) = (self.plan.size, self.plan.stages.len() - 1);
        let preimages = Preimages::of(&self.residuals).union();
        self.solve(cases::listed(&preimages, size).map(|task| (last, task)))?;
        Ok(self.chunks.finish()?)
    }

    /// Solves and writes `tasks`, each of which comes with the number of its stage.
    fn solve<'t>(
        &mut self,
        tasks: impl Iterator<Item = (usize, Task<'t>)>,
    ) -> Result<(), ProveError> {
        let (search, smaller, plan) = (self.search, self.smaller, self.plan);
        let (first, key) = self.start.clone();
        let tasks = tasks.skip_while(|(number, task)| {
            *number < first || (*number == first && task.is_before(&key))
        });
        let work = |(number, task)| (number, solve(search, smaller, plan, number, task));
        pipeline::in_order(tasks, work, |(number, pieces)| self.write(number, pieces?))
    }

    /// Writes the pieces of the next task, which is of the stage with this number.
    fn write(&mut self, number: usize, pieces: Vec<Piece>) -> Result<(), ProveError> {
        for piece in pieces {
            // A chunk is made of whole pieces, so none lies across the start.
            if (number, &piece.from) >= (self.start.0, &self.start.1) {
                self.residuals.extend(&piece.residuals);
                limit_residuals(self.residuals.len())?;
                self.chunks.write(number, piece)?;
            }
        }
        self.report();
        Ok(())
    }

    fn report(&self) {
        let (current, written) = self.chunks.position();
        let (mut done, mut total) = (0, 0);
        for (number, &stage) in self.plan.stages.iter().enumerate() {
            let expected = cases::expected(stage);
            total += expected;
            if number < current {
                done += expected;
            } else if number == current {
                done += expected.min(written);
            }
        }
        (self.progress)((PARTS * done / total) as usize, PARTS as usize);
    }
}

/// What it means that `permutation`, a case that may not be a residual, has no witness.
fn refutation(plan: &Plan, permutation: Permutation) -> ProveError {
    if permutation.values().len() == plan.size.into() {
        return ProveError::Counterexample(permutation);
    }
    ProveError::Unsettled(format!("the survivor {permutation} needs too many moves"))
}

#[cfg(test)]
mod tests;
