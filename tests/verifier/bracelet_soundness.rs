//! Edits to a bracelet proof, with the hash chain and the index made valid again.

use std::iter::successors;
use std::sync::LazyLock;

use tdcert_format::{BraceletChunk, Certificate, Chunk};

use crate::support::forge::{chunks, nodes, write};
use crate::support::{fixture, outcome};

/// TD(9) <= 5 has each kind of stage, in one chunk each.
static TD9: LazyLock<Certificate> =
    LazyLock::new(|| Certificate::new(fixture("version-1-bracelets-9")).unwrap());

type Stages<'a> = Vec<BraceletChunk<'a>>;

fn stages() -> Stages<'static> {
    let cases = |chunk| {
        if let Chunk::Bracelets(cases) = chunk {
            Some(cases)
        } else {
            None
        }
    };
    chunks(&TD9).into_iter().filter_map(cases).collect()
}

/// The outcome with these chunks as the last lemma.
fn with(stages: Stages) -> String {
    let mut all = chunks(&TD9);
    all.retain(|chunk| !matches!(chunk, Chunk::Bracelets(_)));
    all.extend(stages.into_iter().map(Chunk::Bracelets));
    outcome(&write(&all))
}

fn with_stage(number: usize, replacement: Stages) -> String {
    let mut all = stages();
    all.splice(number..=number, replacement);
    with(all)
}

/// Whether `word` is a least word of `5o,5o`, by the definition.
fn is_least(word: &[u8]) -> bool {
    let place = |symbol: u8| word.iter().position(|&other| other == symbol).unwrap();
    let rho = |&at: &usize| {
        let symbol = word[(at + 1) % 10];
        Some(place(symbol / 5 * 5 + (symbol + 1) % 5)).filter(|&next| next != 0)
    };
    let is_oriented = |base: u8| !(base + 1..base + 5).rev().map(place).is_sorted();
    // A step of 9 goes backwards, and the ranks then do too.
    let reading = |start: usize, step: usize| {
        let symbols = (0..10).map(move |at| word[(start + step * at) % 10]);
        symbols.clone().map(move |symbol| {
            let origin = symbols.clone().find(|other| other / 5 == symbol / 5);
            let rank = (symbol + 5 - origin.unwrap()) * step as u8 % 5;
            rank + 5 * u8::from(symbol / 5 != word[start] / 5)
        })
    };
    let is_no_less = |start, step| reading(start, step).ge(word.iter().copied());
    (0..10).all(|start| is_no_less(start, 1) && is_no_less(start, 9))
        && is_oriented(0)
        && is_oriented(5)
        && successors(Some(0), rho).count() == 10
}

fn extend(word: &mut Vec<u8>, least: &mut Vec<Vec<u8>>) {
    if word.len() == 10 && is_least(word) {
        least.push(word.clone());
    }
    for symbol in 1..if word.contains(&5) { 10 } else { 6 } {
        if !word.contains(&symbol) {
            word.push(symbol);
            extend(word, least);
            word.pop();
        }
    }
}

/// The least words of `5o,5o` as keys, and the number of its stage.
static TWO_FIVES: LazyLock<(Vec<Vec<u8>>, usize)> = LazyLock::new(|| {
    let mut keys = Vec::new();
    extend(&mut vec![0], &mut keys);
    let is_stage = |stage: &BraceletChunk| stage.work == keys.len() as u64;
    let number = stages().iter().position(is_stage).unwrap();
    (keys, number)
});

/// The stage `5o,5o` as chunks for these ranges, each with the right witnesses for its own range.
fn with_ranges(ranges: &[[&[u8]; 2]]) -> String {
    let (ref keys, number) = *TWO_FIVES;
    let whole = stages().remove(number);
    let witnesses = nodes(whole.steps);
    let inside = |[from, to]: [&[u8]; 2]| {
        let cases = keys.iter().zip(&witnesses);
        let cases = cases.filter(|(key, _)| from <= &key[..] && (to.is_empty() || &key[..] < to));
        cases.map(|(_, &witness)| witness).collect::<Vec<_>>()
    };
    let steps: Vec<Vec<u8>> = ranges.iter().map(|&range| inside(range).concat()).collect();
    let parts = ranges
        .iter()
        .zip(&steps)
        .map(|(&[from, to], steps)| BraceletChunk {
            from,
            to,
            steps,
            work: inside([from, to]).len() as u64,
            ..whole.clone()
        });
    with_stage(number, parts.collect())
}

