//! The `tdcert` command: parses the arguments and hands them to a command.

mod commands;
mod console;

use std::process::ExitCode;

use clap::Parser;

/// Proves theorems about sorting by transpositions, and writes certificates that anyone can check.
///
/// Exit codes: 0 done; 1 false, or refused on its merits; 2 wrong usage, or input or output failed.
#[derive(Parser)]
#[command(name = "tdcert", version)]
enum Command {
    Prove(commands::prove::Arguments),
    Merge(commands::merge::Arguments),
    Inspect(commands::inspect::Arguments),
    Diametral(commands::diametral::Arguments),
    Classes(commands::classes::Arguments),
    Count(commands::count::Arguments),
    Devices(commands::devices::Arguments),
    #[command(subcommand)]
    Export(commands::export::Target),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Prove(arguments) => commands::prove::run(&arguments),
        Command::Merge(arguments) => commands::merge::run(&arguments),
        Command::Inspect(arguments) => commands::inspect::run(&arguments),
        Command::Diametral(arguments) => commands::diametral::run(&arguments),
        Command::Classes(arguments) => commands::classes::run(&arguments),
        Command::Count(arguments) => commands::count::run(&arguments),
        Command::Devices(arguments) => commands::devices::run(&arguments),
        Command::Export(target) => commands::export::run(&target),
    };
    outcome.map_or_else(console::Failure::report, |()| ExitCode::SUCCESS)
}
