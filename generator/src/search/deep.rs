//! A wider search, for the leaves of size-free trees.
//!
//! A move *loses* the adjacencies by which it falls short of two. The witness search loses one at most.
//! This one may lose two, by two single moves or by one move that gains nothing. At each pattern it
//! tries double moves, then moves that may gain nothing, then single moves.

use tdcert_format::{Cut, Goal, Move, Pattern, Point, Side, Witness, Word};

use super::kernel::{Half, Step, UNKNOWN, single_cuts};
use super::lanes::Lanes;
use super::ring::Ring;

/// The most adjacencies that a witness loses.
pub(crate) const LOSS: usize = 2;

/// How near a failed search came: the patterns that it reached with one move left, and with two.
pub(crate) type Misses = [u32; 2];

/// For each set of a move's three gaps that have wildcards, the sets to cut after their wildcards.
/// Any other choice leaves wildcards in all the gaps that one of these does.
const LATE: [&[u32]; 8] = [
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
    let ring = Ring::new(lanes, pattern.points() as u8);
    let mut search = Deep {
        ring,
        goal,
        misses: [0; 2],
        backwards: Vec::new(),
    };
    let [current, target] = Word::BOTH.map(|word| ring.load(pattern, word));
    if search.enter(Word::Current, [current, target], 0) {
        Ok(search.backwards.into_iter().rev().collect())
    } else {
        Err(search.misses)
    }
}

struct Deep<'a, L: Lanes> {
    ring: Ring<L>,
    goal: &'a Goal,
    misses: Misses,
    /// The moves of the witness from the last, filled as the search returns.
    backwards: Vec<Move>,
}

