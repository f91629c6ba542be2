//! The back end that picks for itself: the tuned search, joined by a GPU where that is faster.
//!
//! No thread of the proof waits for a device that has not shown itself to be faster. A thread of its own
//! opens the device, and times it on copies of batches that the processor does anyway.

use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::{Batch, Choice, Error, SLOTS};

use super::counts::Counted;
use super::race::{Race, Route};
use super::tuned::Tuned;
use super::vulkan::Vulkan;
use super::{Class, Misses, Search, Searches, Tasks, Warn};

/// A run looks for a GPU once it is this old. Loading the drivers and compiling the shader would cost
/// a shorter one more than a GPU could save.
const PATIENCE: Duration = Duration::from_secs(3);

/// A batch, its class, and the time that the processor took for it.
type Trial = (Batch, Class, Duration);

pub(super) struct Auto {
    cpu: Counted<Tuned>,
    started: Instant,
    shared: Arc<Shared>,
    /// The thread that runs the trials, once it is due, unless the system refused it.
    judge: OnceLock<Option<(SyncSender<Trial>, JoinHandle<()>)>>,
    warn: Warn,
}

#[derive(Default)]
struct Shared {
    gpu: OnceLock<Vulkan>,
    race: Mutex<Race>,
    /// The processor time of the thread that runs the trials.
    judging: Mutex<Duration>,
}

impl Auto {
    pub(super) fn new(warn: Warn) -> Self {
        Auto {
            cpu: super::fastest_cpu(),
            started: Instant::now(),
            shared: Arc::default(),
            judge: OnceLock::new(),
            warn,
        }
    }

    fn start_judge(&self) -> Option<(SyncSender<Trial>, JoinHandle<()>)> {
        let (shared, cpu, warn) = (Arc::clone(&self.shared), super::fastest_cpu(), self.warn);
        let (sender, trials) = mpsc::sync_channel(0);
        let rivals = rayon::current_num_threads().min(SLOTS) as u32;
        let judge = move || match Vulkan::open(Choice::Hardware, cpu, warn) {
            Ok(gpu) => shared.judge(shared.gpu.get_or_init(|| gpu), trials, rivals),
            Err(Error::NoLibrary(_) | Error::NoDevice) => {}
            Err(cause) => warn(&format!(
                "cannot open the GPU, so staying on the CPU: {cause}"
            )),
        };
        Some((sender, thread::Builder::new().spawn(judge).ok()?))
    }

    /// The GPU, unless it has failed or lost the race.
    fn gpu(&self) -> Option<&Vulkan> {
        let gpu = self.shared.gpu.get();
        gpu.filter(|gpu| !gpu.has_failed() && !locked(&self.shared.race).is_lost())
    }
}

impl Shared {
    /// Times the device on each of `trials`. A batch may have to wait for those of `rivals` threads in all.
    fn judge(&self, gpu: &Vulkan, trials: Receiver<Trial>, rivals: u32) {
        let own_time = || cpu_time::ThreadTime::try_now().map(|time| time.as_duration());
        *locked(&self.judging) = own_time().unwrap_or_default();
        for (batch, class, cpu) in trials {
            let outcome = gpu.worker.run(&batch, |_| Ok(()));
            *locked(&self.judging) = own_time().unwrap_or_default();
            match outcome {
                Ok(device) => locked(&self.race).record(class, rivals * device, cpu),
                Err(cause) => return gpu.give_up(&cause),
            }
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Search for Auto {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        self.cpu.close(goal, patterns, answers);
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe(goal, pattern)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe_deeply(goal, pattern)
    }

    fn offload(&self, tasks: &mut dyn Tasks) -> bool {
        if self.started.elapsed() < PATIENCE {
            return false;
        }
        let judge = self.judge.get_or_init(|| self.start_judge());
        // A thread that finds the device full works by itself, so a run uses both.
        let Some(gpu) = self.gpu().filter(|gpu| !gpu.worker.is_busy()) else {
            return false;
        };
        let class = tasks.class();
        let route = locked(&self.shared.race).route(class);
        match route {
            Route::Device => return gpu.offload(tasks),
            Route::Cpu => return false,
            Route::Trial => {
                let batch = tasks.batch();
                let start = Instant::now();
                tasks.solve_all(&self.cpu);
                // If the last trial is still running, this one is dropped.
                _ = judge
                    .as_ref()
                    .map(|(trials, _)| trials.try_send((batch, class, start.elapsed())));
            }
        }
        true
    }

    fn doubt(&self) -> Option<&AtomicBool> {
        self.shared.gpu.get()?.doubt()
    }

    fn batch(&self) -> usize {
        self.gpu().map_or(self.cpu.batch(), Vulkan::batch)
    }

    fn searches(&self) -> Searches {
        let gpu = self.shared.gpu.get();
        let mut searches = gpu.map(Vulkan::searches).unwrap_or_default();
        searches.cpu += self.cpu.count();
        searches.judging = *locked(&self.shared.judging);
        searches
    }
}

impl Drop for Auto {
    fn drop(&mut self) {
        self.shared.gpu.get().inspect(|gpu| gpu.worker.stop());
        if let Some((trials, judge)) = self.judge.take().flatten() {
            drop(trials);
            // The driver must not be at work when the process ends.
            let _ = judge.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::method::tree::tests::grow;

    #[test]
    fn a_device_and_the_processor_grow_one_tree_between_them() {
        let mut auto = Auto::new(|message| panic!("{message}"));
        let device = Vulkan::open(Choice::Any, super::super::fastest_cpu(), auto.warn).unwrap();
        assert!(auto.shared.gpu.set(device).is_ok() && auto.judge.set(None).is_ok());
        auto.started -= PATIENCE;
        locked(&auto.shared.race).favour_the_device();

        let goal = Goal::new(&[0, 0, 1, 2, 3, 3, 4, 4, 5], 5);
        assert!(grow(&auto, &goal).unwrap() == grow(&Tuned::fastest(), &goal).unwrap());
        let Searches { cpu, vulkan, .. } = auto.searches();
        assert!(cpu > 0 && vulkan > 0, "{cpu} and {vulkan}");
    }
}
