//! `tdcert prove`.

use clap::{ValueEnum, value_parser};
use tdcert::{MAX_SIZE, ProveOptions, Theorem};

use super::console::Failure;
use super::proving::Work;

/// Prove TD(1) to TD(N), write the certificate, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert prove 16
  tdcert prove 13 --at-most 7
  tdcert prove 14 --method bracelets
  tdcert prove 16 -o - --no-verify | tdcert-verify -
  tdcert prove 17 --reuse td16.tdcert
  tdcert prove 19 --shard 0/8

After a kill or a full disk, the same command goes on where it stopped.")]
pub struct Arguments {
    /// The number of items, from 1 to 31
    #[arg(value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(MAX_SIZE)))]
    size: u8,
    /// Prove TD(N) <= B alone; if that is false, print a counterexample and exit 1
    #[arg(long, value_name = "B")]
    at_most: Option<u8>,
    /// The proof of the last upper bound
    #[arg(long, value_enum, default_value_t = Method::Patterns)]
    method: Method,
    /// The least size whose tree may close a case by its symmetry with an earlier one [default: 1]
    #[arg(long, value_name = "SIZE")]
    repeats_from: Option<u8>,
    /// With 1, use only rules that the first release's verifier accepts [default: 2]
    #[arg(long, value_name = "R", value_parser = value_parser!(u8).range(1..=2))]
    rules: Option<u8>,
    #[command(flatten)]
    work: Work,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// A case tree
    Patterns,
    /// Twisted bracelets, as in the paper of Silva, Kowada, Rocco and Walter; N from 3 to 16
    Bracelets,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut options = ProveOptions::default();
    options.at_most = arguments.at_most;
    options.repeats_from = arguments.repeats_from;
    options.rules = arguments.rules;
    options.method = match arguments.method {
        Method::Patterns => tdcert::Method::Patterns,
        Method::Bracelets if arguments.work.estimate => {
            let why = "--estimate samples case trees, so it is not for --method bracelets";
            return Err(Failure::Unusable(why.into()));
        }
        Method::Bracelets => tdcert::Method::Bracelets,
    };
    arguments
        .work
        .run(Theorem::Diameters(arguments.size), options, false)
}
