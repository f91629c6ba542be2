//! The splits that are worth trying on a pattern.
//!
//! Each end of a path of the cycle graph is a split. Double moves lie along paths, so a split at a long
//! path tends to close most of its children.

use std::cmp::Reverse;

use arrayvec::ArrayVec;
use tdcert_format::{Cut, MAX_POINTS, Pattern, Point, Side, Split, Word};

use crate::search::Bits;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) split: Split,
    /// The links of the path that it extends.
    pub(super) links: u8,
}

/// Every split of `pattern`. Those at longer paths come first; then they go by word, gap and side.
pub(super) fn list(pattern: &Pattern) -> ArrayVec<Candidate, { 4 * MAX_POINTS }> {
    let mut ends = ArrayVec::new();
    for word in Word::BOTH {
        for gap in Bits(pattern.wildcards(word).into()).map(usize::from) {
            for side in [Side::After, Side::Before] {
                let point = Point::new(pattern.labels(word)[position(pattern, gap, side)]);
                ends.push(Candidate {
                    split: Split(word, Cut(side, point)),
                    links: path_length(pattern, word, gap, side),
                });
            }
        }
    }
    ends.sort_by_key(|end| Reverse(end.links));
    ends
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
    let mut links = 0;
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
            return links;
        }
        links += 1;
    }
}
