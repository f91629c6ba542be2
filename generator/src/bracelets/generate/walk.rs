//! The depth-first walk of the prenecklace tree.
//!
//! Placing symbol x after symbol p forces the target arc p → ω(x). The arcs so far form disjoint
//! paths, so exactly one x would close a proper cycle, and the ends of the paths tell which.

use std::{cmp::Ordering, ops::ControlFlow};

use super::{
    Representative,
    alphabet::{Alphabet, Content, Set, Table, has, members, single},
    compare::{BACKWARDS, Comparisons, FORWARDS, HEAD, Outlook, Reading, Windows},
    tail::{Orders, TABLES, TAIL, Tables, Tail, Tails},
};
use crate::bracelets::Letter;

/// A stem is a shortest prefix, of three letters or more, with at most this many words below it.
/// A longer stem decides more comparisons for each tail, and a shorter one meets each more often.
const STEM_WORDS: u128 = 1 << 26;

/// A prefix that no test has rejected. Its letters and arcs are in the [`Walk`].
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub length: u8,
    pub content: Content,
    /// The comparisons that have read three letters or more, and are tied so far. Those that read
    /// forwards wait for the next position, and the others for the last.
    tied: Comparisons,
    /// What the symbol in the last position will do to the comparisons that wait for it.
    last: Outlook,
}

/// A word under construction. Once only the tail is left, it is written in ascending order.
#[derive(Clone, Debug, Default)]
pub(super) struct Spelling {
    /// The symbol at each position.
    pub word: Table<u8>,
    /// The position of each symbol.
    pub position: Table<u8>,
}

pub(super) struct Walk<'a> {
    alphabet: &'a Alphabet,
    tables: &'static Tables,
    spelling: Spelling,
    /// For the end of each path, the x for which the path starts at ω(x).
    path_entry: Table<u8>,
    /// For each x that is unused or first, the end of the path that starts at ω(x).
    path_end: Table<u8>,
    windows: Windows,
}

