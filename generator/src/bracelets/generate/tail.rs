//! The last five positions of a word, with all 120 orders of their symbols handled at once.
//!
//! A set of orders is a bit mask, in lexicographic order from the lowest bit. Most of the
//! prenecklace tree lies in its last levels, and a few masks replace them.

use std::{cmp::Ordering, sync::LazyLock};

use rustc_hash::FxHashMap;

use super::{
    alphabet::{Alphabet, Content, Set, Table, has, members},
    compare::{BACKWARDS, FORWARDS, HEAD, Outlook, Reading, Windows},
};

/// The number of positions in the tail.
pub(super) const TAIL: usize = 5;

/// The number of paths that the forced target arcs form before the tail is filled.
const PATHS: usize = TAIL + 1;

/// A set of orders of the tail's symbols.
pub(super) type Orders = u128;

/// One order of the tail's symbols. The arrays are padded to load as one machine word.
#[derive(Debug, Default)]
pub(super) struct Order {
    /// The slot that each place of the tail takes.
    pub slots: [u8; 8],
    /// The place that each slot goes to.
    pub places: [u8; 8],
}

impl Order {
    fn new(slots: &[u8; TAIL]) -> Self {
        let mut order = Self::default();
        for (place, &slot) in slots.iter().enumerate() {
            order.slots[place] = slot;
            order.places[usize::from(slot)] = place as u8;
        }
        order
    }

    /// `word`, of `size` letters, with its last five put in this order. The first order, which
    /// changes nothing, also suits a shorter word.
    #[inline(always)]
    pub fn arrange(&self, word: &Table<u8>, size: u8) -> Table<u8> {
        let (mut arranged, start) = (*word, size.saturating_sub(TAIL as u8));
        for (place, slot) in (0..).zip(&self.slots[..TAIL]) {
            arranged[start + place] = word[start + slot];
        }
        arranged
    }
}

/// What holds for every tail. Its symbols are known by their slots, 0 to 4 in ascending order.
pub(super) struct Tables {
    /// Every order, from the least.
    pub orders: Vec<Order>,
    /// For each set of slots, the orders that start with one of them.
    pub starting: Table<Orders>,
    /// For each slot and each set of slots, the orders that start with the one and then one of the
    /// others.
    starting_with: [Table<Orders>; TAIL],
    /// For each shape of the paths, the orders that join them into one cycle.
    realizable: Vec<Orders>,
}

pub(super) static TABLES: LazyLock<Tables> = LazyLock::new(Tables::new);

impl Tables {
    fn new() -> Self {
        // Five distinct digits in base 6 name a shape. Those with no digit 5 are also the orders.
        let shapes = (0..PATHS.pow(TAIL as u32)).map(|index| {
            let digit = |place| (index / PATHS.pow((TAIL - 1 - place) as u32) % PATHS) as u8;
            let digits: [u8; TAIL] = std::array::from_fn(digit);
            let distinct = (1..TAIL).all(|place| !digits[..place].contains(&digits[place]));
            distinct.then_some(digits)
        });
        let orders = shapes.clone().flatten();
        let orders: Vec<_> = orders.filter(|d| !d.contains(&(TAIL as u8))).collect();
        let select = |keep: &dyn Fn(&[u8; TAIL]) -> bool| {
            let kept = orders.iter().enumerate().filter(|(_, order)| keep(order));
            kept.map(|(index, _)| 1 << index).sum::<Orders>()
        };
        let mut starting = Table::default();
        let mut starting_with = [Table::default(); TAIL];
        for slots in 0..1u8 << TAIL {
            starting[slots] = select(&|order| has(slots.into(), order[0]));
            for (first, table) in (0..).zip(&mut starting_with) {
                table[slots] = select(&|order| order[0] == first && has(slots.into(), order[1]));
            }
        }
        let realizable = shapes
            .map(|shape| shape.map_or(0, |ends| select(&|order| is_one_cycle(&ends, order))))
            .collect();
        Self {
            orders: orders.iter().map(Order::new).collect(),
            starting,
            starting_with,
            realizable,
        }
    }

