//! The paper's proof by twisted bracelets (SPEC.md, "Bracelet chunks"). A certificate with no such
//! chunk does not depend on this folder.
//!
//! The verifier lists the cases of each stage itself. The chunks tile each stage in turn, and every
//! case has a witness, or is a residual and so adds its preimages to the last stage.

mod alphabet;
mod avoidance;
mod stages;
mod survivors;
mod types;
mod words;

use std::collections::VecDeque;
use std::sync::Arc;

use super::check::{Check, Chunk, require};
use super::fields::Fields;
use super::leaf::{self, Goal, Rule};
use super::ledger::Known;
use super::pattern::Pattern;
use alphabet::Table;
use stages::{Cases, Stage, stages};

const MAX_CASES: u64 = 1 << 24;
const MAX_RESIDUALS: usize = 1 << 14;

/// A lemma whose chunks are being read.
#[derive(Default)]
pub struct Lemma {
    /// Its size and bound.
    claim: [u8; 2],
    /// The stages that are not finished. The first goes on at the key `due`.
    stages: VecDeque<Arc<Stage>>,
    due: Vec<u8>,
    residuals: Vec<Vec<u8>>,
}

/// Reads a chunk. `open` holds the lemma while it needs more chunks.
pub fn enter<'a>(
    fields: &mut Fields<'a>,
    known: Known,
    open: &mut Option<Lemma>,
) -> Check<Chunk<'a>> {
    let (size, bound) = (fields.byte()?, fields.byte()?);
    let (later, work) = (fields.number()?, fields.number()?);
    let (from, to, count) = (fields.bytes()?, fields.bytes()?, fields.number()?);
    let fits = (3..=16).contains(&size) && work <= MAX_CASES && count <= MAX_RESIDUALS as u64;
    require(fits, "limit: the size, the cases or the residuals")?;
    let residuals: Vec<&[u8]> = (0..count).map(|_| fields.bytes()).collect::<Check<_>>()?;
    let steps = fields.bytes()?;
    fields.end()?;

    let (goal, is_new) = (Goal { size, bound, known }, open.is_none());
    let lemma = open.get_or_insert_default();
    if is_new {
        (lemma.claim, lemma.stages) = ([size, bound], stages(goal)?);
    }
    let joins = later + 1 == lemma.stages.len() as u64 && from == lemma.due;
    let tiles = lemma.claim == [size, bound] && joins && (to.is_empty() || from < to);
    require(tiles, "tiling: the chunk does not start where it must")?;
    if later == 0 && from.is_empty() {
        let cases = Cases::Targets(avoidance::preimages(&lemma.residuals)?);
        lemma.stages[0] = Stage::new(cases, goal);
    }
    let stage = Arc::clone(&lemma.stages[0]);
    let is_successor = matches!(stage.cases, Cases::Words(_)) && stage.goal.size < size;
    for &residual in &residuals {
        let is_order = residual.len() == size.into() && (0..size).all(|x| residual.contains(&x));
        let valid = is_successor && is_order && residual[0] == 0;
        require(valid, "residual: it is no target of a successor")?;
        lemma.residuals.push(residual.to_vec());
    }
    let fits = lemma.residuals.len() <= MAX_RESIDUALS;
    require(fits, "limit: a lemma has over 2^14 residuals")?;
    lemma.due = to.to_vec();
    if to.is_empty() {
        lemma.stages.pop_front();
    }
    let finished = open.take_if(|lemma| lemma.stages.is_empty());
    Ok(Chunk {
        work,
        claim: finished.map(|_| goal.claim()),
        proof: Box::new(move |fields, _| {
            fields.rest = steps;
            let cases = check(&stage, [from, to], &residuals, fields)?;
            require(cases == work, "work: the stated case count is wrong")
        }),
    })
}

/// Checks that each case of `stage` in `range` is a residual or has a witness, and counts the cases.
fn check(stage: &Stage, range: [&[u8]; 2], residuals: &[&[u8]], steps: &mut Fields) -> Check<u64> {
    let (points, mut pattern) = (stage.goal.size + 1, Pattern::root());
    pattern.points = points;
    pattern.words[0].spell(1..points);
    let current = pattern.words[0];
    let (mut residuals, mut cases) = (residuals.iter().peekable(), 0);
    let mut visit = |rho: &Table, point: &Table| {
        let mut symbol = 0;
        pattern.words[0] = current;
        pattern.words[1].spell((1..points).map(|_| {
            symbol = usize::from(rho[symbol]);
            point[symbol]
        }));
        cases += 1;
        let is_case = |other: &&&[u8]| pattern.words[1].tail().eq(other[1..].iter().copied());
        if residuals.next_if(is_case).is_some() {
            return Ok(());
        }
        require(!steps.rest.is_empty(), "coverage: a case has no witness")?;
        leaf::check(&mut pattern, steps, &stage.goal)
    };
    match &stage.cases {
        Cases::Words(alphabet) => words::for_each(alphabet, range, visit)?,
        Cases::Targets(targets) => {
            let before = |key| targets.partition_point(|target| &target[..points.into()] < key);
            let end = Some(range[1]).filter(|to| !to.is_empty());
            let next = std::array::from_fn(|at| at as u8 + 1);
            for target in &targets[before(range[0])..end.map_or(targets.len(), before)] {
                visit(&next, target)?;
            }
        }
    }
    require(steps.rest.is_empty(), "coverage: a witness has no case")?;
    require(residuals.next().is_none(), "residual: it is not a case")?;
    Ok(cases)
}
