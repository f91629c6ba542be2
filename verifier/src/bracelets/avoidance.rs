//! The cases of the avoidance stage (SPEC.md, "Stages", 4).
//!
//! If the move of P2 or P3 takes an instance to a residual, then the inverse move cuts the new
//! adjacency and two other places. So trying all such moves on the residual finds that instance.

use super::super::check::Check;
use super::super::class::{Padded, class};
use super::super::error::NO_MEMORY;
use super::super::order::{OnCycle, cycles};
use super::types::{Part, Route, route};

/// The least target of each class that is kept, in order.
pub fn preimages(residuals: &[Vec<u8>]) -> Check<Vec<Padded>> {
    let mut kept = Vec::new();
    for residual in residuals {
        kept.try_reserve(residual.len().pow(3)).or(Err(NO_MEMORY))?;
        let z = residual.len() as u8;
        for (at, &p) in residual.iter().enumerate() {
            // Turn both orders to end in p, and add z. The last place then lies between p and z.
            let turned = residual[at + 1..].iter().chain(&residual[..=at]);
            let mut target: Vec<u8> = turned.map(|&point| (point + z - 1 - p) % z).collect();
            target.push(z);
            // The place before x belongs to x's cycle of omega, and so to that of x - 1 under sigma.
            let (places, _) = cycles(&target);
            let cycle_of = |x: u8| places[usize::from((x + z) % (z + 1))].name;
            for j in 1..z {
                for i in 0..j {
                    let result = after_move(&target, i, j, z);
                    if cycle_of(i) != cycle_of(j) || takes_even_pair(&result) {
                        kept.push(class(&result).0);
                    }
                }
            }
        }
    }
    kept.sort_unstable();
    kept.dedup();
    Ok(kept)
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
    let (places, _) = cycles(target);
    // Sigma runs against omega, so it meets the points of an unoriented cycle in ascending order.
    let part = |&OnCycle { name, length, .. }: &OnCycle| {
        let points = places.iter().filter(|place| place.name == name);
        let oriented = !points.is_sorted_by_key(|place| place.index);
        Part { length, oriented }
    };
    let parts = Vec::from_iter(places.iter().filter(|place| place.index == 0).map(part));
    parts.iter().all(|part| part.length > 1) && route(&parts) == Route::EvenPair
}
