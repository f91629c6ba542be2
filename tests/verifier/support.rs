//! What the tests share.

#[allow(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support/citing.rs"]
pub mod citing;
#[allow(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support/forge.rs"]
pub mod forge;
#[allow(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support/run.rs"]
pub mod run;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use run::Run;

/// A file's name, its verdict or reason, and its bytes.
pub type Vector = (&'static str, &'static str, Vec<u8>);

pub fn vectors() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../format-spec/vectors")
}

/// An accepted vector that `tdcert` wrote.
pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(vectors().join(format!("accepted/{name}.tdcert"))).unwrap()
}

/// Runs the verifier with `input` on a pipe.
pub fn verify(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_tdcert-verify"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A refusal can come before the end of the input.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap().into()
}

/// The verdict, or the whole text of the refusal.
pub fn check_with(bytes: &[u8], threads: usize) -> Result<String, String> {
    let run = verify(&["-", "--threads", &threads.to_string()], bytes);
    let verdict = run.last_line().strip_prefix("s VERIFIED ");
    match (run.code, verdict, run.stderr.split_once("tdcert-verify: ")) {
        (0, Some(verdict), None) => Ok(verdict.into()),
        (1, None, Some(("", why))) => Err(why.trim_end().into()),
        _ => panic!("neither a verdict nor a refusal: {run:?}"),
    }
}

/// The verdict, or the name of the broken rule.
pub fn outcome(bytes: &[u8]) -> String {
    check_with(bytes, 1).unwrap_or_else(|why| why.split(": ").nth(1).unwrap().to_string())
}
