//! A lower bound whose search uses parity and parts (SPEC.md, "Parity bounds").
//!
//! A tight member can be sorted in time only if every move lowers its norm. Its parity number is
//! then at most its norm (Fact 6). Each of its parts is sorted by itself, so the same holds for the
//! part; and any one part can be sorted first, so no other move need be tried (Fact 7).

use super::lower_bound::{Variant, cost_of_moves};
use super::order::{OnCycle, cycles};

pub struct Parity;

impl Variant for Parity {
    fn cost(points: u64) -> u64 {
        points.pow(3)
    }

    fn cuts(order: &[u8], is_tight: bool) -> (Vec<usize>, u64) {
        let fewer = is_tight.then(|| cutting_points(order));
        let cuts = fewer.unwrap_or((0..order.len()).collect());
        let cost = cost_of_moves(order.len() as u64, cuts.len() as u64);
        (cuts, cost)
    }
}

/// Some positions of an order, and what the cycles of their points add to the norm.
type Part = (Vec<usize>, usize);

/// The positions of the cutting points of a tight member.
fn cutting_points(order: &[u8]) -> Vec<usize> {
    let (places, norm) = cycles(order);
    let places = Vec::from_iter(order.iter().map(|&point| places[usize::from(point)]));
    let found = (0..order.len()).filter_map(|start| find_part(&places, start));
    let mut parts: Vec<Part> = found.collect();
    parts.dedup();
    parts.push(((0..order.len()).collect(), norm));
    let wastes_a_move = |(positions, share): &Part| {
        parity_number(&Vec::from_iter(positions.iter().map(|&at| order[at]))) > *share
    };
    if parts.iter().any(wastes_a_move) {
        return Vec::new();
    }
    // The sort is stable.
    parts.sort_by_key(|(positions, _)| positions.len());
    parts.swap_remove(0).0
}

/// Gathers odd cycles from the position `start` on, until they have at most two stretches.
fn find_part(places: &[OnCycle], start: usize) -> Option<Part> {
    let (mut is_gathered, mut share) = ([false; 256], 0);
    for cycle in places[start..].iter().chain(&places[..start]) {
        if cycle.length % 2 == 1 && !is_gathered[cycle.name] {
            is_gathered[cycle.name] = true;
            share += cycle.length / 2;
            let is_inside = |at: usize| is_gathered[places.get(at).unwrap_or(&places[0]).name];
            let inside = (0..places.len()).filter(|&at| is_inside(at));
            if inside.clone().filter(|at| !is_inside(at + 1)).count() <= 2 {
                return Some((inside.collect(), share));
            }
        }
    }
    None
}

/// The parity number of the instance on `points`, which are in their current order.
fn parity_number(points: &[u8]) -> usize {
    let size = points.len();
    let rank = |i: usize| points[i].wrapping_sub(points[0]);
    // The polynomial is the sum of x_i x_j over all true `q[i][j]`, where x_0 stands for 1.
    let inversions = |i| (0..size).map(|j| i < j && rank(i) > rank(j)).collect();
    let mut q: Vec<Vec<bool>> = (0..size).map(inversions).collect();
    let derivative = |q: &[Vec<bool>], i: usize| {
        let mut terms: Vec<bool> = (0..size).map(|j| q[i][j] ^ q[j][i]).collect();
        terms[0] ^= q[i][i];
        terms
    };
    let mut steps = 0;
    // A variable that is in no product never enters one, so one pass is enough.
    for i in 1..size {
        let by_i = derivative(&q, i);
        if let Some(j) = (1..size).find(|&j| by_i[j]) {
            let by_j = derivative(&q, j);
            for (row, _) in q.iter_mut().zip(by_i).filter(|&(_, is_term)| is_term) {
                row.iter_mut().zip(&by_j).for_each(|(term, x)| *term ^= x);
            }
            steps += 1;
        }
    }
    let has_rest = q[0][0] || (1..size).any(|i| derivative(&q, i)[0]);
    steps + usize::from(has_rest)
}
