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
mod solver;
mod stored;
mod tables;
mod target;
mod witnesses;
mod words;

use std::sync::{Arc, OnceLock};

use tdcert_format::{Goal, MAX_RESIDUALS, Permutation, Sink};
use tdcert_vulkan::Tables;

use super::{Prover, Report, Tally};
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;
use crate::run::options::Cancel;
use crate::run::shards::{Share, Solved};
use crate::search::Search;
use avoidance::Preimages;
use cases::Task;
use chunks::ChunkWriter;
pub(crate) use index::{CaseIndex, FoundCase};
pub(crate) use place::Place;
use plan::Plan;
pub(crate) use plan::{Stage, Treatment};
pub(crate) use route::Route;
use solver::{Piece, Solver};
pub use tables::{BraceletTables, TablesError};
use target::{Row, Target};
pub(crate) use witnesses::BraceletWitnesses;

/// Progress is told in this many parts.
const PARTS: u64 = 1000;

pub(crate) struct Bracelets<'a> {
    search: &'a dyn Search,
    /// The upper bound for each size below n.
    smaller: Vec<u8>,
    plan: Plan,
    /// For each stage, what a device needs to know of its goal and its type.
    device_tables: Vec<OnceLock<Arc<Tables>>>,
    cancel: &'a Cancel,
}

impl<'a> Bracelets<'a> {
    /// The proof of TD(n) ≤ `bound`, where `smaller[m]` bounds TD(m) for each m below n.
    pub(crate) fn new(
        search: &'a dyn Search,
        smaller: &[u8],
        bound: u8,
        cancel: &'a Cancel,
    ) -> Result<Self, ProveError> {
        let known: Vec<Option<u8>> = smaller.iter().copied().map(Some).collect();
        let plan = Plan::new(smaller.len() as u8, bound, &known);
        let plan = plan.map_err(|cause| ProveError::Unsettled(cause.to_string()))?;
        Ok(Bracelets {
            search,
            smaller: smaller.to_vec(),
            device_tables: vec![OnceLock::new(); plan.stages.len()],
            plan,
            cancel,
        })
    }

    /// The tasks of every stage but avoidance, each with the number of its stage. These are what shards
    /// share. Avoidance needs all the residuals, and is left to their merge.
    fn tasks(&self) -> impl Iterator<Item = (usize, Task<'static>)> {
        let stages = self
            .plan
            .stages
            .iter()
            .take(self.plan.stages.len() - 1)
            .enumerate();
        stages.flat_map(|(number, &stage)| {
            cases::tasks(&self.plan, stage).map(move |task| (number, task))
        })
    }

    /// Solves a task of the stage with this number.
    fn solve(&self, (number, task): (usize, Task)) -> Result<(usize, Vec<Piece>), ProveError> {
        super::may_go_on(self.cancel, self.search)?;
        let stage = self.plan.stages[number];
        let (size, bound) = self.plan.goal(stage);
        let goal = Goal::new(&self.smaller[..size.into()], bound);
        let keeps_residuals = matches!(stage, Stage::Successors(_));
        let solver = Solver::new(&goal, keeps_residuals);
        let pieces = task.solve(self.search, solver, &self.device_tables[number]);
        Ok((
            number,
            pieces.map_err(|permutation| refutation(&self.plan, permutation))?,
        ))
    }
}

impl Prover for Bracelets<'_> {
    fn write(
        &self,
        so_far: &Tally,
        solved: Option<&Solved>,
        sink: &mut dyn Sink,
        report: Report,
    ) -> Result<(), ProveError> {
        let mut lemma = LemmaWriter::new(self, so_far.place.clone(), sink, report);
        if let Some(solved) = solved {
            let stages = Vec::from_iter(self.tasks().map(|(stage, _)| stage));
            solved.expect(stages.len())?;
            for (task, stage) in stages.into_iter().enumerate() {
                self.cancel.check()?;
                lemma.write((
                    stage,
                    solved.read(task, |bytes| stored::load(&bytes, &self.plan))?,
                ))?;
            }
        } else {
            lemma.solve(self.tasks())?;
        }
        let (preimages, last) = (
            Preimages::of(&lemma.residuals).union(),
            self.plan.stages.len() - 1,
        );
        lemma.solve(cases::listed(&preimages, self.plan.size).map(|task| (last, task)))?;
        Ok(lemma.chunks.finish()?)
    }

    fn share(&self, share: &mut Share, report: Report) -> Result<(), ProveError> {
        let tasks = Vec::from_iter(self.tasks());
        let (left, mut residuals) = (share.deal(tasks.len())?, 0);
        let tasks = tasks.into_iter().enumerate();
        let tasks =
            tasks.filter_map(|(number, task)| left.binary_search(&number).ok().map(|_| task));
        pipeline::in_order(
            tasks,
            |task| self.solve(task),
            |solved| {
                let (_, pieces) = solved?;
                residuals += pieces.iter().flat_map(|piece| &piece.residuals).count();
                limit_residuals(residuals)?;
                share.put(&stored::store(&pieces))?;
                let (done, total) = share.progress();
                report(done, total);
                Ok(())
            },
        )
    }

    /// Estimates are of trees alone.
    fn sample(&self, _: bool, _: &mut Estimate) -> Result<(), ProveError> {
        Ok(())
    }
}

fn limit_residuals(count: usize) -> Result<(), ProveError> {
    if count > MAX_RESIDUALS {
        let cause = format!("it has more than {MAX_RESIDUALS} residuals");
        return Err(ProveError::Unsettled(cause));
    }
    Ok(())
}

/// Takes solved tasks in order, and writes those that an interrupted run has not written.
struct LemmaWriter<'a> {
    proof: &'a Bracelets<'a>,
    chunks: ChunkWriter<'a>,
    residuals: Vec<Target>,
    /// The stage and the key before which an interrupted run has written every case.
    start: (usize, Row),
    report: Report<'a>,
}

impl<'a> LemmaWriter<'a> {
    fn new(
        proof: &'a Bracelets,
        place: Option<Place>,
        sink: &'a mut dyn Sink,
        report: Report<'a>,
    ) -> Self {
        let stages = proof.plan.stages.len() as u64;
        let stage = place
            .as_ref()
            .map_or(0, |place| stages.saturating_sub(place.stages_left))
            as usize;
        let place = place.unwrap_or_default();
        LemmaWriter {
            proof,
            chunks: ChunkWriter::new(sink, &proof.plan, stage, &place),
            residuals: place.residuals,
            start: (stage, place.key),
            report,
        }
    }

    /// Solves and writes `tasks`, each of which comes with the number of its stage.
    fn solve<'t>(
        &mut self,
        tasks: impl Iterator<Item = (usize, Task<'t>)>,
    ) -> Result<(), ProveError> {
        let (proof, (first, key)) = (self.proof, self.start.clone());
        let tasks = tasks.skip_while(|(number, task)| {
            *number < first || (*number == first && task.is_before(&key))
        });
        pipeline::in_order(
            tasks,
            |task| proof.solve(task),
            |solved| self.write(solved?),
        )
    }

    /// Writes the pieces of the next task, which is of the stage with this number.
    fn write(&mut self, (number, pieces): (usize, Vec<Piece>)) -> Result<(), ProveError> {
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
        for (number, &stage) in self.proof.plan.stages.iter().enumerate() {
            let expected = cases::expected(stage);
            total += expected;
            if number < current {
                done += expected;
            } else if number == current {
                done += expected.min(written);
            }
        }
        (self.report)((PARTS * done / total) as usize, PARTS as usize);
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
