use std::collections::{BTreeSet, HashMap};
use std::ops::ControlFlow;

use fastrand::Rng;

use super::levels::{Levels, LowerBoundError};
use super::search::{Outcome, Search};
use super::*;
use crate::permutation::ring::all_moves;

fn shuffled(size: u8, random: &mut Rng) -> Vec<u8> {
    let mut values: Vec<u8> = (1..=size).collect();
    random.shuffle(&mut values);
    values
}

fn solve(values: &[u8], time_limit: Option<Duration>) -> Solution {
    let permutation = Permutation::new(values.to_vec()).unwrap();
    let solution = sort(&permutation, time_limit);
    let mut moves = solution.moves.iter();
    let end = moves.try_fold(permutation, |now, &step| now.after(step));
    assert!(end.unwrap().values().is_sorted(), "{values:?}");
    solution
}

fn distance(values: &[u8]) -> usize {
    let solution = solve(values, None);
    assert!(solution.is_optimal(), "{values:?}");
    solution.lower_bound
}

fn ring<const N: usize>(values: &[u8]) -> Ring<N> {
    Ring::new(&[&[0], values].concat())
}

/// Descending runs of these lengths, with an item in its own place between each two.
fn reversed_runs(lengths: &[u8]) -> Vec<u8> {
    let mut values = Vec::new();
    for &length in lengths {
        if !values.is_empty() {
            values.push(values.len() as u8 + 1);
        }
        let before = values.len() as u8;
        values.extend((before + 1..=before + length).rev());
    }
    values
}

pub(crate) fn breadth_first(size: u8) -> Vec<(Vec<u8>, usize)> {
    let mut found = vec![(Vec::from_iter(1..=size), 0)];
    let mut seen: rustc_hash::FxHashSet<_> = [found[0].0.clone()].into_iter().collect();
    let (mut done, mut next) = (0, Vec::new());
    while let Some((values, distance)) = found.get(done).cloned() {
        for [i, j, k] in all_moves(values.len() + 1).map(|cuts| cuts.map(usize::from)) {
            next.clone_from(&values);
            next[i..k].rotate_left(j - i);
            if !seen.contains(&next) {
                seen.insert(next.clone());
                found.push((next.clone(), distance + 1));
            }
        }
        done += 1;
    }
    found
}

/// One search serves all permutations, so that what it remembers of one must hold for the others.
fn agrees_with_breadth_first_search(size: u8) {
    let all = breadth_first(size);
    assert_eq!(all.len(), (1..=usize::from(size)).product::<usize>());
    let (mut search, mut by_key) = (Search::<SMALL>::new(None), HashMap::new());
    search.grant(u64::MAX);
    for (values, expected) in all {
        assert_eq!(distance(&values), expected, "{values:?}");
        let ring = ring::<SMALL>(&values);
        assert!(products::fewest::<SMALL>(ring.points()) <= expected);
        assert_eq!(
            *by_key
                .entry(crate::permutation::class::least::<SMALL>(ring.points()))
                .or_insert(expected),
            expected
        );
        for limit in expected.saturating_sub(2)..=expected {
            let is_refuted = matches!(search.run(&ring, limit), Outcome::Refuted);
            assert_eq!(is_refuted, limit < expected, "{values:?} in {limit}");
        }
    }
}

#[test]
fn every_distance_up_to_eight_items_is_right() {
    (1..=8).for_each(agrees_with_breadth_first_search);
}

#[test]
#[ignore = "takes ten times as long as the rest"]
fn every_distance_of_nine_items_is_right() {
    agrees_with_breadth_first_search(9);
}

#[test]
fn descents_are_the_moves_that_lower_the_norm() {
    let mut random = Rng::with_seed(1);
    for size in (2..=24).flat_map(|size| [size; 20]) {
        let ring = ring::<SMALL>(&shuffled(size, &mut random));
        let cycles = ring.cycles(random.usize(..ring.size().max(1)));
        let mut listed = BTreeSet::new();
        let _ = cycles.descents(|step| {
            listed.insert(step);
            ControlFlow::<()>::Continue(())
        });
        let lowers = |&step: &Cuts| ring.after(step).cycles(0).norm < cycles.norm;
        assert_eq!(listed, all_moves(ring.size()).filter(lowers).collect());
        assert!(!cycles.is_stuck() || listed.is_empty());
    }
}

