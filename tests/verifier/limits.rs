//! Each limit of the spec, at the limit and one past it.

use std::iter::repeat_n;

use tdcert_format::{Cut, Move, Pattern, Point, Side, Split, Witness, Word, Writer};

use crate::support::forge::*;
use crate::support::{check_with, outcome};

#[test]
fn a_tree_has_a_size_of_at_most_31() {
    assert_eq!(outcome(&after_easy_bounds(31, &[])), "TD(31) <= 30");
    assert_eq!(outcome(&after_easy_bounds(32, &[])), "limit");
}

/// Splits until the middle child has no wildcard, and closes the other children with one move.
fn deep_tree(pattern: &Pattern, go_on: bool, nodes: &mut Vec<Vec<u8>>) {
    if !go_on || pattern.permutation().is_some() {
        let join = Move::Single(Word::Target, Point::new(0), Cut(Side::After, Point::new(1)));
        return nodes.push(
            Witness::from_iter(pattern.after(join).map(|_| join))
                .steps()
                .to_vec(),
        );
    }
    let newest = pattern.points() as u8 - 1;
    nodes.push(vec![0xc1, newest]);
    let children = pattern.children(
        Split(Word::Current, Cut(Side::After, Point::new(newest))),
        31,
    );
    let middle = children.len() / 2;
    children
        .enumerate()
        .for_each(|(number, child)| deep_tree(&child, number == middle, nodes));
}

#[test]
fn a_tree_can_use_all_32_points() {
    let mut nodes = Vec::new();
    deep_tree(&Pattern::root(), true, &mut nodes);
    assert_eq!(nodes.iter().filter(|node| node[0] == 0xc1).count(), 31);
    assert_eq!(
        outcome(&after_easy_bounds(
            30,
            &[tree(31, 30, nodes.len() as u64, &nodes.concat())]
        )),
        "TD(31) <= 30"
    );
}

#[test]
fn endless_splits_run_out_of_wildcards() {
    let steps: Vec<u8> = (0..1_000_000)
        .flat_map(|depth| [0xc1, (depth % 32) as u8])
        .collect();
    assert_eq!(outcome(&write(&[tree(31, 30, 1_000_000, &steps)])), "split");
}

#[test]
fn a_long_leaf_does_not_wrap_its_count_of_moves() {
    // Each move swaps 1 and 2, so an odd number of them sorts `0 1 2 | 0 2 1`.
    let leaf = |moves: usize| {
        let mut steps = vec![0xc1, 0x00, 0xc1, 0x40, 0xc0];
        steps.extend(
            repeat_n([0xc2, 0, 1, 2], moves - 1)
                .flatten()
                .chain([0xc2, 0, 1, 0x42]),
        );
        outcome(&after_easy_bounds(1, &[tree(2, 255, 4, &steps)]))
    };
    assert_eq!(leaf(255), "TD(2) <= 255");
    assert_eq!(leaf(257), "leaf-open");
    assert_eq!(leaf(65_537), "leaf-open");
}

#[test]
fn a_tree_chunk_states_at_most_2_to_the_24_nodes() {
    assert_eq!(
        outcome(&after_easy_bounds(1, &[tree(2, 1, 1 << 24, ONE_MORE)])),
        "work"
    );
    assert_eq!(
        outcome(&after_easy_bounds(
            1,
            &[tree(2, 1, (1 << 24) + 1, ONE_MORE)]
        )),
        "limit"
    );
}

#[test]
fn a_lower_bound_states_at_most_2_to_the_23_states() {
    assert_eq!(
        outcome(&write(&[lower_bound(&[2, 1], 0, 1 << 23, 0)])),
        "work"
    );
    assert_eq!(
        outcome(&write(&[lower_bound(&[2, 1], 0, (1 << 23) + 1, 0)])),
        "limit"
    );
}

#[test]
fn the_lower_bounds_state_at_most_2_to_the_36_work_together() {
    let with = |work| {
        outcome(&write(&[
            lower_bound(&[4, 3, 2, 1], 2, 1, 50),
            lower_bound(&[2, 1], 0, 0, work),
        ]))
    };
    assert_eq!(with((1 << 36) - 50), "work");
    assert_eq!(with((1 << 36) - 49), "limit");
    assert_eq!(with((1 << 63) - 1), "limit");
}

