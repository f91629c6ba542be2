//! `tdcert completions`.

use clap_complete::Shell;

use crate::cli::console::{self, Failure};

/// Print a script that completes tdcert's commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(tdcert completions bash)
  tdcert completions zsh > ~/.zfunc/_tdcert
  tdcert completions fish > ~/.config/fish/completions/tdcert.fish")]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> Result<(), Failure> {
    // The generator panics if it cannot write, so it gets a buffer and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "tdcert", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end())
}
