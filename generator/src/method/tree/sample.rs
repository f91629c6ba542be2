//! Estimates the size of a case tree, and the time to grow it, from a sample of each level.
//!
//! Each level of the sample is expanded as the real tree would be. Its open children are then thinned
//! evenly, and those that stay stand for those that go. Large subtrees are rare and easily missed, so a
//! sample more often gives too little than too much.

use std::time::Instant;

use tdcert_format::Goal;

use super::Case;
use super::grow::Grower;
use crate::search::Search;

/// A sample narrows to keep each level within about a second, but not below this.
const LEAST_WIDTH: usize = 16;

/// What the case tree for TD(`size`) ≤ `bound` is expected to take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The size n.
    pub size: u8,
    /// The bound.
    pub bound: u8,
    /// The nodes of the tree.
    pub nodes: f64,
    /// Their bytes in the certificate.
    pub bytes: f64,
    /// The time to grow it, with the back end and the threads that took the sample.
    pub seconds: f64,
}

impl Estimate {
    /// Whether a certificate has room for the tree: it has at most 2²² chunks, and a tree is cut into
    /// chunks of 64 KiB.
    pub fn fits(&self) -> bool {
        self.bytes <= (1_u64 << 38) as f64
    }
}

/// The estimate from up to `width` open patterns of each level, or none if they refute the goal.
pub(crate) fn sample(search: &dyn Search, goal: &Goal, mut width: usize) -> Option<Estimate> {
    let grower = Grower::new(search, goal);
    let mut random = fastrand::Rng::with_seed(0);
    let mut estimate = Estimate {
        size: goal.size(),
        bound: goal.bound(),
        nodes: 0.0,
        bytes: 0.0,
        seconds: 0.0,
    };
    let (mut level, mut weight) = (vec![Case::root(goal.has_repeats())], 1.0);
    while !level.is_empty() {
        let started = Instant::now();
        let parts = grower.grow(&level, 1).ok()?;
        let elapsed = started.elapsed();
        estimate.seconds += weight * elapsed.as_secs_f64();
        width = LEAST_WIDTH.max(width / (1 + elapsed.as_secs() as usize));
        for (nodes, bytes) in parts.iter().map(|part| part.nodes.size()) {
            estimate.nodes += weight * nodes as f64;
            estimate.bytes += weight * bytes as f64;
        }
        let open: Vec<&Case> = parts.iter().flat_map(|part| &part.open).collect();
        let kept = open.len().min(width);
        let stride = open.len() as f64 / kept as f64;
        let pick =
            |stratum| *open[((stratum as f64 + random.f64()) * stride) as usize % open.len()];
        level = (0..kept).map(pick).collect();
        weight *= stride;
    }
    Some(estimate)
}

#[cfg(test)]
mod tests {
    use tdcert_format::{Certificate, Writer};

    use super::*;
    use crate::search::Tuned;

    #[test]
    fn a_sample_comes_near_the_tree_and_a_wide_one_is_exact() {
        let (search, smaller) = (Tuned::fastest(), [0, 0, 1, 2, 3, 3, 4, 4, 5]);
        let goal = Goal::new(&smaller, 5);
        let mut writer = Writer::new(Vec::new()).unwrap();
        super::super::prove(&search, &goal, &[], &mut writer, &|_, _| {})
            .unwrap()
            .unwrap();
        let certificate = Certificate::new(writer.finish().unwrap().0).unwrap();
        let nodes = certificate.lemmas()[0].work() as f64;

        assert_eq!(sample(&search, &goal, usize::MAX).unwrap().nodes, nodes);
        let ratio = sample(&search, &goal, 50).unwrap().nodes / nodes;
        assert!(ratio != 1.0 && (0.5..2.0).contains(&ratio), "{ratio}");
        assert_eq!(
            sample(&search, &Goal::new(&smaller[..6], 3), usize::MAX),
            None
        );
    }
}
