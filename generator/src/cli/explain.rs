//! `tdcert explain`.

use std::path::PathBuf;

use tdcert::{CompletionError, Sorter};

use crate::cli::console::permutations::Spelling;
use crate::cli::console::steps::Steps;
use crate::cli::console::{self, Failure, input};

/// Follow a permutation through a certificate, to a sorting within the proved bound
///
/// Shows each case that the permutation falls into, lemma by lemma, and then the sorting that
/// results. It reads only the parts of the file that this needs, and checks no other case.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert explain td16.tdcert 4 3 2 1 5 13 12 11 10 9 8 7 6
  tdcert explain td16.tdcert '[2, 0, 3, 1]' --json")]
pub struct Arguments {
    /// The certificate, or - for standard input
    file: PathBuf,
    /// A permutation, such as 4 3 2 1 5, 43215, '[3, 2, 1, 0, 4]' or '(0 4 3 2 1 5)'; or - for standard input
    #[arg(value_name = "PERM", required = true, allow_negative_numbers = true)]
    permutation: Vec<String>,
    #[command(flatten)]
    spelling: Spelling,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let file = &arguments.file;
    let certificate = input::open(file)?;
    let permutation = arguments.spelling.permutation(&arguments.permutation)?;
    let mut sorter = Sorter::new(&certificate).map_err(|cause| input::unreadable(file, &cause))?;
    let explanation = sorter.explain(permutation).map_err(|why| match why {
        CompletionError::Read(cause) => input::unreadable(file, &cause),
        CompletionError::Uncovered { .. } => Failure::Unusable(why.to_string()),
        _ => Failure::Refused(format!("{} proves no bound here: {why}", file.display())),
    })?;
    if arguments.json {
        return console::print(serde_json::json!(explanation));
    }
    let sorting = explanation.sorting();
    let steps = Steps::for_stdout().show(&sorting.permutation, &sorting.moves);
    let (moves, bound) = (sorting.moves.len(), sorting.bound);
    let ending = if moves == 1 { "" } else { "s" };
    console::print(format_args!(
        "{explanation}\n\n{steps}\nsorted in {moves} move{ending}, within the bound of {bound}"
    ))
}
