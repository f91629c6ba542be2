//! How much to ask of a device at once.
//!
//! Drivers reset a device whose submissions run long, and a display stalls before that. Short ones
//! waste the device's time. So the work that a submission may hold follows the times of earlier ones.

use std::time::Duration;

use crate::shader::PASSES;

/// The most searches in a batch.
pub(crate) const CAPACITY: usize = 1 << 17;
/// A batch is sized so that its first submission can give each search this many steps.
const FIRST_STEPS: usize = 128;
/// The most steps for one search in a submission. On a GPU a step takes a lane some microseconds.
const MOST_STEPS: u32 = 1 << 13;
/// The fewest and the most steps for one search in a pass.
const PASS_STEPS: (u32, u32) = (3, 512);
/// The least and the most work in a submission.
const WORK: (usize, usize) = (1 << 17, 1 << 30);
const TOO_SHORT: Duration = Duration::from_millis(30);
const TOO_LONG: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The most steps that the searches of a submission may take together.
    work: usize,
}

impl Pace {
    pub(crate) fn new() -> Self {
        Pace { work: 4 * WORK.0 }
    }

    /// The most searches in the next batch.
    pub(crate) fn batch(self) -> usize {
        CAPACITY.min(self.work / FIRST_STEPS)
    }

    /// The steps of each pass in a submission of `searches` that have each taken `age` steps.
    ///
    /// Passes grow with age. Most searches end within a few steps, and one that has run long tends
    /// to run on, so few lanes idle. The number of passes is even, as they use two queues in turn.
    pub(crate) fn passes(self, searches: u32, age: u32) -> Vec<u32> {
        let allowed = MOST_STEPS.min((self.work / searches as usize) as u32);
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

    /// Learns from a submission that could have taken `work` steps.
    pub(crate) fn learn(&mut self, work: usize, elapsed: Duration) {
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

    /// The pace after many full submissions to a device that takes this long for each step.
    fn settled(step: Duration) -> Pace {
        let mut pace = Pace::new();
        for _ in 0..40 {
            pace.learn(pace.work, step * pace.work as u32);
        }
        pace
    }

    #[test]
    fn batches_follow_the_speed_of_the_device() {
        let [fast, middling, slow] = [1, 40, 100_000].map(Duration::from_nanos).map(settled);
        assert_eq!((fast.batch(), slow.batch()), (CAPACITY, 1024));
        assert!((TOO_SHORT..=TOO_LONG).contains(&Duration::from_nanos(40 * middling.work as u64)));
    }

    #[test]
    fn a_quick_submission_with_little_in_it_shows_nothing() {
        let mut pace = Pace::new();
        pace.learn(100, Duration::from_micros(50));
        assert_eq!(pace.work, Pace::new().work);
    }

    #[test]
    fn a_submission_is_bounded() {
        for pace in [1, 40, 100_000].map(Duration::from_nanos).map(settled) {
            for searches in [1, 100, pace.batch() as u32] {
                for age in [0, 100, u32::MAX] {
                    let passes = pace.passes(searches, age);
                    let total: u32 = passes.iter().sum();
                    assert!(passes.len() % 2 == 0 && (2..=PASSES as usize).contains(&passes.len()));
                    assert!(total <= MOST_STEPS && (total * searches) as usize <= pace.work);
                }
            }
        }
    }
}
