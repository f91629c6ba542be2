//! Permutations in one-line form, and the moves on them.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The values 1 to n in some order, with n from 1 to 255. It prints with spaces between them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<u8>")]
pub struct Permutation(Vec<u8>);

/// Why some values are not a [`Permutation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PermutationError {
    /// There are no values, or too many.
    #[error("a permutation has 1 to 255 values, not {0}")]
    Size(usize),
    /// One of 1 to n is not among the values.
    #[error("the value {0} is missing")]
    Missing(u8),
}

/// The move that exchanges positions `i..j` with positions `j..k`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Transposition {
    /// Where the first block starts.
    pub i: u16,
    /// Where the second block starts.
    pub j: u16,
    /// One past the end of the second block.
    pub k: u16,
}

impl Permutation {
    /// Checks that `values` holds each of 1 to n once.
    pub fn new(values: Vec<u8>) -> Result<Self, PermutationError> {
        let Ok(size @ 1..) = u8::try_from(values.len()) else {
            return Err(PermutationError::Size(values.len()));
        };
        match (1..=size).find(|value| !values.contains(value)) {
            Some(value) => Err(PermutationError::Missing(value)),
            None => Ok(Permutation(values)),
        }
    }

    /// The values in order.
    pub fn values(&self) -> &[u8] {
        &self.0
    }

    /// The result of a move, or none unless 1 ≤ i < j < k ≤ n + 1.
    pub fn after(&self, step: Transposition) -> Option<Self> {
        let [i, j, k] = [step.i, step.j, step.k].map(usize::from);
        (1 <= i && i < j && j < k && k <= self.0.len() + 1).then(|| {
            let mut values = self.0.clone();
            values[i - 1..k - 1].rotate_left(j - i);
            Permutation(values)
        })
    }
}

impl TryFrom<Vec<u8>> for Permutation {
    type Error = PermutationError;

    fn try_from(values: Vec<u8>) -> Result<Self, PermutationError> {
        Permutation::new(values)
    }
}

impl fmt::Display for Permutation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let values: Vec<String> = self.0.iter().map(u8::to_string).collect();
        out.pad(&values.join(" "))
    }
}
