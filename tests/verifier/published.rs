//! The published vectors, as `expected.tsv` lists them.

use std::fs;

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
