//! `tdcert-verify`.

use tdcert_format::Certificate;

use crate::support::forge::{after_easy_bounds, tree};
use crate::support::run::Folder;
use crate::support::{fixture, verify};

fn with_td9() -> Folder {
    let folder = Folder::new();
    folder.write("c", &fixture("version-1-prove-9"));
    folder
}

#[test]
fn it_prints_results_rules_root_and_verdict() {
    let folder = with_td9();
    let run = folder.run("tdcert-verify c");
    let root = Certificate::open(&folder.path("c")).unwrap().root();
    let end = format!(
        "c proved TD(9) = 5\nc rules: case trees, exhaustive lower bounds\nc root {root}\ns VERIFIED TD(9) = 5\n"
    );
    assert!(
        run.code == 0 && run.stdout.ends_with(&end) && run.stderr.is_empty(),
        "{run:?}"
    );
    assert!(run.stdout.contains("c proved d(4 3 2 1) >= 3\n"));
}

#[test]
fn a_claim_is_the_verdict_only_if_the_ledger_implies_it() {
    let folder = with_td9();
    let ask = |claim: &str| folder.run(&format!("tdcert-verify c --claim '{claim}'"));
    for (claim, printed) in [
        ("TD(7) = 4", "TD(7) = 4"),
        ("TD(5)=3", "TD(5) = 3"),
        (" TD ( 7 ) <= 5 ", "TD(7) <= 5"),
        ("TD(7)>=4", "TD(7) >= 4"),
        ("3<=TD(7)<=4", "3 <= TD(7) <= 4"),
        ("d(3 2 1) >= 2", "d(3 2 1) >= 2"),
        ("d(321)>=2", "d(3 2 1) >= 2"),
        ("d(3, 2, 1) >= 1", "d(3 2 1) >= 1"),
    ] {
        let run = ask(claim);
        assert_eq!(
            (run.code, run.last_line()),
            (0, &*format!("s VERIFIED {printed}"))
        );
    }
    for claim in [
        "TD(7) = 5",
        "TD(7) = 3",
        "TD(7) <= 3",
        "TD(7) >= 5",
        "5 <= TD(7) <= 9",
        "TD(10) <= 99",
        "TD(263) = 4",
        "d(3 2 1) = 2",
    ] {
        let run = ask(claim);
        run.failed(1, "claim: the file proves ");
        assert_eq!(run.stdout, "s NOT VERIFIED\n");
    }
    for claim in [
        "",
        "TD(7)",
        "TD(7) < 5",
        "TD(7) > 3",
        "TD(7) = 4 or 5",
        "TD(7 7) = 4",
        "4 <= TD(7) = 4",
        "d(3 3 1) >= 0",
        "TD(7) = 18446744073709551620",
    ] {
        ask(claim).failed(2, "cannot read the claim");
    }
}

#[test]
fn claims_of_counts_and_of_linear_bounds_are_checked_too() {
    let (list, linear) = ("version-1-diametral-7", "version-1-bound-tree");
    for (name, claim, is_implied) in [
        (list, "diametral(7) = 1513", true),
        (list, "diametral(7) <= 1512", false),
        (list, "diametral(7) >= 1514", false),
        (list, "diametral(6) = 1513", false),
        (linear, "3 TD(n) <= 2n + 17 for n >= 14", true),
        (linear, "3 TD(n) <= 2n + 15 for n >= 14", false),
        (linear, "3 TD(n) <= 2n - 16 for n >= 14", false),
        (linear, "3 TD(n) <= 2n for n >= 14", false),
        (linear, "3 TD(n) <= 2n + 16 for n >= 13", false),
    ] {
        let run = verify(&["-", "--claim", claim], &fixture(name));
        if is_implied {
            assert_eq!(run.last_line(), format!("s VERIFIED {claim}"));
        } else {
            run.failed(1, "claim: the file proves ");
        }
    }
}

#[test]
fn a_refusal_names_the_lemma_and_the_last_byte_that_was_read() {
    let bytes = after_easy_bounds(2, &[tree(3, 2, 2, &[0xc1, 0x00, 0xff, 0xc0])]);
    let certificate = Certificate::new(bytes.clone()).unwrap();
    let step = certificate.lemmas()[2].bytes().end - 32 - 2;
    assert_eq!(bytes[step], 0xff);
    verify(&["-"], &bytes).failed(1, &format!("lemma 3, byte {step}: step: "));
}

#[test]
fn a_root_hash_must_match() {
    let folder = with_td9();
    folder
        .run(&format!("tdcert-verify c --root {}", "z".repeat(64)))
        .failed(2, "64 hexadecimal digits");
    let root = Certificate::open(&folder.path("c"))
        .unwrap()
        .root()
        .to_string();
    assert_eq!(
        folder
            .run(&format!("tdcert-verify --root={} c", root.to_uppercase()))
            .code,
        0
    );
    folder
        .run(&format!("tdcert-verify c --root {}", "0".repeat(64)))
        .failed(1, &root);
    folder
        .run(&format!("tdcert-verify c --root {}", &root[..8]))
        .failed(2, "64 hexadecimal digits");
}

#[test]
fn wrong_usage_and_unreadable_files_exit_2() {
    let folder = with_td9();
    for (arguments, text) in [
        ("", "no file is given"),
        ("c c", "unexpected argument"),
        ("c --help", "unexpected argument"),
        ("c --claim", "needs a value"),
        ("c --claim 'TD(7) = 9' --claim 'TD(7) = 4'", "given twice"),
        ("c --threads 0", "1 to 1024 threads"),
        ("c --threads 1025", "1 to 1024 threads"),
        ("c --threads many", "needs a number"),
        ("missing", "missing: No such file"),
        ("$'\\xff'", "No such file"),
        (".", "directory"),
        ("c > /dev/full", "cannot print"),
    ] {
        folder
            .run(&format!("tdcert-verify {arguments}"))
            .failed(2, text);
    }
    assert_eq!(folder.run("tdcert-verify c --threads 1024").code, 0);
    assert!(
        folder
            .run("tdcert-verify --help")
            .stdout
            .starts_with("usage:")
    );
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_alone() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = with_td9();
    let output = folder
        .command("tdcert-verify c")
        .stdout(writer)
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
fn files_of_other_kinds_get_advice() {
    let folder = with_td9();
    assert_eq!(
        folder
            .run("gzip -c c > c.gz && gzip -dc c.gz | tdcert-verify -")
            .code,
        0
    );
    for (bytes, advice) in [
        (&folder.read("c.gz")[..], "gzip -d"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "zstd -d"),
        (b"\xfd7zXZ\0\0\x04", "xz -d"),
        (b"\x89TDPabcdefgh", "not finished"),
        (b"\x89TDSHARD", "tdcert merge"),
        (b"", "is empty"),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            "git lfs pull",
        ),
    ] {
        folder.feed("tdcert-verify -", bytes).failed(1, advice);
    }
}
