//! The paper's search for the odd cycles that have no qualifying move (SPEC.md, P3 and P4).

use super::target::Target;
use crate::search::Bits;

/// An oriented k-cycle C on 0 to k − 1 that has no qualifying move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survivor {
    /// The j for which C = βʲ, if there is one.
    pub power: Option<u8>,
    /// The target Cβ. The survivor is exceptional if that is not one cycle.
    pub target: Option<Target>,
}

/// The outcome of the search for one length k.
pub(super) struct OddCycles {
    length: u8,
    /// The root, and the prefixes that pass the half-turn test and the triple tests that do not wrap.
    pub nodes: u64,
    /// In ascending order of the cycles as written from 0, so powers ascend.
    pub survivors: Vec<Survivor>,
}

impl OddCycles {
    pub(super) fn search(length: u8) -> Self {
        let mut search = OddCycles {
            length,
            nodes: 0,
            survivors: Vec::new(),
        };
        search.visit(&mut vec![0], (1 << length) - 2, [0; 2]);
        search
    }

    pub(super) fn exceptional(&self) -> impl Iterator<Item = &Survivor> {
        let survivors = self.survivors.iter();
        survivors.filter(|survivor| survivor.target.is_none())
    }

    /// Visits `cycle`, a prefix of 0, C(0), C²(0) and so on. The sets of points are bits: those that are
    /// `unused`, and those that a triple test has `barred` from the next place and from the one after it.
    fn visit(&mut self, cycle: &mut Vec<u8>, unused: u32, barred: [u32; 2]) {
        self.nodes += 1;
        if unused == 0 {
            self.survivors.extend(self.survivor(cycle));
            return;
        }
        let last = cycle[cycle.len() - 1];
        let past_half_turn = self.beyond(last, self.length / 2);
        for next in Bits((unused & past_half_turn & !barred[0]).into()) {
            // These are in order with `last` and `next`, so no even number of places after `last` takes one.
            let in_order = self.beyond(last, self.distance(last, next));
            cycle.push(next);
            self.visit(
                cycle,
                unused & !(1 << next),
                [barred[1] | in_order, barred[0]],
            );
            cycle.pop();
        }
    }

    /// The points that are more than so many `steps` of β from `point`.
    fn beyond(&self, point: u8, steps: u8) -> u32 {
        let from_zero: u32 = (1 << self.length) - (2 << steps);
        (from_zero << point | from_zero >> (self.length - point)) & ((1 << self.length) - 1)
    }

    /// The whole `cycle` as a survivor, unless it has a qualifying move or is unoriented.
    fn survivor(&self, cycle: &[u8]) -> Option<Survivor> {
        let k = cycle.len();
        let at = |index: usize| cycle[index % k];
        let qualifies = |a: usize| {
            let mut thirds = (2..k).step_by(2);
            thirds.any(|m| self.in_order(at(a), at(a + 1), at(a + m)))
        };
        let is_power = (0..k).all(|a| self.distance(at(a), at(a + 1)) == cycle[1]);
        let power = is_power.then_some(cycle[1]);
        if (0..k).any(qualifies) || power == Some(self.length - 1) {
            return None;
        }
        let mut omega = vec![0; k];
        for a in 0..k {
            omega[usize::from(at(a))] = at(a + 1);
        }
        let target = Target::of_omega(&omega);
        Some(Survivor { power, target })
    }

    /// The steps of β from one point to another.
    fn distance(&self, from: u8, to: u8) -> u8 {
        to + if to < from { self.length } else { 0 } - from
    }

    fn in_order(&self, a: u8, b: u8, c: u8) -> bool {
        self.distance(a, b) < self.distance(a, c)
    }
}
