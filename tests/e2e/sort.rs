//! `tdcert sort`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::run::Folder;

fn text(values: impl IntoIterator<Item = usize>) -> String {
    values
        .into_iter()
        .map(|value| format!("{value} "))
        .collect()
}

/// Copies of 4 3 2 1 5. Each needs more moves than its norm, and together they defeat the search.
fn many_runs(copies: usize) -> String {
    text((0..copies).flat_map(|copy| [4, 3, 2, 1, 5].map(|value| 5 * copy + value)))
}

/// The permutation of a report after its moves.
fn replay(report: &Value) -> Vec<usize> {
    let mut values: Vec<usize> = serde_json::from_value(report["permutation"].clone()).unwrap();
    let moves: Vec<[usize; 3]> = serde_json::from_value(report["moves"].clone()).unwrap();
    assert_eq!(report["distance"], moves.len());
    for [i, j, k] in moves {
        assert!(i < j && j < k);
        values[i - 1..k - 1].rotate_left(j - i);
    }
    values
}

#[test]
fn one_permutation_is_shown_in_steps_or_as_json() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("tdcert sort --json 3 2 1").stdout,
        "{\"permutation\":[3,2,1],\"distance\":2,\"optimal\":true,\"moves\":[[1,2,3],[1,3,4]]}\n"
    );
    let steps = "[3][2] 1   (1, 2, 3)\n[2  3][1]  (1, 3, 4)\n 1  2  3\ndistance 2\n";
    for (form, note) in [
        ("321", ""),
        ("'[2, 1, 0]'", "zero-based"),
        ("'(0 3 2 1)'", "anchored"),
    ] {
        let run = folder.run(&format!("tdcert sort {form}"));
        assert_eq!(run.stdout, steps);
        assert!(run.stderr.contains(note) && run.stderr.is_empty() == note.is_empty());
    }
    assert_eq!(folder.run("tdcert sort 1").stdout, " 1\ndistance 0\n");
}

#[test]
fn a_target_is_reached_and_certified() {
    let folder = Folder::new();
    let run = folder.run("tdcert sort 1 3 5 4 2 --to 4 5 3 1 2 --json -o c");
    assert_eq!(replay(&run.json()), [4, 5, 3, 1, 2]);
    assert_eq!(run.json()["to"], json!([4, 5, 3, 1, 2]));
    assert!(
        run.stderr.ends_with("s VERIFIED d(4 3 2 1 5) = 3\n"),
        "{run:?}"
    );
    let all = text((1..=255).rev());
    assert_eq!(
        folder
            .run(&format!("tdcert sort {all} --to {all}"))
            .last_line(),
        "distance 0"
    );
}

#[test]
fn a_batch_keeps_its_order_on_any_number_of_threads() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(5));
    let cases: Vec<Vec<usize>> = (0..5000)
        .map(|index| {
            let mut values = Vec::from_iter(1..=1 + index % 14);
            random.shuffle(&mut values);
            values
        })
        .collect();
    let lines: Vec<String> = cases.iter().cloned().map(text).collect();
    folder.write("in", lines.join("\n").as_bytes());
    let one = folder.run("tdcert sort --file in --json --threads 1");
    assert_eq!(one, folder.run("cat in | tdcert sort --json --threads 5"));
    assert_eq!(one.stdout.lines().count(), cases.len());
    for (line, case) in one.stdout.lines().zip(cases) {
        let report: Value = serde_json::from_str(line).unwrap();
        assert_eq!(report["permutation"], json!(case));
        assert!(report["optimal"] == true && replay(&report).is_sorted());
    }
    let closed = folder.run("{ yes 3 2 1 || true; } | tdcert sort - | head -1");
    assert_eq!((closed.code, &*closed.stderr), (0, ""));
}

#[test]
fn each_answer_comes_before_the_next_line_is_written() {
    let folder = Folder::new();
    let mut child = folder.command("timeout 60 tdcert sort").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, row) in [
        ("1\n", "0\t1\t"),
        (">yeast\r\n2 1\r\n", "1\t2 1\t(1, 2, 3)\tyeast"),
    ] {
        input.write_all(line.as_bytes()).unwrap();
        assert_eq!(rows.next().unwrap().unwrap(), row);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_fault_ends_a_batch_after_the_lines_before_it() {
    let folder = Folder::new();
    folder.write("c", b"earlier");
    let run = folder.feed("tdcert sort -o c", b"order\n1 0\n0 1\n2 2\n1\n");
    run.failed(2, "standard input, line 4: the value 2 is repeated");
    assert_eq!(run.stdout, "1\t2 1\t(1, 2, 3)\n0\t1 2\t\n");
    assert!(run.stderr.contains("line 1: skipped \"order\" as a header"));
    assert_eq!(run.stderr.matches("zero-based").count(), 1);

    for (arguments, message) in [
        ("", "no permutation"),
        ("-o new", "no permutation"),
        ("2 -1", "\"-1\" has a sign"),
        ("c", "read it with --file"),
        ("--file absent", "cannot read absent"),
        ("--file c -o ./c", "would replace the input"),
        ("-o c < c", "would replace the input"),
        ("21 --to 123", "2 items, but --to has 3"),
        ("--to 123 <<< 21", "line 1: the permutation has 2 items"),
        ("21 --to 11", "--to: the value 1 is repeated"),
        ("21 --time-limit -1", "number of seconds"),
        ("21 > /dev/full", "cannot write standard output"),
        ("$(seq 10001)", "not 10001"),
    ] {
        folder
            .run(&format!("tdcert sort {arguments}"))
            .failed(2, message);
    }
    assert_eq!(
        (folder.names(), folder.read("c")),
        (vec!["c".into()], b"earlier".into())
    );
}

#[test]
fn certificates_state_each_distance() {
    let folder = Folder::new();
    // A search that forgets how many moves were left gives this permutation the distance 5.
    let verdict = "s VERIFIED d(7 5 3 1 8 6 4 2) = 4";
    assert_eq!(folder.run("tdcert sort 75318642 -o c").last_line(), verdict);
    assert_eq!(folder.run("tdcert-verify c").last_line(), verdict);
    assert_eq!(
        folder
            .run("tdcert sort 75318642 -o - | tdcert-verify -")
            .last_line(),
        verdict
    );

    let run = folder.run("printf '4321\\n123\\n4321\\n21\\n' | tdcert sort -o many | true");
    assert_eq!(run.code, 0);
    let proved = folder.run("tdcert-verify many").stdout;
    for claim in ["d(4 3 2 1) = 3", "d(1 2 3) = 0", "d(2 1) = 1"] {
        assert!(proved.contains(claim), "{proved}");
    }
}

#[test]
fn bounds_stand_in_for_what_is_out_of_reach() {
    let folder = Folder::new();
    let run = folder.run(&format!(
        "tdcert sort {} --time-limit 0 --json",
        many_runs(51)
    ));
    run.failed(0, "the time limit ran out");
    let report = run.json();
    assert!(report["optimal"] == false && replay(&report).is_sorted());
    assert!(report["lower_bound"].as_u64().unwrap() < report["upper_bound"].as_u64().unwrap());
    let row = folder.run(&format!(
        "tdcert sort --time-limit 0 <<< '{}'",
        many_runs(51)
    ));
    assert!(
        row.stdout
            .starts_with(&format!("{}..", report["lower_bound"]))
    );
}
