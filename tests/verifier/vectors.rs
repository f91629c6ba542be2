//! The test vectors of the spec. `TDCERT_WRITE_VECTORS=1` writes them afresh.

use std::fs;

use tdcert_format::{
    BraceletChunk, Certificate, Chunk, Diametral, DiametralPart, Linear, LinearChunk,
};

use crate::support::forge::*;
use crate::support::{fixture, vectors};
use crate::{exception_vectors, parity_vectors, rule_vectors};

/// Written once by `tdcert`, and never again: old certificates must go on verifying.
const FIXTURES: &[(&str, &str)] = &[
    ("version-1-prove-9", "TD(9) = 5"),
    ("version-1-repeats-9", "TD(9) = 5"),
    ("version-1-sort-8", "d(7 5 3 1 8 6 4 2) = 4"),
    // The tree of `tdcert bound`. Its real base cases take a megabyte, so here it follows the easy
    // bounds, with the constant that they give.
    ("version-1-bound-tree", "3 TD(n) <= 2n + 16 for n >= 14"),
    ("version-1-diametral-7", "diametral(7) = 1513"),
    ("version-1-bracelets-9", "TD(9) = 5"),
    ("version-1-exceptions-7", "diametral(7) = 1513"),
    // The first tree of `tdcert` that cites a list takes a megabyte, so a test made this one.
    ("version-1-citing-tree", "TD(7) <= 20"),
    // Made for the tests as well: the true lists at 4, 5 and 6, and trees with repeats that cite them for the
    // true diameters at 5 and 7.
    ("version-1-tight-lists", "d(7 6 5 4 3 2 1) >= 4"),
    // Six permutations whose searches use a spare move, parts, and the parity number alone.
    (
        "version-1-parity-30",
        "d(14 17 26 25 20 16 13 29 9 30 19 27 23 18 1 10 4 24 3 28 22 2 7 21 15 8 6 11 5 12) = 15",
    ),
];

/// Splits after 0 in the current word and then in the target. The first child has an adjacency.
const TWO_SPLITS: [u8; 5] = [0xc1, 0x00, 0xc1, 0x40, 0xc0];
/// The path to the second child.
const SECOND: &[u8] = &[0x00, 0, 0x40, 1];

/// TD(2) <= 1, whose second child `0 1 2 | 0 2 1` has this leaf.
fn td2(leaf: &[u8]) -> Vec<u8> {
    after_easy_bounds(1, &[tree(2, 1, 4, &[&TWO_SPLITS, leaf].concat())])
}

/// TD(3) <= 2 with these steps.
fn td3(work: u64, steps: &[u8]) -> Vec<u8> {
    after_easy_bounds(2, &[tree(3, 2, work, steps)])
}

/// A whole stage of a bracelet lemma for TD(3). Its stages are the type `2u,2u`, with the one case
/// `0 3 2 1`, and avoidance.
fn stage(bound: u8, later: u64, work: u64, steps: &[u8]) -> BraceletChunk<'_> {
    BraceletChunk {
        size: 3,
        bound,
        later,
        work,
        from: &[],
        to: &[],
        residuals: vec![],
        steps,
    }
}

fn bracelets(stages: &[BraceletChunk]) -> Vec<u8> {
    after_easy_bounds(
        2,
        &Vec::from_iter(stages.iter().cloned().map(Chunk::Bracelets)),
    )
}

/// Joins 0 to 1 in the target `0 3 2 1`.
const WITNESS: &[u8] = &[0xa0, 0x41];

/// The one case of the first stage for TD(4) <= 3: the survivor of length 5.
const SURVIVOR: &[u8] = &[0, 4, 3, 2, 1];

/// That lemma, with its first stage cut at these keys and this many cases in each chunk. The ledger has
/// the bound already, so a witness needs no moves.
fn cut_survivors(cuts: &[&[u8]], cases: &[usize]) -> Vec<u8> {
    let four = |later, cases: usize| BraceletChunk {
        size: 4,
        ..stage(3, later, cases as u64, &[0xc0][..cases])
    };
    let keys = [&[&[][..]], cuts, &[&[]]].concat();
    let first = keys
        .windows(2)
        .zip(cases)
        .map(|(range, &cases)| BraceletChunk {
            from: range[0],
            to: range[1],
            ..four(2, cases)
        });
    let chunks = first.chain([four(1, 0), four(0, 0)]).map(Chunk::Bracelets);
    after_easy_bounds(4, &Vec::from_iter(chunks))
}

