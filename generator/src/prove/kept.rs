//! The lemmas that an interrupted run has left in its output.
//!
//! The next run goes through its ledger from the start. While the lemma that it would write is the next
//! one here, it takes that and does no work.

use std::collections::VecDeque;

use tdcert_format::{Checkpoint, Chunk};

use crate::distance::levels::LowerBound;
use crate::method::Tally;
use crate::run::progress::Statement;

#[derive(Default)]
pub(super) struct Kept(VecDeque<(Checkpoint, KeptLemma)>);

enum KeptLemma {
    LowerBound(LowerBound),
    /// A lemma of many chunks, and whether all of them are there.
    Proof(Statement, Tally, bool),
}

impl Kept {
    /// Takes the next chunk, which starts at `start`, if a run could have written it.
    pub(super) fn add(&mut self, chunk: &Chunk, start: Checkpoint) -> Option<()> {
        if !matches!(self.0.back(), Some((_, KeptLemma::Proof(.., false)))) {
            let lemma = match Statement::of(chunk) {
                Some(statement) => KeptLemma::Proof(statement, Tally::default(), false),
                None => KeptLemma::LowerBound(LowerBound::of_chunk(chunk)?),
            };
            self.0.push_back((start, lemma));
        }
        if let Some((_, KeptLemma::Proof(statement, tally, is_whole))) = self.0.back_mut() {
            (Statement::of(chunk)? == *statement).then(|| tally.add(chunk))??;
            *is_whole = chunk.ends_lemma();
        }
        Some(())
    }

    /// Where the next lemma starts in the file, if one is left.
    pub(super) fn start(&self) -> Option<Checkpoint> {
        self.0.front().map(|&(start, _)| start)
    }

    /// The next lemma, if it is a lower bound.
    pub(super) fn lower_bound(&self) -> Option<&LowerBound> {
        match self.0.front()? {
            (_, KeptLemma::LowerBound(lemma)) => Some(lemma),
            (_, KeptLemma::Proof(..)) => None,
        }
    }

    /// The next lemma, if it is of many chunks.
    pub(super) fn proof(&self) -> Option<(Statement, &Tally, bool)> {
        match self.0.front()? {
            (_, KeptLemma::Proof(statement, tally, is_whole)) => {
                Some((*statement, tally, *is_whole))
            }
            (_, KeptLemma::LowerBound(_)) => None,
        }
    }

    /// The bound of the first lemma that is left on TD(`size`).
    pub(super) fn upper_bound(&self, size: u8) -> Option<u8> {
        self.0.iter().find_map(|(_, lemma)| match *lemma {
            KeptLemma::Proof(
                Statement::Tree { size: n, bound, .. } | Statement::Bracelets { size: n, bound },
                ..,
            ) => (n == size).then_some(bound),
            _ => None,
        })
    }

    /// Moves past the next lemma.
    pub(super) fn pass(&mut self) {
        self.0.pop_front();
    }

    /// Tells the user where the run goes on, if anything is kept.
    pub(super) fn message(&self) -> Option<String> {
        self.0.iter().rev().find_map(|(_, lemma)| match lemma {
            KeptLemma::Proof(statement, _, true) => {
                Some(format!("resuming after the proof of {statement}"))
            }
            KeptLemma::Proof(statement, _, false) => {
                Some(format!("resuming in the proof of {statement}"))
            }
            KeptLemma::LowerBound(_) => None,
        })
    }
}
