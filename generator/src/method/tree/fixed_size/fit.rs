//! Fits the models to the sizes of real subtrees. Each test writes one file of `weights/`:
//!
//! ```console
//! $ cargo test --release -p tdcert --lib fit_the -- --ignored --nocapture
//! ```
//!
//! An episode walks from the root to a leaf, and picks each child about as often as it is heavy. Going
//! back up, each pattern's cost under the chosen split, corrected by what the walk found below, becomes a
//! target for the model. The model chooses the splits, so both improve together. Small changes at the top of
//! a tree can halve it, so the model is saved only when a sample of the first goal's tree is the best so far.

use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;
use tdcert_format::Shadow;

use super::model::{FEATURES, FRACTION_BITS, Features, UNITS};
use super::*;
use crate::distance::neighbours;
use crate::method::tree::{Tree, sample};
use crate::run::estimate::Estimate;
use crate::run::progress::Statement;
use crate::search::Tuned;

/// TD(0) to TD(21), as `tdcert prove 21` certifies them. They only name the goals to practise on.
const DIAMETERS: [u8; 22] = [
    0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12,
];
/// How much of the error below a pattern corrects its target.
const CORRECTION: f32 = 0.4;
/// The share of steps that take a random candidate, so that the model also learns what it would avoid.
const EXPLORING: f32 = 0.08;
/// The latest targets that are kept, and those in one step of descent.
const KEPT: usize = 60_000;
const BATCH: usize = 32;

type Row = [f32; FEATURES];
/// The direct weights, those of each unit, and those of the outputs.
type Weights = [Row; UNITS + 2];

/// A model in floating point, over centred and scaled features, with the state of the Adam method.
struct Learner {
    weights: Weights,
    moments: [Weights; 2],
    steps: i32,
    means: Row,
    scales: Row,
}

impl Learner {
    /// It starts as a rough guess: each missing point doubles a subtree, and near misses and crossings shrink it.
    fn new(random: &mut Rng) -> Self {
        let mut weights =
            [(); UNITS + 2].map(|()| [(); FEATURES].map(|()| 0.3 * (random.f32() - 0.5)));
        weights[0] = [0.0; FEATURES];
        for (feature, weight) in [(0, 7.0), (2, 6.0), (11, -1.4), (12, -1.4), (20, -1.4)] {
            weights[0][feature] = weight;
        }
        let means = [
            0, 16, 4, 4, 0, 0, 0, 20, 24, 1, 6, 12, 14, 22, 10, 3, 1, 3, 4, 0, 10, 1, 14, 16, 20,
            4, 6, 2, 2, 0, 16, 16,
        ];
        let scales = [
            1, 8, 5, 4, 1, 1, 1, 8, 6, 3, 12, 12, 10, 8, 8, 5, 3, 4, 10, 1, 8, 3, 8, 10, 8, 6, 5,
            3, 3, 1, 12, 12,
        ];
        Learner {
            weights,
            moments: [[[0.0; FEATURES]; UNITS + 2]; 2],
            steps: 0,
            means: means.map(|mean: u8| mean.into()),
            scales: scales.map(|scale: u8| scale.into()),
        }
    }

    fn model(&self) -> Model {
        let whole = |weight: f32| (weight * (1 << FRACTION_BITS) as f32).round() as i16;
        let raw = |row: &Row| {
            let mut raw: Row = std::array::from_fn(|i| row[i] / self.scales[i]);
            raw[0] -= dot(&raw, &self.means);
            raw.map(whole)
        };
        Model {
            direct: raw(&self.weights[0]),
            units: std::array::from_fn(|unit| raw(&self.weights[1 + unit])),
            outputs: std::array::from_fn(|unit| whole(self.weights[UNITS + 1][unit])),
        }
    }

