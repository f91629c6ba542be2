//! The rule of a size-free tree.
//!
//! Nothing bounds its depth, so a split must make progress and not only have few open children. A child
//! that gains a point and no [tangle](Shape::tangle) is *idle* and weighs heavily. A split with idle
//! children is also tried as a skip of their wildcards. The witness search ranks all these candidates,
//! and the deep search decides among the best.
//!
//! Weights use only the operations that IEEE 754 rounds exactly, so the tree is the same everywhere.
//! They change its size and whether it ends, and never its truth.

use tdcert_format::{Cut, Goal, MAX_POINTS, Pattern, Point, Side, Split, Symmetry, Witness, Word};

use super::case::Case;
use super::forest::Forest;
use super::shape::Shape;
use super::{Rule, Widths};
use crate::run::error::ProveError;
use crate::search::Search;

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

pub(crate) struct SizeFree<'a> {
    pub(crate) search: &'a dyn Search,
    pub(crate) goal: Goal,
}

struct Candidate {
    split: Split,
    /// The wildcards that it skips, if it is a skip.
    skipped: u32,
    children: Vec<Child>,
}

enum Child {
    Leaf(Witness),
    Repeat(Symmetry),
    /// The case and its weight.
    Open(Case, f64),
}

impl Rule for SizeFree<'_> {
    fn goal(&self) -> &Goal {
        &self.goal
    }

    fn search(&self) -> &dyn Search {
        self.search
    }

    /// A split takes milliseconds. Narrow rounds soon reach the bottom of a tree that does not end.
    fn widths(&self, shards: Option<usize>) -> Widths {
        Widths {
            batch: 1,
            round: 32,
            top: 32 * shards.unwrap_or(0),
            sample: 16,
        }
    }

    fn expand(&self, cases: &[Case], forest: &mut Forest) {
        for case in cases {
            match self.choose(case) {
                Some(best) => best.write(forest),
                None => forest.push_open(case.blocked()),
            }
            forest.end_subtree();
        }
    }

    fn obstacle(&self, pattern: &Pattern) -> ProveError {
        ProveError::Resisting(Box::new(*pattern))
    }
}

impl SizeFree<'_> {
    /// The best split of `case`, with all the leaves that the deep search finds.
    fn choose(&self, case: &Case) -> Option<Candidate> {
        let mut ranked: Vec<(f64, Candidate)> = Vec::new();
        for split in self.splits(&case.pattern) {
            let candidates = self.candidates(case, split);
            ranked.extend(candidates.map(|found| (found.weight(), found)));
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
        let claim = self.goal.linear().expect("the goal is size-free");
        // A word may lose its last wildcard only if it is too short for the instances in question.
        let is_short = pattern.points() <= usize::from(claim.first) + usize::from(claim.width);
        let (points, mut splits) = (pattern.points(), Vec::new());
        for word in Word::BOTH {
            let wildcards = pattern.wildcards(word);
            if points + 3 > MAX_POINTS || wildcards.count_ones() == 1 && !is_short {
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
        let children = Vec::from_iter(parent.children(split, self.goal.size()));
        let (plain, idle) = self.candidate(parent, split, 0, &children, |child| {
            case.child(split, child, (0, 1))
        });
        let before_new =
            |child: &Pattern| child.home(word.other(), parent.points(), parent.points());
        let skipped = idle.iter().filter_map(before_new);
        let skipped = skipped.fold(0_u32, |skipped, point| skipped | 1 << point.label());
        // A tree that can do without repeats needs no skips either.
        let may_skip = self.goal.has_repeats() && (1..=SKIPPED).contains(&skipped.count_ones());
        let children = may_skip
            .then(|| parent.skip_children(split, skipped))
            .flatten();
        let below_skip = |child: &Pattern| case.below_skip(child);
        let skip = children.map(|all| self.candidate(parent, split, skipped, &all, below_skip).0);
        skip.into_iter().chain([plain])
    }

    /// What the witness search makes of `children`, and those of them that are open and idle.
    fn candidate(
        &self,
        parent: &Pattern,
        split: Split,
        skipped: u32,
        children: &[Pattern],
        case_of: impl Fn(&Pattern) -> Case,
    ) -> (Candidate, Vec<Pattern>) {
        let (mut answers, mut idle, before) = (Vec::new(), Vec::new(), Shape::of(parent));
        self.search.close(&self.goal, children, &mut answers);
        let child = |(pattern, answer): (&Pattern, Option<Witness>)| {
            if let Some(witness) = answer {
                return Child::Leaf(witness);
            }
            let case = case_of(pattern);
            if let Some(symmetry) = case.repeat() {
                return Child::Repeat(symmetry);
            }
            let (shape, Split(_, Cut(_, point))) = (Shape::of(pattern), split);
            let is_idle = pattern.points() > parent.points() && shape.tangle <= before.tangle;
            idle.extend(is_idle.then_some(pattern));
            let factors = (parent.points()..pattern.points())
                .map(|_| POINT)
                .chain((before.genus()..shape.genus()).map(|_| GENUS))
                .chain(is_idle.then_some(IDLE));
            Child::Open(
                case,
                factors.product::<f64>() * (1.0 + AGE * f64::from(point.label())),
            )
        };
        let children = children.iter().zip(answers).map(child).collect();
        (
            Candidate {
                split,
                skipped,
                children,
            },
            idle,
        )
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
                match self.search.probe_deeply(&self.goal, &case.pattern) {
                    Ok(witness) => *child = Child::Leaf(witness),
                    Err(misses) => {
                        let longest = usize::from(self.goal.bound());
                        let [near, far] = [1, 2].map(|left| {
                            longest
                                .checked_sub(left)
                                .map_or(0.0, |moves| misses.after(moves).into())
                        });
                        total += *weight / (1.0 + near + FAR_MISS * far).sqrt();
                    }
                }
            }
        }
        (total < limit).then_some(total)
    }
}

impl Candidate {
    fn write(self, forest: &mut Forest) {
        match self.skipped {
            0 => forest.nodes.push_split(self.split, self.children.len()),
            skipped => forest
                .nodes
                .push_skip(self.split, skipped, self.children.len()),
        }
        for child in self.children {
            match child {
                Child::Leaf(witness) => forest.nodes.push_leaf(&witness),
                Child::Repeat(symmetry) => forest.nodes.push_repeat(symmetry),
                Child::Open(case, _) => forest.push_open(case),
            }
        }
    }

    fn weight(&self) -> f64 {
        let weight = |child: &Child| match child {
            Child::Open(_, weight) => *weight,
            _ => 0.0,
        };
        self.children.iter().map(weight).sum()
    }
}
