//! The ways to prove one lemma: trees, and twisted bracelets.

pub(crate) mod bracelets;
pub(crate) mod tree;

use std::iter;
use std::sync::atomic::Ordering;

use tdcert_format::{Chunk, Node, NodeView, Sink};

use crate::permutation::class::List;
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;
use crate::run::options::Cancel;
use crate::run::shards::{Share, Solved};
use crate::search::Search;

/// Stops a prover that is cancelled, or whose work so far is in doubt and will be taken back.
fn may_go_on(cancel: &Cancel, search: &dyn Search) -> Result<(), ProveError> {
    match search.doubt() {
        Some(doubt) if doubt.load(Ordering::Relaxed) => Err(ProveError::Cancelled),
        _ => cancel.check(),
    }
}

/// Hears how many parts of a lemma are done, and of how many.
pub(crate) type Report<'a> = &'a dyn Fn(usize, usize);

/// A way to prove one lemma. A false lemma ends with its first [`ProveError::Counterexample`].
pub(crate) trait Prover {
    /// Writes the chunks that come after those of `so_far`. It reads its tasks from `solved`, if
    /// shards have done them.
    fn write(
        &self,
        so_far: &Tally,
        solved: Option<&Solved>,
        sink: &mut dyn Sink,
        report: Report,
    ) -> Result<(), ProveError>;

    /// Solves one shard's tasks.
    fn share(&self, share: &mut Share, report: Report) -> Result<(), ProveError>;

    /// Adds to `estimate` what a sample says of the whole. A rough one is several times as quick.
    fn sample(&self, is_rough: bool, estimate: &mut Estimate) -> Result<(), ProveError>;
}

/// What the first chunks of a lemma amount to: all that a run needs to go on after them.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    /// The path at which a tree goes on.
    path: Vec<u8>,
    /// Where a bracelet proof goes on.
    place: Option<bracelets::Place>,
    /// The inner nodes of a size-free tree.
    pub(crate) splits: usize,
    /// The members of a list of exceptions.
    pub(crate) exceptions: List,
    /// The number of chunks, and the work that they state.
    pub(crate) chunks: usize,
    pub(crate) work: u64,
}

impl Tally {
    /// Takes the next chunk, unless it is malformed.
    pub(crate) fn add(&mut self, chunk: &Chunk) -> Option<()> {
        (self.chunks, self.work) = (self.chunks + 1, self.work.saturating_add(chunk.work()));
        match chunk {
            Chunk::Tree(tree) | Chunk::CitingTree { tree, .. } => self.path = tree.to.to_vec(),
            Chunk::Exceptions { members, tree, .. } => {
                members
                    .iter()
                    .try_for_each(|member| self.exceptions.add(member))?;
                self.path = tree.to.to_vec();
            }
            Chunk::Linear(tree) => {
                let mut steps = tree.steps;
                let nodes = iter::from_fn(|| Node::read(&mut steps));
                self.splits += nodes
                    .filter(|node| matches!(node.view(), NodeView::Inner(..)))
                    .count();
                self.path = tree.to.to_vec();
            }
            Chunk::Bracelets(cases) => self.place.get_or_insert_default().pass(cases)?,
            _ => {}
        }
        Some(())
    }
}
