//! `tdcert prove`.

use std::path::PathBuf;

use clap::{ValueEnum, value_parser};
use tdcert::{Backend, Estimate, InstructionSet, MAX_SIZE, ProveOptions, Shard};

use crate::cli::console::flags::Flags;
use crate::cli::console::proving::{AtMost, Run, Watch};
use crate::cli::console::{self, Failure, estimates, resumable, summary};

/// From this size on, a proof is estimated before it starts.
const LONG: u8 = 18;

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
    /// Take the lemmas of this earlier certificate, and do not prove them again
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    /// Do part I of K, counted from 0, for `tdcert merge` [default output: tdN-I-of-K.tdshard]
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Where the witness search runs; all give the same certificate
    #[arg(long, value_enum, default_value_t = BackendName::Auto)]
    backend: BackendName,
    /// The Vulkan device: an index or part of a name from `tdcert devices` [default: the best]
    #[arg(long, value_name = "D", conflicts_with = "instructions")]
    device: Option<String>,
    /// The instruction set of the tuned search [default: the fastest here]
    #[arg(long, value_enum, value_name = "SET")]
    instructions: Option<Instructions>,
    /// Only estimate the size and the time of the case trees, by sampling
    #[arg(long, conflicts_with_all = ["shard", "output"])]
    estimate: bool,
    #[command(flatten)]
    flags: Flags,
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
    let (size, path, mut flags) = (arguments.size, arguments.path(), arguments.flags);
    flags.no_verify |= arguments.shard.is_some();
    let run = Run {
        path: &path,
        at_most: arguments.at_most.map(|bound| AtMost { size, bound }),
        reuse: arguments.reuse.as_deref(),
        flags,
    };
    let backend = arguments.backend()?;
    let mut options = run.options()?;
    options.backend = backend;
    options.repeats_from = arguments.repeats_from;
    options.method = match arguments.method {
        Method::Patterns => tdcert::Method::Patterns,
        Method::Bracelets => tdcert::Method::Bracelets,
    };
    if arguments.estimate {
        if options.method == tdcert::Method::Bracelets {
            let why = "--estimate samples case trees, so it is not for --method bracelets";
            return Err(Failure::Unusable(why.into()));
        }
        let (trees, _) = run.watch(|watch| estimate(watch, size, &options))?;
        return console::print(estimates::table(&trees, flags.json));
    }
    match arguments.shard {
        Some(shard) => prove_shard(&run, size, shard, &options),
        None => prove(&run, size, &options),
    }
}

fn estimate(watch: &Watch, size: u8, options: &ProveOptions) -> Result<Vec<Estimate>, Failure> {
    watch.meter.show("sampling the case trees".into(), 0, 0);
    tdcert::estimate(size, options).map_err(|error| watch.failure(error))
}

fn prove(run: &Run, size: u8, options: &ProveOptions) -> Result<(), Failure> {
    run.certificate(|watch, check| {
        let stamp = tdcert::stamp(size, options).map_err(|error| watch.failure(error))?;
        resumable::write(run.path, Some(stamp), check, |written, output| {
            if size >= LONG {
                let cost = estimates::total(&estimate(watch, size, options)?);
                let note = format!("tdcert: by a sample, the case trees take {cost}");
                watch.meter.note(note);
            }
            let show = |progress| watch.show(progress);
            watch.end(tdcert::resume(size, options, written, output, show))
        })
    })
}

fn prove_shard(run: &Run, size: u8, shard: Shard, options: &ProveOptions) -> Result<(), Failure> {
    let (written, host_time) = run.watch(|watch| {
        resumable::write(run.path, None, None, |written, output| {
            let show = |progress| watch.show(progress);
            let outcome = tdcert::prove_shard(size, options, shard, written, output, show);
            watch.end(outcome)
        })
    })?;
    run.report(summary::shard(run, size, shard, &written, host_time))
}

impl Arguments {
    fn path(&self) -> PathBuf {
        let size = self.size;
        let name = match self.shard {
            Some(shard) => format!("td{size}-{}-of-{}.tdshard", shard.index(), shard.count()),
            None => format!("td{size}.tdcert"),
        };
        self.output.clone().unwrap_or(name.into())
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
            (BackendName::Cpu, None) => Ok(Backend::Cpu(InstructionSet::fastest())),
            (BackendName::Auto | BackendName::Cpu, Some(set)) => Ok(Backend::Cpu(set)),
            (BackendName::Reference, None) => Ok(Backend::Reference),
            (_, Some(_)) => Err(Failure::Unusable(
                "--instructions is for --backend cpu".into(),
            )),
        }
    }
}
