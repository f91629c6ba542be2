//! A word as the Lean checker holds it: a list of points and wildcards.

use tdcert_format::{Cut, Pattern, Side, Word};

pub const WILDCARD: u8 = u8::MAX;

/// The tokens of a word after point 0. Unlike a `Pattern`, it keeps neighbouring wildcards apart.
pub struct Tokens(Vec<u8>);

impl Tokens {
    pub fn new(pattern: &Pattern, word: Word) -> Self {
        let mut tokens = Vec::with_capacity(2 * pattern.points());
        for (position, &label) in pattern.labels(word)[..pattern.points()].iter().enumerate() {
            tokens.extend((position > 0).then_some(label));
            tokens.extend((pattern.wildcards(word) >> position & 1 == 1).then_some(WILDCARD));
        }
        Tokens(tokens)
    }

    /// The number of tokens before a cut, whose point must be in the word.
    pub fn place(&self, Cut(side, point): Cut) -> u8 {
        let position = self.0.iter().position(|&token| token == point.label());
        let place = match side {
            Side::After => position.map_or(0, |position| position + 1),
            Side::Before => position.unwrap_or(self.0.len()),
        };
        place as u8
    }

    /// Makes a move, and gives its offset and the lengths of its two blocks.
    pub fn exchange(&mut self, cuts: [Cut; 3]) -> [u8; 3] {
        let mut places = cuts.map(|cut| self.place(cut));
        places.sort_unstable();
        let [i, j, k] = places;
        self.0[i.into()..k.into()].rotate_left((j - i).into());
        [i, j - i, k - j]
    }

    /// The whole cyclic word, starting with the point `start`, or none if it lacks that point.
    pub fn read_from(self, start: u8, backwards: bool) -> Option<Vec<u8>> {
        let mut word = self.0;
        word.push(0);
        if backwards {
            word.reverse();
        }
        let position = word.iter().position(|&token| token == start)?;
        word.rotate_left(position);
        Some(word)
    }
}
