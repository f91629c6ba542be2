//! Named claims, as `claims.tsv` lists them. Beside each that follows is the nearest that does not.

use std::fs;

use crate::support::{fixture, vectors, verify};

#[test]
fn each_gets_its_outcome() {
    let table = fs::read_to_string(vectors().join("claims.tsv")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1) {
        let [file, claim, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let path = vectors().join(file).display().to_string();
        let run = verify(&[&path, "--claim", claim], &[]);
        let (code, last_line, message) = match expected {
            "claim" => (1, "s NOT VERIFIED".into(), "claim: the file proves "),
            "usage" => (2, "s NOT VERIFIED".into(), "cannot read the claim"),
            verdict => (0, format!("s VERIFIED {verdict}"), ""),
        };
        assert_eq!((run.code, run.last_line()), (code, &*last_line), "{row}");
        assert!(run.stderr.contains(message), "{row}: {run:?}");
    }
}

#[test]
fn a_refusal_names_the_best_that_follows() {
    for (claim, best) in [
        ("TD(100) <= 71", "TD(100) <= 72"),
        (
            "TD(n) <= n - 3 for n >= 20",
            "1 TD(n) <= 1n - 2 for n >= 20",
        ),
        ("2 TD(n) <= n for n >= 20", "no bound 2 TD(n) <= 1n + c"),
    ] {
        let run = verify(&["-", "--claim", claim], &fixture("version-1-bound-tree"));
        run.failed(1, &format!("claim: the file proves {best}"));
    }
}
