//! The nodes of a tree as the streams of hints that `TdCert/Checker.lean` and
//! `TdCert/ListChecker.lean` describe.
//!
//! A certificate names a place by a point beside it. The Lean checker takes positions among the
//! tokens, so that it never has to search a word. It holds first the word that it last worked on.

use std::fmt;

use tdcert_format::{Ancestor, Move, Pattern, Side, Split, Word};

use super::repeat::Repeat;
use super::rule::{Closing, Rule};
use super::tokens::Tokens;
use crate::bits::Bits;

const SPARE_BITS: usize = 3;
const DIGIT_BITS: usize = 6;
const HOME_BITS: usize = 32;
/// The first digit of each kind of step, before its flags are added.
const MOVE: usize = 1;
const END_OF_MOVES: usize = 2;
const CITES: usize = 4;
const LISTED: usize = 8;
const SPLIT: usize = 32;
const SKIP: usize = 36;
const REPEAT: usize = 48;

/// Some nodes in preorder. It prints as a Lean literal.
pub struct Stream(Bits);

impl Default for Stream {
    fn default() -> Self {
        let mut bits = Bits::default();
        bits.push(0, SPARE_BITS);
        Stream(bits)
    }
}

impl Stream {
    /// The stream as a line of the text that `TdCert.numbers` reads.
    pub fn line(&self) -> String {
        self.0.hexadecimal() + "\n"
    }

    fn digits(&mut self, digits: impl IntoIterator<Item = usize>) {
        for digit in digits {
            self.0.push(digit as u64, DIGIT_BITS);
        }
    }

    /// Adds a split, or a skip with these homes. It must name a wildcard of `pattern`.
    pub fn split(
        &mut self,
        pattern: &Pattern,
        first: Word,
        Split(word, cut): Split,
        homes: Option<u32>,
    ) {
        let at_right = usize::from(cut.0 == Side::Before);
        let kind = if homes.is_some() { SKIP } else { SPLIT };
        let position = 1 + Tokens::new(pattern, word).place(cut) - at_right;
        self.digits([kind + 2 * at_right + usize::from(word != first), position]);
        if let Some(homes) = homes {
            // The new point is a home too, as both halves of its wildcard are skipped.
            let new = 1 << pattern.points();
            self.0
                .push((u64::from(homes) & (new - 1) | new) << 1, HOME_BITS);
        }
    }

    /// Adds a leaf. It gives none if a move is not allowed, or the rule does not close the leaf.
    pub fn leaf(
        &mut self,
        mut pattern: Pattern,
        mut first: Word,
        moves: &[Move],
        rule: &Rule,
    ) -> Option<()> {
        let mut tokens = Word::BOTH.map(|word| Tokens::new(&pattern, word));
        let mut digits = Vec::with_capacity(4 * moves.len() + 1);
        for &step in moves {
            let (word, cuts) = pattern.cuts(step)?;
            pattern = pattern.after(step)?;
            digits.push(MOVE + 2 * usize::from(word != first));
            digits.extend(tokens[word as usize].exchange(cuts));
            first = word;
        }
        digits.push(END_OF_MOVES);
        let (here, there) = (&tokens[first as usize], &tokens[first.other() as usize]);
        match rule.closing(moves, &pattern)? {
            Closing::Contraction(owed) => {
                self.digits(digits);
                let mut passed = 0;
                for [here, there] in here.adjacencies(there).take(owed.into()) {
                    self.digits([here - passed, there]);
                    passed = here + 1;
                }
            }
            Closing::Citation => {
                digits[0] += CITES;
                self.digits(digits);
                self.digits(here.contraction(there)?.into_iter().flatten());
            }
            Closing::Listed => self.digits([LISTED]),
        }
        Some(())
    }

    pub fn repeat(&mut self, first: Word, repeat: &Repeat) {
        let flags = 2 * usize::from(repeat.mirror) + usize::from(repeat.word != first);
        self.digits([
            REPEAT + flags,
            repeat.index % 64,
            repeat.index / 64,
            repeat.names.len() + 2,
        ]);
        // With these two bytes of padding, the token of point x finds its name at twice its value.
        self.0.push(0, 9);
        for &name in &repeat.names {
            self.0.push(4 * u64::from(name) + 4, 8);
        }
        self.0.push(0, 7);
        for fit in &repeat.fits {
            self.digits([fit.start, fit.tokens]);
            fit.runs.iter().for_each(|&run| self.digits([run]));
        }
    }
}

impl fmt::Display for Stream {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.raw())
    }
}

/// The word that the checker holds first, at the end of a path.
pub fn first_word(path: &[Ancestor]) -> Word {
    path.last().map_or(Word::Current, |parent| parent.split.0)
}

/// A path, for `TdCert.Rule.descend`.
pub fn path_hint(path: &[Ancestor]) -> Stream {
    let mut hint = Stream(Bits::from(vec![path.len() as u8]));
    for (depth, above) in path.iter().enumerate() {
        hint.0.push(above.child.into(), 8 + SPARE_BITS);
        hint.split(
            &above.pattern,
            first_word(&path[..depth]),
            above.split,
            above.homes,
        );
        hint.0
            .push(0, 1 + if above.homes.is_some() { 0 } else { HOME_BITS });
    }
    hint
}
