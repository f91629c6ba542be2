//! The test vectors for lists of exceptions, and for the trees and diametral lists that cite them.

use fastrand::Rng;
use tdcert_format::{Chunk, Diametral, DiametralPart, Word};

use crate::support::Vector;
use crate::support::citing::{Leaf, anchors, citing, images, list, shuffled};
use crate::support::forge::*;

/// The tree of size 2 whose one open case, 2 1, has a leaf with no moves.
const TWO: &[u8] = &[0xc1, 0x00, 0xc1, 0x40, 0xc0, 0xc0];

/// A leaf of size 7 that `suits`, and a member of which it matches just this one of the four `images`, or
/// none. No match gives the leaf's first label to point 0.
fn find(suits: impl Fn(&Leaf) -> bool, image: Option<usize>) -> (Leaf, Vec<u8>) {
    let mut random = Rng::with_seed(1);
    let mut tries = std::iter::repeat_with(|| {
        let leaf = Leaf::random(7, &mut random).filter(&suits)?;
        let words = leaf.contracted();
        let is_wanted = |member: &Vec<u8>| {
            images(member).iter().enumerate().all(|(at, values)| {
                let found = anchors(&words, values);
                found.is_empty() == (Some(at) != image) && !found.contains(&0)
            })
        };
        let mut members = (0..50).map(|_| shuffled(leaf.left(), &mut random).values().to_vec());
        let member = members.find(is_wanted)?;
        Some((leaf, member))
    });
    tries.find_map(|found| found).unwrap()
}

fn with_one_member(suits: impl Fn(&Leaf) -> bool, image: Option<usize>) -> Vec<u8> {
    let (leaf, member) = find(suits, image);
    leaf.citing(&[&member])
}

fn easy(size: u8) -> Chunk<'static> {
    tree(size, size - 1, 2, ONE_MORE)
}

/// TD(1) and TD(2), and the list of what no move sorts at size 2, with these members.
fn two(members: &[&[u8]], rest: &[Chunk]) -> Vec<u8> {
    after_easy_bounds(2, &[&[list(members, 0, tree(2, 0, 4, TWO))], rest].concat())
}

/// A list of size 2 in two chunks with these members, and a tree whose one leaf can only cite it.
fn cited_in_two_chunks(first: &[&[u8]], last: &[&[u8]]) -> Vec<u8> {
    let (split, leaf) = ONE_MORE.split_at(2);
    let chunks = [
        list(first, 0, part(2, 1, 1, &[], &[0x00, 0], split)),
        list(last, 0, part(2, 1, 1, &[0x00, 0], &[], leaf)),
        citing(2, easy(3)),
    ];
    after_easy_bounds(1, &chunks)
}

/// A list of this size with these members, and a tree of the next size whose one leaf can only cite it.
fn cited_at(size: u8, members: &[&[u8]]) -> Vec<u8> {
    let whole = [0xc1, 0x00, 0xc0];
    let proof = if size == 1 {
        tree(1, 0, 2, &whole)
    } else {
        easy(size)
    };
    let chunks = [list(members, 0, proof), citing(size, easy(size + 1))];
    if size == 1 {
        write(&chunks)
    } else {
        after_easy_bounds(size - 1, &chunks)
    }
}

/// The diametral list of size 2, which ends with no tree.
fn diametral(count: u64, members: &[&[u8]]) -> [Chunk<'static>; 2] {
    let (size, diameter) = (2, 1);
    let members = members.iter().map(|member| permutation(member)).collect();
    [
        DiametralPart::Classes {
            members,
            states: 0,
            work: 0,
        },
        DiametralPart::Exceptions,
    ]
    .map(|part| {
        Chunk::Diametral(
            Diametral {
                size,
                diameter,
                count,
            },
            part,
        )
    })
}

pub fn accepted() -> Vec<Vector> {
    let (leaf, member) = find(|leaf| leaf.left() == 5, None);
    let halves = [
        list(&[], 0, part(2, 0, 3, &[], &[0x00, 0, 0x40, 1], &TWO[..5])),
        list(
            &[&[2, 1], &[2, 1]],
            0,
            part(2, 0, 1, &[0x00, 0, 0x40, 1], &[], &TWO[5..]),
        ),
    ];
    vec![
        ("exceptions", "exceptions(2, 0) <= 1", two(&[&[2, 1]], &[])),
        (
            "exceptions-none",
            "exceptions(3, 2) = 0",
            after_easy_bounds(2, &[list(&[], 0, easy(3))]),
        ),
        (
            "exceptions-in-two-chunks",
            "exceptions(2, 0) <= 1",
            after_easy_bounds(2, &halves),
        ),
        (
            "exceptions-with-inverses",
            "exceptions(6, 5) <= 28",
            after_easy_bounds(5, &[list(&[&[1, 2, 4, 6, 5, 3]], 0, easy(6))]),
        ),
        ("leaf-cites-a-list", "TD(7) <= 20", leaf.citing(&[&member])),
        (
            "leaf-cites-its-own-size",
            "TD(7) <= 20",
            with_one_member(|leaf| leaf.left() == 7, None),
        ),
        (
            "cited-list-in-two-chunks",
            "TD(3) <= 2",
            cited_in_two_chunks(&[], &[]),
        ),
        ("cited-list-of-15-items", "TD(16) <= 15", cited_at(15, &[])),
        (
            "exceptions-of-31-items",
            "exceptions(31, 255) <= 1",
            after_easy_bounds(
                30,
                &[list(
                    &[&Vec::from_iter((1..=31).rev())],
                    0,
                    tree(31, 255, 2, ONE_MORE),
                )],
            ),
        ),
        (
            "diametral-by-exceptions",
            "diametral(2) = 1",
            two(&[&[2, 1]], &diametral(1, &[&[2, 1]])),
        ),
    ]
}

