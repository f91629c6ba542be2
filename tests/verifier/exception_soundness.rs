//! Edits to a proof whose lists and bounds are all tight, so that each edit makes a false claim.

use tdcert_format::{Certificate, Chunk};

use crate::support::forge::{chunks, write};
use crate::support::{fixture, outcome};

/// The outcome of each edit that `edits` makes of a lemma, with the later lemmas left out.
fn outcomes(edits: impl for<'a> Fn(&Chunk<'a>) -> Vec<Chunk<'a>>) -> Vec<String> {
    let certificate = Certificate::new(fixture("version-1-tight-lists")).unwrap();
    let (all, mut outcomes) = (chunks(&certificate), Vec::new());
    for (at, chunk) in all.iter().enumerate() {
        for edited in edits(chunk) {
            outcomes.push(outcome(&write(&[&all[..at], &[edited]].concat())));
        }
    }
    outcomes
}

#[test]
fn a_list_needs_each_of_its_members() {
    let found = outcomes(|chunk| {
        let &Chunk::Exceptions {
            ref members,
            cites,
            tree,
        } = chunk
        else {
            return Vec::new();
        };
        let without = |at| {
            let mut members = members.clone();
            members.remove(at);
            Chunk::Exceptions {
                members,
                cites,
                tree,
            }
        };
        (0..members.len()).map(without).collect()
    });
    // A leaf with no moves and no adjacency needs the bound of its own size, which comes later. The one
    // exception with an adjacency contracts to the exception at 4.
    let mut expected = ["citation"; 10];
    expected[1] = "match";
    assert_eq!(found, expected);
}

#[test]
fn no_bound_can_be_lowered() {
    let found = outcomes(|chunk| {
        let mut lowered = chunk.clone();
        let (Chunk::Exceptions { tree, .. } | Chunk::CitingTree { tree, .. }) = &mut lowered else {
            return Vec::new();
        };
        tree.bound -= 1;
        vec![lowered]
    });
    assert_eq!(found, ["leaf-open"; 5]);
}

#[test]
fn each_tree_that_cites_a_list_needs_it() {
    let found = outcomes(|chunk| match chunk.clone() {
        Chunk::CitingTree { tree, .. } => vec![Chunk::Tree(tree)],
        Chunk::Exceptions {
            members,
            cites: 1..,
            tree,
        } => vec![Chunk::Exceptions {
            members,
            cites: 0,
            tree,
        }],
        _ => Vec::new(),
    });
    assert_eq!(found, ["leaf-open"; 4]);
}
