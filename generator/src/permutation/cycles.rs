//! The cycle graph of a ring, its norm (SPEC.md, Fact 4), and the moves that lower that.

use std::ops::ControlFlow;

use super::ring::{Cuts, Ring, cuts};
use super::wrap;

impl<const N: usize> Ring<N> {
    /// The cycles, as they are met from the gap `first` on. That only changes the order of moves.
    pub(crate) fn cycles(&self, first: usize) -> Cycles<N> {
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

pub(crate) struct Cycles<const N: usize> {
    /// The gaps of each cycle in turn, in the order of its walk.
    gaps: [u8; N],
    /// Where in `gaps` each cycle ends.
    lasts: [u8; N],
    count: usize,
    /// The 3-norm: a lower bound on the distance, which a move lowers by at most one.
    pub(crate) norm: usize,
    pub(crate) has_even: bool,
    has_oriented: bool,
}

impl<const N: usize> Cycles<N> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.lasts[..self.count].iter().scan(0, |begin, &last| {
            let end = usize::from(last) + 1;
            Some(&self.gaps[std::mem::replace(begin, end)..end])
        })
    }

    /// Whether it is plain that no move lowers the norm.
    pub(crate) fn is_stuck(&self) -> bool {
        !self.has_even && !self.has_oriented
    }

    /// Visits each move that lowers the norm. Such a move makes two more odd cycles: it splits a
    /// cycle in three with at most one even part, or it cuts an odd part off an even cycle and joins
    /// the rest to another even cycle.
    pub(crate) fn descents<B>(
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