#[test]
fn a_move_changes_the_products_by_one_at_most() {
    let mut random = Rng::with_seed(2);
    for size in [5, 20, 63, 64, 65, 130, 255] {
        let (mut order, mut before) = (Vec::from_iter(0..=size), 0);
        for _ in 0..300 {
            let mut cuts = [0; 3].map(|_| random.usize(1..=order.len()));
            cuts.sort_unstable();
            order[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
            let now = products::fewest::<LARGE>(&order);
            assert!(now.abs_diff(before) <= 1, "{order:?}");
            // The rank of the form is the number of points less the number of cycles.
            let ring = Ring::<LARGE>::new(&order);
            let half_rank = (ring.size() - ring.cycles(0).iter().count()) / 2;
            assert!((half_rank..=half_rank + 1).contains(&now), "{order:?}");
            before = now;
        }
    }
}

/// Small permutations have no separate parts, so these are built from two, with one move on top.
/// The search of a lower-bound lemma knows nothing but the norm, and confirms each distance.
#[test]
fn distances_with_separate_parts_agree_with_the_plain_search() {
    let mut random = Rng::with_seed(3);
    let mut by_parts_alone = 0;
    for _ in 0..1500 {
        let mut values = vec![4, 3, 2, 1, 5];
        let rest = shuffled(random.u8(3..=7), &mut random);
        values.extend(rest.iter().map(|value| value + 5));
        let mut cuts = [0; 3].map(|_| random.usize(..=values.len()));
        cuts.sort_unstable();
        values[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);

        let (found, ring) = (distance(&values), ring::<SMALL>(&values));
        let permutation = Permutation::new(values).unwrap();
        let shorter = Levels::within(u64::MAX).lower_bound(permutation.clone(), found as u8 - 1);
        assert_ne!(shorter, Err(LowerBoundError::Sortable), "{permutation}");
        let plain = products::fewest::<SMALL>(ring.points());
        by_parts_alone += usize::from(found > plain.max(ring.cycles(0).norm));
    }
    assert!(by_parts_alone > 100, "{by_parts_alone}");
}

#[test]
fn published_distances_are_found() {
    // Eriksson et al. (2001) for the reverse and the first two; Elias and Hartman (2006).
    for (runs, expected) in [
        (&[4, 8][..], 8),
        (&[4, 10], 9),
        (&[4, 8, 3], 10),
        (&[4, 10, 3], 11),
    ] {
        assert_eq!(distance(&reversed_runs(runs)), expected);
    }
    for size in (3..=70).chain(252..=255) {
        assert_eq!(distance(&reversed_runs(&[size])), usize::from(size) / 2 + 1);
    }
}

#[test]
fn large_random_permutations_are_solved_the_same_way_each_time() {
    let mut random = Rng::with_seed(4);
    for size in [30, 31, 32, 33, 100, 254, 255] {
        let values = shuffled(size, &mut random);
        let solution = solve(&values, None);
        assert!(solution.is_optimal());
        assert_eq!(solution, solve(&values, Some(Duration::MAX)));
    }
}

#[test]
fn a_search_out_of_time_gives_a_sorting_and_a_true_bound() {
    let solution = solve(&reversed_runs(&[4, 10, 3]), Some(Duration::ZERO));
    assert!(solution.lower_bound < 11 && solution.moves.len() >= 11);
    assert!(!solve(&reversed_runs(&[4; 51]), Some(Duration::ZERO)).is_optimal());
}

#[test]
fn a_cancelled_search_gives_a_sorting_and_a_true_bound() {
    let permutation = Permutation::new(reversed_runs(&[4; 51])).unwrap();
    let comparison = Comparison::new((&permutation).into(), None).unwrap();
    let limits = Limits::default();
    let solution = std::thread::scope(|scope| {
        let search = scope.spawn(|| comparison.solve(&limits));
        std::thread::sleep(Duration::from_millis(20));
        limits.cancel.cancel();
        search.join().unwrap()
    });
    let end = solution
        .moves
        .iter()
        .try_fold(permutation, |now, &step| now.after(step));
    assert!(!solution.is_optimal() && end.unwrap().values().is_sorted());
}

#[test]
fn a_beam_sorts_any_ring_and_reversed_runs_in_about_half_their_size() {
    let mut random = Rng::with_seed(5);
    let mut runs = Vec::new();
    while runs.len() < 200 {
        let before = runs.len() as u8;
        runs.extend((before + 1..=(before + random.u8(2..=10)).min(200)).rev());
    }
    let others = [1, 2, 9, 255].map(|size| (shuffled(size, &mut random), 4, usize::from(size)));
    for (values, width, most) in others.into_iter().chain([(runs, 128, 103)]) {
        let order = [&[0], &values[..]].concat();
        let moves = beam::sorting(Ring::<LARGE>::new(&order), width, &mut random, || false);
        assert!(lift(order, &moves.unwrap()).len() <= most);
    }
}

#[test]
fn a_search_past_its_work_gives_no_lemma() {
    let reverse = Permutation::new(vec![4, 3, 2, 1]).unwrap();
    let within = |work| Levels::within(work).lower_bound(reverse.clone(), 2);
    assert_eq!(within(49), Err(LowerBoundError::TooLarge));
    assert!(within(50).is_ok());
}
