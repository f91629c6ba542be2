//! Encoding words, their decoding, and the group that acts on them.
//!
//! This is the plain form of the definitions. Direct generation shares no logic with it.

use std::fmt;

use super::{AnnotatedType, CyclicTargetPair, Error, MAX_COLOURS, MAX_SYMBOLS, Part, Permutation};

/// One symbol of a word. Letters are ordered by colour and then by rank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    /// The index of the cycle's part in its type. Colour 0 is written `A`.
    pub colour: u8,
    /// The place in the cycle, if the colour is oriented.
    pub rank: Option<u8>,
}

/// An encoding word: a fixed-point-free permutation ω, written along β = (0 1 … N − 1).
///
/// Words of one type are ordered lexicographically.
///
/// ```
/// use tdcert::bracelets::Word;
///
/// let word: Word = "B A0 B A2 A4 B A1 A3".parse()?;
/// assert_eq!(word.decode().to_string(), "(0 5 2)(1 6 3 7 4)");
/// assert_eq!(word.reflect().to_string(), "B A2 A4 B A1 A3 B A0");
/// assert_eq!(word.canonical(), word.reflect().rotate(3).canonical());
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    kind: AnnotatedType,
    letters: [Letter; MAX_SYMBOLS],
}

impl Word {
    /// The word with these letters, which determine its type.
    ///
    /// Colours 0 to 25 may be used. They are renamed to the indices of their parts in the type,
    /// and those with equal parts keep their order.
    ///
    /// # Errors
    /// The letters are not an encoding word, or there are more than [`MAX_SYMBOLS`].
    pub fn new(letters: &[Letter]) -> Result<Self, Error> {
        if letters.len() > MAX_SYMBOLS {
            return Err(Error::TooManySymbols(MAX_SYMBOLS));
        }
        let mut colours: Vec<u8> = letters.iter().map(|letter| letter.colour).collect();
        colours.sort_unstable();
        colours.dedup();
        let mut named = Vec::new();
        for colour in colours {
            named.push((part_of(letters, colour)?, colour));
        }
        named.sort_unstable();
        let parts: Vec<Part> = named.iter().map(|&(part, _)| part).collect();
        let mut renamed = [0; 26];
        for (index, &(_, colour)) in named.iter().enumerate() {
            renamed[usize::from(colour)] = index as u8;
        }
        Ok(Self::from_fn(AnnotatedType::new(&parts)?, |j| Letter {
            colour: renamed[usize::from(letters[j].colour)],
            ..letters[j]
        }))
    }

    /// The word with these letters, which the caller knows to be an encoding word of the type.
    pub(super) fn from_fn(kind: AnnotatedType, mut letter: impl FnMut(usize) -> Letter) -> Self {
        let mut letters = [Letter::default(); MAX_SYMBOLS];
        for (position, slot) in letters[..kind.symbols()].iter_mut().enumerate() {
            *slot = letter(position);
        }
        Self { kind, letters }
    }

    /// The least word that decodes to `omega`.
    ///
    /// # Errors
    /// `omega` has a fixed point, no symbols, or more than [`MAX_SYMBOLS`].
    pub fn encode(omega: &Permutation) -> Result<Self, Error> {
        if omega.symbols() > MAX_SYMBOLS {
            return Err(Error::TooManySymbols(MAX_SYMBOLS));
        }
        let mut letters = vec![Letter::default(); omega.symbols()];
        for (colour, cycle) in omega.cycles().iter().enumerate() {
            if cycle.len() == 1 {
                return Err(Error::FixedPoint(cycle[0]));
            }
            let oriented = !cycle[1..].is_sorted_by(|a, b| a > b);
            for (rank, &position) in cycle.iter().enumerate() {
                letters[position] = Letter {
                    colour: colour as u8,
                    rank: oriented.then_some(rank as u8),
                };
            }
        }
        Self::new(&letters)
    }

    /// The type, which fixes the content of the word.
    pub fn annotated_type(&self) -> AnnotatedType {
        self.kind
    }

    /// The letters, from position 0.
    pub fn letters(&self) -> &[Letter] {
        &self.letters[..self.kind.symbols()]
    }

    /// The permutation ω_w. An oriented cycle follows its ranks, and an unoriented one runs
    /// through its positions from right to left.
    pub fn decode(&self) -> Permutation {
        let n = self.kind.symbols();
        Permutation::from_fn(n, |position| {
            let next = self.shifted(self.letters[position], 1);
            let mut leftwards = (1..n).map(|back| (position + n - back) % n);
            leftwards
                .find(|&other| self.letters[other] == next)
                .expect("every colour has two letters or more, and all of its ranks")
        })
    }

