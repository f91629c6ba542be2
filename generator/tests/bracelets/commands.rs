//! `tdcert classes` and `tdcert count`, as a user runs them.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use tdcert::bracelets::CyclicTargetPair;

use crate::{generate, kind, word};

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tdcert"));
    command.args(arguments.split(' '));
    command
}

/// Standard output and standard error of a run that must end with `code`.
fn run(arguments: &str, code: i32) -> (String, String) {
    let output = command(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (out, messages) = (text(output.stdout), text(output.stderr));
    assert_eq!(output.status.code(), Some(code), "{arguments}: {messages}");
    (out, messages)
}

fn stdout(arguments: &str) -> String {
    let (out, messages) = run(arguments, 0);
    assert_eq!(messages, "");
    out
}

#[test]
fn count_gives_the_figures_of_the_papers_example() {
    assert_eq!(
        stdout("count --json 3U 5O 3u"),
        "{\"type\":\"5o,3u,3u\",\"raw_words\":1062600,\"auxiliary_classes\":106260,\
         \"realizable_auxiliary_classes\":9702,\"classes\":479}\n"
    );
    assert_eq!(stdout("classes --count 5o,3u,3u"), "479\n");
    assert_eq!(
        stdout("classes --count --json 5o,3u,3u"),
        "{\"type\":\"5o,3u,3u\",\"classes\":479}\n"
    );
    let fixed: serde_json::Value = stdout("count --json --fixed-sets 5o,3u,3u")
        .parse()
        .unwrap();
    assert_eq!(
        fixed["fixed_by_reflection"],
        serde_json::json!(vec![76; 11])
    );
    let text = stdout("count 5o,3u,3u");
    let last_words = text.lines().map(|line| line.rsplit(' ').next().unwrap());
    assert!(last_words.eq(["5o,3u,3u", "1062600", "106260", "9702", "479"]));
}

#[test]
fn large_counts_are_printed_exactly() {
    // 2 · 24!/26, then 23! − 23 and 22! − 1.
    assert_eq!(
        stdout("count --json 25"),
        "{\"type\":\"25\",\"doignon_labarre\":47726800133326110720000}\n"
    );
    assert_eq!(
        stdout("count --json --formulas 23o"),
        "{\"type\":\"23o\",\"raw_words\":25852016738884976639977,\
         \"auxiliary_classes\":1124000727777607679999}\n"
    );
}

#[test]
fn classes_lists_each_word_with_a_permutation_of_its_class() {
    let text = stdout("classes --threads 1 5o,3u,3u");
    assert_eq!(stdout("classes --threads 3 5o,3u,3u"), text);
    let json = stdout("classes --json 5o,3u,3u");
    assert_eq!(json.lines().count(), 479);
    let mut words = Vec::new();
    for (line, json) in text.lines().zip(json.lines()) {
        let (least, values) = line.split_once('\t').unwrap();
        let values: Vec<usize> = values.split(' ').map(|v| v.parse().unwrap()).collect();
        let pair = CyclicTargetPair::from_one_line(&values).unwrap();
        assert_eq!(pair.canonical_word(), Ok(word(least)));
        assert_eq!(
            json,
            serde_json::json!({ "word": least, "permutation": values }).to_string()
        );
        words.push(word(least));
    }
    assert_eq!(words, generate(kind("5o,3u,3u"), &[]));
}

#[test]
fn count_gives_the_permutations_of_every_cycle_type() {
    for (kind, permutations) in [
        ("3,1", 4_u64),
        ("5,1", 48),
        ("3,3,1,1", 336),
        ("1^9", 1),
        ("2,2,2,2", 21),
        ("2^12", 24_325_703_325),
    ] {
        let report: serde_json::Value = stdout(&format!("count --json {kind}")).parse().unwrap();
        assert_eq!(report["doignon_labarre"], permutations, "{kind}");
    }
    // The first release took minutes to enumerate these.
    assert_eq!(stdout("classes --count 2^12"), "506855279\n");
}

#[test]
fn a_plain_partition_has_the_classes_of_all_its_annotated_types() {
    let each = ["3o,3o", "3o,3u", "3u,3u"].map(|kind| stdout(&format!("classes {kind}")));
    assert_eq!(stdout("classes 3,3"), each.concat());
    assert_eq!(stdout("classes --count 3,3"), "4\n");
    assert_eq!(
        stdout("classes --count --json 3,3"),
        "{\"type\":\"3,3\",\"classes\":4,\"types\":[{\"type\":\"3o,3o\",\"classes\":2},\
         {\"type\":\"3o,3u\",\"classes\":1},{\"type\":\"3u,3u\",\"classes\":1}]}\n"
    );
    assert_eq!(
        stdout("classes --json 3,3").lines().last(),
        Some(r#"{"word":"ABABAB","type":"3u,3u","permutation":[5,4,3,2,1]}"#)
    );
}

#[test]
fn describe_prints_what_the_manual_shows() {
    let shown = format!(
        "$ tdcert describe 4 3 7 2 6 1 5\n{}$ tdcert describe --json 4 3 2 1 5\n{}```",
        stdout("describe 4 3 7 2 6 1 5"),
        stdout("describe --json 4 3 2 1 5")
    );
    assert!(include_str!("../../../docs/bracelets.md").contains(&shown));
    assert!(stdout("describe 1 2").contains("type          none\n"));
}

#[test]
fn an_odd_type_has_no_classes_and_says_why() {
    for (arguments, expected) in [
        ("classes 24o", ""),
        ("classes --count 4o,3u", "0\n"),
        (
            "count --json 4,3",
            "{\"type\":\"4,3\",\"doignon_labarre\":0}\n",
        ),
    ] {
        let (out, messages) = run(arguments, 0);
        assert_eq!(out, expected);
        assert!(messages.contains("odd number of even parts"), "{messages}");
    }
}

#[test]
fn a_bad_type_is_wrong_usage_and_is_named() {
    for (arguments, cause) in [
        ("classes 5o,1", "`1`"),
        ("count 4o,2o", "`2o`"),
        ("classes 5,1", "`1`"),
        ("classes 5o,3", "write 3o"),
        ("classes 22,3", "limit is 24"),
        ("describe 1 3 3", "the value 3 is repeated"),
        ("describe Cargo.toml", "read it with --file"),
        ("count 5x", "`5x`"),
        ("classes 25o", "limit is 24"),
        ("count 1001", "limit is 1000"),
        ("count --fixed-sets 5,3", "annotated type"),
    ] {
        let (out, messages) = run(arguments, 2);
        assert!(out.is_empty() && messages.contains(cause), "{messages}");
    }
}

#[test]
fn a_huge_list_gives_an_estimate_and_ends_quietly_on_a_closed_pipe() {
    let mut lister = command("classes 13o,11o");
    let mut child = lister
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    let output = child.wait_with_output().unwrap();
    assert!(first.unwrap().unwrap().starts_with("A0 A1 "));
    assert!(output.status.success());
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(
        messages.starts_with("13o,11o has about ") && !messages.contains("tdcert:"),
        "{messages}"
    );
}