#[test]
fn a_tiny_file_cannot_order_more_search_than_it_states() {
    let reverse: Vec<u8> = (1..=255).rev().collect();
    assert_eq!(
        outcome(&write(&[lower_bound(&reverse, 200, 1000, 1000)])),
        "work"
    );
}

/// Left to run, the second search takes many minutes.
#[test]
fn a_refusal_ends_the_searches_that_come_after_it() {
    let hard = [4, 3, 2, 1, 5, 13, 12, 11, 10, 9, 8, 7, 6];
    let reverse: Vec<u8> = (1..=25).rev().collect();
    let lemmas = [
        lower_bound(&hard, 7, 1 << 20, 1 << 30),
        lower_bound(&reverse, 14, 1 << 23, 1 << 35),
    ];
    let why = check_with(&write(&lemmas), 2).unwrap_err();
    assert!(
        why.starts_with("lemma 1, ") && why.contains("work"),
        "{why}"
    );
}

#[test]
fn a_permutation_has_at_most_255_values() {
    let rotated: Vec<u8> = (2..=255).chain([1]).collect();
    let bytes = write(&[
        lower_bound(&rotated, 0, 0, 0),
        sorting(&rotated, &[[1, 255, 256]]),
    ]);
    assert!(outcome(&bytes).ends_with(" 254 255 1) = 1"));
    let too_long: Vec<u8> = [2, 0x80, 0x02]
        .into_iter()
        .chain(1..=255)
        .chain([0, 0])
        .collect();
    assert_eq!(outcome(&chain(&[too_long])), "permutation");
}

#[test]
fn a_payload_has_at_most_2_to_the_24_bytes() {
    // The fields before the moves take 10 bytes, and an even number of swaps changes nothing.
    let bytes = write(&[sorting(
        &[1, 2, 3, 4],
        &vec![[1, 2, 3]; ((1 << 24) - 10) / 3],
    )]);
    assert_eq!(payloads(&bytes)[0].len(), 1 << 24);
    assert_eq!(outcome(&bytes), "d(1 2 3 4) <= 5592402");
    assert_eq!(
        outcome(&rechain(&bytes, |payloads| payloads[0].push(0))),
        "limit"
    );
}

#[test]
#[ignore = "takes over a minute"]
fn a_file_has_at_most_2_to_the_22_chunks() {
    let lemma = sorting(&[1], &[]);
    let mut writer = Writer::new(std::io::sink()).unwrap();
    (0..1 << 22).for_each(|_| writer.write(&lemma).unwrap());
    assert!(writer.write(&lemma).is_err());
    // The refusal comes at the first lemma past the limit, so all before it have passed.
    let why = check_with(&chain(&vec![[2, 1, 1, 0]; (1 << 22) + 1]), 1).unwrap_err();
    assert!(
        why.starts_with("lemma 4194305, ") && why.contains("limit"),
        "{why}"
    );
}

/// This permutation has a move to spare over its norm, so a search with a move too many is larger.
#[test]
fn a_search_with_a_spare_move_has_exactly_its_stated_size() {
    let hard = [4, 3, 2, 1, 5, 13, 12, 11, 10, 9, 8, 7, 6];
    let stating = |states| outcome(&write(&[lower_bound(&hard, 7, states, 3_933_578)]));
    assert_eq!(stating(1206), "d(4 3 2 1 5 13 12 11 10 9 8 7 6) >= 8");
    assert_eq!(stating(1207), "work");
}

/// With a move to spare and two even cycles, this search keeps moves that join three cycles.
#[test]
fn a_search_that_joins_cycles_has_exactly_its_stated_size() {
    let hard = [4, 3, 2, 1, 5, 13, 12, 11, 10, 9, 8, 7, 6, 14, 17, 16, 15];
    assert!(outcome(&write(&[lower_bound(&hard, 9, 9609, 91_105_136)])).ends_with(") >= 10"));
}