    /// Whether the target ρ_w = ω_w β is an N-cycle.
    pub fn is_realizable(&self) -> bool {
        self.pair().is_ok()
    }

    /// The cyclic-target pair (ω_w, β).
    ///
    /// # Errors
    /// The word is not realizable.
    pub fn pair(&self) -> Result<CyclicTargetPair, Error> {
        let current = Permutation::standard_cycle(self.kind.symbols());
        CyclicTargetPair::new(self.decode(), current)
    }

    /// The rotation r_ν: the word read from position `steps`.
    pub fn rotate(&self, steps: usize) -> Self {
        let n = self.kind.symbols();
        let mut rotated = *self;
        rotated.letters[..n].rotate_left(steps % n);
        rotated
    }

    /// The twisted reflection s, which negates both positions and ranks.
    pub fn reflect(&self) -> Self {
        let n = self.kind.symbols();
        Self::from_fn(self.kind, |position| {
            let Letter { colour, rank } = self.letters[(n - position) % n];
            let length = self.length(colour);
            let rank = rank.map(|rank| (length - rank) % length);
            Letter { colour, rank }
        })
    }

    /// Applies an element of the auxiliary cycle group. Entry i of `images` is the letter that
    /// colour i becomes at rank 0, so its rank is the shift.
    ///
    /// # Errors
    /// `images` is not a permutation of the colours that keeps their parts, with a rank below the
    /// length for each oriented colour and none for the others.
    pub fn auxiliary(&self, images: &[Letter]) -> Result<Self, Error> {
        let parts = self.kind.parts();
        let fits = |(index, image): (usize, &Letter)| {
            let part = parts[index];
            parts.get(usize::from(image.colour)) == Some(&part)
                && image.rank.is_some() == part.oriented
                && image.rank.is_none_or(|rank| rank < part.length)
                && images[..index]
                    .iter()
                    .all(|other| other.colour != image.colour)
        };
        if images.len() != parts.len() || !images.iter().enumerate().all(fits) {
            return Err(Error::NotAuxiliary);
        }
        Ok(Self::from_fn(self.kind, |position| {
            let Letter { colour, rank } = self.letters[position];
            self.shifted(images[usize::from(colour)], rank.unwrap_or(0))
        }))
    }

    /// The auxiliary standardization, which is the least word of the auxiliary class: equal parts
    /// take their colours in order of appearance, and each oriented colour opens with rank 0.
    pub fn standardize(&self) -> Self {
        let mut taken = [0; MAX_COLOURS];
        let mut images = [None; MAX_COLOURS];
        Self::from_fn(self.kind, |position| {
            let Letter { colour, rank } = self.letters[position];
            let image = *images[usize::from(colour)].get_or_insert_with(|| {
                let first = self.kind.first_alike(colour.into());
                taken[first] += 1;
                Letter {
                    colour: first as u8 + taken[first] - 1,
                    rank: rank.map(|rank| self.length(colour) - rank),
                }
            });
            self.shifted(image, rank.unwrap_or(0))
        })
    }

    /// The least word of the twisted bracelet.
    pub fn canonical(&self) -> Self {
        let leading = self.kind.parts()[0];
        let mut least = *self;
        for word in [*self, self.reflect()] {
            for (start, letter) in word.letters().iter().enumerate() {
                if self.kind.parts()[usize::from(letter.colour)] == leading {
                    least = least.min(word.rotate(start).standardize());
                }
            }
        }
        least
    }

    fn length(&self, colour: u8) -> u8 {
        self.kind.parts()[usize::from(colour)].length
    }

    fn shifted(&self, Letter { colour, rank }: Letter, shift: u8) -> Letter {
        let rank = rank.map(|rank| (rank + shift) % self.length(colour));
        Letter { colour, rank }
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The part that one colour of `letters` encodes.
fn part_of(letters: &[Letter], colour: u8) -> Result<Part, Error> {
    if colour >= 26 {
        return Err(Error::UnreadableLetter(format!("colour {colour}")));
    }
    let name = char::from(b'A' + colour);
    let own = letters.iter().filter(|letter| letter.colour == colour);
    let length = own.clone().count();
    let ranks: Vec<usize> = own.filter_map(|l| l.rank.map(usize::from)).collect();
    if length == 1 {
        return Err(Error::LoneColour(name));
    }
    let oriented = !ranks.is_empty();
    if oriented && !(0..length).all(|rank| ranks.contains(&rank)) {
        return Err(Error::WrongRanks {
            colour: name,
            length,
        });
    }
    if oriented && ranks.windows(2).all(|two| two[0] == (two[1] + 1) % length) {
        return Err(Error::DescendingRanks(name));
    }
    Ok(Part {
        length: length as u8,
        oriented,
    })
}