fn refused_bracelets() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let (first, last) = (stage(2, 1, 1, WITNESS), stage(2, 0, 0, &[]));
    let then_last = |chunk: BraceletChunk| bracelets(&[chunk, last.clone()]);
    let head = BraceletChunk {
        to: &[0, 1],
        ..stage(2, 1, 0, &[])
    };
    vec![
        (
            "missing-witness",
            "coverage",
            then_last(stage(2, 1, 0, &[])),
        ),
        (
            "extra-witness",
            "coverage",
            then_last(stage(2, 1, 2, &WITNESS.repeat(2))),
        ),
        (
            "missing-type",
            "tiling",
            bracelets(std::slice::from_ref(&last)),
        ),
        (
            "missing-avoidance",
            "tiling",
            bracelets(std::slice::from_ref(&first)),
        ),
        (
            "gap-between-prefixes",
            "tiling",
            bracelets(&[
                head,
                BraceletChunk {
                    from: &[0, 2],
                    ..first.clone()
                },
                last.clone(),
            ]),
        ),
        (
            "empty-range",
            "tiling",
            cut_survivors(&[SURVIVOR, SURVIVOR], &[0, 0, 1]),
        ),
        (
            "case-lost-at-a-cut",
            "coverage",
            cut_survivors(&[SURVIVOR], &[0, 0]),
        ),
        (
            "case-lost-before-a-cut",
            "coverage",
            cut_survivors(&[&[0, 5]], &[0, 0]),
        ),
        (
            "case-on-both-sides-of-a-cut",
            "coverage",
            cut_survivors(&[SURVIVOR], &[1, 1]),
        ),
        (
            "residual-outside-successors",
            "residual",
            then_last(BraceletChunk {
                residuals: vec![&[0, 3, 2, 1]],
                steps: &[],
                ..first
            }),
        ),
        (
            "bracelets-lowered-bound",
            "leaf-open",
            bracelets(&[stage(1, 1, 1, WITNESS), stage(1, 0, 0, &[])]),
        ),
        (
            "adjacency-not-covered",
            "uncovered",
            bracelets(&[stage(0, 0, 0, &[])]),
        ),
    ]
}

/// `2 1` alone is at distance TD(2) = 1.
const LIST: Diametral = Diametral {
    size: 2,
    diameter: 1,
    count: 1,
};
/// The tree of that list. Its second leaf is listed.
const LIST_TREE: &[u8] = &[0xc1, 0x00, 0xc1, 0x40, 0xc0, 0xc0];

fn classes(claim: Diametral, members: &[&[u8]], states: u64, work: u64) -> Chunk<'static> {
    let members = members.iter().map(|values| permutation(values)).collect();
    Chunk::Diametral(
        claim,
        DiametralPart::Classes {
            members,
            states,
            work,
        },
    )
}

fn list_tree<'a>(claim: Diametral, work: u64, [from, to, steps]: [&'a [u8]; 3]) -> Chunk<'a> {
    Chunk::Diametral(
        claim,
        DiametralPart::Tree {
            work,
            from,
            to,
            steps,
        },
    )
}

/// A list in one chunk that states no search, and then [`LIST_TREE`].
fn list(claim: Diametral, members: &[&[u8]]) -> Vec<u8> {
    let tree = list_tree(claim, 4, [&[], &[], LIST_TREE]);
    after_easy_bounds(2, &[classes(claim, members, 0, 0), tree])
}

