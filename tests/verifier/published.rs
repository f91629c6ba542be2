//! The published vectors, as `expected.tsv` lists them.

use std::fs;

use crate::support::{vectors, verify};

#[test]
fn each_gets_its_verdict_or_reason_from_a_file_or_a_pipe_on_any_threads() {
    let table = fs::read_to_string(vectors().join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1) {
        let (name, expected) = row.split_once('\t').unwrap();
        let path = vectors().join(name);
        let run = verify(&[path.to_str().unwrap(), "--threads", "1"], &[]);
        if name.starts_with("accepted") {
            let verdict = format!("s VERIFIED {expected}");
            assert_eq!((run.code, run.last_line()), (0, &*verdict), "{name}");
        } else {
            assert_eq!((run.code, &*run.stdout), (1, "s NOT VERIFIED\n"), "{name}");
            assert!(run.stderr.starts_with("tdcert-verify: lemma "), "{run:?}");
            assert_eq!(run.stderr.split(": ").nth(2), Some(expected), "{name}");
        }
        let piped = verify(&["-", "--threads", "3"], &fs::read(path).unwrap());
        assert_eq!(run, piped, "{name}");
    }
}
