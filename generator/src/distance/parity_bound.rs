//! Measures the search that a parity bound asks of the verifier (SPEC.md, "Parity bounds").

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use tdcert_format::MAX_SEARCH_STATES;

use super::{LARGE, SMALL, products};
use crate::permutation::cycles::Cycles;
use crate::permutation::ring::{Cuts, Ring};
use crate::permutation::wrap;

/// The states and the work of the search which shows that `bound` moves do not sort `ring`, or none
/// if it is past the format's limit or `max_work`. The bound must be true, and at least the norm.
pub(super) fn measure(ring: &Ring<LARGE>, bound: usize, max_work: u64) -> Option<(u64, u64)> {
    if ring.size() <= SMALL {
        levels::<SMALL>(ring.points(), bound, max_work)
    } else {
        levels::<LARGE>(ring.points(), bound, max_work)
    }
}

fn levels<const N: usize>(start: &[u8], bound: usize, max_work: u64) -> Option<(u64, u64)> {
    let (mut states, mut work) = (1, (start.len() as u64).pow(3));
    let mut level: FxHashSet<Box<[u8]>> = [start.into()].into_iter().collect();
    for left in (0..bound).rev() {
        for member in std::mem::take(&mut level) {
            let ring = Ring::<N>::new(&member);
            let cycles = ring.cycles(0);
            let is_tight = cycles.norm > left;
            let may_cut = if is_tight {
                cutting_points(&ring, &cycles)
            } else {
                [true; N]
            };
            let cuts = count(&may_cut[..ring.size()]) as u64;
            let moves = cuts * cuts.saturating_sub(1) * cuts.saturating_sub(2) / 6;
            work += ring.size() as u64 * moves;

            let mut keep = |step: Cuts| {
                if work > max_work || states > MAX_SEARCH_STATES {
                    return ControlFlow::Break(());
                }
                if step.iter().all(|&gap| may_cut[usize::from(gap)]) {
                    let next = ring.after(step);
                    assert!(next.size() > 0, "{bound} moves sort {start:?}");
                    if next.cycles(0).norm <= left && level.insert(next.points().into()) {
                        states += 1;
                        work += (next.size() as u64).pow(3);
                    }
                }
                ControlFlow::Continue(())
            };
            let outcome = match moves {
                0 => continue,
                _ if is_tight => cycles.descents(keep),
                _ => all_moves(ring.size()).try_for_each(&mut keep),
            };
            outcome.continue_value()?;
        }
    }
    (work <= max_work && states <= MAX_SEARCH_STATES).then_some((states, work))
}

fn all_moves(gaps: usize) -> impl Iterator<Item = Cuts> {
    let pairs = (0..gaps).flat_map(|k| (0..k).map(move |j| (j as u8, k as u8)));
    pairs.flat_map(|(j, k)| (0..j).map(move |i| [i, j, k]))
}

fn count(flags: &[bool]) -> usize {
    flags.iter().filter(|&&flag| flag).count()
}

/// For each position of a tight member, whether it holds a cutting point.
fn cutting_points<const N: usize>(ring: &Ring<N>, cycles: &Cycles<N>) -> [bool; N] {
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
    let smallest = found.into_iter().min_by_key(|inside| count(inside));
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
