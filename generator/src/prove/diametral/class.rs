//! Extended-toric classes of permutations of up to 16 items, with or without adjacencies.

use tdcert_format::Permutation;

use super::MAX_DIAMETRAL_SIZE;
use crate::bracelets::CyclicTargetPair;
use crate::distance::exact;

const MAX_POINTS: usize = MAX_DIAMETRAL_SIZE as usize + 1;

/// A permutation with four bits for each value. Those of one size are in lexicographic order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Packed(u64);

impl Packed {
    /// Writes the permutation into `values`, which has its size.
    pub(super) fn unpack(self, values: &mut [u8]) {
        for (place, value) in values.iter_mut().rev().enumerate() {
            *value = (self.0 >> (4 * place) & 15) as u8 + 1;
        }
    }

    pub(super) fn permutation(self, size: u8) -> Permutation {
        let mut values = vec![0; size.into()];
        self.unpack(&mut values);
        Permutation::new(values).expect("a permutation was packed")
    }
}

/// The anchored cycle of a permutation and that of its mirror, each written twice over.
struct Cycles {
    orders: [[u8; 2 * MAX_POINTS]; 2],
    points: u8,
}

impl Cycles {
    /// Those of the permutation that has each of these values at the position beside it.
    fn new(items: impl ExactSizeIterator<Item = (u8, u8)>) -> Self {
        let points = items.len() as u8 + 1;
        let mut orders = [[0; 2 * MAX_POINTS]; 2];
        for (position, value) in items {
            for turn in [0, points] {
                orders[0][usize::from(turn + position)] = value;
                orders[1][usize::from(turn + points - position)] = points - value;
            }
        }
        Cycles { orders, points }
    }

    /// Those of `values`, and those of its inverse.
    fn with_inverse(values: &[u8]) -> [Self; 2] {
        let items = (1..values.len() as u8 + 1).zip(values.iter().copied());
        let inverse = items.clone().map(|(position, value)| (value, position));
        [Cycles::new(items), Cycles::new(inverse)]
    }

    /// Each cycle from each of its points.
    fn readings(&self) -> impl Iterator<Item = &[u8]> {
        let points = usize::from(self.points);
        let orders = self.orders.iter();
        orders.flat_map(move |order| order.windows(points).take(points))
    }

    /// The value of `point` once `anchor` is renamed 0.
    fn renamed(&self, anchor: u8, point: u8) -> u8 {
        point + if point < anchor { self.points } else { 0 } - anchor
    }

    fn pack(&self, reading: &[u8]) -> Packed {
        let digit = |&point: &u8| u64::from(self.renamed(reading[0], point) - 1);
        let digits = reading[1..].iter().map(digit);
        Packed(digits.fold(0, |bits, digit| bits << 4 | digit))
    }

    fn least(&self) -> Packed {
        let first = |reading: &[u8]| self.renamed(reading[0], reading[1]);
        let least = self.readings().map(first).min();
        let rivals = self.readings().filter(|&one| Some(first(one)) == least);
        let packed = rivals.map(|reading| self.pack(reading));
        packed.min().expect("a cycle has a reading")
    }
}

/// The least members of the class of `values` and of the class of its inverse, the lesser first.
pub(super) fn pair(values: &[u8]) -> [Packed; 2] {
    let [own, inverse] = Cycles::with_inverse(values).map(|cycles| cycles.least());
    [own.min(inverse), own.max(inverse)]
}

/// The class of `values`, in order.
pub(super) fn members(values: &[u8]) -> Vec<Packed> {
    let [cycles, _] = Cycles::with_inverse(values);
    let mut members: Vec<Packed> = cycles.readings().map(|one| cycles.pack(one)).collect();
    members.sort_unstable();
    members.dedup();
    members
}

/// The annotated type of `values`, with a part 1 for each adjacency.
pub(super) fn annotated_type(values: &[u8]) -> String {
    let reduced: Vec<usize> = exact::reduce(values).into_iter().map(usize::from).collect();
    if reduced.is_empty() {
        return vec!["1"; values.len() + 1].join(",");
    }
    let kind = CyclicTargetPair::from_one_line(&reduced).and_then(|pair| pair.annotated_type());
    let kind = kind.expect("a reduced permutation has no adjacency");
    kind.to_string() + &",1".repeat(values.len() - reduced.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_those_of_the_algebra() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (1..=MAX_DIAMETRAL_SIZE).cycle().take(160) {
            let mut values: Vec<u8> = (1..=size).collect();
            random.shuffle(&mut values);
            let cycle = [&[0], &values[..]].concat().into_iter().map(usize::from);
            let cycle: Vec<usize> = cycle.collect();
            let anchored = crate::bracelets::Permutation::from_cycles(cycle.len(), &[&cycle]);
            let class = anchored.unwrap().extended_toric_class();
            let found = members(&values);
            assert_eq!(found.len(), class.len());
            assert!(pair(&values).contains(&found[0]));
            for member in found {
                let mut cycle = vec![0];
                cycle.extend(
                    member
                        .permutation(size)
                        .values()
                        .iter()
                        .map(|&v| usize::from(v)),
                );
                let anchored = crate::bracelets::Permutation::from_cycles(cycle.len(), &[&cycle]);
                assert!(class.contains(&anchored.unwrap()));
            }
        }
    }
}
