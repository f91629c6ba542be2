//! Edits to a real certificate, with the hash chain and the index made valid again.

use std::sync::LazyLock;

use tdcert_format::{Certificate, Chunk, TreeChunk};

use crate::support::forge::{chain, chunks, nodes, payloads, write};
use crate::support::{check_with, outcome, prove, without_repeats};

/// Its last tree, TD(11) <= 6, has several chunks.
static TD11: LazyLock<Certificate> =
    LazyLock::new(|| Certificate::new(without_repeats(11)).unwrap());

/// The number and the content of the first chunk of the tree for `size`.
fn tree_of(size: u8) -> (usize, TreeChunk<'static>) {
    let mut numbered = chunks(&TD11).into_iter().enumerate();
    let found = numbered.find_map(|(at, chunk)| match chunk {
        Chunk::Tree(tree) if tree.size == size => Some((at, tree)),
        _ => None,
    });
    found.unwrap()
}

/// The certificate up to chunk `at`, which is replaced by `last`.
fn ending_with(at: usize, last: Chunk) -> Vec<u8> {
    write(&[&chunks(&TD11)[..at], &[last]].concat())
}

#[test]
fn the_unedited_certificate_is_accepted() {
    assert_eq!(outcome(&write(&chunks(&TD11))), "TD(11) = 6");
    assert!(TD11.lemmas().last().unwrap().chunks() > 1);
}

#[test]
fn every_lowered_bound_is_refused() {
    for size in 2..=10 {
        let (at, tree) = tree_of(size);
        let lowered = Chunk::Tree(TreeChunk {
            bound: tree.bound - 1,
            ..tree
        });
        assert_eq!(
            outcome(&ending_with(at, lowered)),
            "leaf-open",
            "TD({size})"
        );
    }
}

#[test]
fn every_raised_lower_bound_is_refused() {
    let mut raised = 0;
    for chunk in chunks(&TD11) {
        if let Chunk::LowerBound {
            permutation,
            bound,
            states,
            work,
        } = chunk
            && permutation.values().len() <= 9
        {
            let lemma = |states, work| {
                write(&[Chunk::LowerBound {
                    permutation: permutation.clone(),
                    bound: bound + 1,
                    states,
                    work,
                }])
            };
            assert_eq!(outcome(&lemma(states, work)), "work", "{permutation}");
            assert_eq!(
                outcome(&lemma(1 << 23, 1 << 36)),
                "sortable",
                "{permutation}"
            );
            raised += 1;
        }
    }
    assert_eq!(raised, 8);
}

#[test]
fn every_dropped_leaf_is_refused() {
    let (at, tree) = tree_of(7);
    let all = nodes(tree.steps);
    for dropped in (0..all.len()).filter(|&node| all[node][0] != 0xc1) {
        let steps = [&all[..dropped], &all[dropped + 1..]].concat().concat();
        let edited = Chunk::Tree(TreeChunk {
            steps: &steps,
            work: tree.work - 1,
            ..tree
        });
        // The later nodes slide onto other cases, so one of those may fail before the count does.
        let reason = outcome(&ending_with(at, edited));
        let possible = [
            "coverage",
            "leaf-open",
            "citation",
            "move",
            "point",
            "split",
        ];
        assert!(
            possible.contains(&reason.as_str()),
            "node {dropped}: {reason}"
        );
        assert!(dropped + 1 < all.len() || reason == "coverage");
    }
}

