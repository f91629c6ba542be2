//! `tdcert describe`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tdcert::bracelets::Description;
use tdcert_format::Permutation;

use super::console::permutations::{NO_PERMUTATION, Shape};
use super::console::{self, Failure};
use super::sort::cell::cell;

/// Give the annotated type, the norm, the bracelet and the least member of a permutation's class
///
/// Adjacencies are contracted for the type and the bracelet. With no PERM and no --file, permutations
/// are read from a pipe.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert describe 4 3 7 2 6 1 5
  tdcert describe --json 4 3 2 1 5
  tdcert describe --file orders.csv")]
pub struct Arguments {
    /// A permutation of up to 255 items, such as 4 3 2 1 5
    #[arg(value_name = "PERM", allow_negative_numbers = true)]
    permutation: Vec<String>,
    /// A file of permutations, or - for standard input; the report is then a table
    #[arg(short, long, value_name = "FILE", conflicts_with = "permutation")]
    file: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
    /// Report each permutation as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let stdin = Path::new("-");
    match (&arguments.file, &arguments.permutation[..]) {
        (Some(path), _) => table(path, arguments),
        (None, [only]) if only == "-" => table(stdin, arguments),
        (None, []) if !io::stdin().is_terminal() => table(stdin, arguments),
        (None, []) => Err(Failure::Unusable(
            "give a permutation, as in `tdcert describe 4 3 2 1 5`, or a --file".into(),
        )),
        (None, words) => {
            let fields = fields(&arguments.shape.permutation(words)?);
            if arguments.json {
                return console::print(Value::from_iter(fields));
            }
            fields.iter().try_for_each(|(key, value)| {
                console::print(format_args!(
                    "{:<12}  {}",
                    key.replace('_', " "),
                    text(value)
                ))
            })
        }
    }
}

/// A row for each permutation, below a header that tells other commands which column to read.
fn table(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let mut file = arguments.shape.open_permutations(path)?;
    let mut is_first = true;
    while let Some(record) = file.read()? {
        let permutation = record.order.permutation();
        let mut fields = fields(&permutation.map_err(|why| file.fault(record.line, why))?);
        if arguments.json {
            fields.extend(record.name.map(|name| ("name", name.into())));
            console::print(Value::from_iter(fields))?;
        } else {
            if is_first {
                let keys = Vec::from_iter(fields.iter().map(|&(key, _)| key));
                console::print(format_args!("{}\tname", keys.join("\t")))?;
            }
            let cells = Vec::from_iter(fields.iter().map(|(_, value)| text(value)));
            let name = cell(&record.name.unwrap_or_default());
            console::print(format_args!("{}\t{name}", cells.join("\t")))?;
        }
        is_first = false;
    }
    match is_first {
        true => Err(Failure::Unusable(NO_PERMUTATION.into())),
        false => Ok(()),
    }
}

fn fields(permutation: &Permutation) -> Vec<(&'static str, Value)> {
    let description = Description::new(permutation);
    vec![
        ("permutation", json!(permutation.values())),
        ("type", json!(description.annotated_type)),
        ("partition", json!(description.partition.to_string())),
        ("norm", json!(description.norm)),
        ("bracelet", json!(description.bracelet)),
        ("least_member", json!(description.least_member)),
        ("class_size", json!(description.class_size)),
    ]
}

fn text(value: &Value) -> String {
    match value {
        Value::Array(items) => Vec::from_iter(items.iter().map(text)).join(" "),
        Value::String(text) if text.is_empty() => "none".into(),
        Value::String(text) => text.clone(),
        number => number.to_string(),
    }
}
