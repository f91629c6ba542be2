//! Order, prefixes and threads, and types too large to list.

use std::ops::ControlFlow::{self, Break, Continue};

use tdcert::bracelets::{
    AnnotatedType, CyclicTargetPair, Generator, Letter, MAX_SYMBOLS, Permutation, Word,
};

use crate::{generate, kind, types, word};

#[test]
fn every_prefix_gives_the_words_that_start_with_it() {
    for text in ["3o", "2,2", "5o,3u", "4o,3u,2,3o", "3u^3,2,2", "5o,5o"] {
        let all = generate(kind(text), &[]);
        assert!(!all.is_empty() && all.is_sorted_by(|a, b| a < b), "{text}");
        for sample in all.iter().step_by(all.len().div_ceil(8)) {
            for length in 0..=sample.letters().len() {
                let prefix = &sample.letters()[..length];
                let mut expected = all.clone();
                expected.retain(|word| word.letters().starts_with(prefix));
                assert_eq!(generate(kind(text), prefix), expected);
            }
        }
    }
}

#[test]
fn a_prefix_of_no_least_word_has_no_classes() {
    let least = word("ABAB");
    let stranger = Letter {
        colour: 200,
        rank: Some(200),
    };
    let too_long = [least.letters(); 10].concat();
    for prefix in [
        &[stranger],
        word("BABA").letters(),
        word("AABB").letters(),
        &too_long,
    ] {
        assert_eq!(generate(least.annotated_type(), prefix), []);
    }
}

#[test]
fn splits_tile_the_enumeration_on_any_number_of_threads() {
    for text in ["2,2", "5o,3u,3u", "4o,4o,3u", "2^6", "4o,3u"] {
        let (generator, all) = (Generator::new(kind(text)), generate(kind(text), &[]));
        for (threads, words) in [(1, 0), (2, 7), (3, 500), (2, u64::MAX)] {
            let work = |prefix: &[Letter]| generate(kind(text), prefix);
            let mut joined = Vec::new();
            let sink = |found: Vec<Word>| {
                assert!(found.len() as u64 <= words.max(1));
                joined.extend(found);
                ControlFlow::<()>::Continue(())
            };
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            let flow = pool.install(|| generator.map_in_order(words, work, sink));
            assert_eq!((flow, &joined), (Continue(()), &all), "{text} by {words}");
        }
    }
}

#[test]
fn a_huge_type_streams_and_stops_on_request() {
    for text in [
        "23o",
        "13o,11o",
        "12o,12u",
        "3o^8",
        "2^12",
        "5u,5u,4u,4u,3u,3u",
    ] {
        let generator = Generator::new(kind(text));
        let Break(first) = generator.for_each(&[], |class| Break(class.word())) else {
            panic!("{text} has classes");
        };
        assert!(first.is_realizable() && first == first.canonical());
        let work = |prefix: &[Letter]| generate(kind(text), prefix);
        let sink = |found: Vec<Word>| found.first().copied().map_or(Continue(()), Break);
        assert_eq!(generator.map_in_order(10_000, work, sink), Break(first));
    }
}

#[test]
fn an_unoriented_cycle_on_more_than_half_the_symbols_leaves_nothing_to_search() {
    for text in ["13u,11o", "14u,10o"] {
        assert_eq!(Generator::new(kind(text)).split(1).count(), 0);
        assert_eq!(generate(kind(text), &[]), []);
    }
}

/// Checks each class below `prefix` against its decoded word, and gives the words.
fn generate_and_check_targets(kind: AnnotatedType, prefix: &[Letter]) -> Vec<Word> {
    let mut words = Vec::new();
    let _: ControlFlow<()> = Generator::new(kind).for_each(prefix, |class| {
        let pair = class.word().pair().unwrap();
        let mut order = pair.target().cycles().concat();
        order.resize(MAX_SYMBOLS, 0);
        assert_eq!(class.target().map(usize::from)[..], order);
        assert_eq!(class.permutation(), pair.one_line());
        words.push(class.word());
        Continue(())
    });
    words
}

#[test]
fn target_and_permutation_are_those_of_the_decoded_word() {
    for kind in (3..=9)
        .flat_map(types)
        .chain([kind("5o,3u,3u"), kind("4o,3u,3u,2")])
    {
        for word in generate_and_check_targets(kind, &[]) {
            let again = CyclicTargetPair::from_one_line(&word.pair().unwrap().one_line());
            assert_eq!(again.unwrap().canonical_word(), Ok(word));
        }
    }
}

/// Checks the words that differ from `least` in their last `free` letters, by the definitions.
fn assert_neighbourhood(least: Word, free: usize) {
    let (prefix, rest) = least.letters().split_at(least.letters().len() - free);
    let mut expected = Vec::new();
    crate::for_each_permutation(free, |order| {
        let suffix: Vec<Letter> = order.iter().map(|&index| rest[index - 1]).collect();
        expected.extend(Word::new(&[prefix, &suffix].concat()));
    });
    expected.sort();
    expected.dedup();
    expected.retain(|word| *word == word.canonical() && word.is_realizable());
    assert!(expected.contains(&least));
    assert_eq!(
        generate_and_check_targets(least.annotated_type(), prefix),
        expected
    );
}

#[test]
fn random_subtrees_of_up_to_24_symbols_match_the_definitions() {
    let mut random = fastrand::Rng::with_seed(1);
    for n in 11..=MAX_SYMBOLS {
        let mut kinds = types(n);
        random.shuffle(&mut kinds);
        let realizable = kinds
            .iter()
            .filter(|kind| kind.is_even())
            .filter_map(|kind| {
                let mut letters = Vec::new();
                for (colour, part) in (0..).zip(kind.parts()) {
                    let rank = |rank| part.oriented.then_some(rank);
                    letters.extend((0..part.length).map(|k| Letter {
                        colour,
                        rank: rank(k),
                    }));
                }
                (0..100).find_map(|_| {
                    random.shuffle(&mut letters);
                    Word::new(&letters).ok().filter(Word::is_realizable)
                })
            });
        for word in realizable.take(8) {
            assert_neighbourhood(word.canonical(), 7);
        }
    }
}

#[test]
fn subtrees_around_symmetric_words_match_the_definitions() {
    // Powers of β are fixed by the whole dihedral group, so every comparison stays tied.
    let mut checked = 0;
    for n in 11..=MAX_SYMBOLS {
        let beta = Permutation::standard_cycle(n);
        let powers = std::iter::successors(Some(beta.clone()), |power| Some(power * &beta));
        for word in powers
            .take(n - 1)
            .map(|omega| Word::encode(&omega).unwrap())
        {
            if word.is_realizable() {
                assert_neighbourhood(word, 6);
                checked += 1;
            }
        }
    }
    assert!(checked > 100);
}
