//! What is known to be true, from the literature and from breadth-first search.

use std::collections::VecDeque;
use std::sync::OnceLock;

use crate::permutation::{cuts, norm, reduce};

/// TD(0) to TD(15) are from Eriksson, Eriksson, Karlander, Svensson and Wästlund (2001), and TD(16)
/// from Silva, Kowada, Rocco and Walter.
const DIAMETERS: [i128; 17] = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9];
/// The greatest size at which every distance is found by search.
const SEARCHED: usize = 8;

/// The least and the most that a value can be.
type Range = (i128, i128);

/// Whether `claim`, as a verdict prints it, contradicts what is known.
///
/// # Panics
/// If it has none of the forms of a verdict.
pub fn is_false(claim: &str) -> bool {
    let number = |text: &str| -> i128 { text.replace(' ', "").parse().expect(claim) };
    if let Some((q, rest)) = claim.split_once(" TD(n) <= ") {
        let (p, rest) = rest.split_once('n').expect(claim);
        let (c, first) = rest.split_once(" for n >= ").expect(claim);
        let c = if c.is_empty() { 0 } else { number(c) };
        let (q, p, first) = (number(q), number(p), number(first));
        // TD(n) is at least n / 2, so a lesser slope fails for some n.
        return 2 * p < q || (first..first + 20).any(|n| q * diameter(n).0 > p * n + c);
    }
    let (head, rest) = claim.split_once('(').expect(claim);
    let (inside, tail) = rest.split_once(") ").expect(claim);
    let (lower, name) = head.split_once(" <= ").unwrap_or(("0", head));
    let (least, most) = match name {
        "TD" => diameter(number(inside)),
        "d" => distance(&Vec::from_iter(inside.split(' ').map(|x| number(x) as u8))),
        "diametral" => diametral(number(inside)),
        "exceptions" => {
            let (size, bound) = inside.split_once(',').expect(claim);
            exceptions(number(size), number(bound))
        }
        _ => panic!("{claim}"),
    };
    let (lower, upper) = match tail.split_once(' ').expect(claim) {
        ("=", value) => (number(value), number(value)),
        ("<=", value) => (number(lower), number(value)),
        (">=", value) => (number(value), i128::MAX),
        _ => panic!("{claim}"),
    };
    lower.max(least) > upper.min(most)
}

/// Past the table, the lower bound is from Elias and Hartman (2006), and the upper one from Eriksson
/// et al.
fn diameter(n: i128) -> Range {
    let known = usize::try_from(n).ok().and_then(|n| DIAMETERS.get(n));
    known.map_or(((n + 1) / 2 + 1, (2 * n - 2) / 3), |&value| (value, value))
}

/// The least and the most that the distance of `values` can be.
pub fn distance(values: &[u8]) -> Range {
    // Reducing is what the verifier does too, so the oracle does without it where it can.
    let values = match values.len() {
        ..=SEARCHED => values.to_vec(),
        _ => reduce(values),
    };
    match distances(values.len()) {
        Some(found) => (found[pack(&values)].into(), found[pack(&values)].into()),
        None => (norm(&values) as i128, diameter(values.len() as i128).1),
    }
}

fn diametral(n: i128) -> Range {
    further_than(n, diameter(n).0 - 1).map_or((1, i128::MAX), |count| (count, count))
}

fn exceptions(n: i128, bound: i128) -> Range {
    let least = i128::from(diameter(n).0 > bound);
    further_than(n, bound).map_or((least, i128::MAX), |count| (count, count))
}

/// The number of permutations of size `n` at a distance above `bound`, if that size is searched.
pub fn further_than(n: i128, bound: i128) -> Option<i128> {
    static COUNTS: [OnceLock<Vec<i128>>; SEARCHED + 1] = [const { OnceLock::new() }; SEARCHED + 1];
    let found = distances(usize::try_from(n).ok()?)?;
    let counts = COUNTS[n as usize].get_or_init(|| {
        let mut counts = vec![0; SEARCHED + 1];
        let reached = found.iter().filter(|&&far| far != u8::MAX);
        reached.for_each(|&far| counts[usize::from(far)] += 1);
        counts
    });
    let further = (0..).zip(counts).filter(|&(far, _)| far > bound);
    Some(further.map(|(_, count)| count).sum())
}

/// Three bits for each value, with the first value lowest.
fn pack(values: &[u8]) -> usize {
    let digits = values.iter().rev().map(|&value| usize::from(value) - 1);
    digits.fold(0, |packed, digit| packed << 3 | digit)
}

/// The distance of each packed permutation of this size, unless there are too many.
fn distances(size: usize) -> Option<&'static [u8]> {
    static FOUND: [OnceLock<Vec<u8>>; SEARCHED + 1] = [const { OnceLock::new() }; SEARCHED + 1];
    Some(FOUND.get(size)?.get_or_init(|| {
        let cuts = Vec::from_iter(cuts(size).map(|(i, j, k)| (3 * i, 3 * j, 3 * k)));
        let sorted = pack(&Vec::from_iter(1..=size as u8));
        let (mut found, mut queue) = (vec![u8::MAX; 1 << (3 * size)], VecDeque::from([sorted]));
        found[sorted] = 0;
        while let Some(packed) = queue.pop_front() {
            for &(i, j, k) in &cuts {
                let first = packed & ((1 << j) - (1 << i));
                let second = packed & ((1 << k) - (1 << j));
                let moved = (packed - first - second) | first << (k - j) | second >> (j - i);
                if found[moved] == u8::MAX {
                    found[moved] = found[packed] + 1;
                    queue.push_back(moved);
                }
            }
        }
        found
    }))
}

#[cfg(test)]
mod tests {
    use super::is_false;

    #[test]
    fn a_claim_that_is_off_by_one_is_false() {
        for (right, wrong) in [
            ("TD(16) = 9", "TD(16) = 8"),
            ("TD(17) <= 10", "TD(17) <= 9"),
            ("TD(4) >= 3", "TD(4) >= 4"),
            ("3 <= TD(5) <= 9", "4 <= TD(5) <= 9"),
            ("d(4 3 2 1) = 3", "d(4 3 2 1) <= 2"),
            ("d(2 3 4 5 6 7 8 9 1) >= 1", "d(2 3 4 5 6 7 8 9 1) >= 2"),
            ("d(9 8 7 6 5 4 3 2 1) <= 5", "d(9 8 7 6 5 4 3 2 1) <= 3"),
            ("diametral(6) = 45", "diametral(6) = 44"),
            ("exceptions(6, 3) <= 45", "exceptions(6, 3) <= 44"),
            ("exceptions(13, 8) = 0", "exceptions(13, 7) = 0"),
            (
                "3 TD(n) <= 2n - 3 for n >= 14",
                "3 TD(n) <= 2n - 3 for n >= 13",
            ),
            ("1 TD(n) <= 1n for n >= 1", "5 TD(n) <= 2n + 127 for n >= 1"),
        ] {
            assert!(!is_false(right) && is_false(wrong), "{right}; {wrong}");
        }
    }
}
