//! Works out the counts that a chunk must state. Without them nearly every edit would be refused for
//! its `work`, which would hide whether the other rules notice it.

use std::collections::BTreeSet;

use crate::certificate::Field::*;
use crate::certificate::{self, Chunk, DIAMETRAL, EXCEPTIONS, LOWER_BOUND, nodes, permutations};
use crate::permutation::{class, inverse, moves, norm, reduce};

/// The most work of a search that is worth a fuzzer's time.
const BUDGET: u64 = 1 << 20;

/// Whether `file` may order a long search or a large shadow that the format allows. That is no hang.
pub fn is_slow(file: &[u8]) -> bool {
    let is_long = |chunk: &Chunk| match chunk.0[..] {
        [.., Number(..=0x80_0000), Number(work)] => (BUDGET + 1..=1 << 36).contains(&work),
        [
            Byte(EXCEPTIONS),
            List(ref members),
            _,
            Byte(size @ ..16),
            ..,
        ] => members.len() << size > 1 << 15,
        _ => false,
    };
    certificate::read(file).iter().any(is_long)
}

/// Puts right the nodes, the cases, or the states and the cost that `chunk` states.
pub fn restate(chunk: &mut Chunk) {
    match &mut chunk.0[..] {
        [.., Number(work), _, _, List(residuals), Steps(steps)] => {
            *work = (residuals.len() + nodes(steps).len()) as u64;
        }
        [.., Number(work), _, _, Steps(steps)] => *work = nodes(steps).len() as u64,
        [head @ .., Number(states), Number(work)] => {
            (*states, *work) = match &*head {
                [Byte(LOWER_BOUND), start, Byte(bound)] => {
                    let starts = permutations(std::slice::from_ref(start));
                    search(starts, usize::from(*bound) + 1, |state| state)
                }
                [_, _, Byte(diameter), _, _, List(members)] => {
                    search(permutations(members), (*diameter).into(), least)
                }
                _ => return,
            }
        }
        _ => {}
    }
}

/// Puts right the count of `lemma`, if it is a diametral list.
pub fn recount(lemma: &mut [Chunk]) {
    let lists = lemma.iter().flat_map(Chunk::members);
    let total: usize = lists.map(|member| class(&member).len()).sum();
    for chunk in lemma {
        if let [Byte(DIAMETRAL), _, _, Number(count), ..] = &mut chunk.0[..] {
            *count = total as u64;
        }
    }
}

fn least(state: Vec<u8>) -> Vec<u8> {
    let [one, other] = [inverse(&state), state].map(|state| class(&state).swap_remove(0));
    one.min(other)
}

/// The states and the cost of a search (SPEC.md, "Lower bounds"), or as much as is within the budget.
/// It goes on past a sorting, as a verifier that overlooks one would.
fn search(starts: Vec<Vec<u8>>, levels: usize, name: fn(Vec<u8>) -> Vec<u8>) -> (u64, u64) {
    let (mut states, mut work) = (0, 0);
    let mut reached = starts;
    for left in (0..levels).rev() {
        let mut level = BTreeSet::new();
        for state in reached.iter().filter(|state| norm(state) <= left) {
            let state = name(reduce(state));
            let p = state.len() as u64 + 1;
            if level.insert(state) {
                let cost = p * p * (p - 1) * p.saturating_sub(2) / 6;
                if work + cost > BUDGET {
                    return (states, work);
                }
                (states, work) = (states + 1, work + cost);
            }
        }
        reached = level.iter().flat_map(|state| moves(state)).collect();
    }
    (states, work)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A change to the format must not leave the fuzzer stuck at `hash`, `index` or `work`.
    #[test]
    fn the_repairs_change_no_accepted_vector() {
        let folder = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../format-spec/vectors/accepted"
        );
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let file = std::fs::read(&path).unwrap();
            let mut chunks = certificate::read(&file);
            assert!(chunks.iter().all(|chunk| chunk.0.len() > 1), "{path:?}");
            chunks.iter_mut().for_each(restate);
            let lemmas = chunks.split_inclusive_mut(Chunk::ends_lemma);
            lemmas.for_each(recount);
            assert!(certificate::write(&chunks, |_| {}) == file, "{path:?}");
            assert!(!is_slow(&file), "{path:?}");
        }
    }
}
