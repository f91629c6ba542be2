//! What the tests share.

#[allow(dead_code, reason = "the verifier's tests use the rest")]
pub mod citing;
#[allow(dead_code, reason = "the verifier's tests use the rest")]
pub mod forge;
pub mod instances;
pub mod run;

use tdcert::ProveOptions;
use tdcert_verify::{Error, Options, verify};

pub fn prove(size: u8) -> Vec<u8> {
    prove_with(size, |_| {})
}

pub fn without_repeats(size: u8) -> Vec<u8> {
    prove_with(size, |options| options.repeats_from = Some(size + 1))
}

pub fn prove_with(size: u8, choose: impl FnOnce(&mut ProveOptions)) -> Vec<u8> {
    let (mut options, mut bytes) = (ProveOptions::default(), Vec::new());
    choose(&mut options);
    tdcert::prove(size, &options, &mut bytes, |_| {}).unwrap();
    bytes
}

/// The verdict, or the whole text of the refusal.
pub fn check_with(bytes: &[u8], threads: usize) -> Result<String, String> {
    let mut options = Options::default();
    options.threads = Some(threads);
    match verify(bytes, &options) {
        Ok(verdict) => Ok(verdict.claim),
        Err(Error::Refused(why)) => Err(why),
        Err(other) => panic!("neither a verdict nor a refusal: {other}"),
    }
}

/// The verdict, or the name of the broken rule.
pub fn outcome(bytes: &[u8]) -> String {
    check_with(bytes, 1).unwrap_or_else(|why| why.split(": ").nth(1).unwrap().to_string())
}
