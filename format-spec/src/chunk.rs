//! What a file holds (SPEC.md, "Layout"). A payload is the postcard encoding of a [`Chunk`].

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Permutation, Transposition};

/// The format version that this crate writes.
pub const VERSION: u32 = 1;
/// The most states that one search may have.
pub const MAX_SEARCH_STATES: u64 = 1 << 23;
/// The most work that the searches of one file may have together.
pub const MAX_SEARCH_WORK: u64 = 1 << 36;
/// The sizes n that a bracelet lemma may have.
pub const BRACELET_SIZES: RangeInclusive<u8> = 3..=16;
/// The most residuals that one bracelet lemma may have.
pub const MAX_RESIDUALS: usize = 1 << 14;

pub(crate) const MAGIC: &[u8; 8] = b"\x89TDCERT\n";
pub(crate) const HEADER_BYTES: usize = 12;
pub(crate) const LENGTH_BYTES: usize = 4;
pub(crate) const LINK_BYTES: usize = 32;
pub(crate) const MAX_PAYLOAD: usize = 1 << 24;
pub(crate) const MAX_CHUNKS: usize = 1 << 22;

/// The payload of a chunk. The variants are in the order of their kinds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Chunk<'a> {
    /// The last chunk, which the writer adds and the reader consumes.
    #[doc(hidden)]
    Trailer(Trailer),
    /// Part of a case tree.
    Tree(#[serde(borrow)] TreeChunk<'a>),
    /// The distance of a permutation is at most the number of these moves.
    Sorting {
        /// The permutation to sort.
        permutation: Permutation,
        /// Moves that sort it.
        moves: Vec<Transposition>,
    },
    /// The distance of a permutation is more than `bound`.
    LowerBound {
        /// The permutation to search from.
        permutation: Permutation,
        /// A number of moves that is not enough.
        bound: u8,
        /// The total size of the search's levels.
        states: u64,
        /// The total cost of the search's levels.
        work: u64,
    },
    /// Part of a proof by twisted bracelets.
    Bracelets(#[serde(borrow)] BraceletChunk<'a>),
    /// Part of a size-free tree.
    Linear(#[serde(borrow)] LinearChunk<'a>),
    /// Part of a diametral list.
    Diametral(Diametral, #[serde(borrow)] DiametralPart<'a>),
    /// The distance of a permutation is more than `bound`, by a search that uses parity and parts.
    ParityBound {
        /// The permutation to search from.
        permutation: Permutation,
        /// A number of moves that is not enough.
        bound: u8,
        /// The total size of the search's levels.
        states: u64,
        /// The total cost of the search's levels.
        work: u64,
    },
    /// Part of a list of exceptions: the tree's bound holds for every permutation that is not listed.
    Exceptions {
        /// Permutations that are listed, each with its class and that of its inverse.
        members: Vec<Permutation>,
        /// The size of the earlier list that its leaves may cite, or 0.
        cites: u8,
        /// A run of nodes.
        #[serde(borrow)]
        tree: TreeChunk<'a>,
    },
    /// Part of a case tree whose leaves may cite a list of exceptions.
    CitingTree {
        /// The size of that list.
        cites: u8,
        /// A run of nodes.
        #[serde(borrow)]
        tree: TreeChunk<'a>,
    },
}

/// A run of nodes from the case tree for TD(`size`) ≤ `bound`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TreeChunk<'a> {
    /// The size n of the permutations.
    pub size: u8,
    /// The number of moves that is claimed to be enough.
    pub bound: u8,
    /// The number of nodes in `steps`.
    pub work: u64,
    /// The path to the first node.
    #[serde(with = "serde_bytes")]
    pub from: &'a [u8],
    /// The path to the node after the last; empty at the end of the tree.
    #[serde(with = "serde_bytes")]
    pub to: &'a [u8],
    /// The nodes in preorder; [`Node::read`](crate::Node::read) decodes them.
    #[serde(with = "serde_bytes")]
    pub steps: &'a [u8],
}

/// The claim `q` TD(n) ≤ `p` n + `c` for all n ≥ `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Linear {
    /// The factor of TD(n).
    pub q: u8,
    /// The factor of n.
    pub p: u8,
    /// The constant.
    pub c: i8,
    /// The least n.
    pub first: u8,
    /// The number of base cases, which is also the most adjacencies that a leaf may owe.
    pub width: u8,
}

/// A run of nodes from a size-free tree. The fields after the claim are those of a [`TreeChunk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LinearChunk<'a> {
    /// What the tree proves.
    pub claim: Linear,
    /// The number of nodes in `steps`.
    pub work: u64,
    /// The path to the first node.
    #[serde(with = "serde_bytes")]
    pub from: &'a [u8],
    /// The path to the node after the last; empty at the end of the tree.
    #[serde(with = "serde_bytes")]
    pub to: &'a [u8],
    /// The nodes in preorder.
    #[serde(with = "serde_bytes")]
    pub steps: &'a [u8],
}

