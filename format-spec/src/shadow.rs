//! Tells whether a pattern matches a member of a list (SPEC.md, "The shadow of a list").
//!
//! Deleting some points of an instance leaves an *outline*: the two orders of the other points, and the
//! *links*, which are the gaps that lost no point. A pattern matches the instance if one such outline has
//! its orders and all its links. The shadow holds the outlines of all members, up to symmetry, so a test
//! is one look-up.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use crate::{MAX_POINTS, Pattern, Permutation, Word};

/// The most points of a member.
const POINTS: usize = 16;

/// The most classes in the shadow of a cited list.
const MAX_CLASSES: usize = 1 << 17;

/// The outlines of the members of a list that is closed under the symmetries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shadow {
    size: u8,
    /// For each pair of orders, by its [key](Orders::least), the sets of links that are in no other.
    links: FxHashMap<u64, Vec<Links>>,
}

/// Bit g is set if gap g of the current word is a link, and bit 16 + g if gap g of the target is.
type Links = u32;

/// Two cyclic orders: for each position of the current word, the position of its point in the target.
#[derive(Clone, Copy)]
struct Orders {
    partners: [u8; POINTS],
    points: usize,
}

/// A way to read two orders: which word comes first, the direction, and the start in each word.
#[derive(Clone, Copy)]
struct Reading {
    exchange: bool,
    mirror: bool,
    starts: [usize; 2],
}

impl Shadow {
    /// That of the classes of `members` and of their inverses.
    ///
    /// # Panics
    /// If `size` is over 15, or a member has another size.
    pub fn new(size: u8, members: impl IntoIterator<Item = Permutation>) -> Self {
        Self::within(size, members, usize::MAX).expect("no shadow has that many classes")
    }

    /// The same, or none if the size or the shadow is past the limits of a cited list.
    pub fn citable(size: u8, members: impl IntoIterator<Item = Permutation>) -> Option<Self> {
        (usize::from(size) < POINTS).then(|| Self::within(size, members, MAX_CLASSES))?
    }

    fn within(
        size: u8,
        members: impl IntoIterator<Item = Permutation>,
        most: usize,
    ) -> Option<Self> {
        let points = usize::from(size) + 1;
        let (mut links, mut level) = (FxHashMap::default(), FxHashMap::default());
        for member in members {
            let mut partners = [0; POINTS];
            partners[1..points].copy_from_slice(member.values());
            let (key, _) = Orders { partners, points }.least();
            level.insert(key, vec![((1 << points) - 1) * 0x1_0001]);
        }
        while !level.is_empty() {
            let mut smaller = FxHashMap::default();
            for (&key, sets) in level.iter().filter(|&(&key, _)| key >> 60 > 0) {
                add_deletions(Orders::of_key(key), sets, &mut smaller);
            }
            smaller.values_mut().for_each(keep_greatest);
            links.extend(std::mem::replace(&mut level, smaller));
            if links.len() + level.len() > most {
                return None;
            }
        }
        Some(Shadow { size, links })
    }

    /// The size of the members.
    pub fn size(&self) -> u8 {
        self.size
    }

    /// The key of each pair of orders, with its greatest sets of links.
    pub fn outlines(&self) -> impl ExactSizeIterator<Item = (u64, &[u32])> {
        self.links.iter().map(|(&key, sets)| (key, &sets[..]))
    }

    /// Whether a member is matched by the pattern that is left when the adjacencies of another are
    /// contracted. That other is given as [`Pattern`](crate::Pattern) gives it, with masks of the gaps of
    /// the current word and of the target.
    pub fn matches(
        &self,
        points: usize,
        partners: &[u8; MAX_POINTS],
        wildcards: [u32; 2],
        adjacencies: [u32; 2],
    ) -> bool {
        let (mut orders, mut links) = (
            Orders {
                partners: [0; POINTS],
                points: 0,
            },
            0,
        );
        // Of the two points of an adjacency, the first goes.
        for at in (0..points).filter(|at| adjacencies[0] >> at & 1 == 0) {
            let there = u32::from(partners[at]);
            let new = there - (adjacencies[1] & ((1 << there) - 1)).count_ones();
            links |= (!wildcards[0] >> at & 1) << orders.points
                | (!wildcards[1] >> there & 1) << (16 + new);
            orders.partners[orders.points] = new as u8;
            orders.points += 1;
        }
        let (key, readings) = orders.least();
        let links = readings[0].links(links, orders.points);
        self.links
            .get(&key)
            .is_some_and(|sets| is_within_any(links, sets))
    }
}

impl Pattern {
    /// Whether it matches a member of `list` once its adjacencies are contracted.
    #[doc(hidden)]
    pub fn matches_member(&self, list: &Shadow) -> bool {
        let wildcards = Word::BOTH.map(|word| self.wildcards(word));
        let adjacencies = Word::BOTH.map(|word| self.adjacent_gaps(word));
        list.matches(
            self.points(),
            self.partners(Word::Current),
            wildcards,
            adjacencies,
        )
    }
}