#[test]
fn changed_moves_are_refused_at_their_last_byte() {
    let (at, tree) = tree_of(7);
    let mut all = nodes(tree.steps);
    let first = all
        .iter()
        .position(|node| matches!(node, [0x40..0x80]))
        .unwrap();
    // Five moves are more than the bound, whatever they gain.
    all[first] = &[
        0xc2, 0, 1, 2, 0xc2, 0, 1, 2, 0xc2, 0, 1, 2, 0xc2, 0, 1, 2, 0xc2, 0, 1, 0x42,
    ];
    let steps = all.concat();
    let bytes = ending_with(
        at,
        Chunk::Tree(TreeChunk {
            steps: &steps,
            ..tree
        }),
    );
    let why = check_with(&bytes, 1).unwrap_err();

    let end = Certificate::new(bytes).unwrap().lemmas()[at].bytes().end - 32;
    let byte = end - all[first + 1..].concat().len() - 1;
    let expected =
        ["leaf-open", "citation"].map(|rule| format!("lemma {}, byte {byte}: {rule}: ", at + 1));
    assert!(expected.iter().any(|start| why.starts_with(start)), "{why}");
}

#[test]
fn a_lemma_cannot_cite_a_later_one() {
    let mut all = chunks(&TD11);
    all.swap(tree_of(7).0, tree_of(8).0);
    assert_eq!(outcome(&write(&all)), "citation");
}

#[test]
fn a_lemma_cannot_cite_itself_even_in_its_last_chunk() {
    let mut all = chunks(&TD11);
    let Some(Chunk::Tree(last)) = all.pop() else {
        panic!("not a tree")
    };
    let mut steps = nodes(last.steps);
    let with_moves = steps.iter().rposition(|node| node[0] < 0xc0).unwrap();
    steps[with_moves] = &[0xc0];
    let steps = steps.concat();
    all.push(Chunk::Tree(TreeChunk {
        steps: &steps,
        ..last
    }));
    assert_eq!(outcome(&write(&all)), "citation");
}

#[test]
fn a_dropped_chunk_is_refused() {
    let all = chunks(&TD11);
    for dropped in tree_of(11).0..all.len() {
        assert_eq!(
            outcome(&write(&[&all[..dropped], &all[dropped + 1..]].concat())),
            "tiling"
        );
    }
}

#[test]
fn the_first_of_many_faults_is_reported_on_any_threads() {
    let mut all = chunks(&TD11);
    let (first, tree) = tree_of(11);
    // The first fault lies at the end of a long chunk, and the later ones at the start of theirs.
    all[first] = Chunk::Tree(TreeChunk {
        work: tree.work + 1,
        ..tree
    });
    for chunk in &mut all[first + 1..] {
        if let Chunk::Tree(tree) = chunk {
            tree.steps = &[0xff];
        }
    }
    let bytes = write(&all);
    assert_eq!(outcome(&bytes), "work");
    for threads in 2..6 {
        assert_eq!(
            check_with(&bytes[..bytes.len() - 1], threads),
            check_with(&bytes, 1)
        );
    }
}

#[test]
fn no_random_edit_proves_a_false_bound() {
    // Eriksson et al. (2001).
    let diameters = [0, 0, 1, 2, 3, 3, 4, 4];
    let original = payloads(&prove(7));
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut edited = original.clone();
        let payload = &mut edited[random.usize(..original.len() - 1)];
        for _ in 0..random.usize(1..3) {
            let at = random.usize(..payload.len());
            payload[at] = [
                payload[at].wrapping_add(1),
                payload[at].wrapping_sub(1),
                random.u8(..),
            ][random.usize(..3)];
        }
        let mut options = tdcert_verify::Options::default();
        options.threads = Some(1);
        let bytes = chain(&edited);
        match tdcert_verify::verify(&bytes[..], &options) {
            Err(why) => assert!(!why.to_string().starts_with("internal"), "{edited:?}"),
            Ok(_) => {
                accepted += 1;
                for chunk in chunks(&Certificate::new(bytes).unwrap()) {
                    match chunk {
                        Chunk::Tree(tree) => {
                            assert!(tree.bound >= diameters[usize::from(tree.size)])
                        }
                        Chunk::LowerBound {
                            permutation, bound, ..
                        } => assert!(bound < diameters[permutation.values().len()]),
                        other => panic!("unexpected {other:?}"),
                    }
                }
            }
        }
    }
    assert!(
        accepted > 0,
        "some edits are harmless, so the claims were compared"
    );
}
