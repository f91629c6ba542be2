//! The nodes of a case tree as `TdCert/Checker.lean` takes them.
//!
//! A certificate names a place by a point beside it. The Lean checker takes positions among the
//! tokens that follow point 0, so that it never has to search a word.

use std::fmt;

use tdcert_format::{Cut, Move, Pattern, Side, Split, Word};

use crate::project::list;

const ZERO: u8 = b'#';
const FIRST_LEAF_TAG: u8 = 4;
/// The most moves whose number still has a printable tag.
pub const MAX_MOVES: usize = (b'~' - ZERO - FIRST_LEAF_TAG) as usize;
const WILDCARD: u8 = u8::MAX;

/// A split. It prints as a Lean term.
pub struct LeanSplit {
    on_target: bool,
    position: u8,
    at_right: bool,
}

/// A node. It prints as a Lean term.
pub enum LeanNode {
    Split(LeanSplit),
    /// The moves on each word, as offset and the lengths of the two blocks.
    Leaf([Vec<[u8; 3]>; 2]),
}

/// The tokens of a word after point 0. Unlike a `Pattern`, it keeps neighbouring wildcards apart.
struct Tokens(Vec<u8>);

impl Tokens {
    fn new(pattern: &Pattern, word: Word) -> Self {
        let mut tokens = Vec::with_capacity(2 * pattern.points());
        for (position, &label) in pattern.labels(word)[..pattern.points()].iter().enumerate() {
            tokens.extend((position > 0).then_some(label));
            tokens.extend((pattern.wildcards(word) >> position & 1 == 1).then_some(WILDCARD));
        }
        Tokens(tokens)
    }

    /// The number of tokens before a cut, whose point must be in the word.
    fn place(&self, Cut(side, point): Cut) -> u8 {
        let position = self.0.iter().position(|&token| token == point.label());
        let place = match side {
            Side::After => position.map_or(0, |position| position + 1),
            Side::Before => position.unwrap_or(self.0.len()),
        };
        place as u8
    }

    fn exchange(&mut self, cuts: [Cut; 3]) -> [u8; 3] {
        let mut places = cuts.map(|cut| self.place(cut));
        places.sort_unstable();
        let [i, j, k] = places;
        self.0[i.into()..k.into()].rotate_left((j - i).into());
        [i, j - i, k - j]
    }
}

impl LeanSplit {
    /// `split` must name a wildcard of `pattern`.
    pub fn new(pattern: &Pattern, Split(word, cut): Split) -> Self {
        let at_right = cut.0 == Side::Before;
        LeanSplit {
            on_target: word == Word::Target,
            position: Tokens::new(pattern, word).place(cut) - u8::from(at_right),
            at_right,
        }
    }
}

impl LeanNode {
    /// The leaf and the adjacencies that it leaves, or none if a move is not allowed.
    pub fn leaf(mut pattern: Pattern, moves: &[Move]) -> Option<(Self, usize)> {
        let mut tokens = Word::BOTH.map(|word| Tokens::new(&pattern, word));
        let mut played = [Vec::new(), Vec::new()];
        for &step in moves {
            let (word, cuts) = pattern.cuts(step)?;
            pattern = pattern.after(step)?;
            played[word as usize].push(tokens[word as usize].exchange(cuts));
        }
        Some((LeanNode::Leaf(played), pattern.adjacencies()))
    }

    /// Adds the node to a text for `TdCert.decode`. A leaf has at most `MAX_MOVES` moves.
    pub fn encode(&self, text: &mut String) {
        let mut put = |digits: &[u8]| text.extend(digits.iter().map(|d| char::from(ZERO + d)));
        match self {
            LeanNode::Split(split) => {
                let tag = 2 * u8::from(split.on_target) + u8::from(split.at_right);
                put(&[split.position, tag]);
            }
            LeanNode::Leaf([current, target]) => {
                put(current.as_flattened());
                put(&[current.len() as u8]);
                put(target.as_flattened());
                put(&[FIRST_LEAF_TAG + target.len() as u8]);
            }
        }
    }
}

impl fmt::Display for LeanSplit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (word, position, end) = (self.on_target, self.position, self.at_right);
        write!(out, "⟨{word}, {position}, {end}⟩")
    }
}

impl fmt::Display for LeanNode {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let term = |[offset, first, second]: &[u8; 3]| format!("⟨{offset}, {first}, {second}⟩");
        let moves = |moves: &[[u8; 3]]| list(moves.iter().map(term), " ");
        match self {
            LeanNode::Split(split) => write!(out, ".split {split}"),
            LeanNode::Leaf([current, target]) => {
                write!(out, ".leaf {} {}", moves(current), moves(target))
            }
        }
    }
}
