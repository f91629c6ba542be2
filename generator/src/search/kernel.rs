//! The order of search on words held in vector registers.
//!
//! Lane p of a row speaks of position p of a word, or of the gap after it. A few byte permutes then
//! find every double move at once, and a few more apply a move. Nothing here allocates, recurses or
//! calls a closure, so that all of it is inlined into the caller that enables the instruction set.
//!
//! Double moves that share no gap of the cycle graph commute: if A has failed here, then B followed by A
//! leads to a pattern that has failed already. Leaving those out keeps the first witness.

use tdcert_format::{Cut, Goal, MAX_POINTS, Move, Pattern, Point, Side, Witness, Word};

use super::lanes::{Bytes, Lanes};
use super::positions::{Positions, sorted};

/// Set in a lane whose value is hidden by a wildcard. Look-ups ignore this bit.
pub(super) const UNKNOWN: u8 = 0x40;
/// A witness has one single move at most, and each double move gains two adjacencies.
const MAX_DEPTH: usize = MAX_POINTS / 2 + 2;

/// One word of a pattern.
#[derive(Clone, Copy)]
pub(super) struct Half<R> {
    pub(super) labels: R,
    pub(super) partners: R,
    /// `UNKNOWN` in each gap with a wildcard, and in the lanes past the last point.
    pub(super) wild: R,
}

/// A move by its gaps: after u, before b, and the third cut.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    word: u8,
    u: u8,
    e: u8,
    third: u8,
    /// Whether the third cut follows any wildcard in its gap.
    late: bool,
    single: bool,
}

impl Step {
    /// The move that cuts these gaps, for [`Positions::moved`] alone.
    #[inline(always)]
    pub(super) fn cutting([u, e, third]: [u8; 3], late: bool) -> Self {
        Step {
            u,
            e,
            third,
            late,
            ..Step::default()
        }
    }
}

/// A pattern on the search's stack.
#[derive(Clone, Copy)]
struct Frame<R> {
    halves: [Half<R>; 2],
    /// For each word and u, the positions of b and f.
    ends: [[Bytes; 2]; 2],
    /// The double moves not yet tried, by word and then by u.
    doubles: u64,
    /// Those that are known to fail.
    failed: u64,
    /// The move being tried.
    step: Step,
}

type Stack<R> = [Frame<R>; MAX_DEPTH];

#[inline(always)]
pub(super) fn close<L: Lanes>(
    lanes: L,
    goal: &Goal,
    patterns: &[Pattern],
    answers: &mut Vec<Option<Witness>>,
) {
    let zero = lanes.splat(0);
    let halves = [Half {
        labels: zero,
        partners: zero,
        wild: zero,
    }; 2];
    let blank = Frame {
        halves,
        ends: [[[0; MAX_POINTS]; 2]; 2],
        doubles: 0,
        failed: 0,
        step: Step::default(),
    };
    let mut stack = [blank; MAX_DEPTH];
    for pattern in patterns {
        let positions = Positions::new(lanes, pattern.points() as u8);
        let halves = [
            positions.load(pattern, Word::Current),
            positions.load(pattern, Word::Target),
        ];
        let mut depth = 0;
        let found = positions.enter(goal, 0, halves, 0, &mut stack[0], 0)
            || if goal.wants_singles(pattern) {
                positions.descend::<true>(goal, &mut stack, &mut depth)
            } else {
                positions.descend::<false>(goal, &mut stack, &mut depth)
            };
        answers.push(if found {
            Some(positions.witness(&stack[..depth]))
        } else {
            None
        });
    }
}

impl<L: Lanes> Positions<L> {
    #[inline(always)]
    pub(super) fn load(self, pattern: &Pattern, word: Word) -> Half<L::Row> {
        let unused = !self.all();
        Half {
            labels: self.lanes.load(pattern.labels(word)),
            partners: self.lanes.load(pattern.partners(word)),
            wild: self
                .lanes
                .keep(pattern.wildcards(word) | unused, self.lanes.splat(UNKNOWN)),
        }
    }

    /// Tells whether `word` and the other word, reached in `depth` moves, meet the goal. It fills
    /// `frame`. The double moves in `failed`, if they can be made, are known to fail.
    #[inline(always)]
    fn enter(
        self,
        goal: &Goal,
        word: usize,
        [this, other]: [Half<L::Row>; 2],
        failed: u64,
        frame: &mut Frame<L::Row>,
        depth: usize,
    ) -> bool {
        let (l, word) = (self.lanes, word % 2);
        let b = [self.successors(this, other), self.successors(other, this)];
        let f = [self.far_ends(this, b[0]), self.far_ends(other, b[1])];
        frame.halves[word] = this;
        frame.halves[1 - word] = other;
        frame.ends[word] = [l.store(b[0]), l.store(f[0])];
        frame.ends[1 - word] = [l.store(b[1]), l.store(f[1])];
        let doubles = both(word, self.in_order(b[0], f[0]), self.in_order(b[1], f[1]));
        (frame.doubles, frame.failed) = (doubles & !failed, doubles & failed);
        goal.is_met(depth, self.adjacencies(this, b[0]).count_ones() as usize)
    }

