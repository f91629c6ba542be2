//! Finds and makes moves on words held in vector registers.
//!
//! Lane p of a row speaks of position p of a word, or of the gap after it. A few byte permutes then
//! find every double move at once, and a few more make a move. Nothing here allocates or calls a
//! closure, so that all of it is inlined into the caller that enables the instruction set.

use tdcert_format::{Cut, Move, Pattern, Point, Side, Witness, Word};

use super::lanes::Lanes;
use super::positions::Positions;

/// Set in a lane whose value is hidden by a wildcard. Look-ups ignore this bit.
const UNKNOWN: u8 = 0x40;

/// One word of a pattern, without its labels.
#[derive(Clone, Copy)]
pub(super) struct Half<R> {
    pub(super) partners: R,
    /// `UNKNOWN` in each gap with a wildcard, and in the lanes past the last point.
    wild: R,
}

/// A move on one word, by the three gaps that it cuts. A double or a single move has them in the order
/// after u, before b, and the third.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) word: Word,
    pub(super) gaps: [u8; 3],
    pub(super) spelling: Spelling,
}

#[derive(Clone, Copy)]
pub(super) enum Spelling {
    Double,
    /// Whether the third cut is late: after the wildcard in its gap.
    Single(bool),
    /// A bit for each cut that is late.
    General(u32),
}

impl<L: Lanes> Positions<L> {
    #[inline(always)]
    pub(super) fn load(self, pattern: &Pattern, word: Word) -> Half<L::Row> {
        let wild = pattern.wildcards(word) | !self.all();
        Half {
            partners: self.lanes.load(pattern.partners(word)),
            wild: self.lanes.keep(wild, self.lanes.splat(UNKNOWN)),
        }
    }

    /// The gaps with wildcards, and the lanes past the last point.
    #[inline(always)]
    pub(super) fn wildcards(self, this: Half<L::Row>) -> u32 {
        self.lanes.equal(this.wild, self.lanes.splat(UNKNOWN))
    }

    /// For each u, the position of b: the point that follows it in the other word.
    #[inline(always)]
    pub(super) fn successors(self, this: Half<L::Row>, other: Half<L::Row>) -> L::Row {
        let l = self.lanes;
        let next_there = l.or(
            l.of_next(other.partners, self.points, self.next),
            other.wild,
        );
        l.look_up(next_there, this.partners)
    }

    #[inline(always)]
    pub(super) fn adjacencies(self, this: Half<L::Row>, successors: L::Row) -> u32 {
        self.lanes
            .equal(self.lanes.or(successors, this.wild), self.next)
    }

    /// The u whose b is a point, and does not follow it yet.
    #[inline(always)]
    pub(super) fn singles(self, breakpoints: u32, successors: L::Row) -> Bits {
        Bits((breakpoints & self.lanes.less(successors, self.lanes.splat(UNKNOWN))).into())
    }

    /// The u for which b, e and f are points, and f comes after b on the way round from u.
    #[inline(always)]
    pub(super) fn doubles(self, this: Half<L::Row>, b: L::Row) -> u32 {
        let l = self.lanes;
        let f = l.look_up(
            l.of_previous(l.or(b, this.wild), self.points, self.previous),
            b,
        );
        let unknown = l.and(l.or(b, f), l.splat(UNKNOWN));
        l.less(l.or(self.steps_to(b), unknown), self.steps_to(f)) & self.all()
    }

    #[inline(always)]
    pub(super) fn has_double(self, [this, other]: [Half<L::Row>; 2]) -> bool {
        self.doubles(this, self.successors(this, other))
            | self.doubles(other, self.successors(other, this))
            != 0
    }

    /// The gaps of the double move for `u`.
    #[inline(always)]
    pub(super) fn double_gaps(self, successors: &[u8; 32], u: u8) -> [u8; 3] {
        let e = self.before(successors[usize::from(u % 32)]);
        [u, e, self.before(successors[usize::from(e % 32)])]
    }

