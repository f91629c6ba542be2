//! `tdcert merge`.

use std::path::PathBuf;

use same_file::is_same_file;
use tdcert::Shards;

use crate::cli::console::flags::Flags;
use crate::cli::console::progress::Meter;
use crate::cli::console::proving::{self, AtMost, Run};
use crate::cli::console::{Failure, output};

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
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let shards = arguments.flags.threads.run(|| {
        let meter = Meter::start();
        meter.show("reading the shards".into(), 0, 0);
        Shards::open(&arguments.shards).map_err(proving::failure)
    })?;
    let size = shards.size();
    let name = format!("td{size}.tdcert");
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
        path: &path,
        at_most: shards.at_most().map(|bound| AtMost { size, bound }),
        reuse: arguments.reuse.as_deref(),
        flags: arguments.flags,
    };
    let options = run.options()?;
    run.certificate(|watch, check| {
        output::write(&path, check, |output| {
            watch.end(shards.merge(&options, output, |progress| watch.show(progress)))
        })
    })
}
