//! A bracelet proof in shards. They share the tasks of every stage but avoidance, which needs all the
//! residuals and is left to the merge.

use std::io::Write;

use serde::{Deserialize, Serialize};
use tdcert_format::{Permutation, Writer};

use super::plan::Plan;
use super::solver::{PIECE_CASES, Piece};
use super::target::{Row, Target};
use super::{Prover, pipeline};
use crate::ProveError;
use crate::run::shards::{Hand, Solved};
use crate::search::Search;

/// A [`Piece`] in a shard.
#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    from: &'a [u8],
    cases: usize,
    residuals: Vec<&'a [u8]>,
    #[serde(with = "serde_bytes")]
    steps: &'a [u8],
}

/// Solves one shard's tasks of the lemma TD(n) ≤ `bound`, or stops with their first counterexample.
pub(crate) fn share(
    search: &dyn Search,
    smaller: &[u8],
    bound: u8,
    hand: &mut Hand,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let plan = super::plan(smaller, bound)?;
    let (mine, mut done) = hand.deal(super::tasks(&plan).count())?;
    let (left, all) = (&mine[done..], super::tasks(&plan).enumerate());
    let tasks = all.filter_map(|(number, task)| left.binary_search(&number).ok().map(|_| task));
    let work = |(stage, task)| super::solve(search, smaller, &plan, stage, task);
    let mut residuals = 0;
    let outcome = pipeline::in_order(tasks, work, |pieces| {
        let pieces = pieces?;
        residuals += pieces.iter().flat_map(|piece| &piece.residuals).count();
        super::limit_residuals(residuals)?;
        hand.put(mine[done], &store(&pieces))?;
        done += 1;
        progress(done, mine.len());
        Ok(())
    });
    match super::settled(outcome)? {
        Ok(()) => Ok(Ok(())),
        Err(counterexample) => hand.refute(mine[done], counterexample),
    }
}

/// Writes the lemma TD(n) ≤ `bound` from the tasks that its shards have solved.
pub(crate) fn join<W: Write>(
    search: &dyn Search,
    smaller: &[u8],
    bound: u8,
    solved: &Solved,
    writer: &mut Writer<W>,
    progress: &dyn Fn(usize, usize),
) -> Result<Result<(), Permutation>, ProveError> {
    let plan = super::plan(smaller, bound)?;
    let stages: Vec<usize> = super::tasks(&plan).map(|(stage, _)| stage).collect();
    solved.expect(stages.len())?;
    let mut prover = Prover::new(search, smaller, &plan, writer, progress);
    for (task, stage) in stages.into_iter().enumerate() {
        prover.write(stage, solved.read(task, |bytes| load(&bytes, &plan))?)?;
    }
    super::settled(prover.avoidance())
}

fn store(pieces: &[Piece]) -> Vec<u8> {
    let stored = pieces.iter().map(|piece| Stored {
        from: &piece.from,
        cases: piece.cases,
        residuals: piece.residuals.iter().map(Target::order).collect(),
        steps: &piece.steps,
    });
    postcard::to_stdvec(&Vec::from_iter(stored)).expect("a vector takes any bytes")
}

fn load(bytes: &[u8], plan: &Plan) -> Option<Vec<Piece>> {
    let piece = |stored: Stored| {
        let residual = |order: &&[u8]| Target::checked(order, plan.size);
        Some(Piece {
            from: Row::try_from(stored.from).ok()?,
            cases: (stored.cases <= PIECE_CASES).then_some(stored.cases)?,
            residuals: Option::from_iter(stored.residuals.iter().map(residual))?,
            steps: stored.steps.to_vec(),
        })
    };
    let stored: Vec<Stored> = postcard::from_bytes(bytes).ok()?;
    stored.into_iter().map(piece).collect()
}
