//! The witness search of tdcert as a Vulkan compute shader.
//!
//! The shader follows the order of search that the `tdcert` crate defines, so it finds the same
//! witnesses as the processor. The host replays each one before it hands it on. The Vulkan library
//! is loaded at run time, so a program that uses this crate also runs without it.
//!
//! Searches are reached through `tdcert`. The interface here lists devices and reports on their work.

mod devices;
mod driver;
mod error;
mod pace;
mod pool;
mod replay;
mod searcher;
mod statistics;
mod wire;

/// The compiled shader, its constants and the sizes of its structures, from the build script.
mod shader {
    include!(concat!(env!("OUT_DIR"), "/shader.rs"));
}

pub use devices::{Device, Kind, devices};
pub use error::Error;
pub use statistics::Statistics;

// For the other crates of tdcert, which name an exact version of this one.
#[doc(hidden)]
pub use {devices::Choice, searcher::Searcher, wire::Answer};
