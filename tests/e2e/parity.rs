//! Parity bounds: what `sort` calls exact is certified exact, and no more than that is.

use fastrand::Rng;
use tdcert::distance::{Certifier, sort};

use crate::support::forge::{parity_bound, permutation, write};
use crate::support::outcome;
use crate::support::run::Folder;

/// Certifies the distance of `values`, and tells whether that took a parity bound.
fn certify(values: &[u8]) -> bool {
    let (permutation, mut bytes) = (permutation(values), Vec::new());
    let solution = sort(&permutation, None);
    let mut certifier = Certifier::new(&mut bytes).unwrap();
    certifier.add(&solution).unwrap();
    certifier.finish().unwrap();
    let distance = solution.moves().len();
    assert_eq!(outcome(&bytes), format!("d({permutation}) = {distance}"));
    // The kind of the first chunk.
    bytes[16] == 7
}

/// A few runs reversed and a few blocks moved, which leaves separate parts.
fn rearranged(size: u8, random: &mut Rng) -> Vec<u8> {
    let mut values = Vec::from_iter(1..=size);
    for _ in 0..random.usize(2..5) {
        let mut cuts = [0; 3].map(|_| random.usize(..=values.len()));
        cuts.sort_unstable();
        let [i, j, k] = cuts;
        if random.bool() {
            values[i..k.min(i + 8)].reverse();
        } else {
            values[i..k].rotate_left(j - i);
        }
    }
    values
}

#[test]
fn random_permutations_are_certified_exact() {
    let mut random = Rng::with_seed(1);
    let needs_parity = |size: &u8| {
        let mut values = Vec::from_iter(1..=*size);
        random.shuffle(&mut values);
        certify(&values)
    };
    assert!((20..=255).filter(needs_parity).count() > 10);
}

#[test]
fn permutations_with_separate_parts_are_certified_exact() {
    let mut random = Rng::with_seed(2);
    let needs_parity = |_: &u32| certify(&rearranged(24, &mut random));
    assert!((0..300).filter(needs_parity).count() > 30);

    for run in [4, 8] {
        let mut rest = Vec::from_iter(run + 2..=100);
        random.shuffle(&mut rest);
        assert!(certify(&Vec::from_iter(
            (1..=run).rev().chain([run + 1]).chain(rest)
        )));
    }
}

/// Breadth-first search stops at sizes with few parts, so here a sorting is the evidence.
#[test]
fn no_parity_bound_reaches_the_length_of_a_sorting() {
    let mut random = Rng::with_seed(3);
    for _ in 0..400 {
        let values = rearranged(12, &mut random);
        let moves = sort(&permutation(&values), None).moves().len() as u8;
        let lemma = parity_bound(&values, moves, 1 << 20, 1 << 32);
        assert_eq!(outcome(&write(&[lemma])), "sortable", "{values:?}");
    }
}

#[test]
fn inspect_names_the_lemma() {
    let folder = Folder::new();
    let run = folder.run("tdcert sort 4 3 2 1 -o c > /dev/null && tdcert inspect --json c");
    let lemma = &run.json()["lemmas"][0];
    assert_eq!(lemma["proof"], "parity bound");
    assert_eq!(lemma["claim"], "d(4 3 2 1) > 2");
}

/// Each of these takes about 2^24 of the 2^36 work that a file may state.
#[test]
fn past_the_work_of_a_file_sort_warns_and_certifies_the_norm() {
    let (folder, mut random) = (Folder::new(), Rng::with_seed(4));
    let mut rest = Vec::from_iter(6..=255);
    random.shuffle(&mut rest);
    let values = permutation(&[&[4, 3, 2, 1, 5], &rest[..]].concat());
    folder.write("in", format!("{values}\n").repeat(4300).as_bytes());
    let run = folder.run("tdcert sort -f in -o c > /dev/null");
    run.failed(0, "limits, so the certificate proves only 126 <= d <= 127");
    assert!(!run.stderr.contains("line 4000:"));
}
