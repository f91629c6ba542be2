//! Holds single lemmas against breadth-first search, where a verdict shows too little of them.

use std::collections::BTreeSet;

use crate::certificate::Field::*;
use crate::certificate::{self, Chunk, DIAMETRAL, EXCEPTIONS, PARITY_BOUND};
use crate::oracle::{distance, further_than};
use crate::permutation::{class, inverse, is_permutation};

/// Whether a list in an accepted `file` lacks a permutation that it must hold. A verdict only counts them.
pub fn has_false_list(file: &[u8]) -> bool {
    let is_false = |lemma: &[Chunk]| {
        let mut members = Vec::from_iter(lemma.iter().flat_map(Chunk::members));
        let (size, bound) = match lemma[0].0[..] {
            [Byte(EXCEPTIONS), _, _, Byte(size), Byte(bound), ..] => {
                members.extend(Vec::from_iter(members.iter().map(|member| inverse(member))));
                (size, i128::from(bound))
            }
            [Byte(DIAMETRAL), Byte(size), Byte(diameter), ..] => (size, i128::from(diameter) - 1),
            _ => return false,
        };
        further_than(size.into(), bound).is_some_and(|all| {
            let list = BTreeSet::from_iter(members.iter().flat_map(|member| class(member)));
            let hard = list.iter().filter(|member| distance(member).0 > bound);
            hard.count() as i128 != all
        })
    };
    let chunks = certificate::read(file);
    chunks.split_inclusive(Chunk::ends_lemma).any(is_false)
}

/// Copies of `file` that end at a list of exceptions, from which one of the first members is left out.
///
/// Each is as near to a false claim as a file can be, and the mutator seldom makes just that edit.
pub fn shorter_lists(file: &[u8]) -> Vec<Vec<u8>> {
    let (chunks, mut files) = (certificate::read(file), Vec::new());
    for (at, chunk) in chunks.iter().enumerate() {
        if let [Byte(EXCEPTIONS), List(members), ..] = &chunk.0[..] {
            for gone in 0..members.len().min(8) {
                let mut copy = chunks[..=at].to_vec();
                copy[at].0[1] = List([&members[..gone], &members[gone + 1..]].concat());
                files.push(certificate::write(&copy, |_| {}));
            }
        }
    }
    files
}

/// Each parity bound of `file` whose truth is known, as a file of its own, and whether it is true.
///
/// It states more than its search needs. So only the search can refuse a false one for being `sortable`,
/// and a true one is refused for its `work`.
pub fn parity_questions(file: &[u8]) -> Vec<(Vec<u8>, bool)> {
    let question = |mut chunk: Chunk| {
        let [
            Byte(PARITY_BOUND),
            Permutation(values),
            Byte(bound),
            states,
            work,
        ] = &mut chunk.0[..]
        else {
            return None;
        };
        let (least, most) = is_permutation(values).then(|| distance(values))?;
        let is_true = least > (*bound).into();
        (*states, *work) = (Number(1 << 20), Number(1 << 30));
        // Moves to spare make a search long, and show nothing more.
        let is_quick = values.len() <= 9 && least >= (*bound).into();
        (least == most && is_quick).then(|| (certificate::write(&[chunk], |_| {}), is_true))
    };
    certificate::read(file)
        .into_iter()
        .filter_map(question)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vector(name: &str) -> Vec<u8> {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../format-spec/vectors");
        std::fs::read(format!("{folder}/{name}.tdcert")).unwrap()
    }

    #[test]
    fn a_list_that_lacks_a_class_or_an_inverse_is_false() {
        assert!(!has_false_list(&vector("accepted/version-1-tight-lists")));
        assert!(!has_false_list(&vector("accepted/diametral-by-exceptions")));
        assert!(has_false_list(&vector("refused/exceptions-lack-a-class")));
        assert!(has_false_list(&vector("refused/list-lacks-an-inverse")));
    }

    #[test]
    fn a_tight_list_is_false_without_any_one_member() {
        let files = shorter_lists(&vector("accepted/version-1-tight-lists"));
        assert!(files.len() == 10 && files.iter().all(|file| has_false_list(file)));
    }

    #[test]
    fn a_parity_bound_is_true_just_below_the_distance() {
        let truth = |name| parity_questions(&vector(name))[0].1;
        assert!(truth("accepted/parity") && !truth("refused/parity-with-a-spare-move"));
    }
}