/// The claim that exactly `count` permutations have the distance TD(`size`) = `diameter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diametral {
    /// The size n of the permutations.
    pub size: u8,
    /// Their distance.
    pub diameter: u8,
    /// Their number.
    pub count: u64,
}

/// What a chunk of a diametral list holds. All the classes come before the tree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum DiametralPart<'a> {
    /// Some of the classes, and the search which shows that fewer moves sort none of them.
    Classes {
        /// One member of each class.
        members: Vec<Permutation>,
        /// The total size of the search's levels.
        states: u64,
        /// The total cost of the search's levels.
        work: u64,
    },
    /// A run of nodes from the tree for all other permutations, as in a [`TreeChunk`].
    Tree {
        /// The number of nodes in `steps`.
        work: u64,
        /// The path to the first node.
        #[serde(with = "serde_bytes")]
        from: &'a [u8],
        /// The path to the node after the last; empty at the end of the tree.
        #[serde(with = "serde_bytes")]
        to: &'a [u8],
        /// The nodes in preorder.
        #[serde(with = "serde_bytes")]
        steps: &'a [u8],
    },
    /// The end, in place of a tree: an earlier list of exceptions covers all other permutations.
    Exceptions,
}

/// A run of cases from one stage of the proof of TD(`size`) ≤ `bound` by twisted bracelets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BraceletChunk<'a> {
    /// The size n of the permutations.
    pub size: u8,
    /// The number of moves that is claimed to be enough.
    pub bound: u8,
    /// The number of stages after this chunk's stage.
    pub later: u64,
    /// The number of cases, residuals included.
    pub work: u64,
    /// The chunk has the cases whose keys are at least this.
    #[serde(with = "serde_bytes")]
    pub from: &'a [u8],
    /// Their keys are less than this, unless it is empty, which ends the stage.
    #[serde(with = "serde_bytes")]
    pub to: &'a [u8],
    /// The targets of the cases that have no witness, in order.
    #[serde(borrow)]
    pub residuals: Vec<&'a [u8]>,
    /// A leaf for each other case, in order; [`Node::read`](crate::Node::read) decodes them.
    #[serde(with = "serde_bytes")]
    pub steps: &'a [u8],
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trailer {
    pub(crate) index: Vec<Entry>,
    pub(crate) offset: [u8; 8],
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) work: u64,
    pub(crate) lengths: Vec<u32>,
}

/// What a lemma states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// TD(`size`) ≤ `bound`.
    DiameterAtMost {
        /// The size n of the permutations.
        size: u8,
        /// A number of moves that sorts each of them.
        bound: u8,
    },
    /// d(`permutation`) ≤ `bound`.
    DistanceAtMost {
        /// The permutation.
        permutation: Permutation,
        /// A number of moves that sorts it.
        bound: usize,
    },
    /// d(`permutation`) > `bound`.
    DistanceAbove {
        /// The permutation.
        permutation: Permutation,
        /// A number of moves that does not sort it.
        bound: u8,
    },
    /// A bound on TD(n) for all large n.
    Linear(Linear),
    /// The number of permutations at distance TD(n).
    Diametral(Diametral),
    /// `bound` moves sort each permutation of `size` items, but for those that the lemma lists.
    Exceptions {
        /// The size n of the permutations.
        size: u8,
        /// A number of moves that sorts each one that is not listed.
        bound: u8,
    },
}

impl<'a> Chunk<'a> {
    /// The size of the list of exceptions that its leaves may cite, or 0.
    #[doc(hidden)]
    pub fn cites(&self) -> u8 {
        match *self {
            Chunk::Exceptions { cites, .. } | Chunk::CitingTree { cites, .. } => cites,
            _ => 0,
        }
    }

