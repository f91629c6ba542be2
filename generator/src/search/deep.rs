//! A wider search, for the leaves of size-free trees.
//!
//! A move *loses* the adjacencies by which it falls short of two. The witness search loses one at most.
//! This one may lose two, by two single moves or by one move that gains nothing. At each pattern it
//! tries double moves, then moves that may gain nothing, then single moves. Each kind goes first on the
//! word that has just moved. After a move that uses up what may be lost, it goes on only if that move was
//! the last or a double move can follow.

use tdcert_format::{Cut, Goal, Move, Pattern, Point, Side, Witness, Word};

use super::kernel::{Half, Step, UNKNOWN, single_cuts};
use super::lanes::Lanes;
use super::positions::Positions;

/// The most adjacencies that a witness loses.
pub(crate) const LOSS: usize = 2;

/// How near a failed search came: the patterns that it reached with one move left, and with two.
pub(crate) type Misses = [u32; 2];

/// For each set of a move's three gaps that have wildcards, the sets to cut after their wildcards.
/// Any other choice leaves wildcards in all the gaps that one of these does.
pub(super) const LATE: [&[u32]; 8] = [
    &[0],
    &[1, 0],
    &[2, 0],
    &[1, 2],
    &[4, 0],
    &[4, 1],
    &[2, 4],
    &[1, 2, 4],
];

/// The first witness for `pattern`, or how near the search came to one.
pub(super) fn close<L: Lanes>(lanes: L, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
    let positions = Positions::new(lanes, pattern.points() as u8);
    let mut search = Deep {
        positions,
        goal,
        misses: [0; 2],
        backwards: Vec::new(),
    };
    let [current, target] = Word::BOTH.map(|word| positions.load(pattern, word));
    if search.enter(Word::Current, [current, target], 0) {
        Ok(search.backwards.into_iter().rev().collect())
    } else {
        Err(search.misses)
    }
}

struct Deep<'a, L: Lanes> {
    positions: Positions<L>,
    goal: &'a Goal,
    misses: Misses,
    /// The moves of the witness from the last, filled as the search removers.
    backwards: Vec<Move>,
}

/// One word, as the one to move.
#[derive(Clone, Copy)]
struct Mover<R> {
    word: Word,
    this: Half<R>,
    other: Half<R>,
    /// For each u, the position of b.
    successors: R,
    wild: u32,
    breakpoints: u32,
    /// The moves so far, and what later ones may still lose.
    depth: usize,
    spare: usize,
}

