//! The splits and skips that an open pattern may take, and their expected costs.
//!
//! A cost counts splits, with *tolls*. A child pays a small toll for each point that it gains, as patterns have
//! room for only 32. It pays a large one if it is *idle*: if its new point gives no link that is of use.
//! Otherwise putting off a skip would always look cheaper than making it.

use std::iter::once;

use tdcert_format::{Cut, MAX_POINTS, Nodes, Pattern, Point, Side, Split, Witness, Word};

use super::SizeFree;
use super::features::Description;
use super::subtree::Attempt;
use crate::method::tree::case::Case;
use crate::method::tree::model;
use crate::search::Bits;

/// The tolls, as factors.
const POINT: f64 = 1.2;
const IDLE: f64 = 8.0;
/// The weight of one split. A child that the deep search may yet close can weigh less.
pub(super) const ONE_SPLIT: u16 = 8 << 4;
/// The skips whose children are worked out, and the share of a pattern's cost that each child is expected to have.
const SKIPS: usize = 16;
const SKIP_CHILD: f64 = 0.02;

pub(super) struct Candidate {
    pub(super) split: Split,
    /// The wildcards that it skips, if it is a skip.
    pub(super) skipped: u32,
    pub(super) children: Vec<Child>,
}

pub(super) enum Child {
    /// A leaf, a repeat or a whole subtree.
    Closed(Nodes),
    Open(Box<Open>),
}

pub(super) struct Open {
    pub(super) case: Case,
    pub(super) description: Description,
    pub(super) toll: f64,
    /// The expected cost of what its subtree still lacks, before its own toll.
    pub(super) cost: f64,
    /// Whether the deep search has tried it.
    pub(super) is_probed: bool,
    /// Its best candidates, once work on its subtree has begun.
    pub(super) attempts: Option<Vec<Attempt>>,
}

impl SizeFree<'_> {
    /// `case` after both searches, which must fail.
    pub(super) fn open(&self, case: &Case) -> Open {
        let (search, goal) = (self.search, &self.goal);
        let misses = search.probe(goal, &case.pattern).err().unwrap_or_default();
        let deep_misses = search.probe_deeply(goal, &case.pattern).err();
        let description =
            Description::of(case, &misses).deepened(goal, &deep_misses.unwrap_or_default());
        let mut open = Open::new(*case, description, 1.0);
        // The root has no parent, so it stands in for one.
        let weight = match description.points {
            1 => self.weight(&description, &description),
            _ => case.weight,
        };
        open.weigh(weight);
        open
    }

    /// The candidates for `parent`, cheapest first. The deep search has tried none of their children.
    pub(super) fn candidates(&self, parent: &Open) -> Vec<Candidate> {
        let pattern = &parent.case.pattern;
        let plain = self.splits(pattern).into_iter().map(|split| {
            let children = Vec::from_iter(pattern.children(split, Pattern::ANY_SIZE));
            self.candidate(parent, split, 0, &children)
        });
        let mut candidates = Vec::from_iter(plain);
        // A tree that can do without repeats needs no skips either.
        if self.goal.has_repeats() && pattern.points() >= self.first_skip {
            let mut skips =
                Vec::from_iter(candidates.iter().flat_map(|plain| skips(parent, plain)));
            skips.sort_by(|(one, ..), (other, ..)| one.total_cmp(other));
            for (_, split, skipped) in skips.into_iter().take(SKIPS) {
                if let Some(children) = pattern.skip_children(split, skipped) {
                    candidates.push(self.candidate(parent, split, skipped, &children));
                }
            }
        }
        // The bits of a positive number grow with it.
        candidates.sort_by_cached_key(|candidate| candidate.cost().to_bits());
        candidates
    }

    /// Puts `child`, which is open, to the deep search, and closes it or weighs it again.
    pub(super) fn probe(&self, parent: &Description, child: &mut Child) {
        let Child::Open(open) = child else { return };
        match self.search.probe_deeply(&self.goal, &open.case.pattern) {
            Ok(witness) => *child = Child::leaf(&witness),
            Err(misses) => {
                open.description = open.description.deepened(&self.goal, &misses);
                open.is_probed = true;
                open.weigh(self.weight(parent, &open.description));
            }
        }
    }

    /// The weight of a child that the deep search has left open.
    pub(super) fn weight(&self, parent: &Description, child: &Description) -> u16 {
        let weight = self.models.probed.weight(&child.after_search(parent));
        weight.max(ONE_SPLIT)
    }

    /// The splits that the specification allows.
    fn splits(&self, pattern: &Pattern) -> Vec<Split> {
        let claim = self.goal.linear().expect("the goal is size-free");
        // A word may lose its last wildcard only if it is too short for the instances in question.
        let is_short = pattern.points() <= usize::from(claim.first) + usize::from(claim.width);
        let (points, mut splits) = (pattern.points(), Vec::new());
        for word in Word::BOTH {
            let wildcards = pattern.wildcards(word);
            if points == MAX_POINTS || wildcards.count_ones() == 1 && !is_short {
                continue;
            }
            for gap in Bits(wildcards.into()).map(usize::from) {
                for (side, position) in [(Side::After, gap), (Side::Before, (gap + 1) % points)] {
                    let point = Point::new(pattern.labels(word)[position]);
                    splits.push(Split(word, Cut(side, point)));
                }
            }
        }
        splits
    }

    /// What the witness search, the repeats and the first model make of `children`.
    fn candidate(
        &self,
        parent: &Open,
        split: Split,
        skipped: u32,
        children: &[Pattern],
    ) -> Candidate {
        let child = |(number, pattern): (usize, &Pattern)| {
            let misses = match self.search.probe(&self.goal, pattern) {
                Ok(witness) => return Child::leaf(&witness),
                Err(misses) => misses,
            };
            let case = match skipped {
                0 => parent.case.child(split, pattern, (number, children.len())),
                _ => parent.case.below_skip(pattern),
            };
            if let Some(symmetry) = case.repeat() {
                let mut nodes = Nodes::default();
                nodes.push_repeat(symmetry);
                return Child::Closed(nodes);
            }
            let (before, after) = (&parent.description, Description::of(&case, &misses));
            let mut open = Open::new(case, after, toll(before, &after));
            let features = after.before_search(before, parent.case.weight);
            open.weigh(self.models.unprobed.weight(&features));
            Child::Open(Box::new(open))
        };
        Candidate {
            split,
            skipped,
            children: children.iter().enumerate().map(child).collect(),
        }
    }
}

