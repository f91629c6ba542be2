//! Fits the two models, and writes the files of `weights/`:
//!
//! ```console
//! $ cargo test --release -p tdcert --lib size_free::fit -- --ignored --nocapture
//! ```
//!
//! A walk goes down a tree with a few patterns of each level, mostly costly ones. Each gives a *lesson*: some of its
//! candidates, with their children after the deep search. The target for a pattern is one split more than the
//! cheapest of these costs. That depends on the model, so the targets are worked out again as it learns. The model of
//! unprobed children then learns to predict the other.

use fastrand::Rng;
use rayon::prelude::*;
use tdcert_format::{Linear, Writer};

use super::candidates::{ONE_SPLIT, Open, cost, toll};
use super::features::{Description, FEATURES, Features};
use super::*;
use crate::method::tree::Tree;
use crate::method::tree::learner::{self, Learner};
use crate::method::tree::model::UNITS;
use crate::method::{Prover, Tally};
use crate::run::ratio::Ratio;
use crate::search::Tuned;

/// The ratios of the walks of one round.
const WALKS: [&str; 6] = ["5/3", "5/3", "5/3", "5/3", "5/3", "8/5"];
const ROUNDS: usize = 32;
/// The patterns that a walk keeps of each level, and the candidates of a lesson. The last of those is a random one.
const WIDTH: usize = 20;
const TRIED: usize = 6;
/// The cost of a pattern that has no room for a split.
const DEAD_END: f64 = 300.0;
/// Walks may skip earlier than real trees. Otherwise the tolls of the idle children near the root would swamp the targets.
const FIRST_SKIP: usize = 8;
const BATCH: usize = 64;

struct Lesson {
    parent: Description,
    own: Description,
    /// The children of each candidate that the deep search has tried, and whether it closed them. The flag
    /// before them tells whether those are all.
    candidates: Vec<(bool, Vec<(Description, bool)>)>,
}

/// A pattern of a walk, its parent, and the number of patterns that it stands for.
type Walker = (Open, Description, f64);

/// The lesson of `open`, and its cheapest candidate.
fn lesson(
    rule: &SizeFree,
    open: &Open,
    parent: Description,
    random: &mut Rng,
) -> (Lesson, Option<Candidate>) {
    let (own, mut candidates) = (open.description, rule.candidates(open));
    if candidates.len() > TRIED {
        let other = random.usize(TRIED - 1..candidates.len().min(4 * TRIED));
        candidates.swap(TRIED - 1, other);
    }
    let mut lesson = Lesson {
        parent,
        own,
        candidates: Vec::new(),
    };
    let (mut best, mut least) = (None, f64::INFINITY);
    for mut candidate in candidates.into_iter().take(TRIED) {
        let (mut children, mut sum) = (Vec::new(), 0.0);
        while let Some(number) = candidate.costliest(false).filter(|_| sum < 2.0 * least) {
            let child = &mut candidate.children[number];
            let unprobed = child.open().unwrap().description;
            rule.probe(&own, child);
            sum += child.open().map_or(0.0, Open::share);
            children.push(
                child
                    .open()
                    .map_or((unprobed, true), |open| (open.description, false)),
            );
        }
        let is_whole = candidate.costliest(false).is_none();
        lesson.candidates.push((is_whole, children));
        if is_whole && sum < least {
            (best, least) = (Some(candidate), sum);
        }
    }
    (lesson, best)
}

/// The lessons of one walk, and the splits that it suggests for the whole tree.
fn walk(rule: &SizeFree, random: &mut Rng) -> (Vec<Lesson>, f64) {
    let root = rule.open(&Case::root(true));
    let description = root.description;
    let (mut level, mut lessons, mut splits) = (vec![(root, description, 1.0)], Vec::new(), 0.0);
    while !level.is_empty() {
        let mut next = Vec::new();
        for (open, parent, count) in level {
            let (found, best) = lesson(rule, &open, parent, random);
            lessons.push(found);
            splits += count;
            for child in best.into_iter().flat_map(|best| best.children) {
                if let Child::Open(child) = child {
                    next.push((*child, open.description, count));
                }
            }
        }
        level = thin(next, random);
    }
    (lessons, splits)
}

