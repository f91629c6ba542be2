//! The least words of a type, in ascending order (SPEC.md, "Least words").
//!
//! The walk extends every word that is its own reading from position 0. It drops a prefix for two
//! reasons only, and neither can apply to a least word: some reading is already smaller, or rho
//! already has a cycle that misses a point. Skipping a comparison could only add a case.

use std::cmp::Ordering;
use std::ops::Range;

use super::super::refusal::Check;
use super::alphabet::{Alphabet, Set, Table, members};
use super::avoidance::Padded;

/// Takes the target of each case.
pub type Visit<'a> = &'a mut dyn FnMut(&[u8]) -> Check;

/// What is known of a prefix.
#[derive(Clone, Copy, Default)]
struct Node {
    /// The symbols that may come next.
    free: Set,
    /// The starts of the readings that are equal to the word so far.
    forwards: Set,
    backwards: Set,
    /// Whether every word with this prefix is in the range.
    inside: bool,
}

struct Walk<'a> {
    alphabet: &'a Alphabet,
    range: [&'a [u8]; 2],
    visit: Visit<'a>,
    word: Table,
    position: Table,
    /// Placing x after p makes rho take the position of p to that of omega(x).
    rho: Table,
    /// Those arcs form paths. These give the first symbol of a path from its last, and the reverse.
    first: Table,
    last: Table,
    /// For each p, the x for which a reading that starts on the pair p x has a second symbol that is
    /// less than the word's, and those for which the least such symbol is equal.
    less: [Set; 32],
    equal: [Set; 32],
}

/// Visits the least words from `from` on, and below `to` unless that is empty.
pub fn for_each(alphabet: &Alphabet, range: [&[u8]; 2], visit: Visit) -> Check {
    let (zeros, identity) = ([0; 32], std::array::from_fn(|symbol| symbol as u8));
    let (less, equal) = ([0; 32], [0; 32]);
    let mut walk = Walk {
        alphabet,
        range,
        visit,
        word: zeros,
        position: zeros,
        rho: zeros,
        first: identity,
        last: identity,
        less,
        equal,
    };
    // Some reading starts with symbol 0, so a least word does.
    let free = alphabet.starts & !1 | alphabet.unlocks[0];
    walk.extend(
        1,
        Node {
            free,
            ..Node::default()
        },
    )
}

impl Walk<'_> {
    /// Goes through the words that start with the first `length` symbols of `self.word`.
    fn extend(&mut self, length: usize, mut node: Node) -> Check {
        let (alphabet, p) = (self.alphabet, usize::from(self.word[length - 1]));
        if !node.inside {
            let (prefix, [from, to]) = (&self.word[..length], self.range);
            let may_reach = length < alphabet.size && from.starts_with(prefix);
            if prefix < from && !may_reach || !to.is_empty() && prefix >= to {
                return Ok(());
            }
            node.inside = prefix >= from && !to.starts_with(prefix);
        }
        if length == alphabet.size {
            return self.finish(node);
        } else if length == 2 {
            self.tabulate_pairs();
        }
        let head = self.first[p];
        let closing = 1 << alphabet.inverse[usize::from(head)];
        let less = if length == 1 { 0 } else { self.less[p] };
        for x in members(node.free & !closing & !less) {
            (self.word[length], self.position[x]) = (x as u8, length as u8);
            let free = node.free & !(1 << x) | alphabet.unlocks[x];
            let mut new = Node {
                free,
                backwards: 0,
                ..node
            };
            if length == 1 || self.equal[p] >> x & 1 == 1 {
                new.forwards |= 1 << (length - 1) & !1;
                new.backwards = 1 << length;
            }
            let Some(mut next) = self.compare_all(new, length + 1, false) else {
                continue;
            };
            // A backward reading stops at position 0 until the word is whole.
            next.backwards |= node.backwards;

            let y = alphabet.omega[x];
            let tail = self.last[usize::from(y)];
            self.rho[p] = y;
            (self.first[usize::from(tail)], self.last[usize::from(head)]) = (head, tail);
            self.extend(length + 1, next)?;
            (self.first[usize::from(tail)], self.last[usize::from(head)]) = (y, p as u8);
        }
        Ok(())
    }

    #[cold]
    fn tabulate_pairs(&mut self) {
        let (alphabet, start) = (self.alphabet, &self.word[..2]);
        (self.less, self.equal) = ([0; 32], [0; 32]);
        for p in 0..alphabet.size {
            for x in (0..alphabet.size).filter(|&x| x != p) {
                let pair = [p as u8, x as u8];
                let forwards = alphabet.compare::<true>(pair.iter(), start);
                let order = forwards.min(alphabet.compare::<false>(pair.iter().rev(), start));
                self.less[p] |= Set::from(order == Ordering::Less) << x;
                self.equal[p] |= Set::from(order == Ordering::Equal) << x;
            }
        }
    }

    /// Keeps the readings that are still equal to the word, or gives none if one is smaller.
    #[inline(always)]
    fn compare_all(&self, mut node: Node, length: usize, whole: bool) -> Option<Node> {
        let word = &self.word[..length];
        let wrapped = if whole { word } else { &[] };
        for start in members(node.forwards) {
            match self
                .alphabet
                .compare::<true>(word[start..].iter().chain(wrapped), word)
            {
                Ordering::Less => return None,
                order => node.forwards ^= Set::from(order.is_gt()) << start,
            }
        }
        for start in members(node.backwards) {
            let symbols = wrapped.iter().chain(&word[..=start]).rev();
            match self.alphabet.compare::<false>(symbols, word) {
                Ordering::Less => return None,
                order => node.backwards ^= Set::from(order.is_gt()) << start,
            }
        }
        Some(node)
    }

    #[inline(never)]
    fn finish(&mut self, mut node: Node) -> Check {
        let (alphabet, size) = (self.alphabet, self.alphabet.size);
        let p = usize::from(self.word[size - 1]);
        if (self.less[p] | self.equal[p]) & 1 == 1 {
            node.forwards |= 1 << (size - 1);
            node.backwards |= 1;
        }
        // Rank 0 comes first, so a part is unoriented if the other ranks come in descending order.
        let descends =
            |run: &Range<usize>| self.position[run.clone()][1..].iter().rev().is_sorted();
        if self.compare_all(node, size, true).is_none() || alphabet.oriented.iter().any(descends) {
            return Ok(());
        }
        // The arcs form one path, and the last of them closes it.
        self.rho[p] = alphabet.omega[0];
        let (mut target, mut symbol) = (Padded::default(), 0);
        for point in &mut target[1..size] {
            symbol = usize::from(self.rho[symbol]);
            *point = self.position[symbol];
        }
        (self.visit)(&target[..size])
    }
}
