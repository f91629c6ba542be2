//! Permutations of the symbols 0 to N − 1.

use std::{fmt, ops::Mul};

use super::Error;

/// A permutation of the symbols 0 to N − 1. In a product the right factor acts first.
///
/// ```
/// use tdcert::bracelets::Permutation;
///
/// let current = Permutation::from_cycles(4, &[&[0, 2, 1, 3]])?;
/// let omega = &Permutation::standard_cycle(4) * &current.inverse();
/// assert_eq!(omega.to_string(), "(0)(1 3 2)");
/// assert_eq!(omega.three_norm()?, 1);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Permutation(Vec<usize>);

impl Permutation {
    /// The product of disjoint `cycles` on `symbols` symbols. Fixed points may be left out.
    ///
    /// # Errors
    /// A symbol is repeated or out of range.
    pub fn from_cycles(symbols: usize, cycles: &[&[usize]]) -> Result<Self, Error> {
        let mut images: Vec<usize> = (0..symbols).collect();
        let mut seen = vec![false; symbols];
        for cycle in cycles {
            for (index, &symbol) in cycle.iter().enumerate() {
                if symbol >= symbols || std::mem::replace(&mut seen[symbol], true) {
                    return Err(Error::NotAPermutation(symbol));
                }
                images[symbol] = cycle[(index + 1) % cycle.len()];
            }
        }
        Ok(Self(images))
    }

    /// The cycle (0 1 … N − 1): the target of an ordinary pair, and the current cycle of a word.
    pub fn standard_cycle(symbols: usize) -> Self {
        Self::from_fn(symbols, |x| (x + 1) % symbols)
    }

    /// The permutation with these images, which the caller knows to be a bijection.
    pub(super) fn from_fn(symbols: usize, image: impl FnMut(usize) -> usize) -> Self {
        Self((0..symbols).map(image).collect())
    }

    /// The number N of symbols.
    pub fn symbols(&self) -> usize {
        self.0.len()
    }

    /// The image of `symbol`. Symbols from N on are fixed.
    pub fn image(&self, symbol: usize) -> usize {
        self.0.get(symbol).copied().unwrap_or(symbol)
    }

    /// The inverse.
    pub fn inverse(&self) -> Self {
        let mut images = vec![0; self.symbols()];
        for (symbol, &image) in self.0.iter().enumerate() {
            images[image] = symbol;
        }
        Self(images)
    }

    /// The conjugate by `renaming`, which has each symbol x renamed to `renaming`(x).
    pub fn conjugate(&self, renaming: &Self) -> Self {
        &(renaming * self) * &renaming.inverse()
    }

    /// The cycles, fixed points included. Each starts at its least symbol, and those ascend.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.symbols()];
        let mut cycles = Vec::new();
        for start in 0..self.symbols() {
            if !seen[start] {
                let cycle: Vec<usize> = self.orbit(start).collect();
                cycle.iter().for_each(|&symbol| seen[symbol] = true);
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// The cycle of `start`, read from there.
    pub(super) fn orbit(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), move |&x| {
            Some(self.image(x)).filter(|&next| next != start)
        })
    }

    /// Whether this is an N-cycle.
    pub(super) fn is_one_cycle(&self) -> bool {
        self.orbit(0).count() == self.symbols()
    }

    /// The number of cycles of odd length, fixed points included.
    pub(super) fn odd_cycles(&self) -> usize {
        self.cycles().iter().filter(|c| c.len() % 2 == 1).count()
    }

    /// The 3-norm: the fewest 3-cycles whose product this is.
    ///
    /// # Errors
    /// The permutation is odd.
    pub fn three_norm(&self) -> Result<usize, Error> {
        if (self.symbols() - self.cycles().len()) % 2 == 1 {
            return Err(Error::OddPermutation);
        }
        Ok((self.symbols() - self.odd_cycles()) / 2)
    }
}

impl Mul for &Permutation {
    type Output = Permutation;

    fn mul(self, first: Self) -> Permutation {
        let symbols = self.symbols().max(first.symbols());
        Permutation::from_fn(symbols, |x| self.image(first.image(x)))
    }
}

impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for cycle in self.cycles() {
            let symbols: Vec<String> = cycle.iter().map(usize::to_string).collect();
            write!(f, "({})", symbols.join(" "))?;
        }
        Ok(())
    }
}
