//! The claim that no k moves sort a permutation (SPEC.md, "Lower bounds").
//!
//! Level t holds every permutation that t moves reach, with its adjacencies contracted, unless its
//! norm shows that k - t further moves cannot sort it. Contraction keeps the distance, and the
//! distance is at least the norm. So a sorting within k moves would put the empty permutation into
//! some level.

use std::collections::BTreeSet;

use super::fields::Fields;
use super::permutation;
use super::refusal::{Check, require};

const MAX_STATES: u64 = 1 << 23;

/// The stated size and work of a search, less what it has used.
pub struct Search {
    states: u64,
    pub work: u64,
}

type Level = BTreeSet<Vec<u8>>;
/// Gives the permutation that stands for a state in a level. It must have the same distance.
type Name = fn(Vec<u8>) -> Vec<u8>;

/// Reads a lower bound: its permutation, the k + 1 moves that it needs, and its search.
pub fn parse<'a>(fields: &mut Fields<'a>) -> Check<(&'a [u8], u16, Search)> {
    let (start, bound) = (permutation::read(fields)?, fields.byte()?);
    Ok((start, u16::from(bound) + 1, Search::parse(fields)?))
}

impl Search {
    pub fn parse(fields: &mut Fields) -> Check<Self> {
        let (states, work) = (fields.number()?, fields.number()?);
        fields.end()?;
        require(states <= MAX_STATES, "limit: a search has over 2^23 states")?;
        Ok(Search { states, work })
    }

    /// Checks that each of `starts` needs `needed` moves or more.
    pub fn check(
        mut self,
        starts: &[&[u8]],
        needed: u16,
        name: Name,
        go_on: &dyn Fn() -> Check,
    ) -> Check {
        let (mut level, mut moves_left) = (Level::new(), (0..needed).rev());
        if let Some(left) = moves_left.next() {
            for start in starts {
                self.keep(start, left, name, &mut level)?;
            }
        }
        for left in moves_left {
            for state in std::mem::take(&mut level) {
                go_on()?;
                each_move(&state, |moved| self.keep(moved, left, name, &mut level))?;
            }
        }
        let exact = self.states == 0 && self.work == 0;
        require(exact, "work: the search is smaller than stated")
    }

    fn keep(&mut self, state: &[u8], moves_left: u16, name: Name, level: &mut Level) -> Check {
        if norm(state) > moves_left.into() {
            return Ok(());
        }
        let state = reduce(state);
        require(!state.is_empty(), "sortable: the lower bound is false")?;
        let points = state.len() as u64 + 1;
        if level.insert(name(state)) {
            let cost = points * points * (points - 1) * (points - 2) / 6;
            let within = self.states >= 1 && self.work >= cost;
            require(within, "work: the search is larger than stated")?;
            self.states -= 1;
            self.work -= cost;
        }
        Ok(())
    }
}

/// Visits the result of every move on `state`.
fn each_move(state: &[u8], mut visit: impl FnMut(&[u8]) -> Check) -> Check {
    let mut moved = state.to_vec();
    for k in 2..=state.len() {
        for i in 0..k - 1 {
            // Each further rotation takes the middle cut one place to the right.
            for _ in i + 1..k {
                moved[i..k].rotate_left(1);
                visit(&moved)?;
            }
            moved.copy_from_slice(state);
        }
    }
    Ok(())
}

/// The sum of half the length, rounded down, of each cycle of x -> the item before x + 1.
fn norm(state: &[u8]) -> usize {
    let mut sigma = [0; 256];
    let mut before = 0;
    for &value in state {
        sigma[usize::from(value - 1)] = before;
        before = value;
    }
    sigma[state.len()] = before;

    let mut seen = [false; 256];
    let mut norm = 0;
    for mut x in 0..=state.len() {
        let mut length = 0;
        while !seen[x] {
            seen[x] = true;
            x = sigma[x].into();
            length += 1;
        }
        norm += length / 2;
    }
    norm
}

/// Contracts every adjacency.
fn reduce(state: &[u8]) -> Vec<u8> {
    let mut heads = Vec::with_capacity(state.len());
    let mut before = 0;
    for &value in state {
        if value - 1 != before {
            heads.push(value);
        }
        before = value;
    }
    // A last run that ends in the greatest value joins the anchor.
    if usize::from(before) == state.len() {
        heads.pop();
    }
    let rank = |head| heads.iter().filter(|&other| other <= head).count() as u8;
    heads.iter().map(rank).collect()
}
