//! `tdcert sort`.

mod answer;
mod batch;
pub mod cell;
mod matrix;
mod report;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use same_file::Handle;
use tdcert::distance::{Against, Certifier, Limits, Pairing, Question, Solution};
use tdcert::input::{Notation, Options, Order};
use tdcert_format::Rewind;

use crate::cli::console::flags::Threads;
use crate::cli::console::permutations::{self, OrderFile, Shape};
use crate::cli::console::steps::Moves;
use crate::cli::console::{self, Failure, output};
use answer::Answer;
use batch::Batch;
use report::{Form, Report};

/// Find the distance of a permutation, and a shortest sorting
///
/// A move (i, j, k) exchanges the block at positions i to j - 1 with the block at j to k - 1.
/// With no PERM and no --file, permutations are read from a pipe.
#[derive(clap::Args)]
#[command(visible_alias = "distance")]
#[command(after_help = "Examples:
  tdcert sort 4 3 2 1 5
  tdcert sort 3,1,4,2 --to 2,4,1,3
  tdcert sort 7 5 3 1 8 6 4 2 -o distance.tdcert
  tdcert sort --file orders.csv --json --time-limit 60
  tdcert sort --file genomes.txt --matrix --circular
  tdcert classes 5o,3u,3u | tdcert sort --histogram")]
pub struct Arguments {
    /// Up to 10,000 items, such as 4 3 2 1 5, 43215, '[3, 2, 1, 0, 4]' or '(0 4 3 2 1 5)'
    #[arg(value_name = "PERM", allow_negative_numbers = true)]
    permutation: Vec<String>,
    /// A list, a table, JSON or gene orders, or - for standard input
    #[arg(short, long, value_name = "FILE", conflicts_with = "permutation")]
    file: Option<PathBuf>,
    /// The order to reach, in place of 1 to n; or `first`, for the first order of the file
    #[arg(long, value_name = "PERM", num_args = 1.., allow_negative_numbers = true)]
    to: Option<Vec<String>>,
    /// Read the orders two by two, and give the distance within each pair
    #[arg(long, conflicts_with = "to")]
    pairs: bool,
    /// Give the distances between all orders, as a labelled table
    #[arg(long, conflicts_with_all = ["to", "pairs", "output", "steps", "moves", "histogram"])]
    matrix: bool,
    /// Give that matrix in the format of PHYLIP, for programs that build trees
    #[arg(long, conflicts_with_all = ["to", "pairs", "output", "steps", "moves", "histogram", "json"])]
    phylip: bool,
    /// Take the orders as circles
    #[arg(long)]
    circular: bool,
    #[command(flatten)]
    shape: Shape,
    /// Write a certificate of each distance to this file, or to standard output for -
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// After this long on one permutation, give the best sorting and both bounds; or `none`
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    #[arg(allow_negative_numbers = true)]
    time_limit: Duration,
    /// Show every step for a file too, and not one line for each permutation
    #[arg(long, conflicts_with = "json")]
    steps: bool,
    /// How to write the moves
    #[arg(long, value_name = "FORM", default_value = "cuts")]
    moves: Moves,
    /// Give only how many permutations have each distance
    #[arg(long, conflicts_with_all = ["steps", "moves"])]
    histogram: bool,
    #[command(flatten)]
    threads: Threads,
    /// Report each permutation as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    if text == "none" {
        return Ok(Duration::MAX);
    }
    let seconds = text.parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, such as 0.5 or 60, or none")
}

type Answers = Box<dyn Iterator<Item = Result<Event, Failure>> + Send>;

pub enum Event {
    Answer(Box<Answer>),
    /// The next answer is not ready, so this is the time to show the earlier ones.
    Pause,
}

/// The questions that a file asks.
pub struct Questions {
    file: OrderFile,
    pairing: Pairing,
    /// Nothing but 1 to n was named as the target, and no order has been read.
    may_need_target: bool,
    has_certificate: bool,
}

impl Questions {
    fn read(&mut self) -> Result<Option<Question>, Failure> {
        while let Some(record) = self.file.read()? {
            if std::mem::take(&mut self.may_need_target) && record.order.values().is_none() {
                console::note(
                    "the items are labels, so each order is measured against the first; see --to",
                );
            }
            if let Some(question) = self
                .pairing
                .add(record)
                .map_err(|why| self.file.failure(why))?
            {
                return check_room(question, self.has_certificate).map(Some);
            }
        }
        self.pairing
            .finish()
            .map_err(|why| self.file.failure(why))?;
        Ok(None)
    }
}

