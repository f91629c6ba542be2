//! `tdcert prove` and `tdcert inspect`.

use serde_json::json;

use crate::support::forge::{lower_bound, write};
use crate::support::run::Folder;
use crate::support::{outcome, prove};

#[test]
fn prove_16() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 16");
    // Eriksson et al. (2001) up to 15, and Silva, Kowada, Rocco and Walter (2026) for 16.
    assert!(
        run.stdout
            .starts_with("TD(1..16) = 0 1 2 3 3 4 4 5 5 6 6 7 8 8 9 9\n"),
        "{run:?}"
    );
    assert_eq!((run.code, run.last_line()), (0, "s VERIFIED TD(16) = 9"));
    assert_eq!(folder.names(), ["td16.tdcert"]);

    let root = run
        .stdout
        .lines()
        .find_map(|line| line.strip_prefix("c root "))
        .unwrap();
    assert!(
        include_str!("../../docs/auditing.md").contains(root),
        "the docs cite another root than {root}"
    );
    let check = folder.run(&format!(
        "tdcert-verify td16.tdcert --claim 'TD(16) = 9' --root {root}"
    ));
    assert_eq!(
        (check.code, check.last_line()),
        (0, "s VERIFIED TD(16) = 9")
    );
}

#[test]
fn a_false_bound_gives_a_true_counterexample_and_no_file() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 13 --at-most 7");
    run.failed(1, "the bound is false");
    assert_eq!(run.last_line(), "s NOT VERIFIED");
    assert!(folder.names().is_empty());

    let line = run
        .stdout
        .lines()
        .find_map(|line| line.strip_prefix("counterexample: "))
        .unwrap();
    let values: Vec<u8> = line
        .split(' ')
        .map(|value| value.parse().unwrap())
        .collect();
    assert_eq!(values.len(), 13);
    // The verifier's whole search finds no sorting, and objects only to the ample stated work.
    let why = crate::support::check_with(&write(&[lower_bound(&values, 7, 1 << 20, 1 << 30)]), 1);
    assert!(
        why.unwrap_err()
            .ends_with("the search is smaller than stated")
    );
    assert_eq!(
        folder.run("tdcert prove 13 --at-most 7 --json").json()["counterexample"],
        json!(values)
    );
}

#[test]
fn at_most_proves_the_upper_bound_alone() {
    let folder = Folder::new();
    for (size, bound) in [(2, 1), (9, 5), (13, 8), (18, 11), (31, 20), (31, 255)] {
        let run = folder.run(&format!("tdcert prove {size} --at-most {bound} -o c"));
        assert_eq!(
            (run.code, run.last_line()),
            (0, &*format!("s VERIFIED TD({size}) <= {bound}"))
        );
        assert_eq!(outcome(&folder.read("c")), format!("TD({size}) <= {bound}"));
    }
    folder
        .run("tdcert prove 31 --at-most 0")
        .failed(1, "the bound is false");
}

#[test]
fn prove_reports_json() {
    let folder = Folder::new();
    let report = folder
        .run("tdcert prove 5 --json --method patterns --backend cpu --threads 1")
        .json();
    assert_eq!(report["claim"], "TD(5) = 3");
    assert_eq!(report["diameters"], json!([0, 1, 2, 3, 3]));
    assert_eq!(report["verified"], true);
    assert_eq!(report["bytes"], folder.read("td5.tdcert").len());
    assert_eq!(
        report["root"],
        folder.run("tdcert inspect td5.tdcert --json").json()["root"]
    );
}

#[test]
fn no_verify_never_says_verified() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("tdcert prove 1 --no-verify").last_line(),
        "s UNCHECKED TD(1) = 0"
    );
    assert_eq!(
        folder.run("tdcert prove 1 --no-verify --json").json()["verified"],
        false
    );
}

#[test]
fn wrong_usage_exits_2() {
    let folder = Folder::new();
    for (arguments, text) in [
        ("prove 0", "1..=31"),
        ("prove 32", "1..=31"),
        ("prove five", "invalid value"),
        ("prove 5 --threads 0", "1..=1024"),
        (
            "prove 5 --backend reference --instructions portable",
            "--instructions is for",
        ),
        ("inspect missing", "cannot read missing: No such file"),
        ("inspect .", "directory"),
        ("inspect /dev/zero", "not a tdcert certificate"),
    ] {
        folder.run(&format!("tdcert {arguments}")).failed(2, text);
    }
    assert!(folder.names().is_empty());
}

#[test]
fn inspect_lists_the_lemmas_of_a_file_or_a_pipe() {
    let (folder, bytes) = (Folder::new(), prove(3));
    folder.write("c", &bytes);
    let report = folder.run("tdcert inspect c --json").json();
    let claims: Vec<_> = report["lemmas"]
        .as_array()
        .unwrap()
        .iter()
        .map(|lemma| lemma["claim"].clone())
        .collect();
    assert_eq!(
        claims,
        [
            "TD(1) <= 0",
            "d(2 1) > 0",
            "TD(2) <= 1",
            "d(3 2 1) > 1",
            "TD(3) <= 2"
        ]
    );
    assert_eq!(report["bytes"], bytes.len());

    let text = folder.run("tdcert inspect c");
    assert!(
        text.stdout.contains("TD(3) <= 2")
            && text.stdout.contains(report["root"].as_str().unwrap())
    );
    assert_eq!(text, folder.feed("tdcert inspect -", &bytes));
    folder
        .feed("tdcert inspect -", &bytes[..bytes.len() - 1])
        .failed(2, "cut short");
}

#[test]
fn inspect_refuses_the_layouts_that_the_verifier_refuses() {
    let folder = Folder::new();
    for (name, message) in [
        ("padded-work", "is malformed"),
        ("wrong-total-work", "the index does not describe"),
        ("gap-between-chunks", "does not start where it must"),
        ("huge-search", "out of its range"),
        ("empty-ledger", "no lemma"),
    ] {
        let vectors = concat!(env!("CARGO_MANIFEST_DIR"), "/../format-spec/vectors");
        let run = folder.run(&format!("tdcert inspect '{vectors}/refused/{name}.tdcert'"));
        run.failed(2, message);
    }
    folder
        .feed("tdcert inspect -", b"\x89TDCERT\r\n\x01\0\0\0")
        .failed(2, "line ends were converted");
}

#[test]
fn inspect_has_advice_for_compressed_files_and_lfs_pointers() {
    for (bytes, advice) in [
        (&b"\x1f\x8b\x08\0\0\0\0\0"[..], "gzip -d"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "zstd -d"),
        (b"\xfd7zXZ\0\0\x04", "xz -d"),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            "git lfs pull",
        ),
    ] {
        Folder::new()
            .feed("tdcert inspect -", bytes)
            .failed(2, advice);
    }
}

#[test]
fn the_verify_command_is_the_verifier() {
    let folder = Folder::new();
    folder.write("c", &crate::support::prove(6));
    for arguments in [
        "c",
        "--claim 'TD(6) ≤ 4' c",
        "c --claim 'TD(6) = 3'",
        "- <c",
        "absent",
        "",
        "c --x",
        "--version",
    ] {
        let [ours, theirs] = ["tdcert verify", "tdcert-verify"]
            .map(|name| folder.run(&format!("{name} {arguments}")));
        assert_eq!(ours, theirs, "{arguments}");
    }
}
