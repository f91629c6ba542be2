//! The paper's statements on moves and contraction, against breadth-first search.

use std::collections::{HashMap, VecDeque};

use tdcert::bracelets::{CyclicTargetPair, Error, Letter, Permutation};

use crate::{cycle, cycles, word};

fn triples(n: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..n).flat_map(move |a| (a + 1..n).flat_map(move |b| (a + 1..n).map(move |c| [a, b, c])))
}

/// The distance of each ordinary pair on `n` symbols.
fn distances(n: usize) -> HashMap<CyclicTargetPair, usize> {
    let sorted = CyclicTargetPair::from_one_line(&(1..n).collect::<Vec<_>>()).unwrap();
    let mut distances = HashMap::from([(sorted.clone(), 0)]);
    let mut queue = VecDeque::from([(sorted, 0)]);
    while let Some((pair, distance)) = queue.pop_front() {
        for next in triples(n).filter_map(|step| pair.apply(step).ok()) {
            distances.entry(next.clone()).or_insert_with(|| {
                queue.push_back((next, distance + 1));
                distance + 1
            });
        }
    }
    distances
}

#[test]
fn contraction_and_symmetry_keep_the_distance_and_the_norm_bounds_it() {
    let (shorter, all) = (distances(6), distances(7));
    assert_eq!(all.len(), 720);
    for (pair, &distance) in &all {
        assert!(pair.omega().three_norm().unwrap() <= distance);
        for x in 0..7 {
            let adjacency = pair.current().image((x + 6) % 7) == x;
            let contracted = pair.contract(x).map(|smaller| shorter[&smaller]);
            assert_eq!(contracted.ok(), adjacency.then_some(distance));
        }
        for member in pair.current().extended_toric_class() {
            let other = CyclicTargetPair::from_one_line(&member.cycles()[0][1..]).unwrap();
            assert_eq!(all[&other], distance);
        }
    }
}

#[test]
fn moves_are_as_the_paper_classifies_them() {
    let fixed_points = |omega: &Permutation| (0..7).filter(|&x| omega.image(x) == x).count();
    for pair in distances(7).keys() {
        for step in triples(7).filter(|[_, b, c]| b != c) {
            let pieces = (&cycles(7, &[&step]) * pair.current()).cycles().len();
            assert_eq!(pieces, if pair.is_applicable(step) { 1 } else { 3 });
            if let Ok(next) = pair.apply(step) {
                let change = pair.move_type(step).unwrap();
                let gains = fixed_points(next.omega()) > fixed_points(pair.omega());
                assert!([-2, 0, 2].contains(&change));
                assert_eq!(pair.is_qualifying(step), change == 2 && gains);
                assert_eq!(next.target(), pair.target());
            }
        }
        // The even-pair reduction.
        if pair
            .omega()
            .cycles()
            .iter()
            .any(|cycle| cycle.len() % 2 == 0)
        {
            assert!(triples(7).any(|step| pair.is_qualifying(step)));
        }
    }
}

#[test]
fn bad_values_are_refused() {
    let from = CyclicTargetPair::from_one_line;
    assert_eq!(from(&[1, 1]), Err(Error::NotAPermutation(1)));
    assert_eq!(from(&[0, 1]), Err(Error::NotAPermutation(0)));
    assert_eq!(from(&[1, 3]), Err(Error::NotAPermutation(3)));
    assert_eq!(
        from(&[]).unwrap().contract(0),
        Err(Error::NotContractible(0))
    );
    let pair = from(&[1, 3, 2]).unwrap();
    assert_eq!(pair.canonical_word(), Err(Error::FixedPoint(1)));
    assert_eq!(pair.contract(9), Err(Error::NotContractible(9)));
    for step in [
        [0, 0, 1],
        [0, 1, 1],
        [0, 1, 0],
        [9, 0, 1],
        [0, 1, 9],
        [0, 2, 3],
    ] {
        assert_eq!(pair.apply(step), Err(Error::NotApplicable(step)));
    }
    let long = from(&(1..=24).rev().collect::<Vec<_>>()).unwrap();
    assert_eq!(long.canonical_word(), Err(Error::TooManySymbols(24)));
    assert_eq!(cycle(&[0, 1]).three_norm(), Err(Error::OddPermutation));
    let broken = CyclicTargetPair::new(cycles(3, &[]), cycles(3, &[]));
    assert_eq!(broken, Err(Error::NotOneCycle("current cycle")));
    let [a, b] = [0, 1].map(|colour| Letter { colour, rank: None });
    for images in [&[a][..], &[a, a], &[b, a]] {
        assert_eq!(word("AAABB").auxiliary(images), Err(Error::NotAuxiliary));
    }
}
