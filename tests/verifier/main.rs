//! Tests of `tdcert-verify` that need no generator. They reach the verifier only through its command,
//! so `tests/mutants` can run them on each mutant and build nothing else.

mod audit;
mod bracelet_soundness;
mod bracelet_stages;
mod claims;
mod command;
mod exception_soundness;
mod exception_vectors;
mod limits;
mod parity_vectors;
mod published;
mod rule_vectors;
mod support;
mod vectors;
