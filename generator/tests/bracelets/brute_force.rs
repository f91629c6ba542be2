//! Generation and counting against a pass over all permutations, for every type of up to 10
//! symbols.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use tdcert::bracelets::{AnnotatedType, Census, CyclicTargetPair, Partition, Permutation, Word};

use crate::{cycle, for_each_permutation, generate, types};

/// The annotated type by the definition: a cycle is oriented if it has an oriented triplet.
fn type_by_triplets(pair: &CyclicTargetPair) -> AnnotatedType {
    let part = |cycle: &Vec<usize>| {
        let k = cycle.len();
        let mut triplets =
            (0..k).flat_map(|a| (a + 1..k).flat_map(move |b| (b + 1..k).map(move |c| [a, b, c])));
        let oriented = triplets.any(|triplet| pair.is_applicable(triplet.map(|i| cycle[i])));
        format!("{k}{}", if oriented { 'o' } else { 'u' })
    };
    let parts: Vec<String> = pair.omega().cycles().iter().map(part).collect();
    parts.join(",").parse().unwrap()
}

#[test]
fn generation_lists_the_canonical_word_of_each_extended_toric_class() {
    for n in 2..=10 {
        let mut seen = HashSet::new();
        let mut found: BTreeMap<AnnotatedType, Vec<Word>> = BTreeMap::new();
        for_each_permutation(n - 1, |values| {
            let pair = CyclicTargetPair::from_one_line(values).unwrap();
            if seen.contains(pair.current()) || (0..n).any(|x| pair.omega().image(x) == x) {
                return;
            }
            let word = pair.canonical_word().unwrap();
            for member in pair.current().extended_toric_class() {
                let other = CyclicTargetPair::from_one_line(&member.cycles()[0][1..]).unwrap();
                assert_eq!(other.canonical_word().unwrap(), word);
                seen.insert(member);
            }
            found.entry(type_by_triplets(&pair)).or_default().push(word);
        });
        for kind in types(n) {
            let mut expected = found.remove(&kind).unwrap_or_default();
            expected.sort();
            assert_eq!(generate(kind, &[]), expected, "{kind}");
        }
        assert!(found.is_empty());
    }
}

#[test]
fn fixed_sets_burnside_and_doignon_labarre_agree_with_all_permutations() {
    for n in 2..=10 {
        // For each type, the fixed sets of the rotations and then of the reflections.
        let mut fixed: BTreeMap<AnnotatedType, Vec<u128>> = BTreeMap::new();
        let beta_inverse = Permutation::standard_cycle(n).inverse();
        for_each_permutation(n - 1, |values| {
            let omega = &cycle(&[&[0], values].concat()) * &beta_inverse;
            let Ok(word) = Word::encode(&omega) else {
                return;
            };
            let sets = fixed.entry(word.annotated_type()).or_insert(vec![0; 2 * n]);
            for (half, image) in [&omega, &omega.toric_reflection()].into_iter().enumerate() {
                for steps in 0..n {
                    let same = |x| (omega.image(x) + steps) % n == image.image((x + steps) % n);
                    sets[half * n + steps] += u128::from((0..n).all(same));
                }
            }
        });
        for partition in Partition::all(n).unwrap() {
            let mut permutations = 0;
            for kind in partition.annotations().unwrap() {
                let sets = fixed.remove(&kind).unwrap_or(vec![0; 2 * n]);
                let census = Census::take(kind, |_| {});
                assert_eq!(census.fixed_by_rotation, sets[..n], "{kind}");
                assert_eq!(census.fixed_by_reflection, sets[n..], "{kind}");
                assert_eq!(census.classes * 2 * n as u128, sets.iter().sum(), "{kind}");
                assert_eq!(census.classes, generate(kind, &[]).len() as u128);
                permutations += census.realizable_auxiliary_classes();
            }
            assert_eq!(partition.doignon_labarre(), permutations.into());
        }
    }
}

#[test]
fn auxiliary_classes_are_the_permutations_of_the_type() {
    for n in 2..=8 {
        let mut found: BTreeMap<AnnotatedType, BTreeSet<Word>> = BTreeMap::new();
        for_each_permutation(n, |values| {
            let mut orbits: Vec<Vec<usize>> = Vec::new();
            for start in 0..n {
                if !orbits.iter().any(|orbit| orbit.contains(&start)) {
                    let next = |&x: &usize| Some(values[x] - 1).filter(|&y| y != start);
                    orbits.push(std::iter::successors(Some(start), next).collect());
                }
            }
            let omega = crate::cycles(n, &orbits.iter().map(Vec::as_slice).collect::<Vec<_>>());
            if let Ok(word) = Word::encode(&omega) {
                assert_eq!(word.decode(), omega);
                assert_eq!(word.standardize(), word);
                found.entry(word.annotated_type()).or_default().insert(word);
            }
        });
        for kind in types(n) {
            assert_eq!(kind.auxiliary_classes(), found[&kind].len() as u128);
        }
    }
}
