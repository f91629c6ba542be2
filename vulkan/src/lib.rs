//! The hot work of tdcert as Vulkan compute shaders: splitting the cases of a tree, listing twisted
//! bracelets, and the witness search under both.
//!
//! The shaders follow the orders that the `tdcert` crate defines, so they give the same bytes as the
//! processor. The Vulkan library is loaded at run time, so a program that uses this crate also runs without it.
//!
//! The work is reached through `tdcert`. The interface here lists devices and reports on their work.

mod batch;
mod devices;
mod driver;
mod error;
mod pace;
mod pool;
mod statistics;
mod wire;
mod worker;

/// The compiled shader, its constants and the sizes of its structures, from the build script.
mod shader {
    include!(concat!(env!("OUT_DIR"), "/shader.rs"));
}

pub use devices::{Device, Kind, devices};
pub use error::Error;
pub use statistics::Statistics;

// For the other crates of tdcert, which name an exact version of this one.
#[doc(hidden)]
pub use {
    batch::{Answer, Batch, Kernel, Tables},
    devices::Choice,
    pool::SLOTS,
    worker::Worker,
};
