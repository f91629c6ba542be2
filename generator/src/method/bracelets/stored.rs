//! A solved task, as a shard stores it.

use serde::{Deserialize, Serialize};

use super::plan::Plan;
use super::solver::{PIECE_CASES, Piece};
use super::target::{Row, Target};
use crate::run::shards::encode;

/// A [`Piece`] in a shard.
#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    from: &'a [u8],
    cases: usize,
    residuals: Vec<&'a [u8]>,
    #[serde(with = "serde_bytes")]
    steps: &'a [u8],
}

pub(super) fn store(pieces: &[Piece]) -> Vec<u8> {
    let stored = pieces.iter().map(|piece| Stored {
        from: &piece.from,
        cases: piece.cases,
        residuals: piece.residuals.iter().map(Target::order).collect(),
        steps: &piece.steps,
    });
    encode(&Vec::from_iter(stored), 0, 0)
}

pub(super) fn load(bytes: &[u8], plan: &Plan) -> Option<Vec<Piece>> {
    let piece = |stored: Stored| {
        let residual = |order: &&[u8]| Target::checked(order, plan.size);
        Some(Piece {
            from: Row::try_from(stored.from).ok()?,
            cases: (stored.cases <= PIECE_CASES).then_some(stored.cases)?,
            residuals: Option::from_iter(stored.residuals.iter().map(residual))?,
            steps: stored.steps.to_vec(),
        })
    };
    let stored: Vec<Stored> = postcard::from_bytes(bytes).ok()?;
    stored.into_iter().map(piece).collect()
}
