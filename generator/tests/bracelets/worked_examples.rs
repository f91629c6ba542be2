//! Each worked example of the paper, in the paper's order.

use std::collections::BTreeSet;

use tdcert::bracelets::{Census, CyclicTargetPair, Error, Letter, Permutation, Word};

use crate::{cycle, cycles, kind, word};

fn ordinary(values: &[usize]) -> CyclicTargetPair {
    CyclicTargetPair::from_one_line(values).unwrap()
}

fn class(members: &[&[usize]]) -> BTreeSet<Permutation> {
    members.iter().map(|order| cycle(order)).collect()
}

/// The current cycle of a word's pair under a renaming that makes its target ordinary.
fn renamed_current(word: Word, renaming: &Permutation) -> Permutation {
    let pair = word.pair().unwrap();
    let standard = Permutation::standard_cycle(renaming.symbols());
    assert_eq!(pair.target().conjugate(renaming), standard);
    pair.current().conjugate(renaming)
}

#[test]
fn cycle_type() {
    // The paper counts these symbols from 1, so symbol 0 is skipped.
    let all = cycles(9, &[&[1, 4, 2], &[3, 6], &[5, 7]]).cycles();
    assert_eq!(
        all[1..].iter().map(Vec::len).collect::<Vec<_>>(),
        [3, 2, 2, 1]
    );
}

#[test]
fn conjugation() {
    let delta = cycles(7, &[&[1, 2, 3], &[4, 5]]);
    let epsilon = cycles(7, &[&[1, 4, 6], &[2, 3]]);
    assert_eq!(delta.conjugate(&epsilon), cycles(7, &[&[4, 3, 2], &[6, 5]]));
}

#[test]
fn applicable_three_cycle() {
    let pair = ordinary(&[8, 6, 5, 7, 4, 3, 2, 1]);
    assert_eq!(
        pair.apply([5, 7, 6]).unwrap().one_line(),
        [8, 5, 6, 7, 4, 3, 2, 1]
    );
    assert_eq!(pair.apply([5, 6, 7]), Err(Error::NotApplicable([5, 6, 7])));
    let product = &cycles(9, &[&[5, 6, 7]]) * pair.current();
    assert_eq!(product.to_string(), "(0 8 7 4 3 2 1)(5)(6)");
}

#[test]
fn annotated_cycle_type() {
    let pair = ordinary(&[6, 5, 3, 2, 1, 8, 7, 4, 9, 14, 13, 12, 11, 10]);
    assert_eq!(
        pair.omega().to_string(),
        "(0 11 13)(1 3 6)(2 4 8)(5 7 9)(10 12 14)"
    );
    assert_eq!(pair.annotated_type(), Ok(kind("3o,3u^4")));
    assert!(pair.is_qualifying([5, 7, 9]));
}

#[test]
fn toric_class() {
    let expected = class(&[&[0, 3, 1, 2], &[0, 2, 3, 1], &[0, 2, 1, 3], &[0, 1, 3, 2]]);
    assert_eq!(cycle(&[0, 3, 1, 2]).toric_class(), expected);
}

#[test]
fn extended_toric_class() {
    let anchored = cycle(&[0, 3, 5, 4, 1, 2]);
    let rotated = class(&[
        &[0, 3, 5, 4, 1, 2],
        &[0, 5, 2, 3, 1, 4],
        &[0, 3, 4, 2, 5, 1],
        &[0, 2, 1, 4, 5, 3],
        &[0, 4, 1, 3, 2, 5],
        &[0, 1, 5, 2, 4, 3],
    ]);
    let reflected = class(&[
        &[0, 4, 5, 2, 1, 3],
        &[0, 2, 5, 3, 4, 1],
        &[0, 5, 1, 4, 2, 3],
        &[0, 3, 1, 2, 5, 4],
        &[0, 1, 4, 3, 5, 2],
        &[0, 3, 2, 4, 1, 5],
    ]);
    assert_eq!(anchored.toric_class(), rotated);
    assert_eq!(anchored.extended_toric_class(), &rotated | &reflected);
}

