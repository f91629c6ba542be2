//! The command's arguments. They choose the file and the question, and change no rule.

use std::ffi::OsString;

use super::lemmas::RULES;
use super::{Error, Options};

/// Written out, since `rustc` alone does not know Cargo's.
const VERSION: &str = "tdcert-verify 0.1.0";

const USAGE: &str = "\
usage: tdcert-verify FILE [--claim 'TD(16) = 9'] [--root HEX] [--threads T]

Checks a tdcert certificate. A FILE of - is standard input.
  --claim    succeed only if the file proves this claim (=, <= or >=)
  --root     succeed only if the file has this root hash
  --threads  use T threads (default: one for each core)
  --version  print the version and the rules that it knows

Examples:
  tdcert-verify td16.tdcert --claim 'TD(16) = 9'";

/// The answer to `--help` or `--version`. They count only alone: beside a file, exit 0 must mean that
/// the file is verified.
pub fn information(arguments: &[OsString]) -> Option<String> {
    if arguments == ["--version"] || arguments == ["-V"] {
        return Some(format!("{VERSION}\nrules: {}", RULES.join(", ")));
    }
    (arguments == ["--help"] || arguments == ["-h"]).then(|| USAGE.into())
}

pub fn parse(arguments: Vec<OsString>) -> Result<(OsString, Options), Error> {
    let wrong = |why: &str| Error::Usage(format!("{why}\n{USAGE}"));
    let (mut path, mut threads, mut options) = (None, None, Options::default());
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy().into_owned();
        let (name, attached) = match text.split_once('=') {
            Some((name, value)) => (name, Some(value.into())),
            None => (text.as_str(), None),
        };
        let slot = match name {
            "--claim" => &mut options.claim,
            "--root" => &mut options.root,
            "--threads" => &mut threads,
            _ if path.is_none() && (text == "-" || !text.starts_with('-')) => {
                path = Some(argument);
                continue;
            }
            _ => return Err(wrong(&format!("unexpected argument {text:?}"))),
        };
        let value = attached.or_else(|| arguments.next());
        let value = value.ok_or_else(|| wrong(&format!("{name} needs a value")))?;
        if slot.replace(value.to_string_lossy().into()).is_some() {
            return Err(wrong(&format!("{name} is given twice")));
        }
    }
    let count = threads.map(|text| text.parse()).transpose();
    options.threads = count.map_err(|_| wrong("--threads needs a number"))?;
    Ok((path.ok_or_else(|| wrong("no file is given"))?, options))
}
