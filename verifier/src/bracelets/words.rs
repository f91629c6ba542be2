//! The least words of a type, in ascending order (SPEC.md, "Least words").
//!
//! The walk extends every word that is its own reading from position 0. It drops a prefix for two
//! reasons only, and neither can apply to a least word: some reading must be smaller within its first
//! three symbols, or rho already has a cycle that misses a point. The readings that are equal in those
//! symbols are compared once the word is whole. Skipping a comparison could only add a case.

use std::cmp::Ordering::{Equal, Less};
use std::ops::Range;

use super::Check;
use super::alphabet::{Alphabet, Set, Table, members};

/// In a set of readings, a backward one has its bit this much higher than a forward one.
const BACK: usize = 32;
const BOTH_WAYS: Set = 1 | 1 << BACK;

#[derive(Default)]
struct Walk<'a> {
    alphabet: Alphabet,
    range: [&'a [u8]; 2],
    /// A prefix that is longer than this lies wholly in the range, and has its `triples`.
    edge: usize,
    word: Table,
    position: Table,
    /// Placing x after p makes rho take the position of p to that of omega(x).
    rho: Table,
    /// Those arcs form paths. For the p at the end of one: the x that would close it. For an x that is
    /// not placed: the end of the path that starts at omega(x).
    closer: Table,
    end: Table,
    /// For symbols o and p: the x for which `o p x` shows a reading that is less than the word, and
    /// the readings of `o p x`, by their x, that are equal to it so far.
    triples: [[(Set, Set); 32]; 32],
}

/// Takes each case as rho on symbols, and the point that each symbol stands for. Symbol 0 is point 0.
pub trait Visit: FnMut(&Table, &Table) -> Check {}
impl<F: FnMut(&Table, &Table) -> Check> Visit for F {}

/// Visits the least words from `from` on, and below `to` unless that is empty.
pub fn for_each(alphabet: &Alphabet, range: [&[u8]; 2], mut visit: impl Visit) -> Check {
    let mut walk = Walk::default();
    (walk.alphabet, walk.range, walk.edge) = (alphabet.clone(), range, usize::MAX);
    (walk.closer, walk.end) = (alphabet.inverse, alphabet.omega);
    // Some reading starts with symbol 0, so a least word does.
    let free = alphabet.starts & !1 | alphabet.unlocks[0];
    walk.extend(1, free, 0, 0, &mut visit)
}