#[test]
fn a_stage_can_be_cut_at_any_keys() {
    let keys = &TWO_FIVES.0;
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..4 {
        // Prefixes of words, whole words, longer strings, and strings that no word starts with.
        let cut = |_| {
            let mut key = [&keys[random.usize(..keys.len())][..], &[0]].concat();
            key.truncate(random.usize(1..=11));
            *key.last_mut().unwrap() += random.u8(..2);
            key
        };
        let mut cuts: Vec<Vec<u8>> = (0..150).map(cut).chain([vec![]]).collect();
        cuts.sort();
        cuts.dedup();
        cuts.push(vec![]);
        let ranges: Vec<[&[u8]; 2]> = cuts
            .windows(2)
            .map(|pair| [&pair[0][..], &pair[1][..]])
            .collect();
        assert_eq!(with_ranges(&ranges), "TD(9) = 5", "{cuts:?}");
    }
}

#[test]
fn a_gap_or_an_overlap_between_prefixes_is_refused() {
    let (two, three): (&[u8], &[u8]) = (&[0, 2], &[0, 3]);
    assert_eq!(
        with_ranges(&[[&[], two], [two, three], [three, &[]]]),
        "TD(9) = 5"
    );
    assert_eq!(with_ranges(&[[&[], two], [three, &[]]]), "tiling");
    assert_eq!(with_ranges(&[[&[], three], [two, &[]]]), "tiling");
    assert_eq!(
        with_ranges(&[[&[], three], [three, two], [two, &[]]]),
        "tiling"
    );
    assert_eq!(with_ranges(&[[two, &[]]]), "tiling");
    assert_eq!(with_ranges(&[[&[], three]]), "tiling");
}

#[test]
fn a_missing_extra_or_wrong_witness_is_refused_in_every_stage() {
    for (number, stage) in stages().into_iter().enumerate() {
        let edited = |steps: &[u8], work| {
            with_stage(
                number,
                vec![BraceletChunk {
                    steps,
                    work,
                    ..stage.clone()
                }],
            )
        };
        assert_eq!(
            edited(&[stage.steps, &[0xc0]].concat(), stage.work + 1),
            "coverage"
        );
        assert_eq!(edited(stage.steps, stage.work + 1), "work");
        if let Some((_, others)) = nodes(stage.steps).split_last() {
            assert_eq!(edited(&others.concat(), stage.work - 1), "coverage");
            let too_long = [
                &others.concat(),
                &[0xc2, 0, 1, 2].repeat(5),
                &[0xc2, 0, 1, 0x42][..],
            ]
            .concat();
            assert!(["leaf-open", "citation"].contains(&&*edited(&too_long, stage.work)));
        }
    }
}

#[test]
fn a_dropped_type_is_refused_however_the_stages_are_numbered() {
    for number in 0..stages().len() {
        assert_eq!(with_stage(number, vec![]), "tiling");
        let mut renumbered = stages();
        renumbered.remove(number);
        renumbered[..number]
            .iter_mut()
            .for_each(|stage| stage.later -= 1);
        assert_eq!(with(renumbered), "tiling");
    }
}

