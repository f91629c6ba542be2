//! The claim that no k moves sort a permutation (SPEC.md, "Lower bounds").
//!
//! Level t holds every permutation that t moves reach, with its adjacencies contracted, unless its
//! norm shows that k - t further moves cannot sort it. Contraction keeps the distance, and the
//! distance is at least the norm. So a sorting within k moves would put the empty permutation into
//! some level.

use std::collections::BTreeSet;

use super::check::{Check, Chunk, GoOn, require};
use super::fields::Fields;
use super::ledger::{Subject, bounds};
use super::memory::room_to_grow;
use super::order::{cycles, norm_after, reduce};

const MAX_STATES: u64 = 1 << 23;
const MAX_WORK: u64 = 1 << 36;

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
    work: u64,
}

type Level = BTreeSet<Vec<u8>>;

/// Reads a lower bound. `total` is the work that the searches of the file have stated so far.
pub fn enter<'a, V: Variant>(fields: &mut Fields<'a>, total: &mut u64) -> Check<Chunk<'a>> {
    let (start, needed) = (fields.permutation()?, usize::from(fields.byte()?) + 1);
    let mut chunk = Search::parse(fields)?.enter::<V>(vec![start], needed, total)?;
    let subject = Subject::Distance(start.to_vec());
    chunk.claim = Some((subject, bounds(needed as i128, None)));
    Ok(chunk)
}

impl Search {
    pub fn parse(fields: &mut Fields) -> Check<Self> {
        let (states, work) = (fields.number()?, fields.number()?);
        fields.end()?;
        require(states <= MAX_STATES, "limit: a search has over 2^23 states")?;
        Ok(Search { states, work })
    }

    /// A chunk whose proof shows that each of `starts` needs `needed` moves or more.
    pub fn enter<'a, V: Variant>(
        self,
        starts: Vec<&'a [u8]>,
        needed: usize,
        total: &mut u64,
    ) -> Check<Chunk<'a>> {
        *total += self.work;
        require(*total <= MAX_WORK, "limit: over 2^36 work in searches")?;
        Ok(Chunk {
            work: self.work,
            claim: None,
            proof: Box::new(move |_, go_on| self.check::<V>(&starts, needed, go_on)),
        })
    }

    fn check<V: Variant>(mut self, starts: &[&[u8]], needed: usize, go_on: GoOn) -> Check {
        let mut level = Level::new();
        for order in starts.iter().map(|&start| [&[0], start].concat()) {
            if cycles(&order).1 < needed {
                self.keep::<V>(&order, &mut level)?;
            }
        }
        for left in (0..needed.saturating_sub(1)).rev() {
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
        let (places, norm) = cycles(order);
        let place = |at: usize| &places[usize::from(order[at])];
        let (cuts, cost) = V::cuts(order, norm > left);
        self.spend(0, cost)?;
        for (count, &k) in cuts.iter().enumerate() {
            // A move that lowers the norm cuts a single cycle, or even cycles alone (Fact 4).
            let is_even = |at| place(at).length % 2 == 0;
            let may_join = |at| place(at).name == place(k).name || is_even(at) && is_even(k);
            let mut earlier = cuts[..count].to_vec();
            earlier.retain(|&at| norm <= left || may_join(at));
            for (first, &i) in earlier.iter().enumerate() {
                for &j in &earlier[first + 1..] {
                    if norm_after(norm, [place(i), place(j), place(k)]) <= left {
                        let mut moved = order.to_vec();
                        moved[i + 1..=k].rotate_left(j - i);
                        self.keep::<V>(&moved, level)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn keep<V: Variant>(&mut self, order: &[u8], level: &mut Level) -> Check {
        let order = reduce(order);
        require(!order.is_empty(), "sortable: the lower bound is false")?;
        let cost = V::cost(order.len() as u64);
        if level.insert(V::name(order)) {
            self.spend(1, cost)?;
            room_to_grow(level.len(), 0)?;
        }
        Ok(())
    }

    fn spend(&mut self, states: u64, work: u64) -> Check {
        let within = states <= self.states && work <= self.work;
        require(within, "work: the search is larger than stated")?;
        (self.states, self.work) = (self.states - states, self.work - work);
        Ok(())
    }
}
