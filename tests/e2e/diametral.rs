//! Lists of the permutations at distance TD(n): their contents, forgeries and the command.

use std::collections::{BTreeMap, BTreeSet};

use tdcert::{DiametralClass, DiametralError, DiametralList};
use tdcert_format::Diametral;

use crate::breadth_first::distances;
use crate::support::forge::{permutation, relist};
use crate::support::run::Folder;
use crate::support::{check_with, outcome};

fn certify(size: u8) -> (DiametralList, Vec<u8>) {
    let mut bytes = Vec::new();
    let list = tdcert::diametral(size, &Default::default(), &mut bytes, |_| {}).unwrap();
    (list, bytes)
}

/// Every member of the class of `values`, from the definition.
fn class_of(values: &[u8]) -> BTreeSet<Vec<u8>> {
    let points = values.len() as u8 + 1;
    let mut cycle = [&[0], values].concat();
    let mut class = BTreeSet::new();
    for _ in 0..2 {
        for _ in 0..points {
            cycle.rotate_left(1);
            class.insert(
                cycle[1..]
                    .iter()
                    .map(|x| (x + points - cycle[0]) % points)
                    .collect(),
            );
        }
        cycle = cycle.iter().rev().map(|x| (points - x) % points).collect();
    }
    class
}

fn inverse(values: &[u8]) -> Vec<u8> {
    let place = |value| values.iter().position(|&other| other == value).unwrap() as u8 + 1;
    (1..=values.len() as u8).map(place).collect()
}

fn norm(class: &DiametralClass) -> u8 {
    let length = |part: &str| part.trim_end_matches(['o', 'u']).parse::<u8>().unwrap();
    class
        .annotated_type
        .split(',')
        .map(|part| length(part) / 2)
        .sum()
}

#[test]
fn lists_are_those_of_breadth_first_search() {
    for size in 1..=8 {
        let all = distances(size);
        let diameter = *all.values().max().unwrap();
        let hardest = all.into_iter().filter(|&(_, moves)| moves == diameter);
        let expected: BTreeSet<Vec<u8>> = hardest.map(|(values, _)| values).collect();

        let (list, bytes) = certify(size);
        let listed = list.permutations().map(|one| one.values().to_vec());
        assert_eq!(
            Vec::from_iter(listed),
            Vec::from_iter(expected.iter().cloned())
        );
        assert_eq!(usize::from(list.claim().diameter), diameter);
        assert_eq!(
            outcome(&bytes),
            format!("diametral({size}) = {}", expected.len())
        );

        let classes: BTreeSet<_> = expected.iter().map(|values| class_of(values)).collect();
        let expected = classes
            .iter()
            .map(|class| (permutation(class.first().unwrap()), class.len()));
        assert!(
            list.classes()
                .map(|class| (class.permutation, class.size))
                .eq(expected)
        );
    }
}

#[test]
fn long_lists_have_the_published_counts() {
    // OEIS A164366. Each of these lists takes several chunks.
    for (size, count) in [(9, 114_327), (10, 255_053)] {
        let (list, bytes) = certify(size);
        assert_eq!(list.permutations().len(), count);
        assert_eq!(
            check_with(&bytes, 2),
            Ok(format!("diametral({size}) = {count}"))
        );
    }
}

#[test]
fn size_13_has_the_published_count_and_examples() {
    let (list, bytes) = certify(13);
    // OEIS A164366, and Eriksson et al. (2001).
    assert_eq!(check_with(&bytes, 2).unwrap(), "diametral(13) = 427");
    let published = [4, 3, 2, 1, 5, 13, 12, 11, 10, 9, 8, 7, 6];
    assert!(list.permutations().any(|one| one.values() == published));
    // The residuals of the proof of TD(14) = 8 by twisted bracelets.
    let mut types = BTreeMap::new();
    for class in list.classes() {
        *types.entry(class.annotated_type).or_insert(0) += 1;
    }
    assert_eq!(
        types,
        BTreeMap::from([("7o,7o".into(), 10), ("9o,5o".into(), 9)])
    );
}

#[test]
fn a_class_that_is_left_out_is_missed() {
    let (list, bytes) = certify(7);
    let Diametral {
        diameter, count, ..
    } = list.claim();
    let mut tried = 0;
    // The norm refutes these classes, so the stated search is still right without one.
    for class in list.classes().filter(|class| norm(class) == diameter) {
        let without = |gone: &BTreeSet<Vec<u8>>, count| {
            outcome(&relist(&bytes, count, |members, _, _| {
                members.retain(|member| !gone.contains(member.values()));
            }))
        };
        let own = class_of(class.permutation.values());
        let both = &own | &class_of(&inverse(class.permutation.values()));
        assert_eq!(without(&both, count), "count");
        assert_eq!(without(&both, count - both.len() as u64), "class");
        assert_eq!(without(&own, count - own.len() as u64), "class");
        tried += usize::from(own != both);
    }
    assert!(tried > 0);
}

