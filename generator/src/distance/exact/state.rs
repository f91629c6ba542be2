//! Permutations with every adjacency contracted, and the moves on them that the norm allows.

use tdcert_format::Transposition;

/// A permutation with no adjacency, not even with the anchor. A sorted one is empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State(Box<[u8]>);

/// The gaps of `values` that are breakpoints. Gap g lies between positions g and g + 1.
pub(super) fn breakpoints(values: &[u8]) -> impl Iterator<Item = usize> {
    (0..=values.len()).filter(|&gap| {
        let left = gap.checked_sub(1).map_or(0, |at| usize::from(values[at]));
        left + 1
            != values
                .get(gap)
                .map_or(values.len() + 1, |&right| right.into())
    })
}

pub(super) fn apply(values: &mut [u8], Transposition { i, j, k }: Transposition) {
    values[usize::from(i) - 1..usize::from(k) - 1].rotate_left(usize::from(j - i));
}

impl State {
    /// Contracts the adjacencies of `values`. Gap g of the result is their breakpoint number g.
    pub(super) fn new(values: &[u8]) -> Self {
        let mut gaps = breakpoints(values).peekable();
        let mut heads = Vec::with_capacity(values.len());
        while let (Some(gap), Some(_)) = (gaps.next(), gaps.peek()) {
            heads.push(values[gap]);
        }
        let mut ranks = [0_u8; 256];
        heads.iter().for_each(|&head| ranks[usize::from(head)] = 1);
        for value in 1..=values.len() {
            ranks[value] += ranks[value - 1];
        }
        State(heads.iter().map(|&head| ranks[usize::from(head)]).collect())
    }

    /// The state that `name` puts in place of this one, unless it is empty.
    pub(super) fn named(mut self, name: impl Fn(&mut [u8])) -> Self {
        if self.size() > 0 {
            name(&mut self.0);
        }
        self
    }

    pub(super) fn size(&self) -> usize {
        self.0.len()
    }

    pub(super) fn after(&self, step: Transposition) -> State {
        let mut buffer = [0; 255];
        let values = &mut buffer[..self.size()];
        values.copy_from_slice(&self.0);
        apply(values, step);
        State::new(values)
    }

    /// The adjacencies that a move makes.
    pub(super) fn gain(&self, Transposition { i, j, k }: Transposition) -> usize {
        let value = |position: u16| match usize::from(position).checked_sub(1) {
            Some(at) => self
                .0
                .get(at)
                .map_or(self.size() + 1, |&value| value.into()),
            None => 0,
        };
        let joins = [(i, j), (k, i), (j, k)].into_iter();
        joins
            .filter(|&(left, right)| value(left - 1) + 1 == value(right))
            .count()
    }

    /// The 3-norm: a lower bound on the distance.
    pub(super) fn norm(&self) -> usize {
        self.cycles().1
    }

    /// Each move that leaves a norm of at most `limit`, with that norm.
    pub(super) fn moves(&self, limit: usize) -> Vec<(usize, Transposition)> {
        let (gaps, norm) = self.cycles();
        let mut moves = Vec::new();
        for (i, &a) in gaps.iter().enumerate() {
            for (j, &b) in gaps.iter().enumerate().skip(i + 1) {
                // Only a move within one cycle, or on two even ones, can lower the norm.
                if limit < norm && a.cycle != b.cycle && (a.length | b.length) % 2 == 1 {
                    continue;
                }
                for (k, &c) in gaps.iter().enumerate().skip(j + 1) {
                    let (old, new) = shares_of_norm(a, b, c);
                    if norm + new - old <= limit {
                        let [i, j, k] = [i, j, k].map(|gap| gap as u16 + 1);
                        moves.push((norm + new - old, Transposition { i, j, k }));
                    }
                }
            }
        }
        moves
    }

    /// The place of each gap in the cycle graph, and the norm.
    fn cycles(&self) -> (Vec<Place>, usize) {
        let points = self.size() + 1;
        // From the gap after x, the cycle goes on to the gap before x + 1.
        let mut before_next = [self.size() as u8; 256];
        for (gap, &value) in self.0.iter().enumerate() {
            before_next[usize::from(value) - 1] = gap as u8;
        }
        let next = |gap: usize| {
            let left = gap.checked_sub(1).map_or(0, |at| self.0[at]);
            usize::from(before_next[usize::from(left)])
        };
        let mut places = vec![Place::default(); points];
        let mut norm = 0;
        for cycle in 0..points {
            if places[cycle].length == 0 {
                let walk = std::iter::successors(Some(cycle), |&gap| {
                    Some(next(gap)).filter(|&gap| gap != cycle)
                });
                let length = walk.clone().count();
                for (index, gap) in walk.enumerate() {
                    places[gap] = Place {
                        cycle,
                        index,
                        length,
                    };
                }
                norm += length / 2;
            }
        }
        (places, norm)
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    cycle: usize,
    index: usize,
    length: usize,
}

impl Place {
    fn steps_to(self, other: Place) -> usize {
        other.index
            + if other.index < self.index {
                self.length
            } else {
                0
            }
            - self.index
    }
}

/// What the cycles through three gaps, from left to right, add to the norm before and after the
/// move that cuts them. The move sends a walk that arrives at b on from a, at c on from b, and at a
/// on from c.
fn shares_of_norm(a: Place, b: Place, c: Place) -> (usize, usize) {
    let two_cycles = |x: Place, y: Place, z: Place| {
        let part = x.steps_to(y);
        (
            x.length / 2 + z.length / 2,
            part / 2 + (x.length - part + z.length) / 2,
        )
    };
    match (a.cycle == b.cycle, b.cycle == c.cycle, c.cycle == a.cycle) {
        (true, true, _) if a.steps_to(b) < a.steps_to(c) => (
            a.length / 2,
            a.steps_to(b) / 2 + b.steps_to(c) / 2 + c.steps_to(a) / 2,
        ),
        (true, true, _) => (0, 0),
        (true, false, _) => two_cycles(a, b, c),
        (false, true, _) => two_cycles(b, c, a),
        (false, false, true) => two_cycles(c, a, b),
        (false, false, false) => (
            a.length / 2 + b.length / 2 + c.length / 2,
            (a.length + b.length + c.length) / 2,
        ),
    }
}
