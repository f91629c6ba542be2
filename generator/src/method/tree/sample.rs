//! Estimates the size of a tree, and the time to grow it, from a sample of each level.
//!
//! Each level of the sample is expanded as the real tree would be. Its open children are then thinned, the
//! lighter ones most, and those that stay stand for those that go. Large subtrees that look light are easily
//! missed, so a sample more often gives too little than too much.

use std::time::Instant;

use rayon::prelude::*;

use super::Tree;
use super::case::Case;
use super::forest::Forest;
use crate::run::error::ProveError;
use crate::run::estimate::Estimate;

/// Adds to `estimate` what about `width` open patterns of each level say of `tree`.
pub(super) fn add(tree: &Tree, width: usize, estimate: &mut Estimate) -> Result<(), ProveError> {
    let mut random = fastrand::Rng::with_seed(0);
    // Each case, and the number of cases that it stands for.
    let mut level = vec![(tree.root(), 1.0)];
    while !level.is_empty() {
        tree.cancel.check()?;
        let expand = |&(case, _): &(Case, f64)| {
            let (started, mut forest) = (Instant::now(), Forest::default());
            tree.rule.expand(&[case], &mut forest);
            (forest, started.elapsed().as_secs_f64())
        };
        let mut open = Vec::new();
        for ((forest, seconds), &(_, count)) in Vec::from_par_iter(level.par_iter().map(expand))
            .into_iter()
            .zip(&level)
        {
            let (nodes, bytes) = forest.nodes.size();
            estimate.nodes += count * nodes as f64;
            estimate.bytes += count * bytes as f64;
            estimate.seconds += count * seconds / rayon::current_num_threads() as f64;
            open.extend(forest.open.into_iter().map(|case| (case, count)));
        }
        if let Some((blocked, _)) = open.iter().find(|(case, _)| case.is_blocked) {
            return Err(tree.rule.obstacle(&blocked.pattern));
        }
        let cost = |&(case, count): &(Case, f64)| count * case.expected_cost() as f64;
        let (total, is_wide) = (open.iter().map(cost).sum::<f64>(), open.len() > width);
        let mut due = random.f64();
        let keep = |one: &(Case, f64)| {
            let chance = if is_wide {
                (width as f64 * cost(one) / total).min(1.0)
            } else {
                1.0
            };
            due += chance;
            (due >= 1.0).then(|| {
                due -= 1.0;
                (one.0, one.1 / chance)
            })
        };
        level = open.iter().filter_map(keep).collect();
    }
    Ok(())
}
