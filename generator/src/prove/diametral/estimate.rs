//! Tells from a seeded sample whether a list is far too long, before its tree is grown.

use rayon::prelude::*;
use tdcert_format::{Goal, Pattern, Permutation};

use crate::distance::leaf;
use crate::run::options::MAX_DIAMETRAL_LIST;

const SAMPLE: usize = 1 << 11;
/// Fewer finds than this say too little.
const MIN_FINDS: u64 = 8;
/// An estimate counts only if it is this many times the limit. The tree decides closer cases.
const MARGIN: u64 = 4;

/// About how many permutations refute `goal`, if they are clearly more than a list may have.
pub(super) fn excess(goal: &Goal) -> Option<u64> {
    let all: u64 = (1..=goal.size().into()).product();
    let too_many = MARGIN * MAX_DIAMETRAL_LIST;
    if all <= too_many {
        return None;
    }
    let mut random = fastrand::Rng::with_seed(0);
    let draw = |_| {
        let mut values: Vec<u8> = (1..=goal.size()).collect();
        random.shuffle(&mut values);
        Pattern::of_permutation(&Permutation::new(values).ok()?)
    };
    let sample: Vec<Pattern> = (0..SAMPLE).filter_map(draw).collect();
    // The witness search has no bound by the norm, so it is far slower here than the exact one.
    let is_find = |pattern: &&Pattern| leaf::close(goal, pattern).is_err();
    let finds = sample.par_iter().filter(is_find).count() as u64;
    let estimate = all * finds / SAMPLE as u64;
    (finds >= MIN_FINDS && estimate > too_many).then_some(estimate)
}
