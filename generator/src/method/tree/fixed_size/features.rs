//! What a model reads of an open pattern in a tree about one size. `model.wgsl` computes the same on a device.

use tdcert_format::{Pattern, Word};

use crate::method::tree::case::Case;
use crate::method::tree::model::logarithm;
use crate::method::tree::shape::{Graph, Shape};
use crate::search::Misses;

pub(super) const FEATURES: usize = 32;

pub(super) type Features = [i16; FEATURES];

/// The features of a case that lacks `missing` points, if a witness needs `moves` moves.
pub(super) fn features(case: &Case, missing: usize, misses: &Misses, moves: usize) -> Features {
    let (pattern, shape, missing) = (
        &case.pattern,
        Shape::of(&Graph::of(&case.pattern)),
        missing as u32,
    );
    let [current, target] = Word::BOTH.map(|word| pattern.wildcards(word).count_ones());
    let near = |short: usize| logarithm(misses.after(moves.saturating_sub(short)));
    let [descents, linked_descents, ascents] = neighbours(pattern);
    let points = pattern.points() as u32;
    [
        1,
        points,
        missing,
        missing.min(8),
        u32::from(missing == 1),
        u32::from(missing == 2),
        u32::from(missing == 3),
        2 * points - current - target,
        logarithm(current * target),
        current.abs_diff(target),
        near(0),
        near(1),
        near(2),
        logarithm(misses.after(1)),
        shape.longest[0],
        shape.longest[1],
        shape.longest[2],
        shape.paths,
        shape.closed,
        shape.even_cycles,
        shape.ranks[0] + shape.ranks[1],
        shape.ranks[0].abs_diff(shape.ranks[1]),
        shape.tangle,
        shape.widest,
        logarithm(shape.crossings),
        shape.uncrossed,
        descents,
        linked_descents,
        ascents,
        shape.longest[0] % 2,
        case.lateness[0].into(),
        case.lateness[1].into(),
    ]
    .map(|feature| feature as i16)
}

/// The pairs of points that are neighbours in both words, wildcards apart: those in opposite orders,
/// those of them with no wildcard between, and those in the same order.
fn neighbours(pattern: &Pattern) -> [u32; 3] {
    let (points, partners) = (pattern.points(), pattern.partners(Word::Current));
    let next = |at: usize| if at + 1 == points { 0 } else { at + 1 };
    let mut counts = [0; 3];
    for gap in 0..points {
        let [left, right] = [gap, next(gap)].map(|at| usize::from(partners[at]));
        let wild =
            pattern.wildcards(Word::Current) >> gap | pattern.wildcards(Word::Target) >> right;
        counts[0] += u32::from(next(right) == left);
        counts[1] += u32::from(next(right) == left) & !wild;
        counts[2] += u32::from(next(left) == right);
    }
    counts
}
