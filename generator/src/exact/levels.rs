//! Measures the search that a lower-bound lemma asks of the verifier (SPEC.md, "Lower bounds").

use rustc_hash::FxHashSet;
use tdcert_format::{Chunk, MAX_SEARCH_STATES, Permutation};

use super::state::State;

/// Why there is no lemma.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum LowerBoundError {
    /// The moves are enough after all.
    Sortable,
    /// The search has more states than the format allows, or more work than is left.
    TooLarge,
}

/// The lemma that `bound` moves do not sort `permutation`. Its work is taken from `work_left`.
pub(crate) fn lower_bound(
    permutation: &Permutation,
    bound: u8,
    work_left: &mut u64,
) -> Result<Chunk<'static>, LowerBoundError> {
    let (mut states, mut work) = (0, 0);
    let mut add = |level: &mut FxHashSet<State>, state: State| {
        let points = state.size() as u64 + 1;
        if points == 1 {
            return Err(LowerBoundError::Sortable);
        }
        if level.insert(state) {
            states += 1;
            work += points * (points * (points - 1) * (points - 2) / 6);
        }
        let fits = states <= MAX_SEARCH_STATES && work <= *work_left;
        fits.then_some(()).ok_or(LowerBoundError::TooLarge)
    };

    let mut level = FxHashSet::default();
    let start = State::new(permutation.values());
    if start.norm() <= bound.into() {
        add(&mut level, start)?;
    }
    for moves_left in (0..bound).rev() {
        for state in std::mem::take(&mut level) {
            for (_, step) in state.moves(moves_left.into()) {
                add(&mut level, state.after(step))?;
            }
        }
    }
    *work_left -= work;
    Ok(Chunk::LowerBound {
        permutation: permutation.clone(),
        bound,
        states,
        work,
    })
}
