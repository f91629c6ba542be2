//! Stored witnesses, completed into plain sortings.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use tdcert::bracelets::{AnnotatedType, CyclicTargetPair};
use tdcert::{CompletionError, Method, Sorter, Sorting, Witnesses};
use tdcert_format::{Certificate, Chunk, Node, Permutation, TreeReader};

use crate::support::forge::{ONE_MORE, after_easy_bounds, chunks, nodes, permutation, tree, write};
use crate::support::{prove, prove_with, without_repeats};

pub fn by_bracelets(size: u8) -> Certificate {
    Certificate::new(prove_with(size, |options| {
        options.method = Method::Bracelets
    }))
    .unwrap()
}

/// The smallest bracelet proof that takes every route, proved once for all tests.
pub fn proved_at_14() -> &'static Certificate {
    static PROOF: OnceLock<Certificate> = OnceLock::new();
    PROOF.get_or_init(|| by_bracelets(14))
}

#[track_caller]
pub fn assert_sorts(sorting: &Sorting) {
    let mut values = sorting.permutation.values().to_vec();
    for step in &sorting.moves {
        let [i, j, k] = [step.i, step.j, step.k].map(|place| usize::from(place) - 1);
        assert!(i < j && j < k, "{sorting:?}");
        values = [&values[..i], &values[j..k], &values[i..j], &values[k..]].concat();
    }
    assert!(
        values.is_sorted() && sorting.moves.len() <= sorting.bound,
        "{sorting:?}"
    );
}

fn complete(
    witnesses: &mut Witnesses,
    chosen: impl IntoIterator<Item = u64>,
) -> Result<Vec<Sorting>, CompletionError> {
    let mut sortings = Vec::new();
    witnesses.complete(chosen, |sorting| {
        sortings.push(sorting);
        Ok::<(), CompletionError>(())
    })?;
    Ok(sortings)
}

fn last_lemma(certificate: &Certificate, kind: Option<AnnotatedType>) -> Witnesses<'_> {
    let lemmas = certificate.lemmas().len();
    Witnesses::new(certificate, lemmas - 1..lemmas, kind).unwrap()
}

fn assert_sorts_all_up_to_8_items(certificate: &Certificate) {
    let mut sorter = Sorter::new(certificate).unwrap();
    let mut all = vec![vec![]];
    for (size, diameter) in (1..).zip([0, 1, 2, 3, 3, 4, 4, 5]) {
        let grow = |old: &Vec<u8>, at| [&old[..at], &[size], &old[at..]].concat();
        all = (0..size.into())
            .flat_map(|at| all.iter().map(move |old| grow(old, at)))
            .collect();
        for values in &all {
            let sorting = sorter.sort(permutation(values), None).unwrap();
            assert_sorts(&sorting);
            assert_eq!(sorting.bound, diameter);
        }
    }
    assert_eq!(all.len(), 40_320);
}

#[test]
fn every_permutation_up_to_8_items_is_sorted_within_the_diameter() {
    assert_sorts_all_up_to_8_items(&Certificate::new(prove(8)).unwrap());
}

#[test]
fn repeats_of_every_kind_are_followed() {
    let (certificate, mut kinds) = (Certificate::new(prove(9)).unwrap(), BTreeSet::new());
    for lemma in certificate.lemmas() {
        let Ok(mut reader) = TreeReader::new(&certificate, lemma, 0..lemma.chunks()) else {
            continue;
        };
        while let Some((_, node)) = reader.read().unwrap() {
            if let Node::Repeat(symmetry) = node {
                kinds.insert((symmetry.exchange, symmetry.mirror));
            }
        }
    }
    assert_eq!(kinds.len(), 4);
    assert_sorts_all_up_to_8_items(&certificate);
    let (mut sorter, mut random) = (
        Sorter::new(&certificate).unwrap(),
        fastrand::Rng::with_seed(2),
    );
    let mut values = Vec::from_iter(1..=9);
    for _ in 0..20_000 {
        random.shuffle(&mut values);
        assert_sorts(&sorter.sort(permutation(&values), None).unwrap());
    }
}