/// About [`WIDTH`] of `level`, which stand for the rest. Large patterns are slow, so it keeps fewer of those.
fn thin(level: Vec<Walker>, random: &mut Rng) -> Vec<Walker> {
    let priority = |(open, _, count): &Walker| (open.cost * count).powf(0.7);
    let total: f64 = level.iter().map(priority).sum();
    let is_narrow = level.len() <= WIDTH / 4;
    let keep = |walker: Walker| {
        let width = if walker.0.description.points < 24 {
            WIDTH
        } else {
            WIDTH / 4
        };
        let chance = match is_narrow {
            true => 1.0,
            false => (width as f64 * priority(&walker) / total).min(1.0),
        };
        (random.f64() < chance).then_some((walker.0, walker.1, walker.2 / chance))
    };
    level.into_iter().filter_map(keep).collect()
}

/// What a model should give for this cost.
fn target(cost: f64) -> f32 {
    f32::from(ONE_SPLIT / 16) + cost.max(0.01).log2() as f32
}

impl Lesson {
    fn weight(&self, probed: &Model, child: &Description) -> u16 {
        probed.weight(&child.after_search(&self.own)).max(ONE_SPLIT)
    }

    fn child_cost(&self, probed: &Model, (child, is_closed): &(Description, bool)) -> f64 {
        if *is_closed {
            0.0
        } else {
            cost(self.weight(probed, child))
        }
    }

    fn probed_example(&self, probed: &Model) -> (Features, f32) {
        let share = |child: &(Description, bool)| {
            toll(&self.own, &child.0) * self.child_cost(probed, child)
        };
        let whole = self.candidates.iter().filter(|(is_whole, _)| *is_whole);
        let costs = whole.map(|(_, children)| children.iter().map(share).sum::<f64>());
        let least = costs.min_by(f64::total_cmp).unwrap_or(DEAD_END);
        (
            self.own.after_search(&self.parent),
            target(1.0 + least.min(1e8)),
        )
    }

    fn unprobed_examples(&self, probed: &Model) -> impl Iterator<Item = (Features, f32)> {
        let weight = probed
            .weight(&self.own.after_search(&self.parent))
            .max(ONE_SPLIT);
        let children = self.candidates.iter().flat_map(|(_, children)| children);
        children.map(move |child| {
            (
                child.0.before_search(&self.own, weight),
                target(self.child_cost(probed, child)),
            )
        })
    }
}

/// A learner whose features are centred and scaled to suit `examples`.
fn learner(examples: &[(Features, f32)], random: &mut Rng) -> Learner<FEATURES> {
    let mean = |value: &dyn Fn(&Features) -> f32| {
        examples
            .iter()
            .map(|(features, _)| value(features))
            .sum::<f32>()
            / examples.len() as f32
    };
    let mut means: [f32; FEATURES] = std::array::from_fn(|i| mean(&|features| features[i].into()));
    let variance = |i: usize| mean(&|features| (f32::from(features[i]) - means[i]).powi(2));
    let scales = std::array::from_fn(|i| 1.0 + 1.5 * variance(i).sqrt());
    let mut direct = [0.0; FEATURES];
    (means[0], direct[0]) = (0.0, target(1.0));
    Learner::new(direct, means, scales, random)
}

/// Takes this many steps, at a rate that falls from `rate`.
fn train(
    learner: &mut Learner<FEATURES>,
    examples: &[(Features, f32)],
    steps: usize,
    rate: f32,
    random: &mut Rng,
) {
    for step in 0..steps {
        let batch = (0..BATCH).map(|_| &examples[random.usize(..examples.len())]);
        learner.descend(batch, rate * (1.0 - 0.9 * step as f32 / steps as f32));
    }
}

