//! The paths of a pattern's cycle graph, and how tangled they are.
//!
//! A *link* is a gap with no wildcard. Links are the known edges of the cycle graph, and wildcards break
//! its cycles into paths. The two points of a link are apart in the other word, and so give a chord
//! there. Double moves need chords that cross, so a pattern whose chords do not is far from closed,
//! however many points it has. `shape.wgsl` computes the same on a device.

use tdcert_format::{MAX_POINTS, Pattern, Word};

use crate::search::Bits;

/// A path counts for no more links than this, since a longer one rarely closes more.
const USEFUL_LINKS: u32 = 8;

/// A set of links. The link in gap g of word w has the number 32 w + g.
pub(super) type Links = u64;

#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// For each word, the rank modulo 2 of the matrix that says which of its chords cross.
    pub(super) ranks: [u32; 2],
    /// The pairs of chords that cross, counted twice, and the chords that cross none.
    pub(super) crossings: u32,
    pub(super) uncrossed: u32,
    /// The most useful links in a set of paths that crossings connect, and the most links of any kind.
    pub(super) tangle: u32,
    pub(super) widest: u32,
    /// The number of paths, and the links of the three longest.
    pub(super) paths: u32,
    pub(super) longest: [u32; 3],
    /// The links in whole cycles, and the number of such cycles that are even.
    pub(super) closed: u32,
    pub(super) even_cycles: u32,
}

/// The links of a pattern, and how they meet.
pub(super) struct Graph {
    pub(super) all: Links,
    /// The links that end a path.
    pub(super) ends: Links,
    /// For each link, those next to it on its path, and those whose chords cross its own.
    pub(super) next: [Links; 2 * MAX_POINTS],
    pub(super) crossed: [Links; 2 * MAX_POINTS],
}

impl Graph {
    #[inline(always)]
    pub(super) fn of(pattern: &Pattern) -> Self {
        let points = pattern.points();
        let links = Word::BOTH.map(|word| u32::MAX >> (32 - points) & !pattern.wildcards(word));
        let all = Links::from(links[0]) | Links::from(links[1]) << 32;
        let mut graph = Graph {
            all,
            ends: 0,
            next: [0; 2 * MAX_POINTS],
            crossed: [0; 2 * MAX_POINTS],
        };
        for (side, word) in Word::BOTH.into_iter().enumerate() {
            let partner =
                |at: usize| usize::from(pattern.partners(word)[if at == points { 0 } else { at }]);
            let chords = || {
                Bits(links[side].into())
                    .map(usize::from)
                    .map(|gap| (gap, partner(gap), partner(gap + 1)))
            };
            // A chord runs from just after its left point to just before its right one.
            let mut passed = [0_u32; 2 * MAX_POINTS + 1];
            for (gap, left, right) in chords() {
                (passed[2 * left + 2], passed[2 * right + 1]) = (1 << gap, 1 << gap);
                let before_right = right.checked_sub(1).unwrap_or(points - 1);
                let beside: Links = (1 << left | 1 << before_right) << (32 - 32 * side) & all;
                graph.next[32 * side + gap] = beside;
                graph.ends |=
                    Links::from(beside & beside.wrapping_sub(1) == 0) << (32 * side + gap);
            }
            for place in 1..=2 * points {
                passed[place] ^= passed[place - 1];
            }
            for (gap, left, right) in chords() {
                let row = (passed[2 * left + 2] ^ passed[2 * right + 1]) & !(1 << gap);
                graph.crossed[32 * side + gap] = Links::from(row) << (32 * side);
            }
        }
        graph
    }

    /// The paths and the whole cycles among `links`.
    pub(super) fn paths(&self, links: Links) -> impl Iterator<Item = Links> {
        components(links, |link| self.next[link])
    }
}

impl Shape {
    pub(super) fn of(graph: &Graph) -> Self {
        let mut shape = Shape::default();
        for side in 0..2 {
            let mut basis = [0; MAX_POINTS];
            for gap in Bits(((graph.all >> (32 * side)) as u32).into()) {
                let row = (graph.crossed[32 * side + usize::from(gap)] >> (32 * side)) as u32;
                shape.crossings += row.count_ones();
                shape.uncrossed += u32::from(row == 0);
                shape.ranks[side] += u32::from(extends(&mut basis, row));
            }
        }
        for knot in components(graph.all, |link| graph.next[link] | graph.crossed[link]) {
            let mut useful = 0;
            for path in graph.paths(knot) {
                useful += path.count_ones().min(USEFUL_LINKS);
                shape.add_path(path.count_ones(), path & graph.ends == 0);
            }
            shape.tangle = shape.tangle.max(useful);
            shape.widest = shape.widest.max(knot.count_ones());
        }
        shape
    }

    fn add_path(&mut self, mut links: u32, is_cycle: bool) {
        if is_cycle {
            self.closed += links;
            self.even_cycles += u32::from(links.is_multiple_of(4));
            return;
        }
        self.paths += 1;
        for longest in &mut self.longest {
            (*longest, links) = (links.max(*longest), links.min(*longest));
        }
    }
}

/// Adds `row` to a basis modulo 2 that has each vector at its lowest bit, and tells whether it is independent.
fn extends(basis: &mut [u32; MAX_POINTS], mut row: u32) -> bool {
    while row != 0 {
        let pivot = &mut basis[row.trailing_zeros() as usize];
        if *pivot == 0 {
            *pivot = row;
            return true;
        }
        row ^= *pivot;
    }
    false
}

/// The connected parts of `links`.
fn components(
    mut links: Links,
    neighbours: impl Fn(usize) -> Links,
) -> impl Iterator<Item = Links> {
    std::iter::from_fn(move || {
        let (mut found, mut waiting) = (0, links & links.wrapping_neg());
        while waiting != 0 {
            found |= waiting & waiting.wrapping_neg();
            waiting = (waiting | neighbours(waiting.trailing_zeros() as usize)) & !found;
        }
        links &= !found;
        (found != 0).then_some(found)
    })
}
