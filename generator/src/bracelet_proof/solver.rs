//! Finds the witnesses for a run of cases, a batch at a time.

use std::ops::ControlFlow;

use tdcert_format::{Goal, Pattern, Permutation, Witness, Word};

use super::target::{Row, Target};
use crate::exact;
use crate::search::Search;

/// The most cases in a piece, and so in a batch.
pub(super) const PIECE_CASES: usize = 1 << 17;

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
    search: &'a dyn Search,
    goal: &'a Goal,
    /// Whether a case that is beyond the goal is a residual, and not the end of the proof.
    keeps_residuals: bool,
    /// The cases of the open piece that wait for a witness.
    batch: Vec<Pattern>,
    /// How many may wait.
    room: usize,
    answers: Vec<Option<Witness>>,
    open: Piece,
    closed: Vec<Piece>,
}

impl<'a> Solver<'a> {
    pub(super) fn new(search: &'a dyn Search, goal: &'a Goal, keeps_residuals: bool) -> Self {
        Solver {
            search,
            goal,
            keeps_residuals,
            batch: Vec::new(),
            room: 0,
            answers: Vec::new(),
            open: Piece::default(),
            closed: Vec::new(),
        }
    }

    /// Takes the next case. It asks for `key` only if the case starts a piece, and breaks with the
    /// first case so far that is beyond the goal and may not be.
    #[inline]
    pub(super) fn push(
        &mut self,
        target: &[u8],
        key: impl FnOnce() -> Row,
    ) -> ControlFlow<Permutation> {
        if self.batch.len() == self.room {
            if let Err(permutation) = self.start_batch() {
                return ControlFlow::Break(permutation);
            }
            if self.open.cases == 0 {
                self.open.from = key();
            }
        }
        self.batch
            .push(Pattern::of_target(target).expect("a target is an order of its points"));
        ControlFlow::Continue(())
    }

    /// The pieces, none of which is empty.
    pub(super) fn finish(mut self) -> Result<Vec<Piece>, Permutation> {
        self.solve_batch()?;
        if self.open.cases > 0 {
            self.closed.push(self.open);
        }
        Ok(self.closed)
    }

    #[inline(never)]
    fn start_batch(&mut self) -> Result<(), Permutation> {
        self.solve_batch()?;
        if self.open.cases == PIECE_CASES {
            self.open.steps.shrink_to_fit();
            self.closed.push(std::mem::take(&mut self.open));
        }
        self.room = self.search.batch().clamp(1, PIECE_CASES - self.open.cases);
        Ok(())
    }

    fn solve_batch(&mut self) -> Result<(), Permutation> {
        if self.batch.is_empty() {
            return Ok(());
        }
        self.answers.clear();
        self.search.close(self.goal, &self.batch, &mut self.answers);
        let piece = &mut self.open;
        for (pattern, answer) in self.batch.iter().zip(&self.answers) {
            if let Some(witness) = answer {
                piece.steps.extend_from_slice(witness.steps());
                continue;
            }
            match exact::close(self.goal, pattern) {
                Ok(witness) => piece.steps.extend_from_slice(witness.steps()),
                Err(permutation) if !self.keeps_residuals => return Err(permutation),
                Err(_) => {
                    let target = &pattern.labels(Word::Target)[..pattern.points()];
                    piece.residuals.push(Target::new(target));
                }
            }
        }
        piece.cases += self.batch.len();
        self.batch.clear();
        Ok(())
    }
}
