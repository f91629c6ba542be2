//! `tdcert explain`, and the explanations behind it.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use tdcert::bracelets::Word;
use tdcert::{CompletionError, Sorter};
use tdcert_format::{Certificate, Chunk, Linear, LinearChunk};

use crate::completion::{assert_sorts, by_bracelets, proved_at_14};
use crate::support::forge::{ONE_MORE, after_easy_bounds, chunks, permutation, sorting, write};
use crate::support::run::Folder;
use crate::support::{outcome, prove};

/// What happens in the lemma that an explanation starts with, as in `type U, class enumerated, leaf`.
/// Each step is also checked against the one before.
pub fn way(sorter: &mut Sorter, values: &[u8]) -> String {
    let explanation = sorter.explain(permutation(values)).unwrap();
    assert_sorts(explanation.sorting());
    let report = json!(explanation);
    let steps = report["steps"].as_array().unwrap();
    assert_steps_follow(values, steps);
    let own = steps[1..].iter().take_while(|step| step["step"] != "lemma");
    let name = |step: &Value| {
        let detail = ["route", "rule", "stage"].map(|field| step[field].as_str());
        let words = [step["step"].as_str()].into_iter().chain(detail).flatten();
        words.collect::<Vec<_>>().join(" ")
    };
    let shown = own.filter(|step| step["step"] != "contract" && step["step"] != "sorted");
    shown.map(name).collect::<Vec<_>>().join(", ")
}

fn numbers(list: &Value) -> Vec<usize> {
    serde_json::from_value(list.clone()).unwrap()
}

