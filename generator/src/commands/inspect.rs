//! `tdcert inspect`.

use std::path::PathBuf;

use serde::Serialize;
use tdcert_format::{Certificate, Claim, ReadError, VERSION};

use crate::console::{self, Failure, input};

/// Show the lemmas, sizes and root hash of a certificate, without checking its proofs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tdcert inspect td16.tdcert")]
pub struct Arguments {
    /// The certificate, or - for standard input
    file: PathBuf,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    bytes: usize,
    root: String,
    lemmas: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    claim: String,
    proof: &'static str,
    offset: usize,
    bytes: usize,
    chunks: usize,
    work: u64,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let certificate = input::open(&arguments.file)?;
    let report =
        describe(&certificate).map_err(|cause| input::unreadable(&arguments.file, &cause))?;
    if arguments.json {
        return console::print(serde_json::json!(report));
    }
    console::print(format_args!(
        "{:>5}  {:<11}  {:>6}  {:>11}  {:>11}  claim",
        "lemma", "proof", "chunks", "bytes", "work"
    ))?;
    for (
        number,
        Row {
            claim,
            proof,
            bytes,
            chunks,
            work,
            ..
        },
    ) in (1..).zip(&report.lemmas)
    {
        console::print(format_args!(
            "{number:>5}  {proof:<11}  {chunks:>6}  {bytes:>11}  {work:>11}  {claim}"
        ))?;
    }
    console::print(format_args!(
        "format version {}, {} bytes",
        report.version, report.bytes
    ))?;
    console::print(format_args!("root {}", report.root))?;
    console::print("These are the file's claims. Run tdcert-verify to check them.")
}

fn describe(certificate: &Certificate) -> Result<Report, ReadError> {
    let mut lemmas = Vec::new();
    for lemma in certificate.lemmas() {
        let claim = certificate.claim(lemma)?;
        lemmas.push(Row {
            claim: claim.to_string(),
            proof: match claim {
                Claim::DiameterAtMost { .. } => "case tree",
                Claim::DistanceAtMost { .. } => "sorting",
                Claim::DistanceAbove { .. } => "lower bound",
                _ => "other",
            },
            offset: lemma.bytes().start,
            bytes: lemma.bytes().len(),
            chunks: lemma.chunks(),
            work: lemma.work(),
        });
    }
    Ok(Report {
        version: VERSION,
        bytes: certificate.size(),
        root: certificate.root().to_string(),
        lemmas,
    })
}
