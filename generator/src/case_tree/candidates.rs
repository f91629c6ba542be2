//! The splits that are worth trying on a pattern, and what each open child is expected to cost.
//!
//! The known successors of a pattern are edges of the cycle graph, and its wildcards break the
//! graph's cycles into paths. Each end of a path is a split. Double moves lie along paths, so a
//! split at a long path tends to close most of its children.
//!
//! The weights were fitted to the sizes of the trees for n = 16 and 18. They change the size of a
//! tree and never its truth.

use arrayvec::ArrayVec;
use tdcert_format::{Cut, MAX_POINTS, Pattern, Point, Side, Split, Word};

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) split: Split,
    /// The edges on the path that it extends.
    edges: u8,
    longest: bool,
}

impl Candidate {
    /// The relative size of the subtree of `child`, if it is open.
    pub(super) fn weight(self, parent: &Pattern, child: &Pattern) -> u32 {
        match (child.points() == parent.points(), self.longest) {
            (true, _) => 27,
            (false, true) => 10,
            (false, false) => 13,
        }
    }
}

/// Appends the candidates for `pattern`, which has wildcards, the most promising first.
pub(super) fn list(pattern: &Pattern, size: u8, candidates: &mut Vec<Candidate>) {
    let mut ends = ArrayVec::<Candidate, { 4 * MAX_POINTS }>::new();
    for word in Word::BOTH {
        for gap in (0..pattern.points()).filter(|gap| pattern.wildcards(word) >> gap & 1 == 1) {
            for side in [Side::After, Side::Before] {
                let point = Point::new(pattern.labels(word)[position(pattern, gap, side)]);
                let edges = path_length(pattern, word, gap, side);
                ends.push(Candidate {
                    split: Split(word, Cut(side, point)),
                    edges,
                    longest: false,
                });
            }
        }
    }
    ends.sort_by_key(|end| std::cmp::Reverse(end.edges));
    let (most, missing) = (ends[0].edges, usize::from(size) + 1 - pattern.points());
    // Most nodes lack only a point or two, and there a better split saves less than its trial costs.
    let tried = if missing <= 2 { missing } else { ends.len() };
    candidates.extend(ends.iter().take(tried).map(|&end| Candidate {
        longest: end.edges == most,
        ..end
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
fn path_length(pattern: &Pattern, mut word: Word, mut gap: usize, mut side: Side) -> u8 {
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
