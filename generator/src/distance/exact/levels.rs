//! Measures the search that a lower-bound lemma asks of the verifier (SPEC.md, "Lower bounds").

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tdcert_format::{Chunk, MAX_SEARCH_STATES, Permutation};

use super::state::State;

/// The lemma that `bound` moves do not sort `permutation`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LowerBound {
    pub(crate) permutation: Permutation,
    pub(crate) bound: u8,
    states: u64,
    pub(crate) work: u64,
}

impl LowerBound {
    /// The lemma that `chunk` holds, if it is a lower bound that could be true.
    pub(crate) fn of_chunk(chunk: &Chunk) -> Option<Self> {
        let &Chunk::LowerBound {
            ref permutation,
            bound,
            states,
            work,
        } = chunk
        else {
            return None;
        };
        (usize::from(bound) < permutation.values().len()).then(|| LowerBound {
            permutation: permutation.clone(),
            bound,
            states,
            work,
        })
    }

    /// The lemma with no search behind it, for an estimate.
    pub(crate) fn unmeasured(permutation: Permutation, bound: u8) -> Self {
        LowerBound {
            permutation,
            bound,
            states: 0,
            work: 0,
        }
    }

    pub(crate) fn size(&self) -> u8 {
        self.permutation.values().len() as u8
    }

    pub(crate) fn chunk(&self) -> Chunk<'static> {
        let LowerBound {
            ref permutation,
            bound,
            states,
            work,
        } = *self;
        Chunk::LowerBound {
            permutation: permutation.clone(),
            bound,
            states,
            work,
        }
    }
}

/// Why there is no lemma.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum LowerBoundError {
    /// The moves are enough after all.
    Sortable,
    /// The search has more states than the format allows, or more work than it was given.
    TooLarge,
}

/// About the most moves that wait to be made, and the most states that wait to be merged.
const MOVES_HELD: usize = 1 << 22;
const STATES_HELD: usize = 1 << 16;

/// The lemma that `bound` moves do not sort `permutation`, if its work is at most `max_work`.
pub(crate) fn lower_bound(
    permutation: Permutation,
    bound: u8,
    max_work: u64,
) -> Result<LowerBound, LowerBoundError> {
    lower_bound_while(permutation, bound, max_work, &|| true)
}

/// As [`lower_bound`], but it gives up as too large once `goes_on` fails.
pub(crate) fn lower_bound_while(
    permutation: Permutation,
    bound: u8,
    max_work: u64,
    goes_on: &dyn Fn() -> bool,
) -> Result<LowerBound, LowerBoundError> {
    let starts = std::slice::from_ref(&permutation);
    let (states, work) = measure(starts, bound, max_work, |_| {}, goes_on)?;
    Ok(LowerBound {
        permutation,
        bound,
        states,
        work,
    })
}

/// The states and the work of one search which shows that `bound` moves sort none of `starts`.
/// `name` turns a state into the one that stands for it in a level, which has the same distance.
pub(crate) fn measure(
    starts: &[Permutation],
    bound: u8,
    max_work: u64,
    name: impl Fn(&mut [u8]) + Copy + Sync,
    goes_on: &dyn Fn() -> bool,
) -> Result<(u64, u64), LowerBoundError> {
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
        let fits = states <= MAX_SEARCH_STATES && work <= max_work && goes_on();
        fits.then_some(()).ok_or(LowerBoundError::TooLarge)
    };

    let mut level = FxHashSet::default();
    for start in starts.iter().map(|start| State::new(start.values())) {
        if start.norm() <= bound.into() {
            add(&mut level, start.named(name))?;
        }
    }
    for moves_left in (0..bound).rev() {
        let earlier: Vec<State> = level.drain().collect();
        let points = earlier.iter().map(State::size).max().unwrap_or(0) + 1;
        for slice in earlier.chunks((6 * MOVES_HELD).div_ceil(points.pow(3))) {
            let moves = slice.par_iter().flat_map_iter(|state| {
                let moves = state.moves(moves_left.into()).into_iter();
                moves.map(move |(_, step)| (state, step))
            });
            for moves in moves.collect::<Vec<_>>().chunks(STATES_HELD) {
                let reached = moves
                    .par_iter()
                    .map(|&(state, step)| state.after(step).named(name));
                for state in reached.collect::<Vec<_>>() {
                    add(&mut level, state)?;
                }
            }
        }
    }
    Ok((states, work))
}
