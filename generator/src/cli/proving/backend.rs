//! The options that choose a back end.

use clap::ValueEnum;
use tdcert::{Backend, InstructionSet};

use crate::cli::console::Failure;

#[derive(clap::Args)]
pub struct BackendFlags {
    /// Where the witness search runs; all give the same certificate
    #[arg(long, value_enum, default_value_t = BackendName::Auto)]
    backend: BackendName,
    /// The Vulkan device: an index or part of a name from `tdcert devices` [default: the best]
    #[arg(long, value_name = "D", conflicts_with = "instructions")]
    device: Option<String>,
    /// The instruction set of the tuned search [default: the fastest here]
    #[arg(long, value_enum, value_name = "SET")]
    instructions: Option<Instructions>,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    /// The tuned search, joined in a long run by a GPU that proves faster
    Auto,
    /// The tuned search, with vector instructions
    Cpu,
    /// The plain search that the others are tested against
    Reference,
    /// A compute shader on a Vulkan device
    Vulkan,
}

#[derive(Clone, Copy, ValueEnum)]
enum Instructions {
    Avx512,
    Avx2,
    Neon,
    Portable,
}

impl BackendFlags {
    pub fn choose(&self) -> Result<Backend, Failure> {
        let set = self.instructions.map(|name| match name {
            Instructions::Avx512 => InstructionSet::Avx512,
            Instructions::Avx2 => InstructionSet::Avx2,
            Instructions::Neon => InstructionSet::Neon,
            Instructions::Portable => InstructionSet::Portable,
        });
        match (self.backend, set) {
            (BackendName::Vulkan, None) => Ok(Backend::Vulkan(self.device.clone())),
            (BackendName::Auto, None) if self.device.is_some() => {
                Ok(Backend::Vulkan(self.device.clone()))
            }
            _ if self.device.is_some() => {
                Err(Failure::Unusable("--device is for --backend vulkan".into()))
            }
            (BackendName::Auto, None) => Ok(Backend::Auto),
            (BackendName::Cpu, None) => Ok(Backend::Cpu(InstructionSet::fastest())),
            (BackendName::Auto | BackendName::Cpu, Some(set)) => Ok(Backend::Cpu(set)),
            (BackendName::Reference, None) => Ok(Backend::Reference),
            (_, Some(_)) => Err(Failure::Unusable(
                "--instructions is for --backend cpu".into(),
            )),
        }
    }
}
