//! The distance of one permutation, with a shortest sorting and a certificate.
//!
//! A [`Comparison`] does the same for long orders, labels, signs and circles, and a [`Matrix`] for all
//! pairs of some orders.
//!
//! ```
//! use tdcert::distance::{Certifier, sort};
//!
//! let (permutation, _) = tdcert::input::parse("4 3 2 1")?;
//! let solution = sort(&permutation, None);
//! assert!(solution.is_optimal());
//! assert_eq!(solution.moves().len(), 3);
//!
//! let mut certificate = Vec::new();
//! let mut certifier = Certifier::new(&mut certificate)?;
//! assert_eq!(certifier.add(&solution)?, 3);
//! certifier.finish()?;
//! let verdict = tdcert_verify::verify(&certificate[..], &Default::default())?;
//! assert_eq!(verdict.claim, "d(4 3 2 1) = 3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod beam;
mod bounds;
mod certifier;
mod comparison;
mod cutting_points;
mod greedy;
pub(crate) mod leaf;
pub(crate) mod levels;
pub(crate) mod limits;
mod long;
mod matrix;
pub(crate) mod neighbours;
mod pairing;
mod parts;
mod products;
mod search;
#[cfg(test)]
pub(crate) mod tests;

use std::time::Duration;

use tdcert_format::{Permutation, Transposition};

use crate::permutation::anchored;
use crate::permutation::ring::{self, Cuts, Ring};
pub use certifier::Certifier;
pub use comparison::Comparison;
use limits::Deadline;
pub use limits::Limits;
pub use matrix::Matrix;
#[doc(hidden)]
pub use pairing::{Against, Pairing, Question};

/// The room for the points of a small ring, and of any ring.
const SMALL: usize = 32;
const LARGE: usize = 256;

/// A sorting of a permutation, and how much shorter one could be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    moves: Vec<Transposition>,
    lower_bound: usize,
    /// A permutation of the same distance and its sorting, for a certificate, if one is short enough.
    lemma: Option<(Permutation, Vec<Transposition>)>,
}

impl Solution {
    /// The shortest sorting that was found.
    pub fn moves(&self) -> &[Transposition] {
        &self.moves
    }

    /// No sorting has fewer moves than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the number of moves is known to be the distance.
    pub fn is_optimal(&self) -> bool {
        self.moves.len() == self.lower_bound
    }
}

/// Finds a shortest sorting, or the best that it can within the time limit.
///
/// It runs on the calling thread and takes up to about 200 MB. A search that ends within its limit
/// gives the same moves every time.
pub fn sort(permutation: &Permutation, time_limit: Option<Duration>) -> Solution {
    let limits = Limits {
        time: time_limit,
        ..Limits::default()
    };
    solve(permutation.clone(), &limits.start())
}

fn solve(permutation: Permutation, deadline: &Deadline) -> Solution {
    let order = anchored(&permutation);
    let ring = Ring::<LARGE>::new(&order);
    let (moves, lower_bound) = if ring.size() <= SMALL {
        bounds::narrow(Ring::<SMALL>::new(ring.points()), deadline)
    } else {
        bounds::narrow(ring, deadline)
    };
    let moves = lift(order, &moves);
    Solution {
        lemma: Some((permutation, moves.clone())),
        moves,
        lower_bound,
    }
}

/// Turns moves on contracted rings into moves on the whole order, which they must sort.
fn lift(mut order: Vec<u8>, moves: &[Cuts]) -> Vec<Transposition> {
    let lift = |&cuts: &Cuts| ring::lift(&mut order, cuts, ring::is_breakpoint);
    let moves = moves.iter().map(lift).collect();
    assert!(order.is_sorted(), "the search gives only sortings");
    moves
}
