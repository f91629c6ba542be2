//! Closes in on the distance from both sides, in rounds of growing budgets.

use std::time::Instant;

use super::greedy;
use super::search::{Outcome, Search};
use crate::permutation::ring::{Cuts, Ring};

/// A sorting of `ring` and a lower bound on its distance. They meet unless the deadline passes.
pub(super) fn narrow<const N: usize>(
    ring: Ring<N>,
    deadline: Option<Instant>,
) -> (Vec<Cuts>, usize) {
    let mut search = Search::new(deadline);
    let mut random = fastrand::Rng::with_seed(0);
    let mut lower = ring.cycles(0).norm;
    let mut best: Option<Vec<Cuts>> = None;
    let size = ring.size() as u64;
    let mut budget = size * (size + 32);
    loop {
        search.grant(budget);
        while best.as_ref().is_none_or(|best| lower < best.len()) {
            match search.run(&ring, lower) {
                Outcome::Sorted(moves) => return (moves, lower),
                Outcome::Refuted => lower += 1,
                Outcome::Unknown => break,
            }
        }

        let best = best.get_or_insert_with(|| greedy::sorting(ring, &mut random));
        // This gives the sortings from above a small share of the round.
        for _ in 0..=budget / (size * size * 256) {
            if best.len() == lower || search.is_late() {
                break;
            }
            let mut moves = greedy::sorting(ring, &mut random);
            search.grant(size * size * 16);
            shorten(&mut search, ring, &mut moves);
            if moves.len() < best.len() {
                *best = moves;
            }
        }
        if best.len() == lower || search.is_late() {
            return (std::mem::take(best), lower);
        }
        budget = budget.saturating_add(budget / 4);
    }
}

/// Replaces ever longer ends of a sorting by shorter ones, while the budget lasts.
fn shorten<const N: usize>(search: &mut Search<N>, ring: Ring<N>, moves: &mut Vec<Cuts>) {
    let mut rings = vec![ring];
    for &step in &*moves {
        rings.push(rings[rings.len() - 1].after(step));
    }
    for done in (0..moves.len()).rev() {
        loop {
            match search.run(&rings[done], moves.len() - done - 1) {
                Outcome::Sorted(end) => drop(moves.splice(done.., end)),
                Outcome::Refuted => break,
                Outcome::Unknown => return,
            }
        }
    }
}
