//! The last five positions of a word, with all 120 orders of their symbols handled at once.
//!
//! A set of orders is a bit mask, in lexicographic order from the lowest bit. Most of the
//! prenecklace tree lies in its last levels, and a few masks replace them.

use std::sync::LazyLock;

use super::{
    alphabet::{Alphabet, Content, Set, Table, has, members},
    compare::{Outlook, Windows},
};

/// The number of positions in the tail.
pub(super) const TAIL: usize = 5;

/// The number of paths that the forced target arcs form before the tail is filled.
const PATHS: usize = TAIL + 1;

/// A set of orders of the tail's symbols.
pub(super) type Orders = u128;

/// What holds for every tail. Its symbols are known by their slots, 0 to 4 in ascending order.
pub(super) struct Tables {
    /// The slots in each order.
    pub orders: Vec<[u8; TAIL]>,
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
            orders,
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

/// What holds for every prefix with one head that leaves the same five symbols.
pub(super) struct Tail {
    /// The symbol in each slot.
    pub symbols: [u8; TAIL],
    /// The slot of each symbol, and 5 for those outside the tail.
    slot: Table<u8>,
    /// The orders that fit the content, and that no window starting in the tail rejects.
    pub allowed: Orders,
    /// The allowed orders that leave one of those comparisons undecided.
    pub tied: Orders,
    /// For each symbol before the tail, what its window does to each choice of the first two slots.
    pub openings: Table<Outlook>,
}

impl Tail {
    /// The tail for `content`, where `last` is the outlook for the last position.
    #[inline(never)]
    pub fn new(alphabet: &Alphabet, windows: &Windows, content: Content, last: Outlook) -> Self {
        let mut tail = Self {
            symbols: [0; TAIL],
            slot: Table::filled(TAIL as u8),
            allowed: 0,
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
        for (index, order) in TABLES.orders.iter().enumerate() {
            let [a, b, c, d, e] = order.map(|slot| tail.symbols[usize::from(slot)]);
            let (mut rejected, mut tied) = (has(last.smaller, e), has(last.tied, e));
            let mut rest = content;
            for symbol in [a, b, c, d, e] {
                rejected |= !has(alphabet.choices(rest), symbol);
                rest = alphabet.take(rest, symbol);
            }
            // The last window wraps round to position 0, which always holds symbol 0.
            for (x, y, z) in [(a, b, c), (b, c, d), (c, d, e), (d, e, 0)] {
                rejected |= has(windows.after[x][y].smaller, z);
                tied |= has(windows.after[x][y].tied(), z);
            }
            tail.allowed |= Orders::from(!rejected) << index;
            tail.tied |= Orders::from(!rejected && tied) << index;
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