#[test]
fn auxiliary_cycle_symmetries() {
    let (first, second) = (word("B_2A_1B_0A_2B_1A_0"), word("C_0D_0C_1D_1C_2D_2"));
    // A goes to D with shift −1, and B to C with shift −2. C and D are colours 0 and 1.
    let images = [(1, 2), (0, 1)].map(|(colour, shift)| Letter {
        colour,
        rank: Some(shift),
    });
    assert_eq!(first.annotated_type(), kind("3o^2"));
    assert_eq!(first.auxiliary(&images), Ok(second));
    assert_eq!(first.standardize(), second);
    assert_eq!(first.decode().to_string(), "(0 2 4)(1 3 5)");
    assert_eq!(second.decode(), first.decode());
}

#[test]
fn a_realizable_and_a_nonrealizable_word() {
    let omega = word("AABB").decode();
    assert_eq!(omega.to_string(), "(0 1)(2 3)");
    assert_eq!(
        (&omega * &Permutation::standard_cycle(4)).to_string(),
        "(0)(1 3)(2)"
    );
    assert_eq!(word("AABB").pair(), Err(Error::NotOneCycle("target")));
    let pair = word("ABAB").pair().unwrap();
    assert_eq!(pair.omega().to_string(), "(0 2)(1 3)");
    assert_eq!(pair.target().to_string(), "(0 3 2 1)");
}

#[test]
fn rotation() {
    let w = word("ABACBCACB");
    let rotated = w.rotate(1);
    let beta_inverse = Permutation::standard_cycle(9).inverse();
    assert_eq!(rotated.to_string(), "BACBCACBA");
    assert_eq!(w.decode().to_string(), "(0 6 2)(1 8 4)(3 7 5)");
    assert_eq!(rotated.decode().to_string(), "(0 7 3)(1 8 5)(2 6 4)");
    assert_eq!(rotated.decode(), w.decode().conjugate(&beta_inverse));
    assert_eq!(
        w.pair().unwrap().target().to_string(),
        "(0 8 6 5 2 7 4 3 1)"
    );
    assert_eq!(
        rotated.pair().unwrap().target().to_string(),
        "(0 8 7 5 4 1 6 3 2)"
    );

    let first = renamed_current(w, &cycles(9, &[&[0, 8], &[1, 7, 4, 5, 2, 3, 6]]));
    let second = renamed_current(rotated, &cycles(9, &[&[0, 8], &[1, 4, 3, 6, 5, 2, 7]]));
    assert_eq!(first.toric_rotation(1), second);
    for (current, values) in [
        (first, [8, 7, 3, 6, 5, 2, 1, 4]),
        (second, [8, 4, 7, 6, 3, 2, 5, 1]),
    ] {
        assert_eq!(ordinary(&values).current(), &current);
        assert_eq!(ordinary(&values).canonical_word(), Ok(w.canonical()));
    }
}

#[test]
fn twisted_reflection() {
    let w = word("B A_0 B A_2 A_4 B A_1 A_3");
    let reflected = w.reflect();
    assert_eq!(reflected.to_string(), "B A2 A4 B A1 A3 B A0");
    assert_eq!(w.decode().to_string(), "(0 5 2)(1 6 3 7 4)");
    assert_eq!(reflected.decode().to_string(), "(0 6 3)(1 5 2 7 4)");
    assert_eq!(reflected.decode(), w.decode().toric_reflection());
    assert_eq!(w.pair().unwrap().target().to_string(), "(0 6 4 2 7 5 3 1)");
    assert_eq!(
        reflected.pair().unwrap().target().to_string(),
        "(0 5 3 1 7 6 4 2)"
    );

    let first = renamed_current(w, &cycle(&[0, 4, 6, 5, 1, 3, 2, 7]));
    let second = renamed_current(reflected, &cycles(8, &[&[1, 3, 2, 7, 4, 6, 5]]));
    assert_eq!(first.toric_reflection(), second);
    for (current, values) in [
        (first, [4, 3, 7, 2, 6, 1, 5]),
        (second, [3, 7, 2, 6, 1, 5, 4]),
    ] {
        assert_eq!(ordinary(&values).current(), &current);
        assert_eq!(ordinary(&values).canonical_word(), Ok(w.canonical()));
    }
}

#[test]
fn one_oriented_five_cycle_and_two_unoriented_three_cycles() {
    let census = Census::take(kind("5o,3u^2"), |_| {});
    assert_eq!(kind("5o,3u^2").auxiliary_classes(), 106_260);
    assert_eq!(
        census.fixed_by_rotation,
        [9702, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    );
    assert_eq!(census.fixed_by_reflection, [76; 11]);
    assert_eq!(census.classes, 479);
}
