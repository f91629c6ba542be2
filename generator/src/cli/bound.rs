//! `tdcert bound`.

use tdcert::{ProveOptions, Ratio, Theorem};

use super::console::Failure;
use super::proving::Work;

/// Prove a linear bound on TD(n) for all large n, write the certificate, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert bound
  tdcert bound --ratio 5/3
  tdcert bound --reuse td21.tdcert

Sizes above 16 in a reused certificate can improve the constant.")]
pub struct Arguments {
    /// The items that each move pays for: 5/3 proves that about 3n/5 moves suffice
    #[arg(long, value_name = "Q/P", default_value = "3/2")]
    ratio: Ratio,
    #[command(flatten)]
    work: Work,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.work.run(
        Theorem::Bound(arguments.ratio),
        ProveOptions::default(),
        false,
    )
}
