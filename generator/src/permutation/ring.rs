//! A permutation as a cyclic order with its adjacencies contracted (SPEC.md, Fact 2).
//!
//! `N` is the room for points. Small rings get a small `N`, since a search copies little else.

use tdcert_format::{Permutation, Transposition};

use super::{anchored, wrap};

/// The three gaps that a move cuts, in increasing order.
pub(crate) type Cuts = [u8; 3];

pub(crate) fn cuts(a: u8, b: u8, c: u8) -> Cuts {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), c.clamp(low, high), high.max(c)]
}

/// Every move on a ring with this many gaps.
pub(crate) fn all_moves(gaps: usize) -> impl Iterator<Item = Cuts> {
    let pairs = (0..gaps).flat_map(|k| (0..k).map(move |j| (j as u8, k as u8)));
    pairs.flat_map(|(j, k)| (0..j).map(move |i| [i, j, k]))
}

/// Whether this gap of `order` is no adjacency.
#[inline]
pub(crate) fn is_breakpoint(order: &[u8], gap: usize) -> bool {
    usize::from(order[gap]) + 1 != order.get(gap + 1).map_or(order.len(), |&next| next.into())
}

/// Makes on `order` a move of the ring that has just the gaps which `is_kept` picks, and returns it.
pub(crate) fn lift(
    order: &mut [u8],
    cuts: Cuts,
    is_kept: impl Fn(&[u8], usize) -> bool,
) -> Transposition {
    let mut kept = (0..order.len()).filter(|&gap| is_kept(order, gap));
    let skips = [cuts[0], cuts[1] - cuts[0] - 1, cuts[2] - cuts[1] - 1];
    let [i, j, k] = skips.map(|skip| kept.nth(skip.into()).expect("the ring has that gap") + 1);
    order[i..k].rotate_left(j - i);
    let [i, j, k] = [i, j, k].map(|cut| cut as u16);
    Transposition { i, j, k }
}

/// The points in their current order, from 0. A sorted ring is empty.
#[derive(Clone, Copy)]
pub(crate) struct Ring<const N: usize> {
    pub(super) points: [u8; N],
    pub(super) size: usize,
}

impl<const N: usize> Ring<N> {
    /// Contracts every adjacency of `order`. Gap g of the ring is its breakpoint number g.
    pub(crate) fn new(order: &[u8]) -> Self {
        Ring::keeping(order, is_breakpoint)
    }

    /// Contracts each gap of `order` but those that `is_kept` picks, which must include its breakpoints.
    #[inline]
    pub(crate) fn keeping(order: &[u8], is_kept: impl Fn(&[u8], usize) -> bool) -> Self {
        let (mut points, mut ranks, mut size) = ([0; N], [0_u8; N], 0);
        for (gap, &point) in order.iter().enumerate() {
            let is_kept = is_kept(order, gap);
            points[size % N] = point;
            ranks[usize::from(point) % N] = is_kept.into();
            size += usize::from(is_kept);
        }
        if size < order.len() {
            let mut below = 0_u8;
            for rank in &mut ranks[..order.len()] {
                (*rank, below) = (below, below + *rank);
            }
            for point in &mut points[..size] {
                *point = ranks[usize::from(*point) % N];
            }
        }
        Ring { points, size }
    }

    pub(crate) fn points(&self) -> &[u8] {
        &self.points[..self.size]
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The ring after a move. This one must have no adjacency.
    pub(crate) fn after(&self, cuts: Cuts) -> Self {
        let [i, j, k] = cuts.map(|gap| usize::from(gap) + 1);
        let mut order = self.points;
        order[i..i + k - j].copy_from_slice(&self.points[j..k]);
        order[i + k - j..k].copy_from_slice(&self.points[i..j]);
        let mut ring = Ring {
            points: order,
            size: self.size,
        };
        // Only the three gaps that the move makes can be adjacencies.
        for gap in [k - 1, i + k - j - 1, i - 1] {
            if !is_breakpoint(&order[..self.size], gap) {
                ring.remove(gap);
            }
        }
        ring
    }

    /// Takes out the point at `position`, and closes up the numbers of the others.
    #[inline]
    fn remove(&mut self, position: usize) {
        let gone = self.points[position];
        self.points.copy_within(position + 1..self.size, position);
        self.size -= 1;
        for point in &mut self.points {
            *point -= u8::from(*point > gone);
        }
    }

    /// How far the point at `to` is above the point at `from`, going round if need be.
    pub(crate) fn rise(&self, from: usize, to: usize) -> usize {
        let point = |position| usize::from(self.points[wrap(position, self.size) % N]);
        wrap(point(to) + self.size - point(from), self.size)
    }
}

/// A permutation with some of its adjacencies contracted.
pub(crate) struct Contracted {
    pub(crate) permutation: Permutation,
    /// The whole order, and the points whose adjacencies are contracted.
    order: Vec<u8>,
    joined: Vec<u8>,
}

impl Contracted {
    /// Contracts the first `count` adjacencies, or all if there are fewer. A sorted permutation
    /// leaves nothing.
    pub(crate) fn new(permutation: &Permutation, count: usize) -> Option<Self> {
        let order = anchored(permutation);
        let adjacencies = (0..order.len()).filter(|&gap| !is_breakpoint(&order, gap));
        let joined = Vec::from_iter(adjacencies.take(count).map(|gap| order[gap]));
        let ring = Ring::<256>::keeping(&order, |order, gap| !joined.contains(&order[gap]));
        let values = ring.points().get(1..).filter(|_| !order.is_sorted())?;
        Some(Contracted {
            permutation: Permutation::new(values.to_vec()).ok()?,
            order,
            joined,
        })
    }

    /// Carries a sorting of the contracted permutation over to the whole one.
    pub(crate) fn expand(mut self, moves: &[Transposition]) -> impl Iterator<Item = Transposition> {
        moves.iter().map(move |step| {
            let cuts = [step.i, step.j, step.k].map(|place| (place - 1) as u8);
            lift(&mut self.order, cuts, |order, gap| {
                !self.joined.contains(&order[gap])
            })
        })
    }
}
