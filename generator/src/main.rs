//! The `tdcert` command: parses the arguments and hands them to a command.

mod commands;
mod console;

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
    Prove(commands::prove::Arguments),
    Sort(commands::sort::Arguments),
    Merge(commands::merge::Arguments),
    Bound(commands::bound::Arguments),
    Inspect(commands::inspect::Arguments),
    Diametral(commands::diametral::Arguments),
    Explain(commands::explain::Arguments),
    Draw(commands::draw::Arguments),
    Classes(commands::classes::Arguments),
    Count(commands::count::Arguments),
    Devices(commands::devices::Arguments),
    #[command(subcommand)]
    Export(commands::export::Target),
    Completions(commands::completions::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Prove(arguments) => commands::prove::run(&arguments),
        Command::Sort(arguments) => commands::sort::run(&arguments),
        Command::Merge(arguments) => commands::merge::run(&arguments),
        Command::Bound(arguments) => commands::bound::run(&arguments),
        Command::Inspect(arguments) => commands::inspect::run(&arguments),
        Command::Diametral(arguments) => commands::diametral::run(&arguments),
        Command::Explain(arguments) => commands::explain::run(&arguments),
        Command::Draw(arguments) => commands::draw::run(&arguments),
        Command::Classes(arguments) => commands::classes::run(&arguments),
        Command::Count(arguments) => commands::count::run(&arguments),
        Command::Devices(arguments) => commands::devices::run(&arguments),
        Command::Export(target) => commands::export::run(&target),
        Command::Completions(shell) => commands::completions::run(&shell, Command::command()),
    };
    outcome.map_or_else(console::Failure::report, |()| ExitCode::SUCCESS)
}
