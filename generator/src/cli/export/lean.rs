//! `tdcert export lean`.

use std::num::NonZero;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use clap::value_parser;
use tdcert::bracelets::AnnotatedType;
use tdcert::{CompletionError, Scrap, Sorter, Sorting, Witnesses};
use tdcert_format::{Certificate, ReadError};
use tdcert_lean::{Batches, Contents, DiameterOptions, ExportError, Project};

use super::report::Export;
use super::sample;
use crate::cli::console::permutations::Shape;
use crate::cli::console::progress::Meter;
use crate::cli::console::{self, Failure, input, output};

/// Larger exports need `--all`, or a choice of cases.
const MOST_NODES: u64 = 5_000_000;
const MOST_CASES: u64 = 10_000;
/// About how much Lean text a node of a tree takes, and a case of a batch.
const NODE_BYTES: u64 = 14;
const CASE_BYTES: u64 = 180;
const BATCH_SIZE: NonZero<usize> = NonZero::new(20).unwrap();

/// Write a Lean 4 project, which `lake build` checks
///
/// Case trees become theorems such as `TD 16 = 9`, size-free trees bounds for every n, lists of exceptions
/// bounds for all but a few permutations, and sortings and lower bounds theorems about the distance of their
/// permutation. With --batches, or from a certificate with a bracelet proof or a sorting, the project has
/// witness batches: theorems that sort single permutations.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert export lean td16.tdcert -o td16
  tdcert export lean td16.tdcert --single-file -o TD16.lean
  tdcert export lean td16.tdcert -o sample --sample 500 --seed 7
  tdcert export lean td16.tdcert -o mine --permutations mine.txt")]
pub struct Arguments {
    /// The certificate, or - for standard input
    file: PathBuf,
    /// The folder of the project, which must be new or empty; or the single file, or - for standard output
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write the library and the theorems as one file, which plain `lean` checks
    #[arg(long)]
    single_file: bool,
    /// The last lemma to export or, for batches of stored witnesses, the only one; `tdcert inspect` shows the numbers
    #[arg(long, value_name = "L")]
    lemma: Option<NonZero<usize>>,
    /// Write the export however large it is
    #[arg(long)]
    all: bool,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Diameter theorems")]
    trees: TreeArguments,
    #[command(flatten, next_help_heading = "Witness batches")]
    batch: BatchArguments,
    #[command(flatten, next_help_heading = "The file of --permutations")]
    shape: Shape,
}

#[derive(clap::Args)]
#[group(conflicts_with = "BatchArguments")]
struct TreeArguments {
    /// The kernel alone checks the first trees that need no list, up to this many nodes in all [default: 2000000]
    #[arg(long, value_name = "NODES")]
    kernel_nodes: Option<u64>,
    /// The nodes that native_decide checks in one module [default: 100000]
    #[arg(long, value_name = "NODES")]
    piece_size: Option<NonZero<u64>>,
}

#[derive(clap::Args, Default, PartialEq)]
struct BatchArguments {
    /// Export witness batches, with a case for each leaf or class; the options below imply this
    #[arg(long)]
    batches: bool,
    /// Only the classes of this annotated type, in a proof by twisted bracelets
    #[arg(long = "type", value_name = "TYPE")]
    kind: Option<AnnotatedType>,
    /// Only these cases, counted from 1, with both ends included
    #[arg(long, value_name = "FIRST..LAST", value_parser = parse_range)]
    range: Option<RangeInclusive<u64>>,
    /// Only this many cases, drawn at random from the range or from all
    #[arg(long, value_name = "COUNT", value_parser = value_parser!(u64).range(1..=10_000_000))]
    sample: Option<u64>,
    /// The seed of the sample [default: 0]
    #[arg(long, requires = "sample")]
    seed: Option<u64>,
    /// Your own permutations as the cases, or - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["kind", "range", "sample"])]
    permutations: Option<PathBuf>,
    /// The most cases in one theorem [default: 20]
    #[arg(long, value_name = "CASES", value_parser = parse_batch_size)]
    batch_size: Option<NonZero<usize>>,
}

fn parse_range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let ends = text.split_once("..");
    ends.and_then(|(first, last)| Some(first.parse().ok()?..=last.parse().ok()?))
        .filter(|range| *range.start() > 0 && !range.is_empty())
        .ok_or("write FIRST..LAST with 1 <= FIRST <= LAST, such as 1..100")
}

