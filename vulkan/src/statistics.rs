//! Counts of a device's work.

use std::ops::AddAssign;
use std::time::Duration;

/// What a device has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The batches that the device finished.
    pub batches: u64,
    /// The tasks in them.
    pub tasks: u64,
    /// The witness searches of the tasks that it answered.
    pub searches: u64,
    /// How often a task was saved, to go on in a later dispatch.
    pub pauses: u64,
    /// The steps of work. A step is about one turn of a loop of the shader, and trying a move is four.
    pub steps: u64,
    /// The steps that there was room for, if each lane of a workgroup waits for the slowest.
    pub lane_steps: u64,
    /// The bytes copied to the device and from it.
    pub bytes: u64,
    /// The most batches that were on the device at once.
    pub most_in_flight: u64,
    /// The time that the device worked, by its own clock if it has one.
    pub working: Duration,
    /// The processor time that it took to open the device and to compile its kernels.
    pub opening: Duration,
}

impl AddAssign for Statistics {
    fn add_assign(&mut self, more: Self) {
        self.batches += more.batches;
        self.tasks += more.tasks;
        self.working += more.working;
        self.opening += more.opening;
        self.searches += more.searches;
        self.pauses += more.pauses;
        self.steps += more.steps;
        self.lane_steps += more.lane_steps;
        self.bytes += more.bytes;
        self.most_in_flight = self.most_in_flight.max(more.most_in_flight);
    }
}
