//! `tdcert count`.

use std::fmt::Display;

use tdcert::bracelets::{AnnotatedType, CycleType};

use crate::cli::console::flags::Threads;
use crate::cli::console::{self, Failure, enumeration};

/// Count the words and classes of an annotated type, or the permutations of a plain partition
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert count 5o,3u,3u
  tdcert count --fixed-sets 5o,3u,3u
  tdcert count --formulas 13o,11o
  tdcert count 5,3,3,1,1")]
pub struct Arguments {
    /// An annotated type of up to 24 symbols, such as 5o,3u,3u, or a partition of up to 1000
    #[arg(value_name = "TYPE", required = true)]
    kind: Vec<String>,
    /// Give only the counts that need no enumeration
    #[arg(long)]
    formulas: bool,
    /// Also give Burnside's fixed sets, for each rotation and each reflection
    #[arg(long, conflicts_with = "formulas")]
    fixed_sets: bool,
    #[command(flatten)]
    threads: Threads,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut report = Report {
        json: arguments.json.then(Vec::new),
    };
    let kind: CycleType = enumeration::parse(&arguments.kind)?;
    if arguments.fixed_sets && matches!(kind, CycleType::Plain(_)) {
        return Err(Failure::Unusable(format!(
            "--fixed-sets needs an annotated type: write o or u after each part of {kind}"
        )));
    }
    enumeration::note_if_odd(&kind);
    report.kind(&kind)?;
    if let Some(partition) = kind.partition() {
        report.number("doignon_labarre", partition.doignon_labarre())?;
    }
    if let CycleType::Annotated(kind) = kind {
        annotated(kind, arguments, &mut report)?;
    }
    report.finish()
}

fn annotated(
    kind: AnnotatedType,
    arguments: &Arguments,
    report: &mut Report,
) -> Result<(), Failure> {
    report.number("raw_words", kind.raw_words())?;
    report.number("auxiliary_classes", kind.auxiliary_classes())?;
    if arguments.formulas {
        return Ok(());
    }
    let census = enumeration::census(kind, arguments.threads)?;
    report.number(
        "realizable_auxiliary_classes",
        census.realizable_auxiliary_classes(),
    )?;
    report.number("classes", census.classes)?;
    if arguments.fixed_sets {
        report.list("fixed_by_rotation", &census.fixed_by_rotation)?;
        report.list("fixed_by_reflection", &census.fixed_by_reflection)?;
    }
    Ok(())
}

/// Text goes out a row at a time, so the formulas show before a long enumeration. JSON is put
/// together here, as its numbers may be longer than a `serde_json` value holds.
struct Report {
    /// The members so far, if the report is in JSON.
    json: Option<Vec<String>>,
}

impl Report {
    fn kind(&mut self, kind: impl Display) -> Result<(), Failure> {
        self.row("type", &kind, format_args!("\"{kind}\""))
    }

    fn number(&mut self, key: &str, value: impl Display) -> Result<(), Failure> {
        self.row(key, &value, &value)
    }

    fn list(&mut self, key: &str, values: &[u128]) -> Result<(), Failure> {
        let values: Vec<String> = values.iter().map(u128::to_string).collect();
        self.row(
            key,
            values.join(" "),
            format_args!("[{}]", values.join(",")),
        )
    }

    fn row(&mut self, key: &str, text: impl Display, json: impl Display) -> Result<(), Failure> {
        match &mut self.json {
            Some(members) => members.push(format!("\"{key}\":{json}")),
            None => {
                let label = match key {
                    "doignon_labarre" => "permutations (Doignon-Labarre)".into(),
                    _ => key.replace('_', " "),
                };
                console::print(format_args!("{label:<30}  {text}"))?;
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<(), Failure> {
        let print =
            |members: Vec<String>| console::print(format_args!("{{{}}}", members.join(",")));
        self.json.map_or(Ok(()), print)
    }
}
