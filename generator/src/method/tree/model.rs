//! Predicts the size of the subtree of an open pattern.
//!
//! A small neural network reads *features*: counts that describe the pattern and its failed search. The first
//! feature is always 1. Each rule has its own features, and a `fit.rs` that has fitted its models to real
//! subtrees. A model changes the size of a tree and never its truth, and it uses whole numbers alone, so that
//! every machine grows the same tree. `model.wgsl` computes the same on a device.

pub(super) const UNITS: usize = 24;
/// A weight of 1 is stored as 2 to this power.
pub(super) const FRACTION_BITS: u32 = 9;

/// The greatest weight of a case.
pub(super) const MOST_WEIGHT: u16 = 50 << 4;

/// It gives the binary logarithm of the size: a weighted sum of the features, and of the positive ones
/// among `UNITS` other such sums.
#[derive(Clone)]
pub(super) struct Model<const FEATURES: usize> {
    pub(super) direct: [i16; FEATURES],
    pub(super) units: [[i16; FEATURES]; UNITS],
    pub(super) outputs: [i16; UNITS],
}

impl<const FEATURES: usize> Model<FEATURES> {
    /// Every weight, in the order of `model.wgsl`.
    pub(super) fn weights(&self) -> impl Iterator<Item = i16> {
        let rows = [&self.direct[..], self.units.as_flattened(), &self.outputs];
        rows.into_iter().flatten().copied()
    }

    /// The binary logarithm of the size, in sixteenths.
    pub(super) fn weight(&self, features: &[i16; FEATURES]) -> u16 {
        let sum = |weights: &[i16; FEATURES]| -> i32 {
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

/// 2 to the power of `weight`, both in sixteenths. Between whole powers it grows evenly.
pub(super) fn cost(weight: u16) -> u64 {
    u64::from(16 + weight % 16) << (weight / 16)
}

/// About four times the binary logarithm of `count` + 1.
pub(super) fn logarithm(count: u32) -> u32 {
    let scaled = (count.min(1 << 24) + 1) << 2;
    let whole = scaled.ilog2() - 2;
    4 * whole + (scaled >> whole & 3)
}
