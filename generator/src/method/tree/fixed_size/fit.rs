//! Fits the models to the sizes of real subtrees. Each test writes one file of `weights/`:
//!
//! ```console
//! $ cargo test --release -p tdcert --lib fixed_size::fit -- --ignored --nocapture
//! ```
//!
//! An episode walks from the root to a leaf, and picks each child about as often as it is heavy. Going
//! back up, each pattern's cost under the chosen split, corrected by what the walk found below, becomes a
//! target for the model. The model chooses the splits, so both improve together. Small changes at the top of
//! a tree can halve it, so the model is saved only when a sample of the first goal's tree is the best so far.

use std::sync::Arc;

use fastrand::Rng;
use tdcert_format::Shadow;

use super::features::Features;
use super::*;
use crate::distance::neighbours;
use crate::method::tree::learner::{self, Learner};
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

/// It starts as a rough guess: each missing point doubles a subtree, and near misses and crossings shrink it.
fn learner(random: &mut Rng) -> Learner<FEATURES> {
    let mut direct = [0.0; FEATURES];
    for (feature, weight) in [(0, 7.0), (2, 6.0), (11, -1.4), (12, -1.4), (20, -1.4)] {
        direct[feature] = weight;
    }
    let means: [u8; FEATURES] = [
        0, 16, 4, 4, 0, 0, 0, 20, 24, 1, 6, 12, 14, 22, 10, 3, 1, 3, 4, 0, 10, 1, 14, 16, 20, 4, 6,
        2, 2, 0, 16, 16,
    ];
    let scales: [u8; FEATURES] = [
        1, 8, 5, 4, 1, 1, 1, 8, 6, 3, 12, 12, 10, 8, 8, 5, 3, 4, 10, 1, 8, 3, 8, 10, 8, 6, 5, 3, 3,
        1, 12, 12,
    ];
    Learner::new(direct, means.map(f32::from), scales.map(f32::from), random)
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
        let features = features(case, rule.missing(&case.pattern), &misses, moves);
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
    let (mut learner, mut least) = (learner(&mut random), f64::INFINITY);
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
            learner::save(&model, &format!("fixed_size/weights/{name}"));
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
