//! Fits a [`Model`] to targets, by gradient descent.

use std::path::Path;

use fastrand::Rng;

use super::model::{FRACTION_BITS, Model, UNITS};

pub(super) type Row<const FEATURES: usize> = [f32; FEATURES];
/// The direct weights, those of each unit, and those of the outputs.
type Weights<const FEATURES: usize> = [Row<FEATURES>; UNITS + 2];

/// A model in floating point, over centred and scaled features, with the state of the Adam method.
pub(super) struct Learner<const FEATURES: usize> {
    weights: Weights<FEATURES>,
    moments: [Weights<FEATURES>; 2],
    steps: i32,
    means: Row<FEATURES>,
    scales: Row<FEATURES>,
}

impl<const FEATURES: usize> Learner<FEATURES> {
    /// It starts with these direct weights, and with random units.
    pub(super) fn new(
        direct: Row<FEATURES>,
        means: Row<FEATURES>,
        scales: Row<FEATURES>,
        random: &mut Rng,
    ) -> Self {
        let mut weights =
            [(); UNITS + 2].map(|()| [(); FEATURES].map(|()| 0.3 * (random.f32() - 0.5)));
        weights[0] = direct;
        Learner {
            weights,
            moments: [[[0.0; FEATURES]; UNITS + 2]; 2],
            steps: 0,
            means,
            scales,
        }
    }

    pub(super) fn model(&self) -> Model<FEATURES> {
        let whole = |weight: f32| (weight * (1 << FRACTION_BITS) as f32).round() as i16;
        let raw = |row: &Row<FEATURES>| {
            let mut raw: Row<FEATURES> = std::array::from_fn(|i| row[i] / self.scales[i]);
            raw[0] -= dot(&raw, &self.means);
            raw.map(whole)
        };
        Model {
            direct: raw(&self.weights[0]),
            units: std::array::from_fn(|unit| raw(&self.weights[1 + unit])),
            outputs: std::array::from_fn(|unit| whole(self.weights[UNITS + 1][unit])),
        }
    }

    /// One step down the deviance of a gamma distribution, whose best guess is the mean. Each of
    /// `batch` has features, and the binary logarithm of its target.
    pub(super) fn descend<'a>(
        &mut self,
        batch: impl Iterator<Item = &'a ([i16; FEATURES], f32)>,
        rate: f32,
    ) {
        let mut slopes: Weights<FEATURES> = [[0.0; FEATURES]; UNITS + 2];
        for (features, target) in batch {
            let x: Row<FEATURES> =
                std::array::from_fn(|i| (f32::from(features[i]) - self.means[i]) / self.scales[i]);
            let units: Row<FEATURES> = std::array::from_fn(|unit| {
                if unit < UNITS {
                    dot(&self.weights[1 + unit], &x).max(0.0)
                } else {
                    0.0
                }
            });
            let outputs = &self.weights[UNITS + 1];
            let error = 1.0
                - (target - dot(&self.weights[0], &x) - dot(outputs, &units))
                    .min(3.0)
                    .exp2();
            add(&mut slopes[0], error, &x);
            add(&mut slopes[UNITS + 1], error, &units);
            for unit in (0..UNITS).filter(|&unit| units[unit] > 0.0) {
                add(&mut slopes[1 + unit], error * outputs[unit], &x);
            }
        }
        self.steps += 1;
        let rate =
            rate * (1.0 - 0.999_f32.powi(self.steps)).sqrt() / (1.0 - 0.9_f32.powi(self.steps));
        let [first, second] = self
            .moments
            .each_mut()
            .map(|moment| moment.as_flattened_mut());
        for (i, (weight, slope)) in self
            .weights
            .as_flattened_mut()
            .iter_mut()
            .zip(slopes.as_flattened())
            .enumerate()
        {
            first[i] += 0.1 * (slope - first[i]);
            second[i] += 0.001 * (slope * slope - second[i]);
            *weight -= rate * first[i] / (second[i].sqrt() + 1e-6);
        }
    }
}

fn dot(one: &[f32], other: &[f32]) -> f32 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut [f32], factor: f32, row: &[f32]) {
    sum.iter_mut()
        .zip(row)
        .for_each(|(sum, x)| *sum += factor * x);
}

/// Writes `model` as a Rust expression to this file below the folder of this module.
pub(super) fn save<const FEATURES: usize>(model: &Model<FEATURES>, file: &str) {
    let Model {
        direct,
        units,
        outputs,
    } = model;
    let units = String::from_iter(units.map(|unit| format!("        {unit:?},\n")));
    let text = format!(
        "// Written by fit.rs.\nModel {{\n    direct: {direct:?},\n    units: [\n{units}    ],\n    outputs: {outputs:?},\n}}\n"
    );
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/method/tree");
    std::fs::write(folder.join(file), text).unwrap();
}