/// Refuses, before any search, an order that is too long for the certificate.
fn check_room(question: Question, has_certificate: bool) -> Result<Question, Failure> {
    if !has_certificate || question.comparison.is_certifiable() {
        return Ok(question);
    }
    let place = question
        .line
        .map_or(String::new(), |line| format!("line {line}: "));
    Err(Failure::Refused(format!(
        "{place}a certificate takes orders with at most 256 breakpoints; leave out -o to get a sorting and bounds"
    )))
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (against, options) = arguments.reading()?;
    let mut limits = Limits::default();
    limits.time = Some(arguments.time_limit);
    let source = arguments.source()?;
    let form = match source {
        _ if arguments.json => Form::Json,
        _ if arguments.histogram => Form::Rows,
        Some(_) if arguments.pairs && !arguments.steps => Form::Pairs,
        Some(_) if !arguments.steps => Form::Rows,
        _ => Form::Steps,
    };
    let answers: Answers = match source {
        Some(path) if arguments.matrix || arguments.phylip => {
            let form = match form {
                Form::Json => matrix::Form::Json,
                _ if arguments.phylip => matrix::Form::Phylip,
                _ => matrix::Form::Table,
            };
            return matrix::run(
                OrderFile::open(path, options)?,
                form,
                &limits,
                arguments.threads,
            );
        }
        Some(path) => {
            let questions = Questions {
                file: OrderFile::open(path, options)?,
                may_need_target: matches!(against, Against::Sorted),
                pairing: Pairing::new(against),
                has_certificate: arguments.output.is_some(),
            };
            Box::new(Batch::start(questions, limits, arguments.threads)?)
        }
        None => {
            let question = arguments.single(&options)?;
            Box::new(std::iter::once_with(move || {
                let solution = question.comparison.solve(&limits);
                Ok(Event::Answer(Box::new(Answer { question, solution })))
            }))
        }
    };
    let mut report = Report::new(
        form,
        arguments.moves,
        arguments.histogram,
        arguments.output.as_deref(),
    );
    let Some(path) = &arguments.output else {
        return drain(answers, &mut report, |_, _| Ok(None));
    };

    let failed = |cause| Failure::writing(path.display(), &cause);
    let generate = |output: &mut dyn Rewind| {
        let mut certifier = Certifier::new(output).map_err(failed)?;
        drain(answers, &mut report, |report, solution| {
            report.show("measuring the search for a lower bound");
            certifier.add(solution).map(Some).map_err(failed)
        })?;
        report.show("checking the certificate");
        certifier.finish().map_err(failed)
    };
    let written = arguments.threads.run(|| {
        let written = output::destination(path)?.write(&arguments.threads.check(), generate);
        written.map_err(|error| output::failure(path, error))?
    })?;
    report.certificate(path, &written)
}

/// Reports each answer, with the lower bound that `certify` could give it.
fn drain(
    mut answers: Answers,
    report: &mut Report,
    mut certify: impl FnMut(&Report, &Solution) -> Result<Option<usize>, Failure>,
) -> Result<(), Failure> {
    let outcome = answers.try_for_each(|event| match event? {
        Event::Pause => report.flush(),
        Event::Answer(answer) => {
            let certified = certify(report, &answer.solution)?;
            report.add(&answer, certified)
        }
    });
    outcome.and(report.flush())?;
    report.finish()
}

/// Only plain files are compared, since opening a named pipe would wait for its other end.
fn is_same_file(input: &Path, output: &Path) -> bool {
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let input = if input == Path::new("-") {
        Handle::stdin().ok()
    } else {
        open(input)
    };
    input.is_some() && input == open(output)
}

impl Arguments {
    /// What each order is measured against, and how it is read.
    fn reading(&self) -> Result<(Against, Options), Failure> {
        let mut options = self.shape.options();
        options.circular = self.circular;
        let against = match self.to.as_deref() {
            Some([only]) if only == "first" => Against::First,
            Some(words) => {
                let target = Arc::new(target(words, &options)?);
                options.target = Some(Arc::clone(&target));
                Against::Order(target)
            }
            None if self.pairs => Against::Next,
            None => Against::Sorted,
        };
        options.compares =
            self.matrix || self.phylip || matches!(against, Against::First | Against::Next);
        Ok((against, options))
    }

    /// The file to read, unless the permutation is in the arguments.
    fn source(&self) -> Result<Option<&Path>, Failure> {
        let stdin = Path::new("-");
        let source = match (&self.file, &self.permutation[..]) {
            (Some(path), _) => path,
            (None, [only]) if only == "-" => stdin,
            (None, []) if !io::stdin().is_terminal() => stdin,
            (None, []) => {
                let why = "give a permutation, as in `tdcert sort 4 3 2 1 5`, or a --file";
                return Err(Failure::Unusable(why.into()));
            }
            (None, _) => return Ok(None),
        };
        if let Some(path) = self
            .output
            .as_deref()
            .filter(|path| is_same_file(source, path))
        {
            let why = format!("the certificate would replace the input {}", path.display());
            return Err(Failure::Unusable(why));
        }
        Ok(Some(source))
    }

    /// The question about the order in the arguments.
    fn single(&self, options: &Options) -> Result<Question, Failure> {
        let is_file = matches!(&self.permutation[..], [only] if Path::new(only).is_file());
        let read = || {
            if options.compares || options.columns.is_some() || options.header == Some(true) {
                let why = "these options are for several orders; give them in a --file or a pipe";
                return Err(Failure::Unusable(why.into()));
            }
            let order = permutations::from_arguments(&self.permutation, options)?;
            Question::new(order, options.target.as_deref()).map_err(Failure::Unusable)
        };
        let question = read().map_err(|failure| match failure {
            _ if is_file => Failure::Unusable(format!(
                "{} is a file; read it with --file",
                self.permutation[0]
            )),
            Failure::Unusable(why) if why.ends_with("is not a number") => {
                Failure::Unusable(why + "; labels need a target, see --to")
            }
            other => other,
        })?;
        check_room(question, self.output.is_some())
    }
}

/// Reads the order of `--to`, which may be a plain list where the others are cycles.
fn target(words: &[String], options: &Options) -> Result<Order, Failure> {
    let mut options = options.clone();
    options.compares = true;
    let is_cycle = matches!(
        options.notation,
        Some(Notation::Cycles | Notation::Anchored)
    );
    if is_cycle
        && !words.concat().contains('(')
        && Order::parse(&words.join(" "), &options).is_err()
    {
        (options.notation, options.zero_based) = (None, None);
    }
    permutations::from_arguments(words, &options).map_err(|failure| match failure {
        Failure::Unusable(why) => Failure::Unusable(format!("--to: {why}")),
        other => other,
    })
}