#[test]
fn every_leaf_is_completed_through_the_repeats_of_earlier_lemmas() {
    let certificate = Certificate::new(prove(10)).unwrap();
    let lemmas = 0..certificate.lemmas().len();
    let mut witnesses = Witnesses::new(&certificate, lemmas, None).unwrap();
    let count = witnesses.count();
    let sortings = complete(&mut witnesses, 0..count).unwrap();
    assert_eq!(sortings.len() as u64, count);
    sortings.iter().for_each(assert_sorts);
}

#[test]
fn a_forged_repeat_gives_a_true_sorting_or_an_error() {
    let certificate = Certificate::new(prove(6)).unwrap();
    let mut all = chunks(&certificate);
    let is_last_tree = |chunk: &Chunk| matches!(chunk, Chunk::Tree(tree) if tree.size == 5);
    all.truncate(all.iter().position(is_last_tree).unwrap() + 1);
    let Some(Chunk::Tree(honest)) = all.pop() else {
        unreachable!()
    };
    let (nodes, mut random) = (nodes(honest.steps), fastrand::Rng::with_seed(1));
    let (mut sorted, mut refused) = (0, 0);
    for _ in 0..300 {
        let forge = |node: &&[u8]| match node[0] {
            0xc1 => node.to_vec(),
            _ if random.bool() => node.to_vec(),
            _ => vec![0xc3, random.u8(..4) << 5 | random.u8(..7)],
        };
        let steps: Vec<u8> = nodes.iter().flat_map(forge).collect();
        let forged = write(&[&all[..], &[tree(5, 3, honest.work, &steps)]].concat());
        let forged = Certificate::new(forged).unwrap();
        let mut sorter = Sorter::new(&forged).unwrap();
        for _ in 0..40 {
            let mut values = [1, 2, 3, 4, 5];
            random.shuffle(&mut values);
            match sorter.sort(permutation(&values), None) {
                Ok(sorting) => {
                    assert_sorts(&sorting);
                    sorted += 1;
                }
                Err(CompletionError::FalseRepeat(_)) => refused += 1,
                Err(other) => panic!("{other}"),
            }
        }
    }
    assert!(sorted > 1000 && refused > 1000, "{sorted} {refused}");
}

#[test]
fn following_a_permutation_finds_its_leaf_in_any_chunk() {
    let certificate = Certificate::new(without_repeats(11)).unwrap();
    assert!(certificate.lemmas().last().unwrap().chunks() > 2);
    let mut witnesses = last_lemma(&certificate, None);
    let count = witnesses.count();
    let sortings = complete(&mut witnesses, 0..count).unwrap();
    // The leaves of a tree are disjoint, so no two share an instance.
    let distinct: BTreeSet<&Permutation> = sortings.iter().map(|one| &one.permutation).collect();
    assert_eq!(distinct.len() as u64, count);

    let mut sorter = Sorter::new(&certificate).unwrap();
    for sorting in &sortings {
        assert_sorts(sorting);
        assert_eq!(
            &sorter.sort(sorting.permutation.clone(), None).unwrap(),
            sorting
        );
    }
    let chosen = [0, 1, count / 2, count - 1];
    let expected = chosen.map(|number| sortings[number as usize].clone());
    assert_eq!(complete(&mut witnesses, chosen).unwrap(), expected);
}

#[test]
fn every_witness_of_a_bracelet_proof_is_completed() {
    for size in 3..=9 {
        let certificate = by_bracelets(size);
        let stored = |chunk: &Chunk| match chunk {
            Chunk::Bracelets(chunk) => chunk.work - chunk.residuals.len() as u64,
            _ => 0,
        };
        let count: u64 = chunks(&certificate).iter().map(stored).sum();
        let mut witnesses = last_lemma(&certificate, None);
        assert_eq!(witnesses.count(), count);
        let sortings = complete(&mut witnesses, 0..count).unwrap();
        assert_eq!(sortings.len() as u64, count);
        sortings.iter().for_each(assert_sorts);
    }
}

