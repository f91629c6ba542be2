//! Plain cycle types, and the count of Doignon and Labarre.

use num_bigint::{BigInt, BigUint};

use super::{AnnotatedType, Error, MAX_PARTITION_SYMBOLS, MAX_SYMBOLS, Part};

/// A cycle type with no orientations. A part 1 is a fixed point, or an adjacency.
///
/// ```
/// use tdcert::bracelets::Partition;
///
/// let partition: Partition = "3,3".parse()?;
/// assert_eq!(partition.doignon_labarre(), 12u8.into());
/// assert_eq!(partition.annotations()?.len(), 3);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Partition(Vec<usize>);

impl Partition {
    /// The partition with these parts, given in any order.
    ///
    /// # Errors
    /// There is no part, a part is 0, or the sum is above [`MAX_PARTITION_SYMBOLS`].
    pub fn new(parts: &[usize]) -> Result<Self, Error> {
        if parts.contains(&0) {
            return Err(Error::ShortPart("0".into()));
        }
        match parts.iter().copied().fold(0, usize::saturating_add) {
            0 => Err(Error::Empty),
            1..=MAX_PARTITION_SYMBOLS => {
                let mut parts = parts.to_vec();
                parts.sort_unstable_by(|a, b| b.cmp(a));
                Ok(Self(parts))
            }
            _ => Err(Error::TooManySymbols(MAX_PARTITION_SYMBOLS)),
        }
    }

    /// Every fixed-point-free partition of `symbols`, even or odd, in descending lexicographic
    /// order.
    ///
    /// # Errors
    /// There are more than [`MAX_SYMBOLS`] symbols.
    pub fn all(symbols: usize) -> Result<Vec<Self>, Error> {
        fn extend(parts: &mut Vec<usize>, rest: usize, found: &mut Vec<Partition>) {
            for part in (2..=rest.min(parts.last().copied().unwrap_or(rest))).rev() {
                parts.push(part);
                if part == rest {
                    found.push(Partition(parts.clone()));
                }
                extend(parts, rest - part, found);
                parts.pop();
            }
        }
        if symbols > MAX_SYMBOLS {
            return Err(Error::TooManySymbols(MAX_SYMBOLS));
        }
        let mut found = Vec::new();
        extend(&mut Vec::new(), symbols, &mut found);
        Ok(found)
    }

    /// The parts, longest first.
    pub fn parts(&self) -> &[usize] {
        &self.0
    }

    /// The number N of symbols.
    pub fn symbols(&self) -> usize {
        self.0.iter().sum()
    }

    /// Whether permutations of this type are even: whether the even parts are even in number.
    pub fn is_even(&self) -> bool {
        (self.symbols() - self.0.len()).is_multiple_of(2)
    }

    /// Every annotated type with these lengths, in lexicographic order with `o` before `u`.
    ///
    /// # Errors
    /// A part is 1, or there are more than [`MAX_SYMBOLS`] symbols.
    pub fn annotations(&self) -> Result<Vec<AnnotatedType>, Error> {
        if self.0.contains(&1) {
            return Err(Error::ShortPart("1".into()));
        }
        if self.symbols() > MAX_SYMBOLS {
            return Err(Error::TooManySymbols(MAX_SYMBOLS));
        }
        let mut lists: Vec<Vec<Part>> = vec![Vec::new()];
        for &length in &self.0 {
            let choices = [true, false].map(|oriented| Part {
                length: length as u8,
                oriented,
            });
            let choices = &choices[usize::from(length == 2)..];
            lists = lists
                .iter()
                .flat_map(|list| choices.iter().map(|&part| [&list[..], &[part]].concat()))
                .filter(|list| list.is_sorted())
                .collect();
        }
        lists.iter().map(|list| AnnotatedType::new(list)).collect()
    }

    /// The Doignon–Labarre count H: how many permutations of 1 to N − 1 have a cycle graph with
    /// these cycle lengths.
    ///
    /// With z the order of the centralizer, z·H = Σ χ_r · r! · (N − 1 − r)!, where the hook
    /// characters χ_r are the coefficients of Π (1 − (−y)^λᵢ) / (1 + y).
    pub fn doignon_labarre(&self) -> BigUint {
        let n = self.symbols();
        // With x = −y the product is Π (1 − x^λᵢ), and dividing by 1 − x takes partial sums.
        let mut product = vec![BigInt::ZERO; n + 1];
        product[0] = 1.into();
        for &part in &self.0 {
            for degree in (part..=n).rev() {
                product[degree] = &product[degree] - &product[degree - part];
            }
        }
        let mut weight: BigInt = (1..n).product();
        let mut coefficient = BigInt::ZERO;
        let mut sum = BigInt::ZERO;
        for (r, term) in product[..n].iter().enumerate() {
            if r > 0 {
                weight = -weight * r / (n - r);
            }
            coefficient += term;
            sum += &coefficient * &weight;
        }
        let runs = self.0.chunk_by(usize::eq);
        let centralizer: BigUint = runs
            .flat_map(|run| (1..=run.len()).map(|index| index * run[0]))
            .product();
        sum.magnitude() / centralizer
    }
}
