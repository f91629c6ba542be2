//! Exports tdcert certificates as Lake projects, or single files, for Lean 4.
//!
//! An export holds a copy of the Lean library in this crate's `lean/` folder, and needs core Lean
//! only. [`export`] turns trees, lists and lower bounds into theorems about `TD n` and distances.
//! [`Batches`] turns sortings into theorems about single permutations. Lean checks all of them, so
//! nothing here has to be trusted.
//!
//! ```
//! use std::num::NonZero;
//! use tdcert_format::{Chunk, Permutation, Transposition, Writer};
//!
//! let permutation = Permutation::new(vec![2, 1])?;
//! let moves = vec![Transposition { i: 1, j: 2, k: 3 }];
//! # let mut writer = Writer::new(Vec::new())?;
//! # writer.write(&Chunk::Sorting { permutation: permutation.clone(), moves: moves.clone() })?;
//! # let (_, root) = writer.finish()?;
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path().join("project");
//! let mut batches = tdcert_lean::Batches::create(&folder, root, NonZero::new(20).unwrap())?;
//! batches.push(&permutation, &moves, 1)?;
//! assert_eq!(batches.finish()?, 1);
//! assert!(folder.join("lakefile.toml").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The format's enums are not exhaustive, so a `match` on one needs a last arm `_`. This lint fails once
// that arm stands for a variant that exists, which is how a new rule shows where it is not handled.
#![warn(clippy::wildcard_enum_match_arm)]

mod batches;
mod bits;
mod diameters;
mod distance;
mod lemmas;
mod library;
mod project;
mod report;
mod tree;

use std::io;

use tdcert_format::{Permutation, ReadError};

pub use batches::Batches;
pub use diameters::{DiameterOptions, export, export_diameters};
pub use project::Project;
pub use report::{LeftOut, Reason, Report, Theorem};

// For the other crates of tdcert, which name an exact version of this one.
#[doc(hidden)]
pub use lemmas::Contents;

/// Why no project was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The certificate cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The project cannot be written.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// There is no case tree, or no sorting, to export.
    #[error("there is nothing to export")]
    Empty,
    /// The case tree of this lemma, counted from 1, has a leaf that is not closed.
    #[error("lemma {0} has a leaf that the trees before it do not close")]
    OpenLeaf(usize),
    /// The case tree of this lemma, counted from 1, has a leaf too long for the Lean checker.
    #[error("lemma {0} has a leaf of more than {max} moves", max = tree::MAX_MOVES)]
    LongLeaf(usize),
    /// The moves given for this permutation do not sort it within the bound given.
    #[error("the moves for {0} do not sort it within its bound")]
    Unsorted(Permutation),
    /// The case tree of this lemma, counted from 1, has a repeat that is not covered.
    #[error("lemma {0} has a repeat that no earlier case covers")]
    OpenRepeat(usize),
    /// The size-free tree of this lemma, counted from 1, lacks a base case that meets its bound.
    #[error("lemma {0} needs a base case that the case trees before it do not give")]
    OpenBase(usize),
}