fn refused_lists() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let then = |rest: &[Chunk]| after_easy_bounds(2, rest);
    let (one, whole) = (
        classes(LIST, &[&[2, 1]], 0, 0),
        list_tree(LIST, 4, [&[], &[], LIST_TREE]),
    );
    let (none, two) = (
        Diametral { count: 0, ..LIST },
        Diametral { count: 2, ..LIST },
    );
    let halves = [
        list_tree(LIST, 3, [&[], SECOND, &TWO_SPLITS]),
        list_tree(LIST, 1, [SECOND, &[], &[0xc0]]),
    ];
    let searched = |states, work| then(&[classes(LIST, &[&[2, 1]], states, work), whole.clone()]);
    let with_tree = |work, steps| then(&[one.clone(), list_tree(LIST, work, [&[], &[], steps])]);
    let seven = fixture("version-1-diametral-7");
    let without = |gone: &[u8], size: u64| {
        relist(&seven, 1513 - size, |members, _, _| {
            members.retain(|member| member.values() != gone);
        })
    };
    vec![
        (
            "empty-list",
            "empty",
            then(&[list_tree(none, 4, [&[], &[], LIST_TREE])]),
        ),
        (
            "list-without-classes",
            "count",
            then(std::slice::from_ref(&whole)),
        ),
        (
            "list-without-tree",
            "tiling",
            then(std::slice::from_ref(&one)),
        ),
        ("list-count-too-high", "count", list(two, &[&[2, 1]])),
        (
            "list-count-changes",
            "tiling",
            then(&[classes(two, &[&[2, 1]], 0, 0), whole.clone()]),
        ),
        (
            "list-below-the-diameter",
            "citation",
            list(Diametral { diameter: 0, ..two }, &[&[1, 2], &[2, 1]]),
        ),
        (
            "list-without-diameter",
            "citation",
            after_easy_bounds(1, &[one.clone(), whole.clone()]),
        ),
        (
            "list-with-easy-class",
            "sortable",
            list(two, &[&[1, 2], &[2, 1]]),
        ),
        (
            "list-with-repeated-class",
            "class",
            list(two, &[&[2, 1], &[2, 1]]),
        ),
        (
            "list-with-other-size",
            "permutation",
            list(two, &[&[2, 1], &[3, 2, 1]]),
        ),
        (
            "list-lacks-a-class",
            "leaf-open",
            without(&[7, 6, 5, 4, 3, 2, 1], 1),
        ),
        (
            "list-lacks-an-inverse",
            "class",
            without(&[2, 1, 4, 7, 3, 6, 5], 16),
        ),
        (
            "list-from-earlier-lemma",
            "count",
            then(&[one.clone(), whole.clone(), whole.clone()]),
        ),
        (
            "classes-inside-tree",
            "tiling",
            then(&[
                one.clone(),
                halves[0].clone(),
                classes(LIST, &[], 0, 0),
                halves[1].clone(),
            ]),
        ),
        (
            "listed-leaf-with-wildcards",
            "leaf-open",
            with_tree(2, &[0xc1, 0x00, 0xc0]),
        ),
        // A move takes the sorted permutation into the list.
        (
            "listed-leaf-with-a-move",
            "leaf-open",
            with_tree(
                5,
                &[
                    0xc1, 0x00, 0xc1, 0x40, 0xc1, 0x01, 0xc2, 0x00, 0x01, 0x42, 0xc0,
                ],
            ),
        ),
        (
            "list-leaf-at-the-diameter",
            "leaf-open",
            with_tree(2, ONE_MORE),
        ),
        ("list-search-too-high", "work", searched(1, 0)),
        ("huge-list-search", "limit", searched(1, (1 << 36) + 1)),
        (
            "unknown-list-part",
            "kind",
            rechain(&list(LIST, &[&[2, 1]]), |payloads| payloads[2][4] = 3),
        ),
    ]
}

