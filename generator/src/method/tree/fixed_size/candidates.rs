//! The splits that are worth trying on a pattern, and what each open child is expected to cost.
//!
//! The known successors of a pattern are edges of the cycle graph, and its wildcards break the
//! graph's cycles into paths. Each end of a path is a split. Double moves lie along paths, so a
//! split at a long path tends to close most of its children.
//!
//! The weights were fitted to the sizes of the trees for n = 16 and 18. They change the size of a
//! tree and never its truth.

use std::cmp::Reverse;

use arrayvec::ArrayVec;
use tdcert_format::{Cut, Goal, MAX_POINTS, Pattern, Point, Side, Split, Word};

/// Below the top of a tree for over 16 items, more trials would save bytes and cost far more time.
const LARGE_TREE_TRIALS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) split: Split,
    /// The relative size of the subtree of an open child: with the wildcard empty, or with a new point.
    empty: u32,
    grown: u32,
}

impl Candidate {
    /// The relative size of the subtree of `child`, if it is open.
    pub(super) fn weight(self, parent: &Pattern, child: &Pattern) -> u32 {
        if child.points() == parent.points() {
            self.empty
        } else {
            self.grown
        }
    }
}

/// Appends the candidates for `pattern`, which has wildcards, the most promising first.
pub(super) fn list(pattern: &Pattern, goal: &Goal, candidates: &mut Vec<Candidate>) {
    let mut ends = ArrayVec::<(u32, Split), { 4 * MAX_POINTS }>::new();
    for word in Word::BOTH {
        for gap in (0..pattern.points()).filter(|gap| pattern.wildcards(word) >> gap & 1 == 1) {
            for side in [Side::After, Side::Before] {
                let point = Point::new(pattern.labels(word)[position(pattern, gap, side)]);
                ends.push((
                    path_length(pattern, word, gap, side),
                    Split(word, Cut(side, point)),
                ));
            }
        }
    }
    ends.sort_by_key(|&(edges, _)| Reverse(edges));
    let (most, missing) = (ends[0].0, usize::from(goal.size()) + 1 - pattern.points());
    if goal.is_met(2, 3) {
        // So loose a goal has a tiny tree, unless the splits follow one path for ever.
        let candidate = |&(edges, split): &(u32, Split)| Candidate {
            split,
            empty: 3,
            grown: 10 + edges,
        };
        return candidates.extend(ends.iter().map(candidate));
    }
    // Most nodes lack only a point or two, and there a better split saves less than its trial costs.
    let tried = match missing {
        ..=2 => missing,
        _ if goal.size() > 16 && pattern.points() > 10 => LARGE_TREE_TRIALS,
        _ => ends.len(),
    };
    candidates.extend(ends.iter().take(tried).map(|&(edges, split)| Candidate {
        split,
        empty: 27,
        grown: if edges == most { 10 } else { 13 },
    }));
}

/// The position of the point that has `gap` on this side of it.
fn position(pattern: &Pattern, gap: usize, side: Side) -> usize {
    match side {
        Side::After => gap,
        Side::Before if gap + 1 == pattern.points() => 0,
        Side::Before => gap + 1,
    }
}

/// Follows the path that ends at a wildcard: to the same side of the same point in the other word,
/// across that gap to the next point, and so on until a wildcard stops it.
fn path_length(pattern: &Pattern, mut word: Word, mut gap: usize, mut side: Side) -> u32 {
    let mut edges = 0;
    loop {
        let partner = usize::from(pattern.partners(word)[position(pattern, gap, side)]);
        word = word.other();
        (gap, side) = match side {
            Side::After => (partner, Side::Before),
            Side::Before => (
                partner.checked_sub(1).unwrap_or(pattern.points() - 1),
                Side::After,
            ),
        };
        if pattern.wildcards(word) >> gap & 1 == 1 {
            return edges;
        }
        edges += 1;
    }
}
