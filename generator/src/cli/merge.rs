//! `tdcert merge`.

use std::path::{Path, PathBuf};

use same_file::is_same_file;
use tdcert::{ProveOptions, Shards};

use super::console::progress::Meter;
use super::console::{Failure, output};
use super::proving::{Files, Run};

/// Join the shards of a proof into the certificate that one run would write, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert prove 16 --shard 0/2
  tdcert prove 16 --shard 1/2
  tdcert merge td16-*-of-2.tdshard -o td16.tdcert")]
pub struct Arguments {
    /// Every file that `--shard` wrote, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// For a diametral list, list its classes, as `tdcert diametral --classes` does
    #[arg(long)]
    classes: bool,
    #[command(flatten)]
    files: Files,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let shards = arguments.files.flags.threads.run(|| {
        let meter = Meter::start();
        meter.show("reading the shards".into(), 0, 0);
        Shards::open(&arguments.shards).map_err(|error| output::failure(Path::new(""), error))
    })?;
    let mut options = ProveOptions::default();
    options.at_most = shards.at_most();
    let mut run = Run::new(shards.theorem(), options, &arguments.files, None)?;
    run.as_classes = arguments.classes;
    let is_output = |shard: &PathBuf| is_same_file(shard, run.path()).unwrap_or(false);
    if run.path().is_file() && arguments.shards.iter().any(is_output) {
        let path = run.path().display();
        return Err(Failure::Unusable(format!(
            "{path} is one of the shards; name another output"
        )));
    }
    run.certify(Some(&shards))
}
