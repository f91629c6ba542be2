//! The symbols of a type, and readings (SPEC.md, "Least words").

use std::cmp::Ordering;
use std::ops::Range;

use super::types::{MAX_POINTS, Part};

/// Symbols or positions, one bit for each.
pub type Set = u64;
/// A byte for each symbol or position.
pub type Table = [u8; 32];

pub fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

#[derive(Clone, Default)]
pub struct Alphabet {
    pub size: usize,
    /// Omega on symbols, and its inverse.
    pub omega: Table,
    pub inverse: Table,
    /// The symbols that a reading can start with, and those that each symbol then allows.
    pub starts: Set,
    pub unlocks: [Set; 32],
    /// The symbols of each oriented part, but for rank 0.
    pub oriented: Vec<Range<usize>>,
    /// For each symbol, its part's length, its part's rank 0, and that of the first such part.
    length: Table,
    base: Table,
    first_base: Table,
}

impl Alphabet {
    /// With `power`, the first part must have the local configuration of that power of beta.
    pub fn new(parts: &[Part], power: Option<usize>) -> Self {
        let mut new = Alphabet::default();
        for (number, part) in parts.iter().enumerate() {
            let (base, k) = (new.size, part.length);
            // Equal parts are neighbours.
            let alike = number - parts.partition_point(|other| other > part);
            match alike {
                0 => new.starts |= 1 << base,
                _ => new.unlocks[base - k] |= 1 << base,
            }
            let step = if part.oriented { 1 } else { k - 1 };
            // Whether rank `later` can be met once rank `rank` has been.
            let allows = |rank: usize, later: usize| match power {
                Some(j) if number == 0 => later * j % k == (rank * j + 1) % k,
                _ if part.oriented => rank == 0,
                _ => later == rank + 1,
            };
            for (rank, symbol) in (base..base + k).enumerate() {
                let image = base + (rank + step) % k;
                (new.omega[symbol], new.inverse[image]) = (image as u8, symbol as u8);
                (new.length[symbol], new.base[symbol]) = (k as u8, base as u8);
                new.first_base[symbol] = (base - alike * k) as u8;
                for later in (1..k).filter(|&later| allows(rank, later)) {
                    new.unlocks[symbol] |= 1 << (base + later);
                }
            }
            if part.oriented {
                new.oriented.push(base + 1..base + k);
            }
            new.size += k;
        }
        new
    }

    /// Compares with `word` the reading that meets these of its symbols, for as long as both last.
    /// With `back` it is a reading of the mirror, whose cycles run backwards.
    #[inline(always)]
    pub fn compare(&self, symbols: impl Iterator<Item = u8>, back: bool, word: &[u8]) -> Ordering {
        // For each part that was met: the symbol met first, and the rank 0 that it became.
        let mut met: [Option<(u8, u8)>; MAX_POINTS] = [None; MAX_POINTS];
        // For each kind of part: how many symbols have been given out.
        let mut given = [0; MAX_POINTS];
        for (symbol, expected) in symbols.zip(word) {
            let at = usize::from(symbol);
            let (k, kind) = (self.length[at], self.first_base[at]);
            let (origin, base) = *met[usize::from(self.base[at])].get_or_insert_with(|| {
                given[usize::from(kind)] += k;
                (symbol, kind + given[usize::from(kind)] - k)
            });
            let (from, to) = [(origin, symbol), (symbol, origin)][usize::from(back)];
            let written = base + to + if to < from { k } else { 0 } - from;
            if written != *expected {
                return written.cmp(expected);
            }
        }
        Ordering::Equal
    }
}
