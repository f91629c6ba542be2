//! The witness search of tdcert as a Vulkan compute shader.
//!
//! The shader follows the order of search that the `tdcert` crate defines, so it finds the same
//! witnesses as the processor. The host replays each one before it hands it on. The Vulkan library
//! is loaded at run time, so a program that uses this crate also runs without it.
//!
//! ```
//! use tdcert_format::{Goal, Pattern, Permutation};
//! use tdcert_vulkan::{Answer, Choice, Searcher};
//!
//! // Two moves sort 3 2 1, given TD(0) = TD(1) = 0 and TD(2) = 1.
//! let goal = Goal::new(&[0, 0, 1], 2);
//! let pattern = Pattern::of_permutation(&Permutation::new(vec![3, 2, 1])?).unwrap();
//!
//! let mut answers = Vec::new();
//! Searcher::open(Choice::Any)?.close(&goal, &[pattern], |answer| answers.push(answer))?;
//! assert!(matches!(&answers[..], [Answer::Closed(witness)] if goal.is_closed_by(&pattern, witness)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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

pub use devices::{Choice, Device, Kind, devices};
pub use error::Error;
pub use searcher::Searcher;
pub use statistics::Statistics;
pub use wire::Answer;
