//! One module for each command, with its `Arguments` and its `run`. `console` and `proving` hold what
//! they share.

pub mod bound;
pub mod classes;
pub mod completions;
pub mod console;
pub mod count;
pub mod describe;
pub mod devices;
pub mod diametral;
pub mod draw;
pub mod explain;
pub mod export;
pub mod inspect;
pub mod merge;
pub mod prove;
mod proving;
pub mod sort;
pub mod verify;
