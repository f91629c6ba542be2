//! What the models read of an open pattern in a size-free tree.

use tdcert_format::{Goal, Word};

use crate::method::tree::case::Case;
use crate::method::tree::model::logarithm;
use crate::method::tree::shape::{Graph, Links, Shape};
use crate::search::{Bits, Misses};

/// The counts that need no deep search, and those from it.
const EARLY: usize = 34;
const DEEP: usize = 6;
pub(super) const FEATURES: usize = 3 + 2 * (EARLY + DEEP);
/// A link is of use if one this near on its path is crossed.
const REACH: usize = 3;

pub(super) type Features = [i16; FEATURES];

/// The counts that describe an open pattern.
#[derive(Clone, Copy)]
pub(super) struct Description {
    pub(super) points: u32,
    pub(super) rank: u32,
    pub(super) crossings: u32,
    /// It grows with the links that are of use.
    pub(super) useful: u32,
    early: [i16; EARLY],
    deep: [i16; DEEP],
}

impl Description {
    /// `misses` are those of the witness search.
    pub(super) fn of(case: &Case, misses: &Misses) -> Self {
        let graph = Graph::of(&case.pattern);
        let (shape, points) = (Shape::of(&graph), case.pattern.points() as u32);
        let [current, target] = Word::BOTH.map(|word| case.pattern.wildcards(word).count_ones());
        let (near, loose_ends) = near_crossings(&graph);
        let useful = match shape.crossings {
            0 => shape.longest[0].min(3),
            _ => 3 + near[REACH],
        };
        let [lone, long_crossed, long_crossings] = by_length(&graph);
        let [both, apart, shared] = successive_chords(&graph);
        let (rank, (trail, may_grow)) = (shape.ranks[0] + shape.ranks[1], case.trail());
        let early = [
            rank,
            points,
            current + target,
            current.abs_diff(target),
            shape.ranks[0].abs_diff(shape.ranks[1]),
            logarithm(shape.crossings),
            shape.uncrossed,
            shape.widest,
            shape.tangle,
            shape.paths,
            shape.longest[0],
            shape.longest[1],
            shape.longest[2],
            shape.closed,
            shape.even_cycles,
            lone,
            long_crossed,
            logarithm(long_crossings),
            both,
            apart,
            shared,
            near[1],
            near[2],
            useful,
            loose_ends[0],
            loose_ends[1],
            loose_ends[2],
            loose_ends[3],
            logarithm(misses.after(1)),
            logarithm(misses.after(2)),
            case.lateness[0].into(),
            case.lateness[1].into(),
            trail.into(),
            may_grow.into(),
        ];
        Description {
            points,
            rank,
            crossings: shape.crossings,
            useful,
            early: early.map(|count| count as i16),
            deep: [0; DEEP],
        }
    }

    /// The same with the `misses` of the deep search.
    pub(super) fn deepened(self, goal: &Goal, misses: &Misses) -> Self {
        let moves = usize::from(goal.bound());
        let near = |short: usize| logarithm(misses.after(moves.saturating_sub(short)));
        let has_none = u32::from(near(1) == 0);
        let deep = [near(1), near(2), near(3), near(4), has_none, moves as u32];
        Description {
            deep: deep.map(|count| count as i16),
            ..self
        }
    }

    /// The features of a child of `parent` before its deep search. The parent's search stands in for it.
    pub(super) fn before_search(self, parent: &Description, parent_weight: u16) -> Features {
        let deep = parent.deep;
        let mut features = Description { deep, ..self }.after_search(parent);
        features[1] = (parent_weight / 4) as i16;
        features[2] = (self.points == parent.points).into();
        features
    }

    /// The features of a child of `parent`: its counts, and what it has gained. A child that has gained little
    /// is likely to go on in that way.
    pub(super) fn after_search(&self, parent: &Description) -> Features {
        let mut features = [0; FEATURES];
        features[0] = 1;
        let pairs = self.counts().zip(parent.counts());
        for (two, (own, parents)) in features[3..].chunks_mut(2).zip(pairs) {
            two.copy_from_slice(&[own, own - parents]);
        }
        features
    }

    fn counts(&self) -> impl Iterator<Item = i16> {
        self.early.iter().chain(&self.deep).copied()
    }
}

fn each(links: Links) -> impl Iterator<Item = usize> {
    Bits(links).map(usize::from)
}

/// For each distance along a path up to [`REACH`]: the links that near to a crossed one, and the ends of paths
/// among them.
fn near_crossings(graph: &Graph) -> ([u32; REACH + 1], [u32; REACH + 1]) {
    let crossed = each(graph.all).filter(|&link| graph.crossed[link] != 0);
    let mut near: Links = crossed.map(|link| 1 << link).sum();
    let (mut links, mut ends) = ([0; REACH + 1], [0; REACH + 1]);
    for distance in 0..=REACH {
        links[distance] = near.count_ones();
        for link in each(near) {
            ends[distance] += 2 - graph.next[link].count_ones();
            near |= graph.next[link];
        }
    }
    (links, ends)
}

/// The paths of one link. Then, among the paths of three or more, the crossed links and the crossings.
fn by_length(graph: &Graph) -> [u32; 3] {
    let (mut lone, mut long) = (0, 0);
    for path in graph.paths(graph.all) {
        match path.count_ones() {
            1 => lone += 1,
            2 => {}
            _ => long |= path,
        }
    }
    let crossings = || each(long).map(|link| (graph.crossed[link] & long).count_ones());
    let crossed = crossings().filter(|&count| count > 0).count();
    [lone, crossed as u32, crossings().sum()]
}

/// Of the pairs of chords that follow each other on a path: those that are both crossed, those in which each
/// is crossed by a chord that misses the other, and those that one chord crosses together.
fn successive_chords(graph: &Graph) -> [u32; 3] {
    let mut counts = [0; 3];
    for link in each(graph.all & !graph.ends) {
        let next = graph.next[link];
        let [one, other] =
            [next.trailing_zeros(), next.ilog2()].map(|at| graph.crossed[at as usize]);
        counts[0] += u32::from(one != 0 && other != 0);
        counts[1] += u32::from(one & !other != 0 && other & !one != 0);
        counts[2] += u32::from(one & other != 0);
    }
    counts
}
