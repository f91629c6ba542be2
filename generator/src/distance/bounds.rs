//! Closes in on the distance from both sides, in rounds of growing budgets.

use super::limits::Deadline;
use super::search::{Outcome, Search};
use super::{beam, greedy};
use crate::permutation::ring::{Cuts, Ring};

/// The first beam has this many rings, and each later one more, up to the second number.
const WIDTHS: [u16; 2] = [16, 4096];

/// What a beam costs for each of its rings and each point, in the work of the exact search.
const BEAM_WORK: u64 = 400;

/// A sorting of `ring` and a lower bound on its distance. They meet unless the deadline passes.
pub(super) fn narrow<const N: usize>(ring: Ring<N>, deadline: &Deadline) -> (Vec<Cuts>, usize) {
    let mut search = Search::new(Some(deadline.clone()));
    let mut random = fastrand::Rng::with_seed(0);
    let mut lower = ring.cycles(0).norm;
    let mut best: Option<Vec<Cuts>> = None;
    let size = ring.size() as u64;
    let mut budget = size * (size + 32);
    let (mut width, mut saved) = (WIDTHS[0], 0_u64);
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
        // The further the bounds are apart, the less the exact search can do, and the more a beam gets.
        let apart = (best.len() - lower) as u64;
        saved = saved.saturating_add(budget.saturating_mul(apart.saturating_sub(1).min(8)));
        if let Some(left) = saved.checked_sub(u64::from(width) * size * BEAM_WORK) {
            if let Some(mut moves) = beam::sorting(ring, width, &mut random, || search.is_late()) {
                search.grant(size * size * 16);
                shorten(&mut search, ring, &mut moves);
                if moves.len() < best.len() {
                    *best = moves;
                }
            }
            (width, saved) = ((2 * width).min(WIDTHS[1]), left);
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
