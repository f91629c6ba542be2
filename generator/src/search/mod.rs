//! The witness searches: the one seam between proof methods and back ends.
//!
//! # The order of search
//!
//! Every back end returns the first witness in this order, so a certificate does not depend on
//! which one made it. The search is depth first. At each pattern:
//!
//! 1. If the moves so far meet the goal, they are the witness. If they may cite the goal's list, they are
//!    the witness unless the pattern matches a member. No more moves are tried then, as none can help
//!    with that member.
//! 2. Try each double move that joins both of its pairs: on the current word and then on the target,
//!    by the position of u.
//! 3. If no single move has been made yet, try each one that joins u to b and breaks no adjacency:
//!    on the current word and then on the target, by the position of u, and then by the gap of the
//!    third cut, going round from b to u. A gap with a wildcard has two cuts. The one after its
//!    left point is tried first, unless a wildcard follows u and none precedes b. The one before its
//!    right point is tried unless a wildcard precedes b. A cut that is left out would give the same
//!    points as the other, with no fewer wildcards between them.
//!
//! Positions count from point 0, after the moves so far.
//!
//! Step 3 is left out of the whole search if the goal advises that for the pattern that it starts from.
//!
//! The *deep search* is a wider one, for size-free trees. [`deep`] gives its order.

mod auto;
mod counts;
mod deep;
mod greedy;
mod kernel;
mod lanes;
mod moves;
mod positions;
mod race;
mod reference;
mod tasks;
#[cfg(test)]
mod tests;
mod tuned;
mod vulkan;

use std::sync::atomic::AtomicBool;

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::Choice;

use auto::Auto;
use counts::Counted;
pub use counts::Searches;
pub(crate) use deep::LOSS;
pub(crate) use moves::Bits;
use reference::Reference;
pub(crate) use tasks::{Class, Taken, Tasks, read_witness, run};
pub use tuned::InstructionSet;
pub(crate) use tuned::Tuned;
use vulkan::Vulkan;

/// Hears of a fault that the work goes on after.
type Warn = fn(&str);

/// How near a search that failed came to a witness: the patterns that it reached, by their number of moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Misses([u32; 16]);

impl Misses {
    #[inline(always)]
    fn add(&mut self, moves: usize) {
        self.0[moves.min(15)] += 1;
    }

    /// The patterns that it reached with this many moves.
    pub(crate) fn after(&self, moves: usize) -> u32 {
        self.0[moves.min(15)]
    }
}

/// Where the witness search runs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The tuned search. In a long run a GPU joins it, if there is one and it proves faster.
    #[default]
    Auto,
    /// The tuned search, in this instruction set.
    Cpu(InstructionSet),
    /// The plain search that the others are tested against.
    Reference,
    /// A Vulkan device: the one with this index or part of a name, or else the best. If it fails
    /// part-way, the tuned search finishes the work.
    Vulkan(Option<String>),
}

impl Backend {
    /// The back end, or why it cannot run here.
    pub(crate) fn start(&self, warn: Option<Warn>) -> Result<Box<dyn Search>, String> {
        let warn = warn.unwrap_or(|_| {});
        match self {
            Backend::Auto => Ok(Box::new(Auto::new(warn))),
            Backend::Cpu(set) => match Tuned::new(*set) {
                Some(tuned) => Ok(Box::new(Counted::new(tuned, |searches| &mut searches.cpu))),
                None => Err(format!("this processor lacks the {set} instructions")),
            },
            Backend::Reference => Ok(Box::new(Counted::new(Reference, |searches| {
                &mut searches.reference
            }))),
            Backend::Vulkan(device) => {
                let choice = device.as_deref().map_or(Choice::Any, Choice::Named);
                match Vulkan::open(choice, fastest_cpu(), warn) {
                    Ok(vulkan) => Ok(Box::new(vulkan)),
                    Err(cause) => Err(cause.to_string()),
                }
            }
        }
    }
}

fn fastest_cpu() -> Counted<Tuned> {
    Counted::new(Tuned::fastest(), |searches| &mut searches.cpu)
}

/// A back end of the witness search. Several threads call it at once.
pub(crate) trait Search: Sync {
    /// Appends to `answers` the first witness for each of `patterns`, or none where this search has
    /// none. That proves nothing about the pattern.
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>);

    /// The first witness for one pattern, or how near the search came to one.
    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        Tuned::fastest().probe(goal, pattern)
    }

    /// The same, by the deep search.
    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        Tuned::fastest().probe_deeply(goal, pattern)
    }

    /// Does `tasks`, if it has a device for them, and tells whether it did.
    fn offload(&self, _tasks: &mut dyn Tasks) -> bool {
        false
    }

    /// A flag that is set when its device is found to answer wrongly. Whoever then takes back the work that
    /// is in doubt clears it.
    fn doubt(&self) -> Option<&AtomicBool> {
        None
    }

    /// About how many patterns or tasks it should get in one call. That may change as the work goes on.
    fn batch(&self) -> usize {
        32
    }

    /// What it has answered so far, if it keeps count.
    fn searches(&self) -> Searches {
        Searches::default()
    }
}