#[test]
fn a_class_that_is_added_or_repeated_is_refused() {
    let (list, bytes) = certify(6);
    let Diametral {
        diameter, count, ..
    } = list.claim();
    for (values, moves) in distances(6) {
        let (own, other) = (class_of(&values), class_of(&inverse(&values)));
        let forged = relist(
            &bytes,
            count + (&own | &other).len() as u64,
            |members, states, work| {
                members.push(permutation(&values));
                members.extend((own != other).then(|| permutation(&inverse(&values))));
                (*states, *work) = (1 << 20, 1 << 30);
            },
        );
        let is_listed = moves == usize::from(diameter);
        assert_eq!(
            outcome(&forged),
            if is_listed { "class" } else { "sortable" }
        );
    }
}

#[test]
fn the_count_must_be_exact_and_any_member_may_stand_for_a_class() {
    let (list, bytes) = certify(7);
    let count = list.claim().count;
    for wrong in [count - 1, count + 1] {
        assert_eq!(outcome(&relist(&bytes, wrong, |_, _, _| {})), "count");
    }
    let others = relist(&bytes, count, |members, _, _| {
        members.reverse();
        for member in members {
            *member = permutation(class_of(member.values()).last().unwrap());
        }
    });
    assert_eq!(outcome(&others), "diametral(7) = 1513");
}

#[test]
fn the_command_prints_the_list_and_writes_its_certificate() {
    let folder = Folder::new();
    let run = folder.run("tdcert diametral 4");
    assert_eq!((run.code, &run.stdout[..]), (0, "4 3 2 1\n"));
    assert!(
        run.stderr.ends_with("\ns VERIFIED diametral(4) = 1\n"),
        "{run:?}"
    );
    let check = |claim| {
        folder.run(&format!(
            "tdcert-verify diametral4.tdcert --claim '{claim}'"
        ))
    };
    assert_eq!(
        check("diametral(4)=1").last_line(),
        "s VERIFIED diametral(4) = 1"
    );
    assert_eq!(check("TD(4) = 3").code, 0);
    check("diametral(4) = 2").failed(1, "proves diametral(4) = 1");
    check("diametral(3) = 1").failed(1, "claim");
    let lemmas = folder.run("tdcert inspect diametral4.tdcert --json").json()["lemmas"].take();
    let last = lemmas.as_array().unwrap().last().unwrap();
    assert_eq!(
        [&last["claim"], &last["proof"]],
        ["diametral(4) = 1", "class list"]
    );

    assert_eq!(
        folder.run("tdcert diametral 1 --classes").stdout,
        "1,1\t1\t1\n"
    );
    let classes = folder.run("tdcert diametral 5 --classes").stdout;
    assert!(classes.contains("5o,1\t6\t1 5 4 3 2\n"), "{classes}");
    let piped = folder.run("tdcert diametral 5 -o - --no-verify | tdcert-verify -");
    assert_eq!(piped.last_line(), "s VERIFIED diametral(5) = 31");
    let closed = folder.run("tdcert diametral 8 | head -0");
    assert_eq!(closed.code, 0, "{closed:?}");
}

#[test]
fn json_has_the_same_list_and_threads_change_nothing() {
    let folder = Folder::new();
    let one = folder
        .run("tdcert diametral 8 --json --threads 1 -o a")
        .json();
    let many = folder
        .run("tdcert diametral 8 --json --threads 5 --classes -o b")
        .json();
    assert!(folder.read("a") == folder.read("b"));
    assert_eq!([&one["n"], &one["diameter"], &one["count"]], [8, 5, 2836]);
    assert_eq!(one["verified"], true);
    let (list, _) = certify(8);
    assert_eq!(
        one["permutations"],
        serde_json::json!(Vec::from_iter(list.permutations()))
    );
    let classes = many["classes"].as_array().unwrap();
    assert_eq!(one["class_count"], classes.len());
    let sizes = classes.iter().map(|class| class["size"].as_u64().unwrap());
    assert_eq!(sizes.sum::<u64>(), 2836);
}

#[test]
fn a_list_past_the_limits_is_refused_and_leaves_no_file() {
    let folder = Folder::new();
    folder
        .run("tdcert diametral 14")
        .failed(1, "a list has at most 33554432");
    for size in [0, 17] {
        folder
            .run(&format!("tdcert diametral {size}"))
            .failed(2, "1..=16");
        let refused = tdcert::diametral(size, &Default::default(), Vec::new(), |_| {});
        assert!(matches!(refused, Err(DiametralError::Size(_))));
    }
    assert!(folder.names().is_empty());
}
