//! What every run needs.

pub(crate) mod shards;
