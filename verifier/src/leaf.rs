//! A leaf of a case tree (SPEC.md, "Leaves").
//!
//! Exchanging two arcs of a pattern's word is at most one move on each of its instances, and
//! contracting an adjacency keeps the distance. So if k moves leave a adjacencies, every instance
//! of the pattern is sorted within k + TD(n - a) moves.

use super::check::{Check, require};
use super::fields::Fields;
use super::ledger::{Claim, Known, Subject, at_most};
use super::pattern::{Cut, Pattern, Sizes};
use super::word::{MAX_POINTS, Token, is_point};

const NO_MOVES: u8 = 0xc0;
const GENERAL: u8 = 0xc2;

/// What a tree is to show.
pub trait Rule {
    fn claim(&self) -> Claim;
    /// The sizes n of the instances that it is about.
    fn sizes(&self) -> Sizes;
    /// Checks that this many moves, which lead to `pattern`, close a leaf. Its words have the right
    /// links, but their ranks are from before the last move.
    fn closes(&self, moves: u64, pattern: &Pattern) -> Check;
    /// The children under the split byte `split`. A skip reads more from `steps`.
    fn children(&self, parent: &Pattern, split: u8, _steps: &mut Fields) -> Check<Vec<Pattern>> {
        parent.children(split, &self.sizes())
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
}

impl Rule for Goal {
    fn claim(&self) -> Claim {
        (Subject::Diameter(self.size.into()), at_most(self.bound))
    }

    fn sizes(&self) -> Sizes {
        self.size..=self.size
    }

    fn closes(&self, moves: u64, pattern: &Pattern) -> Check {
        let rest = self.known[usize::from(self.size.saturating_sub(pattern.adjacencies()))];
        let rest = rest.ok_or("citation: no earlier lemma bounds the size that is left")?;
        let closed = moves + u64::from(rest) <= self.bound.into();
        require(closed, "leaf-open: the moves do not meet the bound")
    }
}

/// Reads one leaf from `steps`, makes its moves on `pattern`, and checks that they close it.
pub fn check(pattern: &mut Pattern, steps: &mut Fields, rule: &impl Rule) -> Check {
    let mut moves = 0;
    let mut last = steps.rest.first() == Some(&NO_MOVES);
    steps.take(last.into())?;
    while !last {
        last = apply_move(pattern, steps)?;
        moves += 1;
    }
    rule.closes(moves, pattern)
}

/// Reads and applies one move, and tells whether it is the leaf's last. Any three distinct places
/// make a move, so soundness does not depend on how a spelling finds them.
#[inline(always)]
fn apply_move(pattern: &mut Pattern, steps: &mut Fields) -> Check<bool> {
    let first = steps.byte()?;
    let (side, u) = (usize::from(first >> 5 & 1), first & 0x1f);
    let (word, other) = (&pattern.words[side], &pattern.words[1 - side]);
    let point_after = |x| pattern.has(x).and_then(|()| point(other.next(x)));
    let place = |side: usize, cut: Cut| {
        pattern.has(cut.point)?;
        Ok(cut.place(&pattern.words[side]))
    };
    let (side, [x, y, z], last) = match first {
        0x00..=0x7f => {
            let e = point(word.previous(point_after(u)?))?;
            let before_f = word.previous(point_after(e)?);
            (side, [u, e, before_f], first & 0x40 != 0)
        }
        0x80..=0xbf => {
            let before_b = word.previous(point_after(u)?);
            let (last, cut) = Cut::with_flag(steps.byte()?)?;
            (side, [u, before_b, place(side, cut)?], last)
        }
        GENERAL => {
            let (in_target, x) = Cut::with_flag(steps.byte()?)?;
            let (reserved, y) = Cut::with_flag(steps.byte()?)?;
            let (last, z) = Cut::with_flag(steps.byte()?)?;
            require(!reserved, "step: a reserved bit is set")?;
            let side = usize::from(in_target);
            let places = [place(side, x)?, place(side, y)?, place(side, z)?];
            (side, places, last)
        }
        _ => return Err("step: a move was expected"),
    };
    let differ = x != y && y != z && z != x;
    require(differ, "move: two cuts are at the same place")?;
    pattern.words[side].exchange([x, y, z]);
    if !last {
        pattern.words[side].rerank([x, y, z]);
    }
    Ok(last)
}

fn point(token: Token) -> Check<Token> {
    require(is_point(token), "move: it needs a point, not a wildcard")?;
    Ok(token)
}
