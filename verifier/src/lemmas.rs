//! The kinds of lemma, and the one place where a claim enters the ledger (SPEC.md, "Layout").
//!
//! The chunks come here in order. The rule of each kind checks what needs that order, and leaves the
//! rest to a proof that needs nothing more from the file. A rule gets the bounds that were in the
//! ledger before its lemma. The ledger counts only if the trailer is reached and every proof passes.

use std::sync::Arc;

use super::check::{Check, Proof, require};
use super::exceptions::Exceptions;
use super::fields::Fields;
use super::index::Index;
use super::leaf::Goal;
use super::ledger::Ledger;
use super::linear::Linear;
use super::list::List;
use super::lower_bound::{self, Plain};
use super::parity::Parity;
use super::{bracelets, diametral, sorting, tree};

/// The rule of each kind of chunk, from kind 1 on. Kinds 8 and 9 share the last.
pub const RULES: [&str; 8] = [
    "case trees",
    "replayed moves",
    "exhaustive lower bounds",
    "twisted bracelets",
    "size-free trees",
    "diametral lists",
    "parity bounds",
    "lists of exceptions",
];

#[derive(Default)]
pub struct Lemmas {
    pub ledger: Ledger,
    pub index: Index,
    /// The kind of the lemma that needs more chunks, if one does.
    unfinished: Option<u8>,
    // What the rules keep from one chunk to the next.
    tree: tree::Due,
    list: Arc<List>,
    exceptions: Exceptions,
    bracelets: Option<bracelets::Lemma>,
    search_work: u64,
}

impl Lemmas {
    /// Takes the chunk that starts at byte `start`. It gives no proof for a valid trailer.
    pub fn enter<'a>(&mut self, fields: &mut Fields<'a>, start: u64) -> Check<Option<Proof<'a>>> {
        let (kind, known) = (fields.byte()?, self.ledger.known());
        let in_place = self.unfinished.is_none_or(|open| open == kind);
        require(in_place, "tiling: the lemma is not finished")?;
        let (due, work, lists) = (&mut self.tree, &mut self.search_work, &mut self.exceptions);
        let chunk = match kind {
            0 => return self.index.check_trailer(fields, start).map(|()| None),
            1 => tree::enter(Goal::parse(fields, known)?, fields.head(), fields, due)?,
            2 => sorting::enter(fields)?,
            3 => lower_bound::enter::<Plain>(fields, work)?,
            4 => bracelets::enter(fields, known, &mut self.bracelets)?,
            5 => tree::enter(Linear::parse(fields, known)?, fields.head(), fields, due)?,
            6 => diametral::enter(fields, known, &mut self.list, lists, due, work)?,
            7 => lower_bound::enter::<Parity>(fields, work)?,
            8 | 9 => lists.enter(kind == 8, fields, known, due)?,
            _ => return Err("kind: this kind of chunk needs a newer verifier"),
        };
        let (length, ends_lemma) = (fields.payload.len(), chunk.claim.is_some());
        self.index.add(length, chunk.work, ends_lemma)?;
        self.unfinished = (!ends_lemma).then_some(kind);
        if let Some(claim) = chunk.claim {
            self.ledger
                .enter(claim, RULES[usize::from(kind.min(8)) - 1]);
        }
        Ok(Some(chunk.proof))
    }
}