    /// Both words after a double or a single move on `this`, whose wildcards are the mask `wild`.
    #[inline(always)]
    pub(super) fn joined(
        self,
        halves: [Half<L::Row>; 2],
        wild: u32,
        [u, e, third]: [u8; 3],
        late: bool,
    ) -> [Half<L::Row>; 2] {
        // A gap travels with the point on its left, so mend the three cut gaps before the move.
        let (after_u, cut) = (wild >> u & 1, wild >> third & 1);
        let moved = (cut & u32::from(!late)) << e | (after_u | cut & u32::from(late)) << third;
        self.moved(
            halves,
            (wild & !(1 << third) | moved) & !(1 << u),
            [u, e, third],
        )
    }

    /// Both words after a move on `this`, if the wildcards follow the points of the mask `wild`.
    #[inline(always)]
    pub(super) fn moved(
        self,
        [this, other]: [Half<L::Row>; 2],
        wild: u32,
        gaps: [u8; 3],
    ) -> [Half<L::Row>; 2] {
        let (l, (sources, destinations)) = (self.lanes, self.exchange(gaps));
        let this = Half {
            partners: l.look_up(this.partners, sources),
            wild: l.look_up(l.keep(wild, l.splat(UNKNOWN)), sources),
        };
        let partners = l.look_up(destinations, other.partners);
        [this, Half { partners, ..other }]
    }

    /// Spells the moves `backwards`, which has the last first, with the labels of `pattern`.
    #[inline(always)]
    pub(super) fn witness(self, pattern: &Pattern, backwards: &[Step]) -> Witness {
        let (l, mut witness) = (self.lanes, Witness::default());
        let mut words = [
            *pattern.labels(Word::Current),
            *pattern.labels(Word::Target),
        ];
        for &Step {
            word,
            gaps,
            spelling,
        } in backwards.iter().rev()
        {
            let labels = &mut words[word as usize];
            let point = |position: u8| Point::new(labels[usize::from(position % 32)]);
            let cut = |gap: u8, late: bool| match late {
                true => Cut(Side::Before, point(self.after(gap))),
                false => Cut(Side::After, point(gap)),
            };
            witness.push(match spelling {
                Spelling::Double => Move::Double(word, point(gaps[0])),
                Spelling::Single(late) => Move::Single(word, point(gaps[0]), cut(gaps[2], late)),
                Spelling::General(late) => Move::General(
                    word,
                    [0, 1, 2].map(|bit| cut(gaps[bit], late >> bit & 1 == 1)),
                ),
            });
            *labels = l.store(l.look_up(l.load(labels), self.exchange(gaps).0));
        }
        witness
    }
}

/// The third cuts of the single moves that join u to b, which follows the gap e: each gap, and whether
/// the cut is late.
#[inline(always)]
pub(super) fn single_cuts(
    breakpoints: u32,
    wild: u32,
    [u, e, b]: [u8; 3],
) -> impl Iterator<Item = (u8, bool)> {
    let gaps = breakpoints.rotate_right(b.into()) & ((1 << (u.wrapping_sub(b) % 32)) - 1);
    let late = if wild >> e & 1 == 0 {
        gaps & wild.rotate_right(b.into())
    } else {
        0
    };
    let early = if wild >> u & 1 == 0 {
        gaps
    } else {
        gaps & !late
    };
    Bits(spread(early) | spread(late) << 1).map(move |cut| ((b + cut / 2) % 32, cut % 2 == 1))
}

/// Moves bit t to bit 2t.
#[inline(always)]
fn spread(bits: u32) -> u64 {
    let mut wide = u64::from(bits);
    wide = (wide | wide << 16) & 0x0000_ffff_0000_ffff;
    wide = (wide | wide << 8) & 0x00ff_00ff_00ff_00ff;
    wide = (wide | wide << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    wide = (wide | wide << 2) & 0x3333_3333_3333_3333;
    (wide | wide << 1) & 0x5555_5555_5555_5555
}

/// The set bits of a mask, from the lowest.
pub(crate) struct Bits(pub(crate) u64);

impl Iterator for Bits {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        let mask = self.0;
        self.0 &= mask.wrapping_sub(1);
        (mask != 0).then_some(mask.trailing_zeros() as u8)
    }
}