fn accepted() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    // Both leaves sort their pattern, so it cites no other size.
    let alone = tree(2, 1, 5, &[0xc1, 0x00, 0xc1, 0x40, 0xc1, 0x01, 0xc0, 0x40]);
    let from_two = Chunk::Linear(LinearChunk {
        claim: Linear { first: 2, ..EASY },
        work: 2,
        from: &[],
        to: &[],
        steps: ONE_MORE,
    });
    let reverse = [4, 3, 2, 1];
    let sorted = sorting(&reverse, &[[1, 2, 5], [1, 2, 4], [1, 2, 3]]);
    let halves = [
        part(2, 1, 3, &[], SECOND, &TWO_SPLITS),
        part(2, 1, 1, SECOND, &[], &[0x40]),
    ];
    vec![
        ("leaf-with-no-moves", "TD(1) = 0", after_easy_bounds(1, &[])),
        ("double-move", "TD(2) <= 1", td2(&[0x40])),
        ("single-move", "TD(2) <= 1", td2(&[0xa0, 0x41])),
        ("general-move", "TD(2) <= 1", td2(&[0xc2, 0x00, 0x01, 0x42])),
        (
            "split-before-a-point",
            "TD(3) <= 2",
            td3(2, &[0xc1, 0x20, 0xa1, 0x40]),
        ),
        (
            "tree-in-two-chunks",
            "TD(2) <= 1",
            after_easy_bounds(1, &halves),
        ),
        (
            "cites-same-size",
            "TD(2) <= 1",
            after_easy_bounds(2, &[tree(2, 7, 1, &[0xc0])]),
        ),
        (
            "no-smaller-size",
            "TD(2) <= 1",
            write(std::slice::from_ref(&alone)),
        ),
        (
            "size-free-with-no-smaller-size",
            "1 TD(n) <= 1n - 1 for n >= 2",
            write(&[alone, from_two]),
        ),
        (
            "bracelets",
            "TD(3) <= 2",
            bracelets(&[stage(2, 1, 1, WITNESS), stage(2, 0, 0, &[])]),
        ),
        (
            "stage-cut-at-a-case",
            "TD(4) <= 3",
            cut_survivors(&[SURVIVOR, &[0, 5]], &[0, 1, 0]),
        ),
        ("diametral-list", "diametral(2) = 1", list(LIST, &[&[2, 1]])),
        (
            "sorting",
            "d(2 1) <= 1",
            write(&[sorting(&[2, 1], &[[1, 2, 3]])]),
        ),
        (
            "lower-bound-by-norm",
            "d(3 2 1) >= 2",
            write(&[lower_bound(&[3, 2, 1], 1, 0, 0)]),
        ),
        (
            "lower-bound-by-search",
            "d(4 3 2 1) >= 3",
            write(&[lower_bound(&reverse, 2, 1, 50)]),
        ),
        (
            "exact-distance",
            "d(4 3 2 1) = 3",
            write(&[lower_bound(&reverse, 2, 1, 50), sorted]),
        ),
        (
            "interval",
            "2 <= TD(4) <= 3",
            after_easy_bounds(
                3,
                &[lower_bound(&reverse, 1, 0, 0), tree(4, 3, 2, ONE_MORE)],
            ),
        ),
    ]
}

fn refused_files() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let good = td2(&[0x40]);
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    // The second lemma with one byte spelt as two, and a trailer that agrees.
    let padded = |at: usize, bytes: &[u8]| {
        rechain(&good, |payloads| {
            payloads[1].splice(at..=at, bytes.iter().copied());
            payloads[2][7] += 1;
            payloads[2][8] += 1;
        })
    };
    vec![
        ("empty-file", "magic", vec![]),
        ("wrong-magic", "magic", changed(1, b't')),
        ("later-version", "version", changed(8, 2)),
        ("header-alone", "truncated", HEADER.to_vec()),
        (
            "no-trailer",
            "truncated",
            rechain(&good, |payloads| payloads.truncate(2)),
        ),
        (
            "trailing-byte",
            "trailing-bytes",
            [&good[..], &[0]].concat(),
        ),
        ("damaged-payload", "hash", changed(18, 9)),
        ("huge-chunk", "limit", [HEADER, &[0xff; 4]].concat()),
        ("empty-ledger", "empty", write(&[])),
        ("empty-payload", "payload", chain(&[[]])),
        ("unknown-kind", "kind", chain(&[[0x7f]])),
        (
            "spare-payload-byte",
            "payload",
            rechain(&good, |payloads| payloads[0].push(0)),
        ),
        (
            "field-past-payload",
            "payload",
            chain(&[[&[2][..], &[0xff; 8], &[0x7f]].concat()]),
        ),
        ("padded-number", "number", chain(&[[2, 0x81, 0x00, 1, 0]])),
        ("padded-work", "number", padded(3, &[0x84, 0x00])),
        ("padded-kind", "kind", padded(0, &[0x81, 0x00])),
        (
            "padded-index",
            "number",
            rechain(&good, |payloads| {
                drop(payloads[2].splice(1..2, [0x82, 0x00]))
            }),
        ),
        (
            "ten-byte-number",
            "number",
            chain(&[[&[2, 0x81][..], &[0x80; 8], &[2, 1, 0]].concat()]),
        ),
        (
            "wrong-lemma-count",
            "index",
            rechain(&good, |payloads| payloads[2][1] += 1),
        ),
        (
            "spare-trailer-byte",
            "payload",
            rechain(&good, |payloads| payloads[2].push(0)),
        ),
        (
            "wrong-total-work",
            "index",
            rechain(&good, |payloads| payloads[2][2] += 1),
        ),
        (
            "wrong-chunk-length",
            "index",
            rechain(&good, |payloads| payloads[2][4] += 1),
        ),
        (
            "wrong-trailer-offset",
            "index",
            rechain(&good, |payloads| payloads[2][8] += 1),
        ),
    ]
}

