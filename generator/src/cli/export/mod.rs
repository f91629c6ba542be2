//! `tdcert export`.

mod lean;
mod report;
mod sample;

use crate::cli::console::Failure;

/// Write the content of a certificate for another proof system
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  tdcert export lean td16.tdcert -o td16")]
pub enum Target {
    Lean(lean::Arguments),
}

pub fn run(target: &Target) -> Result<(), Failure> {
    match target {
        Target::Lean(arguments) => lean::run(arguments),
    }
}
