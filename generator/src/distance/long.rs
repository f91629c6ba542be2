//! Orders of any length. Their adjacencies are contracted, and what is left is searched if a ring has
//! room for it. Until it has, moves are chosen greedily, and the norm alone bounds the distance below.

use fastrand::Rng;
use tdcert_format::{Permutation, Transposition};

use super::limits::Deadline;
use super::{LARGE, Solution, greedy, solve};
use crate::permutation::wrap;

/// How many greedy starts are tried, if none meets the norm.
const STARTS: u64 = 4;

/// A descending run of this many points is opened in its middle.
const LONG_RUN: usize = 32;

/// Sorts a cyclic order of the points 0 to n, written from 0.
pub(super) fn sort(order: Vec<u16>, deadline: &Deadline) -> Solution {
    if order.len() <= LARGE {
        return solve(permutation(&order), deadline);
    }
    if is_within_reach(&order) {
        return sort_contracted(&order, deadline);
    }
    let norm = cycles(&order, 0).iter().map(|cycle| cycle.len() / 2).sum();
    let mut moves = sort_greedily(order.clone(), 0, deadline);
    for seed in 1..STARTS {
        if moves.len() > norm && !deadline.has_passed() {
            moves = std::cmp::min_by_key(
                moves,
                sort_greedily(order.clone(), seed, deadline),
                Vec::len,
            );
        }
    }
    Solution {
        moves,
        lower_bound: norm,
        lemma: None,
    }
}

/// Whether a ring has room for what is left after contraction.
pub(super) fn is_within_reach(order: &[u16]) -> bool {
    breakpoints(order).nth(LARGE).is_none()
}

fn breakpoints(order: &[u16]) -> impl Iterator<Item = usize> {
    let next = |gap: usize| order.get(gap + 1).copied().unwrap_or(order.len() as u16);
    (0..order.len()).filter(move |&gap| order[gap] + 1 != next(gap))
}

fn permutation(order: &[u16]) -> Permutation {
    let values = order[1..].iter().map(|&point| point as u8).collect();
    Permutation::new(values).expect("the points after 0 are 1 to n")
}

/// Each stretch between two breakpoints is one point, and the moves carry whole stretches.
fn sort_contracted(order: &[u16], deadline: &Deadline) -> Solution {
    let gaps = Vec::from_iter(breakpoints(order));
    let mut lasts = Vec::from_iter(gaps.iter().map(|&gap| order[gap]));
    lasts.sort_unstable();
    let rank = |&gap: &usize| lasts.partition_point(|&last| last < order[gap]) as u16;
    let ring = if gaps.is_empty() {
        vec![0, 1]
    } else {
        gaps.iter().map(rank).collect()
    };
    let mut solution = solve(permutation(&ring), deadline);

    let starts = [0].into_iter().chain(gaps.iter().map(|gap| gap + 1));
    let mut lengths = Vec::from_iter(
        starts
            .zip(&gaps)
            .map(|(start, gap)| (gap + 1 - start) as u16),
    );
    for step in &mut solution.moves {
        let [i, j, k] = [step.i, step.j, step.k].map(usize::from);
        [step.i, step.j, step.k] = [i, j, k].map(|cut| lengths[..cut].iter().sum());
        lengths[i..k].rotate_left(j - i);
    }
    solution
}

/// No move adds a breakpoint, and at least every second one removes some.
fn sort_greedily(mut order: Vec<u16>, seed: u64, deadline: &Deadline) -> Vec<Transposition> {
    let (mut moves, mut random, mut may_idle) = (Vec::new(), Rng::with_seed(seed), true);
    while !is_within_reach(&order) {
        let mut gaps = None;
        if !deadline.has_passed() {
            let cycles = cycles(&order, random.usize(..order.len()));
            let unzip = || greedy::unzip(&order, LONG_RUN).nth(seed as usize % 2);
            let unzip = || unzip().map(|gaps| gaps.map(|gap| gap as u16));
            // A move on three gaps of an unoriented cycle keeps the norm, and orients those that it crosses.
            let orient = || cycles.iter().find_map(|cycle| cycle.first_chunk().copied());
            let gaining = |gaps| (gaps, true);
            let idle = |gaps: Option<_>| gaps.filter(|_| may_idle).map(|gaps| (gaps, false));
            gaps = split(&cycles, 1)
                .map(gaining)
                .or_else(|| idle(unzip()))
                .or_else(|| descent(&cycles).map(gaining))
                .or_else(|| idle(orient()));
        }
        let mut cuts;
        (cuts, may_idle) = gaps.unwrap_or_else(|| (next_into_place(&order), true));
        cuts.sort_unstable();
        let [i, j, k] = cuts.map(|gap| gap + 1);
        order[i.into()..k.into()].rotate_left((j - i).into());
        moves.push(Transposition { i, j, k });
    }
    moves.extend(sort_contracted(&order, deadline).moves);
    moves
}

/// The cycles that are no adjacency, each as its gaps, as they are met from the gap `first` on.
fn cycles(order: &[u16], first: usize) -> Vec<Vec<u16>> {
    // From the gap after x, a cycle goes on to the gap before x + 1.
    let size = order.len();
    let mut before = vec![size as u16 - 1; size + 1];
    for (gap, &next) in order[1..].iter().enumerate() {
        before[usize::from(next)] = gap as u16;
    }
    let mut next = Vec::from_iter(order.iter().map(|&point| before[usize::from(point) + 1]));
    let mut cycles = Vec::new();
    for start in (first..size).chain(0..first) {
        let (mut cycle, mut gap) = (Vec::new(), start as u16);
        while next[usize::from(gap)] != gap {
            cycle.push(gap);
            gap = std::mem::replace(&mut next[usize::from(gap)], gap);
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}

/// The gaps of a move that splits a cycle into an adjacency, an odd `part` and the rest.
fn split(cycles: &[Vec<u16>], part: usize) -> Option<[u16; 3]> {
    let goes_round =
        |&[a, b, c]: &[u16; 3]| u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2;
    cycles
        .iter()
        .filter(|cycle| part + 1 < cycle.len())
        .find_map(|cycle| {
            let gaps =
                |x: usize| [x, x + 1, x + 1 + part].map(|index| cycle[wrap(index, cycle.len())]);
            (0..cycle.len()).map(gaps).find(goes_round)
        })
}

/// The gaps of a move that makes one adjacency and lowers the norm, if one is quick to find. It may cut
/// the adjacency off an even cycle and join the rest to another.
fn descent(cycles: &[Vec<u16>]) -> Option<[u16; 3]> {
    let mut even = cycles.iter().filter(|cycle| cycle.len() % 2 == 0);
    let join = even.next().zip(even.next());
    let join = join.map(|(one, other)| [one[0], one[1], other[0]]);
    join.or_else(|| (3..32).step_by(2).find_map(|part| split(cycles, part)))
}

/// The gaps of the move that brings the first misplaced stretch to its place, which removes a breakpoint.
fn next_into_place(order: &[u16]) -> [u16; 3] {
    let first = breakpoints(order).next().expect("the order is not sorted");
    let start = order.iter().position(|&point| point == order[first] + 1);
    let start = start.expect("every point is in the order");
    let length = order[start..]
        .iter()
        .zip(order[start]..)
        .take_while(|&(&a, b)| a == b)
        .count();
    [first, start - 1, start - 1 + length].map(|gap| gap as u16)
}
