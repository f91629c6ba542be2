//! Proves theorems about sorting by transpositions, and writes certificates for them.
//!
//! Nothing here has to be trusted: `tdcert-verify` checks what it writes.
//!
//! ```
//! let mut certificate = Vec::new();
//! let proof = tdcert::prove(8, &Default::default(), &mut certificate, |_| {})?;
//! assert_eq!(proof.bounds, [0, 1, 2, 3, 3, 4, 4, 5]);
//!
//! let verdict = tdcert_verify::verify(&certificate[..], &Default::default())?;
//! assert_eq!(verdict.claim, "TD(8) = 5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bracelet_proof;
pub mod bracelets;
mod case_tree;
mod completion;
mod diametral;
pub mod distance;
mod exact;
mod hard;
pub mod input;
mod linear;
mod prove;
mod search;
mod shards;

pub use case_tree::Estimate;
pub use completion::{CompletionError, Explanation, Sorter, Sorting, Witnesses};
pub use diametral::{
    DiametralClass, DiametralError, DiametralList, DiametralProgress, MAX_DIAMETRAL_LIST,
    MAX_DIAMETRAL_SIZE, diametral,
};
pub use linear::{BoundProgress, LinearBound, Ratio, RatioError, bound};
pub use prove::{MAX_SIZE, Method, Progress, Proof, ProveError, ProveOptions, estimate, prove};
pub use search::{Backend, InstructionSet, Searches};
pub use tdcert_format as format;

// For the `tdcert` command, which is the stable way to reach them.
#[doc(hidden)]
pub use {
    bracelet_proof::{BraceletTables, TablesError},
    prove::{resume, stamp},
    shards::{Shard, Shards, prove_shard},
};
