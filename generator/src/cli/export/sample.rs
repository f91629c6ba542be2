//! Seeded samples.

use std::collections::BTreeSet;
use std::ops::Range;

/// `count` different numbers of `range`, which has at least that many, with each such set equally
/// likely. This is Floyd's algorithm, whose work does not grow with the range.
pub fn draw(range: Range<u64>, count: u64, seed: u64) -> BTreeSet<u64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut chosen = BTreeSet::new();
    for last in range.end - count..range.end {
        if !chosen.insert(random.u64(range.start..=last)) {
            chosen.insert(last);
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_subset_of_the_right_size_is_drawn() {
        let drawn: BTreeSet<_> = (0..200).map(|seed| draw(10..15, 3, seed)).collect();
        assert_eq!(drawn.len(), 10);
        for set in drawn {
            assert_eq!((set.len(), set.range(10..15).count()), (3, 3));
        }
    }
}