    /// The orders whose first two slots are in `openings`, which has bit 5i + j for slots i, j.
    #[inline(always)]
    pub fn opening(&self, openings: Set) -> Orders {
        let orders = |first: usize| self.starting_with[first][(openings >> (TAIL * first)) as u8];
        (0..TAIL).map(orders).fold(0, |all, some| all | some)
    }

    /// The orders of `tail` that are realizable. For each unused symbol x, `path_end` gives the
    /// end of the path that starts at ω(x).
    #[inline(always)]
    pub fn realizable(&self, tail: &Tail, path_end: &Table<u8>) -> Orders {
        let ends = tail.symbols.iter().map(|&x| tail.slot[path_end[x]]);
        self.realizable[ends.fold(0, |index, end| index * PATHS + usize::from(end))]
    }
}

/// Whether `order` joins the paths into one cycle. The path that is entered by placing slot i
/// ends at slot `ends[i]`, where slot 5 stands for the symbol before the tail.
fn is_one_cycle(ends: &[u8; TAIL], order: &[u8; TAIL]) -> bool {
    let mut follower = [None; PATHS];
    let mut previous = TAIL as u8;
    for &slot in order {
        follower[usize::from(previous)] = Some(slot);
        previous = slot;
    }
    // The sixth path is entered from the last position, and has the end that no other has.
    let open_end = (0..PATHS as u8).find(|end| !ends.contains(end));
    let next = |&end: &u8| follower[usize::from(end)].map(|slot| ends[usize::from(slot)]);
    std::iter::successors(open_end, next).count() == PATHS
}

/// The tails below one prefix, the stem. Each is worked out once and then met many times.
pub(super) struct Tails {
    stem: Table<u8>,
    stem_length: u8,
    /// The readings backwards that are tied down to position 0, and can go on within the stem.
    waiting: Set,
    /// The index of each tail, by its symbols, its descents and the outlook for its last position.
    indices: FxHashMap<(Set, Set, Outlook), usize>,
    tails: Vec<Tail>,
}

impl Tails {
    /// No tails yet, below the first `stem_length` letters of `stem`, of which there are three or
    /// more. The readings backwards from `tied` are tied down to position 0.
    pub fn new(stem: Table<u8>, stem_length: u8, tied: Set) -> Self {
        Self {
            stem,
            stem_length,
            waiting: tied & ((1 << (stem_length - 1)) - 1),
            indices: FxHashMap::default(),
            tails: Vec::new(),
        }
    }

    /// The tail for `content`, where `last` is the outlook for the last position. Its ties need
    /// not include those of the readings that lie within the stem and the tail.
    #[inline(always)]
    pub fn get(
        &mut self,
        alphabet: &Alphabet,
        windows: &Windows,
        content: Content,
        last: Outlook,
    ) -> &Tail {
        let last = Outlook {
            smaller: last.smaller & content.unused,
            tied: last.tied & content.unused,
        };
        let key = (content.unused, content.descending, last);
        let index = self.indices.get(&key).copied().unwrap_or_else(|| {
            self.tails
                .push(self.work_out(alphabet, windows, content, last));
            self.indices.insert(key, self.tails.len() - 1);
            self.tails.len() - 1
        });
        &self.tails[index]
    }

    #[inline(never)]
    fn work_out(
        &self,
        alphabet: &Alphabet,
        windows: &Windows,
        content: Content,
        last: Outlook,
    ) -> Tail {
        let mut tail = Tail::new(alphabet, windows, content);
        let (mut word, start) = (self.stem, alphabet.size - TAIL as u8);
        let mut orders = tail.allowed;
        while orders != 0 {
            let index = orders.trailing_zeros();
            orders &= orders - 1;
            for (position, &slot) in (start..).zip(&TABLES.orders[index as usize].slots[..TAIL]) {
                word[position] = tail.symbols[usize::from(slot)];
            }
            let symbol = word[alphabet.size - 1];
            let outcome = match has(last.smaller, symbol) {
                true => Ordering::Less,
                false => self.compare(alphabet, windows, &word),
            };
            tail.allowed &= !(Orders::from(outcome.is_lt()) << index);
            tail.tied |= Orders::from(outcome.is_eq() || has(last.tied, symbol)) << index;
        }
        tail
    }

