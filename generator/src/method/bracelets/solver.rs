//! Finds the witnesses for a run of cases, a batch at a time.

use std::ops::ControlFlow;

use tdcert_format::{Goal, Pattern, Permutation, Witness, Word};

use super::target::{MAX_POINTS, Row, Target};
use crate::distance::leaf;
use crate::search::Search;

/// The most cases in a piece, and so in a batch.
pub(super) const PIECE_CASES: usize = 1 << 17;
/// The witnesses of a piece rarely have more bytes than this.
const PIECE_BYTES: usize = 3 * PIECE_CASES;

/// Consecutive cases of one stage, solved. A chunk is made of whole pieces.
#[derive(Default)]
pub(super) struct Piece {
    /// The key of the first case.
    pub from: Row,
    pub cases: usize,
    pub residuals: Vec<Target>,
    pub steps: Vec<u8>,
}

pub(super) struct Solver<'a> {
    pub(super) goal: &'a Goal,
    /// Whether a case that is beyond the goal is a residual, and not the end of the proof.
    keeps_residuals: bool,
    /// The targets of the open piece that have no witness yet, and how many there may be.
    waiting: Vec<[u8; MAX_POINTS]>,
    room: usize,
    batch: Vec<Pattern>,
    answers: Vec<Option<Witness>>,
    open: Piece,
    closed: Vec<Piece>,
}

impl<'a> Solver<'a> {
    pub(super) fn new(goal: &'a Goal, keeps_residuals: bool) -> Self {
        Solver {
            goal,
            keeps_residuals,
            batch: Vec::new(),
            waiting: Vec::new(),
            room: 0,
            answers: Vec::new(),
            open: Piece::default(),
            closed: Vec::new(),
        }
    }

    /// Takes the next case, by its padded target. It asks for `key` only if the case starts a piece,
    /// and breaks with the first case so far that is beyond the goal and may not be.
    #[inline]
    pub(super) fn push(
        &mut self,
        search: &dyn Search,
        target: &[u8; MAX_POINTS],
        key: impl FnOnce() -> Row,
    ) -> ControlFlow<Permutation> {
        if self.waiting.len() == self.room {
            if let Err(permutation) = self.start_batch(search) {
                return ControlFlow::Break(permutation);
            }
            if self.open.cases == 0 {
                self.open.from = key();
                self.open.steps.reserve(PIECE_BYTES);
            }
        }
        self.waiting.push(*target);
        ControlFlow::Continue(())
    }

    /// The pieces, none of which is empty.
    pub(super) fn finish(mut self, search: &dyn Search) -> Result<Vec<Piece>, Permutation> {
        self.solve_waiting(search)?;
        if self.open.cases > 0 {
            self.closed.push(self.open);
        }
        Ok(self.closed)
    }

    #[inline(never)]
    fn start_batch(&mut self, search: &dyn Search) -> Result<(), Permutation> {
        self.solve_waiting(search)?;
        if self.open.cases == PIECE_CASES {
            self.open.steps.shrink_to_fit();
            self.closed.push(std::mem::take(&mut self.open));
        }
        self.room = search.batch().clamp(1, PIECE_CASES - self.open.cases);
        Ok(())
    }

    /// Takes the witnesses of the next `cases`, and tells whether it could. It cannot if one of them starts a
    /// piece, since that needs its key. No case may be waiting.
    pub(super) fn append(&mut self, cases: usize, steps: &[u8]) -> bool {
        let fits = cases == 0 || self.open.cases > 0 && self.open.cases + cases <= PIECE_CASES;
        if fits {
            self.open.cases += cases;
            self.open.steps.extend_from_slice(steps);
        }
        fits
    }

    pub(super) fn solve_waiting(&mut self, search: &dyn Search) -> Result<(), Permutation> {
        self.room = 0;
        if self.waiting.is_empty() {
            return Ok(());
        }
        let points = usize::from(self.goal.size()) + 1;
        self.batch.resize(self.waiting.len(), Pattern::root());
        for (pattern, target) in self.batch.iter_mut().zip(&self.waiting) {
            let is_order = pattern.set_target(&target[..points]);
            assert!(is_order, "a target is an order of its points");
        }
        self.waiting.clear();
        self.answers.clear();
        search.close(self.goal, &self.batch, &mut self.answers);
        let piece = &mut self.open;
        for (pattern, answer) in self.batch.iter().zip(&self.answers) {
            if let Some(witness) = answer {
                // Most witnesses have two bytes, too few to repay a call that copies memory.
                for &step in witness.steps() {
                    piece.steps.push(step);
                }
                continue;
            }
            match leaf::close(self.goal, pattern) {
                Ok(witness) => piece.steps.extend_from_slice(witness.steps()),
                Err(permutation) if !self.keeps_residuals => return Err(permutation),
                Err(_) => {
                    let target = &pattern.labels(Word::Target)[..points];
                    piece.residuals.push(Target::new(target));
                }
            }
        }
        piece.cases += self.batch.len();
        Ok(())
    }
}