#[test]
fn a_residual_left_out_of_avoidance_is_refused() {
    // Turn the last case of a successor stage into a residual, and leave the avoidance stage as it is.
    // It is the word ABCABCABC of `3u,3u,3u`.
    let last = [0, 7, 5, 3, 1, 8, 6, 4, 2];
    let number = stages().len() - 2;
    let stage = stages().remove(number);
    let steps = nodes(stage.steps).split_last().unwrap().1.concat();
    let mut all = stages();
    all[number] = BraceletChunk {
        steps: &steps,
        residuals: vec![&last],
        ..stage
    };

    // The new cases lie among the old, so a witness may meet a case that is not its own.
    assert!(["coverage", "leaf-open", "citation", "move"].contains(&&*with(all.clone())));
    (all[number + 1].steps, all[number + 1].work) = (&[], 0);
    assert_eq!(with(all), "coverage");
}

#[test]
fn a_successor_has_one_move_fewer_to_spend() {
    // With no moves, each case cites TD(8) = 5. That meets the lemma's bound, but not its stage's.
    let mut all = stages();
    let idle = vec![0xc0; 1 << 16];
    for stage in all.iter_mut().filter(|stage| !stage.residuals.is_empty()) {
        (stage.steps, stage.residuals) = (&idle[..stage.work as usize], vec![]);
    }
    let avoidance = all.last_mut().unwrap();
    (avoidance.steps, avoidance.work) = (&[], 0);
    assert_eq!(with(all), "leaf-open");
}

#[test]
fn residuals_must_be_cases_of_a_successor_stage_in_order() {
    let number = stages()
        .iter()
        .position(|stage| stage.residuals.len() > 1)
        .unwrap();
    let stage = stages().remove(number);
    let also = |residual: &[u8]| {
        let residuals = [&stage.residuals[..], &[residual]].concat();
        with_stage(
            number,
            vec![BraceletChunk {
                residuals,
                ..stage.clone()
            }],
        )
    };
    assert_eq!(also(stage.residuals[0]), "residual");
    assert_eq!(also(&[0, 1, 2, 3, 4, 5, 6, 7, 8]), "residual");
    assert_eq!(also(&[0, 1, 2, 3, 4, 5, 6, 7, 200]), "residual");
    assert_eq!(also(&[1, 0, 2, 3, 4, 5, 6, 7, 8]), "residual");
    assert_eq!(also(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]), "residual");
    assert_eq!(also(&[]), "residual");

    for elsewhere in [0, TWO_FIVES.1, stages().len() - 1] {
        let moved = BraceletChunk {
            residuals: stage.residuals.clone(),
            ..stages().remove(elsewhere)
        };
        assert_eq!(with_stage(elsewhere, vec![moved]), "residual");
    }
}

#[test]
fn a_lowered_bound_is_refused() {
    let lowered = stages()
        .into_iter()
        .map(|stage| BraceletChunk { bound: 4, ..stage });
    assert_eq!(with(lowered.collect()), "uncovered");
    let last = stages().len() - 1;
    assert_eq!(
        with_stage(
            last,
            vec![BraceletChunk {
                bound: 4,
                ..stages().remove(last)
            }]
        ),
        "tiling"
    );
}

#[test]
fn the_limits_hold_at_and_past_their_values() {
    let first = stages().remove(0);
    for (size, reason) in [
        (2, "limit"),
        (3, "tiling"),
        (16, "uncovered"),
        (17, "limit"),
    ] {
        assert_eq!(
            with(vec![BraceletChunk {
                size,
                ..first.clone()
            }]),
            reason
        );
    }
    for (work, reason) in [(1 << 24, "work"), ((1 << 24) + 1, "limit")] {
        assert_eq!(
            with_stage(
                0,
                vec![BraceletChunk {
                    work,
                    ..first.clone()
                }]
            ),
            reason
        );
    }
    // The second stage with residuals brings the lemma's total to the limit, or past it.
    let all = stages();
    let mut listing = (0..all.len()).filter(|&number| !all[number].residuals.is_empty());
    let (earlier, number) = (listing.next().unwrap(), listing.next().unwrap());
    for (total, reason) in [(1 << 14, "residual"), ((1 << 14) + 1, "limit")] {
        let mut stage = all[number].clone();
        stage
            .residuals
            .resize(total - all[earlier].residuals.len(), stage.residuals[0]);
        assert_eq!(with_stage(number, vec![stage]), reason);
    }
}
