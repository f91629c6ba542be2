//! The exact search. Unlike the witness search, its "no" is a proof.

mod levels;
mod state;

use rustc_hash::FxHashMap;
use tdcert_format::{
    Cut, Goal, Move, Pattern, Permutation, Point, Side, Transposition, Witness, Word,
};

pub(crate) use levels::{LowerBoundError, lower_bound};
use state::State;

/// The memory of refuted states starts afresh at this size, which costs time and nothing else.
const MAX_REFUTED: usize = 1 << 22;

/// A sorting of at most `limit` moves, or none if there is none.
pub(crate) fn sort_within(permutation: &Permutation, limit: usize) -> Option<Vec<Transposition>> {
    let start = State::new(permutation.values());
    let mut search = Search::default();
    // Each move can place one more item, so a greater limit would only lengthen the sorting.
    let limit = limit.min(start.size());
    if start.norm() > limit || !search.sorts(start, limit) {
        return None;
    }
    let mut values = permutation.values().to_vec();
    let lift = |step: &Transposition| {
        let gaps: Vec<usize> = state::breakpoints(&values).collect();
        let [i, j, k] = [step.i, step.j, step.k].map(|cut| gaps[usize::from(cut) - 1] as u16 + 1);
        let lifted = Transposition { i, j, k };
        state::apply(&mut values, lifted);
        lifted
    };
    Some(search.backwards.iter().rev().map(lift).collect())
}

/// A witness for `pattern`, which has no wildcard, or else the permutation that refutes the goal.
pub(crate) fn close(goal: &Goal, pattern: &Pattern) -> Result<Witness, Permutation> {
    let permutation = pattern.permutation().expect("the pattern has no wildcard");
    let Some(sorting) = sort_within(&permutation, goal.bound().into()) else {
        return Err(permutation);
    };
    let (mut pattern, mut witness) = (*pattern, Witness::default());
    for (done, Transposition { i, j, k }) in sorting.into_iter().enumerate() {
        if goal.is_met(done, pattern.adjacencies()) {
            break;
        }
        let labels = pattern.labels(Word::Current);
        let cuts = [i, j, k].map(|cut| Cut(Side::After, Point::new(labels[usize::from(cut) - 1])));
        let step = Move::General(Word::Current, cuts);
        pattern = pattern.after(step).expect("i < j < k");
        witness.push(step);
    }
    Ok(witness)
}

#[derive(Default)]
struct Search {
    /// For each whole state, the most moves that are known not to sort it.
    refuted: FxHashMap<State, usize>,
    /// The sorting that was found, last move first, each on a contracted state.
    backwards: Vec<Transposition>,
}

impl Search {
    /// Whether `limit` moves sort `state`, whose norm is at most `limit`.
    fn sorts(&mut self, state: State, limit: usize) -> bool {
        if state.size() == 0 {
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
        moves.sort_by_key(|&(norm, _)| norm);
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
