//! `tdcert sort`.

mod batch;
mod report;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;
use tdcert::distance::{self, Certifier, Solution};
use tdcert_format::{Permutation, Rewind};

use crate::cli::console::flags::Threads;
use crate::cli::console::permutations::{self, PermutationFile};
use crate::cli::console::{Failure, output};
use batch::Batch;
use report::{Form, Report};

/// Find the distance of a permutation, and a shortest sorting
///
/// A move (i, j, k) exchanges the block at positions i to j - 1 with the block at j to k - 1.
/// With no PERM and no --file, permutations are read from a pipe, one a line.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert sort 4 3 2 1 5
  tdcert sort 3,1,4,2 --to 2,4,1,3
  tdcert sort 7 5 3 1 8 6 4 2 -o distance.tdcert
  tdcert sort --file orders.csv --json --time-limit 60")]
pub struct Arguments {
    /// Up to 255 items, such as 4 3 2 1 5, 43215, '[3, 2, 1, 0, 4]' or '(0 4 3 2 1 5)'
    #[arg(value_name = "PERM", allow_negative_numbers = true)]
    permutation: Vec<String>,
    /// A file with one permutation on each line, or - for standard input
    #[arg(short, long, value_name = "FILE", conflicts_with = "permutation")]
    file: Option<PathBuf>,
    /// The order to reach, in place of 1 to n
    #[arg(long, value_name = "PERM", num_args = 1.., allow_negative_numbers = true)]
    to: Option<Vec<String>>,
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

/// What is asked of each permutation.
pub struct Task {
    target: Option<Permutation>,
    time_limit: Duration,
}

pub struct Answer {
    permutation: Permutation,
    name: Option<String>,
    /// The line, if it came from a file.
    line: Option<u64>,
    solution: Solution,
}

type Answers = Box<dyn Iterator<Item = Result<Event, Failure>> + Send>;

pub enum Event {
    Answer(Answer),
    /// The next answer is not ready, so this is the time to show the earlier ones.
    Pause,
}

impl Task {
    /// The permutation that the same moves sort: each item is renamed to its place in the target.
    fn relative(&self, permutation: &Permutation) -> Result<Permutation, String> {
        let Some(target) = &self.target else {
            return Ok(permutation.clone());
        };
        let (values, target) = (permutation.values(), target.values());
        if values.len() != target.len() {
            let (size, other) = (values.len(), target.len());
            return Err(format!(
                "the permutation has {size} items, but --to has {other}"
            ));
        }
        let mut places = [0; 256];
        for (&value, place) in target.iter().zip(1..=u8::MAX) {
            places[usize::from(value)] = place;
        }
        let renamed = values.iter().map(|&value| places[usize::from(value)]);
        Permutation::new(renamed.collect()).map_err(|why| why.to_string())
    }

    fn solve(&self, relative: &Permutation) -> Solution {
        distance::sort(relative, Some(self.time_limit))
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let target = arguments.to.as_deref().map(permutations::from_arguments);
    let target = target.transpose().map_err(|failure| match failure {
        Failure::Unusable(why) => Failure::Unusable(format!("--to: {why}")),
        other => other,
    })?;
    let task = Task {
        target: target.clone(),
        time_limit: arguments.time_limit,
    };
    let source = arguments.source()?;
    let form = match source {
        _ if arguments.json => Form::Json,
        Some(_) if !arguments.steps => Form::Rows,
        _ => Form::Steps,
    };
    let answers: Answers = match source {
        Some(path) => Box::new(Batch::start(
            PermutationFile::open(path)?,
            task,
            arguments.threads,
        )?),
        None => arguments.single(task)?,
    };
    let mut report = Report::new(form, target, arguments.output.as_deref());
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

    fn single(&self, task: Task) -> Result<Answers, Failure> {
        let permutation = permutations::from_arguments(&self.permutation).map_err(|failure| {
            match &self.permutation[..] {
                [only] if Path::new(only).is_file() => {
                    Failure::Unusable(format!("{only} is a file; read it with --file"))
                }
                _ => failure,
            }
        })?;
        let relative = task.relative(&permutation).map_err(Failure::Unusable)?;
        Ok(Box::new(std::iter::once_with(move || {
            Ok(Event::Answer(Answer {
                solution: task.solve(&relative),
                permutation,
                name: None,
                line: None,
            }))
        })))
    }
}
