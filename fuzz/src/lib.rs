//! What the fuzz targets share: a mutator that keeps a certificate well formed, and an oracle that
//! knows true distances. Both are written from SPEC.md, and use no code of the crates under test.

mod certificate;
mod mutator;
mod oracle;
mod permutation;
mod work;

pub use mutator::{MutateBytes, cross, mutate};
pub use oracle::is_false;
pub use work::is_slow;
