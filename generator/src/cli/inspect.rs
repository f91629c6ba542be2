//! `tdcert inspect`.

use std::path::PathBuf;

use serde::Serialize;
use tdcert::{BraceletTables, TablesError};
use tdcert_format::{Certificate, VERSION};

use crate::cli::console::{self, Failure, input};

/// Show the lemmas, sizes and root hash of a certificate, without checking its proofs
///
/// For a proof by twisted bracelets, also show the tables of the paper.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert inspect td16.tdcert
  tdcert inspect --json td16.tdcert")]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    bracelets: Option<BraceletTables>,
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
        "{:>5}  {:<14}  {:>6}  {:>11}  {:>11}  claim",
        "lemma", "proof", "chunks", "bytes", "work"
    ))?;
    for (number, row) in (1..).zip(&report.lemmas) {
        console::print(format_args!(
            "{number:>5}  {:<14}  {:>6}  {:>11}  {:>11}  {}",
            row.proof, row.chunks, row.bytes, row.work, row.claim
        ))?;
    }
    if let Some(tables) = &report.bracelets {
        console::print(format_args!("\n{tables}\n"))?;
    }
    console::print(format_args!(
        "format version {}, {} bytes",
        report.version, report.bytes
    ))?;
    console::print(format_args!("root {}", report.root))?;
    console::print("These are the file's claims. Run tdcert-verify to check them.")
}

fn describe(certificate: &Certificate) -> Result<Report, TablesError> {
    // The tables name a fault of their lemma more exactly.
    let bracelets = BraceletTables::read(certificate)?;
    certificate.check_layout()?;
    let mut lemmas = Vec::new();
    for lemma in certificate.lemmas() {
        let claim = certificate.claim(lemma)?;
        lemmas.push(Row {
            claim: claim.to_string(),
            proof: input::proof(&certificate.chunk(lemma, 0)?),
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
        bracelets,
    })
}