    #[inline(always)]
    pub(super) fn successors(self, this: Half<L::Row>, other: Half<L::Row>) -> L::Row {
        let l = self.lanes;
        l.look_up(
            l.or(l.look_up(other.partners, self.next), other.wild),
            this.partners,
        )
    }

    #[inline(always)]
    pub(super) fn adjacencies(self, this: Half<L::Row>, successors: L::Row) -> u32 {
        self.lanes
            .equal(self.lanes.or(successors, this.wild), self.next)
    }

    /// The u for which b, e and f are points, and f comes after b on the way round from u.
    #[inline(always)]
    pub(super) fn doubles(self, this: Half<L::Row>, b: L::Row) -> u32 {
        self.in_order(b, self.far_ends(this, b))
    }

    /// For each u, the position of f.
    #[inline(always)]
    fn far_ends(self, this: Half<L::Row>, b: L::Row) -> L::Row {
        let l = self.lanes;
        l.look_up(l.look_up(l.or(b, this.wild), self.previous), b)
    }

    #[inline(always)]
    fn in_order(self, b: L::Row, f: L::Row) -> u32 {
        let l = self.lanes;
        let unknown = l.and(l.or(b, f), l.splat(UNKNOWN));
        l.less(l.or(self.steps_to(b), unknown), self.steps_to(f)) & self.all()
    }

    /// The double moves that have failed at `frame` and commute with the double move `step`, by their
    /// positions after it.
    #[inline(always)]
    fn still_failed(self, frame: &Frame<L::Row>, step: Step) -> u64 {
        let (l, word) = (self.lanes, usize::from(step.word % 2));
        let ([b, f], [other_b, _]) = (&frame.ends[word], &frame.ends[1 - word]);
        // The gaps u and e become adjacencies, so no double move starts at them.
        let after_u = l.splat(self.after(step.u));
        let near = 1 << step.third | l.equal(l.load(b), after_u) | l.equal(l.load(f), after_u);
        let third = l.store(frame.halves[word].partners)[usize::from(step.third % 32)];
        let other_near = 1 << third | l.equal(l.load(other_b), l.splat(self.after(third)));
        let failed = frame.failed.rotate_right(32 * word as u32);
        let this = exchanged(failed as u32 & !near, [step.u, step.e, step.third]);
        both(word, this, (failed >> 32) as u32 & !other_near)
    }

    /// Searches below the frame at `depth`, which is filled and does not meet the goal. On success
    /// `depth` is the length of the witness.
    #[inline(always)]
    fn descend<const SINGLES: bool>(
        self,
        goal: &Goal,
        stack: &mut Stack<L::Row>,
        depth: &mut usize,
    ) -> bool {
        let base = *depth;
        loop {
            let frame = &mut stack[*depth];
            if frame.doubles != 0 {
                let lowest = frame.doubles.trailing_zeros() as u8;
                frame.doubles &= frame.doubles - 1;
                let (word, u) = (lowest / 32, lowest % 32);
                let [b, f] = &frame.ends[usize::from(word % 2)];
                let step = Step {
                    word,
                    u,
                    e: self.before(b[usize::from(u)]),
                    third: self.before(f[usize::from(u)]),
                    late: true,
                    single: false,
                };
                let (word, failed) = (usize::from(word % 2), self.still_failed(frame, step));
                let (this, other) = (frame.halves[word], frame.halves[1 - word]);
                let wild = self.lanes.equal(this.wild, self.lanes.splat(UNKNOWN));
                let moved = self.moved(this, other, wild, step);
                // The search comes back to this frame only if the move fails.
                (frame.step, frame.failed) = (step, frame.failed | 1 << lowest);
                *depth += 1;
                if self.enter(goal, word, moved, failed, &mut stack[*depth], *depth) {
                    return true;
                }
            } else if SINGLES && self.singles(goal, stack, depth) {
                return true;
            } else if *depth == base {
                return false;
            } else {
                *depth -= 1;
            }
        }
    }

