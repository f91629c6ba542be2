//! How much to ask of a device at once.
//!
//! Drivers reset a device whose submissions run long, and a display stalls before that. Short ones
//! waste the device's time. So the work that a submission may hold follows the times of earlier ones.

use std::time::Duration;

use crate::shader::PASSES;

/// The most tasks in a batch.
pub(crate) const CAPACITY: usize = 1 << 16;
/// A batch is sized so that its first submission can give each task this many steps.
const FIRST_STEPS: u64 = 1 << 11;
/// The most steps for one task in a submission. On a GPU a step takes a lane up to a microsecond.
const MOST_STEPS: u64 = 1 << 15;
/// The fewest and the most steps for one task in a pass. A task may overrun by 3,000, and lavapipe ends the
/// loops of eight lanes after 65,535 turns in all.
const PASS_STEPS: (u32, u32) = (256, 2048);
/// The least and the most work in a submission.
const WORK: (u64, u64) = (1 << 21, 1 << 33);
const TOO_SHORT: Duration = Duration::from_millis(30);
const TOO_LONG: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The most steps that the tasks of a submission may take together.
    work: u64,
}

impl Pace {
    pub(crate) fn new() -> Self {
        Pace { work: 2 * WORK.0 }
    }

    /// The most tasks in the next batch.
    pub(crate) fn batch(self) -> usize {
        CAPACITY.min((self.work / FIRST_STEPS) as usize)
    }

    /// The steps of each pass in a submission of `tasks` that have each taken `age` steps.
    ///
    /// Passes grow with age. Many tasks end soon, and one that has run long tends
    /// to run on, so few lanes idle. The number of passes is even, as they use two queues in turn.
    pub(crate) fn passes(self, tasks: u32, age: u32) -> Vec<u32> {
        let allowed = MOST_STEPS.min(self.work / u64::from(tasks)) as u32;
        let longest = PASS_STEPS.1.min(allowed / 2).max(PASS_STEPS.0);
        let (mut passes, mut total) = (Vec::new(), 0);
        while passes.len() < PASSES as usize {
            let first = (age.saturating_add(total) / 2).clamp(PASS_STEPS.0, longest);
            let second = (age.saturating_add(total + first) / 2).clamp(PASS_STEPS.0, longest);
            total += first + second;
            if total > allowed && !passes.is_empty() {
                break;
            }
            passes.extend([first, second]);
        }
        passes
    }

    /// Learns from a submission that could have taken `work` steps, and the device's time for it.
    pub(crate) fn learn(&mut self, work: u64, elapsed: Duration) {
        if elapsed > TOO_LONG {
            self.work = WORK.0.max(self.work / 2);
        } else if elapsed < TOO_SHORT && work >= self.work / 4 {
            self.work = WORK.1.min(self.work * 2);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pace after many full submissions to a device that takes this many seconds for each step.
    fn settled(step: f64) -> Pace {
        let mut pace = Pace::new();
        for _ in 0..40 {
            pace.learn(pace.work, Duration::from_secs_f64(step * pace.work as f64));
        }
        pace
    }

    #[test]
    fn batches_follow_the_speed_of_the_device() {
        let [fast, middling, slow] = [1e-10, 1e-8, 1e-4].map(settled);
        assert_eq!((fast.batch(), slow.batch()), (CAPACITY, 1024));
        assert!((TOO_SHORT..=TOO_LONG).contains(&Duration::from_nanos(10 * middling.work)));
    }

    #[test]
    fn a_quick_submission_with_little_in_it_shows_nothing() {
        let mut pace = Pace::new();
        pace.learn(100, Duration::from_micros(50));
        assert_eq!(pace.work, Pace::new().work);
    }

    #[test]
    fn a_submission_is_bounded() {
        for pace in [1e-10, 1e-8, 1e-4].map(settled) {
            for tasks in [1, 100, pace.batch() as u32] {
                for age in [0, 100, u32::MAX] {
                    let passes = pace.passes(tasks, age);
                    let total: u32 = passes.iter().sum();
                    assert!(passes.len() % 2 == 0 && (2..=PASSES as usize).contains(&passes.len()));
                    assert!(u64::from(total) <= MOST_STEPS.min(pace.work / u64::from(tasks)));
                }
            }
        }
    }
}