/// Works out from its other fields the permutation that each step states.
fn assert_steps_follow(values: &[u8], steps: &[Value]) {
    let anchored = |values: Vec<usize>| [vec![0], values].concat();
    let mut now = anchored(values.iter().map(|&value| value.into()).collect());
    let mut routed = now.clone();
    for step in steps {
        let mut orders = [now.clone(), (0..now.len()).collect()];
        let make = |order: &mut Vec<usize>, step: &Value| {
            let cuts = numbers(step);
            order[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
        };
        match step["step"].as_str().unwrap() {
            "type" => routed = now.clone(),
            "residual" => now = routed.clone(),
            "move" => make(&mut orders[0], &step["move"]),
            "leaf" => {
                let witness = step["witness"].as_array().unwrap().iter();
                for one in witness.filter(|one| !one["move"].is_null()) {
                    make(
                        &mut orders[usize::from(one["order"] == "target")],
                        &one["move"],
                    );
                }
            }
            "lift" => {
                orders = [routed.clone(), (0..routed.len()).collect()];
                let moves = step["moves"].as_array().unwrap();
                moves.iter().for_each(|one| make(&mut orders[0], one));
            }
            "repeat" | "class" => {
                orders.rotate_left((step["exchange"] == true).into());
                for order in &mut orders {
                    if step["mirror"] == true {
                        order.reverse();
                    }
                    let anchor = order.iter().position(|&point| step["anchor"] == point);
                    order.rotate_left(anchor.unwrap());
                }
            }
            "split" => {
                let pattern = step["pattern"].as_str().unwrap();
                for (word, order) in pattern.split(" | ").zip(&orders) {
                    assert!(matches(&Vec::from_iter(word.split(' ')), order), "{step}");
                }
            }
            "sorted" => assert!(now.is_sorted()),
            "contract" | "survivor" => {
                now = anchored(numbers(&step["permutation"]));
                continue;
            }
            _ => {}
        }
        if !step["permutation"].is_null() {
            let rank = |point| orders[1].iter().position(|other| other == point).unwrap();
            now = orders[0].iter().map(rank).collect();
            assert_eq!(now, anchored(numbers(&step["permutation"])), "{step}");
        }
    }
    assert_eq!(steps.last().unwrap()["step"], "sorted");
}

fn matches(tokens: &[&str], order: &[usize]) -> bool {
    match tokens {
        [] => order.is_empty(),
        ["*", rest @ ..] => (0..=order.len()).any(|run| matches(rest, &order[run..])),
        [point, rest @ ..] => {
            order.first() == point.parse().ok().as_ref() && matches(rest, &order[1..])
        }
    }
}

fn all_of_size(size: u8) -> Vec<Vec<u8>> {
    let orders = crate::support::instances::all(size).into_iter();
    orders.map(|[current, _]| current[1..].to_vec()).collect()
}

fn of_word(word: &str) -> Vec<u8> {
    let pair = word.parse::<Word>().unwrap().pair().unwrap();
    pair.one_line().iter().map(|&value| value as u8).collect()
}

#[test]
fn each_step_through_a_case_tree_follows_from_the_one_before() {
    let certificate = Certificate::new(prove(7)).unwrap();
    let mut sorter = Sorter::new(&certificate).unwrap();
    let all = (1..=7).flat_map(all_of_size);
    let ways: Vec<String> = all.map(|values| way(&mut sorter, &values)).collect();
    assert!(ways.iter().all(|way| way.ends_with("leaf")));
    assert!(ways.iter().any(|way| way.contains("repeat, split")));
}

#[test]
fn a_size_free_tree_cites_itself_down_to_its_base_cases() {
    let claim = Linear {
        q: 1,
        p: 1,
        c: -1,
        first: 3,
        width: 1,
    };
    let tree = LinearChunk {
        claim,
        work: 2,
        from: &[],
        to: &[],
        steps: ONE_MORE,
    };
    let bytes = after_easy_bounds(3, &[Chunk::Linear(tree)]);
    assert_eq!(outcome(&bytes), "1 TD(n) <= 1n - 1 for n >= 3");
    let (certificate, mut random) = (
        Certificate::new(bytes).unwrap(),
        fastrand::Rng::with_seed(6),
    );
    let mut sorter = Sorter::new(&certificate).unwrap();
    for size in [3, 4, 5, 31, 32, 255] {
        let mut values = Vec::from_iter(1..=size);
        random.shuffle(&mut values);
        assert_eq!(way(&mut sorter, &values), "split, leaf");
        let sorting = sorter.sort(permutation(&values), None).unwrap();
        assert_eq!(sorting.bound, values.len() - 1);
    }
}

#[test]
fn every_permutation_of_a_small_size_goes_through_its_bracelet_lemma() {
    for size in 3..=8 {
        let certificate = by_bracelets(size);
        let mut sorter = Sorter::new(&certificate).unwrap();
        for values in all_of_size(size) {
            assert_sorts(&sorter.sort(permutation(&values), None).unwrap());
        }
    }
}

#[test]
fn every_route_is_followed() {
    let (mut ways, mut random) = (BTreeSet::new(), fastrand::Rng::with_seed(7));
    let small: Vec<_> = [6, 7, 8, 9, 10, 12]
        .map(|size| (by_bracelets(size), size))
        .into();
    let small = small.iter().map(|(file, size)| (file, *size, 300));
    for (certificate, size, samples) in small.chain([(proved_at_14(), 14, 60)]) {
        let mut sorter = Sorter::new(certificate).unwrap();
        let mut values = Vec::from_iter(1..=size);
        for _ in 0..samples {
            random.shuffle(&mut values);
            ways.insert(way(&mut sorter, &values));
        }
    }
    let residual = "successor, class successors, residual, class avoidance, leaf";
    for expected in [
        "type U, class enumerated, leaf",
        "type T, move oriented 3-cycle",
        "type E9, move even-pair reduction, successor, class successors, leaf",
        "type O, class enumerated, leaf",
        "type O, move qualifying move",
        "type O, move qualifying move, successor, class successors, leaf",
        "type O, move qualifying move, successor, move oriented 3-cycle",
        "type O, survivor, class survivors, leaf",
        "type E, move even-pair reduction",
        "type E, move even-pair reduction, successor, class successors, leaf",
        "type E, move even-pair reduction, successor, move oriented 3-cycle",
        &format!("type E, move even-pair reduction, {residual}"),
    ] {
        assert!(ways.contains(expected), "{expected}: {ways:#?}");
    }
}

#[test]
fn survivors_are_cleared_and_exceptional_cycles_have_their_own_classes() {
    let mut sorter = Sorter::new(proved_at_14()).unwrap();
    let (mut ways, mut random) = (BTreeSet::new(), fastrand::Rng::with_seed(8));
    // A power of the current cycle, shuffled among unoriented companions.
    for (length, power, companions) in [
        (5, 3, "BBBBBCCCCC"),
        (7, 4, "BBBBCCCC"),
        (9, 5, "BBBCCC"),
        (9, 5, "BBBBCC"),
        (9, 7, "BBBCCC"),
        (11, 6, "BBCC"),
    ] {
        let mut colours = Vec::from_iter(companions.chars().chain("A".repeat(length).chars()));
        let word = |_| {
            random.shuffle(&mut colours);
            let mut ranks =
                (0..length).flat_map(|at| (0..).find(|rank| rank * power % length == at));
            let letters = colours.iter().map(|&colour| match colour {
                'A' => format!("A{}", ranks.next().unwrap()),
                _ => colour.to_string(),
            });
            letters.collect::<Vec<_>>().join(" ")
        };
        let words = (0..2000).map(word);
        let words = words.filter(|word| word.parse::<Word>().unwrap().is_realizable());
        let words: Vec<String> = words.take(5).collect();
        assert_eq!(words.len(), 5);
        ways.extend(words.iter().map(|word| way(&mut sorter, &of_word(word))));
    }
    assert_eq!(
        Vec::from_iter(&ways),
        [
            "type O, exceptional, class exceptional, leaf",
            "type O, survivor, class survivors, leaf"
        ]
    );
}

#[test]
fn a_move_that_leads_to_a_residual_is_avoided() {
    let certificate = proved_at_14();
    let mut sorter = Sorter::new(certificate).unwrap();
    let residuals = chunks(certificate)
        .into_iter()
        .flat_map(|chunk| match chunk {
            Chunk::Bracelets(chunk) => chunk.residuals,
            _ => Vec::new(),
        });
    let residuals: Vec<&[u8]> = residuals.collect();
    assert_eq!(residuals.len(), 19);
    let (mut avoided, mut random) = (BTreeSet::new(), fastrand::Rng::with_seed(9));
    for target in residuals.iter().cycle().take(6 * 19) {
        // Double an item of the residual, and part the two by a move.
        let ranks = (1..14).flat_map(|point| target.iter().position(|&other| other == point));
        let at = random.usize(..13);
        let mut values: Vec<u8> = ranks.map(|rank| rank as u8).collect();
        let doubled = values[at];
        values.iter_mut().for_each(|x| *x += u8::from(*x > doubled));
        values.insert(at + 1, doubled + 1);
        let (i, k) = (random.usize(..=at), random.usize(at + 2..=14));
        values[i..k].rotate_left(at + 1 - i);
        let way = way(&mut sorter, &values);
        avoided.extend(way.contains("residual").then_some(way));
    }
    let end = "successor, class successors, residual, class avoidance, leaf";
    assert!(avoided.iter().all(|way| way.ends_with(end)), "{avoided:?}");
    assert!(avoided.contains(&format!("type O, move qualifying move, {end}")));
    // Few even-pair reductions lead to a residual at this size. Here is one.
    let rare = [14, 13, 12, 8, 2, 10, 3, 11, 7, 6, 5, 1, 9, 4];
    let expected = format!("type E9, move even-pair reduction, {end}");
    assert_eq!(way(&mut sorter, &rare), expected);
}

#[test]
fn a_forged_bracelet_lemma_gives_a_true_sorting_or_an_error() {
    let (honest, mut random) = (by_bracelets(9), fastrand::Rng::with_seed(10));
    let (mut sorted, mut refused) = (0, 0);
    for _ in 0..100 {
        let noise: Vec<u8> = (0..2000).map(|_| 0x40 | random.u8(..10)).collect();
        let mut all = chunks(&honest);
        for chunk in &mut all {
            let Chunk::Bracelets(chunk) = chunk else {
                continue;
            };
            match random.u8(..24) {
                _ if chunk.later == 0 => {}
                0 => chunk.steps = &noise,
                1 => chunk.steps = &chunk.steps[..chunk.steps.len() / 2],
                2 => chunk.from = &noise[..random.usize(..30)],
                3 => chunk.from = &[0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
                4 => chunk.later += 1,
                5 => chunk.residuals = vec![&noise[..10]],
                _ => {}
            }
        }
        let forged = Certificate::new(write(&all)).unwrap();
        let (mut sorter, mut values) = (Sorter::new(&forged).unwrap(), Vec::from_iter(1..=9));
        for _ in 0..30 {
            random.shuffle(&mut values);
            match sorter.explain(permutation(&values)) {
                Ok(explanation) => {
                    assert_sorts(explanation.sorting());
                    sorted += 1;
                }
                Err(CompletionError::Malformed(_) | CompletionError::OpenLeaf(_)) => refused += 1,
                Err(other) => panic!("{other}"),
            }
        }
    }
    assert!(sorted > 100 && refused > 20, "{sorted} {refused}");
}

#[test]
fn the_command_prints_the_cases_and_then_the_sorting() {
    let folder = Folder::new();
    folder.write("c", &prove(6));
    let run = folder.run("tdcert explain c '[3, 2, 1, 0, 4]'");
    assert!(run.stderr.contains("zero-based"), "{run:?}");
    assert!(
        run.stdout
            .contains("TD(5) <= 3, by case tree, for 4 3 2 1 5\n  split ")
    );
    assert_eq!(run.last_line(), "sorted in 3 moves, within the bound of 3");

    let report = folder.feed("tdcert explain - 321 --json", &prove(6)).json();
    assert_eq!(report["permutation"], json!([3, 2, 1]));
    let mut values = [0, 3, 2, 1];
    for cuts in report["moves"].as_array().unwrap().iter().map(numbers) {
        values[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
    }
    assert_eq!((values, &report["bound"]), ([0, 1, 2, 3], &json!(2)));
}

#[test]
fn the_command_names_what_is_wrong() {
    let folder = Folder::new();
    let mut bytes = prove(6);
    folder.write("c", &bytes);
    let uncovered =
        "no lemma covers the permutations of size 7; the certificate covers sizes 1 to 6";
    folder.run("tdcert explain c 7654321").failed(2, uncovered);
    let repeated = folder.run("tdcert explain c 1 3 3");
    repeated.failed(2, "the value 3 is repeated");
    let missing = folder.run("tdcert explain none 21");
    missing.failed(2, "cannot read none");
    bytes[20] ^= 1;
    folder.write("c", &bytes);
    folder.run("tdcert explain c 21").failed(2, "is damaged");
}

#[test]
fn a_stored_sorting_explains_its_own_permutation() {
    let folder = Folder::new();
    let lemmas = [
        sorting(&[2, 3, 1], &[[1, 3, 4]]),
        sorting(&[3, 2, 1], &[[1, 3, 4]]),
    ];
    folder.write("c", &write(&lemmas));
    let report = folder.run("tdcert explain c 231 --json").json();
    assert_eq!(report["moves"], json!([[1, 3, 4]]));
    assert_eq!(report["steps"][0]["claim"], "d(2 3 1) <= 1");
    let false_lemma = folder.run("tdcert explain c 321");
    false_lemma.failed(1, "the moves of lemma 2 do not sort");
    let other = folder.run("tdcert explain c 312");
    other.failed(2, "the certificate covers no size");
}
