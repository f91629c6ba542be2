//! Burnside's fixed sets for a type whose parts are all 2, without going through its classes.
//!
//! Such an ω is a perfect matching of the positions. It is its own inverse, so a rotation or a twisted
//! reflection fixes it exactly if it commutes with that map of the positions. Few matchings do: of the
//! 3·10¹¹ on 24 positions, under 4·10⁶ for each map but the identity, whose fixed set has a formula.

use super::{Census, MAX_SYMBOLS, Partition};

/// The partner of each position, if it has one yet.
type Matching = [Option<u8>; MAX_SYMBOLS];

pub(super) fn census(partition: &Partition) -> Census {
    let symbols = partition.symbols();
    let fixed = |image: &dyn Fn(usize) -> usize| {
        let symmetry = Vec::from_iter((0..symbols).map(|position| image(position) % symbols));
        completions([None; MAX_SYMBOLS], &symmetry)
    };
    let all = u128::try_from(partition.doignon_labarre()).expect("it is less than 24!");
    let rotations = (1..symbols).map(|steps| fixed(&|position| position + steps));
    let fixed_by_rotation = Vec::from_iter([all].into_iter().chain(rotations));
    // Reflections whose steps differ by two are conjugate.
    let reflections = [0, 1].map(|steps| fixed(&|position| 2 * symbols - position - steps));
    let fixed_by_reflection = reflections.repeat(symbols / 2);
    let sum: u128 = fixed_by_rotation.iter().chain(&fixed_by_reflection).sum();
    Census {
        classes: sum / (2 * symbols) as u128,
        fixed_by_rotation,
        fixed_by_reflection,
    }
}

/// How many realizable matchings extend `matching` and commute with `symmetry`.
fn completions(matching: Matching, symmetry: &[usize]) -> u128 {
    let mut free = (0..symmetry.len()).filter(|&position| matching[position].is_none());
    let Some(first) = free.next() else {
        return 1;
    };
    free.filter_map(|partner| joined(matching, [first, partner], symmetry))
        .map(|larger| completions(larger, symmetry))
        .sum()
}

/// `matching` with `pair` and its images, unless those clash or the target gets a proper cycle.
fn joined(mut matching: Matching, pair: [usize; 2], symmetry: &[usize]) -> Option<Matching> {
    let [mut x, mut y] = pair;
    while matching[x] != Some(y as u8) {
        if matching[x].is_some() || matching[y].is_some() {
            return None;
        }
        (matching[x], matching[y]) = (Some(y as u8), Some(x as u8));
        [x, y] = [symmetry[x], symmetry[y]];
    }
    // The symmetry maps cycles of the target to cycles, so any new one has an image through this pair.
    let is_on_proper_cycle = |&start: &usize| {
        let next = |&position: &usize| {
            let after = crate::permutation::wrap(position + 1, symmetry.len());
            matching[after].map(usize::from)
        };
        let path = std::iter::successors(next(&start), next);
        path.take(symmetry.len() - 1).any(|point| point == start)
    };
    (!pair.iter().any(is_on_proper_cycle)).then_some(matching)
}
