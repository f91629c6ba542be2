//! What every run needs, whatever it proves: options, errors, progress, shards, and files that are
//! never half written.

pub(crate) mod error;
pub(crate) mod estimate;
pub(crate) mod file;
pub(crate) mod job;
pub(crate) mod options;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod ratio;
pub(crate) mod scraps;
pub(crate) mod shards;
pub(crate) mod stream;