pub fn refused() -> Vec<Vector> {
    let (leaf, member) = find(|leaf| leaf.left() == 5, None);
    let of_five = list(&[&member], 0, easy(5));
    let is_whole = |leaf: &Leaf| {
        Word::BOTH
            .iter()
            .all(|&word| leaf.moved.wildcards(word) == 0)
    };
    let first_half = |members| {
        list(
            members,
            0,
            part(2, 0, 3, &[], &[0x00, 0, 0x40, 1], &TWO[..5]),
        )
    };
    let second_half = |members, cites| {
        list(
            members,
            cites,
            part(2, 0, 1, &[0x00, 0, 0x40, 1], &[], &TWO[5..]),
        )
    };
    let long: Vec<Vec<u8>> = {
        let mut random = Rng::with_seed(2);
        (0..2100)
            .map(|_| shuffled(15, &mut random).values().to_vec())
            .collect()
    };
    let cited_whole = |size: u8, members: &[Vec<u8>]| {
        let members = Vec::from_iter(members.iter().map(Vec::as_slice));
        after_easy_bounds(
            size,
            &[list(&members, 0, easy(size)), citing(size, easy(size + 1))],
        )
    };
    let listed = diametral(1, &[&[2, 1]]);
    vec![
        ("exceptions-lack-a-class", "leaf-open", two(&[], &[])),
        (
            "exceptions-of-another-size",
            "permutation",
            two(&[&[2, 1], &[1]], &[]),
        ),
        (
            "exception-named-in-another-chunk",
            "leaf-open",
            after_easy_bounds(2, &[first_half(&[&[2, 1]]), second_half(&[], 0)]),
        ),
        (
            "exception-with-wildcards",
            "leaf-open",
            after_easy_bounds(2, &[list(&[&[2, 1], &[1, 2]], 0, tree(2, 0, 1, &[0xc0]))]),
        ),
        (
            "exceptions-change-their-citation",
            "tiling",
            after_easy_bounds(
                2,
                &[
                    list(&[], 0, easy(2)),
                    first_half(&[]),
                    second_half(&[&[2, 1]], 2),
                ],
            ),
        ),
        (
            "exceptions-end-as-a-citing-tree",
            "tiling",
            after_easy_bounds(2, &[first_half(&[&[2, 1]]), citing(0, second_half(&[], 0))]),
        ),
        (
            "citing-tree-changes-its-citation",
            "tiling",
            two(
                &[&[2, 1]],
                &[
                    list(&[], 0, tree(1, 0, 1, &[0xc0])),
                    citing(1, part(3, 2, 1, &[], &[0x00, 0], &ONE_MORE[..2])),
                    citing(2, part(3, 2, 1, &[0x00, 0], &[], &ONE_MORE[2..])),
                ],
            ),
        ),
        (
            "exceptions-of-32-items",
            "limit",
            after_easy_bounds(31, &[list(&[], 0, easy(32))]),
        ),
        (
            "skip-in-a-citing-tree",
            "step",
            two(
                &[&[2, 1]],
                &[citing(
                    2,
                    tree(3, 2, 2, &[0xc1, 0x80, 0, 0, 0, 0, 0xa0, 0x41]),
                )],
            ),
        ),
        // Its move leads to the listed 1 2.
        (
            "exception-after-a-move",
            "leaf-open",
            after_easy_bounds(
                2,
                &[list(
                    &[&[1, 2]],
                    0,
                    tree(2, 0, 4, &[&TWO[..5], &[0x40]].concat()),
                )],
            ),
        ),
        (
            "listed-leaf-in-a-citing-tree",
            "match",
            two(&[&[2, 1]], &[citing(2, tree(2, 0, 4, TWO))]),
        ),
        // A list is no bound on the diameter.
        (
            "exceptions-cited-as-a-diameter",
            "leaf-open",
            two(&[&[2, 1]], &[tree(3, 1, 2, ONE_MORE)]),
        ),
        (
            "leaf-matches-a-member",
            "match",
            two(&[&[2, 1]], &[citing(2, tree(3, 1, 2, ONE_MORE))]),
        ),
        (
            "leaf-matches-in-the-first-chunk",
            "match",
            cited_in_two_chunks(&[&[2, 1]], &[]),
        ),
        (
            "leaf-matches-in-the-last-chunk",
            "match",
            cited_in_two_chunks(&[], &[&[2, 1]]),
        ),
        ("leaf-matches-at-1-item", "match", cited_at(1, &[&[1]])),
        (
            "leaf-matches-at-15-items",
            "match",
            cited_at(15, &[&Vec::from_iter((1..=15).rev())]),
        ),
        (
            "leaf-matches-a-mirror-image",
            "match",
            with_one_member(|_| true, Some(1)),
        ),
        (
            "leaf-matches-an-inverse",
            "match",
            with_one_member(|_| true, Some(2)),
        ),
        (
            "leaf-matches-a-mirrored-inverse",
            "match",
            with_one_member(|_| true, Some(3)),
        ),
        (
            "leaf-matches-through-point-0",
            "match",
            with_one_member(|leaf| !is_whole(leaf), Some(0)),
        ),
        (
            "leaf-matches-after-contracting-point-0",
            "match",
            with_one_member(|leaf| !leaf.contracted()[0].contains(&Some(0)), Some(0)),
        ),
        (
            "leaf-matches-with-neighbouring-wildcards",
            "match",
            with_one_member(
                |leaf| {
                    let wildcards = leaf.moved.wildcards(Word::Current).count_ones();
                    leaf.joins_wildcards && leaf.moved.points() == 7 && wildcards > 2
                },
                Some(0),
            ),
        ),
        (
            "leaf-matches-with-empty-wildcards",
            "match",
            // One point is left for the wildcards of each word, so all but one of them are empty.
            with_one_member(
                |leaf| {
                    leaf.moved.points() == 7 && leaf.moved.wildcards(Word::Current).count_ones() > 3
                },
                Some(0),
            ),
        ),
        (
            "leaf-matches-with-no-wildcard",
            "match",
            with_one_member(is_whole, Some(0)),
        ),
        (
            "leaf-cites-no-list",
            "citation",
            after_easy_bounds(2, &[citing(0, easy(3))]),
        ),
        (
            "list-cites-itself",
            "citation",
            after_easy_bounds(1, &[list(&[], 2, tree(2, 0, 1, &[0xc0]))]),
        ),
        // It may cite the earlier list of its size, but only with that list's bound.
        (
            "list-cites-its-own-bound",
            "leaf-open",
            after_easy_bounds(
                2,
                &[list(&[], 0, easy(2)), list(&[], 2, tree(2, 0, 1, &[0xc0]))],
            ),
        ),
        (
            "leaf-cites-a-list-of-another-size",
            "citation",
            after_easy_bounds(
                1,
                &[list(&[], 0, tree(1, 0, 1, &[0xc0])), citing(2, easy(3))],
            ),
        ),
        (
            "leaf-cites-a-later-list",
            "citation",
            after_easy_bounds(2, &[citing(2, easy(3)), list(&[], 0, easy(2))]),
        ),
        (
            "leaf-cites-a-replaced-list",
            "match",
            after_easy_bounds(
                1,
                &[
                    list(&[], 0, easy(2)),
                    list(&[&[2, 1]], 0, easy(2)),
                    citing(2, easy(3)),
                ],
            ),
        ),
        // The leaf leaves size 5, which has a list and no bound.
        (
            "leaf-with-too-few-adjacencies",
            "citation",
            leaf.certificate(&[of_five.clone(), list(&[], 0, easy(4)), leaf.tree(4)]),
        ),
        (
            "leaf-with-too-many-adjacencies",
            "citation",
            leaf.certificate(&[list(&[], 5, easy(6)), of_five, leaf.tree(6)]),
        ),
        (
            "leaf-cites-with-too-many-moves",
            "leaf-open",
            after_easy_bounds(
                2,
                &[list(&[], 0, easy(2)), citing(2, tree(3, 1, 2, ONE_MORE))],
            ),
        ),
        ("cited-list-of-16-items", "limit", cited_whole(16, &[])),
        ("cited-list-too-long", "limit", cited_whole(15, &long)),
        (
            "cited-list-with-a-huge-shadow",
            "limit",
            cited_whole(15, &long[..1500]),
        ),
        (
            "diametral-with-no-exceptions",
            "citation",
            after_easy_bounds(2, &listed),
        ),
        (
            "diametral-by-a-looser-list",
            "citation",
            after_easy_bounds(2, &[&[list(&[], 0, easy(2))], &listed[..]].concat()),
        ),
        (
            "diametral-by-a-list-of-another-size",
            "citation",
            after_easy_bounds(
                2,
                &[&[list(&[], 0, tree(1, 0, 1, &[0xc0]))], &listed[..]].concat(),
            ),
        ),
        (
            "diametral-lacks-an-exception",
            "class",
            two(&[&[2, 1], &[1, 2]], &listed),
        ),
        (
            "diametral-end-with-another-count",
            "count",
            two(&[&[2, 1]], &diametral(2, &[&[2, 1]])),
        ),
    ]
}
