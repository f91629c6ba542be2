//! A short sorting by a beam search that works from the front of the ring.
//!
//! Where a permutation is a row of small blocks, such as reversed runs, moves all over it leave scraps
//! that each cost a move more. Here every move cuts among the first few gaps and makes an adjacency. The
//! rings of one depth then differ only at the front, so a few hundred hold most of the ways to carry
//! what is left of one block into the next.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::permutation::ring::{Cuts, Ring, cuts};
use crate::permutation::wrap;

/// How many gaps the moves may cut, unless none of them makes an adjacency.
const FRONT: usize = 24;

/// A ring is judged by its norm, its size, and its gaps from some x down to x − 1, with these weights.
const NORM_WEIGHT: usize = 10;
const SIZE_WEIGHT: usize = 3;
const DESCENT_WEIGHT: usize = 1;

/// A move on one of the rings of a depth.
#[derive(Clone, Copy)]
struct Step {
    ring: u16,
    cuts: Cuts,
}

/// A sorting that keeps `width` rings at each depth, or none if `is_late` tells it to stop.
pub(super) fn sorting<const N: usize>(
    ring: Ring<N>,
    width: u16,
    random: &mut Rng,
    is_late: impl Fn() -> bool,
) -> Option<Vec<Cuts>> {
    let (mut rings, mut depths) = (vec![ring], Vec::<Vec<Step>>::new());
    let (mut front, mut proposals) = (FRONT, Vec::new());
    let mut last = loop {
        if let Some(sorted) = rings.iter().position(|ring| ring.size() == 0) {
            break sorted;
        }
        if is_late() {
            return None;
        }
        proposals.clear();
        for (ring, index) in rings.iter().zip(0..) {
            let mut ties = random.u32(..);
            propose(ring, front, |cuts, score| {
                ties = ties.wrapping_mul(0x9e37_79b1).wrapping_add(1);
                proposals.push((
                    (score as u32) << 16 | ties >> 16,
                    Step { ring: index, cuts },
                ));
            });
        }
        if proposals.is_empty() {
            front *= 2;
            continue;
        }
        let steps;
        (rings, steps) = best(&rings, &mut proposals, width.into());
        depths.push(steps);
        front = FRONT;
    };
    let mut moves = Vec::from_iter(depths.iter().rev().map(|steps| {
        let step = steps[last];
        last = step.ring.into();
        step.cuts
    }));
    moves.reverse();
    Some(moves)
}

/// The `width` distinct rings of least score, and the steps that lead to them.
fn best<const N: usize>(
    rings: &[Ring<N>],
    mut proposals: &mut [(u32, Step)],
    width: usize,
) -> (Vec<Ring<N>>, Vec<Step>) {
    let (mut next, mut steps, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    while next.len() < width && !proposals.is_empty() {
        let count = (width - next.len()).max(width / 2).min(proposals.len());
        proposals.select_nth_unstable_by_key(count - 1, |proposal| proposal.0);
        let chosen;
        (chosen, proposals) = proposals.split_at_mut(count);
        chosen.sort_unstable_by_key(|proposal| proposal.0);
        for &mut (_, step) in chosen {
            let ring = rings[usize::from(step.ring)].after(step.cuts);
            if next.len() < width && seen.insert(Box::<[u8]>::from(ring.points())) {
                next.push(ring);
                steps.push(step);
            }
        }
    }
    (next, steps)
}

/// Visits each move within `front` that makes an adjacency, with about the score of the ring after it.
///
/// Such a move cuts two gaps that follow one another in a cycle, and a third that comes after them on
/// the way round the ring.
fn propose<const N: usize>(ring: &Ring<N>, front: usize, mut visit: impl FnMut(Cuts, usize)) {
    let (size, cycles) = (ring.size(), ring.cycles(0));
    let front = front.min(size);
    // For each gap, its cycle and its place there.
    let mut places: [(&[u8], usize); N] = [(&[], 0); N];
    for cycle in cycles
        .iter()
        .take_while(|cycle| usize::from(cycle[0]) < front)
    {
        for (place, &gap) in cycle.iter().enumerate() {
            places[usize::from(gap)] = (cycle, place);
        }
    }
    let descends = |gap: usize| usize::from(ring.rise(gap, gap + 1) == size - 1);
    let descents: usize = (0..size).map(descends).sum();
    for (a, &(cycle, place)) in places[..front].iter().enumerate() {
        let length = cycle.len();
        let b = usize::from(cycle[wrap(place + 1, length)]);
        let thirds = match a < b {
            _ if b >= front => continue,
            true => (b + 1..front).chain(0..a),
            false => (b + 1..a).chain(0..0),
        };
        for c in thirds {
            let (other, its_place) = places[c];
            let (lowers_norm, adjacencies) = if other[0] == cycle[0] {
                let second = wrap(its_place + length - place, length) - 1;
                let third = length - 1 - second;
                (
                    second % 2 == 1 || third % 2 == 1,
                    1 + usize::from(second == 1) + usize::from(third == 1),
                )
            } else {
                (length % 2 == 0 && other.len() % 2 == 0, 1)
            };
            let score = NORM_WEIGHT * (cycles.norm - usize::from(lowers_norm))
                + SIZE_WEIGHT * (size - adjacencies)
                + DESCENT_WEIGHT * (descents - descends(a) - descends(b) - descends(c));
            visit(cuts(a as u8, b as u8, c as u8), score);
        }
    }
}
