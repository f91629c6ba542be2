//! The device against the reference and the tuned search, at the seam. These need a Vulkan driver.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use tdcert_format::{Cut, Permutation, Point, Shadow, Side, Split, Word};
use tdcert_vulkan::Statistics;

use super::*;
use crate::method::tree::tests::grow;
use crate::search::fastest_cpu;
use crate::search::reference::Reference;

fn open() -> Vulkan {
    let warn = |message: &str| panic!("{message}");
    Vulkan::open(Choice::Any, fastest_cpu(), warn).unwrap()
}

/// For the tests that do not read its counts, as the driver takes a while to compile the shader.
static SHARED: LazyLock<Vulkan> = LazyLock::new(open);

fn statistics(vulkan: &Vulkan) -> Statistics {
    vulkan.worker.statistics()
}

/// A goal that is met by `spare` moves more than one for each two adjacencies.
fn goal(size: u8, spare: u8) -> Goal {
    let smaller: Vec<u8> = (0..size).map(|items| items.div_ceil(2)).collect();
    Goal::new(&smaller, size / 2 + spare)
}

/// A goal that only a full sorting of `moves` moves or fewer meets.
fn sorting(size: u8, moves: u8) -> Goal {
    let smaller: Vec<u8> = (0..size)
        .map(|items| if items == 0 { 0 } else { 99 })
        .collect();
    Goal::new(&smaller, moves)
}

fn whole(values: Vec<u8>) -> Pattern {
    Pattern::of_permutation(&Permutation::new(values).unwrap()).unwrap()
}

fn random_permutation(random: &mut Rng, size: u8) -> Pattern {
    let mut values: Vec<u8> = (1..=size).collect();
    random.shuffle(&mut values);
    whole(values)
}

/// The patterns on a random path from the root of a case tree to a full permutation.
fn random_path(random: &mut Rng, size: u8) -> Vec<Pattern> {
    let mut path = vec![Pattern::root()];
    while let Some(&pattern) = path.last().filter(|last| last.points() <= size.into()) {
        let point = Point::new(random.u8(0..pattern.points() as u8));
        let side = [Side::After, Side::Before][random.usize(0..2)];
        let split = Split(Word::BOTH[random.usize(0..2)], Cut(side, point));
        let mut children = pattern.children(split, size);
        if children.len() > 0 {
            let number = if random.u8(0..5) < 2 {
                0
            } else {
                random.usize(0..children.len())
            };
            path.extend(children.nth(number));
        }
    }
    path
}

/// Checks that `vulkan` answers as `oracle` does, and gives the answers.
fn agreed(
    vulkan: &Vulkan,
    oracle: &dyn Search,
    goal: &Goal,
    patterns: &[Pattern],
) -> Vec<Option<Witness>> {
    // Answers are appended, so both lists start with one that must stay.
    let (mut found, mut expected) = (vec![None], vec![None]);
    vulkan.close(goal, patterns, &mut found);
    oracle.close(goal, patterns, &mut expected);
    assert_eq!(found.len(), expected.len());
    for (pattern, (found, expected)) in patterns.iter().zip(found.iter().zip(&expected).skip(1)) {
        assert_eq!(found, expected, "{pattern} for {goal:?}");
    }
    found.split_off(1)
}

fn has_both_outcomes(answers: &[Option<Witness>]) -> bool {
    answers.iter().any(Option::is_some) && answers.iter().any(Option::is_none)
}

#[test]
fn patterns_of_every_size_get_the_witnesses_of_the_reference() {
    let (mut random, mut answers) = (Rng::with_seed(1), Vec::new());
    for size in 1..=31 {
        let patterns: Vec<Pattern> = (0..3)
            .flat_map(|_| random_path(&mut random, size))
            .collect();
        // A failed search of a large pattern is too long for a test.
        let tightest = if size <= 12 { 0 } else { 1 };
        for spare in tightest..=1 {
            answers.extend(agreed(&SHARED, &Reference, &goal(size, spare), &patterns));
        }
    }
    assert!(has_both_outcomes(&answers));
}

