//! The nodes of a case tree as `TdCert/Checker.lean` takes them.
//!
//! A certificate names a place by a point beside it. The Lean checker takes positions among the
//! tokens that follow point 0, so that it never has to search a word.

use std::fmt;

use tdcert_format::{Move, Pattern, Side, Split, Word};

use crate::project::list;
use crate::repeat::LeanRepeat;
use crate::tokens::Tokens;

const ZERO: u8 = b'#';
const FIRST_REPEAT_TAG: u8 = 4;
const FIRST_SKIP_TAG: u8 = 8;
const FIRST_LEAF_TAG: u8 = 12;
/// The most moves whose number still has a printable tag.
pub const MAX_MOVES: usize = (b'~' - ZERO - FIRST_LEAF_TAG) as usize;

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
    Repeat(LeanRepeat),
    /// A split, and the points that its skipped wildcards follow.
    Skip(LeanSplit, Vec<u8>),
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

    fn tag(&self) -> u8 {
        2 * u8::from(self.on_target) + u8::from(self.at_right)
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
            LeanNode::Split(split) => put(&[split.position, split.tag()]),
            LeanNode::Skip(split, homes) => {
                put(homes);
                put(&[
                    homes.len() as u8,
                    split.position,
                    FIRST_SKIP_TAG + split.tag(),
                ]);
            }
            LeanNode::Leaf([current, target]) => {
                put(current.as_flattened());
                put(&[current.len() as u8]);
                put(target.as_flattened());
                put(&[FIRST_LEAF_TAG + target.len() as u8]);
            }
            LeanNode::Repeat(repeat) => {
                let symmetry = 2 * u8::from(repeat.exchange) + u8::from(repeat.mirror);
                put(&repeat.names);
                put(&[repeat.names.len(), repeat.index / 64, repeat.index % 64].map(|d| d as u8));
                put(&[FIRST_REPEAT_TAG + symmetry]);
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
            LeanNode::Repeat(repeat) => write!(out, ".repeat {repeat}"),
            LeanNode::Skip(split, homes) => write!(out, ".skip {split} {}", list(homes, " ")),
        }
    }
}