/// The cost that goes with a weight.
pub(super) fn cost(weight: u16) -> f64 {
    model::cost(weight) as f64 / model::cost(ONE_SPLIT) as f64
}

pub(super) fn toll(parent: &Description, child: &Description) -> f64 {
    let is_idle = child.points > parent.points && child.useful <= parent.useful;
    let points = (parent.points..child.points).map(|_| POINT);
    points.chain(is_idle.then_some(IDLE)).product()
}

/// The skips that may be better than `plain`, each after a rough measure of its cost. One passes over the open
/// children that are idle or gain no crossing, and one over those that gain no rank.
fn skips(parent: &Open, plain: &Candidate) -> Vec<(f64, Split, u32)> {
    let (pattern, before, Split(word, _)) =
        (&parent.case.pattern, &parent.description, plain.split);
    let home = |child: &Open| {
        let point = child
            .case
            .pattern
            .home(word.other(), pattern.points(), pattern.points());
        point.map_or(0, |point| 1_u32 << point.label())
    };
    let (mut idle, mut flat) = (0, 0);
    for child in plain.open() {
        let after = &child.description;
        if after.useful <= before.useful || after.crossings == before.crossings {
            idle |= home(child);
        }
        if after.rank == before.rank {
            flat |= home(child);
        }
    }
    let [idle, flat] = [idle, flat].map(|homes| widened(pattern, word, homes));
    let wildcards = pattern.wildcards(word.other()).count_ones();
    let skip = |skipped: u32| {
        let kept = plain.open().filter(|child| home(child) & skipped == 0);
        let count = skipped.count_ones();
        let added = SKIP_CHILD * f64::from(count * (1 + wildcards - count)) * parent.cost;
        (
            kept.map(Open::share).sum::<f64>() + added,
            plain.split,
            skipped,
        )
    };
    let sets = once(idle).chain((flat != idle).then_some(flat));
    let sets = sets.filter(|skipped| (1..wildcards).contains(&skipped.count_ones()));
    sets.map(skip).collect()
}

/// Adds to `homes`, which are wildcards of the other word, all that no chord of `word` parts from one of them.
/// A link that leaves the result crosses a chord.
fn widened(pattern: &Pattern, word: Word, homes: u32) -> u32 {
    let (points, partners) = (pattern.points(), pattern.partners(word));
    // For each gap of the other word, the chords that have an odd number of ends before it.
    let mut sides = [0_u32; MAX_POINTS];
    for gap in (0..points).filter(|gap| pattern.wildcards(word) >> gap & 1 == 0) {
        for end in [gap, (gap + 1) % points] {
            sides[usize::from(partners[end])] ^= 1 << gap;
        }
    }
    for gap in 1..points {
        sides[gap] ^= sides[gap - 1];
    }
    let gaps = || Bits(pattern.wildcards(word.other()).into()).map(usize::from);
    let bit = |gap: usize| 1_u32 << pattern.labels(word.other())[gap];
    let is_near =
        |&gap: &usize| gaps().any(|home| homes & bit(home) != 0 && sides[home] == sides[gap]);
    gaps().filter(is_near).map(bit).sum()
}

impl Candidate {
    pub(super) fn open(&self) -> impl Iterator<Item = &Open> {
        self.children.iter().filter_map(Child::open)
    }

    /// The expected cost of its open children.
    pub(super) fn cost(&self) -> f64 {
        self.open().fold(0.0, |sum, child| sum + child.share())
    }

    /// The number of its costliest open child among those that are, or are not, probed.
    pub(super) fn costliest(&self, is_probed: bool) -> Option<usize> {
        let share = |(number, child): (usize, &Child)| {
            let open = child.open().filter(|open| open.is_probed == is_probed)?;
            Some((number, open.share()))
        };
        let shares = self.children.iter().enumerate().filter_map(share);
        Some(shares.max_by(|one, other| one.1.total_cmp(&other.1))?.0)
    }
}

impl Child {
    fn leaf(witness: &Witness) -> Self {
        let mut nodes = Nodes::default();
        nodes.push_leaf(witness);
        Child::Closed(nodes)
    }

    pub(super) fn open(&self) -> Option<&Open> {
        match self {
            Child::Open(open) => Some(open),
            Child::Closed(_) => None,
        }
    }
}

impl Open {
    fn new(case: Case, description: Description, toll: f64) -> Self {
        Open {
            case,
            description,
            toll,
            cost: 0.0,
            is_probed: false,
            attempts: None,
        }
    }

    fn weigh(&mut self, weight: u16) {
        (self.case.weight, self.cost) = (weight, cost(weight));
    }

    /// What it adds to the cost of its parent.
    pub(super) fn share(&self) -> f64 {
        self.toll * self.cost
    }
}
