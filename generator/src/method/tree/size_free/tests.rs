use tdcert_format::{Certificate, Linear, Node, TreeReader, Writer};

use super::*;
use crate::method::tree::Tree;
use crate::method::{Prover, Tally};
use crate::search::{Backend, Tuned};

/// The rule for a ratio, with skips and whole subtrees even in a small tree.
fn rule<'a>(search: &'a dyn Search, [q, p, width]: [u8; 3], cancel: &'a Cancel) -> SizeFree<'a> {
    let claim = Linear {
        q,
        p,
        c: 1,
        first: 1,
        width,
    };
    let rule = SizeFree::new(search, Goal::size_free(claim).with_repeats(true), cancel);
    SizeFree {
        first_skip: 4,
        whole_from: 4,
        ..rule
    }
}

/// A certificate with TD(1) to TD(6), and then the tree.
fn grow(rule: &SizeFree) -> Result<Vec<u8>, ProveError> {
    let mut base = Vec::new();
    crate::prove(6, &Default::default(), &mut base, |_| {})?;
    let mut writer = Writer::resume(base.clone(), &base[..], |_, _| true).unwrap();
    Tree::new(rule, rule.cancel).write(&Tally::default(), None, &mut writer, &|_, _| {})?;
    Ok(writer.finish()?.0)
}

#[test]
fn a_small_tree_with_skips_is_verified_and_is_the_same_on_the_reference() {
    let [tuned, reference] = [Backend::Auto, Backend::Reference].map(|backend| {
        let search = backend.start(None).unwrap();
        grow(&rule(&*search, [3, 2, 6], &Cancel::default())).unwrap()
    });
    assert!(tuned == reference);
    let verdict = tdcert_verify::verify(&tuned[..], &Default::default());
    assert_eq!(verdict.unwrap().claim, "3 TD(n) <= 2n + 1 for n >= 1");
    let certificate = Certificate::new(tuned).unwrap();
    let lemma = certificate.lemmas().last().unwrap();
    let mut reader = TreeReader::new(&certificate, lemma, 0..1).unwrap();
    let mut nodes = std::iter::from_fn(|| reader.read().unwrap());
    assert!(nodes.any(|(_, node)| matches!(node, Node::Skip(..))));
}

#[test]
fn a_search_that_gives_up_names_its_pattern() {
    let (search, cancel) = (Tuned::fastest(), Cancel::default());
    let rule = SizeFree {
        most_unfinished: 5,
        ..rule(&search, [12, 7, 12], &cancel)
    };
    let outcome = grow(&rule);
    assert!(
        matches!(&outcome, Err(ProveError::Resisting(pattern)) if pattern.points() == 4),
        "{outcome:?}"
    );
}

#[test]
fn a_search_for_a_whole_subtree_can_be_cancelled() {
    let (search, cancel) = (Tuned::fastest(), Cancel::default());
    let rule = rule(&search, [12, 7, 12], &cancel);
    let outcome = std::thread::scope(|scope| {
        let growing = scope.spawn(|| grow(&rule));
        // Three splits lead to the first whole subtree.
        while rule.splits_so_far() < Some(4) && !growing.is_finished() {
            std::thread::yield_now();
        }
        cancel.cancel();
        growing.join().unwrap()
    });
    assert!(matches!(outcome, Err(ProveError::Cancelled)), "{outcome:?}");
}

#[test]
fn the_top_leaves_whole_subtrees_to_the_shards() {
    let (search, cancel) = (Tuned::fastest(), Cancel::default());
    let rule = SizeFree {
        whole_from: 7,
        ..rule(&search, [5, 3, 10], &cancel)
    };
    let top = Tree::new(&rule, &cancel).top(Some(1000)).unwrap();
    assert!(top.open.len() > 10 && top.open.iter().all(|case| case.pattern.points() >= 7));
}