    /// Its nodes, if it is part of a case tree or of a list of exceptions.
    #[doc(hidden)]
    pub fn tree(&self) -> Option<TreeChunk<'a>> {
        match *self {
            Chunk::Tree(tree) | Chunk::Exceptions { tree, .. } | Chunk::CitingTree { tree, .. } => {
                Some(tree)
            }
            _ => None,
        }
    }

    /// The claim of the lemma that this chunk belongs to. The trailer has none.
    pub(crate) fn claim(self) -> Option<Claim> {
        Some(match self {
            Chunk::Trailer(_) => return None,
            Chunk::Exceptions {
                tree: TreeChunk { size, bound, .. },
                ..
            } => Claim::Exceptions { size, bound },
            Chunk::Tree(TreeChunk { size, bound, .. })
            | Chunk::CitingTree {
                tree: TreeChunk { size, bound, .. },
                ..
            }
            | Chunk::Bracelets(BraceletChunk { size, bound, .. }) => {
                Claim::DiameterAtMost { size, bound }
            }
            Chunk::Linear(tree) => Claim::Linear(tree.claim),
            Chunk::Diametral(claim, _) => Claim::Diametral(claim),
            Chunk::Sorting { permutation, moves } => {
                let bound = moves.len();
                Claim::DistanceAtMost { permutation, bound }
            }
            Chunk::LowerBound {
                permutation, bound, ..
            }
            | Chunk::ParityBound {
                permutation, bound, ..
            } => Claim::DistanceAbove { permutation, bound },
        })
    }

    /// The work that it states.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        match self {
            Chunk::Tree(TreeChunk { work, .. })
            | Chunk::Bracelets(BraceletChunk { work, .. })
            | Chunk::Linear(LinearChunk { work, .. })
            | Chunk::Diametral(_, DiametralPart::Classes { work, .. })
            | Chunk::Diametral(_, DiametralPart::Tree { work, .. })
            | Chunk::LowerBound { work, .. }
            | Chunk::ParityBound { work, .. } => *work,
            Chunk::Exceptions { tree, .. } | Chunk::CitingTree { tree, .. } => tree.work,
            Chunk::Trailer(_)
            | Chunk::Sorting { .. }
            | Chunk::Diametral(_, DiametralPart::Exceptions) => 0,
        }
    }

    /// Whether it is the last chunk of its lemma.
    #[doc(hidden)]
    pub fn ends_lemma(&self) -> bool {
        match self {
            Chunk::Tree(tree) | Chunk::Exceptions { tree, .. } | Chunk::CitingTree { tree, .. } => {
                tree.to.is_empty()
            }
            Chunk::Diametral(_, DiametralPart::Exceptions) => true,
            Chunk::Linear(tree) => tree.to.is_empty(),
            Chunk::Diametral(_, DiametralPart::Classes { .. }) => false,
            Chunk::Diametral(_, DiametralPart::Tree { to, .. }) => to.is_empty(),
            Chunk::Bracelets(cases) => cases.to.is_empty() && cases.later == 0,
            Chunk::Trailer(_)
            | Chunk::Sorting { .. }
            | Chunk::LowerBound { .. }
            | Chunk::ParityBound { .. } => true,
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Claim::DiameterAtMost { size, bound } => write!(out, "TD({size}) <= {bound}"),
            Claim::DistanceAtMost { permutation, bound } => {
                write!(out, "d({permutation}) <= {bound}")
            }
            Claim::DistanceAbove { permutation, bound } => {
                write!(out, "d({permutation}) > {bound}")
            }
            Claim::Exceptions { size, bound } => {
                write!(out, "d <= {bound} at size {size}, but for a list")
            }
            Claim::Linear(linear) => linear.fmt(out),
            Claim::Diametral(list) => write!(out, "diametral({}) = {}", list.size, list.count),
        }
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} TD(n) <= {}n", self.q, self.p)?;
        if self.c != 0 {
            let sign = if self.c < 0 { '-' } else { '+' };
            write!(out, " {sign} {}", self.c.unsigned_abs())?;
        }
        write!(out, " for n >= {}", self.first)
    }
}
