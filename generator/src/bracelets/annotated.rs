//! Annotated cycle types, and the counts that have a closed form.

use std::{cmp::Ordering, fmt};

use super::{Error, MAX_COLOURS, MAX_SYMBOLS, Partition};

/// An annotated part: the length and orientation of one cycle.
///
/// Parts are ordered as the paper lists them: longer first, and oriented before unoriented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Part {
    /// The number of symbols in the cycle.
    pub length: u8,
    /// Whether the cycle has an oriented triplet.
    pub oriented: bool,
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.length, other.oriented).cmp(&(self.length, self.oriented))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A fixed-point-free annotated cycle type of up to [`MAX_SYMBOLS`] symbols.
///
/// ```
/// use tdcert::bracelets::AnnotatedType;
///
/// let kind: AnnotatedType = "(3u^2, 5o)".parse()?;
/// assert_eq!(kind.to_string(), "5o,3u,3u");
/// assert_eq!(kind.raw_words(), 1_062_600);
/// assert_eq!(kind.auxiliary_classes(), 106_260);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnnotatedType {
    parts: [Part; MAX_COLOURS],
    colours: u8,
    symbols: u8,
}

impl AnnotatedType {
    /// The type with these parts, given in any order.
    ///
    /// # Errors
    /// There is no part, a part is shorter than 2 or is `2o`, or there are too many symbols.
    pub fn new(parts: &[Part]) -> Result<Self, Error> {
        for part in parts {
            match (part.length, part.oriented) {
                (0 | 1, _) => return Err(Error::ShortPart(part.to_string())),
                (2, true) => return Err(Error::OrientedTwoCycle),
                _ => {}
            }
        }
        let symbols: usize = parts.iter().map(|part| usize::from(part.length)).sum();
        if symbols == 0 {
            return Err(Error::Empty);
        }
        if symbols > MAX_SYMBOLS {
            return Err(Error::TooManySymbols(MAX_SYMBOLS));
        }
        let mut sorted = [Part::default(); MAX_COLOURS];
        sorted[..parts.len()].copy_from_slice(parts);
        sorted[..parts.len()].sort_unstable();
        Ok(Self {
            parts: sorted,
            colours: parts.len() as u8,
            symbols: symbols as u8,
        })
    }

    /// The parts in the paper's order. The index of a part is its colour.
    pub fn parts(&self) -> &[Part] {
        &self.parts[..usize::from(self.colours)]
    }

    /// The number N of symbols.
    pub fn symbols(&self) -> usize {
        usize::from(self.symbols)
    }

    /// Whether permutations of this type are even. An odd type has no realizable word.
    pub fn is_even(&self) -> bool {
        (self.symbols - self.colours).is_multiple_of(2)
    }

    /// The number |W| of raw encoding words. It is at most 24!, so it is exact.
    pub fn raw_words(&self) -> u128 {
        let mut words = factorial(self.symbols());
        for part in self.parts() {
            let orders = factorial(part.length.into());
            words /= orders;
            if part.oriented {
                words *= orders - u128::from(part.length);
            }
        }
        words
    }

    /// The number |W/A| of auxiliary classes, which is the number of permutations of this type.
    pub fn auxiliary_classes(&self) -> u128 {
        self.raw_words() / auxiliary_order(self.parts())
    }

    /// The partition, if all its parts are 2, so that ω is a perfect matching.
    pub(super) fn matching(&self) -> Option<Partition> {
        let twos = Partition::new(&vec![2; self.parts().len()]).ok();
        twos.filter(|twos| twos.symbols() == self.symbols())
    }

    /// The least colour with the same part as `colour`.
    pub(super) fn first_alike(&self, colour: usize) -> usize {
        self.parts()
            .partition_point(|part| *part < self.parts[colour])
    }
}

impl fmt::Debug for AnnotatedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The order of the auxiliary cycle group of some parts in the paper's order.
pub(super) fn auxiliary_order(parts: &[Part]) -> u128 {
    let oriented = parts.iter().filter(|part| part.oriented);
    let shifts = oriented.map(|part| u128::from(part.length));
    let renamings = parts.chunk_by(Part::eq).map(|run| factorial(run.len()));
    shifts.chain(renamings).product()
}

pub(super) fn factorial(n: usize) -> u128 {
    (1..=n as u128).product()
}
