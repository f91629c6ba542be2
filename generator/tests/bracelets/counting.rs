//! The formulas, and enumeration against them past the reach of brute force.

use std::sync::atomic::{AtomicU64, Ordering};

use num_bigint::BigUint;
use tdcert::bracelets::{Census, Error, Generator, Partition};

use crate::{generate, kind};

fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

fn assert_annotations_sum_to_formula(partition: &Partition) {
    let annotations = partition.annotations().unwrap().into_iter();
    let counts = annotations.map(|kind| Census::take(kind, |_| {}).realizable_auxiliary_classes());
    let sum: u128 = counts.sum();
    assert_eq!(partition.doignon_labarre(), sum.into(), "{partition}");
}

#[test]
fn annotations_sum_to_doignon_labarre_past_ten_symbols() {
    for n in 11..=12 {
        Partition::all(n)
            .unwrap()
            .iter()
            .for_each(assert_annotations_sum_to_formula);
    }
    for text in ["3^5", "3,3,2^4"] {
        assert_annotations_sum_to_formula(&text.parse().unwrap());
    }
}

#[test]
fn doignon_labarre_is_exact_on_large_partitions() {
    // One cycle: 2(N − 1)!/(N + 1) for odd N. Only 2-cycles: (N − 1)!!/(N/2 + 1) for 4 | N.
    for n in [3, 25, 101, 999] {
        let count = Partition::new(&[n]).unwrap().doignon_labarre();
        assert_eq!(count * (n + 1), factorial(n - 1) * 2u8);
    }
    for n in [4, 24, 1000] {
        let count = Partition::new(&vec![2; n / 2]).unwrap().doignon_labarre();
        assert_eq!(count * (n / 2 + 1), (1..n).step_by(2).product());
    }
    assert_eq!(
        Partition::new(&[98, 3]).unwrap().doignon_labarre(),
        BigUint::ZERO
    );
}

#[test]
fn types_of_two_cycles_are_counted_as_they_are_generated() {
    for parts in 1..=9 {
        let twos = kind(&format!("2^{parts}"));
        let classes = generate(twos, &[]).len() as u128;
        assert_eq!(Census::take(twos, |_| {}).classes, classes, "{twos}");
    }
}

#[test]
fn a_census_stops_when_it_is_told_to() {
    assert_eq!(Census::take_while(kind("13o,11o"), |_| false), None);
}

#[test]
fn word_counts_are_exact_at_the_limit() {
    let one_cycle = kind("24o");
    assert_eq!(factorial(24) - 24u8, one_cycle.raw_words().into());
    assert_eq!(factorial(23) - 1u8, one_cycle.auxiliary_classes().into());
    assert_eq!(
        kind("2^12").auxiliary_classes(),
        (1..24).step_by(2).product()
    );
}

#[test]
fn annotations_stop_at_the_limit() {
    assert!(Partition::new(&[24]).unwrap().annotations().is_ok());
    assert_eq!(
        Partition::new(&[25]).unwrap().annotations(),
        Err(Error::TooManySymbols(24))
    );
    assert_eq!(Partition::all(25), Err(Error::TooManySymbols(24)));
}

#[test]
fn progress_adds_up_to_the_classes() {
    let reported = AtomicU64::new(0);
    let census = Census::take(kind("7o,3u,3u,3u"), |classes| {
        reported.fetch_add(classes, Ordering::Relaxed);
    });
    assert_eq!(census.classes, reported.into_inner().into());
}

#[test]
fn estimates_are_near_the_formula() {
    // Nearly every class of these has 2N permutations, and nearly every long cycle is oriented.
    for text in ["13o", "9o,7o", "23o", "13o,11o"] {
        let partition: Partition = text.parse().unwrap();
        let permutations: f64 = partition.doignon_labarre().to_string().parse().unwrap();
        let expected = permutations / (2 * partition.symbols()) as f64;
        let ratio = Generator::new(kind(text)).estimate() / expected;
        assert!((0.7..1.4).contains(&ratio), "{text}: {ratio}");
    }
}
