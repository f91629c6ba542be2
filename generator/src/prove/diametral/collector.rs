//! Lets a case tree go on past its counterexamples, and keeps their classes.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard};

use tdcert_format::{Goal, Pattern, Permutation, Witness};

use super::MAX_DIAMETRAL_LIST;
use super::class::{self, Packed};
use crate::distance::exact;
use crate::search::Search;

/// The classes that have been met. A repeat may stand for an inverse, so each comes with its own.
#[derive(Default)]
pub(super) struct Found {
    /// The least members of a class and of its inverse, as [`class::pair`] gives them.
    pub(super) pairs: BTreeSet<[Packed; 2]>,
    /// The number of permutations in all of them.
    pub(super) count: u64,
}

impl Found {
    pub(super) fn add(&mut self, values: &[u8]) {
        let pair @ [first, second] = class::pair(values);
        if self.pairs.insert(pair) {
            self.count += (class::members(values).len() as u64) << u8::from(first != second);
        }
    }
}

/// A back end that answers a counterexample with a leaf of no moves, until the list is too long.
pub(super) struct Collector<'a> {
    search: &'a dyn Search,
    found: Mutex<Found>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(search: &'a dyn Search) -> Self {
        let found = Mutex::default();
        Collector { search, found }
    }

    pub(super) fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().expect("no thread has panicked")
    }
}

impl Search for Collector<'_> {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        self.search.close(goal, patterns, answers);
    }

    fn batch(&self) -> usize {
        self.search.batch()
    }

    fn settle(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Permutation> {
        let permutation = pattern.permutation().expect("the pattern has no wildcard");
        let pair = class::pair(permutation.values());
        if !self.found().pairs.contains(&pair) {
            if let Ok(witness) = exact::close(goal, pattern) {
                return Ok(witness);
            }
            self.found().add(permutation.values());
        }
        let fits = self.found().count <= MAX_DIAMETRAL_LIST;
        fits.then(Witness::default).ok_or(permutation)
    }
}
