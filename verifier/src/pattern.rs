//! Patterns and their splits (SPEC.md, "Patterns" and "Splits").
//!
//! A wildcard stands for a run of unlabelled points. The run is empty, or it has a point at the
//! end that the split names, and that point lies in some wildcard of the other word. So every
//! instance of a pattern is an instance of one of its children.

use std::ops::RangeInclusive;

use super::check::{Check, require};
use super::word::{MAX_POINTS, Token, Word, is_point, wildcard};

/// The numbers of items n of the instances in question. Each has n + 1 points.
pub type Sizes = RangeInclusive<u8>;

/// The two cyclic words, current and target, over the labels below `points`.
#[derive(Clone, Copy)]
pub struct Pattern {
    pub words: [Word; 2],
    pub points: u8,
}

/// The place just before or just after a point.
#[derive(Clone, Copy)]
pub struct Cut {
    pub before: bool,
    pub point: Token,
}

impl Cut {
    /// Reads the byte `0fsppppp` as a flag and a cut.
    pub fn with_flag(byte: u8) -> Check<(bool, Cut)> {
        require(byte < 0x80, "step: a reserved bit is set")?;
        let (before, point) = (byte & 0x20 != 0, byte & 0x1f);
        Ok((byte & 0x40 != 0, Cut { before, point }))
    }

    /// The token on the far side of the cut from its point.
    pub fn across(self, word: &Word) -> Token {
        [word.next(self.point), word.previous(self.point)][usize::from(self.before)]
    }

    /// The token before the cut.
    pub fn place(self, word: &Word) -> Token {
        [self.point, word.previous(self.point)][usize::from(self.before)]
    }
}

impl Pattern {
    /// `0 * | 0 *`, which matches every instance.
    pub fn root() -> Self {
        let words = [Word::root(); 2];
        Pattern { words, points: 1 }
    }

    /// The number of points that have the same point next in both words.
    pub fn adjacencies(&self) -> u8 {
        self.words[0].adjacencies(&self.words[1])
    }

    pub fn has(&self, point: Token) -> Check {
        require(point < self.points, "point: the pattern has no such point")
    }

    /// The children under the split byte `split`.
    pub fn children(&self, split: u8, sizes: &Sizes) -> Check<Vec<Pattern>> {
        let (in_target, cut) = Cut::with_flag(split)?;
        let (side, x) = (usize::from(in_target), self.points);
        self.has(cut.point)?;
        let run = cut.across(&self.words[side]);
        require(!is_point(run), "split: no wildcard is at the cut")?;
        require(usize::from(x) < MAX_POINTS, "limit: over 32 points")?;

        let mut children = Vec::with_capacity(usize::from(x) + 1);
        if self.words[side].wildcards().any(|other| other != run) {
            children.push(*self);
            children[0].words[side].remove(run);
        } else {
            require(x <= *sizes.start(), "split: the word could end here")?;
        }
        let mut grown = *self;
        grown.points += 1;
        grown.words[side].insert(cut.place(&self.words[side]), x);
        let is_full = grown.points > *sizes.end();
        if is_full {
            for (word, before) in grown.words.iter_mut().zip(&self.words) {
                before.wildcards().for_each(|run| word.remove(run));
            }
        }
        let (other, first) = (&self.words[1 - side], children.len());
        let homes = Vec::from_iter(other.wildcards());
        children.resize(first + homes.len(), grown);
        for (child, home) in children[first..].iter_mut().zip(homes) {
            let (word, left) = (&mut child.words[1 - side], other.previous(home));
            word.insert(left, x);
            if !is_full {
                word.insert(left, wildcard(x));
            }
        }
        Ok(children)
    }
}
