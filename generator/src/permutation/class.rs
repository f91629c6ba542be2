//! Extended-toric classes (SPEC.md, "Diametral lists"), with or without adjacencies.
//!
//! The members of a class are the readings of one order: from any point, forwards or mirrored, with that
//! point renamed 0.

use tdcert_format::Permutation;

use super::wrap;

/// The most points of a [`Packed`] order.
const PACKED_POINTS: usize = 17;

/// The reading of `order` from the position `start`, padded with zeros.
#[inline]
fn reading<const N: usize>(order: &[u8], start: usize, mirror: bool) -> [u8; N] {
    let (size, first, mut read) = (order.len() as u8, order[start], [0; N]);
    // A size of 256 is 0 here, and then the subtraction wraps by itself.
    let rise = |from: u8, to: u8| {
        to.wrapping_sub(from)
            .wrapping_add(if to < from { size } else { 0 })
    };
    let (before, after) = order.split_at(start + usize::from(mirror));
    let (near, far) =
        read[..order.len()].split_at_mut(if mirror { before.len() } else { after.len() });
    for (places, points) in [(near, mirror), (far, !mirror)]
        .map(|(places, is_before)| (places, if is_before { before } else { after }))
    {
        if mirror {
            places
                .iter_mut()
                .zip(points.iter().rev())
                .for_each(|(place, &point)| *place = rise(point, first));
        } else {
            places
                .iter_mut()
                .zip(points)
                .for_each(|(place, &point)| *place = rise(first, point));
        }
    }
    read
}

/// The least member of the class of `order`, padded with zeros.
pub(crate) fn least<const N: usize>(order: &[u8]) -> [u8; N] {
    let size = order.len();
    let rise = |gap: usize| {
        wrap(
            usize::from(order[wrap(gap + 1, size)]) + size - usize::from(order[gap]),
            size,
        )
    };
    // A reading from either end of a gap has the rise across that gap as its second point.
    let lowest = (0..size).map(rise).min();
    let gaps = (0..size).filter(|&gap| Some(rise(gap)) == lowest);
    let lesser =
        |gap| reading::<N>(order, gap, false).min(reading(order, wrap(gap + 1, size), true));
    gaps.map(lesser).min().unwrap_or([0; N])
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
