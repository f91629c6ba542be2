//! Twisted comparisons: a word against the standardizations of its rotations and reflections.
//!
//! A comparison reads the word from some position, forwards or backwards. Reading backwards also
//! negates the ranks. Three letters decide most comparisons, so [`Windows`] tabulates those, and
//! only a comparison that is still tied after three is carried on letter by letter.

use std::cmp::Ordering;

use super::alphabet::{Alphabet, Set, Table, has, members, single};

pub(super) const FORWARDS: bool = true;
pub(super) const BACKWARDS: bool = false;

/// The letters that [`Windows`] compares.
pub(super) const HEAD: u8 = 3;

/// Some comparisons, each named by the position that it starts from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Comparisons {
    pub forwards: Set,
    pub backwards: Set,
}

/// The auxiliary standardization of a reading, one letter at a time.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading<const DIRECTION: bool> {
    /// The colours met so far, each as its symbol of rank 0.
    met: Set,
    /// For each colour met, its first symbol in this reading.
    origin: Table<u8>,
    /// For each colour met, the symbol that its origin becomes.
    image: Table<u8>,
    /// For each part, how many symbols the colours given out so far have.
    given: Table<u8>,
}

impl<const DIRECTION: bool> Reading<DIRECTION> {
    /// What `symbol` would become if it were read next.
    #[inline(always)]
    fn peek(&self, alphabet: &Alphabet, symbol: u8) -> u8 {
        let colour = alphabet.base[symbol];
        let first = alphabet.first_alike[symbol];
        let origin = self.origin[colour];
        let rank = match DIRECTION {
            FORWARDS => alphabet.difference[origin][symbol],
            BACKWARDS => alphabet.difference[symbol][origin],
        };
        let (old, new) = (self.image[colour] + rank, first + self.given[first]);
        std::hint::select_unpredictable(self.met & single(colour) != 0, old, new)
    }

    /// Reads `symbol`, which becomes `image`.
    #[inline(always)]
    fn record(&mut self, alphabet: &Alphabet, symbol: u8, image: u8) {
        if alphabet.base[image] == image {
            let colour = alphabet.base[symbol];
            self.met |= single(colour);
            self.origin[colour] = symbol;
            self.image[colour] = image;
            self.given[alphabet.first_alike[symbol]] += alphabet.length[symbol];
        }
    }

    /// Compares the first `letters` of the reading from `start` with those of `word`. The first
    /// `tied` are known to be equal.
    #[inline(always)]
    pub fn compare(
        &mut self,
        alphabet: &Alphabet,
        word: &Table<u8>,
        start: u8,
        tied: u8,
        letters: u8,
    ) -> Ordering {
        let mut position = start;
        for index in 0..letters {
            let (symbol, own) = (word[position], word[index]);
            if index >= tied {
                let image = self.peek(alphabet, symbol);
                if image != own {
                    return image.cmp(&own);
                }
            }
            self.record(alphabet, symbol, own);
            position = match DIRECTION {
                FORWARDS if position + 1 == alphabet.size => 0,
                FORWARDS => position + 1,
                BACKWARDS if position == 0 => alphabet.size - 1,
                BACKWARDS => position - 1,
            };
        }
        Ordering::Equal
    }

    /// How each of `symbols`, if read next, would compare with the word's own next symbol.
    #[inline(always)]
    pub fn outlook(&self, alphabet: &Alphabet, symbols: Set, own: u8) -> Outlook {
        let mut outlook = Outlook::default();
        for symbol in members(symbols) {
            let image = self.peek(alphabet, symbol);
            outlook.smaller |= Set::from(image < own) << symbol;
            outlook.tied |= Set::from(image == own) << symbol;
        }
        outlook
    }
}

/// What each choice of one symbol would do to some comparisons.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Outlook {
    /// The choices that make a reading smaller than the word.
    pub smaller: Set,
    /// The choices that leave a comparison undecided.
    pub tied: Set,
}

impl Outlook {
    pub fn join(&mut self, other: Self) {
        self.smaller |= other.smaller;
        self.tied |= other.tied;
    }
}

/// For adjacent symbols a and b, what each next symbol c does.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    /// The c for which a b c, b c or c b a reads smaller than the head of the word.
    pub smaller: Set,
    /// The c for which a b c reads as the head.
    pub forwards: Set,
    /// The c for which c b a reads as the head.
    pub backwards: Set,
}

impl Window {
    pub fn tied(self) -> Set {
        self.forwards | self.backwards
    }
}

/// The first three letters of every comparison, for the words with one head.
#[derive(Default)]
pub(super) struct Windows {
    pub after: Table<Table<Window>>,
    /// For each a, the b for which a b or b a reads smaller than the start of the head.
    pub smaller_pairs: Table<Set>,
    /// The head that they are for.
    head: Option<[u8; HEAD as usize]>,
}

impl Windows {
    /// Tabulates the comparisons with the first three letters of `word`, unless it holds those already.
    #[inline(never)]
    pub fn fill(&mut self, alphabet: &Alphabet, word: &Table<u8>) {
        let head = Some([word[0], word[1], word[2]]);
        if self.head == head {
            return;
        }
        *self = Self::default();
        self.head = head;
        self.add::<FORWARDS>(alphabet, word);
        self.add::<BACKWARDS>(alphabet, word);
        for a in 0..alphabet.size {
            for b in 0..alphabet.size {
                self.after[a][b].smaller |= self.smaller_pairs[b];
            }
        }
    }

    /// Looks at the windows of a whole word that end at position `from` or later, or wrap round.
    /// Gives the comparisons that they leave tied, or nothing if one rejects the word.
    #[inline(always)]
    pub fn scan(&self, word: &Table<u8>, size: u8, from: u8) -> Option<Comparisons> {
        let (mut tied, mut smaller) = (Comparisons::default(), false);
        let (mut a, mut b) = (word[from - 2], word[from - 1]);
        let mut look = |start: u8, end: u8| {
            let (window, c) = (self.after[a][b], word[end]);
            smaller |= has(window.smaller, c);
            tied.forwards |= Set::from(has(window.forwards, c)) << start;
            tied.backwards |= Set::from(has(window.backwards, c)) << end;
            (a, b) = (b, c);
        };
        (from..size).for_each(|end| look(end - 2, end));
        look(size - 2, 0);
        look(size - 1, 1);
        (!smaller).then_some(tied)
    }

    fn add<const DIRECTION: bool>(&mut self, alphabet: &Alphabet, word: &Table<u8>) {
        let all = alphabet.whole.unused;
        for first in members(all).filter(|&symbol| alphabet.first_alike[symbol] == 0) {
            let mut reading = Reading::<DIRECTION>::default();
            reading.record(alphabet, first, 0);
            let seconds = reading.outlook(alphabet, all & !single(first), word[1]);
            for second in members(seconds.smaller) {
                let (b, c) = if DIRECTION == FORWARDS {
                    (first, second)
                } else {
                    (second, first)
                };
                self.smaller_pairs[b] |= single(c);
            }
            for second in members(seconds.tied) {
                let mut reading = reading;
                reading.record(alphabet, second, word[1]);
                let others = all & !single(first) & !single(second);
                let thirds = reading.outlook(alphabet, others, word[2]);
                if DIRECTION == FORWARDS {
                    self.after[first][second].smaller |= thirds.smaller;
                    self.after[first][second].forwards |= thirds.tied;
                } else {
                    for third in members(thirds.smaller) {
                        self.after[third][second].smaller |= single(first);
                    }
                    for third in members(thirds.tied) {
                        self.after[third][second].backwards |= single(first);
                    }
                }
            }
        }
    }
}
