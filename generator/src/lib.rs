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

pub mod bracelets;
pub mod distance;
mod explain;
pub mod input;
mod method;
mod permutation;
mod prove;
mod run;
mod search;

pub use explain::{CompletionError, Explanation, Sorter, Sorting, Witnesses};
pub use method::tree::Estimate;
pub use prove::diametral::{
    DiametralClass, DiametralError, DiametralList, DiametralProgress, MAX_DIAMETRAL_LIST,
    MAX_DIAMETRAL_SIZE, diametral,
};
pub use prove::linear::{BoundProgress, LinearBound, Ratio, RatioError, bound};
pub use prove::{MAX_SIZE, Method, Progress, Proof, ProveError, ProveOptions, estimate, prove};
pub use search::{Backend, InstructionSet, Searches};
pub use tdcert_format as format;

// For the `tdcert` command, which is the stable way to reach them.
#[doc(hidden)]
pub use {
    method::bracelets::{BraceletTables, TablesError},
    prove::{resume, stamp},
    run::shards::{Shard, Shards, prove_shard},
};
