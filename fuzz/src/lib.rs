//! What the fuzz targets share: a mutator that keeps a certificate well formed, and an oracle that
//! knows true distances. Both are written from SPEC.md, and use no code of the crates under test.

mod certificate;
mod lemmas;
mod mutator;
mod oracle;
mod permutation;
mod work;

pub use lemmas::{has_false_list, parity_questions, shorter_lists};
pub use mutator::{MutateBytes, cross, mutate};
pub use oracle::is_false;
pub use work::is_slow;
