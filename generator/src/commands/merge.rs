//! `tdcert merge`.

use std::path::PathBuf;

use clap::value_parser;
use same_file::is_same_file;
use tdcert::Shards;

use crate::console::progress::Meter;
use crate::console::proving::{self, Run};
use crate::console::{self, Failure, output};

/// Join the shards of a proof into the certificate that one run would write, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert prove 16 --shard 0/2
  tdcert prove 16 --shard 1/2
  tdcert merge td16-*-of-2.tdshard -o td16.tdcert")]
pub struct Arguments {
    /// Every file from `tdcert prove --shard`, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// The certificate, or - for standard output [default: tdN.tdcert]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The certificate that the shards reused
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Do not check the certificate
    #[arg(long)]
    no_verify: bool,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let shards = console::with_threads(arguments.threads, || {
        let meter = Meter::start();
        meter.show("reading the shards".into(), 0, 0);
        Shards::open(&arguments.shards).map_err(proving::failure)
    })?;
    let name = format!("td{}.tdcert", shards.size());
    let path = arguments.output.clone().unwrap_or(name.into());
    let is_output = |shard: &PathBuf| is_same_file(shard, &path).unwrap_or(false);
    if path.is_file() && arguments.shards.iter().any(is_output) {
        let why = format!(
            "{} is one of the shards; name another output",
            path.display()
        );
        return Err(Failure::Unusable(why));
    }
    let run = Run {
        size: shards.size(),
        at_most: shards.at_most(),
        path: &path,
        reuse: arguments.reuse.as_deref(),
        threads: arguments.threads,
        no_verify: arguments.no_verify,
        json: arguments.json,
    };
    let options = run.options()?;
    run.certificate(|watch, check| {
        output::write(&path, check, |output| {
            watch.end(shards.merge(&options, output, |progress| watch.show(progress)))
        })
    })
}