/// The models to start from: a child that gains rank, or has near misses, costs less.
fn rough_models() -> Models {
    let mut direct = [0; FEATURES];
    // The constant, the gain in rank, and the logarithms of the two nearest kinds of miss.
    (direct[0], direct[4]) = (16 << 9, -150);
    let unprobed = Model {
        direct,
        units: [[0; FEATURES]; UNITS],
        outputs: [0; UNITS],
    };
    (direct[FEATURES - 12], direct[FEATURES - 10]) = (-50, -20);
    let probed = Model {
        direct,
        ..unprobed.clone()
    };
    Models { unprobed, probed }
}

/// The rule of `tdcert bound` with no diameter above 16, which has base cases from about 9.
fn rule<'a>(
    ratio: &str,
    search: &'a Tuned,
    cancel: &'a Cancel,
    models: &'a Models,
) -> SizeFree<'a> {
    let claim = ratio.parse::<Ratio>().unwrap().best_claim(&[0; 32], 1);
    let goal = Goal::size_free(Linear { first: 9, ..claim }).with_repeats(true);
    SizeFree {
        models,
        ..SizeFree::new(search, goal, cancel)
    }
}

#[test]
#[ignore = "takes minutes, and changes every size-free tree"]
fn fit_the_size_free_models() {
    let (search, cancel, mut random) = (Tuned::fastest(), Cancel::default(), Rng::with_seed(1));
    let (mut models, mut lessons) = (rough_models(), Vec::new());
    let (mut probed, mut unprobed) = (None, None);
    for round in 0..ROUNDS {
        let walk_at = |(ratio, seed): (&str, u64)| {
            let rule = SizeFree {
                first_skip: FIRST_SKIP,
                ..rule(ratio, &search, &cancel, &models)
            };
            walk(&rule, &mut Rng::with_seed(seed))
        };
        let walks = WALKS.map(|ratio| (ratio, random.u64(..)));
        let (found, splits): (Vec<_>, Vec<f64>) = walks.into_par_iter().map(walk_at).unzip();
        lessons.extend(found.into_iter().flatten());
        println!(
            "round {round}: {} lessons, {splits:.0?} splits",
            lessons.len()
        );

        // The last round settles the models.
        let effort = if round + 1 == ROUNDS { 4 } else { 1 };
        for sweep in 0..8 * effort {
            let examples = Vec::from_iter(
                lessons
                    .iter()
                    .map(|lesson| lesson.probed_example(&models.probed)),
            );
            let probed = probed.get_or_insert_with(|| learner(&examples, &mut random));
            let rate = 0.004 * (1.0 - sweep as f32 / (8 * effort) as f32);
            train(probed, &examples, 400 * effort, rate, &mut random);
            models.probed = probed.model();
        }
        let examples = Vec::from_iter(
            lessons
                .iter()
                .flat_map(|lesson| lesson.unprobed_examples(&models.probed)),
        );
        let unprobed = unprobed.get_or_insert_with(|| learner(&examples, &mut random));
        train(
            unprobed,
            &examples,
            3000 * effort * effort,
            0.003,
            &mut random,
        );
        models.unprobed = unprobed.model();
    }
    learner::save(&models.unprobed, "size_free/weights/unprobed.rs");
    learner::save(&models.probed, "size_free/weights/probed.rs");

    for ratio in ["8/5", "5/3"] {
        let rule = rule(ratio, &search, &cancel, &models);
        let mut writer = Writer::new(Vec::new()).unwrap();
        let grown =
            Tree::new(&rule, &cancel).write(&Tally::default(), None, &mut writer, &|_, _| {});
        assert!(grown.is_ok(), "{ratio}: {grown:?}");
        println!("{ratio}: about {} splits", rule.splits.into_inner());
    }
}
