use std::sync::Arc;

use tdcert_format::{Certificate, Node, Permutation, Shadow, Writer};

use super::*;
use crate::distance::leaf;
use crate::run::progress::Statement;
use crate::search::{Search, Tuned};

// Eriksson et al. (2001).
const DIAMETERS: [u8; 9] = [0, 0, 1, 2, 3, 3, 4, 4, 5];

fn with_tree<T>(search: &dyn Search, goal: &Goal, work: impl FnOnce(&Tree) -> T) -> T {
    let settle = |goal: &Goal, pattern: &Pattern| {
        leaf::close(goal, pattern).map_or(Settled::Refuted, Settled::Leaf)
    };
    let rule = FixedSize::new(search, goal.clone(), &settle);
    work(&Tree::new(&rule, &Cancel::default()))
}

/// A file with the tree for `goal` alone.
pub(crate) fn grow(search: &dyn Search, goal: &Goal) -> Result<Vec<u8>, ProveError> {
    let mut writer = Writer::new(Vec::new())?;
    with_tree(search, goal, |tree| {
        tree.write(&Tally::default(), None, &mut writer, &|_, _| {})
    })?;
    Ok(writer.finish()?.0)
}

#[test]
fn a_sample_comes_near_the_tree_and_a_wide_one_is_exact() {
    let (search, goal) = (Tuned::fastest(), Goal::new(&DIAMETERS, 5));
    let certificate = Certificate::new(grow(&search, &goal).unwrap()).unwrap();
    let nodes = certificate.lemmas()[0].work() as f64;
    let sample = |goal: &Goal, width| {
        let mut estimate = Estimate::empty(Statement::Tree {
            size: 9,
            bound: 5,
            cites: 0,
        });
        with_tree(&search, goal, |tree| {
            sample::add(tree, width, &mut estimate)
        })
        .map(|()| estimate.nodes)
    };
    assert_eq!(sample(&goal, usize::MAX).unwrap(), nodes);
    let ratio = sample(&goal, 50).unwrap() / nodes;
    assert!(ratio != 1.0 && (0.5..2.0).contains(&ratio), "{ratio}");
    let refuted = sample(&Goal::new(&DIAMETERS[..6], 3), usize::MAX);
    assert!(matches!(refuted, Err(ProveError::Counterexample(_))));
}

/// Lists that are long or short, each cited by the trees of the next sizes, for every bound that it helps with.
#[test]
fn lists_and_the_trees_that_cite_them_agree_with_breadth_first_search() {
    let distances = Vec::from_iter((0..=9).map(crate::distance::tests::breadth_first));
    let above = |size: u8, bound: u8| {
        let hard = distances[usize::from(size)]
            .iter()
            .filter(move |one| one.1 > bound.into());
        hard.map(|one| Permutation::new(one.0.clone()).unwrap())
    };
    let (search, cancel, mut base) = (Tuned::fastest(), Cancel::default(), Vec::new());
    crate::prove(8, &Default::default(), &mut base, |_| {}).unwrap();
    let settle = |goal: &Goal, pattern: &Pattern| match leaf::close(goal, pattern) {
        Ok(witness) => Settled::Leaf(witness),
        Err(permutation) if goal.has_exceptions() => Settled::Listed(permutation),
        Err(_) => Settled::Refuted,
    };
    let grow = |goal: Goal, writer: &mut Writer<Vec<u8>>| {
        let rule = FixedSize::new(&search, goal, &settle);
        Tree::new(&rule, &cancel).write(&Tally::default(), None, writer, &|_, _| {})
    };
    let goal = |size: u8, bound| Goal::new(&DIAMETERS[..size.into()], bound).with_repeats(true);
    let mut citing_leaves = 0;
    for (cited, spared, size) in [
        (4, 2, 5),
        (4, 2, 6),
        (4, 2, 7),
        (5, 2, 7),
        (6, 3, 7),
        (6, 3, 8),
        (6, 3, 9),
        (7, 3, 9),
        (8, 4, 9),
    ] {
        let shadow = Arc::new(Shadow::new(cited, above(cited, spared)));
        let diameter = distances[usize::from(size)].last().unwrap().1 as u8;
        for (bound, is_list) in [
            (diameter - 1, true),
            (diameter - 1, false),
            (diameter, false),
        ] {
            let mut writer = Writer::resume(base.clone(), &base[..], |_, _| true).unwrap();
            grow(goal(cited, spared).with_exceptions(), &mut writer).unwrap();
            let citing = goal(size, bound).citing(shadow.clone(), spared);
            let outcome = grow(
                if is_list {
                    citing.with_exceptions()
                } else {
                    citing
                },
                &mut writer,
            );
            if let Err(ProveError::Counterexample(found)) = outcome {
                assert!(
                    !is_list && above(size, bound).any(|one| one == found),
                    "{found}"
                );
                continue;
            }
            let (bytes, count) = (writer.finish().unwrap().0, above(size, bound).count());
            let verdict = tdcert_verify::verify(&bytes[..], &Default::default()).unwrap();
            assert!(is_list || count == 0);
            assert!(
                !is_list || verdict.claim == format!("exceptions({size}, {bound}) <= {count}"),
                "{verdict:?}"
            );

            let certificate = Certificate::new(bytes).unwrap();
            let lemma = certificate.lemmas().last().unwrap();
            let mut reader = tdcert_format::TreeReader::new(&certificate, lemma, 0..1).unwrap();
            while let Some((pattern, node)) = reader.read().unwrap() {
                let is_citing = |moves: Vec<_>| {
                    !goal(size, bound).is_closed_by(&pattern, &moves.into_iter().collect())
                };
                citing_leaves += usize::from(
                    matches!(node, Node::Leaf(moves) if !moves.is_empty() && is_citing(moves.clone())),
                );
            }
        }
    }
    assert!(citing_leaves > 1000, "{citing_leaves}");
}
