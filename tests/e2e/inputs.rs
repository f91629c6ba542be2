//! Files as users bring them, and what one command prints as the input of another.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::run::{Folder, Run};

pub const INPUTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/inputs");

pub fn sort_file(name: &str, options: &str) -> Run {
    Folder::new().run(&format!("tdcert sort --file '{INPUTS}/{name}' {options}"))
}

pub fn column(run: &Run, index: usize) -> Vec<&str> {
    Vec::from_iter(
        run.stdout
            .lines()
            .map(|row| row.split('\t').nth(index).unwrap()),
    )
}

#[test]
fn each_file_gives_its_distances_or_its_refusal() {
    for line in include_str!("../inputs/expected.tsv").lines().skip(1) {
        let mut cells = line.split('\t');
        let [name, options, distances, refusal] = [(); 4].map(|()| cells.next().unwrap_or(""));
        let run = sort_file(name, options);
        assert_eq!(column(&run, 0).join(" "), distances, "{name}: {run:?}");
        run.failed(if refusal.is_empty() { 0 } else { 2 }, refusal);
    }
}

#[test]
fn notations_give_the_right_values_and_are_named_where_they_fit() {
    for (name, options, orders) in [
        (
            "python_tuples.txt",
            "",
            "1 2 3,1 3 2,2 1 3,2 3 1,3 1 2,3 2 1",
        ),
        (
            "anchored_commas.txt",
            "--notation anchored",
            "3 2 1,2 4 1 3",
        ),
        (
            "sympy_print.txt",
            "--notation cycles",
            "3 1 4 5 2,2 3 4 5 1",
        ),
        ("sympy_print.txt", "", "2 3 4 1,1 2 3 4"),
        ("gap_cycle.txt", "", "1 3 2 4"),
    ] {
        let run = sort_file(name, options);
        assert_eq!(column(&run, 1).join(","), orders);
        assert_eq!(
            run.stderr.contains("--notation cycles"),
            !options.contains("--")
        );
    }
    assert_eq!(
        column(&sort_file("cayleypy_moves.txt", "--moves cayleypy"), 2),
        ["T[0,0,2]"]
    );
    let folder = Folder::new();
    let run = folder.run("tdcert sort 321 --moves cayleypy --json");
    assert_eq!(run.json()["moves"], "T[0,0,1].T[0,1,2]");
    assert!(
        folder
            .run("tdcert distance 321 --moves cayleypy")
            .stdout
            .ends_with("moves T[0,0,1].T[0,1,2]\ndistance 2\n")
    );
    let run = sort_file("random30_above_norm.txt", "-o c");
    assert!(run.stderr.ends_with(") = 15\n"), "{run:?}");
}

#[test]
fn names_stay_text() {
    let run = sort_file("names_as_text.txt", "");
    assert_eq!(
        column(&run, 3),
        ["\"\"\"mouse\"\"\"", "clone#1", "clone#2", "'=1+1"]
    );
    let names = ["+a", "-a", "@a", "a\tb", "#a # b", "é\u{1b}[0m"];
    let file = String::from_iter(names.map(|name| format!(">{name}\n2 1\n")));
    let sort = |options| Folder::new().feed(&format!("tdcert sort {options}"), file.as_bytes());
    let cells = ["'+a", "'-a", "'@a", "a b", "\"#a # b\"", "é [0m"];
    assert_eq!(column(&sort(""), 3), cells);
    assert_eq!(column(&sort("--matrix"), 0)[1..], cells);
    assert_eq!(sort("--matrix --json").json()["names"], json!(names));
    for (line, name) in sort("--json").stdout.lines().zip(names) {
        assert_eq!(serde_json::from_str::<Value>(line).unwrap()["name"], name);
    }
}

#[test]
fn what_one_command_prints_the_others_read() {
    let folder = Folder::new();
    let classes = folder.run("tdcert classes 5o,3u,3u | tdcert sort");
    assert_eq!(classes.stdout.lines().count(), 479);
    assert_eq!(
        folder
            .run("tdcert classes --json 5o,3u,3u | tdcert sort")
            .stdout,
        classes.stdout
    );
    for options in ["", "--json"] {
        let line = format!("tdcert classes 5o,3u,3u | tdcert describe {options} | tdcert sort");
        assert_eq!(folder.run(&line).stdout, classes.stdout);
    }
    for (options, count) in [
        ("", 45),
        ("--json", 45),
        ("--classes", 8),
        ("--classes --json", 8),
    ] {
        let run = folder.run(&format!(
            "tdcert diametral 6 {options} | tdcert sort --histogram"
        ));
        assert_eq!(run.stdout, format!("4\t{count}\n"), "{run:?}");
    }
    for file in [
        "1\n1 2\n2 1\n",
        "2 1\n",
        ">a\n3 2 1\n>\"b\"\n1 2\n",
        ">a\n-x y z )\n>b\n-x z y )\n",
        "2 1 3 @\n",
    ] {
        let rows = folder.feed("tdcert sort", file.as_bytes()).stdout;
        for options in ["", "--json", "--moves cayleypy"] {
            let again = folder.feed(
                &format!("tdcert sort {options} | tdcert sort"),
                file.as_bytes(),
            );
            assert_eq!(again.stdout, rows, "{options}: {again:?}");
        }
    }
    let run = folder.run("tdcert classes 5o,3u | sed -n 1p | tdcert explain diametral6.tdcert -");
    run.failed(2, "of size 7");
    let drawn = folder.run("tdcert draw 3 2 1 -o -").stdout;
    for line in [
        "tdcert sort 321 --json | tdcert draw -",
        "tdcert draw 'array([2, 1, 0])'",
        "tdcert draw '(1,3)' --notation cycles",
    ] {
        assert_eq!(folder.run(&format!("{line} -o -")).stdout, drawn);
    }
    folder
        .feed("tdcert draw - -o -", b"21\n12\n")
        .failed(2, "line 2: a second permutation");
}

#[test]
fn a_histogram_keeps_open_distances_apart() {
    let open = String::from_iter(
        (0..20).flat_map(|copy| [4, 3, 2, 1, 5].map(|value| format!("{} ", 5 * copy + value))),
    );
    let file = format!("2 1\n1 2\n2 1\n{open}\n");
    let sort = |options| {
        Folder::new().feed(
            &format!("tdcert sort --histogram --time-limit 0 {options}"),
            file.as_bytes(),
        )
    };
    assert!(sort("").stdout.starts_with("0\t1\n1\t2\n4") && column(&sort(""), 0)[2].contains(".."));
    let report = sort("--json").json();
    assert_eq!(
        (&report["total"], &report["histogram"][1]),
        (&json!(4), &json!({ "distance": 1, "count": 2 }))
    );
    assert!(report["histogram"][2]["distance"].is_null() && report["histogram"][2]["count"] == 1);
}

#[test]
fn a_short_pause_in_a_pipe_changes_nothing_and_a_long_one_is_not_hidden() {
    let folder = Folder::new();
    let run = folder.run("{ echo 0,1,2; sleep 0.2; echo 3,1,2; } | tdcert sort");
    assert_eq!(column(&run, 1), ["3 1 2"]);
    let mut child = folder.command("timeout 60 tdcert sort").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"0,1,2\n").unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(rows.next().unwrap().unwrap(), "0\t1 2 3\t");
    input.write_all(b"3,1,2\n").unwrap();
    Run::from(child.wait_with_output().unwrap())
        .failed(2, "line 1: it was answered when the input paused");
}
