//! Joins solved pieces into chunks that tile each stage (SPEC.md, "Bracelet chunks").

use std::io;

use tdcert_format::{BraceletChunk, Chunk, Sink};

use super::place::Place;
use super::plan::Plan;
use super::solver::Piece;
use super::target::Target;

/// A chunk takes no further piece once its steps have this many bytes.
const FULL_BYTES: usize = 1 << 19;

pub(super) struct ChunkWriter<'a> {
    sink: &'a mut dyn Sink,
    plan: &'a Plan,
    /// The number of the stage that is being written, and of its cases so far.
    stage: usize,
    cases: u64,
    /// The chunk that waits to hear where the next one starts.
    open: Piece,
}

impl<'a> ChunkWriter<'a> {
    /// Goes on at `place`, which is in the stage with this number.
    pub(super) fn new(sink: &'a mut dyn Sink, plan: &'a Plan, stage: usize, place: &Place) -> Self {
        ChunkWriter {
            sink,
            plan,
            stage,
            cases: place.cases,
            open: Piece {
                from: place.key.clone(),
                ..Piece::default()
            },
        }
    }

    /// The number of the stage that is being written, and of its cases so far.
    pub(super) fn position(&self) -> (usize, u64) {
        (self.stage, self.cases)
    }

    /// Adds the next piece, which is of the stage with this number.
    pub(super) fn write(&mut self, stage: usize, piece: Piece) -> io::Result<()> {
        self.end_stages_before(stage)?;
        if self.open.steps.len() >= FULL_BYTES {
            self.end_chunk(&piece.from)?;
        }
        self.cases += piece.cases as u64;
        self.open.cases += piece.cases;
        self.open.residuals.extend(piece.residuals);
        self.open.steps.extend(piece.steps);
        Ok(())
    }

    /// Ends the lemma.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.end_stages_before(self.plan.stages.len())
    }

    /// A stage with no piece gets one chunk with no case.
    fn end_stages_before(&mut self, stage: usize) -> io::Result<()> {
        while self.stage < stage {
            self.end_chunk(&[])?;
            (self.stage, self.cases) = (self.stage + 1, 0);
        }
        Ok(())
    }

    fn end_chunk(&mut self, to: &[u8]) -> io::Result<()> {
        let open = &mut self.open;
        self.sink.write(&Chunk::Bracelets(BraceletChunk {
            size: self.plan.size,
            bound: self.plan.bound,
            later: (self.plan.stages.len() - 1 - self.stage) as u64,
            work: open.cases as u64,
            from: &open.from,
            to,
            residuals: open.residuals.iter().map(Target::order).collect(),
            steps: &open.steps,
        }))?;
        open.from = to.iter().copied().collect();
        open.cases = 0;
        open.residuals.clear();
        open.steps.clear();
        Ok(())
    }
}
