//! Instances whose current order is (0 1 2 …), each given by its target order.

use arrayvec::ArrayVec;
use tdcert_format::{BRACELET_SIZES, Pattern};

use crate::bracelets::{AnnotatedType, Part};
use crate::permutation::class::Packed;

/// The most points that a case has.
pub(super) const MAX_POINTS: usize = *BRACELET_SIZES.end() as usize + 1;

/// A byte for each point of a case: its target, its key, or a permutation of its points.
pub(super) type Row = ArrayVec<u8, MAX_POINTS>;

/// The points in target order, from 0. Targets of one length are ordered as their keys are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Target {
    order: [u8; MAX_POINTS],
    points: u8,
}

impl Target {
    /// The target that lists these points. The caller knows them to be an order that starts with 0.
    pub(super) fn new(points: &[u8]) -> Self {
        let mut order = [0; MAX_POINTS];
        order[..points.len()].copy_from_slice(points);
        let points = points.len() as u8;
        Target { order, points }
    }

    /// The target that a file lists, if that is an order of this many points that starts with 0.
    pub(super) fn checked(order: &[u8], points: u8) -> Option<Self> {
        let fits = order.len() == points.into() && order.len() <= MAX_POINTS;
        (fits && Pattern::root().set_target(order)).then(|| Target::new(order))
    }

    /// The target ωβ for the permutation with these images, if that is one cycle.
    pub(super) fn of_omega(omega: &[u8]) -> Option<Self> {
        let next =
            |&point: &u8| Some(omega[(usize::from(point) + 1) % omega.len()]).filter(|&x| x != 0);
        let order: Row = std::iter::successors(Some(0), next).collect();
        (order.len() == omega.len()).then(|| Target::new(&order))
    }

    pub(super) fn order(&self) -> &[u8] {
        &self.order[..self.points.into()]
    }

    /// The order, and then zeros.
    pub(super) fn padded(&self) -> &[u8; MAX_POINTS] {
        &self.order
    }

    /// The image of each point under ω.
    fn omega(&self) -> [u8; MAX_POINTS] {
        let (mut omega, mut previous) = ([0; MAX_POINTS], self.order[self.order().len() - 1]);
        for &point in self.order() {
            omega[usize::from(self.reduce(previous + 1))] = point;
            previous = point;
        }
        omega
    }

    /// For each point, the least point of its cycle of ω.
    pub(super) fn cycles(&self) -> [u8; MAX_POINTS] {
        let omega = self.omega();
        let mut least = [u8::MAX; MAX_POINTS];
        for start in 0..self.points {
            let mut point = usize::from(start);
            while least[point] == u8::MAX {
                least[point] = start;
                point = omega[point].into();
            }
        }
        least
    }

    /// The type, or none if there is an adjacency.
    pub(super) fn annotated_type(&self) -> Option<AnnotatedType> {
        let omega = self.omega();
        let (mut parts, mut seen) = (ArrayVec::<Part, MAX_POINTS>::new(), 0_u32);
        for mut point in 0..self.points {
            // An unoriented cycle runs down through its points, and rises only to start again.
            let (mut length, mut rises) = (0, 0);
            while seen >> point & 1 == 0 {
                seen |= 1 << point;
                let next = omega[usize::from(point)];
                (length, rises, point) = (length + 1, rises + u8::from(next > point), next);
            }
            let oriented = rises > 1;
            match length {
                0 => {}
                1 => return None,
                _ => parts.push(Part { length, oriented }),
            }
        }
        AnnotatedType::new(&parts).ok()
    }

    /// The instance with a new point `point` + 1 after `point` in both orders.
    pub(super) fn with_adjacency_after(&self, point: u8) -> Self {
        let mut order = Row::new();
        for &old in self.order() {
            order.push(old + u8::from(old > point));
            if old == point {
                order.push(point + 1);
            }
        }
        Target::new(&order)
    }

    /// The instance after the move that cuts the current order before three different points.
    pub(super) fn after(&self, mut cuts: [u8; 3]) -> Self {
        cuts.sort_unstable();
        let [i, j, k] = cuts;
        let position = |point: u8| match point {
            _ if (i..j).contains(&point) => point + (k - j),
            _ if (j..k).contains(&point) => point - (j - i),
            _ => point,
        };
        let (mut moved, origin) = (*self, position(0));
        for point in &mut moved.order[..self.points.into()] {
            *point = self.distance(origin, position(*point));
        }
        moved
    }

    /// The least target in the class, under renaming and mirroring.
    pub(super) fn least_of_class(&self) -> Packed {
        Packed::least(self.order())
    }

    /// The packed target on the points 0 to `size`.
    pub(super) fn unpack(packed: Packed, size: u8) -> Self {
        Target {
            order: packed.order(size),
            points: size + 1,
        }
    }

    /// The steps of the current order from one point to another.
    fn distance(&self, from: u8, to: u8) -> u8 {
        self.reduce(to + self.points - from)
    }

    /// The remainder of a value below twice the number of points.
    fn reduce(&self, value: u8) -> u8 {
        value.min(value.wrapping_sub(self.points))
    }
}