    /// The least outcome of the comparisons that start in the tail or wrap into it, each taken as
    /// far as the stem and the tail of `word` determine.
    fn compare(&self, alphabet: &Alphabet, windows: &Windows, word: &Table<u8>) -> Ordering {
        let (size, known) = (alphabet.size, self.stem_length);
        let start = size - TAIL as u8;
        let Some(mut tied) = windows.scan(word, size, start + 2) else {
            return Ordering::Less;
        };
        tied.backwards |= self.waiting;
        let forwards = members(tied.forwards)
            .map(|from| Reading::<FORWARDS>::default().compare(alphabet, word, from, HEAD, known));
        let backwards = members(tied.backwards).map(|from| {
            let letters = known.min((from + TAIL as u8) % size + 1);
            Reading::<BACKWARDS>::default().compare(alphabet, word, from, HEAD, letters)
        });
        forwards.chain(backwards).min().unwrap_or(Ordering::Greater)
    }
}

/// What holds for every prefix with one stem that leaves the same five symbols.
pub(super) struct Tail {
    /// The symbol in each slot.
    pub symbols: [u8; TAIL],
    /// The slot of each symbol, and 5 for those outside the tail.
    slot: Table<u8>,
    /// The orders that fit the content, and that no comparison within stem and tail rejects.
    pub allowed: Orders,
    /// The orders that leave one of those comparisons undecided.
    pub tied: Orders,
    /// For each symbol before the tail, what its window does to each choice of the first two slots.
    pub openings: Table<Outlook>,
}

impl Tail {
    /// The tail for `content`, with every order allowed that fits the content.
    fn new(alphabet: &Alphabet, windows: &Windows, content: Content) -> Self {
        let mut tail = Self {
            symbols: [0; TAIL],
            slot: Table::filled(TAIL as u8),
            allowed: fitting(alphabet, content),
            tied: 0,
            openings: Table::default(),
        };
        for (slot, symbol) in members(content.unused).enumerate() {
            tail.symbols[slot] = symbol;
            tail.slot[symbol] = slot as u8;
        }
        for previous in members(alphabet.whole.unused & !content.unused) {
            for (slot, symbol) in members(content.unused).enumerate() {
                let window = windows.after[previous][symbol];
                let opening = Outlook {
                    smaller: Set::from(tail.slots(window.smaller)) << (TAIL * slot),
                    tied: Set::from(tail.slots(window.tied())) << (TAIL * slot),
                };
                tail.openings[previous].join(opening);
            }
        }
        tail
    }

    /// The slots of those of `symbols` that are in the tail.
    #[inline(always)]
    pub fn slots(&self, symbols: Set) -> u8 {
        let bit = |slot: usize| u8::from(has(symbols, self.symbols[slot])) << slot;
        (0..TAIL).map(bit).sum()
    }
}

/// The orders of the unused symbols that are standardized and have no forbidden order of ranks.
fn fitting(alphabet: &Alphabet, content: Content) -> Orders {
    let left = content.unused.count_ones() as usize;
    let (choices, each): (_, usize) = (alphabet.choices(content), (1..left).product());
    // No symbol waits for another, and no forbidden order has begun.
    if choices == content.unused && (left == 1 || content.descending & choices == 0) {
        return (1 << (left * each)) - 1;
    }
    let firsts = members(content.unused).enumerate();
    firsts
        .filter(|&(_, symbol)| has(choices, symbol))
        .map(|(slot, symbol)| fitting(alphabet, alphabet.take(content, symbol)) << (slot * each))
        .sum()
}