fn refused_trees() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let head = part(2, 1, 3, &[], SECOND, &TWO_SPLITS);
    let tail = part(2, 1, 1, SECOND, &[], &[0x40]);
    let short = part(2, 1, 2, &[], &[0x00, 0, 0x40, 0], &TWO_SPLITS[..4]);
    let td1 = tree(1, 0, 2, &[0xc1, 0x00, 0xc0]);
    let then = |rest: &[_]| after_easy_bounds(1, rest);
    vec![
        (
            "lowered-bound",
            "leaf-open",
            after_easy_bounds(2, &[tree(3, 1, 2, ONE_MORE)]),
        ),
        (
            "cites-itself",
            "citation",
            after_easy_bounds(2, &[tree(3, 0, 1, &[0xc0])]),
        ),
        (
            "cites-later-lemma",
            "citation",
            write(&[td1, tree(3, 2, 2, ONE_MORE), tree(2, 1, 2, ONE_MORE)]),
        ),
        ("missing-child", "coverage", td2(&[])),
        ("extra-leaf", "coverage", td2(&[0x40, 0xc0])),
        (
            "changed-move",
            "leaf-open",
            after_easy_bounds(3, &[tree(3, 2, 2, &[0xc1, 0x00, 0xc2, 0x40, 0x01, 0x60])]),
        ),
        ("empty-leaf-on-open-case", "citation", td2(&[0xc0])),
        ("equal-cuts", "move", td2(&[0xc2, 0x00, 0x21, 0x42])),
        ("equal-first-cuts", "move", td2(&[0xc2, 0x02, 0x20, 0x40])),
        ("equal-last-cuts", "move", td2(&[0xc2, 0x00, 0x01, 0x62])),
        ("equal-outer-cuts", "move", td2(&[0xc2, 0x00, 0x02, 0x61])),
        ("move-through-wildcard", "move", td3(2, &[0xc1, 0x00, 0x60])),
        ("move-on-missing-point", "point", td2(&[0x43])),
        ("unfinished-leaf", "payload", td2(&[0x00])),
        ("split-inside-leaf", "step", td2(&[0x00, 0xc1, 0x00])),
        ("reserved-step", "step", td2(&[0xff])),
        ("reserved-cut-bit", "step", td2(&[0xa0, 0xc1])),
        ("reserved-last-bit", "step", td2(&[0xc2, 0x00, 0x41, 0x42])),
        (
            "split-without-wildcard",
            "split",
            td3(3, &[0xc1, 0x00, 0xc1, 0x00, 0xc0]),
        ),
        (
            "split-on-missing-point",
            "point",
            td3(2, &[0xc1, 0x01, 0xc0]),
        ),
        ("empty-tree", "empty", td3(0, &[])),
        ("tree-work-too-low", "work", td3(1, ONE_MORE)),
        ("tree-work-too-high", "work", td3(3, ONE_MORE)),
        ("size-zero", "limit", write(&[tree(0, 0, 1, &[0xc0])])),
        (
            "first-chunk-alone",
            "tiling",
            then(std::slice::from_ref(&head)),
        ),
        (
            "last-chunk-alone",
            "tiling",
            then(std::slice::from_ref(&tail)),
        ),
        ("gap-between-chunks", "tiling", then(&[short, tail.clone()])),
        (
            "repeated-chunk",
            "tiling",
            then(&[head.clone(), head.clone(), tail.clone()]),
        ),
        (
            "bound-changes-between-chunks",
            "tiling",
            then(&[head.clone(), part(2, 0, 1, SECOND, &[], &[0x40])]),
        ),
        (
            "size-changes-between-chunks",
            "tiling",
            then(&[head.clone(), part(3, 1, 1, SECOND, &[], &[0x40])]),
        ),
        (
            "lemma-inside-tree",
            "tiling",
            then(&[head, sorting(&[1], &[]), tail.clone()]),
        ),
        (
            "chunk-stops-before-its-end",
            "coverage",
            then(&[part(2, 1, 2, &[], SECOND, &TWO_SPLITS[..4]), tail]),
        ),
    ]
}

