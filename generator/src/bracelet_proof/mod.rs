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
mod plan;
mod route;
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
use plan::Plan;
pub(crate) use plan::{Stage, Treatment};
pub(crate) use route::Route;
use solver::Solver;
pub use tables::{BraceletTables, TablesError};
use target::Target;
pub(crate) use witnesses::BraceletWitnesses;

/// Progress is told in this many parts.
const PARTS: u64 = 1000;

/// Writes the lemma TD(n) ≤ `bound`, where `smaller[m]` bounds TD(m) for each m below n, or stops
/// part-way with its first counterexample. `progress` hears how many parts are done, and of how many.
pub(crate) fn prove<W: Write>(
    search: &dyn Search,
    smaller: &[u8],
    bound: u8,
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let known: Vec<Option<u8>> = smaller.iter().copied().map(Some).collect();
    let plan = Plan::new(smaller.len() as u8, bound, &known)
        .map_err(|cause| ProveError::Unsettled(cause.to_string()))?;
    let mut prover = Prover {
        search,
        smaller,
        plan: &plan,
        chunks: ChunkWriter::new(writer, &plan),
        residuals: Vec::new(),
        progress,
    };
    match prover.all_stages() {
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
    progress: &'a dyn Fn(usize, usize),
}

impl<W: Write> Prover<'_, W> {
    fn all_stages(&mut self) -> Result<(), ProveError> {
        let (plan, last) = (self.plan, self.plan.stages.len() - 1);
        self.solve((0..last).flat_map(|number| {
            cases::tasks(plan, plan.stages[number]).map(move |task| (number, task))
        }))?;
        let preimages = Preimages::of(&self.residuals).union();
        self.solve(cases::listed(&preimages, plan.size).map(|task| (last, task)))?;
        Ok(self.chunks.finish()?)
    }

    /// Solves and writes `tasks`, each of which comes with the number of its stage.
    fn solve<'t>(
        &mut self,
        tasks: impl Iterator<Item = (usize, Task<'t>)>,
    ) -> Result<(), ProveError> {
        let (search, smaller, plan) = (self.search, self.smaller, self.plan);
        let work = |(number, task): (usize, Task)| {
            let stage = plan.stages[number];
            let (size, bound) = plan.goal(stage);
            let goal = Goal::new(&smaller[..size.into()], bound);
            let keeps_residuals = matches!(stage, Stage::Successors(_));
            (
                number,
                task.solve(Solver::new(search, &goal, keeps_residuals)),
            )
        };
        pipeline::in_order(tasks, work, |(number, pieces)| {
            for piece in pieces.map_err(|permutation| refutation(plan, permutation))? {
                self.residuals.extend(&piece.residuals);
                if self.residuals.len() > MAX_RESIDUALS {
                    let cause = format!("it has more than {MAX_RESIDUALS} residuals");
                    return Err(ProveError::Unsettled(cause));
                }
                self.chunks.write(number, piece)?;
            }
            self.report();
            Ok(())
        })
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
