//! What an interrupted run has left in its output, and so where its ledger goes on.

use tdcert_format::{Checkpoint, Chunk};

use super::Method;
use crate::distance::exact::LowerBound;
use crate::method::bracelets as bracelet_proof;

/// The chunks so far. For each size in turn they hold at most one lower bound, and an upper bound.
#[derive(Default)]
pub(super) struct Kept {
    /// The upper and the lower bound of each finished size, from size 1.
    pub(super) bounds: Vec<u8>,
    pub(super) lower_bounds: Vec<u8>,
    /// The lower bound of the last finished size, and the work of those of all finished sizes.
    pub(super) hardest: Option<LowerBound>,
    pub(super) search_work: u64,
    /// The lower bound of the next size, and where it starts.
    pub(super) lower: Option<(Checkpoint, LowerBound)>,
    pub(super) upper: Option<Unfinished>,
}

/// An upper bound whose last chunk is not written.
pub(super) struct Unfinished {
    pub(super) start: Checkpoint,
    pub(super) bound: u8,
    pub(super) method: Method,
    /// Where a case tree goes on.
    pub(super) path: Vec<u8>,
    /// Where a bracelet proof goes on.
    pub(super) place: bracelet_proof::Place,
}

impl Kept {
    /// Takes the next chunk, which starts at `start`, if a run up to size `last` could have written it.
    pub(super) fn take(&mut self, chunk: &Chunk, start: Checkpoint, last: u8) -> Option<()> {
        let next = (self.bounds.len() < last.into()).then_some(self.bounds.len() + 1)?;
        let (size, bound, method) = match chunk {
            Chunk::Tree(chunk) => (chunk.size, chunk.bound, Method::Patterns),
            Chunk::Bracelets(chunk) => (chunk.size, chunk.bound, Method::Bracelets),
            other => {
                let lemma = LowerBound::of_chunk(other)?;
                let is_first = self.lower.is_none() && self.upper.is_none();
                return (is_first && lemma.permutation.values().len() == next)
                    .then(|| self.lower = Some((start, lemma)));
            }
        };
        if usize::from(size) != next {
            return None;
        }
        let upper = self.upper.get_or_insert_with(|| Unfinished {
            start,
            bound,
            method,
            path: Vec::new(),
            place: bracelet_proof::Place::default(),
        });
        if (upper.bound, upper.method) != (bound, method) {
            return None;
        }
        let is_last = match chunk {
            Chunk::Bracelets(chunk) => {
                upper.place.pass(chunk)?;
                chunk.to.is_empty() && chunk.later == 0
            }
            Chunk::Tree(chunk) => {
                upper.path = chunk.to.to_vec();
                chunk.to.is_empty()
            }
            _ => unreachable!("it is an upper bound"),
        };
        if is_last {
            self.bounds.push(bound);
            self.upper = None;
            self.hardest = self.lower.take().map(|(_, lemma)| lemma);
            self.lower_bounds
                .push(self.hardest.as_ref().map_or(0, |lemma| lemma.bound + 1));
            let work = self.hardest.as_ref().map_or(0, |lemma| lemma.work);
            self.search_work = self.search_work.saturating_add(work);
        }
        Some(())
    }

    /// Tells the user where the run goes on, if anything is kept.
    pub(super) fn message(&self) -> Option<String> {
        let size = self.bounds.len();
        Some(match (&self.upper, self.bounds.last()) {
            (Some(upper), _) => {
                format!(
                    "resuming in the proof of TD({}) <= {}",
                    size + 1,
                    upper.bound
                )
            }
            (None, bound) => format!("resuming after the proof of TD({size}) <= {}", bound?),
        })
    }
}
