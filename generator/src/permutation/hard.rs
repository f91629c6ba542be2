//! Permutations that are likely to be among the hardest of their size.
//!
//! They are only first guesses. An exhaustive search finds what each is worth, the verifier checks it
//! again, and a case tree finds a harder one if there is any.

use tdcert_format::Permutation;

/// A permutation of this size that is expected to need more than `bound` moves, if one is known.
pub(crate) fn guess(size: u8, bound: u8) -> Option<Permutation> {
    // Eriksson, Eriksson, Karlander, Svensson and Wästlund (2001) gave the runs for sizes 13 and 15.
    // Elias and Hartman (2006) reached greater odd sizes by adding runs of three.
    if size >= 13 && size % 2 == 1 && bound == size / 2 + 1 {
        let mut runs = vec![4, 8 + (size - 13) % 4];
        runs.resize(2 + usize::from(size - 13) / 4, 3);
        return Some(reversed_runs(&runs));
    }
    (bound <= size / 2).then(|| reversed_runs(&[size]))
}

/// `permutation` with one more item, in its place at the end. It has the same distance.
pub(crate) fn padded(permutation: &Permutation) -> Permutation {
    let values = permutation.values();
    Permutation::new([values, &[values.len() as u8 + 1]].concat()).expect("n + 1 is the new value")
}

/// Descending runs of these lengths, with one item in its own place between each two.
fn reversed_runs(lengths: &[u8]) -> Permutation {
    let mut values = Vec::new();
    for &length in lengths {
        let start = values.len() as u8 + 1;
        values.extend((start..start + length).rev().chain([start + length]));
    }
    values.pop();
    Permutation::new(values).expect("the runs cover 1 to n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_construction_gives_the_published_permutations() {
        // Eriksson et al. (2001) for 13 and 15; Elias and Hartman (2006) for 17 and 19.
        for (size, expected) in [
            (13, "4 3 2 1 5 13 12 11 10 9 8 7 6"),
            (15, "4 3 2 1 5 15 14 13 12 11 10 9 8 7 6"),
            (17, "4 3 2 1 5 13 12 11 10 9 8 7 6 14 17 16 15"),
            (19, "4 3 2 1 5 15 14 13 12 11 10 9 8 7 6 16 19 18 17"),
        ] {
            assert_eq!(
                super::guess(size, size / 2 + 1).unwrap().to_string(),
                expected
            );
        }
    }
}