    /// One step down the deviance of a gamma distribution, whose best guess is the mean.
    fn descend<'a>(&mut self, batch: impl Iterator<Item = &'a (Features, f32)>, rate: f32) {
        let mut slopes: Weights = [[0.0; FEATURES]; UNITS + 2];
        for (features, target) in batch {
            let x: Row =
                std::array::from_fn(|i| (f32::from(features[i]) - self.means[i]) / self.scales[i]);
            let units: Row = std::array::from_fn(|unit| {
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

fn dot(one: &Row, other: &Row) -> f32 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut Row, factor: f32, row: &Row) {
    sum.iter_mut()
        .zip(row)
        .for_each(|(sum, x)| *sum += factor * x);
}

/// The features of each pattern on one walk, with the binary logarithm of its target.
fn episode(rule: &FixedSize, moves: usize, random: &mut Rng) -> Vec<(Features, f32)> {
    let (mut case, mut path) = (Case::root(true), Vec::new());
    let (mut best, mut spare) = (Forest::default(), Forest::default());
    while rule.missing(&case.pattern) > 0 {
        let cost = rule.choose(rule.search, &case, &mut best, &mut spare);
        let explores = random.f32() < EXPLORING;
        if explores {
            let candidates = Vec::from_iter(rule.candidates(&case.pattern).take(8));
            rule.try_split(
                rule.search,
                &case,
                random.choice(candidates).unwrap(),
                u64::MAX,
                &mut best,
            );
        }
        let chance = |child: &Case| (child.expected_cost() as f32).powf(0.8);
        let total: f32 = best.open.iter().map(chance).sum();
        let mut left = random.f32() * total;
        let child = best.open.iter().find(|child| {
            left -= chance(child);
            left <= 0.0
        });
        let stands_for = child
            .filter(|_| !explores)
            .map_or(0.0, |child| total / chance(child));
        path.push((case, cost as f32, stands_for));
        let Some(&child) = child else { break };
        case = child;
    }
    let mut error = 0.0;
    let targets = path[1..].iter().rev().map(|(case, cost, stands_for)| {
        let target = (cost + CORRECTION * stands_for * error).max(0.1 * cost);
        error = target - case.expected_cost() as f32;
        let misses = rule.search.probe(&rule.goal, &case.pattern).unwrap_err();
        let features = model::features(case, rule.missing(&case.pattern), &misses, moves);
        (features, (target / NODE as f32).log2())
    });
    targets.collect()
}

/// Each goal is a size, and the size of the list that it cites or 0.
fn fit(name: &str, goals: &[(u8, u8)], rounds: usize, episodes: usize) {
    let goal = |&(size, cites): &(u8, u8)| {
        let goal = Goal::new(&DIAMETERS[..size.into()], size / 2 + 1).with_repeats(true);
        let list = || Shadow::new(cites, neighbours::likely_exceptions(cites, cites / 2 + 1));
        if cites == 0 {
            goal
        } else {
            goal.citing(Arc::new(list()), cites / 2 + 1)
        }
    };
    let (goals, search) = (Vec::from_iter(goals.iter().map(goal)), Tuned::fastest());
    let settle = |_: &Goal, _: &Pattern| Settled::Leaf(Witness::default());
    let (mut random, mut targets) = (Rng::with_seed(1), std::collections::VecDeque::new());
    let (mut learner, mut least) = (Learner::new(&mut random), f64::INFINITY);
    for round in 0..rounds {
        let rate = 0.0014 * (1.0 - 0.9 * round as f32 / rounds as f32);
        for number in 0..episodes {
            let model = learner.model();
            let (rule, moves) = with_model(
                FixedSize::new(&search, goals[number % goals.len()].clone(), &settle),
                &model,
            );
            let found = episode(&rule, moves, &mut random);
            targets.extend(found.iter().copied());
            targets.drain(..targets.len().saturating_sub(KEPT));
            for _ in 0..found.len() / 6 {
                learner.descend(
                    (0..BATCH).map(|_| &targets[random.usize(..targets.len())]),
                    rate,
                );
            }
        }
        let model = learner.model();
        let (rule, _) = with_model(FixedSize::new(&search, goals[0].clone(), &settle), &model);
        let mut estimate = Estimate::empty(Statement::Tree {
            size: 0,
            bound: 0,
            cites: 0,
        });
        sample::add(&Tree::new(&rule, &Default::default()), 1000, &mut estimate).unwrap();
        println!(
            "{name}, round {round}: {:.2e} nodes, {:.2e} bytes",
            estimate.nodes, estimate.bytes
        );
        if estimate.bytes < least {
            least = estimate.bytes;
            let Model {
                direct,
                units,
                outputs,
            } = model;
            let units = String::from_iter(units.map(|unit| format!("        {unit:?},\n")));
            let text = format!(
                "// Written by fit.rs.\nModel {{\n    direct: {direct:?},\n    units: [\n{units}    ],\n    outputs: {outputs:?},\n}}\n"
            );
            let folder =
                Path::new(env!("CARGO_MANIFEST_DIR")).join("src/method/tree/fixed_size/weights");
            std::fs::write(folder.join(name), text).unwrap();
        }
    }
    assert!(least.is_finite());
}

/// `rule` with `model` in place of its own, and the moves that its features count up to.
fn with_model<'a>(rule: FixedSize<'a>, model: &'a Model) -> (FixedSize<'a>, usize) {
    let (difficulty, moves) = match rule.difficulty {
        Difficulty::Even(moves, _) => (Difficulty::Even(moves, model), moves),
        _ => (Difficulty::Tight(model), 4),
    };
    (FixedSize { difficulty, ..rule }, moves)
}

#[test]
#[ignore = "takes minutes, and changes every tree"]
fn fit_the_deep_model() {
    fit("deep.rs", &[(22, 15)], 24, 3000);
}

#[test]
#[ignore = "takes minutes, and changes every tree"]
fn fit_the_shallow_model() {
    fit("shallow.rs", &[(16, 0), (20, 15), (18, 13)], 16, 4000);
}

#[test]
#[ignore = "takes minutes, and changes every tree"]
fn fit_the_tight_model() {
    fit("tight.rs", &[(15, 13), (13, 0), (11, 0)], 16, 6000);
}
