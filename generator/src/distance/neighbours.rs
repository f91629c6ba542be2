//! Finds hard permutations in seconds, with no proof that they are all.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tdcert_format::Permutation;

use super::{SMALL, leaf, products};
use crate::permutation::class::Packed;
use crate::permutation::ring::{Ring, all_moves};

/// Permutations of at most 16 items that need more than `bound` moves, one for each class and its inverse.
///
/// It starts from those that consist of three descending runs, and goes on to those that are a move away
/// from one that it has found. It tries only those whose norm and parity number say that they waste moves.
pub(crate) fn likely_exceptions(size: u8, bound: u8) -> Vec<Permutation> {
    let name = |ring: Ring<SMALL>| {
        let is_whole = ring.size() == usize::from(size) + 1;
        let cycles = ring.cycles(0);
        let wastes =
            || cycles.norm < bound.into() && products::fewest::<SMALL>(ring.points()) > cycles.norm;
        (is_whole && !cycles.has_even && wastes()).then(|| Packed::pair(ring.points())[0])
    };
    let runs = |(first, second): (u8, u8)| {
        let runs = [0..=0, 1..=first, first + 1..=second, second + 1..=size];
        Ring::new(&Vec::from_iter(runs.into_iter().flat_map(Iterator::rev)))
    };
    let ends = (0..=size).flat_map(|second| (0..=second).map(move |first| (first, second)));
    let mut reached = Vec::from_iter(ends.map(runs).filter_map(name));
    let (mut tried, mut found) = (FxHashSet::default(), Vec::new());
    while !reached.is_empty() {
        reached.retain(|&one| tried.insert(one));
        let is_hard =
            |one: &Packed| leaf::sorting(&one.order(size)[..=size.into()], bound).is_none();
        let hard = Vec::from_par_iter(reached.into_par_iter().filter(is_hard));
        reached = Vec::from_par_iter(hard.par_iter().flat_map_iter(|one| {
            let ring = Ring::<SMALL>::new(&one.order(size)[..=size.into()]);
            all_moves(ring.size()).filter_map(move |step| name(ring.after(step)))
        }));
        found.extend(hard.iter().map(|one| one.permutation(size)));
    }
    found
}
