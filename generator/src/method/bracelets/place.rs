//! How far the chunks of an unfinished bracelet lemma go.

use tdcert_format::BraceletChunk;

use super::target::{Row, Target};

/// All that the rest of a lemma needs to know of the chunks so far.
#[derive(Clone, Default)]
pub(crate) struct Place {
    /// The stages that are not finished, and the key at which the first of them goes on.
    pub(super) stages_left: u64,
    pub(super) key: Row,
    /// The cases of that stage so far.
    pub(super) cases: u64,
    pub(super) residuals: Vec<Target>,
}

impl Place {
    /// Moves past the next chunk, unless it is malformed.
    pub(crate) fn pass(&mut self, chunk: &BraceletChunk) -> Option<()> {
        let residual = |order: &&[u8]| Target::checked(order, chunk.size);
        let residuals: Vec<Target> = Option::from_iter(chunk.residuals.iter().map(residual))?;
        self.key = Row::try_from(chunk.to).ok()?;
        self.residuals.extend(residuals);
        (self.stages_left, self.cases) = match chunk.to {
            [] => (chunk.later, 0),
            _ => (
                chunk.later.saturating_add(1),
                self.cases.saturating_add(chunk.work),
            ),
        };
        Some(())
    }
}