fn parse_batch_size(text: &str) -> Result<NonZero<usize>, &'static str> {
    let size = text.parse::<NonZero<usize>>().ok();
    size.filter(|size| size.get() <= Batches::MAX_SIZE)
        .ok_or("a batch has 1 to 200 cases")
}

/// Why an export stops, before the names of its files are added.
enum Stop {
    Export(ExportError),
    Completion(CompletionError),
    Failure(Failure),
}

impl From<ExportError> for Stop {
    fn from(error: ExportError) -> Self {
        Stop::Export(error)
    }
}

impl From<CompletionError> for Stop {
    fn from(error: CompletionError) -> Self {
        Stop::Completion(error)
    }
}

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        Stop::Export(error.into())
    }
}

fn unusable(message: String) -> Stop {
    Stop::Failure(Failure::Unusable(message))
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let stdin = Path::new("-");
    let (path, to_stdout) = (&arguments.output, output::is_stdout(&arguments.output));
    if to_stdout && !arguments.single_file {
        let why =
            "a Lean project is a folder, so it cannot go to standard output; --single-file can";
        return Err(Failure::Unusable(why.into()));
    }
    if arguments.single_file && !to_stdout && path.extension() != Some("lean".as_ref()) {
        let why = format!(
            "the name of a Lean file ends in .lean, and {} does not",
            path.display()
        );
        return Err(Failure::Unusable(why));
    }
    if arguments.file == stdin && arguments.batch.permutations.as_deref() == Some(stdin) {
        let why = "the certificate and the permutations cannot both come from standard input";
        return Err(Failure::Unusable(why.into()));
    }
    let certificate = input::open(&arguments.file)?;
    let export = arguments.export(&certificate, &Meter::start());
    let export = export.map_err(|stop| arguments.explain(stop))?;
    if let Some(text) = &export.report.text {
        output::write_whole(path, text.as_bytes())
            .map_err(|cause| Failure::writing(path.display(), &cause))?;
    }
    let report = match arguments.json {
        true => export.json(path).to_string(),
        false => export
            .text(&certificate, path)
            .map_err(|cause| input::unreadable(&arguments.file, &cause))?,
    };
    if to_stdout {
        console::note(report);
        return Ok(());
    }
    console::print(report)
}

impl Arguments {
    fn export(&self, certificate: &Certificate, meter: &Meter) -> Result<Export, Stop> {
        let count = certificate.lemmas().len();
        let last = self.lemma.map_or(count, NonZero::get);
        if last > count {
            let why = format!("there is no lemma {last}: the certificate has {count}");
            return Err(unusable(why));
        }
        let Contents {
            nodes,
            suits_batches,
        } = Contents::of(certificate, last)?;
        let wants_trees = self.trees.kernel_nodes.is_some() || self.trees.piece_size.is_some();
        let wants_batches = self.batch != BatchArguments::default();
        if wants_trees || nodes.is_some() && !suits_batches && !wants_batches {
            self.diameters(certificate, last, nodes.unwrap_or(0), meter)
        } else {
            self.batches(certificate, meter)
        }
    }

    fn diameters(
        &self,
        certificate: &Certificate,
        lemmas: usize,
        nodes: u64,
        meter: &Meter,
    ) -> Result<Export, Stop> {
        if nodes > MOST_NODES && !self.all {
            return Err(unusable(format!(
                "this export has {nodes} nodes, about {} MB of Lean; end it earlier with --lemma, \
                 take witnesses with --sample, or write it with --all",
                megabytes(nodes, NODE_BYTES)
            )));
        }
        let mut options = DiameterOptions::default();
        options.lemmas = Some(lemmas);
        options.kernel_nodes = self.trees.kernel_nodes.unwrap_or(options.kernel_nodes);
        options.piece_size = self.trees.piece_size.unwrap_or(options.piece_size);
        options.search_limit = self.search_limit();
        let progress = |done| meter.show("exporting trees".into(), done as usize, nodes as usize);
        let (project, _scrap) = self.project()?;
        let report = tdcert_lean::export(certificate, project, &options, progress)?;
        Ok(Export {
            report,
            cases: None,
        })
    }

    /// The project, and what removes it if a signal ends the command.
    fn project(&self) -> Result<(Project, Option<Scrap>), ExportError> {
        let project = if self.single_file {
            Project::single_file()
        } else {
            Project::folder(&self.output)?
        };
        let scrap = project.scratch().map(Scrap::new);
        Ok((project, scrap))
    }

