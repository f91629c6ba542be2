//! A short sorting, found quickly and with no promise that it is the shortest.

use std::ops::ControlFlow;

use fastrand::Rng;

use crate::permutation::ring::{Cuts, Ring, cuts};

/// How many random moves compete for each place in a sorting.
const SAMPLES: usize = 16;

/// Tries some moves, follows each while the norm falls, and goes on from the best of these paths.
pub(super) fn sorting<const N: usize>(mut ring: Ring<N>, random: &mut Rng) -> Vec<Cuts> {
    let mut sorting = Vec::new();
    while ring.size() > 0 {
        let mut firsts = samples(&ring, random);
        firsts.extend(unzip(ring.points(), 6).map(|gaps| gaps.map(|gap| gap as u8)));
        let paths = firsts
            .into_iter()
            .map(|first| descend(&ring, first, random));
        // An adjacency for each move can always be had. Asking for it bounds the sorting's length.
        let best = paths
            .filter(|(end, moves)| end.size() + moves.len() <= ring.size())
            .min_by_key(|(end, moves)| (end.cycles(0).norm, moves.len()));
        if let Some((end, moves)) = best {
            ring = end;
            sorting.extend(moves);
        }
    }
    sorting
}

/// Makes the move `first`, and then lowers the norm for as long as some move does.
fn descend<const N: usize>(ring: &Ring<N>, first: Cuts, random: &mut Rng) -> (Ring<N>, Vec<Cuts>) {
    let (mut ring, mut moves) = (ring.after(first), vec![first]);
    while ring.size() > 0 {
        let cycles = ring.cycles(random.usize(..ring.size()));
        let ControlFlow::Break(step) = cycles.descents(ControlFlow::Break) else {
            break;
        };
        ring = ring.after(step);
        moves.push(step);
    }
    (ring, moves)
}

/// Random moves with two cuts in one cycle. If those are neighbours there, the move may make an
/// adjacency.
fn samples<const N: usize>(ring: &Ring<N>, random: &mut Rng) -> Vec<Cuts> {
    let cycles = ring.cycles(random.usize(..ring.size()));
    let mut moves = Vec::from_iter(cycles.descents(ControlFlow::Break).break_value());
    let cycles: Vec<&[u8]> = cycles.iter().collect();
    while moves.len() < SAMPLES {
        let cycle = cycles[random.usize(..cycles.len())];
        let x = random.usize(..cycle.len());
        let y = x + if random.bool() {
            1
        } else {
            random.usize(1..cycle.len())
        };
        let third = if random.bool() {
            cycle[random.usize(..cycle.len())]
        } else {
            random.usize(..ring.size()) as u8
        };
        let step @ [i, j, k] = cuts(cycle[x], cycle[y % cycle.len()], third);
        if i < j && j < k {
            moves.push(step);
        }
    }
    moves
}

/// Moves that take a pair from the middle of the longest descending run to its front. Each later
/// move can then make two adjacencies, which is how Eriksson, Eriksson, Karlander, Svensson and
/// Wästlund (2001) sort the reverse permutation. Random moves would seldom find the middle.
///
/// There are two such moves, or none if the run has fewer than `least` points.
pub(super) fn unzip<P: Copy + Into<usize>>(
    order: &[P],
    least: usize,
) -> impl Iterator<Item = [usize; 3]> + use<P> {
    let (mut longest, mut start) = (0..0, 1);
    for run in order[1..].chunk_by(|&left, &right| left.into() == right.into() + 1) {
        if run.len() > longest.len() {
            longest = start..start + run.len();
        }
        start += run.len();
    }
    let (front, middle) = (longest.start.saturating_sub(1), longest.len() / 2);
    let moves = (0..2).map(move |shift| {
        [
            front,
            front + middle + shift - 1,
            front + middle + shift + 1,
        ]
    });
    moves.take(if longest.len() < least { 0 } else { 2 })
}
