//! What `sort` prints: steps, rows or JSON, and notes on what stayed open.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use tdcert::Written;

use super::answer::{Answer, Histogram};
use crate::cli::console::Failure;
use crate::cli::console::output;
use crate::cli::console::permutations::NO_PERMUTATION;
use crate::cli::console::progress::Meter;
use crate::cli::console::steps::{Moves, Steps};

/// Text is held until a pause, or until there is this much.
const HELD_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Steps,
    Rows,
    /// Rows that have the target too.
    Pairs,
    Json,
}

pub struct Report {
    form: Form,
    moves: Moves,
    /// It takes the place of the answers.
    histogram: Option<Histogram>,
    /// How the certificate's permutations differ from the orders.
    remarks: BTreeSet<&'static str>,
    /// The certificate has taken standard output.
    uses_stderr: bool,
    /// A certificate must be finished even if nobody reads the report.
    has_certificate: bool,
    steps: Steps,
    meter: Meter,
    held: String,
    answers: u64,
    timed_out: u64,
    /// The open answers that were too long for the exact search.
    too_long: u64,
}

impl Report {
    pub fn new(form: Form, moves: Moves, is_histogram: bool, certificate: Option<&Path>) -> Self {
        let uses_stderr = certificate.is_some_and(output::is_stdout);
        let report = Report {
            form,
            moves,
            histogram: is_histogram.then(Histogram::default),
            remarks: BTreeSet::new(),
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
            too_long: 0,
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
        let comparison = &answer.question.comparison;
        if let Some(histogram) = &mut self.histogram {
            histogram.add(solution);
        } else {
            self.held += &match self.form {
                Form::Steps if self.answers > 0 => {
                    format!("\n{}", answer.steps(&self.steps, self.moves))
                }
                Form::Steps => answer.steps(&self.steps, self.moves),
                Form::Rows | Form::Pairs => answer.row(self.moves, self.form == Form::Pairs),
                Form::Json => answer.json(self.moves, certified),
            };
            self.held.push('\n');
        }
        self.answers += 1;
        match solution.is_optimal() {
            true => {}
            false if comparison.is_certifiable() => self.timed_out += 1,
            false => self.too_long += 1,
        }
        if self.has_certificate {
            let order = comparison.order();
            let is_long = order.size() > 255 + usize::from(order.is_circular());
            self.remarks.extend(
                comparison
                    .target()
                    .map(|_| "names each item by its place in the order of --to"),
            );
            self.remarks.extend(
                order
                    .is_circular()
                    .then_some("leaves out the first item of a circle"),
            );
            self.remarks.extend(
                is_long.then_some("has orders of over 255 items with their adjacencies contracted"),
            );
        }
        if self.has_certificate || self.held.len() > HELD_BYTES {
            self.flush()?;
        }
        if let Some(certified) = certified.filter(|&bound| bound < solution.lower_bound()) {
            let place = answer
                .question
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
    pub fn finish(&mut self) -> Result<(), Failure> {
        if self.answers == 0 {
            return Err(Failure::Unusable(NO_PERMUTATION.into()));
        }
        if let Some(histogram) = &self.histogram {
            self.held = if self.form == Form::Json {
                histogram.json()
            } else {
                histogram.rows()
            };
            self.flush()?;
        }
        let which = |some| match self.answers {
            1 => String::new(),
            all => format!(" for {some} of {all} permutations"),
        };
        if self.timed_out > 0 {
            self.meter.note(format_args!(
                "the time limit ran out{}, so a shorter sorting may exist; see --time-limit",
                which(self.timed_out)
            ));
        }
        if self.too_long > 0 {
            self.meter.note(format_args!(
                "over 256 breakpoints are too many for the exact search{}, so a shorter sorting may exist",
                which(self.too_long)
            ));
        }
        Ok(())
    }

    /// Ends with the verifier's verdict, which is kept apart from lines that programs read.
    pub fn certificate(mut self, path: &Path, written: &Written<()>) -> Result<(), Failure> {
        let verdict = written.verdict.as_ref().expect("the verifier was asked");
        let mut text = String::new();
        for remark in &self.remarks {
            let _ = writeln!(text, "c the certificate {remark}");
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
}
