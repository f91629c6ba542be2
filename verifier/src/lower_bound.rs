//! The claim that no k moves sort a permutation (SPEC.md, "Lower bounds").
//!
//! Level t holds every permutation that t moves reach, with its adjacencies contracted, unless its
//! norm shows that k - t further moves cannot sort it. Contraction keeps the distance, and the
//! distance is at least the norm. So a sorting within k moves would put the empty permutation into
//! some level.

use std::collections::BTreeSet;

use super::fields::Fields;
use super::order::{Cycles, reduce};
use super::permutation;
use super::refusal::{Check, require};

const MAX_STATES: u64 = 1 << 23;

/// What other kinds of lemma change in the search.
pub trait Variant {
    /// The order that stands for this one in a level. It has the same distance.
    fn name(order: Vec<u8>) -> Vec<u8> {
        order
    }
    /// The work for a member with this many points.
    fn cost(points: u64) -> u64 {
        cost_of_moves(points, points)
    }
    /// The positions after which moves on a member must be tried, and any further work for that.
    fn cuts(order: &[u8], _is_tight: bool) -> (Vec<usize>, u64) {
        ((0..order.len()).collect(), 0)
    }
}

pub struct Plain;
impl Variant for Plain {}

pub fn cost_of_moves(points: u64, cuts: u64) -> u64 {
    points * cuts * cuts.saturating_sub(1) * cuts.saturating_sub(2) / 6
}

/// The stated size and work of a search, less what it has used.
pub struct Search {
    states: u64,
    pub work: u64,
}

type Level = BTreeSet<Vec<u8>>;

/// Reads a lower bound: its permutation, the k + 1 moves that it needs, and its search.
pub fn parse<'a>(fields: &mut Fields<'a>) -> Check<(&'a [u8], usize, Search)> {
    let (start, bound) = (permutation::read(fields)?, fields.byte()?);
    Ok((start, usize::from(bound) + 1, Search::parse(fields)?))
}

impl Search {
    pub fn parse(fields: &mut Fields) -> Check<Self> {
        let (states, work) = (fields.number()?, fields.number()?);
        fields.end()?;
        require(states <= MAX_STATES, "limit: a search has over 2^23 states")?;
        Ok(Search { states, work })
    }

    /// Checks that each of `starts` needs `needed` moves or more.
    pub fn check<V: Variant>(
        mut self,
        starts: &[&[u8]],
        needed: usize,
        go_on: &dyn Fn() -> Check,
    ) -> Check {
        let (mut level, mut moves_left) = (Level::new(), (0..needed).rev());
        if let Some(left) = moves_left.next() {
            for &start in starts {
                self.keep::<V>(&[&[0], start].concat(), left, &mut level)?;
            }
        }
        for left in moves_left {
            for order in std::mem::take(&mut level) {
                go_on()?;
                self.expand::<V>(&order, left, &mut level)?;
            }
        }
        let exact = self.states == 0 && self.work == 0;
        require(exact, "work: the search is smaller than stated")
    }

    /// Puts into `level` each result of a move on `order` whose norm is at most `left`.
    fn expand<V: Variant>(&mut self, order: &[u8], left: usize, level: &mut Level) -> Check {
        let cycles = Cycles::new(order);
        let is_tight = cycles.norm > left;
        let (cuts, cost) = V::cuts(order, is_tight);
        self.spend(0, cost)?;
        // A move that lowers the norm cuts a single cycle, or even cycles alone (Fact 4).
        let may_share = |at: usize, other: usize| {
            let (x, y) = (order[at], order[other]);
            !is_tight || cycles.name(x) == cycles.name(y) || !cycles.is_odd(x) && !cycles.is_odd(y)
        };
        let mut moved = order.to_vec();
        for (count, &k) in cuts.iter().enumerate() {
            let earlier = Vec::from_iter(cuts[..count].iter().filter(|&&at| may_share(at, k)));
            for (count, &&i) in earlier.iter().enumerate() {
                for &&j in &earlier[count + 1..] {
                    moved.copy_from_slice(order);
                    moved[i + 1..=k].rotate_left(j - i);
                    self.keep::<V>(&moved, left, level)?;
                }
            }
        }
        Ok(())
    }

    fn keep<V: Variant>(&mut self, order: &[u8], left: usize, level: &mut Level) -> Check {
        if Cycles::new(order).norm > left {
            return Ok(());
        }
        let order = reduce(order);
        require(!order.is_empty(), "sortable: the lower bound is false")?;
        let cost = V::cost(order.len() as u64);
        if level.insert(V::name(order)) {
            self.spend(1, cost)?;
        }
        Ok(())
    }

    fn spend(&mut self, states: u64, work: u64) -> Check {
        let within = states <= self.states && work <= self.work;
        require(within, "work: the search is larger than stated")?;
        self.states -= states;
        self.work -= work;
        Ok(())
    }
}
