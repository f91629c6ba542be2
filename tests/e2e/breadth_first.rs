//! Certificates for n up to 8, against the distance of every permutation.

use std::collections::{HashMap, VecDeque};

use tdcert_format::{Certificate, Chunk, Claim, Cut, Move, Node, Pattern, Side, Word};

use crate::support::forge::{lower_bound, parity_bound, write};
use crate::support::{outcome, without_repeats};

const LAST: u8 = 8;

pub fn distances(size: u8) -> HashMap<Vec<u8>, usize> {
    let sorted: Vec<u8> = (1..=size).collect();
    let mut found = HashMap::from([(sorted.clone(), 0)]);
    let mut queue = VecDeque::from([sorted]);
    while let Some(values) = queue.pop_front() {
        let next = found[&values] + 1;
        for k in 0..=values.len() {
            for j in 0..k {
                for i in 0..j {
                    let moved = [&values[..i], &values[j..k], &values[i..j], &values[k..]].concat();
                    if !found.contains_key(&moved) {
                        found.insert(moved.clone(), next);
                        queue.push_back(moved);
                    }
                }
            }
        }
    }
    found
}

struct Tree {
    pattern: Pattern,
    node: Node,
    children: Vec<Tree>,
}

fn read_tree(pattern: Pattern, size: u8, steps: &mut &[u8]) -> Tree {
    let node = Node::read(steps).unwrap();
    let children = match node {
        Node::Split(split) => pattern
            .children(split, size)
            .map(|child| read_tree(child, size, steps))
            .collect(),
        _ => Vec::new(),
    };
    Tree {
        pattern,
        node,
        children,
    }
}

/// Two cyclic orders of the values, each written from 0, and the value that each label stands for.
struct Instance {
    orders: [Vec<u8>; 2],
    values: Vec<u8>,
}

impl Instance {
    fn position(&self, word: Word, label: u8) -> usize {
        self.orders[word as usize]
            .iter()
            .position(|&value| value == self.values[usize::from(label)])
            .unwrap()
    }

    fn matches(&self, pattern: &Pattern) -> bool {
        Word::BOTH.into_iter().all(|word| {
            let labels = &pattern.labels(word)[..pattern.points()];
            let mut positions: Vec<usize> = labels
                .iter()
                .map(|&label| self.position(word, label))
                .collect();
            positions.push(self.orders[0].len());
            positions.windows(2).enumerate().all(|(gap, pair)| {
                pair[0] + 1 == pair[1]
                    || pair[0] < pair[1] && pattern.wildcards(word) >> gap & 1 == 1
            })
        })
    }

    /// The number of values before a cut.
    fn place(&self, word: Word, Cut(side, point): Cut) -> usize {
        match (side, self.position(word, point.label())) {
            (Side::After, position) => position + 1,
            (Side::Before, 0) => self.orders[0].len(),
            (Side::Before, position) => position,
        }
    }

    /// Goes down to the one leaf that matches.
    fn fall<'a>(&mut self, tree: &'a Tree) -> (Pattern, &'a [Move]) {
        assert!(self.matches(&tree.pattern));
        let split = match &tree.node {
            Node::Split(split) => split,
            Node::Leaf(moves) => return (tree.pattern, moves),
            other => panic!("unexpected {other:?}"),
        };
        let order = &self.orders[split.0 as usize];
        let neighbour = order[(self.place(split.0, split.1) - split.1.0 as usize) % order.len()];
        if !self.values.contains(&neighbour) {
            self.values.push(neighbour);
        }
        let fits = |child: &&Tree| {
            child.pattern.points() == self.values.len() && self.matches(&child.pattern)
        };
        let matching: Vec<&Tree> = tree.children.iter().filter(fits).collect();
        assert_eq!(
            matching.len(),
            1,
            "{:?} below {}",
            self.orders,
            tree.pattern
        );
        self.fall(matching[0])
    }

    /// The current order, with the points renamed so that the target is sorted.
    fn permutation(&self) -> Vec<u8> {
        let rank = |value| {
            self.orders[1]
                .iter()
                .position(|other| other == value)
                .unwrap() as u8
        };
        self.orders[0][1..].iter().map(rank).collect()
    }
}

#[test]
fn each_permutation_falls_into_a_leaf_whose_moves_do_what_it_claims() {
    let certificate = Certificate::new(without_repeats(LAST)).unwrap();
    let mut diameters = vec![0];
    for lemma in certificate.lemmas() {
        let Claim::DiameterAtMost { size, bound } = certificate.claim(lemma).unwrap() else {
            continue;
        };
        let distances = distances(size);
        assert_eq!(distances.len(), (1..=usize::from(size)).product::<usize>());
        assert_eq!(distances.values().max(), Some(&bound.into()), "TD({size})");
        diameters.push(usize::from(bound));

        let Chunk::Tree(mut chunk) = certificate.chunk(lemma, 0).unwrap() else {
            panic!("not a tree")
        };
        let tree = read_tree(Pattern::root(), size, &mut chunk.steps);
        for (values, &distance) in &distances {
            let orders = [[&[0], &values[..]].concat(), (0..=size).collect()];
            let mut instance = Instance {
                orders,
                values: vec![0],
            };
            let (mut pattern, moves) = instance.fall(&tree);
            for &step in moves {
                let (word, cuts) = pattern.cuts(step).unwrap();
                let mut places = cuts.map(|cut| instance.place(word, cut));
                places.sort_unstable();
                instance.orders[word as usize][places[0]..places[2]]
                    .rotate_left(places[1] - places[0]);
                pattern = pattern.after(step).unwrap();
                assert!(instance.matches(&pattern), "{values:?} after {step:?}");
            }
            let left = distances[&instance.permutation()];
            assert!(distance <= moves.len() + left);
            assert!(left <= diameters[usize::from(size).saturating_sub(pattern.adjacencies())]);
            assert!(moves.len() + left <= bound.into(), "{values:?}");
        }
    }
    assert_eq!(diameters.len(), usize::from(LAST) + 1);
}

/// With ample stated work, a true lower bound fails only on the count, after a full search.
#[test]
fn the_verifier_refutes_exactly_the_bounds_below_the_distance() {
    for size in 1..=LAST {
        let mut all: Vec<_> = distances(size).into_iter().collect();
        all.sort();
        fastrand::Rng::with_seed(size.into()).shuffle(&mut all);
        for (values, distance) in all.into_iter().take(720) {
            for lemma in [lower_bound, parity_bound] {
                let search = |bound: usize| {
                    outcome(&write(&[lemma(&values, bound as u8, 1 << 20, 1 << 30)]))
                };
                assert_eq!(search(distance), "sortable", "{values:?}");
                assert!(
                    distance == 0 || search(distance - 1) == "work",
                    "{values:?}"
                );
            }
        }
    }
}