impl Walk<'_> {
    /// Goes through the words that start with the first `length` symbols of `self.word`.
    ///
    /// The symbols in `free` may come next, and those in `lasts` may come last. The readings in `ties`
    /// start with the same three symbols as the word; each goes by the position where that triple ends.
    fn extend(
        &mut self,
        length: usize,
        free: Set,
        mut lasts: Set,
        mut ties: Set,
        visit: &mut impl Visit,
    ) -> Check {
        if length <= self.edge {
            let Some(known) = self.enter(length, lasts, ties) else {
                return Ok(());
            };
            (lasts, ties) = known;
        }
        let size = self.alphabet.size;
        if length == size {
            return self.finish(ties, visit);
        }
        let (o, p) = (self.word[length.max(2) - 2], self.word[length - 1]);
        let (less, equal) = self.triples[usize::from(o)][usize::from(p)];
        let closer = self.closer[usize::from(p)];
        // If just one symbol is left that may come last, it waits.
        let waits = (lasts & lasts.wrapping_sub(1) == 0) & (length + 1 < size);
        for x in members(free & !(1 << closer | less | if waits { lasts } else { 0 })) {
            let (end, others) = (self.end[x], !(1 << x));
            (self.word[length], self.position[x]) = (x as u8, length as u8);
            self.rho[usize::from(p)] = self.alphabet.omega[x];
            (self.closer[usize::from(end)], self.end[usize::from(closer)]) = (closer, end);
            let free = free & others | self.alphabet.unlocks[x];
            let ties = ties | (equal >> x & BOTH_WAYS) << length;
            if length + 1 == size && length >= self.edge {
                self.finish(ties, visit)?;
            } else {
                self.extend(length + 1, free, lasts & others, ties, visit)?;
            }
            (self.closer[usize::from(end)], self.end[usize::from(closer)]) = (x as u8, p);
        }
        Ok(())
    }

    /// For a prefix that is short or at the edge of the range: its `lasts` and `ties`, or none if no
    /// case starts with it.
    #[cold]
    fn enter(&mut self, length: usize, lasts: Set, ties: Set) -> Option<(Set, Set)> {
        let (prefix, [from, to]) = (&self.word[..length], self.range);
        let may_reach = length < self.alphabet.size && from.starts_with(prefix);
        if prefix < from && !may_reach || !to.is_empty() && prefix >= to {
            return None;
        }
        let is_inside = length >= 3 && prefix >= from && !to.starts_with(prefix);
        self.edge = if is_inside { length } else { usize::MAX };
        if length <= 3 {
            self.triples = Default::default();
        }
        match length {
            3 => self.tabulate(),
            _ => Some((lasts, ties)),
        }
    }

    /// Fills `triples` for a prefix of three symbols. Then it answers for that prefix as `enter` does.
    fn tabulate(&mut self) -> Option<(Set, Set)> {
        let (alphabet, word, size) = (&self.alphabet, self.word, self.alphabet.size as u8);
        let read = |symbols: &[u8], back| alphabet.compare(symbols.iter().copied(), back, &word);
        for (o, p) in (0..size).flat_map(|o| (0..size).map(move |p| (o, p))) {
            let (less, equal) = &mut self.triples[usize::from(o)][usize::from(p)];
            for x in (0..size).filter(|&x| x != o && x != p && o != p) {
                let (forwards, backwards) = (read(&[o, p, x], false), read(&[x, p, o], true));
                let least = forwards.min(backwards).min(read(&[p, x], false));
                *less |= Set::from(least == Less) << x;
                *equal |= Set::from(forwards == Equal) << x;
                *equal |= Set::from(backwards == Equal) << x << BACK;
            }
        }
        let may_end = |&z: &u8| !word[..3].contains(&z) && self.ties([z, 0, word[1]]).is_some();
        let lasts = (0..size).filter(may_end).map(|z| 1 << z).sum();
        // Forwards, the first triple starts the word itself.
        let ties = self.ties([0, word[1], word[2]])? & !1;
        Some((lasts, ties << 2))
    }

    /// The readings of this triple that are equal to the word so far, or none if one is less.
    #[inline(always)]
    fn ties(&self, [o, p, x]: [u8; 3]) -> Option<Set> {
        let (less, equal) = self.triples[usize::from(o)][usize::from(p)];
        (less >> x & 1 == 0).then_some(equal >> x & BOTH_WAYS)
    }

    /// Visits a whole word, if it is least and its oriented parts are oriented.
    #[inline(never)]
    fn finish(&mut self, ties: Set, visit: &mut impl Visit) -> Check {
        let word = &self.word[..self.alphabet.size];
        let (size, o, p) = (word.len(), word[word.len() - 2], word[word.len() - 1]);
        // Two triples go round the end of the word.
        let Some((one, other)) = self.ties([o, p, 0]).zip(self.ties([p, 0, word[1]])) else {
            return Ok(());
        };
        let is_less = |tie: usize| {
            let (back, end) = (tie >= BACK, tie % BACK);
            let (left, right) = word.split_at(if back { (end + 1) % size } else { end - 2 });
            let symbols = right.iter().chain(left).copied();
            match back {
                false => self.alphabet.compare(symbols, back, word) == Less,
                true => self.alphabet.compare(symbols.rev(), back, word) == Less,
            }
        };
        // Rank 0 comes first, so a part is unoriented if the other ranks come in descending order.
        let mut oriented = self.alphabet.oriented.iter().cloned();
        let descends = |run: Range<usize>| self.position[run].iter().rev().is_sorted();
        if members(ties | one << size | other << size << 1).any(is_less) || oriented.any(descends) {
            return Ok(());
        }
        // The arcs form one path, and the last of them closes it.
        self.rho[usize::from(p)] = self.alphabet.omega[0];
        visit(&self.rho, &self.position)
    }
}