    /// Tries the single moves from the frame at `depth`, each followed by double moves alone.
    #[inline(always)]
    fn singles(self, goal: &Goal, stack: &mut Stack<L::Row>, depth: &mut usize) -> bool {
        let (l, base) = (self.lanes, *depth);
        let Frame { halves, ends, .. } = stack[base];
        *depth += 1;
        for word in 0..2 {
            let (this, other, b) = (halves[word], halves[1 - word], &ends[word][0]);
            let wild = l.equal(this.wild, l.splat(UNKNOWN));
            let adjacencies = self.adjacencies(this, l.load(b));
            let breakpoints = self.all() & !adjacencies;
            // A single move that gains more than one is a double move, and those have all failed.
            let may_meet = goal.is_met(*depth, adjacencies.count_ones() as usize + 1);
            let mut starts = breakpoints & l.less(l.load(b), l.splat(UNKNOWN));
            while starts != 0 {
                let u = starts.trailing_zeros() as u8;
                starts &= starts - 1;
                let b = b[usize::from(u % 32)];
                let e = self.before(b);
                let mut cuts = single_cuts(breakpoints, wild, [u, e, b]);
                while cuts != 0 {
                    let cut = cuts.trailing_zeros() as u8;
                    cuts &= cuts - 1;
                    let (third, late) = ((b + cut / 2) % 32, cut % 2 == 1);
                    let step = Step {
                        word: word as u8,
                        u,
                        e,
                        third,
                        late,
                        single: true,
                    };
                    // Most lead nowhere. Finding that out needs no label and no store.
                    let [this, other] = self.moved(this, other, wild, step);
                    let doubles = self.doubles(this, self.successors(this, other))
                        | self.doubles(other, self.successors(other, this));
                    if doubles == 0 && !may_meet {
                        continue;
                    }
                    stack[base].step = step;
                    if self.enter(goal, word, [this, other], 0, &mut stack[base + 1], base + 1)
                        || self.descend::<false>(goal, stack, depth)
                    {
                        return true;
                    }
                }
            }
        }
        *depth = base;
        false
    }

    /// Both words after a move on `this`, whose wildcards are the mask `wild`.
    #[inline(always)]
    pub(super) fn moved(
        self,
        this: Half<L::Row>,
        other: Half<L::Row>,
        wild: u32,
        step: Step,
    ) -> [Half<L::Row>; 2] {
        let l = self.lanes;
        let Step {
            u, e, third, late, ..
        } = step;

        // A gap travels with the point on its left, so mend the three cut gaps before the move.
        let (after_u, cut) = (wild >> u & 1, wild >> third & 1);
        let moved = (cut & u32::from(!late)) << e | (after_u | cut & u32::from(late)) << third;
        let wild = (wild & !(1 << third) | moved) & !(1 << u);

        let (sources, destinations) = self.exchange([u, e, third]);
        let this = Half {
            labels: l.look_up(this.labels, sources),
            partners: l.look_up(this.partners, sources),
            wild: l.look_up(l.keep(wild, l.splat(UNKNOWN)), sources),
        };
        [
            this,
            Half {
                partners: l.look_up(destinations, other.partners),
                ..other
            },
        ]
    }

    #[inline(always)]
    fn witness(self, frames: &[Frame<L::Row>]) -> Witness {
        let mut witness = Witness::default();
        for &Frame {
            ref halves, step, ..
        } in frames
        {
            let word = Word::BOTH[usize::from(step.word)];
            let labels = self.lanes.store(halves[word as usize].labels);
            let u = Point::new(labels[usize::from(step.u)]);
            witness.push(if step.single {
                let side = if step.late { Side::Before } else { Side::After };
                let position = if step.late {
                    self.after(step.third)
                } else {
                    step.third
                };
                Move::Single(
                    word,
                    u,
                    Cut(side, Point::new(labels[usize::from(position)])),
                )
            } else {
                Move::Double(word, u)
            });
        }
        witness
    }
}

/// The masks of `word` and of the other word, with that of the current word in the low half.
#[inline(always)]
fn both(word: usize, this: u32, other: u32) -> u64 {
    (u64::from(this) | u64::from(other) << 32).rotate_left(32 * word as u32)
}

/// A mask of positions, after the move that cuts these gaps.
#[inline(always)]
fn exchanged(mask: u32, gaps: [u8; 3]) -> u32 {
    let [i, j, k] = sorted(gaps);
    let later = |gap: u8| !1_u32 << gap;
    let (first, second) = (later(i) ^ later(j), later(j) ^ later(k));
    mask & !(first | second) | (mask & first) << (k - j) | (mask & second) >> (j - i)
}

/// The third cuts of the single moves that join u to b, which follows the gap e. Bit 2t is the early
/// cut in the gap t places after b, modulo 32, and bit 2t + 1 is its late cut.
#[inline(always)]
pub(super) fn single_cuts(breakpoints: u32, wild: u32, [u, e, b]: [u8; 3]) -> u64 {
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
    spread(early) | spread(late) << 1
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
