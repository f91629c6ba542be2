//! `tdcert-verify`.

use std::collections::BTreeSet;

use tdcert_format::Certificate;

use crate::support::forge::{after_easy_bounds, lower_bound, tree, write};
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
        ("c --version", "unexpected argument"),
        ("c --claim ''", "cannot read the claim"),
        (
            "c --claim 'TD(7) = 18446744073709551620'",
            "cannot read the claim",
        ),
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
        (b"\x89TDCERT\r\n\x01\0\0\0", "line ends were converted"),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            "git lfs pull",
        ),
    ] {
        folder.feed("tdcert-verify -", bytes).failed(1, advice);
    }
}

#[test]
fn the_version_is_that_of_the_package_and_names_the_rules() {
    let manifest = include_str!("../../verifier/Cargo.toml");
    let (_, rest) = manifest.split_once("\nversion = \"").unwrap();
    let (version, _) = rest.split_once('"').unwrap();
    let run = verify(&["--version"], &[]);
    assert!(run.code == 0 && run.stderr.is_empty(), "{run:?}");
    let start = format!("tdcert-verify {version}\nrules: case trees, ");
    assert!(run.stdout.starts_with(&start), "{run:?}");
    assert!(run.stdout.contains("parity bounds"));
}

/// A signal fails the test, in `Run`.
#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_memory_costs_threads_or_gives_exit_2() {
    let folder = with_td9();
    let hard = [4, 3, 2, 1, 5, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6];
    // It is false, and its search takes far more than 20 MB to find that out.
    folder.write("big", &write(&[lower_bound(&hard, 11, 1 << 23, 1 << 36)]));
    let limited = |kilobytes: u32, file: &str| {
        let line = format!("ulimit -v {kilobytes} && exec tdcert-verify {file} --threads 64");
        folder.run(&line)
    };
    for kilobytes in (30_000..700_000).step_by(40_000) {
        assert_eq!(limited(kilobytes, "c").last_line(), "s VERIFIED TD(9) = 5");
    }
    // Here the results take most of the memory.
    let rotated = |by| Vec::from_iter((by + 1..=255).chain(1..=by));
    let many = (1..255).flat_map(|one| (1..20).map(move |other| (one, other)));
    let many = many.map(|(one, other)| {
        let mut values = rotated(one);
        values.swap(0, other);
        lower_bound(&values, 0, 0, 0)
    });
    folder.write("many", &write(&Vec::from_iter(many)));
    let codes = (8..30)
        .step_by(2)
        .map(|megabytes| limited(megabytes * 1000, "many").code);
    assert_eq!(BTreeSet::from_iter(codes), [0, 2].into());

    let run = limited(20_000, "big");
    run.failed(2, "out of memory");
    assert_eq!(run.stdout, "s NOT VERIFIED\n");
}
