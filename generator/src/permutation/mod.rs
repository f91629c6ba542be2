//! Permutations.

pub(crate) mod hard;
