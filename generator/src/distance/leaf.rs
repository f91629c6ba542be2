//! Closes a whole permutation by the exact search. Unlike that of the witness search, its "no" is a proof.

use tdcert_format::{Cut, Goal, Move, Pattern, Permutation, Point, Side, Witness, Word};

use super::search::{Outcome, Search};
use super::{SMALL, lift};
use crate::permutation::anchored;
use crate::permutation::ring::{Cuts, Ring};

/// A witness for `pattern`, which has no wildcard, or else the permutation that refutes the goal.
///
/// The witness is the start of a shortest sorting, up to the move that meets the goal.
pub(crate) fn close(goal: &Goal, pattern: &Pattern) -> Result<Witness, Permutation> {
    let permutation = pattern.permutation().expect("the pattern has no wildcard");
    let order = anchored(&permutation);
    let Some(sorting) = sorting(&order, goal.bound()) else {
        return Err(permutation);
    };
    let (mut pattern, mut witness) = (*pattern, Witness::default());
    for (made, step) in lift(order, &sorting).into_iter().enumerate() {
        if goal.is_met(made, pattern.adjacencies()) {
            break;
        }
        let labels = pattern.labels(Word::Current);
        let cut = |place: u16| Cut(Side::After, Point::new(labels[usize::from(place) - 1]));
        let step = Move::General(Word::Current, [step.i, step.j, step.k].map(cut));
        pattern = pattern.after(step).expect("i < j < k");
        witness.push(step);
    }
    Ok(witness)
}

/// A shortest sorting of `order`, unless that has more than `bound` moves.
pub(super) fn sorting(order: &[u8], bound: u8) -> Option<Vec<Cuts>> {
    let (ring, mut search) = (Ring::<SMALL>::new(order), Search::new(None));
    // With moves to spare, a search wastes them early and is then stuck for long. So start tight.
    let (mut limit, mut budget) = (ring.cycles(0).norm, 1 << 12);
    while limit <= bound.into() {
        search.grant(budget);
        match search.run(&ring, limit) {
            Outcome::Sorted(moves) => return Some(moves),
            Outcome::Refuted => limit += 1,
            Outcome::Unknown => budget *= 2,
        }
    }
    None
}
