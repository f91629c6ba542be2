//! Every call into Vulkan.
//!
//! Each type here owns its Vulkan objects and frees them when it is dropped. One that has several
//! starts with null handles, which are safe to destroy, so a failure part-way frees the rest too.

#![allow(unsafe_code)]

mod buffer;
mod context;
mod instance;
mod library;
mod slot;

pub(crate) use context::Context;
pub(crate) use instance::Instance;
pub(crate) use slot::{Sizes, Slot};
