//! Permutations as cyclic orders: their cycles, their parts and their images.

use std::ops::{BitAnd, BitXor, BitXorAssign};

/// A set of points.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Points([u128; 2]);

impl Points {
    pub fn has(self, point: u8) -> bool {
        self.0[usize::from(point / 128)] >> (point % 128) & 1 == 1
    }

    pub fn first(self) -> Option<u8> {
        (0..=u8::MAX).find(|&point| self.has(point))
    }

    /// The set if `condition` holds, and else the empty set.
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Points::default() }
    }

    /// The number whose bits are the members, lowest byte first.
    pub fn bytes(self) -> Vec<u8> {
        let mut bytes = self.0.map(u128::to_le_bytes).concat();
        bytes.truncate(
            bytes
                .iter()
                .rposition(|&byte| byte != 0)
                .map_or(0, |last| last + 1),
        );
        bytes
    }
}

impl FromIterator<u8> for Points {
    fn from_iter<I: IntoIterator<Item = u8>>(points: I) -> Self {
        let mut set = Points::default();
        for point in points {
            set.0[usize::from(point / 128)] |= 1 << (point % 128);
        }
        set
    }
}

impl BitXor for Points {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Points([0, 1].map(|half| self.0[half] ^ other.0[half]))
    }
}

impl BitXorAssign for Points {
    fn bitxor_assign(&mut self, other: Self) {
        *self = *self ^ other;
    }
}

impl BitAnd for Points {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Points([0, 1].map(|half| self.0[half] & other.0[half]))
    }
}

/// The current order of an instance whose target is 0, 1, 2, …: point 0, and then a permutation.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Order(Vec<u8>);

/// The points of a cycle, as `TdCert/Cycles.lean` follows them. Each stands for the place after it.
pub type Cycle = Vec<u8>;

/// A way to read some points of an instance as another instance.
#[derive(Clone, Copy)]
pub struct View {
    pub keep: Points,
    pub anchor: u8,
    pub exchange: bool,
    pub backwards: bool,
}

impl View {
    /// The plain reading of these points, of which there must be one.
    pub fn of(keep: Points) -> Self {
        let anchor = keep.first().expect("a view keeps a point");
        View {
            keep,
            anchor,
            exchange: false,
            backwards: false,
        }
    }
}

pub fn norm(cycles: &[Cycle]) -> usize {
    cycles.iter().map(|cycle| cycle.len() / 2).sum()
}

impl Order {
    pub fn new(values: &[u8]) -> Self {
        Order([&[0], values].concat())
    }

    pub fn points(&self) -> &[u8] {
        &self.0
    }

    pub fn values(&self) -> &[u8] {
        &self.0[1..]
    }

    /// The successor of a point in the target.
    pub fn rising(&self, point: u8) -> u8 {
        ((usize::from(point) + 1) % self.0.len()) as u8
    }

    /// Each point with its successor in the current order.
    fn pairs(&self) -> impl Iterator<Item = (u8, u8)> {
        self.0
            .iter()
            .copied()
            .zip(self.values().iter().copied().chain([0]))
    }

    /// `TdCert.moved`.
    pub fn moved(&self, stay: usize, first: usize, second: usize) -> Order {
        let mut moved = self.clone();
        moved.0[1 + stay..][..first + second].rotate_left(first);
        moved
    }

    pub fn cycles(&self) -> Vec<Cycle> {
        let last = self.values().len() as u8;
        let mut next = vec![None; self.0.len()];
        for (point, successor) in self.pairs() {
            next[usize::from(point)] = Some(successor.checked_sub(1).unwrap_or(last));
        }
        let cycle = |mut point: u8| {
            let mut cycle = Vec::new();
            while let Some(following) = next[usize::from(point)].take() {
                cycle.push(point);
                point = following;
            }
            (!cycle.is_empty()).then_some(cycle)
        };
        (0..=last).filter_map(cycle).collect()
    }

    /// The parts that SPEC.md, "Parity bounds", finds, but for the whole, the smallest first. An
    /// adjacency goes with the point after it, as if it were contracted.
    pub fn parts(&self, cycles: &[Cycle]) -> Vec<Points> {
        let mut odd: Vec<Option<Points>> = vec![None; self.0.len()];
        let mut alone = Points::default();
        for cycle in cycles.iter().filter(|cycle| cycle.len() % 2 == 1) {
            let members = cycle.iter().copied().collect();
            match cycle.len() {
                1 => alone ^= members,
                _ => cycle
                    .iter()
                    .for_each(|&point| odd[usize::from(point)] = Some(members)),
            }
        }
        let ring: Vec<u8> = self
            .0
            .iter()
            .copied()
            .filter(|&point| !alone.has(point))
            .collect();
        let stretches = |set: Points| {
            let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
            pairs
                .filter(|&(&point, &next)| !set.has(point) && set.has(next))
                .count()
        };
        let found = |start: usize| {
            let mut set = Points::default();
            for &point in ring[start..].iter().chain(&ring[..start]) {
                if let Some(cycle) = odd[usize::from(point)].filter(|_| !set.has(point)) {
                    set ^= cycle;
                    if let count @ 0..=2 = stretches(set) {
                        return (count > 0).then_some(set);
                    }
                }
            }
            None
        };
        let mut parts = Vec::new();
        for part in (0..ring.len()).filter_map(found) {
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        parts.sort_by_key(|part| ring.iter().filter(|&&point| part.has(point)).count());
        let with_adjacencies = |part: Points| {
            let mut is_inside = part.has(ring[0]);
            let backwards = self.0.iter().rev().copied();
            Points::from_iter(backwards.filter(|&point| {
                is_inside = if alone.has(point) {
                    is_inside
                } else {
                    part.has(point)
                };
                is_inside
            }))
        };
        parts.into_iter().map(with_adjacencies).collect()
    }

    /// The instance that `view` reads, and the new name of each old point.
    pub fn image(&self, view: View) -> (Order, Vec<u8>) {
        let read = |points: &mut dyn Iterator<Item = u8>| {
            let mut kept: Vec<u8> = points.filter(|&point| view.keep.has(point)).collect();
            if view.backwards {
                kept.reverse();
            }
            let anchor = kept.iter().position(|&point| point == view.anchor);
            kept.rotate_left(anchor.expect("a view keeps its anchor"));
            kept
        };
        let mut orders = [
            read(&mut self.0.iter().copied()),
            read(&mut (0..=self.values().len() as u8)),
        ];
        orders.rotate_left(view.exchange.into());
        let mut names = vec![0; self.0.len()];
        for (name, &point) in orders[1].iter().enumerate() {
            names[usize::from(point)] = name as u8;
        }
        (
            Order(
                orders[0]
                    .iter()
                    .map(|&point| names[usize::from(point)])
                    .collect(),
            ),
            names,
        )
    }

    /// The view that contracts every adjacency and gives the least image, unless the order is sorted.
    pub fn least_view(&self) -> Option<View> {
        let breaks = self
            .pairs()
            .filter(|&(point, next)| next != self.rising(point));
        let anchors: Vec<u8> = breaks.map(|(point, _)| point).collect();
        let keep = anchors.iter().copied().collect();
        let views = anchors.iter().flat_map(|&anchor| {
            (0..4).map(move |flags| View {
                keep,
                anchor,
                exchange: flags & 1 == 1,
                backwards: flags & 2 == 2,
            })
        });
        views.min_by_key(|&view| self.image(view).0)
    }
}
