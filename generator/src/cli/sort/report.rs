//! What `sort` prints: steps, rows or JSON, and notes on what stayed open.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use tdcert::distance::Solution;
use tdcert_format::{Permutation, Transposition};

use super::Answer;
use crate::cli::console::Failure;
use crate::cli::console::output;
use crate::cli::console::progress::Meter;
use crate::cli::console::steps::Steps;
use tdcert::Written;

/// Text is held until a pause, or until there is this much.
const HELD_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Steps,
    Rows,
    Json,
}

pub struct Report {
    form: Form,
    target: Option<Permutation>,
    /// The certificate has taken standard output.
    uses_stderr: bool,
    /// A certificate must be finished even if nobody reads the report.
    has_certificate: bool,
    steps: Steps,
    meter: Meter,
    held: String,
    answers: u64,
    timed_out: u64,
}

#[derive(Serialize)]
struct Line<'a> {
    permutation: &'a [u8],
    distance: usize,
    optimal: bool,
    moves: Vec<[u16; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified_lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<&'a [u8]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
}

impl Report {
    pub fn new(form: Form, target: Option<Permutation>, certificate: Option<&Path>) -> Self {
        let uses_stderr = certificate.is_some_and(output::is_stdout);
        let report = Report {
            form,
            target,
            uses_stderr,
            has_certificate: certificate.is_some(),
            steps: if uses_stderr {
                Steps::plain()
            } else {
                Steps::for_stdout()
            },
            meter: Meter::start(),
            held: String::new(),
            answers: 0,
            timed_out: 0,
        };
        report.show("sorting");
        report
    }

    pub fn show(&self, task: &str) {
        let task = match self.answers {
            0 => task.into(),
            done => format!("{done} done; {task}"),
        };
        self.meter.show(task, 0, 0);
    }

    pub fn add(&mut self, answer: &Answer, certified: Option<usize>) -> Result<(), Failure> {
        let solution = &answer.solution;
        let text = match self.form {
            Form::Steps if self.answers > 0 => format!("\n{}", self.steps(answer)),
            Form::Steps => self.steps(answer),
            Form::Rows => row(answer),
            Form::Json => self.json(answer, certified),
        };
        self.held += &text;
        self.held.push('\n');
        self.answers += 1;
        self.timed_out += u64::from(!solution.is_optimal());
        if self.has_certificate || self.held.len() > HELD_BYTES {
            self.flush()?;
        }
        if let Some(certified) = certified.filter(|&bound| bound < solution.lower_bound()) {
            let place = answer
                .line
                .map_or(String::new(), |line| format!("line {line}: "));
            self.meter.note(format_args!(
                "tdcert: warning: {place}the lower bound {} needs a search past the verifier's \
                 limits, so the certificate proves only {certified} <= d <= {}",
                solution.lower_bound(),
                solution.moves().len()
            ));
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        let text = std::mem::take(&mut self.held);
        let written = self.meter.suspend(|| match self.uses_stderr {
            true => io::stderr().write_all(text.as_bytes()),
            false => io::stdout().write_all(text.as_bytes()),
        });
        self.show("sorting");
        match written.map_err(|cause| Failure::writing("standard output", &cause)) {
            Err(Failure::ClosedPipe) if self.has_certificate => Ok(()),
            outcome => outcome,
        }
    }

    /// Says what is left to say after the last answer.
    pub fn finish(&self) -> Result<(), Failure> {
        let which = match (self.timed_out, self.answers) {
            (_, 0) => return Err(Failure::Unusable("the input has no permutation".into())),
            (0, _) => return Ok(()),
            (_, 1) => String::new(),
            (some, all) => format!(" for {some} of {all} permutations"),
        };
        self.meter.note(format_args!(
            "the time limit ran out{which}, so a shorter sorting may exist; see --time-limit"
        ));
        Ok(())
    }

    /// Ends with the verifier's verdict, which is kept apart from lines that programs read.
    pub fn certificate(mut self, path: &Path, written: &Written<()>) -> Result<(), Failure> {
        let verdict = written.verdict.as_ref().expect("the verifier was asked");
        let mut text = String::new();
        if self.target.is_some() {
            text += "c the certificate names each item by its place in the order of --to\n";
        }
        let _ = writeln!(
            text,
            "{}\nc root {}",
            output::comment(path, written),
            verdict.root
        );
        let _ = writeln!(text, "s VERIFIED {}", verdict.claim);
        self.held = text;
        self.uses_stderr |= self.form != Form::Steps;
        self.flush()
    }

    fn json(&self, answer: &Answer, certified: Option<usize>) -> String {
        let (solution, moves) = (&answer.solution, answer.solution.moves());
        let is_open = !solution.is_optimal();
        let line = Line {
            permutation: answer.permutation.values(),
            distance: moves.len(),
            optimal: !is_open,
            moves: moves.iter().map(|step| [step.i, step.j, step.k]).collect(),
            lower_bound: is_open.then_some(solution.lower_bound()),
            upper_bound: is_open.then_some(moves.len()),
            certified_lower_bound: certified,
            to: self.target.as_ref().map(Permutation::values),
            name: answer.name.as_deref(),
        };
        serde_json::to_string(&line).expect("numbers and text are valid JSON")
    }

    fn steps(&self, answer: &Answer) -> String {
        let name = answer.name.as_ref();
        let name = name.map_or(String::new(), |name| format!(">{name}\n"));
        let steps = self
            .steps
            .show(&answer.permutation, answer.solution.moves());
        let distance = distance(&answer.solution, " to ");
        format!("{name}{steps}\ndistance {distance}")
    }
}

/// The distance, or both bounds with `between` between them.
fn distance(solution: &Solution, between: &str) -> String {
    match (solution.lower_bound(), solution.moves().len()) {
        (lower, upper) if lower < upper => format!("{lower}{between}{upper}"),
        (exact, _) => exact.to_string(),
    }
}

fn row(answer: &Answer) -> String {
    let mut text = format!(
        "{}\t{}\t",
        distance(&answer.solution, ".."),
        answer.permutation
    );
    for (index, Transposition { i, j, k }) in answer.solution.moves().iter().enumerate() {
        let space = if index > 0 { " " } else { "" };
        let _ = write!(text, "{space}({i}, {j}, {k})");
    }
    if let Some(name) = &answer.name {
        let _ = write!(text, "\t{name}");
    }
    text
}
