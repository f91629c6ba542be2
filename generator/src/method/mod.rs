//! The ways to prove one lemma.

pub(crate) mod bracelets;
pub(crate) mod tree;
