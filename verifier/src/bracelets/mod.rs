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

use super::fields::Fields;
use super::leaf::{self, Goal};
use super::pattern::Pattern;
use super::refusal::{Check, require};
pub use stages::Stage;
use stages::{Cases, stages};

const MAX_CASES: u64 = 1 << 24;
const MAX_RESIDUALS: usize = 1 << 14;

pub struct BraceletChunk<'a> {
    pub size: u8,
    pub bound: u8,
    later: u64,
    pub work: u64,
    range: [&'a [u8]; 2],
    residuals: Vec<&'a [u8]>,
    steps: &'a [u8],
}

impl<'a> BraceletChunk<'a> {
    pub fn parse(fields: &mut Fields<'a>) -> Check<Self> {
        let (size, bound) = (fields.byte()?, fields.byte()?);
        let (later, work) = (fields.number()?, fields.number()?);
        let (range, count) = ([fields.bytes()?, fields.bytes()?], fields.number()?);
        let fits = (3..=16).contains(&size) && work <= MAX_CASES && count <= MAX_RESIDUALS as u64;
        require(fits, "limit: the size, the cases or the residuals")?;
        let residuals = (0..count).map(|_| fields.bytes()).collect::<Check<_>>()?;
        let steps = fields.bytes()?;
        fields.end()?;
        Ok(BraceletChunk {
            size,
            bound,
            later,
            work,
            range,
            residuals,
            steps,
        })
    }
}

/// A lemma whose chunks are being read.
pub struct Lemma {
    goal: Goal,
    /// The stages that are not finished, but for the last. The first goes on at the key `due`.
    stages: VecDeque<Arc<Stage>>,
    avoidance: Option<Arc<Stage>>,
    due: Vec<u8>,
    residuals: Vec<Vec<u8>>,
}

impl Lemma {
    pub fn new(goal: Goal) -> Check<Self> {
        let stages = stages(goal)?.into_iter().map(Arc::new).collect();
        let (avoidance, due, residuals) = Default::default();
        Ok(Lemma {
            goal,
            stages,
            avoidance,
            due,
            residuals,
        })
    }

    /// Takes the next chunk. Gives its stage, and tells whether it ends the lemma.
    pub fn enter(&mut self, chunk: &BraceletChunk) -> Check<(Arc<Stage>, bool)> {
        let (goal, [from, to]) = (self.goal, chunk.range);
        let same = (chunk.size, chunk.bound) == (goal.size, goal.bound);
        let joins = chunk.later == self.stages.len() as u64 && from == self.due;
        let tiles = same && joins && (to.is_empty() || from < to);
        require(tiles, "tiling: the chunk does not start where it must")?;
        self.due = to.to_vec();

        let stage = Arc::clone(self.stages.front().unwrap_or_else(|| {
            self.avoidance.get_or_insert_with(|| {
                let cases = Cases::Targets(avoidance::preimages(&self.residuals));
                Arc::new(Stage {
                    cases,
                    goal,
                    has_residuals: false,
                })
            })
        }));
        for &residual in &chunk.residuals {
            let is_order = (0..goal.size).all(|point| residual.contains(&point));
            let is_target = is_order && residual.len() == goal.size.into() && residual[0] == 0;
            let valid = stage.has_residuals && is_target;
            require(valid, "residual: it is no target of a successor")?;
            self.residuals.push(residual.to_vec());
        }
        let fits = self.residuals.len() <= MAX_RESIDUALS;
        require(fits, "limit: a lemma has over 2^14 residuals")?;
        Ok((stage, to.is_empty() && self.stages.pop_front().is_none()))
    }
}

/// Checks the chunk in `fields` against the cases of its stage.
pub fn check(fields: &mut Fields, stage: &Stage) -> Check {
    let chunk = BraceletChunk::parse(fields)?;
    // The steps end the payload, so what is left of `fields` still locates a fault.
    fields.0 = chunk.steps;
    let (mut residuals, mut cases) = (chunk.residuals.iter().peekable(), 0);
    let mut visit = |target: &[u8]| {
        cases += 1;
        if residuals.next_if(|&&residual| residual == target).is_some() {
            return Ok(());
        }
        require(!fields.0.is_empty(), "coverage: a case has no witness")?;
        leaf::check(Pattern::of_target(target), fields, &stage.goal)
    };
    match &stage.cases {
        Cases::Words(alphabet) => words::for_each(alphabet, chunk.range, &mut visit)?,
        Cases::Targets(targets) => {
            let (points, [from, to]) = (usize::from(stage.goal.size) + 1, chunk.range);
            let start = targets.partition_point(|target| &target[..points] < from);
            let later = targets[start..].iter().map(|target| &target[..points]);
            let mut inside = later.take_while(|&target| to.is_empty() || target < to);
            inside.try_for_each(visit)?;
        }
    }
    require(fields.0.is_empty(), "coverage: a witness has no case")?;
    require(residuals.next().is_none(), "residual: it is not a case")?;
    require(cases == chunk.work, "work: the stated case count is wrong")
}
