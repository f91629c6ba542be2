//! The exact search. Unlike the witness search, its "no" is a proof.

mod levels;
mod state;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tdcert_format::{
    Cut, Goal, Move, Pattern, Permutation, Point, Side, Transposition, Witness, Word,
};

pub(crate) use levels::{LowerBound, LowerBoundError, lower_bound, lower_bound_while, measure};
use state::State;

/// The memory of refuted states starts afresh at this size, which costs time and nothing else.
const MAX_REFUTED: usize = 1 << 22;

/// At most `limit` moves that sort `permutation` or get far enough, or none if no such moves exist.
///
/// `enough(moves, size)` tells whether to stop once that many moves have left that many items.
fn search(
    permutation: &Permutation,
    limit: usize,
    enough: &dyn Fn(usize, usize) -> bool,
) -> Option<Vec<Transposition>> {
    let start = State::new(permutation.values());
    // With moves to spare, a search wastes them early and is then stuck for long. So start tight.
    let backwards = (start.norm()..=limit).find_map(|limit| {
        let enough = &|left: usize, size: usize| enough(limit - left, size);
        let mut search = Search {
            enough,
            refuted: FxHashMap::default(),
            backwards: Vec::new(),
        };
        search
            .sorts(start.clone(), limit)
            .then_some(search.backwards)
    })?;
    let mut values = permutation.values().to_vec();
    let lift = |step: &Transposition| {
        let gaps: Vec<usize> = state::breakpoints(&values).collect();
        let [i, j, k] = [step.i, step.j, step.k].map(|cut| gaps[usize::from(cut) - 1] as u16 + 1);
        let lifted = Transposition { i, j, k };
        state::apply(&mut values, lifted);
        lifted
    };
    Some(backwards.iter().rev().map(lift).collect())
}

/// A witness for `pattern`, which has no wildcard, or else the permutation that refutes the goal.
pub(crate) fn close(goal: &Goal, pattern: &Pattern) -> Result<Witness, Permutation> {
    let permutation = pattern.permutation().expect("the pattern has no wildcard");
    let (size, bound) = (usize::from(goal.size()), usize::from(goal.bound()));
    let enough = |moves: usize, left: usize| goal.is_met(moves, size - left);
    let Some(sorting) = search(&permutation, bound, &enough) else {
        return Err(permutation);
    };
    let (mut pattern, mut witness) = (*pattern, Witness::default());
    for Transposition { i, j, k } in sorting {
        let labels = pattern.labels(Word::Current);
        let cuts = [i, j, k].map(|cut| Cut(Side::After, Point::new(labels[usize::from(cut) - 1])));
        let step = Move::General(Word::Current, cuts);
        pattern = pattern.after(step).expect("i < j < k");
        witness.push(step);
    }
    Ok(witness)
}

struct Search<'a> {
    /// Whether to stop with this many moves left and this many items.
    enough: &'a dyn Fn(usize, usize) -> bool,
    /// For each whole state, the most moves that are known not to sort it.
    refuted: FxHashMap<State, usize>,
    /// The sorting that was found, last move first, each on a contracted state.
    backwards: Vec<Transposition>,
}

impl Search<'_> {
    /// Whether `limit` moves sort `state`, whose norm is at most `limit`.
    fn sorts(&mut self, state: State, limit: usize) -> bool {
        if state.size() == 0 || (self.enough)(limit, state.size()) {
            return true;
        }
        if self
            .refuted
            .get(&state)
            .is_some_and(|&moves| moves >= limit)
        {
            return false;
        }
        let mut moves = state.moves(limit - 1);
        moves.sort_by_cached_key(|&(norm, step)| (norm, Reverse(state.gain(step))));
        for (_, step) in moves {
            if self.sorts(state.after(step), limit - 1) {
                self.backwards.push(step);
                return true;
            }
        }
        if self.refuted.len() == MAX_REFUTED {
            self.refuted.clear();
        }
        self.refuted.insert(state, limit);
        false
    }
}
