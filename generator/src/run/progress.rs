//! What a run is working on, and how far it has come.

use std::fmt;

use serde::{Deserialize, Serialize};
use tdcert_format::{BraceletChunk, Chunk, Claim, Diametral, Linear, TreeChunk};

/// The claim of a lemma that takes many chunks, with its kind of proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Statement {
    /// TD(`size`) ≤ `bound`, by a case tree that may cite the list of size `cites`, unless that is 0.
    Tree { size: u8, bound: u8, cites: u8 },
    /// The same, by twisted bracelets.
    Bracelets { size: u8, bound: u8 },
    /// A bound for all large n, by a size-free tree.
    SizeFree(Linear),
    /// `bound` moves sort each permutation of `size` items but those of a list.
    Exceptions { size: u8, bound: u8, cites: u8 },
    /// The number of diametral permutations.
    Diametral(Diametral),
}

impl Statement {
    /// That of the lemma which `chunk` is part of, unless the lemma always has one chunk.
    pub(crate) fn of(chunk: &Chunk) -> Option<Self> {
        Some(match *chunk {
            Chunk::Tree(TreeChunk { size, bound, .. })
            | Chunk::CitingTree {
                tree: TreeChunk { size, bound, .. },
                ..
            } => Statement::Tree {
                size,
                bound,
                cites: chunk.cites(),
            },
            Chunk::Exceptions {
                cites,
                tree: TreeChunk { size, bound, .. },
                ..
            } => Statement::Exceptions { size, bound, cites },
            Chunk::Bracelets(BraceletChunk { size, bound, .. }) => {
                Statement::Bracelets { size, bound }
            }
            Chunk::Linear(tree) => Statement::SizeFree(tree.claim),
            Chunk::Diametral(claim, _) => Statement::Diametral(claim),
            _ => return None,
        })
    }

    /// The n and the number of moves, if it is about one n.
    pub(crate) fn size_and_bound(self) -> Option<(u8, u8)> {
        match self {
            Statement::Tree { size, bound, .. }
            | Statement::Bracelets { size, bound }
            | Statement::Exceptions { size, bound, .. } => Some((size, bound)),
            Statement::Diametral(list) => Some((list.size, list.diameter)),
            Statement::SizeFree(_) => None,
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Statement::Tree { size, bound, .. } | Statement::Bracelets { size, bound } => {
                write!(out, "TD({size}) <= {bound}")
            }
            Statement::SizeFree(claim) => claim.fmt(out),
            &Statement::Exceptions { size, bound, .. } => {
                Claim::Exceptions { size, bound }.fmt(out)
            }
            Statement::Diametral(list) => write!(out, "diametral({}) = {}", list.size, list.count),
        }
    }
}

/// How far a proof has come. It prints what the run is doing, such as `proving TD(16) <= 9`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The n whose diameter is being worked on.
    pub size: u8,
    /// The upper bound that is being proved, or none during the search for a lower bound.
    pub bound: Option<u8>,
    /// The parts of that proof that are done.
    pub done: usize,
    /// The number of its parts, or 0 while that is not known.
    pub total: usize,
    pub(crate) activity: Activity,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Activity {
    Sampling,
    /// The search for a lower bound at this size.
    LowerBound(u8),
    Proving(Statement),
    /// All is written. The verifier is reading it, or the system is saving it.
    Finishing,
}

impl Progress {
    pub(crate) fn new(activity: Activity, done: usize, total: usize) -> Self {
        let (size, bound) = match activity {
            Activity::Proving(statement) => statement.size_and_bound().unzip(),
            Activity::LowerBound(size) => (Some(size), None),
            Activity::Sampling | Activity::Finishing => (None, None),
        };
        Progress {
            size: size.unwrap_or(0),
            bound,
            done,
            total,
            activity,
        }
    }

    /// Whether the proof is over, and only its check and the saving of the file are left.
    #[doc(hidden)]
    pub fn is_finishing(&self) -> bool {
        matches!(self.activity, Activity::Finishing)
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.activity {
            Activity::Sampling => write!(out, "sampling the case trees"),
            Activity::LowerBound(size) => write!(out, "finding a lower bound for TD({size})"),
            Activity::Proving(Statement::SizeFree(_)) => {
                write!(out, "growing the size-free tree: {} splits", self.done)
            }
            Activity::Proving(statement) => write!(out, "proving {statement}"),
            Activity::Finishing => write!(out, "finishing the file"),
        }
    }
}
