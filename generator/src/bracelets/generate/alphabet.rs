//! The letters of a type as numbered symbols, and the fixed content of its words.
//!
//! Symbols are numbered by colour and then by rank. The k-th occurrence of an unoriented colour
//! counts as its rank k. So a word is an order of N distinct symbols, words compare as those
//! orders do, and ω is one fixed permutation of the symbols.

use std::ops::{Index, IndexMut};

use crate::bracelets::{
    AnnotatedType, Letter,
    annotated::{auxiliary_order, factorial},
};

/// A set of symbols or of positions, one bit for each.
pub(super) type Set = u32;

pub(super) fn single(member: u8) -> Set {
    1 << member
}

pub(super) fn has(set: Set, member: u8) -> bool {
    set >> member & 1 == 1
}

/// The members in ascending order.
pub(super) fn members(mut set: Set) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as u8);
        set &= set.wrapping_sub(1);
        least
    })
}

/// A value for each symbol or position. Its size is a power of two, to need no bounds check.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Table<T>([T; 32]);

impl<T: Copy> Table<T> {
    pub fn filled(value: T) -> Self {
        Self([value; 32])
    }

    /// The first 16 values.
    #[cfg(target_arch = "x86_64")]
    pub fn first_lanes(&self) -> [T; 16] {
        *self.0.first_chunk().expect("a table has 32 values")
    }
}

impl<T> Index<u8> for Table<T> {
    type Output = T;

    fn index(&self, index: u8) -> &T {
        &self.0[usize::from(index) % 32]
    }
}

impl<T> IndexMut<u8> for Table<T> {
    fn index_mut(&mut self, index: u8) -> &mut T {
        &mut self.0[usize::from(index) % 32]
    }
}

/// What generation needs to know of each symbol.
#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    pub kind: AnnotatedType,
    /// The number N of symbols.
    pub size: u8,
    pub letter: Table<Letter>,
    /// The image under ω.
    pub omega: Table<u8>,
    /// The length of the symbol's cycle.
    pub length: Table<u8>,
    /// The symbol of the same colour with rank 0.
    pub base: Table<u8>,
    /// The least symbol with the same part.
    pub first_alike: Table<u8>,
    /// For two symbols of one colour, the second's rank less the first's, modulo the length.
    pub difference: Table<Table<u8>>,
    same_colour: Table<Set>,
    /// The symbols that a standardized word may use once it has used this one.
    unlocks: Table<Set>,
    /// The symbol one rank below, cyclically.
    below: Table<Set>,
    /// The oriented symbols of rank 2. In the order 0, λ − 1, …, 2 only rank 1 can follow.
    rank_two: Set,
    /// The content before any letter is placed.
    pub whole: Content,
}

/// What a standardized prefix leaves for the rest of the word.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Content {
    pub unused: Set,
    /// The unused symbols that keep the word standardized.
    unlocked: Set,
    /// For each oriented colour whose ranks have only descended, the symbol that would go on so.
    pub descending: Set,
}

impl Alphabet {
    pub fn new(kind: AnnotatedType) -> Self {
        let mut alphabet = Self {
            kind,
            size: kind.symbols() as u8,
            letter: Table::default(),
            omega: Table::default(),
            length: Table::default(),
            base: Table::default(),
            first_alike: Table::default(),
            difference: Table::default(),
            same_colour: Table::default(),
            unlocks: Table::default(),
            below: Table::default(),
            rank_two: 0,
            whole: Content::default(),
        };
        let mut base = 0;
        for (colour, part) in kind.parts().iter().enumerate() {
            alphabet.add_colour(colour, base);
            base += part.length;
        }
        alphabet
    }

    fn add_colour(&mut self, colour: usize, base: u8) {
        let part = self.kind.parts()[colour];
        let length = part.length;
        let earlier_alike = (colour - self.kind.first_alike(colour)) as u8;
        let own = (single(length) - 1) << base;
        for rank in 0..length {
            let symbol = base + rank;
            let above = base + (rank + 1) % length;
            let below = base + (rank + length - 1) % length;
            self.letter[symbol] = Letter {
                colour: colour as u8,
                rank: part.oriented.then_some(rank),
            };
            self.omega[symbol] = if part.oriented { above } else { below };
            self.length[symbol] = length;
            self.base[symbol] = base;
            self.first_alike[symbol] = base - earlier_alike * length;
            self.same_colour[symbol] = own;
            self.unlocks[symbol] = if part.oriented { own } else { single(above) };
            self.below[symbol] = single(below);
            for other in 0..length {
                self.difference[symbol][base + other] = (other + length - rank) % length;
            }
        }
        self.whole.unused |= own;
        if earlier_alike == 0 {
            self.whole.unlocked |= single(base);
        } else {
            self.unlocks[base - length] |= single(base);
        }
        if part.oriented {
            self.whole.descending |= single(base);
            self.rank_two |= single(base + 2);
        }
    }

    /// The table of `kernel_bracelets.wgsl`.
    pub fn table(&self) -> Vec<u32> {
        let mut table = vec![self.whole.unlocked, self.whole.descending, self.rank_two];
        for x in 0..self.size {
            let (rank, first) = (x - self.base[x], self.first_alike[x]);
            let [colour, part] = [x, first].map(|x| self.letter[x].colour);
            let fields = [self.omega[x], rank, self.length[x], first, colour, part];
            let placed = fields.into_iter().zip([0, 5, 10, 15, 20, 23]);
            table.push(placed.map(|(field, bit)| u32::from(field) << bit).sum());
            table.extend([self.unlocks[x], self.same_colour[x], self.below[x]]);
        }
        table
    }

    /// The symbols that keep the word standardized and force no forbidden order of ranks.
    #[inline]
    pub fn choices(&self, content: Content) -> Set {
        content.unlocked & !(content.descending & self.rank_two)
    }

    /// The content after `symbol` is placed.
    #[inline]
    pub fn take(&self, content: Content, symbol: u8) -> Content {
        let unused = content.unused & !single(symbol);
        let goes_on = Set::from(has(content.descending, symbol)) * self.below[symbol];
        Content {
            unused,
            unlocked: (content.unlocked | self.unlocks[symbol]) & unused,
            descending: content.descending & !self.same_colour[symbol] | goes_on,
        }
    }

    /// Whether the unused symbols can be placed between `previous` and symbol 0 with no two of one
    /// unoriented colour side by side. Two such neighbours would force a fixed point of the target.
    pub fn can_separate(&self, content: Content, previous: u8) -> bool {
        let unoriented = members(content.unused).filter(|&x| self.letter[x].rank.is_none());
        unoriented.map(|x| self.same_colour[x]).all(|colour| {
            let ends = u32::from(has(colour, previous)) + u32::from(has(colour, 0));
            2 * (content.unused & colour).count_ones() - 1 + ends <= content.unused.count_ones()
        })
    }

    /// The number of standardized ways to use up `content`, forbidden orders included.
    pub fn completions(&self, content: Content) -> u128 {
        let mut orders = factorial(content.unused.count_ones() as usize);
        let mut unopened = Vec::new();
        let mut base = 0;
        for &part in self.kind.parts() {
            if !part.oriented {
                let left = content.unused & self.same_colour[base];
                orders /= factorial(left.count_ones() as usize);
            }
            if has(content.unused, base) {
                unopened.push(part);
            }
            base += part.length;
        }
        orders / auxiliary_order(&unopened)
    }
}
