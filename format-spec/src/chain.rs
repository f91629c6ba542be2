//! The hash chain (SPEC.md, "Hash chain").

use std::fmt;

use sha2::{Digest, Sha256};

/// A link of the hash chain. The last link is the root hash. It prints in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hash(pub(crate) [u8; 32]);

impl Hash {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Hash(Sha256::digest(bytes).into())
    }

    /// The link of the chunk that follows this link.
    pub(crate) fn then(self, payload: &[u8]) -> Self {
        Hash::of([self.0, Hash::of(payload).0].as_flattened())
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(out, "{byte:02x}"))
    }
}
