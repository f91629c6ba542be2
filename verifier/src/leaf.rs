//! A leaf of a case tree (SPEC.md, "Leaves").
//!
//! Exchanging two arcs of a pattern's word is at most one move on each of its instances, and
//! contracting an adjacency keeps the distance. So if k moves leave a adjacencies, every instance
//! of the pattern is sorted within k + TD(n - a) moves.

use super::claim::{Bounds, Subject, bounds};
use super::fields::Fields;
use super::ledger::Known;
use super::pattern::{Cut, MAX_POINTS, Pattern, Sizes, Token, WILDCARD, next, position, previous};
use super::refusal::{Check, require};

const NO_MOVES: u8 = 0xc0;
const GENERAL: u8 = 0xc2;

/// What a tree is to show.
pub trait Rule {
    /// The sizes n of the instances that it is about.
    fn sizes(&self) -> Sizes;
    /// Checks that this many moves, which leave this many adjacencies, close a leaf.
    fn closes(&self, moves: u64, adjacencies: usize) -> Check;
    /// The children under the split byte `split`. A skip reads more from `steps`.
    fn children(&self, parent: &Pattern, split: u8, _steps: &mut Fields) -> Check<Vec<Pattern>> {
        parent.children(split, &self.sizes())
    }
    /// Whether the claim makes an exception of this pattern, which then needs no moves.
    fn lists(&self, _pattern: &Pattern) -> bool {
        false
    }
}

/// The claim TD(size) <= bound, and what earlier lemmas say of each size.
#[derive(Clone, Copy)]
pub struct Goal {
    pub size: u8,
    pub bound: u8,
    pub known: Known,
}

impl Goal {
    pub fn parse(fields: &mut Fields, known: Known) -> Check<Self> {
        let (size, bound) = (fields.byte()?, fields.byte()?);
        let fits = (1..MAX_POINTS).contains(&size.into());
        require(fits, "limit: a case tree needs a size from 1 to 31")?;
        Ok(Goal { size, bound, known })
    }

    pub fn claim(&self) -> (Subject, Bounds) {
        let subject = Subject::Diameter(self.size.into());
        (subject, bounds(0, Some(self.bound.into())))
    }
}

impl Rule for Goal {
    fn sizes(&self) -> Sizes {
        self.size..=self.size
    }

    fn closes(&self, moves: u64, adjacencies: usize) -> Check {
        let rest = self.known[usize::from(self.size).saturating_sub(adjacencies)];
        let rest = rest.ok_or("citation: no earlier lemma bounds the size that is left")?;
        let closed = moves + rest <= self.bound.into();
        require(closed, "leaf-open: the moves do not meet the bound")
    }
}

/// Reads one leaf from `steps` and checks that it closes `pattern`.
pub fn check(mut pattern: Pattern, steps: &mut Fields, rule: &impl Rule) -> Check {
    let mut moves = 0;
    let mut last = steps.0.first() == Some(&NO_MOVES);
    if last {
        steps.byte()?;
        if rule.lists(&pattern) {
            return Ok(());
        }
    }
    while !last {
        last = apply_move(&mut pattern, steps)?;
        moves += 1;
    }
    rule.closes(moves, pattern.adjacencies())
}

/// Reads and applies one move, and tells whether it is the leaf's last. Any three distinct places
/// make a move, so soundness does not depend on how a spelling finds them.
fn apply_move(pattern: &mut Pattern, steps: &mut Fields) -> Check<bool> {
    let first = steps.byte()?;
    let (side, u) = (usize::from(first >> 5 & 1), first & 0x1f);
    let (word, other) = (&pattern.words[side], &pattern.words[1 - side]);
    let (side, mut places, last) = match first {
        0x00..=0x7f => {
            let b = position(word, point_after(other, u)?)?;
            let e = point(word[previous(word, b)])?;
            let f = position(word, point_after(other, e)?)?;
            (side, [after(word, u)?, b, f], first & 0x40 != 0)
        }
        0x80..=0xbf => {
            let b = position(word, point_after(other, u)?)?;
            let (last, cut) = Cut::with_flag(steps.byte()?)?;
            (side, [after(word, u)?, b, place(word, cut)?], last)
        }
        GENERAL => {
            let (in_target, x) = Cut::with_flag(steps.byte()?)?;
            let (reserved, y) = Cut::with_flag(steps.byte()?)?;
            let (last, z) = Cut::with_flag(steps.byte()?)?;
            require(!reserved, "step: a reserved bit is set")?;
            let word = &pattern.words[usize::from(in_target)];
            let places = [place(word, x)?, place(word, y)?, place(word, z)?];
            (usize::from(in_target), places, last)
        }
        _ => return Err("step: a move was expected"),
    };
    places.sort_unstable();
    let [i, j, k] = places;
    require(i < j && j < k, "move: two cuts are at the same place")?;
    pattern.words[side][i..k].rotate_left(j - i);
    Ok(last)
}

/// A place between tokens is numbered by the position of the token that follows it.
fn place(word: &[Token], cut: Cut) -> Check<usize> {
    if cut.before {
        position(word, cut.point)
    } else {
        after(word, cut.point)
    }
}

fn after(word: &[Token], point: Token) -> Check<usize> {
    Ok(next(word, position(word, point)?))
}

fn point_after(word: &[Token], u: Token) -> Check<Token> {
    point(word[after(word, u)?])
}

fn point(token: Token) -> Check<Token> {
    require(token != WILDCARD, "move: it needs a point, not a wildcard")?;
    Ok(token)
}
