//! `tdcert sort` on labels, signs, circles, pairs, matrices and long orders.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::inputs::{column, sort_file};
use crate::support::run::{Folder, Run};

fn sort(options: &str, file: &str) -> Run {
    Folder::new().feed(&format!("tdcert sort {options}"), file.as_bytes())
}

/// The reports of a run, each of which must turn its order into its target.
fn replayed(run: &Run) -> Vec<Value> {
    assert_eq!(run.code, 0, "{run:?}");
    let replay = |line| {
        let report: Value = serde_json::from_str(line).unwrap();
        let mut items = report["permutation"].as_array().unwrap().clone();
        for [i, j, k] in serde_json::from_value::<Vec<[usize; 3]>>(report["moves"].clone()).unwrap()
        {
            assert!(i < j && j < k);
            items[i - 1..k - 1].rotate_left(j - i);
        }
        let sorted = json!(Vec::from_iter(1..=items.len()));
        assert!(json!(items) == *report.get("to").unwrap_or(&sorted));
        report
    };
    run.stdout.lines().map(replay).collect()
}

fn line(values: &[usize]) -> String {
    String::from_iter(values.iter().map(|value| format!("{value} "))) + "\n"
}

/// 1 to `size` after so many random moves.
fn moved(size: usize, moves: usize, random: &mut Rng) -> Vec<usize> {
    let mut values = Vec::from_iter(1..=size);
    for _ in 0..moves {
        let mut cuts = [0; 3].map(|_| random.usize(..=size));
        cuts.sort_unstable();
        values[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
    }
    values
}

#[test]
fn labels_signs_strands_and_starts_do_not_change_a_distance() {
    let mut random = Rng::with_seed(1);
    let [mut plain, mut genes, mut cut, mut circles] = [(); 4].map(|()| String::new());
    for size in (2..12).cycle().take(200) {
        let values = moved(size, 9, &mut random);
        let mut names = Vec::from_iter((0..=size).map(|gene| (random.bool(), gene)));
        random.shuffle(&mut names);
        let mut write = |values: &[usize], end: &str| {
            let (mut order, flips) = (values.to_vec(), random.bool());
            order.rotate_left(if end == ")" {
                random.usize(..values.len())
            } else {
                0
            });
            if flips {
                order.reverse();
            }
            let gene = |&value: &usize| {
                format!(
                    "{}g{} ",
                    if names[value].0 == flips { "-" } else { "" },
                    names[value].1
                )
            };
            format!(
                ">genome\n{}{end}\n",
                String::from_iter(order.iter().map(gene))
            )
        };
        let (sorted, anchored) = (Vec::from_iter(0..=size), [&[0], &values[..]].concat());
        plain += &line(&values);
        genes += &(write(&values, "|") + &write(&sorted[1..], "|"));
        circles += &(write(&anchored, ")") + &write(&sorted, ")"));
        cut += &line(&[&values[..], &[0]].concat());
    }
    let distances = |options, file| {
        Vec::from_iter(
            replayed(&sort(options, file))
                .iter()
                .map(|one| one["distance"].clone()),
        )
    };
    let expected = distances("--json", &plain);
    assert_eq!(distances("--json --pairs", &genes), expected);
    assert_eq!(distances("--json --pairs", &circles), expected);
    assert_eq!(distances("--json --circular", &cut), expected);
}

#[test]
fn rows_and_steps_show_the_labels() {
    let run = sort("--pairs", ">a\n-x y z\n>b\ny -x z\n");
    assert_eq!(run.stdout, "1\t'-x y z\t(1, 2, 3)\ta\ty -x z\tb\n");
    let run = sort("cox1 F --to F cox1", "");
    assert_eq!(
        run.stdout,
        "[cox1][   F]  (1, 2, 3)\n    F  cox1\ndistance 1\n"
    );
    assert_eq!(sort("-3 -2 -1", "").last_line(), "distance 0");
    assert_eq!(sort("1 --circular", "").last_line(), "distance 0");
    assert_eq!(
        column(
            &sort("--notation cycles --to first", "(1,2)\n(1,2)(3,4)\n()\n"),
            0
        ),
        ["0", "1", "1"]
    );
    let run = sort("--circular -o c", "5 4 3 2 1\n");
    assert!(
        run.stderr.contains("first item of a circle") && run.stderr.ends_with("d(4 3 2 1) = 3\n")
    );
}

#[test]
fn what_transpositions_cannot_do_is_refused_by_name() {
    for (options, file, message) in [
        (
            "",
            ">a\nx y z\n>b\nx -y z\n",
            "line 4: \"y\" changes strand between \"b\" and \"a\"",
        ),
        (
            "--matrix",
            ">a\nx y z\n>b\n-z y -x\n",
            "\"y\" changes strand",
        ),
        (
            "",
            ">a\nx y z\n>b\nx y w\n",
            "unequal gene content: only \"b\" has \"w\", and only \"a\" has \"z\"",
        ),
        (
            "--to first",
            ">a\n1 2 3 $\n>b\n1 2 4 $\n",
            "only \"b\" has \"4\"",
        ),
        (
            "--pairs",
            "1 2 3\n2 1\n",
            "only the order of line 1 has \"3\"",
        ),
        ("--pairs", "1 2\n2 1\n1 2\n", "line 3: no order follows"),
        (
            "--to first",
            ">a\n1 2 $\n>b\n1 2 @\n",
            "\"b\" is circular, but \"a\" is linear",
        ),
        ("", "1 -2 3\n", "\"-2\" has a sign"),
        ("x y z", "", "--to"),
        ("21 --matrix", "", "--file"),
        ("--matrix", "", "no permutation"),
        (
            "--phylip",
            ">a b\n1 2\n>a_b\n2 1\n",
            "two orders would be called \"a_b\"",
        ),
        (
            "--matrix",
            &"2 1\n".repeat(4097),
            "line 4097: a matrix has at most 4096 orders",
        ),
    ] {
        sort(options, file).failed(2, message);
    }
}

#[test]
fn a_matrix_has_every_pair_and_marks_what_is_open() {
    let matrix = |options| sort_file("matrix3.txt", &format!("--matrix {options}"));
    assert_eq!(
        matrix("").stdout,
        "\ta\tb\tc\na\t0\t1\t3\nb\t1\t0\t2\nc\t3\t2\t0\n"
    );
    assert_eq!(
        matrix("--phylip").stdout,
        "    3\na          0 1 3\nb          1 0 2\nc          3 2 0\n"
    );
    let distances = json!([[0, 1, 3], [1, 0, 2], [3, 2, 0]]);
    assert_eq!(
        matrix("--json").json(),
        json!({ "names": ["a", "b", "c"], "distances": distances })
    );
    let run = sort("--matrix --json", "1 2 3 4 )\n-2 -1 -4 -3 )\n1 3 2 4 )\n");
    assert_eq!(
        run.json()["distances"],
        json!([[0, 0, 1], [0, 0, 1], [1, 1, 0]])
    );

    let runs =
        Vec::from_iter((0..20).flat_map(|copy| [4, 3, 2, 1, 5].map(|value| 5 * copy + value)));
    let file = line(&Vec::from_iter(1..=100)) + &line(&runs);
    let open = |options| sort(&format!("--matrix --time-limit 0 {options}"), &file);
    assert!(column(&open(""), 2)[1].contains(".."));
    let report = open("--json").json();
    assert!(report["distances"][0][1].is_null());
    assert!(
        report["lower_bounds"][1][0].as_u64().unwrap()
            < report["upper_bounds"][1][0].as_u64().unwrap()
    );
    open("--phylip").failed(1, "not exact");
    assert_eq!(open("--phylip").stdout, "");
}

#[test]
fn a_long_order_has_the_distance_of_its_contraction() {
    let mut random = Rng::with_seed(2);
    let (mut short, mut long) = (String::new(), String::new());
    for size in [1, 2, 9, 30, 254, 255] {
        let values = moved(size, 300, &mut random);
        let stretch = 10_000 / size;
        short += &line(&values);
        long +=
            &line(&Vec::from_iter(values.iter().flat_map(|value| {
                (value - 1) * stretch + 1..=value * stretch
            })));
    }
    for (short, long) in replayed(&sort("--json", &short))
        .iter()
        .zip(replayed(&sort("--json -o c", &long)))
    {
        assert!(long["optimal"] == true && long["distance"] == short["distance"]);
        assert_eq!(long["certified_lower_bound"], short["distance"]);
    }
    let run = sort("$(seq 151 300) $(seq 150)", "");
    assert_eq!(
        run.stdout,
        "[151..300][  1..150]  (1, 151, 301)\n   1..150  151..300\ndistance 1\n"
    );
    sort("", &line(&Vec::from_iter(1..=10_001))).failed(2, "1 to 10000 items, not 10001");
}

#[test]
fn past_the_exact_search_an_order_gets_a_sorting_and_bounds() {
    let mut random = Rng::with_seed(3);
    let file = line(&moved(10_000, 150, &mut random));
    let report = &replayed(&sort("--json", &file))[0];
    assert!(report["optimal"] == true && report["distance"].as_u64().unwrap() <= 150);
    sort("-o c", &file).failed(1, "at most 256 breakpoints");

    let reverse = line(&Vec::from_iter((1..=603).rev()));
    assert_eq!(
        replayed(&sort("--json --time-limit none", &reverse))[0]["distance"],
        302
    );

    // The reverse of n items needs n/2 + 1 moves (Eriksson et al., 2001), which is above its norm.
    for limit in ["0", "0.2"] {
        let run = sort(
            &format!("--json --time-limit {limit}"),
            &line(&Vec::from_iter((1..=600).rev())),
        );
        let report = &replayed(&run)[0];
        assert!(report["optimal"] == false && report["lower_bound"] == 300);
        run.failed(0, "over 256 breakpoints");
    }
}
