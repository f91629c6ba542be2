//! Nodes that are closed by their symmetry with an earlier case.

use tdcert_format::{Certificate, Chunk, Node, Pattern, TreeChunk, TreeReader, Word};

use crate::support::forge::{chunks, nodes, write};
use crate::support::instances::{self, Orders, matches};
use crate::support::run::Folder;
use crate::support::{outcome, prove, without_repeats};

#[test]
fn repeats_prove_the_same_diameter_in_fewer_bytes() {
    let (plain, short) = (without_repeats(11), prove(11));
    assert_eq!(outcome(&short), "TD(11) = 6");
    assert!(
        2 * short.len() < plain.len(),
        "{} {}",
        short.len(),
        plain.len()
    );
}

#[test]
fn repeats_do_not_depend_on_threads_or_back_end() {
    let folder = Folder::new();
    for options in ["--threads 1 --backend reference", "--threads 5"] {
        assert_eq!(folder.run(&format!("tdcert prove 11 {options}")).code, 0);
        assert!(folder.read("td11.tdcert") == prove(11), "{options}");
    }
}

/// The instance of a whole pattern, read as the byte of a repeat says.
fn image(pattern: &Pattern, symmetry: u8) -> Orders {
    let mut orders = Word::BOTH.map(|word| pattern.labels(word)[..pattern.points()].to_vec());
    orders.rotate_left(usize::from(symmetry >> 6));
    orders.map(|mut order| {
        if symmetry & 0x20 != 0 {
            order.reverse();
        }
        let anchor = order.iter().position(|&point| point == symmetry & 0x1f);
        order.rotate_left(anchor.unwrap());
        order
    })
}

/// A whole pattern has one instance, so a repeat there is right exactly if the image matches an
/// earlier node that has no children.
#[test]
fn a_repeat_is_accepted_exactly_if_its_image_falls_into_an_earlier_leaf() {
    const SIZE: u8 = 7;
    let certificate = Certificate::new(prove(SIZE)).unwrap();
    let mut ledger = chunks(&certificate);
    let Some(Chunk::Tree(chunk)) = ledger.pop() else {
        panic!("not a tree")
    };
    let lemma = certificate.lemmas().last().unwrap();
    let mut reader = TreeReader::new(&certificate, lemma, 0..1).unwrap();
    let (steps, mut earlier, mut counts) = (nodes(chunk.steps), Vec::new(), [0, 0]);
    for number in 0..steps.len() {
        let (pattern, node) = reader.read().unwrap().unwrap();
        let is_whole = pattern.points() > SIZE.into();
        for symmetry in (0..0x80).filter(|symmetry| is_whole && symmetry & 0x1f <= SIZE) {
            let edited = [
                steps[..number].concat(),
                vec![0xc3, symmetry],
                steps[number + 1..].concat(),
            ]
            .concat();
            let edited = Chunk::Tree(TreeChunk {
                steps: &edited,
                ..chunk
            });
            let image = image(&pattern, symmetry);
            let is_right = earlier.iter().any(|case| matches(case, &image));
            let expected = if is_right { "TD(7) = 4" } else { "repeat" };
            assert_eq!(
                outcome(&write(&[&ledger[..], &[edited]].concat())),
                expected,
                "{pattern}: {symmetry:#x}"
            );
            counts[usize::from(is_right)] += 1;
        }
        if !matches!(node, Node::Split(_)) {
            earlier.push(pattern);
        }
    }
    assert!(counts[0] > 20 && counts[1] > 20, "{counts:?}");
    let is_covered = |orders: &Orders| earlier.iter().any(|case| matches(case, orders));
    assert!(instances::all(SIZE).iter().all(is_covered));
}
