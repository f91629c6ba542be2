//! Counts of a device's work.

use std::ops::AddAssign;

/// What a [`Searcher`](crate::Searcher) has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The batches that the device finished.
    pub batches: u64,
    /// The searches in them.
    pub searches: u64,
    /// How often a search was saved, to go on in a later dispatch.
    pub pauses: u64,
    /// The moves that were tried or taken back.
    pub steps: u64,
    /// The steps that there was room for, if each lane of a workgroup waits for the slowest.
    pub lane_steps: u64,
    /// The bytes copied to the device and from it.
    pub bytes: u64,
    /// The most batches that were on the device at once.
    pub most_in_flight: u64,
}

impl AddAssign for Statistics {
    fn add_assign(&mut self, more: Self) {
        self.batches += more.batches;
        self.searches += more.searches;
        self.pauses += more.pauses;
        self.steps += more.steps;
        self.lane_steps += more.lane_steps;
        self.bytes += more.bytes;
        self.most_in_flight = self.most_in_flight.max(more.most_in_flight);
    }
}
