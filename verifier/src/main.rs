//! The `tdcert-verify` command.

#![forbid(unsafe_code)]

// As a module, so that `rustc` alone builds the whole verifier from this file.
#[path = "lib.rs"]
mod verifier;

fn main() -> std::process::ExitCode {
    verifier::command(std::env::args_os().skip(1))
}
