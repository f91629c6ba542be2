//! Grows a size-free tree, depth first.
//!
//! Nothing bounds its depth, so a split must make progress and not only have few open children. A child
//! that gains a point and no [tangle](Shape::tangle) is *idle* and weighs heavily. A split with idle
//! children is also tried as a skip of their wildcards. The witness search ranks all these candidates,
//! and the deep search decides among the best.
//!
//! Weights use only the operations that IEEE 754 rounds exactly, so the tree is the same everywhere.
//! They change its size and whether it ends, and never its truth.

use std::sync::OnceLock;

use rayon::prelude::*;
use tdcert_format::{
    Cut, Goal, MAX_POINTS, Nodes, Pattern, Point, Side, Split, Symmetry, Witness, Word,
};

use super::shape::Shape;
use crate::method::tree::Case;
use crate::search::{Search, Tuned};

/// The number of candidates that the deep search tries.
const TRIED: usize = 8;
/// The most wildcards that a skip passes over.
const SKIPPED: u32 = 3;
/// The factors in the weight of an open child: for being idle, for each new point, for each unit of
/// genus gained, and for each label before that of the split's point.
const IDLE: f64 = 200.0;
const POINT: f64 = 1.3;
const GENUS: f64 = 1.0 / 1.5;
const AGE: f64 = 0.05;
/// What a near miss by two moves is worth, beside one by one move.
const FAR_MISS: f64 = 0.02;

pub(super) struct Grower<'a> {
    search: Tuned,
    goal: &'a Goal,
    /// The most points of a pattern whose word may lose its last wildcard.
    small: usize,
    /// Hears of each split.
    progress: &'a (dyn Fn() + Sync),
    /// The first pattern that had no room for a split.
    resisting: OnceLock<Pattern>,
}

struct Candidate {
    split: Split,
    /// The wildcards that it skips, if it is a skip.
    homes: u32,
    children: Vec<Child>,
}

enum Child {
    Leaf(Witness),
    Repeat(Symmetry),
    Open(Case, f64),
}

impl<'a> Grower<'a> {
    pub(super) fn new(goal: &'a Goal, progress: &'a (dyn Fn() + Sync)) -> Self {
        let claim = goal.linear().expect("the goal is size-free");
        Grower {
            search: Tuned::fastest(),
            goal,
            small: usize::from(claim.first) + usize::from(claim.width),
            progress,
            resisting: OnceLock::new(),
        }
    }

    /// The whole tree, or a pattern that is still open and has no room for more points.
    pub(super) fn tree(self) -> Result<Nodes, Box<Pattern>> {
        let nodes = self.subtree(&Case::root(self.goal.has_repeats()));
        nodes.ok_or_else(|| Box::new(*self.resisting.get().expect("only this ends the growth")))
    }

    fn subtree(&self, case: &Case) -> Option<Nodes> {
        if self.resisting.get().is_some() {
            return None;
        }
        let Some(Candidate {
            split,
            homes,
            children,
        }) = self.choose(case)
        else {
            self.resisting.get_or_init(|| case.pattern);
            return None;
        };
        (self.progress)();
        let subtree = |child: &Child| {
            let mut nodes = Nodes::default();
            match child {
                Child::Leaf(witness) => nodes.push_leaf(witness),
                Child::Repeat(symmetry) => nodes.push_repeat(*symmetry),
                Child::Open(case, _) => return self.subtree(case),
            }
            Some(nodes)
        };
        let parts: Vec<Nodes> = children.par_iter().map(subtree).collect::<Option<_>>()?;
        let mut nodes = Nodes::default();
        match homes {
            0 => nodes.push_split(split, parts.len()),
            _ => nodes.push_skip(split, homes, parts.len()),
        }
        for part in &parts {
            nodes.extend_from(part, 0..part.mark());
        }
        Some(nodes)
    }

    /// The best split of `case`, with all the leaves that the deep search finds.
    fn choose(&self, case: &Case) -> Option<Candidate> {
        let mut ranked: Vec<(f64, Candidate)> = Vec::new();
        for split in self.splits(&case.pattern) {
            ranked.extend(
                self.candidates(case, split)
                    .map(|found| (found.weight(), found)),
            );
        }
        ranked.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        let (mut best, mut least) = (None, f64::INFINITY);
        for (_, mut candidate) in ranked.into_iter().take(TRIED) {
            if let Some(weight) = self.deepen(&mut candidate, least) {
                (best, least) = (Some(candidate), weight);
            }
        }
        best
    }

