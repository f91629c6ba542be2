//! Proves theorems about sorting by transpositions and writes certificates for them.

pub mod bracelets;
