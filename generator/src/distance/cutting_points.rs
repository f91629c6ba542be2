//! Where the search of a parity bound may cut (SPEC.md, "Parity bounds").

use super::products;
use crate::permutation::cycles::Cycles;
use crate::permutation::ring::Ring;
use crate::permutation::wrap;

/// For each position of a tight member, whether it holds a cutting point.
pub(super) fn cutting_points<const N: usize>(ring: &Ring<N>, cycles: &Cycles<N>) -> [bool; N] {
    let size = ring.size();
    if !cycles.has_even && products::fewest::<N>(ring.points()) > cycles.norm {
        return [false; N];
    }
    let mut odd_cycle: [&[u8]; N] = [&[]; N];
    for cycle in cycles.iter().filter(|cycle| cycle.len() % 2 == 1) {
        for &gap in cycle {
            odd_cycle[usize::from(gap)] = cycle;
        }
    }
    let mut found: Vec<[bool; N]> = Vec::new();
    for start in 0..size {
        let (mut inside, mut share) = ([false; N], 0);
        for gap in (start..size).chain(0..start) {
            let cycle = odd_cycle[gap];
            if inside[gap] || cycle.is_empty() {
                continue;
            }
            cycle
                .iter()
                .for_each(|&gap| inside[usize::from(gap)] = true);
            share += cycle.len() / 2;
            let ends = (0..size).filter(|&gap| inside[gap] && !inside[wrap(gap + 1, size)]);
            if ends.count() > 2 {
                continue;
            }
            if !found.contains(&inside) {
                if products::fewest::<N>(&restrict(ring, &inside)) > share {
                    return [false; N];
                }
                found.push(inside);
            }
            break;
        }
    }
    let smallest = found
        .into_iter()
        .min_by_key(|inside| inside.iter().filter(|&&is_inside| is_inside).count());
    smallest.unwrap_or([true; N])
}

/// The order of the points at these positions, numbered from 0 for the first of them.
fn restrict<const N: usize>(ring: &Ring<N>, inside: &[bool; N]) -> Vec<u8> {
    let positions: Vec<usize> = (0..ring.size()).filter(|&at| inside[at]).collect();
    let rises = positions.iter().map(|&at| ring.rise(positions[0], at));
    let rises: Vec<usize> = rises.collect();
    let rank = |rise| rises.iter().filter(|&other| other < rise).count() as u8;
    rises.iter().map(rank).collect()
}
