//! Patterns and their splits (SPEC.md, "Patterns" and "Splits").
//!
//! A wildcard stands for a run of unlabelled points. The run is empty, or it has a point at the
//! end that the split names, and that point lies in some wildcard of the other word. So every
//! instance of a pattern is an instance of one of its children.

use std::ops::RangeInclusive;

use super::refusal::{Check, require};

/// A point's label, below `MAX_POINTS`, or `WILDCARD`.
pub type Token = u8;
pub const WILDCARD: Token = u8::MAX;
pub const MAX_POINTS: usize = 32;

/// The numbers of items n of the instances in question. Each has n + 1 points.
pub type Sizes = RangeInclusive<u8>;

/// The two cyclic words, current and target, over the labels below `points`.
#[derive(Clone)]
pub struct Pattern {
    pub words: [Vec<Token>; 2],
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
}

pub fn position(word: &[Token], point: Token) -> Check<usize> {
    let found = word.iter().position(|&token| token == point);
    found.ok_or("point: the pattern has no such point")
}

/// The position after `at` in a cyclic word.
pub fn next(word: &[Token], at: usize) -> usize {
    if at + 1 == word.len() { 0 } else { at + 1 }
}

/// The position before `at` in a cyclic word.
pub fn previous(word: &[Token], at: usize) -> usize {
    if at == 0 { word.len() - 1 } else { at - 1 }
}

impl Pattern {
    /// `0 * | 0 *`, which matches every instance.
    pub fn root() -> Self {
        let words = [vec![0, WILDCARD], vec![0, WILDCARD]];
        Pattern { words, points: 1 }
    }

    /// The instance with current order 0, 1, 2 and so on, and this target order.
    pub fn of_target(target: &[Token]) -> Self {
        let points = target.len() as u8;
        let words = [(0..points).collect(), target.to_vec()];
        Pattern { words, points }
    }

    /// The children under the split byte `split`.
    pub fn children(&self, split: u8, sizes: &Sizes) -> Check<Vec<Pattern>> {
        let (in_target, cut) = Cut::with_flag(split)?;
        let side = usize::from(in_target);
        let (word, other) = (&self.words[side], &self.words[1 - side]);
        let x = self.points;
        let (at, grown) = match position(word, cut.point)? {
            point if cut.before => (previous(word, point), [WILDCARD, x]),
            point => (next(word, point), [x, WILDCARD]),
        };
        require(word[at] == WILDCARD, "split: no wildcard is at the cut")?;
        require(usize::from(x) < MAX_POINTS, "limit: over 32 points")?;

        let mut children = Vec::with_capacity(other.len());
        let mut add = |mut words: [Vec<Token>; 2], points: u8| {
            words.rotate_left(side);
            if points > *sizes.end() {
                for word in &mut words {
                    word.retain(|&token| token != WILDCARD);
                }
            }
            children.push(Pattern { words, points });
        };
        let emptied = replace(word, at, &[]);
        if emptied.contains(&WILDCARD) {
            add([emptied, other.clone()], x);
        } else {
            require(x <= *sizes.start(), "split: the word could end here")?;
        }
        for home in (0..other.len()).filter(|&i| other[i] == WILDCARD) {
            let other = replace(other, home, &[WILDCARD, x, WILDCARD]);
            add([replace(word, at, &grown), other], x + 1);
        }
        Ok(children)
    }

    /// The number of points that have the same point next in both words.
    pub fn adjacencies(&self) -> usize {
        let [current, target] = &self.words;
        let mut successor = [WILDCARD; 256];
        let mut x = target[target.len() - 1];
        for &y in target {
            successor[usize::from(x)] = y;
            x = y;
        }
        successor[usize::from(WILDCARD)] = WILDCARD;
        let (mut x, mut count) = (current[current.len() - 1], 0);
        for &y in current {
            count += usize::from((y != WILDCARD) & (successor[usize::from(x)] == y));
            x = y;
        }
        count
    }
}

fn replace(word: &[Token], at: usize, tokens: &[Token]) -> Vec<Token> {
    [&word[..at], tokens, &word[at + 1..]].concat()
}
