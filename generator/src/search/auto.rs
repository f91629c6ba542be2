//! The back end that picks for itself: the tuned search, joined by a GPU where that is faster.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::{Choice, Error};

use super::counts::Counted;
use super::race::{Race, Route};
use super::tuned::Tuned;
use super::vulkan::Vulkan;
use super::{Misses, Search, Searches, Warn};

/// A run looks for a GPU once it is this old. Loading the drivers and compiling the shader would cost
/// a shorter one more than a GPU could save.
const PATIENCE: Duration = Duration::from_secs(3);
/// A thread reads the clock about once in this many searches.
const CLOCK_INTERVAL: u64 = 1 << 14;

pub(super) struct Auto {
    cpu: Counted<Tuned>,
    started: Instant,
    /// Whether a thread has gone to look for a GPU. The others work on meanwhile.
    looked: AtomicBool,
    gpu: OnceLock<Vulkan>,
    race: Mutex<Race>,
    warn: Warn,
}

impl Auto {
    pub(super) fn new(warn: Warn) -> Self {
        Auto {
            cpu: super::fastest_cpu(),
            started: Instant::now(),
            looked: AtomicBool::new(false),
            gpu: OnceLock::new(),
            race: Mutex::default(),
            warn,
        }
    }

    fn look_for_gpu(&self) {
        match Vulkan::open(Choice::Hardware, super::fastest_cpu(), self.warn) {
            Ok(gpu) => _ = self.gpu.set(gpu),
            Err(Error::NoLibrary(_) | Error::NoDevice) => {}
            Err(cause) => (self.warn)(&format!(
                "cannot open the GPU, so staying on the CPU: {cause}"
            )),
        }
    }

    fn gpu(&self) -> Option<&Vulkan> {
        self.gpu.get().filter(|gpu| !gpu.has_failed())
    }

    /// Runs the same searches on both, and keeps the device's answers.
    fn trial(
        &self,
        gpu: &Vulkan,
        goal: &Goal,
        patterns: &[Pattern],
        answers: &mut Vec<Option<Witness>>,
    ) {
        let (kept, start) = (answers.len(), Instant::now());
        Tuned::fastest().close(goal, patterns, answers);
        answers.truncate(kept);
        let middle = Instant::now();
        gpu.close(goal, patterns, answers);
        let device = middle.elapsed();
        self.race()
            .record(patterns.len(), gpu.batch(), device, middle - start);
    }

    fn race(&self) -> MutexGuard<'_, Race> {
        self.race.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Search for Auto {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        if !self.looked.load(Ordering::Relaxed)
            && self.cpu.count_here() % CLOCK_INTERVAL < patterns.len() as u64
            && self.started.elapsed() >= PATIENCE
            && !self.looked.swap(true, Ordering::Relaxed)
        {
            self.look_for_gpu();
        }
        // A thread that finds the device full searches by itself, so a run uses both.
        let gpu = self.gpu().filter(|gpu| !gpu.is_busy());
        match gpu.map(|gpu| (gpu, self.race().route(patterns.len()))) {
            Some((gpu, Route::Trial)) => self.trial(gpu, goal, patterns, answers),
            Some((gpu, Route::Device)) => gpu.close(goal, patterns, answers),
            Some((_, Route::Cpu)) | None => self.cpu.close(goal, patterns, answers),
        }
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe(goal, pattern)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe_deeply(goal, pattern)
    }

    fn batch(&self) -> usize {
        let gpu = self.gpu().filter(|_| !self.race().is_lost());
        gpu.map_or(self.cpu.batch(), Vulkan::batch)
    }

    fn searches(&self) -> Searches {
        let mut searches = self.gpu.get().map(Vulkan::searches).unwrap_or_default();
        searches.cpu += self.cpu.count();
        searches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(search: &dyn Search) -> Vec<u8> {
        let goal = Goal::new(&[0, 0, 1, 2, 3, 3, 4, 4, 5], 5);
        crate::method::tree::tests::grow(search, &goal).unwrap()
    }

    #[test]
    fn a_device_and_the_processor_grow_one_tree_between_them() {
        let auto = Auto::new(|message| panic!("{message}"));
        let device = Vulkan::open(Choice::Any, super::super::fastest_cpu(), auto.warn).unwrap();
        assert!(auto.gpu.set(device).is_ok());
        assert!(tree(&auto) == tree(&Tuned::fastest()));
        let Searches { cpu, vulkan, .. } = auto.searches();
        assert!(cpu > 0 && vulkan > 0, "{cpu} and {vulkan}");
    }
}
