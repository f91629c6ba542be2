//! The `tdcert` command: parses the arguments and hands them to a command.

mod cli;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Proves theorems about sorting by transpositions, and writes certificates that anyone can check.
///
/// Exit codes: 0 done; 1 false, or refused on its merits; 2 wrong usage, or input or output failed.
#[derive(Parser)]
#[command(name = "tdcert", version)]
#[command(after_help = "Examples:
  tdcert prove 16
  tdcert sort 4 3 2 1 5
  tdcert help sort")]
enum Command {
    Prove(cli::prove::Arguments),
    Sort(cli::sort::Arguments),
    Verify(cli::verify::Arguments),
    Merge(cli::merge::Arguments),
    Bound(cli::bound::Arguments),
    Inspect(cli::inspect::Arguments),
    Diametral(cli::diametral::Arguments),
    Explain(cli::explain::Arguments),
    Describe(cli::describe::Arguments),
    Draw(cli::draw::Arguments),
    Classes(cli::classes::Arguments),
    Count(cli::count::Arguments),
    Devices(cli::devices::Arguments),
    #[command(subcommand)]
    Export(cli::export::Target),
    Completions(cli::completions::Arguments),
}

fn main() -> ExitCode {
    #[cfg(unix)]
    cli::console::signals::watch();
    let outcome = match Command::parse() {
        Command::Prove(arguments) => cli::prove::run(&arguments),
        Command::Sort(arguments) => cli::sort::run(&arguments),
        Command::Verify(arguments) => return cli::verify::run(arguments),
        Command::Merge(arguments) => cli::merge::run(&arguments),
        Command::Bound(arguments) => cli::bound::run(&arguments),
        Command::Inspect(arguments) => cli::inspect::run(&arguments),
        Command::Diametral(arguments) => cli::diametral::run(&arguments),
        Command::Explain(arguments) => cli::explain::run(&arguments),
        Command::Describe(arguments) => cli::describe::run(&arguments),
        Command::Draw(arguments) => cli::draw::run(&arguments),
        Command::Classes(arguments) => cli::classes::run(&arguments),
        Command::Count(arguments) => cli::count::run(&arguments),
        Command::Devices(arguments) => cli::devices::run(&arguments),
        Command::Export(target) => cli::export::run(&target),
        Command::Completions(shell) => cli::completions::run(&shell, Command::command()),
    };
    outcome.map_or_else(cli::console::Failure::report, |()| ExitCode::SUCCESS)
}