    fn search_limit(&self) -> u64 {
        if self.all {
            u64::MAX
        } else {
            DiameterOptions::default().search_limit
        }
    }

    fn batches(&self, certificate: &Certificate, meter: &Meter) -> Result<Export, Stop> {
        let size = self.batch.batch_size.unwrap_or(BATCH_SIZE);
        let (project, _scrap) = self.project()?;
        let mut batches = Batches::new(project, certificate.root(), size);
        let mut done = 0;
        let mut export = |sorting: Sorting, total: u64| {
            done += 1;
            if done % 256 == 0 {
                meter.show("exporting witnesses".into(), done, total as usize);
            }
            batches
                .push(&sorting.permutation, &sorting.moves, sorting.bound)
                .map_err(Stop::Export)
        };
        let lemma = self.lemma.map(NonZero::get);
        let mut lemmas = lemma.map_or(0..certificate.lemmas().len(), |lemma| lemma - 1..lemma);
        // An export that is asked for batches, or for some cases, has nothing else.
        let is_whole = self.batch == BatchArguments::default();
        if let Some(path) = &self.batch.permutations {
            lemmas = 0..0;
            let mut sorter = Sorter::new(certificate)?;
            let mut file = self.shape.open_permutations(path).map_err(Stop::Failure)?;
            while let Some((line, permutation)) = file.read_permutation().map_err(Stop::Failure)? {
                match sorter.sort(permutation, lemma) {
                    Err(why @ CompletionError::Uncovered { .. }) => {
                        Err(Stop::Failure(file.fault(line, why)))?
                    }
                    sorting => export(sorting?, 0)?,
                }
            }
        } else {
            meter.show("counting witnesses".into(), 0, 0);
            let mut witnesses = Witnesses::new(certificate, lemmas.clone(), self.batch.kind)?;
            let range = match witnesses.count() {
                0 if is_whole => 0..0,
                cases => self.range(cases)?,
            };
            let length = range.end - range.start;
            match self.batch.sample.filter(|&count| count < length) {
                Some(count) => {
                    let chosen = sample::draw(range, count, self.batch.seed.unwrap_or(0));
                    witnesses.complete(chosen, |sorting| export(sorting, count))?;
                }
                None => witnesses.complete(range, |sorting| export(sorting, length))?,
            }
        }
        meter.show("exporting distances".into(), 0, 0);
        let search_limit = is_whole.then(|| self.search_limit());
        let report = batches.finish_with(certificate, lemmas, search_limit)?;
        Ok(Export {
            report,
            cases: Some(done),
        })
    }

    /// The chosen range among this many cases, counted from 0.
    fn range(&self, cases: u64) -> Result<Range<u64>, Stop> {
        if cases == 0 {
            let place = self
                .lemma
                .map_or("the certificate".into(), |lemma| format!("lemma {lemma}"));
            let kind = self
                .batch
                .kind
                .map_or(String::new(), |kind| format!(" of type {kind}"));
            return Err(unusable(format!("{place} has no witness{kind} to export")));
        }
        match &self.batch.range {
            Some(range) if *range.end() > cases => Err(unusable(format!(
                "there is no case {}: the last is {cases}",
                range.end()
            ))),
            Some(range) => Ok(range.start() - 1..*range.end()),
            None if cases <= MOST_CASES || self.batch.sample.is_some() || self.all => Ok(0..cases),
            None => Err(unusable(format!(
                "this export has {cases} cases, about {} MB of Lean; choose some with --lemma, \
                 --type, --range or --sample, or write it with --all",
                megabytes(cases, CASE_BYTES)
            ))),
        }
    }

    fn explain(&self, stop: Stop) -> Failure {
        let name = self.file.display();
        match stop {
            Stop::Failure(failure) => failure,
            Stop::Export(ExportError::Read(cause))
            | Stop::Completion(CompletionError::Read(cause)) => {
                input::unreadable(&self.file, &cause)
            }
            Stop::Export(ExportError::Write(cause)) => {
                Failure::writing(self.output.display(), &cause)
            }
            Stop::Export(why @ (ExportError::Empty | ExportError::LongLeaf(_))) => {
                Failure::Unusable(why.to_string())
            }
            Stop::Export(why) => Failure::Refused(format!("cannot export {name}: {why}")),
            Stop::Completion(why) => Failure::Refused(format!("cannot export {name}: {why}")),
        }
    }
}

fn megabytes(count: u64, bytes_each: u64) -> u64 {
    count.saturating_mul(bytes_each).div_ceil(1_000_000)
}
