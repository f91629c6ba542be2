//! The published vectors, as `expected.tsv` lists them.

use std::fs;

use tdcert_format::Certificate;

use crate::support::{vectors, verify};

/// The path of each vector, whether it is to be accepted, and its verdict or reason.
fn rows() -> Vec<(String, bool, String)> {
    let table = fs::read_to_string(vectors().join("expected.tsv")).unwrap();
    let row = |line: &str| {
        let (name, expected) = line.split_once('\t').unwrap();
        let path = vectors().join(name).display().to_string();
        (path, name.starts_with("accepted"), expected.into())
    };
    assert!(table.lines().count() > 100);
    table.lines().skip(1).map(row).collect()
}

#[test]
fn each_gets_its_verdict_or_reason() {
    for (path, is_accepted, expected) in rows() {
        let run = verify(&[&path, "--threads", "1"], &[]);
        if is_accepted {
            let verdict = format!("s VERIFIED {expected}");
            assert_eq!((run.code, run.last_line()), (0, &*verdict), "{path}");
        } else {
            assert_eq!((run.code, &*run.stdout), (1, "s NOT VERIFIED\n"), "{path}");
            assert!(run.stderr.starts_with("tdcert-verify: lemma "), "{run:?}");
            assert_eq!(run.stderr.split(": ").nth(2), Some(&*expected), "{path}");
        }
    }
}

#[test]
fn pipes_and_threads_change_nothing() {
    for (path, ..) in rows() {
        let piped = verify(&["-", "--threads", "5"], &fs::read(&path).unwrap());
        assert_eq!(piped, verify(&[&path, "--threads", "1"], &[]), "{path}");
    }
}

/// The faults of these files are in their steps, or show only once stages or lists are derived.
const PAST_THE_LAYOUT: [&str; 6] = [
    "cited-list-",
    "missing-type",
    "skip-on-31-points",
    "skip-with-256-children",
    "too-many-points",
    "unfinished-leaf",
];

#[test]
fn the_reader_refuses_each_fault_of_layout_and_no_true_file() {
    let of_layout = "magic version truncated trailing-bytes hash number payload kind index \
                     permutation empty tiling limit";
    for (path, is_accepted, reason) in rows() {
        let outcome = Certificate::open(path.as_ref()).and_then(|file| file.check_layout());
        let is_deep = PAST_THE_LAYOUT.iter().any(|name| path.contains(name));
        if is_accepted {
            assert!(outcome.is_ok(), "{path}: {outcome:?}");
        } else if of_layout.split(' ').any(|name| name == reason) {
            assert_eq!(outcome.is_ok(), is_deep, "{path}");
        }
    }
}
