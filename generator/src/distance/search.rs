//! Decides whether so many moves sort a ring, by depth-first search under the norm.
//!
//! A run has a budget and a random order of moves. What it refutes in full is kept for later runs,
//! so a restart loses little, and frees the search from an unlucky first move.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::limits::Deadline;
use super::{parts, products};
use crate::permutation::class;
use crate::permutation::cycles::Cycles;
use crate::permutation::ring::{Cuts, Ring, cuts};

/// About how much memory the refuted rings may take, and what each takes beside its key.
const MEMORY_BYTES: usize = 128 << 20;
const ENTRY_BYTES: usize = 72;

/// The clock is read after this much work.
const CLOCK_WORK: u64 = 1 << 11;

pub(super) enum Outcome {
    Sorted(Vec<Cuts>),
    Refuted,
    /// The budget or the time ran out.
    Unknown,
}

/// Why a walk stops early. One that runs to its end has refuted its ring.
enum Stop {
    Sorted,
    Spent,
}

pub(super) struct Search<const N: usize> {
    /// For the whole key of a ring, the most moves that are known not to sort it.
    refuted: FxHashMap<Box<[u8]>, u8>,
    bytes: usize,
    /// The sorting that was found, last move first.
    backwards: Vec<Cuts>,
    /// The sizes of all rings so far, added up.
    work: u64,
    budget_end: u64,
    next_clock: u64,
    deadline: Option<Deadline>,
    random: Option<fastrand::Rng>,
}

impl<const N: usize> Search<N> {
    pub(super) fn new(deadline: Option<Deadline>) -> Self {
        Search {
            refuted: FxHashMap::default(),
            bytes: 0,
            backwards: Vec::new(),
            work: 0,
            budget_end: 0,
            next_clock: CLOCK_WORK,
            deadline,
            random: None,
        }
    }

    pub(super) fn is_late(&self) -> bool {
        self.deadline.as_ref().is_some_and(Deadline::has_passed)
    }

    /// Allows the next runs this much work in all.
    pub(super) fn grant(&mut self, budget: u64) {
        self.budget_end = self.work.saturating_add(budget);
    }

    /// Looks for at most `limit` moves that sort `ring`. The first run takes moves from the left.
    pub(super) fn run(&mut self, ring: &Ring<N>, limit: usize) -> Outcome {
        let walk = self.walk(ring, limit, false);
        self.random.get_or_insert(fastrand::Rng::with_seed(0));
        match walk {
            ControlFlow::Continue(()) => Outcome::Refuted,
            ControlFlow::Break(Stop::Spent) => Outcome::Unknown,
            ControlFlow::Break(Stop::Sorted) => {
                Outcome::Sorted(self.backwards.drain(..).rev().collect())
            }
        }
    }

    /// `was_odd` tells that the ring before had odd cycles alone and no move to spare. Its count of
    /// products then fitted, and so does this one.
    fn walk(&mut self, ring: &Ring<N>, limit: usize, was_odd: bool) -> ControlFlow<Stop> {
        let size = ring.size();
        if size == 0 {
            return ControlFlow::Break(Stop::Sorted);
        }
        self.spend(size)?;
        let first = self
            .random
            .as_mut()
            .map_or(0, |random| random.usize(..size));
        let cycles = ring.cycles(first);
        if cycles.norm + usize::from(cycles.is_stuck()) > limit {
            return ControlFlow::Continue(());
        }
        let is_tight = cycles.norm == limit;
        let is_odd = is_tight && !cycles.has_even;
        if is_odd && !was_odd && products::fewest::<N>(ring.points()) > limit {
            return ControlFlow::Continue(());
        }
        // Most searches of a random permutation refute nothing, and so need no key.
        let key = (!self.refuted.is_empty()).then(|| class::least::<N>(ring.points()));
        let known = key.as_ref().and_then(|key| self.refuted.get(&key[..size]));
        if known.is_some_and(|&moves| usize::from(moves) >= limit) {
            return ControlFlow::Continue(());
        }
        if !(is_tight && self.has_wasteful_part(ring, &cycles)?) {
            cycles.descents(|step| self.try_move(ring, step, limit, is_odd))?;
        }
        if !is_tight {
            let gap = |offset: usize| ((first + offset) % size) as u8;
            for c in 2..size {
                for b in 1..c {
                    for a in 0..b {
                        self.try_move(ring, cuts(gap(a), gap(b), gap(c)), limit, false)?;
                    }
                }
            }
        }
        let key = key.unwrap_or_else(|| class::least::<N>(ring.points()));
        self.remember(&key[..size], limit);
        ControlFlow::Continue(())
    }

    fn try_move(
        &mut self,
        ring: &Ring<N>,
        step: Cuts,
        limit: usize,
        was_odd: bool,
    ) -> ControlFlow<Stop> {
        let walk = self.walk(&ring.after(step), limit - 1, was_odd);
        if let ControlFlow::Break(Stop::Sorted) = walk {
            self.backwards.push(step);
        }
        walk
    }

    /// Whether some separate part needs more moves than its norm. Then so does the ring.
    fn has_wasteful_part(&mut self, ring: &Ring<N>, cycles: &Cycles<N>) -> ControlFlow<Stop, bool> {
        for part in parts::separate(ring, cycles) {
            let norm = part.cycles(0).norm;
            // To search a large part would be to do the whole work twice.
            let is_wasteful = if part.size() > ring.size() / 2 {
                cycles.has_even && products::fewest::<N>(part.points()) > norm
            } else {
                self.refutes(&part, norm)?
            };
            if is_wasteful {
                return ControlFlow::Continue(true);
            }
        }
        ControlFlow::Continue(false)
    }

    /// Whether `part` needs more moves than its norm. Either answer is kept.
    fn refutes(&mut self, part: &Ring<N>, norm: usize) -> ControlFlow<Stop, bool> {
        let key = &class::least::<N>(part.points())[..part.size()];
        if let Some(&moves) = self.refuted.get(key) {
            return ControlFlow::Continue(usize::from(moves) >= norm);
        }
        let is_refuted = match self.walk(part, norm, false) {
            ControlFlow::Continue(()) => true,
            ControlFlow::Break(Stop::Sorted) => false,
            ControlFlow::Break(Stop::Spent) => return ControlFlow::Break(Stop::Spent),
        };
        self.backwards.clear();
        self.remember(key, if is_refuted { norm } else { norm - 1 });
        ControlFlow::Continue(is_refuted)
    }

    fn spend(&mut self, size: usize) -> ControlFlow<Stop> {
        self.work += size as u64;
        if self.work >= self.next_clock {
            self.next_clock = self.work + CLOCK_WORK;
            if self.is_late() {
                self.budget_end = 0;
            }
        }
        if self.work > self.budget_end {
            return ControlFlow::Break(Stop::Spent);
        }
        ControlFlow::Continue(())
    }

    fn remember(&mut self, key: &[u8], moves: usize) {
        if self.bytes > MEMORY_BYTES {
            // The smaller rings are the quickest to refute again.
            let mean = self.bytes / self.refuted.len() - ENTRY_BYTES;
            self.refuted.retain(|key, _| key.len() > mean);
            self.bytes = self.refuted.keys().map(|key| key.len() + ENTRY_BYTES).sum();
        }
        let moves = u8::try_from(moves).expect("no ring needs over 255 moves");
        if self.refuted.insert(key.into(), moves).is_none() {
            self.bytes += key.len() + ENTRY_BYTES;
        }
    }
}
