//! One module for each command, with its `Arguments` and its `run`.

pub mod classes;
pub mod count;
pub mod devices;
pub mod diametral;
pub mod export;
pub mod inspect;
pub mod merge;
pub mod prove;