impl<'a> Walk<'a> {
    /// A walk that has yet to [go to](Self::go_to) a prefix.
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            tables: &TABLES,
            spelling: Spelling::default(),
            path_entry: Table::default(),
            path_end: Table::default(),
            windows: Windows::default(),
        }
    }

    /// Starts afresh at `prefix`, and gives its node unless a test rejects it.
    pub fn go_to(&mut self, prefix: &[Letter]) -> Option<Node> {
        let alphabet = self.alphabet;
        self.path_end = alphabet.omega;
        for symbol in 0..alphabet.size {
            self.path_entry[alphabet.omega[symbol]] = symbol;
        }
        let mut node = Node {
            length: 0,
            content: alphabet.whole,
            tied: Comparisons::default(),
            last: Outlook::default(),
        };
        for &letter in prefix {
            let symbol = members(self.choices(&node)).find(|&x| alphabet.letter[x] == letter)?;
            let child = self.child(&node, symbol)?;
            self.link(&node, symbol);
            node = child;
        }
        (alphabet.kind.is_even() && !self.is_crowded(&node)).then_some(node)
    }

    /// Whether an unoriented colour has too many letters left to be kept apart. The forced arcs
    /// would show that only deep in the tree, so it is worth asking above the stems.
    fn is_crowded(&self, node: &Node) -> bool {
        let previous = |position| self.spelling.word[position];
        let last = node.length.checked_sub(1).map(previous);
        last.is_some_and(|last| !self.alphabet.can_separate(node.content, last))
    }

    /// The symbols that the content, the forced arcs and the windows allow next.
    #[inline(always)]
    pub fn choices(&self, node: &Node) -> Set {
        let word = &self.spelling.word;
        if node.length == 0 {
            return single(0);
        }
        let previous = word[node.length - 1];
        let mut choices = self.alphabet.choices(node.content) & !single(self.path_entry[previous]);
        if node.length >= HEAD {
            choices &= !self.windows.after[word[node.length - 2]][previous].smaller;
        }
        choices
    }

    /// Writes one of the choices after `node` and advances the comparisons, unless one rejects.
    #[inline(always)]
    pub fn child(&mut self, node: &Node, symbol: u8) -> Option<Node> {
        let here = node.length;
        self.spelling.word[here] = symbol;
        let mut child = Node {
            length: here + 1,
            content: self.alphabet.take(node.content, symbol),
            ..*node
        };
        if child.length < HEAD {
            return Some(child);
        }
        if child.length == HEAD {
            self.open_head(&mut child)?;
        }
        let word = &self.spelling.word;
        let window = self.windows.after[word[here - 2]][word[here - 1]];
        for start in members(node.tied.forwards) {
            let (mut reading, read) = (Reading::<FORWARDS>::default(), here - start);
            match reading.compare(self.alphabet, word, start, read, read + 1) {
                Ordering::Less => return None,
                Ordering::Equal => {}
                Ordering::Greater => child.tied.forwards &= !single(start),
            }
        }
        // The reading forwards from position 0 is the word itself.
        child.tied.forwards |= (Set::from(has(window.forwards, symbol)) << (here - 2)) & !1;
        if has(window.backwards, symbol) {
            let mut reading = Reading::<BACKWARDS>::default();
            match reading.compare(self.alphabet, word, here, HEAD, child.length) {
                Ordering::Less => return None,
                Ordering::Equal => child.tied.backwards |= single(here),
                Ordering::Greater => {}
            }
        }
        if has(node.tied.backwards, here - 1) {
            self.await_last(&mut child, here - 1);
        }
        let unused = child.content.unused;
        (unused == 0 || unused & !child.last.smaller != 0).then_some(child)
    }

    /// Tabulates the windows for a new head, unless the head is not least in its own window.
    #[cold]
    fn open_head(&mut self, head: &mut Node) -> Option<()> {
        let word = &self.spelling.word;
        self.windows.fill(self.alphabet, word);
        for symbol in members(head.content.unused) {
            let window = self.windows.after[symbol][0];
            head.last.smaller |= Set::from(has(window.smaller, word[1])) << symbol;
            head.last.smaller |= Set::from(has(self.windows.smaller_pairs[symbol], 0)) << symbol;
        }
        (!has(self.windows.after[0][word[1]].smaller, word[2])).then_some(())
    }

    /// Notes what the last position will do to the reading backwards from `start`, which is tied
    /// down to position 0. The word's own letter at that point has just been written.
    #[inline(never)]
    fn await_last(&self, node: &mut Node, start: u8) {
        let (word, read) = (&self.spelling.word, start + 1);
        let mut reading = Reading::<BACKWARDS>::default();
        reading.compare(self.alphabet, word, start, read, read);
        node.last
            .join(reading.outlook(self.alphabet, node.content.unused, word[read]));
    }

    /// Adds the arc that is forced by placing `symbol` after `node`.
    #[inline(always)]
    pub fn link(&mut self, node: &Node, symbol: u8) {
        self.spelling.position[symbol] = node.length;
        if node.length > 0 {
            let previous = self.spelling.word[node.length - 1];
            let (entry, end) = (self.path_entry[previous], self.path_end[symbol]);
            self.path_entry[end] = entry;
            self.path_end[entry] = end;
        }
    }

    #[inline(always)]
    fn unlink(&mut self, node: &Node, symbol: u8) {
        if node.length > 0 {
            let previous = self.spelling.word[node.length - 1];
            let (entry, end) = (self.path_entry[previous], self.path_end[symbol]);
            self.path_entry[end] = symbol;
            self.path_end[entry] = previous;
        }
    }

    /// Visits the least realizable words that start with `node`, in ascending order.
    pub fn run<B>(
        &mut self,
        node: &Node,
        visit: &mut impl FnMut(&Representative) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let size = self.alphabet.size;
        if node.length == size {
            return match self.finish_comparisons(node, &self.spelling.word) {
                Some(symmetries) => visit(&self.representative(0, symmetries)),
                None => ControlFlow::Continue(()),
            };
        }
        if self.is_crowded(node) {
            return ControlFlow::Continue(());
        }
        let has_tail = node.length >= HEAD && size - node.length > TAIL as u8;
        if has_tail && self.alphabet.completions(node.content) <= STEM_WORDS {
            let mut tails = Tails::new(self.spelling.word, node.length, node.tied.backwards);
            // The tails carry on the comparisons that wait for the last position so far.
            let mut stem = *node;
            stem.last.tied = 0;
            return self.descend(&stem, &mut tails, visit);
        }
        self.for_each_child(node, |walk, child| walk.run(child, visit))
    }

    #[inline(always)]
    fn for_each_child<B>(
        &mut self,
        node: &Node,
        mut enter: impl FnMut(&mut Self, &Node) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for symbol in members(self.choices(node)) {
            if let Some(child) = self.child(node, symbol) {
                self.link(node, symbol);
                enter(self, &child)?;
                self.unlink(node, symbol);
            }
        }
        ControlFlow::Continue(())
    }

    /// Visits the words below a node between a stem and the tail.
    fn descend<B>(
        &mut self,
        node: &Node,
        tails: &mut Tails,
        visit: &mut impl FnMut(&Representative) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.alphabet.size - node.length == TAIL as u8 + 1 {
            self.for_each_child(node, |walk, child| walk.fill_tail(child, tails, visit))
        } else {
            self.for_each_child(node, |walk, child| walk.descend(child, tails, visit))
        }
    }

    /// Visits the words below a node that leaves five symbols.
    #[inline(always)]
    fn fill_tail<B>(
        &mut self,
        node: &Node,
        tails: &mut Tails,
        visit: &mut impl FnMut(&Representative) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let tail = tails.get(self.alphabet, &self.windows, node.content, node.last);
        for (position, symbol) in (node.length..).zip(tail.symbols) {
            self.spelling.word[position] = symbol;
            self.spelling.position[symbol] = position;
        }
        let (mut orders, tied) = self.orders(node, tail);
        while orders != 0 {
            let index = orders.trailing_zeros() as usize;
            let others = orders & (orders - 1);
            let undecided = (orders ^ others) & tied != 0;
            orders = others;
            let mut symmetries = Comparisons::default();
            if undecided {
                let word =
                    self.tables.orders[index].arrange(&self.spelling.word, self.alphabet.size);
                match self.finish_comparisons(node, &word) {
                    Some(found) => symmetries = found,
                    None => continue,
                }
            }
            visit(&self.representative(index, symmetries))?;
        }
        ControlFlow::Continue(())
    }

    /// The realizable orders of `tail` that no table rejects, and the orders that leave some
    /// comparison undecided.
    #[inline(always)]
    fn orders(&self, node: &Node, tail: &Tail) -> (Orders, Orders) {
        let (word, tables) = (&self.spelling.word, self.tables);
        let (unused, previous) = (node.content.unused, word[node.length - 1]);
        let window = self.windows.after[word[node.length - 2]][previous];
        let mut first = Outlook {
            smaller: window.smaller,
            tied: window.tied(),
        };
        for start in members(node.tied.forwards) {
            let (mut reading, read) = (Reading::<FORWARDS>::default(), node.length - start);
            reading.compare(self.alphabet, word, start, read, read);
            first.join(reading.outlook(self.alphabet, unused, word[read]));
        }
        let openings = tail.openings[previous];
        let rejected =
            tables.starting[tail.slots(first.smaller)] | tables.opening(openings.smaller);
        let allowed = tail.allowed & tables.realizable(tail, &self.path_end) & !rejected;
        let mut tied =
            tail.tied | tables.starting[tail.slots(first.tied)] | tables.opening(openings.tied);
        // This comparison waits for a letter of the word's own that lies in the tail.
        if has(node.tied.backwards, node.length - 1) {
            tied = Orders::MAX;
        }
        (allowed, tied)
    }

    /// Ends the comparisons of a whole word below `node`. Gives those that tie to the end, or
    /// nothing if one rejects the word.
    #[inline(never)]
    fn finish_comparisons(&self, node: &Node, word: &Table<u8>) -> Option<Comparisons> {
        let tied = self.windows.scan(word, self.alphabet.size, node.length)?;
        Some(Comparisons {
            forwards: self.tied_to_the_end::<FORWARDS>(word, tied.forwards | node.tied.forwards)?,
            backwards: self
                .tied_to_the_end::<BACKWARDS>(word, tied.backwards | node.tied.backwards)?,
        })
    }

    #[inline(always)]
    fn tied_to_the_end<const DIRECTION: bool>(&self, word: &Table<u8>, starts: Set) -> Option<Set> {
        let (alphabet, mut tied) = (self.alphabet, 0);
        for start in members(starts) {
            match Reading::<DIRECTION>::default().compare(
                alphabet,
                word,
                start,
                HEAD,
                alphabet.size,
            ) {
                Ordering::Less => return None,
                Ordering::Equal => tied |= single(start),
                Ordering::Greater => {}
            }
        }
        Some(tied)
    }

    #[inline(always)]
    fn representative(&self, order: usize, symmetries: Comparisons) -> Representative<'_> {
        Representative {
            alphabet: self.alphabet,
            spelling: &self.spelling,
            order: &self.tables.orders[order],
            symmetries,
        }
    }
}
