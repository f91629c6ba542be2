//! The order of search, on words held in vector registers.

use arrayvec::ArrayVec;
use tdcert_format::{Goal, MAX_POINTS, Pattern, Witness, Word};

use super::Misses;
use super::lanes::Lanes;
use super::moves::{Bits, Half, Spelling, Step, single_cuts};
use super::positions::Positions;

/// The first witness for `pattern`, or how near the search came to one.
#[inline(always)]
pub(super) fn probe<L: Lanes>(lanes: L, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
    let positions = Positions::new(lanes, pattern.points() as u8);
    let mut search = Kernel {
        positions,
        goal,
        misses: Misses::default(),
        backwards: ArrayVec::new(),
    };
    let halves = [
        positions.load(pattern, Word::Current),
        positions.load(pattern, Word::Target),
    ];
    let found = match goal.wants_singles(pattern) {
        true => search.enter::<true>(halves, 0),
        false => search.enter::<false>(halves, 0),
    };
    match found {
        true => Ok(positions.witness(pattern, &search.backwards)),
        false => Err(search.misses),
    }
}

struct Kernel<'a, L: Lanes> {
    positions: Positions<L>,
    goal: &'a Goal,
    misses: Misses,
    /// The moves of the witness from the last, filled as the search returns.
    backwards: ArrayVec<Step, MAX_POINTS>,
}

impl<L: Lanes> Kernel<'_, L> {
    /// Searches from the current word and the target, after `depth` moves. `SINGLES` tells whether a single
    /// move may still be made.
    #[inline(always)]
    fn enter<const SINGLES: bool>(&mut self, halves: [Half<L::Row>; 2], depth: usize) -> bool {
        self.positions.lanes.enable(
            #[inline(always)]
            move || self.expand::<SINGLES>(halves, depth),
        )
    }

    #[inline(always)]
    fn expand<const SINGLES: bool>(
        &mut self,
        [current, target]: [Half<L::Row>; 2],
        depth: usize,
    ) -> bool {
        let at = self.positions;
        let forwards = at.successors(current, target);
        let adjacent = at.adjacencies(current, forwards);
        let adjacencies = adjacent.count_ones() as usize;
        if self.goal.is_met(depth, adjacencies) {
            return true;
        }
        self.misses.add(depth);
        let backwards = at.successors(target, current);
        if let Some(list) = self.goal.list_for(depth, adjacencies) {
            let wildcards = [at.wildcards(current), at.wildcards(target)];
            let adjacent = [adjacent, at.adjacencies(target, backwards)];
            return !list.matches(
                at.points.into(),
                &at.lanes.store(current.partners),
                wildcards,
                adjacent,
            );
        }
        self.doubles::<SINGLES>(Word::Current, [current, target], forwards, depth)
            || self.doubles::<SINGLES>(Word::Target, [target, current], backwards, depth)
            || SINGLES && self.singles(Word::Current, [current, target], forwards, depth)
            || SINGLES && self.singles(Word::Target, [target, current], backwards, depth)
    }

    /// Tries the double moves on `word`, which is the first of `halves`.
    #[inline(always)]
    fn doubles<const SINGLES: bool>(
        &mut self,
        word: Word,
        halves: [Half<L::Row>; 2],
        successors: L::Row,
        depth: usize,
    ) -> bool {
        let at = self.positions;
        let (wild, stored) = (at.wildcards(halves[0]), at.lanes.store(successors));
        for u in Bits(at.doubles(halves[0], successors).into()) {
            let gaps = at.double_gaps(&stored, u);
            if self.enter::<SINGLES>(
                in_order(word, at.joined(halves, wild, gaps, true)),
                depth + 1,
            ) {
                let spelling = Spelling::Double;
                self.backwards.push(Step {
                    word,
                    gaps,
                    spelling,
                });
                return true;
            }
        }
        false
    }

    /// Tries the single moves on `word`, which is the first of `halves`.
    #[inline(always)]
    fn singles(
        &mut self,
        word: Word,
        halves: [Half<L::Row>; 2],
        successors: L::Row,
        depth: usize,
    ) -> bool {
        let at = self.positions;
        let (wild, stored) = (at.wildcards(halves[0]), at.lanes.store(successors));
        let adjacent = at.adjacencies(halves[0], successors);
        let (breakpoints, gained) = (at.all() & !adjacent, adjacent.count_ones() as usize + 1);
        // A single move that gains more than one is a double move, and those have all failed.
        let may_close =
            self.goal.is_met(depth + 1, gained) || self.goal.list_for(depth + 1, gained).is_some();
        for u in at.singles(breakpoints, successors) {
            let b = stored[usize::from(u % 32)];
            let e = at.before(b);
            for (third, late) in single_cuts(breakpoints, wild, [u, e, b]) {
                let (gaps, spelling) = ([u, e, third], Spelling::Single(late));
                let moved = at.joined(halves, wild, gaps, late);
                if !may_close && !at.has_double(moved) {
                    self.misses.add(depth + 1);
                } else if self.enter::<false>(in_order(word, moved), depth + 1) {
                    self.backwards.push(Step {
                        word,
                        gaps,
                        spelling,
                    });
                    return true;
                }
            }
        }
        false
    }
}

/// The current word and the target, from `word` and the other.
#[inline(always)]
fn in_order<H>(word: Word, [this, other]: [H; 2]) -> [H; 2] {
    match word {
        Word::Current => [this, other],
        Word::Target => [other, this],
    }
}
