//! `tdcert verify`.

use std::ffi::OsString;
use std::process::ExitCode;

/// Check a certificate, exactly as `tdcert-verify` does
///
/// It has that command's options, output and exit codes: --claim, --root and --threads.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert verify td16.tdcert
  tdcert verify td16.tdcert --claim 'TD(16) = 9'")]
pub struct Arguments {
    /// The certificate, or - for standard input, and the options of `tdcert-verify`
    #[arg(
        value_name = "FILE",
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    arguments: Vec<OsString>,
}

pub fn run(arguments: Arguments) -> ExitCode {
    tdcert_verify::command(arguments.arguments)
}