/// Adds to `smaller` what is left of each outline when any one of its points is deleted.
fn add_deletions(orders: Orders, sets: &[Links], smaller: &mut FxHashMap<u64, Vec<Links>>) {
    for at in 0..orders.points {
        let (there, mut rest) = (orders.partners[at], orders);
        rest.partners.copy_within(at + 1.., at);
        rest.partners = rest
            .partners
            .map(|partner| partner - u8::from(partner > there));
        rest.points -= 1;
        // The gaps on both sides of the point become one, which is no link.
        let without = |gaps: u32, at: usize| {
            let gaps = gaps & !(1 << ((at + rest.points) % orders.points));
            gaps & ((1 << at) - 1) | gaps >> at >> 1 << at
        };
        let left = sets
            .iter()
            .map(|set| without(set & 0xffff, at) | without(set >> 16, there.into()) << 16);
        let (key, readings) = rest.least();
        let known = smaller.entry(key).or_default();
        for reading in readings {
            known.extend(left.clone().map(|set| reading.links(set, rest.points)));
        }
    }
}

/// Drops each set that is within another.
fn keep_greatest(sets: &mut Vec<Links>) {
    // A set is a greater number than those within it.
    sets.sort_unstable();
    sets.dedup();
    let mut kept = Vec::new();
    for &set in sets.iter().rev() {
        if !is_within_any(set, &kept) {
            kept.push(set);
        }
    }
    *sets = kept;
}

fn is_within_any(set: Links, sets: &[Links]) -> bool {
    // A block with no branch in it compiles to vector instructions.
    let holds = |block: &[Links]| {
        block
            .iter()
            .fold(false, |found, other| found | (set & !other == 0))
    };
    sets.chunks(32).any(holds)
}

impl Orders {
    fn of_key(key: u64) -> Self {
        let points = (key >> 60) as usize + 1;
        let mut partners = [0; POINTS];
        for (place, partner) in partners[1..points].iter_mut().rev().enumerate() {
            *partner = (key >> (4 * place) & 15) as u8;
        }
        Orders { partners, points }
    }

    /// The least permutation that any reading gives, with four bits for its size and for each value, and
    /// every reading that gives it.
    fn least(&self) -> (u64, ArrayVec<Reading, { 4 * POINTS }>) {
        let (points, mut words) = (self.points, [self.partners; 2]);
        for (at, &partner) in self.partners[..points].iter().enumerate() {
            words[1][usize::from(partner)] = at as u8;
        }
        let next = |at: usize| if at + 1 == points { 0 } else { at + 1 };
        let previous = |at: usize| if at == 0 { points - 1 } else { at - 1 };
        let rise = |from: u8, to: u8| to + if to < from { points as u8 } else { 0 } - from;
        let gaps = (0..2 * points).map(|gap| (gap % 2 == 1, gap / 2));
        let across = |(exchange, gap): (bool, usize)| {
            let word = &words[usize::from(exchange)];
            rise(word[gap], word[next(gap)])
        };
        // A reading from either end of a gap has the rise across that gap as its first value.
        let lowest = gaps.clone().map(across).min();
        let (mut least, mut readings) = (u64::MAX, ArrayVec::new());
        for (exchange, gap) in gaps.filter(|&gap| Some(across(gap)) == lowest) {
            let word = &words[usize::from(exchange)];
            for (mirror, start) in [(false, gap), (true, next(gap))] {
                let (mut key, mut at) = (0, start);
                for _ in 1..points {
                    at = if mirror { previous(at) } else { next(at) };
                    let value = if mirror {
                        rise(word[at], word[start])
                    } else {
                        rise(word[start], word[at])
                    };
                    key = key << 4 | u64::from(value);
                }
                if key < least {
                    least = key;
                    readings.clear();
                }
                if key == least {
                    readings.push(Reading {
                        exchange,
                        mirror,
                        starts: [start, word[start].into()],
                    });
                }
            }
        }
        (least | (points as u64 - 1) << 60, readings)
    }
}

impl Reading {
    /// `links`, with the gaps numbered as this reading meets them.
    #[inline]
    fn links(self, links: Links, points: usize) -> Links {
        let links = links.rotate_right(16 * u32::from(self.exchange));
        let turned = |gaps: u32, start: usize| {
            let gaps = (gaps | gaps << points) >> start & ((1 << points) - 1);
            if self.mirror {
                gaps.reverse_bits() >> (32 - points)
            } else {
                gaps
            }
        };
        turned(links & 0xffff, self.starts[0]) | turned(links >> 16, self.starts[1]) << 16
    }
}
