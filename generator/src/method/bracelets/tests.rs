//! Checks the parts of the method against the plain definitions of the bracelet library.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use tdcert_format::{Goal, Pattern, Witness, Writer};

use super::avoidance::Preimages;
use super::plan::{Plan, Stage, Uncovered};
use super::route::Route;
use super::target::{Row, Target};
use super::{cases, exceptional, pipeline};
use crate::bracelets::{AnnotatedType, CyclicTargetPair, Generator, Permutation, Word};
use crate::distance::levels::Levels;
use crate::method::Prover;
use crate::permutation::class::Packed;
use crate::search::Search;

/// TD(0) to TD(15), from Eriksson, Eriksson, Karlander, Svensson and Wästlund (2001).
const DIAMETERS: [u8; 16] = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9];

fn plan(size: u8, bound: u8) -> Result<Plan, Uncovered> {
    Plan::new(size, bound, &DIAMETERS.map(Some)[..size.into()])
}

/// The least word and the target of each class of `kind`.
fn classes(kind: AnnotatedType) -> Vec<(Word, Target)> {
    let mut found = Vec::new();
    let _ = Generator::new(kind).for_each(&[], |class| {
        found.push((class.word(), Target::new(&class.target()[..kind.symbols()])));
        ControlFlow::<()>::Continue(())
    });
    found
}

fn pair(target: &Target) -> CyclicTargetPair {
    let order: Vec<usize> = target.order().iter().map(|&point| point.into()).collect();
    let rho = Permutation::from_cycles(order.len(), &[&order]).unwrap();
    let beta = Permutation::standard_cycle(order.len());
    CyclicTargetPair::new(&rho * &beta.inverse(), beta).unwrap()
}

/// The searches are those of Silva, Kowada, Rocco and Walter, arXiv 2609.17493.
#[test]
fn sixteen_has_the_52_successor_searches_of_the_paper() {
    let plan = plan(16, 9).unwrap();
    let lengths = |stage: &Stage| match stage {
        Stage::Successors(kind) => Some(kind.parts().iter().map(|part| part.length).collect()),
        _ => None,
    };
    let searches: Vec<Vec<u8>> = plan.stages.iter().filter_map(lengths).collect();
    assert_eq!(searches.len(), 52);
    assert_eq!(BTreeSet::from_iter(searches).len(), 16);
    // Six lengths of survivors, route U, the exceptional table, the successors and avoidance.
    assert_eq!(plan.stages.len(), 6 + 33 + 4 + 52 + 1);
}

#[test]
fn a_bound_must_cover_the_permutations_with_an_adjacency() {
    assert_eq!(plan(16, 8).err(), Some(Uncovered::Adjacency));
    assert_eq!(
        Plan::new(3, 2, &[Some(0)]).err(),
        Some(Uncovered::Adjacency)
    );
}

#[test]
fn exceptional_cases_are_the_classes_with_that_local_configuration() {
    for kind in ["9o,3u", "9o,2u,2u"].map(|text| text.parse().unwrap()) {
        let is_fifth_power = |word: &Word| {
            let own = word.letters().iter().filter(|letter| letter.colour == 0);
            own.map(|letter| letter.rank.unwrap())
                .eq([0, 2, 4, 6, 8, 1, 3, 5, 7])
        };
        let all = classes(kind).into_iter();
        let expected: Vec<(Row, Target)> = all
            .filter(|(word, _)| is_fifth_power(word))
            .map(|(word, target)| (cases::key(&word), target))
            .collect();
        let mut found = Vec::new();
        exceptional::for_each_candidate(kind, 5, |word, target| {
            found.extend(target.map(|target| (word.iter().copied().collect::<Row>(), target)));
        });
        assert!(!found.is_empty() && found.is_sorted());
        assert_eq!(found, expected, "{kind}");
    }
}

#[test]
fn a_target_has_the_type_and_the_class_that_the_library_gives() {
    let mut random = fastrand::Rng::with_seed(0);
    for points in (4..=17).flat_map(|points| [points; 20]) {
        let mut order: Vec<u8> = (0..points).collect();
        random.shuffle(&mut order[1..]);
        let target = Target::new(&order);
        assert_eq!(target.annotated_type(), pair(&target).annotated_type().ok());

        let class = pair(&target).target().extended_toric_class();
        let least = class
            .iter()
            .map(|rho| rho.cycles().remove(0))
            .min()
            .unwrap();
        let found = Target::unpack(target.least_of_class(), points - 1);
        assert!(
            found
                .order()
                .iter()
                .map(|&point| usize::from(point))
                .eq(least)
        );
    }
}

