//! Measures the search that a lemma asks of the verifier (SPEC.md, "Lower bounds" and "Parity bounds").

use std::ops::ControlFlow;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tdcert_format::{Chunk, MAX_SEARCH_STATES, Permutation};

use super::cutting_points::cutting_points;
use super::{LARGE, SMALL};
use crate::permutation::ring::{Cuts, Ring, all_moves};
use crate::permutation::{anchored, class};

/// About the most moves whose results wait to be merged into a level.
const MOVES_HELD: usize = 1 << 20;

/// The lemma that `bound` moves do not sort `permutation`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LowerBound {
    pub(crate) permutation: Permutation,
    pub(crate) bound: u8,
    /// Whether it is a parity bound.
    pub(crate) by_parity: bool,
    pub(crate) states: u64,
    pub(crate) work: u64,
}

/// Why there is no lemma.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum LowerBoundError {
    /// The moves are enough after all.
    Sortable,
    /// The search has more states than the format allows, or more work than it was given.
    TooLarge,
}

/// The rules and the limits of one search.
#[derive(Clone, Copy)]
pub(crate) struct Levels<'a> {
    /// Whether it is the search of a parity bound.
    pub(crate) by_parity: bool,
    /// Whether one member of a level stands for its class and that of its inverse.
    pub(crate) by_class: bool,
    pub(crate) max_work: u64,
    /// The search gives up, as too large, once this fails.
    pub(crate) goes_on: &'a dyn Fn() -> bool,
}

impl LowerBound {
    /// The lemma that `chunk` holds, if it is a lower bound that could be true.
    pub(crate) fn of_chunk(chunk: &Chunk) -> Option<Self> {
        let (&Chunk::LowerBound {
            ref permutation,
            bound,
            states,
            work,
        }
        | &Chunk::ParityBound {
            ref permutation,
            bound,
            states,
            work,
        }) = chunk
        else {
            return None;
        };
        (usize::from(bound) < permutation.values().len()).then(|| LowerBound {
            permutation: permutation.clone(),
            bound,
            by_parity: matches!(chunk, Chunk::ParityBound { .. }),
            states,
            work,
        })
    }

    pub(crate) fn size(&self) -> u8 {
        self.permutation.values().len() as u8
    }

    pub(crate) fn chunk(&self) -> Chunk<'static> {
        let (permutation, bound) = (self.permutation.clone(), self.bound);
        let (states, work) = (self.states, self.work);
        match self.by_parity {
            true => Chunk::ParityBound {
                permutation,
                bound,
                states,
                work,
            },
            false => Chunk::LowerBound {
                permutation,
                bound,
                states,
                work,
            },
        }
    }
}

impl Levels<'_> {
    /// The plain search of a lower bound.
    pub(crate) fn within(max_work: u64) -> Self {
        Levels {
            by_parity: false,
            by_class: false,
            max_work,
            goes_on: &|| true,
        }
    }

    /// The lemma that `bound` moves do not sort `permutation`.
    pub(crate) fn lower_bound(
        self,
        permutation: Permutation,
        bound: u8,
    ) -> Result<LowerBound, LowerBoundError> {
        let (states, work) = self.measure(std::slice::from_ref(&permutation), bound)?;
        Ok(LowerBound {
            permutation,
            bound,
            by_parity: self.by_parity,
            states,
            work,
        })
    }

    /// The states and the work of one search which shows that `bound` moves sort none of `starts`.
    pub(crate) fn measure(
        self,
        starts: &[Permutation],
        bound: u8,
    ) -> Result<(u64, u64), LowerBoundError> {
        let starts = Vec::from_iter(
            starts
                .iter()
                .map(|start| Ring::<LARGE>::new(&anchored(start))),
        );
        match starts.iter().all(|start| start.size() <= SMALL) {
            true => self.measure_in::<SMALL>(&starts, bound.into()),
            false => self.measure_in::<LARGE>(&starts, bound.into()),
        }
    }

    fn measure_in<const N: usize>(
        self,
        starts: &[Ring<LARGE>],
        bound: usize,
    ) -> Result<(u64, u64), LowerBoundError> {
        let (by_parity, by_class) = (self.by_parity, self.by_class);
        let starts = starts.iter().map(|start| Ring::<N>::new(start.points()));
        let mut level =
            FxHashSet::from_iter(starts.filter_map(|start| member(&start, bound, by_class)));
        let (mut states, mut work) = (0, 0);
        for moves_left in (0..=bound).rev() {
            let members = Vec::from_iter(level.drain());
            if members.iter().any(|member| member.is_empty()) {
                return Err(LowerBoundError::Sortable);
            }
            states += members.len() as u64;
            let points = members.iter().map(|member| member.len()).max().unwrap_or(1);
            for slice in members.chunks((6 * MOVES_HELD).div_ceil(points.pow(3))) {
                let rings = slice
                    .par_iter()
                    .map(|member| Expansion::<N>::new(member, moves_left, by_parity));
                let rings = Vec::from_par_iter(rings);
                work += rings.iter().map(|ring| ring.cost).sum::<u64>();
                if work > self.max_work || !(self.goes_on)() {
                    return Err(LowerBoundError::TooLarge);
                }
                let reached = rings
                    .par_iter()
                    .map(|ring| ring.successors(moves_left - 1, by_class));
                level.extend(Vec::from_par_iter(reached).into_iter().flatten());
                if states + level.len() as u64 > MAX_SEARCH_STATES {
                    return Err(LowerBoundError::TooLarge);
                }
            }
        }
        Ok((states, work))
    }
}

/// What stands for `ring` in a level, unless its norm shows that `moves_left` cannot sort it.
fn member<const N: usize>(ring: &Ring<N>, moves_left: usize, by_class: bool) -> Option<Box<[u8]>> {
    let order = ring.points();
    (ring.cycles(0).norm <= moves_left).then(|| match by_class {
        true => class::least::<N>(order).min(class::least_of_inverse(order))[..order.len()].into(),
        false => order.into(),
    })
}

/// A member of a level, and the moves that the search makes on it.
struct Expansion<const N: usize> {
    ring: Ring<N>,
    /// Whether each move must lower its norm.
    is_tight: bool,
    may_cut: [bool; N],
    cost: u64,
}

impl<const N: usize> Expansion<N> {
    fn new(member: &[u8], moves_left: usize, by_parity: bool) -> Self {
        let ring = Ring::<N>::new(member);
        let (cycles, points) = (ring.cycles(0), ring.size() as u64);
        let is_tight = cycles.norm == moves_left;
        let may_cut = match by_parity && is_tight {
            true => cutting_points(&ring, &cycles),
            false => [true; N],
        };
        let cuts = may_cut[..ring.size()].iter().filter(|&&may| may).count() as u64;
        let moves = cuts * cuts.saturating_sub(1) * cuts.saturating_sub(2) / 6;
        Expansion {
            ring,
            is_tight,
            may_cut,
            cost: points * moves + u64::from(by_parity) * points.pow(3),
        }
    }

    fn successors(&self, moves_left: usize, by_class: bool) -> Vec<Box<[u8]>> {
        let mut reached = Vec::new();
        let mut make = |step: Cuts| {
            if step.iter().all(|&gap| self.may_cut[usize::from(gap)]) {
                reached.extend(member(&self.ring.after(step), moves_left, by_class));
            }
            ControlFlow::<()>::Continue(())
        };
        let _ = match self.is_tight {
            true => self.ring.cycles(0).descents(make),
            false => all_moves(self.ring.size()).try_for_each(&mut make),
        };
        reached
    }
}
