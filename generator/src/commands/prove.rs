//! `tdcert prove`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ValueEnum, value_parser};
use serde_json::json;
use tdcert::{Backend, InstructionSet, MAX_SIZE, Progress, Proof, ProveError, ProveOptions};
use tdcert_format::{Permutation, Rewind};

use crate::console::output::{self, Written};
use crate::console::progress::Meter;
use crate::console::{self, Failure, searches};

/// Prove TD(1) to TD(N), write the certificate, and check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert prove 16
  tdcert prove 13 --at-most 7
  tdcert prove 14 --method bracelets
  tdcert prove 16 -o - --no-verify | tdcert-verify -")]
pub struct Arguments {
    /// The number of items, from 1 to 31
    #[arg(value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(MAX_SIZE)))]
    size: u8,
    /// The certificate, or - for standard output [default: tdN.tdcert]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Prove TD(N) <= B alone; if that is false, print a counterexample and exit 1
    #[arg(long, value_name = "B")]
    at_most: Option<u8>,
    /// The proof of the last upper bound
    #[arg(long, value_enum, default_value_t = Method::Patterns)]
    method: Method,
    /// The least size whose tree may close a case by its symmetry with an earlier one [default: 17]
    #[arg(long, value_name = "SIZE")]
    repeats_from: Option<u8>,
    /// Where the witness search runs; all give the same certificate
    #[arg(long, value_enum, default_value_t = BackendName::Auto)]
    backend: BackendName,
    /// The Vulkan device: an index or part of a name from `tdcert devices` [default: the best]
    #[arg(long, value_name = "D", conflicts_with = "instructions")]
    device: Option<String>,
    /// The instruction set of the tuned search [default: the fastest here]
    #[arg(long, value_enum, value_name = "SET")]
    instructions: Option<Instructions>,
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

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// A case tree
    Patterns,
    /// Twisted bracelets, as in the paper of Silva, Kowada, Rocco and Walter; N from 3 to 16
    Bracelets,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    /// The tuned search, joined in a long run by a GPU that proves faster
    Auto,
    /// The tuned search, with vector instructions
    Cpu,
    /// The plain search that the others are tested against
    Reference,
    /// A compute shader on a Vulkan device
    Vulkan,
}

#[derive(Clone, Copy, ValueEnum)]
enum Instructions {
    Avx512,
    Avx2,
    Portable,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut options = ProveOptions::default();
    options.at_most = arguments.at_most;
    options.method = match arguments.method {
        Method::Patterns => tdcert::Method::Patterns,
        Method::Bracelets => tdcert::Method::Bracelets,
    };
    options.repeats_from = arguments.repeats_from;
    options.backend = arguments.backend()?;
    options.warn = Some(|message| console::note(format_args!("tdcert: warning: {message}")));
    let mut check = tdcert_verify::Options::default();
    check.threads = arguments.threads.map(usize::from);
    check.claim = arguments
        .at_most
        .map(|bound| format!("TD({}) <= {bound}", arguments.size));
    let path = arguments.path();

    let meter = Meter::start();
    let (mut counterexample, mut host_time) = (None, None);
    let generate = |output: &mut dyn Rewind| {
        let proof = tdcert::prove(arguments.size, &options, output, |progress| {
            show(&meter, progress)
        });
        host_time = searches::host_time();
        meter.show("checking the certificate".into(), 0, 0);
        proof.map_err(|error| match error {
            ProveError::Io(cause) => Failure::writing(path.display(), &cause),
            ProveError::Counterexample(permutation) => {
                counterexample = Some(permutation);
                Failure::Refused("the bound is false, so no certificate was written".into())
            }
            other => Failure::Unusable(other.to_string()),
        })
    };
    let check = (!arguments.no_verify).then_some(&check);
    let written =
        console::with_threads(arguments.threads, || output::write(&path, check, generate));
    drop(meter);

