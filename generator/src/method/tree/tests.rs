use tdcert_format::{Certificate, Linear, Node, Writer};

use super::*;
use crate::distance::leaf;
use crate::run::progress::Statement;
use crate::search::{Backend, Search, Tuned};

// Eriksson et al. (2001).
const DIAMETERS: [u8; 9] = [0, 0, 1, 2, 3, 3, 4, 4, 5];

fn with_tree<T>(search: &dyn Search, goal: &Goal, work: impl FnOnce(&Tree) -> T) -> T {
    let rule = FixedSize {
        search,
        goal: goal.clone(),
        settle: &|goal, pattern| leaf::close(goal, pattern).ok(),
    };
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
        let mut estimate = Estimate::empty(Statement::Tree { size: 9, bound: 5 });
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

#[test]
fn a_small_tree_with_skips_is_verified_and_is_the_same_on_the_reference() {
    let (q, p, c, first, width) = (3, 2, 1, 1, 6);
    let (claim, mut base) = (
        Linear {
            q,
            p,
            c,
            first,
            width,
        },
        Vec::new(),
    );
    crate::prove(6, &Default::default(), &mut base, |_| {}).unwrap();
    let [tuned, reference] = [Backend::Auto, Backend::Reference].map(|backend| {
        let mut writer = Writer::resume(base.clone(), &base[..], |_, _| true).unwrap();
        let rule = SizeFree {
            search: &*backend.start(None).unwrap(),
            goal: Goal::size_free(claim).with_repeats(true),
        };
        let cancel = Cancel::default();
        Tree::new(&rule, &cancel)
            .write(&Tally::default(), None, &mut writer, &|_, _| {})
            .unwrap();
        writer.finish().unwrap().0
    });
    assert!(tuned == reference);
    let verdict = tdcert_verify::verify(&tuned[..], &Default::default());
    assert_eq!(verdict.unwrap().claim, claim.to_string());
    let certificate = Certificate::new(tuned).unwrap();
    let lemma = certificate.lemmas().last().unwrap();
    let mut reader = tdcert_format::TreeReader::new(&certificate, lemma, 0..1).unwrap();
    let mut nodes = std::iter::from_fn(|| reader.read().unwrap());
    assert!(nodes.any(|(_, node)| matches!(node, Node::Skip(..))));
}
