//! Sorts the lemmas of a certificate by what an export can make of them.

use std::ops::Range;

use tdcert_format::{
    Certificate, Chunk, Lemma, Linear, Permutation, ReadError, Transposition, TreeChunk,
};

use crate::{LeftOut, Reason};

/// The head of a case tree.
#[derive(Clone, Copy)]
pub struct Goal {
    pub size: u8,
    pub bound: u8,
    /// The size of the list that its leaves may cite, or 0.
    pub cites: u8,
}

/// The proof of a lemma.
pub enum Proof {
    Tree(Goal),
    /// A list of exceptions, and the tree for all other permutations.
    List(Goal),
    SizeFree(Linear),
    Sorting(Permutation, Vec<Transposition>),
    /// This many moves do not sort the permutation, by either kind of search.
    LowerBound(Permutation, u8),
    /// Its witnesses can go into batches, but Lean has no rule for its claim.
    Bracelets,
    NoRule,
}

pub struct Entry<'a> {
    pub certificate: &'a Certificate,
    pub lemma: &'a Lemma,
    /// The lemma's number, counted from 1.
    pub number: usize,
    pub proof: Proof,
}

/// These lemmas, counted from 0.
pub fn read(certificate: &Certificate, lemmas: Range<usize>) -> Result<Vec<Entry<'_>>, ReadError> {
    let all = (1..).zip(certificate.lemmas());
    let goal = |TreeChunk { size, bound, .. }, cites| Goal { size, bound, cites };
    let entry = |(number, lemma)| {
        let proof = match certificate.chunk(lemma, 0)? {
            Chunk::Tree(tree) => Proof::Tree(goal(tree, 0)),
            Chunk::CitingTree { cites, tree } => Proof::Tree(goal(tree, cites)),
            Chunk::Exceptions { cites, tree, .. } => Proof::List(goal(tree, cites)),
            Chunk::Linear(head) => Proof::SizeFree(head.claim),
            Chunk::Sorting { permutation, moves } => Proof::Sorting(permutation, moves),
            Chunk::LowerBound {
                permutation, bound, ..
            }
            | Chunk::ParityBound {
                permutation, bound, ..
            } => Proof::LowerBound(permutation, bound),
            Chunk::Bracelets(_) => Proof::Bracelets,
            Chunk::Diametral(..) | Chunk::Trailer(_) => Proof::NoRule,
            _ => Proof::NoRule,
        };
        Ok(Entry {
            certificate,
            lemma,
            number,
            proof,
        })
    };
    all.take(lemmas.end).skip(lemmas.start).map(entry).collect()
}

impl Entry<'_> {
    pub fn left_out(&self, reason: Reason) -> Result<LeftOut, ReadError> {
        let claim = self.certificate.claim(self.lemma)?;
        Ok(LeftOut {
            lemma: self.number,
            claim,
            reason,
        })
    }
}

/// What the first lemmas of a certificate hold, which decides the kind and the size of their export.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents {
    /// The nodes of the trees, if there are trees.
    pub nodes: Option<u64>,
    /// Whether there is a bracelet proof or a sorting.
    pub suits_batches: bool,
}

impl Contents {
    /// Looks at the first `lemmas` lemmas.
    pub fn of(certificate: &Certificate, lemmas: usize) -> Result<Self, ReadError> {
        let mut contents = Contents::default();
        for entry in read(certificate, 0..lemmas)? {
            match entry.proof {
                Proof::Tree(_) | Proof::List(_) | Proof::SizeFree(_) => {
                    contents.nodes = Some(
                        entry
                            .lemma
                            .work()
                            .saturating_add(contents.nodes.unwrap_or(0)),
                    );
                }
                Proof::Sorting(..) | Proof::Bracelets => contents.suits_batches = true,
                Proof::LowerBound(..) | Proof::NoRule => {}
            }
        }
        Ok(contents)
    }
}
