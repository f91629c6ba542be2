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

// Each module imports only those above it. docs/architecture.md says what each is for.
mod permutation;

pub mod input;

pub mod bracelets;

pub mod distance;

mod search;

mod run;

mod method;

mod prove;

mod explain;

pub use explain::{CompletionError, Explanation, Sorter, Sorting, Witnesses};
pub use prove::bound::{BoundProgress, LinearBound, bound};
pub use prove::diameters::{Proof, prove};
pub use prove::diametral::{
    DiametralClass, DiametralError, DiametralList, DiametralProgress, diametral,
};
pub use prove::{Proved, estimate};
pub use run::error::ProveError;
pub use run::estimate::Estimate;
pub use run::options::{
    Cancel, MAX_DIAMETRAL_LIST, MAX_DIAMETRAL_SIZE, MAX_SIZE, Method, ProveOptions, Theorem,
};
pub use run::output::Written;
pub use run::progress::Progress;
pub use run::ratio::{Ratio, RatioError};
pub use search::{Backend, InstructionSet, Searches};
pub use tdcert_format as format;

// For the `tdcert` command and the Python package, which are the stable ways to reach them.
#[doc(hidden)]
pub use {
    explain::figure,
    method::bracelets::{BraceletTables, TablesError},
    prove::started::Started,
    run::file::PartialFile,
    run::output::Destination,
    run::scraps::Scrap,
    run::shards::{Shard, Shards},
};
