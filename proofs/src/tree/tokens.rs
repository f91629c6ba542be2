//! A word as the Lean checker holds it: a list of points and wildcards.

use tdcert_format::{Cut, Pattern, Side, Word};

pub const WILDCARD: u8 = u8::MAX;

/// The tokens of a word, with point 0 at both ends. Unlike a `Pattern`, it keeps neighbouring
/// wildcards apart.
pub struct Tokens(Vec<u8>);

impl Tokens {
    pub fn new(pattern: &Pattern, word: Word) -> Self {
        let mut tokens = Vec::with_capacity(2 * pattern.points() + 1);
        for (position, &label) in pattern.labels(word)[..pattern.points()].iter().enumerate() {
            tokens.push(label);
            tokens.extend((pattern.wildcards(word) >> position & 1 == 1).then_some(WILDCARD));
        }
        tokens.push(0);
        Tokens(tokens)
    }

    /// The number of tokens between the first point 0 and a cut, whose point must be in the word.
    pub fn place(&self, Cut(side, point): Cut) -> usize {
        let position = |tokens: &[u8]| tokens.iter().position(|&token| token == point.label());
        let place = match side {
            Side::After => position(&self.0),
            Side::Before => position(&self.0[1..]),
        };
        place.expect("the cut names a point of the word")
    }

    /// Makes a move, and gives the tokens that stay after point 0 and the lengths of its two blocks.
    pub fn exchange(&mut self, cuts: [Cut; 3]) -> [usize; 3] {
        let mut places = cuts.map(|cut| self.place(cut));
        places.sort_unstable();
        let [i, j, k] = places;
        self.0[1..][i..k].rotate_left(j - i);
        [i, j - i, k - j]
    }

    /// The position of each adjacency in this word and in the other, from left to right.
    pub fn adjacencies(&self, other: &Tokens) -> impl Iterator<Item = [usize; 2]> {
        let pairs = self.0.windows(2).enumerate();
        pairs
            .filter(|(_, pair)| !pair.contains(&WILDCARD))
            .filter_map(|(here, pair)| {
                let there = other.0.windows(2).position(|found| found == pair)?;
                Some([here, there])
            })
    }

    /// The positions in this word and in the other that `TdCert.avoids` takes: of the point to read from,
    /// and then of the first point of each adjacency. There are none if every point starts an adjacency.
    pub fn contraction(&self, other: &Tokens) -> Option<Vec<[usize; 2]>> {
        let gone = Vec::from_iter(self.adjacencies(other).map(|[here, _]| self.0[here]));
        let anchor = self.best_anchor(other, &gone)?;
        let mut words = [self, other].map(|word| word.0[..word.0.len() - 1].to_vec());
        let mut positions = Vec::new();
        for &point in [anchor].iter().chain(&gone) {
            let position = |word: &Vec<u8>| word.iter().position(|&token| token == point);
            let both = [position(&words[0])?, position(&words[1])?];
            for (word, position) in words.iter_mut().zip(both) {
                word.remove(position);
                if point == anchor {
                    word.rotate_left(position);
                }
            }
            positions.push(both);
        }
        Some(positions)
    }

    /// A point that is not `gone`, from which links reach the most such points. The checker's search for a
    /// match starts there, and in each member those points have just one place.
    fn best_anchor(&self, other: &Tokens, gone: &[u8]) -> Option<u8> {
        let mut groups: Vec<u32> = Vec::new();
        for stretch in [self, other]
            .iter()
            .flat_map(|word| word.0.split(|&token| token == WILDCARD))
        {
            let mut joined = stretch.iter().fold(0, |set, point| set | 1 << point);
            groups.retain(|&group| {
                let meets = group & joined != 0;
                joined |= if meets { group } else { 0 };
                !meets
            });
            groups.push(joined);
        }
        let kept = gone.iter().fold(u32::MAX, |set, point| set & !(1 << point));
        let groups = groups.iter().map(|group| group & kept);
        let largest = groups.max_by_key(|group| group.count_ones())?;
        (largest != 0).then_some(largest.trailing_zeros() as u8)
    }

    /// The cyclic word, perhaps backwards, from just after point 0 up to and with that point.
    pub fn cyclic(mut self, backwards: bool) -> Vec<u8> {
        if backwards {
            self.0.reverse();
        }
        self.0.remove(0);
        self.0
    }
}
