//! A permutation as a cyclic order with no adjacency, its cycles, and the moves that lower its norm.
//!
//! `N` is the room for points. Small rings get a small `N`, since a search copies little else.

use std::ops::ControlFlow;

/// The three gaps that a move cuts, in increasing order. Gap g follows position g.
pub(super) type Cuts = [u8; 3];

pub(super) fn cuts(a: u8, b: u8, c: u8) -> Cuts {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), c.clamp(low, high), high.max(c)]
}

/// The gaps of a cyclic order of 0 to n that are not adjacencies.
pub(super) fn breakpoints(points: &[u8]) -> impl Iterator<Item = usize> {
    let size = points.len();
    (0..size).filter(move |&gap| {
        usize::from(points[gap]) + 1 != points.get(gap + 1).map_or(size, |&next| next.into())
    })
}

/// `index` modulo `size`, if it is less than twice that.
pub(super) fn wrap(index: usize, size: usize) -> usize {
    index.min(index.wrapping_sub(size))
}

/// The points in their current order, from 0. A sorted ring is empty.
#[derive(Clone, Copy)]
pub(super) struct Ring<const N: usize> {
    points: [u8; N],
    size: usize,
}

impl<const N: usize> Ring<N> {
    /// Contracts a cyclic order that starts with 0. Gap g of the ring is its breakpoint number g.
    pub(super) fn new(order: &[u8]) -> Self {
        let (mut points, mut ranks, mut size) = ([0; N], [0_u8; N], 0);
        for (gap, &point) in order.iter().enumerate() {
            let next = order.get(gap + 1).map_or(order.len(), |&next| next.into());
            let is_kept = usize::from(point) + 1 != next;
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

    pub(super) fn points(&self) -> &[u8] {
        &self.points[..self.size]
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn after(&self, cuts: Cuts) -> Self {
        let [i, j, k] = cuts.map(|gap| usize::from(gap) + 1);
        let mut order = self.points;
        order[i..i + k - j].copy_from_slice(&self.points[j..k]);
        order[i + k - j..k].copy_from_slice(&self.points[i..j]);
        Ring::new(&order[..self.size])
    }

    /// How far the point at `to` is above the point at `from`, going round if need be.
    pub(super) fn rise(&self, from: usize, to: usize) -> usize {
        let point = |position| usize::from(self.points[wrap(position, self.size) % N]);
        wrap(point(to) + self.size - point(from), self.size)
    }

    /// The least reading of the rises between neighbours, from any gap and in either direction.
    /// Two rings have the same key only if they differ by rotation and reflection, which keep the
    /// distance.
    pub(super) fn key(&self) -> [u8; N] {
        let size = self.size;
        let mut rooms = [[[0; N]; 2]; 2];
        let [forwards, backwards] = rooms.each_mut().map(|room| room.as_flattened_mut());
        let mut least = u8::MAX;
        for gap in 0..size {
            let rise = self.rise(gap, gap + 1) as u8;
            (forwards[gap], forwards[size + gap]) = (rise, rise);
            (backwards[size - 1 - gap], backwards[2 * size - 1 - gap]) = (rise, rise);
            least = least.min(rise);
        }
        let mut best = &forwards[..size];
        for gap in (0..size).filter(|&gap| forwards[gap] == least) {
            best = best.min(&forwards[gap..][..size]);
            best = best.min(&backwards[size - 1 - gap..][..size]);
        }
        let mut key = [0; N];
        key[..size].copy_from_slice(best);
        key
    }

    /// The cycles, as they are met from the gap `first` on. That only changes the order of moves.
    pub(super) fn cycles(&self, first: usize) -> Cycles<N> {
        let size = self.size;
        // From the gap after x, a cycle goes on to the gap before x + 1.
        let mut before_next = [0_u8; N];
        for gap in 0..size {
            let next = usize::from(self.points[wrap(gap + 1, size) % N]);
            before_next[wrap(next + size - 1, size) % N] = gap as u8;
        }
        let mut cycles = Cycles {
            gaps: [0; N],
            lasts: [0; N],
            count: 0,
            norm: 0,
            has_even: false,
            has_oriented: false,
        };
        let (mut seen, mut filled) = ([false; N], 0);
        for start in (first..size).chain(0..first) {
            if seen[start % N] {
                continue;
            }
            let (mut gap, mut rises, begin) = (start, 0, filled);
            loop {
                seen[gap % N] = true;
                cycles.gaps[filled % N] = gap as u8;
                filled += 1;
                let next = usize::from(before_next[usize::from(self.points[gap % N]) % N]);
                rises += usize::from(next > gap);
                gap = next;
                if gap == start {
                    break;
                }
            }
            cycles.lasts[cycles.count % N] = (filled - 1) as u8;
            cycles.count += 1;
            cycles.norm += (filled - begin) / 2;
            cycles.has_even |= (filled - begin) % 2 == 0;
            cycles.has_oriented |= rises > 1;
            if filled == size {
                break;
            }
        }
        cycles
    }
}

pub(super) struct Cycles<const N: usize> {
    /// The gaps of each cycle in turn, in the order of its walk.
    gaps: [u8; N],
    /// Where in `gaps` each cycle ends.
    lasts: [u8; N],
    count: usize,
    /// The 3-norm: a lower bound on the distance, which a move lowers by at most one.
    pub(super) norm: usize,
    pub(super) has_even: bool,
    has_oriented: bool,
}

impl<const N: usize> Cycles<N> {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.lasts[..self.count].iter().scan(0, |begin, &last| {
            let end = usize::from(last) + 1;
            Some(&self.gaps[std::mem::replace(begin, end)..end])
        })
    }

    /// Whether it is plain that no move lowers the norm.
    pub(super) fn is_stuck(&self) -> bool {
        !self.has_even && !self.has_oriented
    }

    /// Visits each move that lowers the norm. Such a move makes two more odd cycles: it splits a
    /// cycle in three with at most one even part, or it cuts an odd part off an even cycle and joins
    /// the rest to another even cycle.
    pub(super) fn descents<B>(
        &self,
        mut visit: impl FnMut(Cuts) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut split = |a: u8, b: u8, c: u8| {
            // A move splits a cycle if the walk meets its cuts in their order round the ring.
            if u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2 {
                visit(cuts(a, b, c))?;
            }
            ControlFlow::Continue(())
        };
        // First come the splits that make two adjacencies, which leave the least to search.
        for cycle in self.iter().filter(|cycle| cycle.len() > 2) {
            let length = cycle.len();
            for x in 0..if length == 3 { 1 } else { length } {
                let [a, b, c] = [x, x + 1, x + 2].map(|index| cycle[wrap(index, length)]);
                split(a, b, c)?;
            }
        }
        let is_oriented = |cycle: &[u8]| {
            let rises = cycle.windows(2).filter(|pair| pair[0] < pair[1]).count();
            rises + usize::from(cycle[cycle.len() - 1] < cycle[0]) > 1
        };
        for cycle in self
            .iter()
            .filter(|cycle| cycle.len() > 5 && is_oriented(cycle))
        {
            let length = cycle.len();
            // Two odd parts lead. If the third is odd too, it is the one that wraps round.
            for first in (1..length).step_by(2) {
                for second in (1..length - first).step_by(2) {
                    let third = length - first - second;
                    let ones = [first, second, third]
                        .iter()
                        .filter(|&&part| part == 1)
                        .count();
                    let starts = match length % 2 {
                        _ if ones > 1 => 0,
                        0 => length,
                        _ => third,
                    };
                    for x in 0..starts {
                        let [a, b, c] = [x, x + first, x + first + second]
                            .map(|index| cycle[wrap(index, length)]);
                        split(a, b, c)?;
                    }
                }
            }
        }
        let even = self.iter().filter(|cycle| cycle.len() % 2 == 0);
        for cycle in even.clone() {
            for other in even.clone().filter(|other| other[0] != cycle[0]) {
                for part in (1..cycle.len()).step_by(2) {
                    for (&a, &b) in cycle.iter().zip(&cycle[part..]) {
                        other.iter().try_for_each(|&c| visit(cuts(a, b, c)))?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }
}
