//! The cases of the avoidance stage (SPEC.md, "Stages", 4).
//!
//! If the move of P2 or P3 takes an instance to a residual, then the inverse move cuts the new
//! adjacency and two other places. So trying all such moves on the residual finds that instance.

use std::collections::BTreeSet;

use super::types::{MAX_POINTS, Part, Route, cycles, part_of, route};

/// A target, followed by zeros.
pub type Padded = [u8; MAX_POINTS];

pub fn pad(target: &[u8]) -> Padded {
    std::array::from_fn(|at| target.get(at).copied().unwrap_or(0))
}

/// The least target of each class that is kept, in order.
pub fn preimages(residuals: &[Vec<u8>]) -> Vec<Padded> {
    let mut kept = BTreeSet::new();
    for residual in residuals {
        let z = residual.len() as u8;
        for (at, &p) in residual.iter().enumerate() {
            // Turn both orders to end in p, and add z. The last place then lies between p and z.
            let turned = residual[at + 1..].iter().chain(&residual[..=at]);
            let mut target: Vec<u8> = turned.map(|&point| (point + z - 1 - p) % z).collect();
            target.push(z);
            let before = cycles(&target);
            let cycle_of = |point| before.iter().position(|cycle| cycle.contains(&point));
            for j in 1..z {
                for i in 0..j {
                    let result = after_move(&target, i, j, z);
                    if cycle_of(i) != cycle_of(j) || takes_even_pair(&result) {
                        kept.insert(least_target(&result));
                    }
                }
            }
        }
    }
    kept.into_iter().collect()
}

/// The target after the current order is cut before i, j and k, and its points are renamed in order.
fn after_move(target: &[u8], i: u8, j: u8, k: u8) -> Vec<u8> {
    let renamed = |&point: &u8| match point {
        _ if (i..j).contains(&point) => point + (k - j),
        _ if (j..k).contains(&point) => point - (j - i),
        _ => point,
    };
    target.iter().map(renamed).collect()
}

fn takes_even_pair(target: &[u8]) -> bool {
    let parts: Vec<Part> = cycles(target).iter().map(|cycle| part_of(cycle)).collect();
    parts.iter().all(|part| part.length > 1) && route(&parts) == Route::EvenPair
}

/// The least target in the class: any point can be named 0, in the instance or in its mirror.
fn least_target(target: &[u8]) -> Padded {
    let points = target.len() as u8;
    let mirror: Vec<u8> = target.iter().rev().map(|&p| points - 1 - p).collect();
    let mut least = [u8::MAX; MAX_POINTS];
    for twice in [target.repeat(2), mirror.repeat(2)] {
        for order in twice.windows(target.len()) {
            let renamed = |p: u8| p + if p < order[0] { points } else { 0 } - order[0];
            if renamed(order[1]) <= least[1] {
                least = least.min(std::array::from_fn(|at| {
                    order.get(at).map_or(0, |&p| renamed(p))
                }));
            }
        }
    }
    least
}
