//! Extended-toric classes (SPEC.md, "Diametral lists"), with or without adjacencies.
//!
//! The members of a class are the readings of one order: from any point, forwards or mirrored, with that
//! point renamed 0.

use std::collections::BTreeSet;

use tdcert_format::Permutation;

use super::{anchored, wrap};

/// The most points of a [`Packed`] order.
const PACKED_POINTS: usize = 17;

/// How far the point `to` is above `from`, going round. A size of 256 is 0 here, and then the subtraction
/// wraps by itself.
#[inline]
fn rise(from: u8, to: u8, size: u8) -> u8 {
    to.wrapping_sub(from)
        .wrapping_add(if to < from { size } else { 0 })
}

/// The reading of `order` from the position `start`, padded with zeros.
#[inline]
fn reading<const N: usize>(order: &[u8], start: usize, mirror: bool) -> [u8; N] {
    let (size, first, mut padded) = (order.len() as u8, order[start], [0; N]);
    let read = &mut padded[..order.len()];
    let (before, after) = order.split_at(start + usize::from(mirror));
    read[..after.len()].copy_from_slice(after);
    read[after.len()..].copy_from_slice(before);
    if mirror {
        read.reverse();
        read.iter_mut()
            .for_each(|point| *point = rise(*point, first, size));
    } else {
        read.iter_mut()
            .for_each(|point| *point = rise(first, *point, size));
    }
    padded
}

/// The least member of the class of `order`, padded with zeros.
pub(crate) fn least<const N: usize>(order: &[u8]) -> [u8; N] {
    let (size, mut rises) = (order.len(), [0; N]);
    let Some(&last) = order.last() else {
        return rises;
    };
    let rises = &mut rises[..size];
    for (across, (&from, &to)) in rises.iter_mut().zip(order.iter().zip(&order[1..])) {
        *across = rise(from, to, size as u8);
    }
    rises[size - 1] = rise(last, order[0], size as u8);

    // Readings nearly always differ early, so they are compared a point at a time.
    let point = |(start, mirror): (usize, bool), place: usize| match mirror {
        true => rise(
            order[wrap(start + size - place, size)],
            order[start],
            size as u8,
        ),
        false => rise(order[start], order[wrap(start + place, size)], size as u8),
    };
    let is_less = |one, other| {
        let mut points = (2..size).map(|place| (point(one, place), point(other, place)));
        points.find(|(a, b)| a != b).is_some_and(|(a, b)| a < b)
    };
    // A reading from either end of a gap has the rise across that gap as its second point.
    let (lowest, mut best) = (rises.iter().copied().fold(u8::MAX, u8::min), None);
    for gap in memchr::memchr_iter(lowest, rises) {
        for candidate in [(gap, false), (wrap(gap + 1, size), true)] {
            if best.is_none_or(|best| is_less(candidate, best)) {
                best = Some(candidate);
            }
        }
    }
    let (start, mirror) = best.expect("some gap has the lowest rise");
    reading(order, start, mirror)
}

/// The least member of the class of the inverse of `order`, padded with zeros.
pub(crate) fn least_of_inverse<const N: usize>(order: &[u8]) -> [u8; N] {
    let mut inverse = [0; N];
    for (position, &point) in order.iter().enumerate() {
        inverse[usize::from(point)] = position as u8;
    }
    least(&inverse[..order.len()])
}

/// An order of up to 17 points, with four bits for each after 0. Those of one size compare as they do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Packed(u64);

impl Packed {
    fn new(order: &[u8]) -> Self {
        Packed(
            order[1..]
                .iter()
                .fold(0, |bits, &point| bits << 4 | u64::from(point - 1)),
        )
    }

    /// The least member of the class of `order`.
    pub(crate) fn least(order: &[u8]) -> Self {
        Packed::new(&least::<PACKED_POINTS>(order)[..order.len()])
    }

    /// The least members of the class of `order` and of the class of its inverse, the lesser first.
    pub(crate) fn pair(order: &[u8]) -> [Self; 2] {
        let inverse = Packed::new(&least_of_inverse::<PACKED_POINTS>(order)[..order.len()]);
        let own = Packed::least(order);
        [own.min(inverse), own.max(inverse)]
    }

    /// The order on the points 0 to `size`, padded with zeros.
    pub(crate) fn order(self, size: u8) -> [u8; PACKED_POINTS] {
        let mut order = [0; PACKED_POINTS];
        for place in 1..=size {
            order[usize::from(place)] = (self.0 >> (4 * (size - place)) & 15) as u8 + 1;
        }
        order
    }

    pub(crate) fn permutation(self, size: u8) -> Permutation {
        Permutation::new(self.order(size)[1..=size.into()].to_vec()).expect("an order was packed")
    }

    /// Its class, in order.
    pub(crate) fn members(self, size: u8) -> Vec<Packed> {
        let order = &self.order(size)[..=size.into()];
        let read = |start, mirror| {
            Packed::new(&reading::<PACKED_POINTS>(order, start, mirror)[..order.len()])
        };
        let mut members = Vec::from_iter(
            (0..order.len()).flat_map(|start| [read(start, false), read(start, true)]),
        );
        members.sort_unstable();
        members.dedup();
        members
    }
}

/// Permutations of one size, each with its class and that of its inverse.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    /// The least members of each two such classes, as [`Packed::pair`] gives them.
    pub(crate) pairs: BTreeSet<[Packed; 2]>,
    /// The number of permutations in all of them.
    pub(crate) count: u64,
}

impl List {
    /// Adds `permutation`, unless it has over 16 items.
    pub(crate) fn add(&mut self, permutation: &Permutation) -> Option<()> {
        let size = permutation.values().len();
        let pair = (size < PACKED_POINTS).then(|| Packed::pair(&anchored(permutation)))?;
        if self.pairs.insert(pair) {
            self.count +=
                (pair[0].members(size as u8).len() as u64) << u8::from(pair[0] != pair[1]);
        }
        Some(())
    }

    /// One member for each two classes.
    pub(crate) fn members(&self, size: u8) -> impl Iterator<Item = Permutation> {
        self.pairs.iter().map(move |pair| pair[0].permutation(size))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bracelets::Permutation;

    fn cycle(order: &[u8]) -> Permutation {
        let cycle = Vec::from_iter(order.iter().map(|&point| usize::from(point)));
        Permutation::from_cycles(cycle.len(), &[&cycle]).unwrap()
    }

    #[test]
    fn classes_are_those_of_the_algebra() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (1..=16).cycle().take(160) {
            let mut order = Vec::from_iter(0..=size);
            random.shuffle(&mut order[1..]);
            let members = Packed::new(&order).members(size);
            let cycles = members
                .iter()
                .map(|one| cycle(&one.order(size)[..order.len()]));
            assert_eq!(cycle(&order).extended_toric_class(), cycles.collect());
            assert_eq!(Packed::least(&order), members[0]);
        }
    }
}
