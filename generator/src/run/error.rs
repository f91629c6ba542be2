//! Why a run writes no certificate.

use std::io;
use std::path::PathBuf;

use tdcert_format::{BRACELET_SIZES, MAX_POINTS, Pattern, Permutation};

/// Why there is no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The bound `at_most` is false: an exhaustive search shows that this permutation needs more.
    #[error("the bound is false: {0} needs more moves")]
    Counterexample(Permutation),
    /// The size is 0, or over [`MAX_SIZE`](crate::MAX_SIZE).
    #[error("n must be from 1 to {most}, not {0}", most = MAX_POINTS - 1)]
    Size(u8),
    /// The size is not one that [`Method::Bracelets`](crate::Method::Bracelets) takes.
    #[error("twisted bracelets need n from {} to {}, not {n}; a case tree takes 1 to {}", BRACELET_SIZES.start(), BRACELET_SIZES.end(), MAX_POINTS - 1, n = .0)]
    BraceletSize(u8),
    /// Twisted bracelets neither prove nor refute the bound. The text says why.
    #[error("twisted bracelets do not settle this bound, as {0}; use a case tree")]
    Unsettled(String),
    /// A size-free tree does not end: the search found no subtree for this pattern.
    #[error(
        "the tree does not end at this ratio, which does not make the bound false; this pattern resists:\n{0}"
    )]
    Resisting(Box<Pattern>),
    /// The back end cannot run here. The text says why.
    #[error("{0}")]
    Backend(String),
    /// The certificate in [`ProveOptions::reuse`](crate::ProveOptions::reuse) does not serve. The text
    /// says why.
    #[error("{0}")]
    Reuse(String),
    /// The files are not the shards of one proof. The text has a line for each fault.
    #[error("{0}")]
    #[doc(hidden)]
    Shards(String),
    /// The system could not read this shard.
    #[error("cannot read {}: {}", .0.display(), .1)]
    #[doc(hidden)]
    UnreadableShard(PathBuf, io::Error),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The proof or the list would pass a limit. The text says which.
    #[error("{0}")]
    TooLarge(String),
    /// [`Cancel::cancel`](crate::Cancel::cancel) was called.
    #[error("the run was cancelled")]
    Cancelled,
    /// The verifier did not accept the new certificate.
    #[error("the verifier did not accept the new certificate: {0}")]
    Unverified(tdcert_verify::Error),
    /// The run ended for this cause. Its work is in this file, and the same call goes on from there.
    #[error("{}\nThe work so far is kept in {}.", .0, .1.display())]
    Interrupted(Box<ProveError>, PathBuf),
}

impl ProveError {
    /// Whether the same run would end in this way wherever and however often it is tried.
    pub(crate) fn is_final(&self) -> bool {
        use ProveError::*;
        match self {
            Counterexample(_) | Size(_) | BraceletSize(_) | Unsettled(_) | Resisting(_) => true,
            TooLarge(_) | Unverified(tdcert_verify::Error::Refused(_)) => true,
            Backend(_) | Reuse(_) | Shards(_) | UnreadableShard(..) | Io(_) => false,
            Cancelled | Unverified(_) | Interrupted(..) => false,
        }
    }
}
