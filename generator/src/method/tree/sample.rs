//! Estimates the size of a tree, and the time to grow it, from a sample of each level.
//!
//! Each level of the sample is expanded as the real tree would be. Its open children are then thinned
//! evenly, and those that stay stand for those that go. Large subtrees are rare and easily missed, so a
//! sample more often gives too little than too much.

use std::time::Instant;

use super::Tree;
use super::case::Case;
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;

/// A sample narrows to keep each level within about a second, but not below this.
const LEAST_WIDTH: usize = 16;

/// Adds to `estimate` what up to `width` open patterns of each level say of `tree`.
pub(super) fn add(
    tree: &Tree,
    mut width: usize,
    estimate: &mut Estimate,
) -> Result<(), ProveError> {
    let mut random = fastrand::Rng::with_seed(0);
    let (mut level, mut weight) = (vec![tree.root()], 1.0);
    while !level.is_empty() {
        let started = Instant::now();
        let parts = tree.grow(&level, 1)?;
        let elapsed = started.elapsed();
        estimate.seconds += weight * elapsed.as_secs_f64();
        width = LEAST_WIDTH.max(width / (1 + elapsed.as_secs() as usize));
        for (nodes, bytes) in parts.iter().map(|part| part.nodes.size()) {
            estimate.nodes += weight * nodes as f64;
            estimate.bytes += weight * bytes as f64;
        }
        let open: Vec<&Case> = parts.iter().flat_map(|part| &part.open).collect();
        if let Some(blocked) = open.iter().find(|case| case.is_blocked) {
            return Err(tree.rule.obstacle(&blocked.pattern));
        }
        let kept = open.len().min(width);
        let stride = open.len() as f64 / kept as f64;
        let pick =
            |stratum| *open[((stratum as f64 + random.f64()) * stride) as usize % open.len()];
        level = (0..kept).map(pick).collect();
        weight *= stride;
    }
    Ok(())
}
