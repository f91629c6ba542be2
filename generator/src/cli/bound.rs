//! `tdcert bound`.

use std::path::PathBuf;

use serde_json::json;
use tdcert::{BoundProgress, LinearBound, Ratio};

use crate::cli::console::Failure;
use crate::cli::console::flags::Flags;
use crate::cli::console::output::{self, Written};
use crate::cli::console::progress::Meter;
use crate::cli::console::proving::{self, Run};

/// Prove a linear bound on TD(n) for all large n, write the certificate, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert bound
  tdcert bound --ratio 8/5
  tdcert bound --reuse td21.tdcert")]
pub struct Arguments {
    /// The items that each move pays for: 8/5 proves that about 5n/8 moves suffice
    #[arg(long, value_name = "Q/P", default_value = "3/2")]
    ratio: Ratio,
    /// The certificate, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "bound.tdcert")]
    output: PathBuf,
    /// Take base cases from this certificate; sizes above 16 can improve the constant
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let run = Run {
        path: &arguments.output,
        at_most: None,
        reuse: arguments.reuse.as_deref(),
        flags: arguments.flags,
    };
    let (options, check) = (run.options()?, run.flags.check());
    let (written, _) = run.watch(|watch| {
        let meter = &watch.meter;
        let show = |progress| show(meter, progress);
        output::write(run.path, check.as_ref(), |output| {
            watch.end(tdcert::bound(arguments.ratio, &options, output, show))
        })
    })?;
    run.report(summary(&run, &written))
}

fn show(meter: &Meter, progress: BoundProgress) {
    match progress {
        BoundProgress::Base(at) => proving::show(meter, at),
        BoundProgress::Tree(splits) => {
            meter.show(format!("growing the size-free tree: {splits} splits"), 0, 0)
        }
        _ => {}
    }
}

fn summary(run: &Run, written: &Written<LinearBound>) -> String {
    let (proof, unchecked) = (&written.value, written.value.claim.to_string());
    if !run.flags.json {
        let ending = written.ending(run.path, proof.root, unchecked);
        return format!("c the size-free tree has {} splits\n{ending}", proof.splits);
    }
    let report = json!({
        "claim": written.claim(unchecked),
        "verified": written.verdict.is_some(),
        "q": proof.claim.q,
        "p": proof.claim.p,
        "c": proof.claim.c,
        "first": proof.claim.first,
        "splits": proof.splits,
        "file": run.path.to_string_lossy(),
        "bytes": written.bytes,
        "root": proof.root.to_string(),
    });
    report.to_string()
}