/// One word, as the one to move.
#[derive(Clone, Copy)]
struct Turn<R> {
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
        self.ring.lanes.enable(
            #[inline(always)]
            || self.expand(word, halves, depth),
        )
    }

    #[inline(always)]
    fn expand(&mut self, word: Word, [this, other]: [Half<L::Row>; 2], depth: usize) -> bool {
        let mut turns = [
            self.turn(word, this, other, depth),
            self.turn(word.other(), other, this, depth),
        ];
        let adjacencies = (self.ring.all() & !turns[0].breakpoints).count_ones() as usize;
        if self.goal.is_met(depth, adjacencies) {
            return true;
        }
        match usize::from(self.goal.bound()) - depth {
            0 => return false,
            left @ (1 | 2) => self.misses[left - 1] += 1,
            _ => {}
        }
        let spare = (LOSS + adjacencies).saturating_sub(2 * depth);
        (turns[0].spare, turns[1].spare) = (spare, spare);
        for turn in &turns {
            if self.doubles(turn) {
                return true;
            }
        }
        for turn in &turns {
            if spare >= 2 && self.any_cuts(turn) {
                return true;
            }
        }
        for turn in &turns {
            if spare >= 1 && self.singles(turn) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn turn(
        &self,
        word: Word,
        this: Half<L::Row>,
        other: Half<L::Row>,
        depth: usize,
    ) -> Turn<L::Row> {
        let (ring, l) = (self.ring, self.ring.lanes);
        let successors = ring.successors(this, other);
        Turn {
            word,
            this,
            other,
            successors,
            wild: l.equal(this.wild, l.splat(UNKNOWN)),
            breakpoints: ring.all() & !ring.adjacencies(this, successors),
            depth,
            spare: 0,
        }
    }

    #[inline(always)]
    fn doubles(&mut self, turn: &Turn<L::Row>) -> bool {
        let ring = self.ring;
        let successors = ring.lanes.store(turn.successors);
        for u in Bits(ring.doubles(turn.this, turn.successors).into()) {
            let e = ring.before(successors[usize::from(u)]);
            let third = ring.before(successors[usize::from(e)]);
            let moved = ring.moved(
                turn.this,
                turn.other,
                turn.wild,
                Step::cutting([u, e, third], true),
            );
            if self.enter(turn.word, moved, turn.depth + 1) {
                self.backwards
                    .push(Move::Double(turn.word, self.point(turn, u)));
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn singles(&mut self, turn: &Turn<L::Row>) -> bool {
        let (ring, l) = (self.ring, self.ring.lanes);
        let successors = l.store(turn.successors);
        for u in Bits((turn.breakpoints & l.less(turn.successors, l.splat(UNKNOWN))).into()) {
            let b = successors[usize::from(u)];
            let e = ring.before(b);
            for cut in Bits(single_cuts(turn.breakpoints, turn.wild, [u, e, b])) {
                let (third, late) = ((b + cut / 2) % 32, cut % 2 == 1);
                let moved = ring.moved(
                    turn.this,
                    turn.other,
                    turn.wild,
                    Step::cutting([u, e, third], late),
                );
                if self.follow(turn, moved, 1) {
                    let (u, cut) = (self.point(turn, u), self.cut(turn, third, late));
                    self.backwards.push(Move::Single(turn.word, u, cut));
                    return true;
                }
            }
        }
        false
    }

    /// Tries the moves that cut three different gaps and break no adjacency.
    #[inline(always)]
    fn any_cuts(&mut self, turn: &Turn<L::Row>) -> bool {
        let after = |gap: u8| Bits(u64::from(turn.breakpoints) >> gap >> 1 << 1 << gap);
        for i in Bits(turn.breakpoints.into()) {
            for j in after(i) {
                for k in after(j) {
                    if self.cut_gaps(turn, [i, j, k]) {
                        return true;
                    }
                }
            }
        }
        false
    }

    #[inline(always)]
    fn cut_gaps(&mut self, turn: &Turn<L::Row>, [i, j, k]: [u8; 3]) -> bool {
        let (ring, l) = (self.ring, self.ring.lanes);
        let (sources, destinations) = ring.exchange([i, j, k]);
        let wild = (turn.wild >> i & 1) | (turn.wild >> j & 1) << 1 | (turn.wild >> k & 1) << 2;
        for &late in LATE[wild as usize] {
            // The left side of each cut is joined to the right side of the next.
            let early = wild & !late;
            let kept = late | early >> 1 | early << 2;
            let uncut = turn.wild & !(1 << i | 1 << j | 1 << k);
            let mask = uncut | (kept & 1) << i | (kept >> 1 & 1) << j | (kept >> 2 & 1) << k;
            let this = Half {
                labels: l.look_up(turn.this.labels, sources),
                partners: l.look_up(turn.this.partners, sources),
                wild: l.look_up(l.keep(mask, l.splat(UNKNOWN)), sources),
            };
            let partners = l.look_up(destinations, turn.other.partners);
            if self.follow(
                turn,
                [
                    this,
                    Half {
                        partners,
                        ..turn.other
                    },
                ],
                2,
            ) {
                let cut = |bit: usize| self.cut(turn, [i, j, k][bit], late >> bit & 1 == 1);
                self.backwards
                    .push(Move::General(turn.word, [0, 1, 2].map(cut)));
                return true;
            }
        }
        false
    }

    /// Goes on after a move that loses up to `loss`. If nothing is left to lose, it needs a double move.
    #[inline(always)]
    fn follow(
        &mut self,
        turn: &Turn<L::Row>,
        [this, other]: [Half<L::Row>; 2],
        loss: usize,
    ) -> bool {
        let ring = self.ring;
        let doubles = ring.doubles(this, ring.successors(this, other))
            | ring.doubles(other, ring.successors(other, this));
        (turn.spare > loss || doubles != 0 || turn.depth + 1 == self.goal.bound().into())
            && self.enter(turn.word, [this, other], turn.depth + 1)
    }

    fn point(&self, turn: &Turn<L::Row>, position: u8) -> Point {
        Point::new(
            self.ring.lanes.store(turn.this.labels)[usize::from(position % self.ring.points)],
        )
    }

    fn cut(&self, turn: &Turn<L::Row>, gap: u8, late: bool) -> Cut {
        let side = if late { Side::Before } else { Side::After };
        Cut(side, self.point(turn, gap + u8::from(late)))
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
