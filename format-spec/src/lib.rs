//! The certificate format of tdcert: its vocabulary, a writer and a memory-mapped reader.
//!
//! `SPEC.md`, beside this crate's manifest, defines the format and every term used here. Nothing in
//! this crate decides whether a certificate is true; `tdcert-verify` does that.
//!
//! ```
//! use tdcert_format::{Certificate, Chunk, Claim, Permutation, Transposition, Writer};
//!
//! let permutation = Permutation::new(vec![2, 1])?;
//! let moves = vec![Transposition { i: 1, j: 2, k: 3 }];
//! let mut writer = Writer::new(Vec::new())?;
//! writer.write(&Chunk::Sorting { permutation: permutation.clone(), moves })?;
//! let (bytes, root) = writer.finish()?;
//!
//! let certificate = Certificate::new(bytes)?;
//! assert_eq!(certificate.root(), root);
//! let claim = certificate.claim(&certificate.lemmas()[0])?;
//! assert_eq!(claim, Claim::DistanceAtMost { permutation, bound: 1 });
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chain;
mod chunk;
mod goal;
mod layout;
mod pattern;
mod permutation;
mod reader;
mod shadow;
mod skip;
mod step;
mod tree_reader;
mod tree_writer;
mod writer;

pub use chain::Hash;
pub use chunk::{
    BRACELET_SIZES, BraceletChunk, Chunk, Claim, Diametral, DiametralPart, Linear, LinearChunk,
    MAX_RESIDUALS, MAX_SEARCH_STATES, MAX_SEARCH_WORK, TreeChunk, VERSION,
};
pub use pattern::{MAX_POINTS, Pattern};
pub use permutation::{Permutation, PermutationError, Transposition};
pub use reader::{Certificate, Lemma, ReadError};
pub use step::{Cut, Move, Node, Point, Side, Split, Symmetry, Word};
pub use tree_reader::{Ancestor, TreeReader};
pub use writer::{Rewind, Writer};

// For the other crates of tdcert, which name an exact version of this one.
#[doc(hidden)]
pub use {
    goal::Goal,
    shadow::Shadow,
    step::{NodeView, Witness},
    tree_writer::{Nodes, TreeWriter},
    writer::{Checkpoint, HEADER, Sink},
};
