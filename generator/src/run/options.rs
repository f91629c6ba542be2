//! What to prove, and how.

use std::sync::Arc;

use tdcert_format::{Certificate, MAX_POINTS};

use super::error::ProveError;
use super::ratio::Ratio;
pub use crate::distance::limits::Cancel;
use crate::search::Backend;

/// The greatest n that a case tree can have.
pub const MAX_SIZE: u8 = MAX_POINTS as u8 - 1;
/// The greatest n that [`diametral`](crate::diametral()) takes.
pub const MAX_DIAMETRAL_SIZE: u8 = 16;
/// The most permutations that [`diametral`](crate::diametral()) lists.
pub const MAX_DIAMETRAL_LIST: u64 = 1 << 25;

/// By default every tree may have repeats.
pub(crate) const REPEATS_FROM: u8 = 1;

/// What a certificate is to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theorem {
    /// TD(1) to TD(n), as [`prove`](crate::prove()) does.
    Diameters(u8),
    /// A bound for all large n, as [`bound`](crate::bound()) does.
    Bound(Ratio),
    /// The list of the permutations at distance TD(n), as [`diametral`](crate::diametral()) does.
    Diametral(u8),
}

/// How to prove.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProveOptions {
    /// Prove only that the diameter is at most this.
    pub at_most: Option<u8>,
    /// The back end of the witness search. It has no effect on the certificate.
    pub backend: Backend,
    /// Hears of a fault that the proof goes on after, such as a lost GPU. Any thread may call it.
    pub warn: Option<fn(&str)>,
    /// The proof of the last upper bound. The others are case trees.
    pub method: Method,
    /// The least size whose case tree may have repeats, which close a case by its symmetry with an
    /// earlier one. By default it is 1.
    pub repeats_from: Option<u8>,
    /// An earlier certificate, whose lemmas are copied where they serve. If it came from
    /// [`prove`](crate::prove()) with default options, the result has the bytes of a run without it.
    /// Its proofs are not checked.
    pub reuse: Option<Arc<Certificate>>,
    /// With 1, only the rules that the first release's verifier accepts are used. Later rules make far smaller
    /// proofs from n = 18 on, and are the default.
    pub rules: Option<u8>,
    /// Ends the run early, from any thread.
    pub cancel: Cancel,
    /// Hears what a long run is expected to take, and where an interrupted one goes on.
    #[doc(hidden)]
    pub note: Option<fn(&str)>,
}

/// A way to prove an upper bound on a diameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A case tree.
    #[default]
    Patterns,
    /// The twisted bracelets of Silva, Kowada, Rocco and Walter, for n from 3 to 16.
    Bracelets,
}

impl Cancel {
    pub(crate) fn check(&self) -> Result<(), ProveError> {
        match self.is_cancelled() {
            true => Err(ProveError::Cancelled),
            false => Ok(()),
        }
    }
}

impl ProveOptions {
    /// Whether lists of exceptions and parity bounds may be used.
    pub(crate) fn has_later_rules(&self) -> bool {
        self.rules.is_none_or(|rules| rules > 1)
    }

    pub(crate) fn note(&self, message: &str) {
        self.note.inspect(|note| note(message));
    }
}
