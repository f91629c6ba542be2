//! A wider search, for the leaves of size-free trees.
//!
//! A move *loses* the adjacencies by which it falls short of two. The witness search loses one at most.
//! This one may lose two, by two single moves or by one move that gains nothing. At each pattern it
//! tries double moves, then moves that may gain nothing, then single moves. Each kind goes first on the
//! word that has just moved. A single move that is not the first move goes on that word alone: the other would
//! double the time, and add under one witness in a hundred. After a move that uses up what may be lost, the search
//! goes on only if that move was the last or a double move can follow.

use tdcert_format::{Goal, Pattern, Witness, Word};

use super::Misses;
use super::lanes::Lanes;
use super::moves::{Bits, Half, Spelling, Step, single_cuts};
use super::positions::Positions;

/// The most adjacencies that a witness loses.
pub(crate) const LOSS: usize = 2;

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
#[inline(always)]
pub(super) fn probe<L: Lanes>(lanes: L, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
    let positions = Positions::new(lanes, pattern.points() as u8);
    let mut search = Deep {
        positions,
        goal,
        misses: Misses::default(),
        backwards: Vec::new(),
    };
    let halves = [
        positions.load(pattern, Word::Current),
        positions.load(pattern, Word::Target),
    ];
    match search.enter(Word::Current, halves, 0) {
        true => Ok(positions.witness(pattern, &search.backwards)),
        false => Err(search.misses),
    }
}

struct Deep<'a, L: Lanes> {
    positions: Positions<L>,
    goal: &'a Goal,
    misses: Misses,
    /// The moves of the witness from the last, filled as the search returns.
    backwards: Vec<Step>,
}

/// One word, as the one to move.
#[derive(Clone, Copy)]
struct Mover<R> {
    word: Word,
    /// That word and the other.
    halves: [Half<R>; 2],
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
    #[inline(always)]
    fn enter(&mut self, word: Word, halves: [Half<L::Row>; 2], depth: usize) -> bool {
        self.positions.lanes.enable(
            #[inline(always)]
            move || self.expand(word, halves, depth),
        )
    }

    #[inline(always)]
    fn expand(&mut self, word: Word, [this, other]: [Half<L::Row>; 2], depth: usize) -> bool {
        let first = self.mover(word, [this, other], depth);
        let adjacencies = (self.positions.all() & !first.breakpoints).count_ones() as usize;
        if self.goal.is_met(depth, adjacencies) {
            return true;
        }
        self.misses.add(depth);
        if depth == self.goal.bound().into() {
            return false;
        }
        let movers = [first, self.mover(word.other(), [other, this], depth)];
        for mover in &movers {
            if self.doubles(mover) {
                return true;
            }
        }
        for mover in &movers {
            if mover.spare >= 2 && self.any_cuts(mover) {
                return true;
            }
        }
        for mover in &movers[..if depth == 0 { 2 } else { 1 }] {
            if mover.spare >= 1 && self.singles(mover) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn mover(
        &self,
        word: Word,
        halves @ [this, other]: [Half<L::Row>; 2],
        depth: usize,
    ) -> Mover<L::Row> {
        let successors = self.positions.successors(this, other);
        let adjacent = self.positions.adjacencies(this, successors);
        Mover {
            word,
            halves,
            successors,
            wild: self.positions.wildcards(this),
            breakpoints: self.positions.all() & !adjacent,
            depth,
            spare: (LOSS + adjacent.count_ones() as usize).saturating_sub(2 * depth),
        }
    }

    #[inline(always)]
    fn doubles(&mut self, mover: &Mover<L::Row>) -> bool {
        let at = self.positions;
        let successors = at.lanes.store(mover.successors);
        for u in Bits(at.doubles(mover.halves[0], mover.successors).into()) {
            let gaps = at.double_gaps(&successors, u);
            if self.follow(
                mover,
                at.joined(mover.halves, mover.wild, gaps, true),
                gaps,
                Spelling::Double,
            ) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn singles(&mut self, mover: &Mover<L::Row>) -> bool {
        let at = self.positions;
        let successors = at.lanes.store(mover.successors);
        for u in at.singles(mover.breakpoints, mover.successors) {
            let b = successors[usize::from(u)];
            let e = at.before(b);
            for (third, late) in single_cuts(mover.breakpoints, mover.wild, [u, e, b]) {
                let moved = at.joined(mover.halves, mover.wild, [u, e, third], late);
                if self.follow(mover, moved, [u, e, third], Spelling::Single(late)) {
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
    fn cut_gaps(&mut self, mover: &Mover<L::Row>, gaps @ [i, j, k]: [u8; 3]) -> bool {
        let wild = (mover.wild >> i & 1) | (mover.wild >> j & 1) << 1 | (mover.wild >> k & 1) << 2;
        for &late in LATE[wild as usize] {
            // The left side of each cut is joined to the right side of the next.
            let early = wild & !late;
            let kept = late | early >> 1 | early << 2;
            let uncut = mover.wild & !(1 << i | 1 << j | 1 << k);
            let mask = uncut | (kept & 1) << i | (kept >> 1 & 1) << j | (kept >> 2 & 1) << k;
            if self.follow(
                mover,
                self.positions.moved(mover.halves, mask, gaps),
                gaps,
                Spelling::General(late),
            ) {
                return true;
            }
        }
        false
    }

    /// Goes on after a move. If it leaves nothing to lose, and is not the last, a double move must follow.
    #[inline(always)]
    fn follow(
        &mut self,
        mover: &Mover<L::Row>,
        moved: [Half<L::Row>; 2],
        gaps: [u8; 3],
        spelling: Spelling,
    ) -> bool {
        let has_spare = match spelling {
            Spelling::Double => true,
            Spelling::Single(_) => mover.spare > 1,
            Spelling::General(_) => mover.spare > 2,
        };
        let (word, depth) = (mover.word, mover.depth + 1);
        let goes_on =
            has_spare || depth == self.goal.bound().into() || self.positions.has_double(moved);
        let found = goes_on && self.enter(word, moved, depth);
        if found {
            self.backwards.push(Step {
                word,
                gaps,
                spelling,
            });
        }
        found
    }
}
