//! The description of a permutation, against the definitions.

use std::collections::BTreeMap;

use tdcert::bracelets::{CyclicTargetPair, Description, Partition};

use crate::for_each_permutation;

fn describe(values: &[usize]) -> Description {
    let values = values.iter().map(|&value| value as u8).collect();
    Description::new(&tdcert::format::Permutation::new(values).unwrap())
}

#[test]
fn type_and_bracelet_are_those_of_the_contracted_pair() {
    let mut random = fastrand::Rng::with_seed(5);
    for size in (1..=23).cycle().take(230) {
        let mut values = Vec::from_iter(1..=size);
        random.shuffle(&mut values);
        let mut pair = CyclicTargetPair::from_one_line(&values).unwrap();
        while let Some(smaller) = (0..=size).find_map(|point| pair.contract(point).ok()) {
            pair = smaller;
        }
        let expected = pair.canonical_word().map_or(Default::default(), |word| {
            (word.annotated_type().to_string(), word.to_string())
        });
        let found = describe(&values);
        assert_eq!((found.annotated_type, found.bracelet), expected);
        assert_eq!(Ok(found.norm), pair.omega().three_norm());
    }
}

#[test]
fn classes_and_partitions_have_the_sizes_that_all_permutations_show() {
    for n in 1..=6 {
        let mut classes: BTreeMap<Vec<usize>, Vec<Vec<usize>>> = BTreeMap::new();
        let mut partitions: BTreeMap<String, u32> = BTreeMap::new();
        for_each_permutation(n, |values| {
            let found = describe(values);
            *partitions.entry(found.partition.to_string()).or_default() += 1;
            let class = classes.entry(found.least_member).or_default();
            class.push(values.to_vec());
        });
        for (least, members) in classes {
            assert_eq!(members.iter().min(), Some(&least));
            assert_eq!(members.len(), describe(&least).class_size);
        }
        for (text, count) in partitions {
            let partition: Partition = text.parse().unwrap();
            assert_eq!(partition.doignon_labarre(), count.into(), "{text}");
        }
    }
}

#[test]
fn the_longest_permutations_are_described() {
    let reversed = describe(&Vec::from_iter((1..=255).rev()));
    assert_eq!(reversed.annotated_type, "128u,128u");
    assert_eq!(reversed.bracelet, "AB".repeat(128));
    assert_eq!((reversed.norm, reversed.class_size), (128, 1));

    let threes = (0..60).flat_map(|block| [3, 2, 1, 4].map(|x| 4 * block + x));
    let many = describe(&Vec::from_iter(threes));
    assert_eq!(many.annotated_type, "2u^120");
    assert!(many.bracelet.starts_with("A B A B C ") && many.bracelet.ends_with(" DO DP"));
}