    if let Some((permutation, bound)) = counterexample.zip(arguments.at_most) {
        // The exit code says that the bound is false, even if nobody reads why.
        let _ = arguments.report(arguments.refutation(&permutation, bound));
    }
    arguments.report(arguments.summary(&written?, host_time))
}

fn show(
    meter: &Meter,
    Progress {
        size,
        bound,
        done,
        total,
        ..
    }: Progress,
) {
    let task = match bound {
        Some(bound) => format!("proving TD({size}) <= {bound}"),
        None => format!("finding a lower bound for TD({size})"),
    };
    meter.show(task, done, total);
}

impl Arguments {
    fn path(&self) -> PathBuf {
        self.output
            .clone()
            .unwrap_or_else(|| format!("td{}.tdcert", self.size).into())
    }

    fn backend(&self) -> Result<Backend, Failure> {
        let set = self.instructions.map(|name| match name {
            Instructions::Avx512 => InstructionSet::Avx512,
            Instructions::Avx2 => InstructionSet::Avx2,
            Instructions::Portable => InstructionSet::Portable,
        });
        match (self.backend, set) {
            (BackendName::Vulkan, None) => Ok(Backend::Vulkan(self.device.clone())),
            (BackendName::Auto, None) if self.device.is_some() => {
                Ok(Backend::Vulkan(self.device.clone()))
            }
            _ if self.device.is_some() => {
                Err(Failure::Unusable("--device is for --backend vulkan".into()))
            }
            (BackendName::Auto, None) => Ok(Backend::Auto),
            (BackendName::Cpu, None) => Ok(Backend::Cpu(InstructionSet::available()[0])),
            (BackendName::Auto | BackendName::Cpu, Some(set)) => Ok(Backend::Cpu(set)),
            (BackendName::Reference, None) => Ok(Backend::Reference),
            (_, Some(_)) => Err(Failure::Unusable(
                "--instructions is for --backend cpu".into(),
            )),
        }
    }

    /// The report goes to standard error when the certificate takes standard output.
    fn report(&self, text: String) -> Result<(), Failure> {
        if !output::is_stdout(&self.path()) {
            return console::print(text);
        }
        console::note(text);
        Ok(())
    }

    fn summary(
        &self,
        Written {
            value: proof,
            bytes,
            verdict,
        }: &Written<Proof>,
        host_time: Option<Duration>,
    ) -> String {
        let (size, path) = (self.size, self.path());
        let relation = if self.at_most.is_some() { "<=" } else { "=" };
        let claim = match verdict {
            Some(verdict) => verdict.claim.clone(),
            None => format!(
                "TD({size}) {relation} {}",
                proof.bounds[usize::from(size) - 1]
            ),
        };
        if self.json {
            let report = json!({
                "n": size,
                "claim": claim,
                "verified": verdict.is_some(),
                "diameters": self.at_most.is_none().then_some(&proof.bounds),
                "file": path.to_string_lossy(),
                "bytes": bytes,
                "root": proof.root.to_string(),
                "searches": searches::counts(&proof.searches),
                "device": searches::device(&proof.searches, host_time),
            });
            return report.to_string();
        }
        let table: Vec<String> = proof.bounds.iter().map(u8::to_string).collect();
        let status = if verdict.is_some() {
            "VERIFIED"
        } else {
            "UNCHECKED"
        };
        let mut lines = vec![format!("TD(1..{size}) {relation} {}", table.join(" "))];
        lines.extend(searches::comment(&proof.searches));
        lines.extend([
            format!("c wrote {bytes} bytes to {path:?}"),
            format!("c root {}", proof.root),
            format!("s {status} {claim}"),
        ]);
        lines.join("\n")
    }

    fn refutation(&self, permutation: &Permutation, bound: u8) -> String {
        let claim = format!("TD({}) <= {bound}", self.size);
        if self.json {
            let report = json!({ "n": self.size, "claim": claim, "verified": false, "counterexample": permutation.values() });
            return report.to_string();
        }
        format!(
            "counterexample: {permutation}\nc {claim} is false: this permutation needs more than {bound} moves\ns NOT VERIFIED"
        )
    }
}