impl<L: Lanes> Deep<'_, L> {
    /// Searches from `halves`, of which the first is `word`.
    #[inline(never)]
    fn enter(&mut self, word: Word, halves: [Half<L::Row>; 2], depth: usize) -> bool {
        self.positions.lanes.enable(
            #[inline(always)]
            || self.expand(word, halves, depth),
        )
    }

    #[inline(always)]
    fn expand(&mut self, word: Word, [this, other]: [Half<L::Row>; 2], depth: usize) -> bool {
        let mut movers = [
            self.mover(word, this, other, depth),
            self.mover(word.other(), other, this, depth),
        ];
        let adjacencies = (self.positions.all() & !movers[0].breakpoints).count_ones() as usize;
        if self.goal.is_met(depth, adjacencies) {
            return true;
        }
        match usize::from(self.goal.bound()) - depth {
            0 => return false,
            left @ (1 | 2) => self.misses[left - 1] += 1,
            _ => {}
        }
        let spare = (LOSS + adjacencies).saturating_sub(2 * depth);
        (movers[0].spare, movers[1].spare) = (spare, spare);
        for mover in &movers {
            if self.doubles(mover) {
                return true;
            }
        }
        for mover in &movers {
            if spare >= 2 && self.any_cuts(mover) {
                return true;
            }
        }
        for mover in &movers {
            if spare >= 1 && self.singles(mover) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn mover(
        &self,
        word: Word,
        this: Half<L::Row>,
        other: Half<L::Row>,
        depth: usize,
    ) -> Mover<L::Row> {
        let (positions, l) = (self.positions, self.positions.lanes);
        let successors = positions.successors(this, other);
        Mover {
            word,
            this,
            other,
            successors,
            wild: l.equal(this.wild, l.splat(UNKNOWN)),
            breakpoints: positions.all() & !positions.adjacencies(this, successors),
            depth,
            spare: 0,
        }
    }

    #[inline(always)]
    fn doubles(&mut self, mover: &Mover<L::Row>) -> bool {
        let positions = self.positions;
        let successors = positions.lanes.store(mover.successors);
        for u in Bits(positions.doubles(mover.this, mover.successors).into()) {
            let e = positions.before(successors[usize::from(u)]);
            let third = positions.before(successors[usize::from(e)]);
            let moved = positions.moved(
                mover.this,
                mover.other,
                mover.wild,
                Step::cutting([u, e, third], true),
            );
            if self.enter(mover.word, moved, mover.depth + 1) {
                self.backwards
                    .push(Move::Double(mover.word, self.point(mover, u)));
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn singles(&mut self, mover: &Mover<L::Row>) -> bool {
        let (positions, l) = (self.positions, self.positions.lanes);
        let successors = l.store(mover.successors);
        for u in Bits((mover.breakpoints & l.less(mover.successors, l.splat(UNKNOWN))).into()) {
            let b = successors[usize::from(u)];
            let e = positions.before(b);
            for cut in Bits(single_cuts(mover.breakpoints, mover.wild, [u, e, b])) {
                let (third, late) = ((b + cut / 2) % 32, cut % 2 == 1);
                let moved = positions.moved(
                    mover.this,
                    mover.other,
                    mover.wild,
                    Step::cutting([u, e, third], late),
                );
                if self.follow(mover, moved, 1) {
                    let (u, cut) = (self.point(mover, u), self.cut(mover, third, late));
                    self.backwards.push(Move::Single(mover.word, u, cut));
                    return true;
                }
            }
        }
        false
    }

    /// Tries the moves that cut three different gaps and break no adjacency.
    #[inline(always)]
    fn any_cuts(&mut self, mover: &Mover<L::Row>) -> bool {
        let after = |gap: u8| Bits(u64::from(mover.breakpoints) >> gap >> 1 << 1 << gap);
        for i in Bits(mover.breakpoints.into()) {
            for j in after(i) {
                for k in after(j) {
                    if self.cut_gaps(mover, [i, j, k]) {
                        return true;
                    }
                }
            }
        }
        false
    }

    #[inline(always)]
    fn cut_gaps(&mut self, mover: &Mover<L::Row>, [i, j, k]: [u8; 3]) -> bool {
        let (positions, l) = (self.positions, self.positions.lanes);
        let (sources, destinations) = positions.exchange([i, j, k]);
        let wild = (mover.wild >> i & 1) | (mover.wild >> j & 1) << 1 | (mover.wild >> k & 1) << 2;
        for &late in LATE[wild as usize] {
            // The left side of each cut is joined to the right side of the next.
            let early = wild & !late;
            let kept = late | early >> 1 | early << 2;
            let uncut = mover.wild & !(1 << i | 1 << j | 1 << k);
            let mask = uncut | (kept & 1) << i | (kept >> 1 & 1) << j | (kept >> 2 & 1) << k;
            let this = Half {
                labels: l.look_up(mover.this.labels, sources),
                partners: l.look_up(mover.this.partners, sources),
                wild: l.look_up(l.keep(mask, l.splat(UNKNOWN)), sources),
            };
            let partners = l.look_up(destinations, mover.other.partners);
            if self.follow(
                mover,
                [
                    this,
                    Half {
                        partners,
                        ..mover.other
                    },
                ],
                2,
            ) {
                let cut = |bit: usize| self.cut(mover, [i, j, k][bit], late >> bit & 1 == 1);
                self.backwards
                    .push(Move::General(mover.word, [0, 1, 2].map(cut)));
                return true;
            }
        }
        false
    }

    /// Goes on after a move that loses up to `loss`. If nothing is left to lose, it needs a double move.
    #[inline(always)]
    fn follow(
        &mut self,
        mover: &Mover<L::Row>,
        [this, other]: [Half<L::Row>; 2],
        loss: usize,
    ) -> bool {
        let positions = self.positions;
        let doubles = positions.doubles(this, positions.successors(this, other))
            | positions.doubles(other, positions.successors(other, this));
        (mover.spare > loss || doubles != 0 || mover.depth + 1 == self.goal.bound().into())
            && self.enter(mover.word, [this, other], mover.depth + 1)
    }

    fn point(&self, mover: &Mover<L::Row>, position: u8) -> Point {
        Point::new(
            self.positions.lanes.store(mover.this.labels)
                [usize::from(position % self.positions.points)],
        )
    }

    fn cut(&self, mover: &Mover<L::Row>, gap: u8, late: bool) -> Cut {
        let side = if late { Side::Before } else { Side::After };
        Cut(side, self.point(mover, gap + u8::from(late)))
    }
}

/// The set bits of a mask, from the lowest.
struct Bits(u64);

impl Iterator for Bits {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        let mask = self.0;
        self.0 &= mask.wrapping_sub(1);
        (mask != 0).then_some(mask.trailing_zeros() as u8)
    }
}