#[test]
fn full_permutations_get_the_witnesses_of_the_tuned_search() {
    let mut random = Rng::with_seed(2);
    for (size, moves) in [(5, 2), (7, 3), (8, 4)] {
        let patterns: Vec<Pattern> = (0..300)
            .map(|_| random_permutation(&mut random, size))
            .collect();
        assert!(has_both_outcomes(&agreed(
            &SHARED,
            &Tuned::fastest(),
            &sorting(size, moves),
            &patterns
        )));
    }
}

#[test]
fn trees_that_cite_a_list_are_those_of_the_processor() {
    // Eriksson et al. (2001).
    let diameters = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5];
    for (cited, size) in [(4, 9), (6, 9)] {
        let distances = crate::distance::tests::breadth_first(cited);
        let spared = diameters[usize::from(cited)] - 1;
        let hard = distances.into_iter().filter(|one| one.1 > spared.into());
        let list = Shadow::new(cited, hard.map(|one| Permutation::new(one.0).unwrap()));
        let goal = Goal::new(&diameters[..size], diameters[size]).with_repeats(true);
        let goal = goal.citing(Arc::new(list), spared);
        assert!(grow(&*SHARED, &goal).unwrap() == grow(&Tuned::fastest(), &goal).unwrap());

        let mut random = Rng::with_seed(6);
        let patterns = Vec::from_iter((0..100).flat_map(|_| random_path(&mut random, size as u8)));
        let doubles = goal.with_doubles_from(8);
        assert!(has_both_outcomes(&agreed(
            &SHARED, &Reference, &doubles, &patterns
        )));
    }
}

#[test]
fn the_longest_witnesses_fit_an_answer() {
    // 2 1 4 3 and so on need a double move for each pair, and 31 30 29 a single move and a double.
    let pairs = (1..=14).flat_map(|pair| [2 * pair, 2 * pair - 1]);
    let patterns = [
        whole(pairs.chain([31, 30, 29]).collect()),
        whole((1..=31).collect()),
    ];
    let answers = agreed(&SHARED, &Reference, &sorting(31, 40), &patterns);
    let lengths: Vec<usize> = answers
        .iter()
        .flatten()
        .map(|witness| witness.moves().count())
        .collect();
    assert_eq!(lengths, [16, 0]);
}

#[test]
fn a_long_search_goes_on_after_many_pauses() {
    let vulkan = open();
    let pattern = random_permutation(&mut Rng::with_seed(4), 13);
    assert_eq!(
        agreed(&vulkan, &Tuned::fastest(), &sorting(13, 5), &[pattern]),
        [None]
    );
    let Statistics { steps, pauses, .. } = statistics(&vulkan);
    // No dispatch of lavapipe can take this many steps.
    assert!(
        steps > 65_535 && pauses > 30,
        "{steps} steps, {pauses} pauses"
    );
    assert_eq!(vulkan.searches().vulkan, 1);
}

#[test]
fn batches_of_any_length_are_answered() {
    let (vulkan, mut random) = (open(), Rng::with_seed(5));
    let mut ask = |length| {
        let patterns: Vec<Pattern> = (0..length)
            .map(|_| random_permutation(&mut random, 7))
            .collect();
        agreed(&vulkan, &Tuned::fastest(), &sorting(7, 4), &patterns);
    };
    ask(0);
    assert_eq!(statistics(&vulkan).batches, 0);
    [1, 63, 64, 65, 199].into_iter().for_each(&mut ask);
    assert_eq!((vulkan.searches().vulkan, vulkan.searches().cpu), (392, 0));

    let long = vulkan.batch() + 1;
    ask(long);
    let Searches {
        vulkan: by_device,
        cpu,
        ..
    } = vulkan.searches();
    assert_eq!(by_device + cpu, 392 + long as u64);
    assert!(cpu <= long as u64 / 500);
    assert_eq!(statistics(&vulkan).batches, 7);
}

#[test]
fn more_threads_than_slots_share_the_device() {
    std::thread::scope(|scope| {
        for seed in 0..9 {
            scope.spawn(move || {
                let mut random = Rng::with_seed(seed);
                let patterns: Vec<Pattern> =
                    (0..40).flat_map(|_| random_path(&mut random, 8)).collect();
                assert!(has_both_outcomes(&agreed(
                    &SHARED,
                    &Tuned::fastest(),
                    &goal(8, seed as u8 % 2),
                    &patterns
                )));
            });
        }
    });
}
