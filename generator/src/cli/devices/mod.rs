//! `tdcert devices`.

mod check;

use serde_json::json;
use tdcert::InstructionSet;

use crate::cli::console::{self, Failure};

/// List the Vulkan devices and the instruction set in use
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tdcert devices
  tdcert devices --check
  tdcert prove 16 --device 0")]
pub struct Arguments {
    /// Check a device against the processor and time both, in about a minute; exit 1 if it fails
    #[arg(long)]
    check: bool,
    /// The device to check: an index or part of a name [default: the best]
    #[arg(long, value_name = "D", requires = "check")]
    device: Option<String>,
    /// Report as one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.check {
        return check::run(arguments.device.as_deref(), arguments.json);
    }
    let sets: Vec<String> = InstructionSet::available()
        .iter()
        .map(ToString::to_string)
        .collect();
    let (devices, problem) = match tdcert_vulkan::devices() {
        Ok(devices) => (devices, None),
        Err(cause) => (Vec::new(), Some(cause.to_string())),
    };
    if arguments.json {
        let rows: Vec<_> = (0..)
            .zip(&devices)
            .map(|(index, device)| json!({ "index": index, "name": device.name, "kind": device.kind.to_string() }))
            .collect();
        return console::print(json!({
            "instructions": sets[0],
            "available_instructions": sets,
            "devices": rows,
            "vulkan_error": problem,
        }));
    }
    console::print(format_args!(
        "cpu: {} in use, of {}",
        sets[0],
        sets.join(", ")
    ))?;
    for (index, device) in devices.iter().enumerate() {
        console::print(format_args!(
            "vulkan {index}: {} ({})",
            device.name, device.kind
        ))?;
    }
    problem.map_or(Ok(()), |problem| {
        console::print(format_args!("vulkan: {problem}"))
    })
}
