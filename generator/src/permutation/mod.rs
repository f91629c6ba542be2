//! What is true of every permutation: contraction, the norm, symmetries and classes.
//!
//! An *order* here is a cyclic order of the points 0 to n, written from 0. It stands for the permutation
//! that follows that 0. Gap g of an order follows its position g.

pub(crate) mod class;
pub(crate) mod cycles;
pub(crate) mod hard;
pub(crate) mod image;
pub(crate) mod ring;

use tdcert_format::Permutation;

/// The order of `permutation`.
pub(crate) fn anchored(permutation: &Permutation) -> Vec<u8> {
    [&[0], permutation.values()].concat()
}

/// `index` modulo `size`, if it is less than twice that.
pub(crate) fn wrap(index: usize, size: usize) -> usize {
    index.min(index.wrapping_sub(size))
}
