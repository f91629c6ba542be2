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

/// Moves are tried on this many states at a time, which bounds the repeats that wait to be merged.
const SLICE: usize = 1 << 12;

/// The lemma that `bound` moves do not sort `permutation`, if its work is at most `max_work`.
pub(crate) fn lower_bound(
    permutation: Permutation,
    bound: u8,
    max_work: u64,
) -> Result<LowerBound, LowerBoundError> {
    let (states, work) = measure(std::slice::from_ref(&permutation), bound, max_work, |_| {})?;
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
        let fits = states <= MAX_SEARCH_STATES && work <= max_work;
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
        for slice in earlier.chunks(SLICE) {
            let reached = slice.par_iter().flat_map_iter(|state| {
                state
                    .moves(moves_left.into())
                    .into_iter()
                    .map(|(_, step)| state.after(step).named(name))
            });
            for state in reached.collect_vec_list().into_iter().flatten() {
                add(&mut level, state)?;
            }
        }
    }
    Ok((states, work))
}
