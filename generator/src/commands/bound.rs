//! `tdcert bound`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::value_parser;
use serde_json::json;
use tdcert::{BoundProgress, LinearBound, ProveError, ProveOptions, Ratio};

use crate::console::output::{self, Written};
use crate::console::progress::Meter;
use crate::console::{self, Failure, input, proving};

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
    let path = &arguments.output;
    let mut options = ProveOptions::default();
    options.reuse = arguments
        .reuse
        .as_deref()
        .map(input::open)
        .transpose()?
        .map(Arc::new);
    let mut check = tdcert_verify::Options::default();
    check.threads = arguments.threads.map(usize::from);

    let meter = Meter::start();
    let written = console::with_threads(arguments.threads, || {
        output::write(path, (!arguments.no_verify).then_some(&check), |output| {
            let proof = tdcert::bound(arguments.ratio, &options, output, |at| show(&meter, at));
            meter.show("checking the certificate".into(), 0, 0);
            proof.map_err(|error| match error {
                ProveError::Io(cause) => Failure::writing(path.display(), &cause),
                ProveError::Resisting(_) => Failure::Refused(error.to_string()),
                ProveError::Reuse(why) => {
                    Failure::Unusable(format!("cannot reuse that certificate: {why}"))
                }
                other => proving::failure(other),
            })
        })
    });
    drop(meter);
    let report = arguments.summary(&written?);
    if !output::is_stdout(path) {
        return console::print(report);
    }
    console::note(report);
    Ok(())
}

fn show(meter: &Meter, progress: BoundProgress) {
    match progress {
        BoundProgress::Base(at) => {
            meter.show(format!("bounding TD({})", at.size), at.done, at.total)
        }
        BoundProgress::Tree(splits) => {
            meter.show(format!("growing the size-free tree: {splits} splits"), 0, 0)
        }
        _ => {}
    }
}

impl Arguments {
    fn summary(&self, written: &Written<LinearBound>) -> String {
        let (proof, bytes, path) = (&written.value, written.bytes, &self.output);
        let (status, claim) = match &written.verdict {
            Some(verdict) => ("VERIFIED", verdict.claim.clone()),
            None => ("UNCHECKED", proof.claim.to_string()),
        };
        if !self.json {
            return format!(
                "c the size-free tree has {} splits\nc wrote {bytes} bytes to {path:?}\nc root {}\ns {status} {claim}",
                proof.splits, proof.root
            );
        }
        let report = json!({
            "claim": claim,
            "verified": written.verdict.is_some(),
            "q": proof.claim.q,
            "p": proof.claim.p,
            "c": proof.claim.c,
            "first": proof.claim.first,
            "splits": proof.splits,
            "file": path.to_string_lossy(),
            "bytes": bytes,
            "root": proof.root.to_string(),
        });
        report.to_string()
    }
}