fn refused_distances() -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let reverse = [4, 3, 2, 1];
    let ample = |values: &[u8], bound| write(&[lower_bound(values, bound, 1 << 20, 1 << 30)]);
    vec![
        ("repeated-value", "permutation", chain(&[[2, 2, 1, 1, 0]])),
        ("no-values", "permutation", chain(&[[2, 0, 0]])),
        (
            "sorting-too-short",
            "unsorted",
            write(&[sorting(&[3, 2, 1], &[[1, 2, 3]])]),
        ),
        (
            "sorting-past-the-end",
            "move",
            write(&[sorting(&[2, 1], &[[1, 2, 4]])]),
        ),
        (
            "sorting-from-zero",
            "move",
            write(&[sorting(&[2, 1], &[[0, 1, 2]])]),
        ),
        (
            "sorting-empty-block",
            "move",
            write(&[sorting(&[1, 2], &[[1, 1, 2]])]),
        ),
        (
            "sorting-empty-second-block",
            "move",
            write(&[sorting(&[1, 2], &[[1, 2, 2]])]),
        ),
        ("raised-lower-bound", "sortable", ample(&reverse, 3)),
        ("lower-bound-on-identity", "sortable", ample(&[1, 2, 3], 0)),
        // A search that skips a state once it has failed with fewer moves "proves" this one.
        (
            "state-met-again-with-more-moves",
            "sortable",
            ample(&[7, 5, 3, 1, 8, 6, 4, 2], 4),
        ),
        (
            "search-states-too-low",
            "work",
            write(&[lower_bound(&reverse, 2, 0, 50)]),
        ),
        (
            "search-states-too-high",
            "work",
            write(&[lower_bound(&reverse, 2, 2, 50)]),
        ),
        (
            "search-work-too-low",
            "work",
            write(&[lower_bound(&reverse, 2, 1, 49)]),
        ),
        (
            "search-work-too-high",
            "work",
            write(&[lower_bound(&reverse, 2, 1, 51)]),
        ),
        (
            "huge-search",
            "limit",
            write(&[lower_bound(&reverse, 2, 1, 1 << 62)]),
        ),
    ]
}

/// Each file's name, its verdict or reason, and its bytes.
fn catalogue() -> Vec<(String, &'static str, Vec<u8>)> {
    let read = |&(name, verdict)| (name, verdict, fixture(name));
    let accepted = [
        accepted(),
        rule_vectors::accepted(),
        parity_vectors::accepted(),
        exception_vectors::accepted(),
        FIXTURES.iter().map(read).collect(),
    ]
    .concat();
    let refused = [
        refused_files(),
        refused_trees(),
        rule_vectors::refused(),
        refused_bracelets(),
        refused_distances(),
        refused_lists(),
        parity_vectors::refused(),
        exception_vectors::refused(),
    ]
    .concat();
    let groups = [("accepted", accepted), ("refused", refused)].into_iter();
    groups
        .flat_map(|(group, vectors)| {
            vectors.into_iter().map(move |(name, expected, bytes)| {
                (format!("{group}/{name}.tdcert"), expected, bytes)
            })
        })
        .collect()
}

#[test]
fn accepted_vectors_open_whole_and_are_written_back_the_same() {
    for (name, _, bytes) in catalogue()
        .into_iter()
        .filter(|(name, ..)| name.starts_with("accepted"))
    {
        assert_eq!(
            write(&chunks(&Certificate::new(bytes.clone()).unwrap())),
            bytes,
            "{name}"
        );
    }
}

#[test]
fn the_published_files_are_these_vectors() {
    let mut table = "file\texpected\n".to_string();
    let mut files = Vec::new();
    for (name, expected, bytes) in catalogue() {
        table += &format!("{name}\t{expected}\n");
        files.push((name, bytes));
    }
    let count = files.len();
    files.push(("expected.tsv".into(), table.into()));
    for (name, bytes) in files {
        let path = vectors().join(&name);
        let stored = fs::read(&path).ok();
        if stored.as_ref() != Some(&bytes) {
            assert!(
                std::env::var_os("TDCERT_WRITE_VECTORS").is_some(),
                "{name} differs"
            );
            fs::write(&path, &bytes).unwrap();
        }
    }
    let stored =
        ["accepted", "refused"].map(|group| fs::read_dir(vectors().join(group)).unwrap().count());
    assert_eq!(
        stored[0] + stored[1],
        count,
        "a file is not in the catalogue"
    );
}