    /// The splits that the specification allows and that the patterns have room for.
    fn splits(&self, pattern: &Pattern) -> Vec<Split> {
        let (points, mut splits) = (pattern.points(), Vec::new());
        for word in Word::BOTH {
            let wildcards = pattern.wildcards(word);
            if points + 3 > MAX_POINTS || wildcards.count_ones() == 1 && points > self.small {
                continue;
            }
            for gap in (0..points).filter(|gap| wildcards >> gap & 1 == 1) {
                for (side, position) in [(Side::After, gap), (Side::Before, (gap + 1) % points)] {
                    let point = Point::new(pattern.labels(word)[position]);
                    splits.push(Split(word, Cut(side, point)));
                }
            }
        }
        splits
    }

    /// The skip of the idle children of `split`, if it has a few, and then `split` itself.
    fn candidates(&self, case: &Case, split: Split) -> impl Iterator<Item = Candidate> {
        let (parent, Split(word, _)) = (&case.pattern, split);
        let (shape, points) = (Shape::of(parent), parent.points());
        let mut homes = 0_u32;
        let children = parent.children(split, self.goal.size());
        let children = children.map(|child| {
            let (found, is_idle) = self.child(case.child(split, &child), points, shape, split);
            if is_idle && let Some(home) = child.home(word.other(), points, points) {
                homes |= 1 << home.label();
            }
            found
        });
        let plain = Candidate {
            split,
            homes: 0,
            children: children.collect(),
        };
        // A tree that can do without repeats needs no skips either.
        let may_skip = self.goal.has_repeats() && (1..=SKIPPED).contains(&homes.count_ones());
        let skipped = may_skip.then(|| parent.skip_children(split, homes));
        let skip = skipped.flatten().map(|children| {
            let children = children
                .into_iter()
                .map(|child| self.child(case.below_skip(&child), points, shape, split).0);
            Candidate {
                split,
                homes,
                children: children.collect(),
            }
        });
        skip.into_iter().chain([plain])
    }

    /// What the witness search makes of a child whose parent has these points and this shape, and
    /// whether it is open and idle.
    fn child(&self, case: Case, points: usize, parent: Shape, split: Split) -> (Child, bool) {
        let mut answers = Vec::new();
        self.search.close(self.goal, &[case.pattern], &mut answers);
        if let Some(Some(witness)) = answers.pop() {
            return (Child::Leaf(witness), false);
        }
        if let Some(symmetry) = case.repeat() {
            return (Child::Repeat(symmetry), false);
        }
        let (shape, Split(_, Cut(_, point))) = (Shape::of(&case.pattern), split);
        let is_idle = case.pattern.points() > points && shape.tangle <= parent.tangle;
        let factors = (points..case.pattern.points())
            .map(|_| POINT)
            .chain((parent.genus..shape.genus).map(|_| GENUS))
            .chain(is_idle.then_some(IDLE));
        let weight = factors.product::<f64>() * (1.0 + AGE * f64::from(point.label()));
        (Child::Open(case, weight), is_idle)
    }

    /// Puts the open children to the deep search, and gives their weight if it is below `limit`.
    /// The more near misses a child has, the less it weighs.
    fn deepen(&self, candidate: &mut Candidate, limit: f64) -> Option<f64> {
        let mut total = 0.0;
        for child in &mut candidate.children {
            if total >= limit {
                break;
            }
            if let Child::Open(case, weight) = child {
                match self.search.close_deeply(self.goal, &case.pattern) {
                    Ok(witness) => *child = Child::Leaf(witness),
                    Err(misses) => {
                        let [near, far] = misses.map(f64::from);
                        total += *weight / (1.0 + near + FAR_MISS * far).sqrt();
                    }
                }
            }
        }
        (total < limit).then_some(total)
    }
}

impl Candidate {
    fn weight(&self) -> f64 {
        let weight = |child: &Child| match child {
            Child::Open(_, weight) => *weight,
            _ => 0.0,
        };
        self.children.iter().map(weight).sum()
    }
}