/// Finds the preimages forwards: by every move on every class, where avoidance goes backwards.
#[test]
fn the_preimages_are_the_classes_with_a_first_move_to_a_residual() {
    let residuals: Vec<_> = classes("5o,3u".parse().unwrap())
        .into_iter()
        .step_by(2)
        .collect();
    let is_residual = |successor: CyclicTargetPair| {
        let word = successor.canonical_word();
        word.is_ok_and(|word| residuals.iter().any(|(residual, _)| *residual == word))
    };
    let (mut odd_split, mut even_pair) = (BTreeSet::new(), BTreeSet::new());
    let triples =
        (0..9).flat_map(|a| (a + 1..9).flat_map(move |b| (b + 1..9).map(move |c| [a, b, c])));
    for kind in super::route::types(9) {
        for (word, target) in classes(kind) {
            for step in triples.clone() {
                let moved = pair(&target).apply(step).unwrap();
                if !step
                    .iter()
                    .any(|&x| moved.contract(x).is_ok_and(is_residual))
                {
                    continue;
                }
                match (kind.parts().len(), Route::of(kind)) {
                    (1, _) => odd_split.insert(word),
                    (_, Route::E | Route::E9) => even_pair.insert(word),
                    _ => false,
                };
            }
        }
    }

    let targets: Vec<Target> = residuals.iter().map(|&(_, target)| target).collect();
    let preimages = Preimages::of(&targets);
    for (family, expected, pairs) in [
        (preimages.odd_split, odd_split, 5 * 3),
        (preimages.even_pair, even_pair, 10 + 3),
    ] {
        let word = |packed: &Packed| pair(&Target::unpack(*packed, 8)).canonical_word().unwrap();
        let mut found: Vec<Word> = family.classes.iter().map(word).collect();
        found.sort_unstable();
        assert!(!found.is_empty());
        assert_eq!(found, Vec::from_iter(expected));
        assert_eq!(family.moves, targets.len() as u64 * 8 * pairs);
    }
}

/// A search that asks for batches of one size, and finds no witness unless it has a back end.
struct Batches(usize, Option<Box<dyn Search>>);

impl Batches {
    fn tuned(size: usize) -> Self {
        Batches(
            size,
            Some(
                crate::Backend::Cpu(crate::InstructionSet::fastest())
                    .start(None)
                    .unwrap(),
            ),
        )
    }
}

impl Search for Batches {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        assert!(patterns.len() <= self.0);
        match &self.1 {
            Some(search) => search.close(goal, patterns, answers),
            None => answers.extend(patterns.iter().map(|_| None)),
        }
    }

    fn batch(&self) -> usize {
        self.0
    }
}

/// The lemma alone, or its counterexample.
fn lemma(search: &Batches, size: usize, bound: u8) -> Result<Vec<u8>, tdcert_format::Permutation> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    let cancel = Default::default();
    let proof = super::Bracelets::new(search, &DIAMETERS[..size], bound, &cancel).unwrap();
    match proof.write(&Default::default(), None, &mut writer, &|_, _| {}) {
        Err(crate::ProveError::Counterexample(permutation)) => return Err(permutation),
        outcome => outcome.unwrap(),
    }
    Ok(writer.finish().unwrap().0)
}

#[test]
fn the_size_of_a_batch_does_not_change_the_bytes() {
    let [small, large] = [100, 1 << 20].map(|size| lemma(&Batches::tuned(size), 13, 8).unwrap());
    assert!(small == large);
}

#[test]
fn a_residual_is_what_the_exact_search_refutes_whatever_the_witness_search_leaves() {
    let residuals = |search: Batches| {
        let certificate = tdcert_format::Certificate::new(lemma(&search, 7, 4).unwrap()).unwrap();
        let lemma = &certificate.lemmas()[0];
        let listed = |number| match certificate.chunk(lemma, number).unwrap() {
            tdcert_format::Chunk::Bracelets(chunk) => {
                Vec::from_iter(chunk.residuals.into_iter().map(Target::new))
            }
            other => panic!("{other:?}"),
        };
        Vec::from_iter((0..lemma.chunks()).flat_map(listed))
    };
    let found = residuals(Batches::tuned(32));
    assert!(!found.is_empty());
    assert_eq!(found, residuals(Batches(32, None)));
}

#[test]
fn a_false_bound_ends_in_a_counterexample() {
    for (size, bound) in [(4, 2), (6, 3), (8, 4), (10, 5)] {
        let permutation = lemma(&Batches::tuned(32), size, bound).unwrap_err();
        assert_eq!(permutation.values().len(), size);
        assert!(
            Levels::within(tdcert_format::MAX_SEARCH_WORK)
                .lower_bound(permutation, bound)
                .is_ok()
        );
    }
}

#[test]
fn the_pipeline_keeps_the_order_and_stops_at_a_failure() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let mut taken = Vec::new();
        let take = |square: u32| {
            taken.push(square);
            if square == 500 * 500 {
                Err(square)
            } else {
                Ok(())
            }
        };
        let outcome = pool
            .unwrap()
            .install(|| pipeline::in_order(0_u32.., |x| x * x, take));
        assert_eq!(outcome, Err(500 * 500));
        assert!(taken.into_iter().eq((0..=500).map(|x| x * x)));
    }
}
