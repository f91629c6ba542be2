//! `tdcert diametral`.

use clap::value_parser;
use tdcert::{MAX_DIAMETRAL_SIZE, ProveOptions, Theorem};

use super::console::Failure;
use super::proving::Work;

/// List the permutations at distance TD(N), one a line, and certify that the list is exact
///
/// The list goes to standard output, and the verifier's verdict to standard error. A list of over
/// 2^25 permutations is refused, with exit code 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert diametral 6
  tdcert diametral 13 --classes
  tdcert diametral 9 --json -o nine.tdcert")]
pub struct Arguments {
    /// The number of items, from 1 to 16
    #[arg(value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(MAX_DIAMETRAL_SIZE)))]
    size: u8,
    /// List extended-toric classes instead: annotated type, size and least member, with tabs between
    #[arg(long)]
    classes: bool,
    #[command(flatten)]
    work: Work,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let theorem = Theorem::Diametral(arguments.size);
    arguments
        .work
        .run(theorem, ProveOptions::default(), arguments.classes)
}