#[test]
fn a_bracelet_chunk_is_read_from_its_own_first_key() {
    let certificate = proved_at_14();
    let (mut chosen, mut first, mut inner, mut residuals) = (BTreeSet::new(), 0, 0, 0);
    for chunk in chunks(certificate) {
        if let Chunk::Bracelets(chunk) = chunk {
            let count = chunk.work - chunk.residuals.len() as u64;
            chosen.extend((first..first + count).take(2));
            chosen.extend((first..first + count).next_back());
            first += count;
            inner += usize::from(!chunk.from.is_empty());
            residuals += chunk.residuals.len();
        }
    }
    assert!(inner > 0 && residuals > 0);
    let sortings = complete(&mut last_lemma(certificate, None), chosen.clone()).unwrap();
    assert_eq!(sortings.len(), chosen.len());
    sortings.iter().for_each(assert_sorts);
}

#[test]
fn a_type_gives_one_representative_of_each_of_its_classes() {
    let (certificate, kind) = (by_bracelets(8), "3u,3u,3u".parse().unwrap());
    let mut witnesses = last_lemma(&certificate, Some(kind));
    let count = witnesses.count();
    let word = |sorting: &Sorting| {
        let values = Vec::from_iter(sorting.permutation.values().iter().map(|&x| usize::from(x)));
        let pair = CyclicTargetPair::from_one_line(&values).unwrap();
        pair.canonical_word().unwrap().to_string()
    };
    let words: Vec<String> = complete(&mut witnesses, 0..count)
        .unwrap()
        .iter()
        .map(word)
        .collect();
    assert_eq!(words, ["ABABCACBC", "ABABCBCAC", "ABACBACBC", "ABCABCABC"]);
}

#[test]
fn a_false_or_unfounded_lemma_gives_no_sorting() {
    let sort = |bytes: Vec<u8>, values: &[u8]| {
        let certificate = Certificate::new(bytes).unwrap();
        let sorting = Sorter::new(&certificate)
            .unwrap()
            .sort(permutation(values), None);
        sorting.unwrap_err().to_string()
    };
    let lowered = after_easy_bounds(2, &[tree(3, 1, 2, ONE_MORE)]);
    assert!(sort(lowered, &[3, 2, 1]).starts_with("lemma 3 has a leaf"));
    let circular = write(&[tree(3, 2, 1, &[0xc0])]);
    assert!(sort(circular, &[3, 2, 1]).starts_with("lemma 1 has a leaf"));
    let itself = write(&[tree(3, 2, 1, &[0xc3, 0x00])]);
    assert!(sort(itself, &[3, 2, 1]).starts_with("lemma 1 has a repeat"));
    assert!(sort(prove(2), &[3, 2, 1]).contains("size 3; the certificate covers sizes 1 to 2"));
}

#[test]
fn a_stored_sorting_is_replayed() {
    let short = crate::support::forge::sorting(&[3, 2, 1], &[[1, 2, 3]]);
    let certificate = Certificate::new(write(&[short])).unwrap();
    let mut witnesses = Witnesses::new(&certificate, 0..1, None).unwrap();
    let outcome = witnesses.complete([0], |_| Ok(()));
    assert!(matches!(outcome, Err(CompletionError::FalseSorting(1))));
}

#[test]
#[should_panic = "witness 3 is not in 4.."]
fn the_chosen_witnesses_must_ascend() {
    let certificate = Certificate::new(prove(5)).unwrap();
    let mut witnesses = Witnesses::new(&certificate, 0..certificate.lemmas().len(), None).unwrap();
    let _ = witnesses.complete([3, 3, 5], |_| Ok::<(), CompletionError>(()));
}
