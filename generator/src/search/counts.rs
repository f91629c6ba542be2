//! Which back end answered how many searches.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::{Device, Statistics};

use super::{Misses, Search};

/// The number of witness searches that each back end answered.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Searches {
    /// By the tuned search.
    pub cpu: u64,
    /// By the reference search.
    pub reference: u64,
    /// By a Vulkan device.
    pub vulkan: u64,
    /// That device and the counts of its work, if one was opened.
    #[doc(hidden)]
    pub device: Option<Box<(Device, Statistics)>>,
    /// Whether that device was given up after a fault.
    #[doc(hidden)]
    pub has_device_failed: bool,
    /// The processor time of the thread that [`Backend::Auto`](super::Backend::Auto) times a device on.
    #[doc(hidden)]
    pub judging: Duration,
}

/// A search on the processor that counts its answers.
pub(super) struct Counted<S> {
    search: S,
    /// A count for each thread, as a shared one would slow the short calls of a bracelet proof.
    counts: Vec<Count>,
    /// Its field in `Searches`.
    field: fn(&mut Searches) -> &mut u64,
}

#[derive(Default)]
#[repr(align(128))]
struct Count(AtomicU64);

impl<S> Counted<S> {
    pub(super) fn new(search: S, field: fn(&mut Searches) -> &mut u64) -> Self {
        Counted {
            search,
            counts: (0..rayon::current_num_threads())
                .map(|_| Count::default())
                .collect(),
            field,
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.counts
            .iter()
            .map(|count| count.0.load(Ordering::Relaxed))
            .sum()
    }

    fn own_count(&self) -> &AtomicU64 {
        let thread = rayon::current_thread_index().unwrap_or(0);
        &self.counts.get(thread).unwrap_or(&self.counts[0]).0
    }
}

impl<S: Search> Search for Counted<S> {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        self.own_count()
            .fetch_add(patterns.len() as u64, Ordering::Relaxed);
        self.search.close(goal, patterns, answers);
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.own_count().fetch_add(1, Ordering::Relaxed);
        self.search.probe(goal, pattern)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.own_count().fetch_add(1, Ordering::Relaxed);
        self.search.probe_deeply(goal, pattern)
    }

    fn batch(&self) -> usize {
        self.search.batch()
    }

    fn searches(&self) -> Searches {
        let mut searches = Searches::default();
        *(self.field)(&mut searches) = self.count();
        searches
    }
}
