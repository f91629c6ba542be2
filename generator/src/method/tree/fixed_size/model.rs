//! Predicts the size of the subtree of an open pattern.
//!
//! A small neural network reads counts that describe the pattern and its failed search. `fit.rs` has fitted
//! it to the sizes of real subtrees. It changes the size of a tree and never its truth, and it uses whole
//! numbers alone, so that every machine grows the same tree. `model.wgsl` computes the same on a device.

use tdcert_format::{Pattern, Word};

use crate::method::tree::case::Case;
use crate::method::tree::shape::Shape;
use crate::search::Misses;

pub(super) const FEATURES: usize = 32;
pub(super) const UNITS: usize = 24;
/// A weight of 1 is stored as 2 to this power.
pub(super) const FRACTION_BITS: u32 = 9;

/// The greatest weight of a case.
pub(super) const MOST_WEIGHT: u16 = 50 << 4;

pub(super) type Features = [i16; FEATURES];

/// It gives the binary logarithm of the size: a weighted sum of the features, and of the positive ones
/// among `UNITS` other such sums.
#[derive(Clone)]
pub(super) struct Model {
    pub(super) direct: Features,
    pub(super) units: [Features; UNITS],
    pub(super) outputs: [i16; UNITS],
}

impl Model {
    /// Every weight, in the order of `model.wgsl`.
    pub(super) fn weights(&self) -> impl Iterator<Item = i16> {
        let rows = [&self.direct[..], self.units.as_flattened(), &self.outputs];
        rows.into_iter().flatten().copied()
    }

    /// The binary logarithm of the size, in sixteenths.
    pub(super) fn weight(&self, features: &Features) -> u16 {
        let sum = |weights: &Features| -> i32 {
            weights
                .iter()
                .zip(features)
                .map(|(&weight, &x)| i32::from(weight) * i32::from(x))
                .sum()
        };
        // The bound on a unit keeps every sum within 32 bits.
        let unit = |(weights, &output)| {
            (sum(weights).clamp(0, 1 << 15) * i32::from(output)) >> FRACTION_BITS
        };
        let total = sum(&self.direct) + self.units.iter().zip(&self.outputs).map(unit).sum::<i32>();
        (total >> (FRACTION_BITS - 4)).clamp(0, MOST_WEIGHT.into()) as u16
    }
}

/// What the model reads of a case that lacks `missing` points, if a witness needs `moves` moves.
pub(super) fn features(case: &Case, missing: usize, misses: &Misses, moves: usize) -> Features {
    let (pattern, shape, missing) = (&case.pattern, Shape::of(&case.pattern), missing as u32);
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

/// About four times the binary logarithm of `count` + 1.
fn logarithm(count: u32) -> u32 {
    let scaled = (count.min(1 << 24) + 1) << 2;
    let whole = scaled.ilog2() - 2;
    4 * whole + (scaled >> whole & 3)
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
