//! `tdcert export`.

mod lean;
mod left_out;
mod sample;

use crate::console::Failure;

/// Write the content of a certificate for another proof system
#[derive(clap::Subcommand)]
pub enum Target {
    Lean(lean::Arguments),
}

pub fn run(target: &Target) -> Result<(), Failure> {
    match target {
        Target::Lean(arguments) => lean::run(arguments),
    }
}
