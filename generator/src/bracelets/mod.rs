//! Twisted bracelets: one word for each extended-toric class of a given cycle type.
//!
//! The definitions and their names are those of Silva, Kowada, Rocco and Walter, *Twisted
//! Bracelets for Sorting by Transpositions: the Transposition Diameter of S₁₆* ("the paper").
//!
//! | In the paper | Here |
//! |---|---|
//! | Products, conjugates, the 3-norm, toric and extended-toric classes | [`Permutation`] |
//! | Cyclic-target pairs, applicable 3-cycles, contraction | [`CyclicTargetPair`] |
//! | Cycle types and the Doignon–Labarre count | [`Partition`] |
//! | Annotated cycle types, raw words and auxiliary classes | [`AnnotatedType`] |
//! | Encoding words, decoding, the auxiliary and twisted dihedral actions | [`Word`] |
//! | Direct generation | [`Generator`] |
//! | Realizable auxiliary classes, fixed sets and Burnside's count | [`Census`] |
//!
//! ```
//! use std::ops::ControlFlow;
//! use tdcert::bracelets::{CyclicTargetPair, Generator};
//!
//! let pair = CyclicTargetPair::from_one_line(&[4, 3, 7, 2, 6, 1, 5])?;
//! let word = pair.canonical_word()?;
//! assert_eq!(word.annotated_type().to_string(), "5o,3u");
//!
//! // Direct generation meets the class of that permutation exactly once.
//! let mut met = 0;
//! let _ = Generator::new(word.annotated_type()).for_each(&[], |class| {
//!     met += usize::from(class.word() == word);
//!     ControlFlow::<()>::Continue(())
//! });
//! assert_eq!(met, 1);
//! # Ok::<(), tdcert::bracelets::Error>(())
//! ```

mod annotated;
mod census;
pub(crate) mod description;
mod error;
mod generate;
mod matchings;
mod notation;
mod pair;
mod partition;
mod permutation;
mod toric;
mod word;

pub use annotated::{AnnotatedType, Part};
pub use census::Census;
#[doc(hidden)]
pub use description::Description;
pub use error::Error;
pub(crate) use generate::Prefix;
pub use generate::{Generator, Representative};
pub use notation::CycleType;
pub use pair::CyclicTargetPair;
pub use partition::Partition;
pub use permutation::Permutation;
pub use word::{Letter, Word};

/// The most symbols in an annotated type, and so in a word.
pub const MAX_SYMBOLS: usize = 24;

/// The most symbols in a plain partition.
pub const MAX_PARTITION_SYMBOLS: usize = 1000;

/// The most parts in an annotated type, as each has two symbols or more.
const MAX_COLOURS: usize = MAX_SYMBOLS / 2;
