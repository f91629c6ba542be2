//! The Vulkan back end: a device, with the tuned search behind it for whatever it does not answer.
//!
//! The verifier checks every witness in the end, so the host replays none. But a device that misses a
//! witness would change the bytes unseen, so the host does a sample of its tasks again, whatever their outcome.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use tdcert_format::{Goal, Pattern, Witness};
use tdcert_vulkan::{Answer, Batch, Choice, Error, Worker};

use super::counts::Counted;
use super::tasks::{Taken, Tasks, Witnesses};
use super::tuned::Tuned;
use super::{Misses, Search, Searches, Warn};

#[cfg(test)]
mod tests;

/// The host does one task in this many again, and one of each batch at least.
const SAMPLE: usize = 512;

pub(super) struct Vulkan {
    pub(super) worker: Worker,
    answered: AtomicU64,
    has_failed: AtomicBool,
    is_in_doubt: AtomicBool,
    cpu: Counted<Tuned>,
    warn: Warn,
}

impl Vulkan {
    pub(super) fn open(choice: Choice, cpu: Counted<Tuned>, warn: Warn) -> Result<Self, Error> {
        Ok(Vulkan {
            worker: Worker::open(choice)?,
            answered: AtomicU64::new(0),
            has_failed: AtomicBool::new(false),
            is_in_doubt: AtomicBool::new(false),
            cpu,
            warn,
        })
    }

    /// Whether the device has been given up.
    pub(super) fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    /// Does `tasks`, whose batch is `batch`.
    fn run(&self, tasks: &mut dyn Tasks, batch: &Batch) {
        let (mut next, mut searches) = (0, 0);
        let mut sampled = fastrand::usize(..batch.tasks().clamp(1, SAMPLE));
        let take = |answer: Option<Answer>| {
            let mut taken = Taken::Unused;
            if let Some(answer) = answer {
                let is_sampled = next >= sampled;
                sampled += SAMPLE * usize::from(is_sampled);
                if is_sampled && !tasks.confirms(next, answer, &Tuned::fastest()) {
                    return Err(Error::WrongAnswer("another answer than the processor's"));
                }
                taken = tasks.take(next, answer, &self.cpu);
                searches += answer.searches as u64 * u64::from(taken == Taken::Used);
            }
            match taken {
                Taken::Used => {}
                Taken::Unused => tasks.solve(next, &self.cpu),
                Taken::Malformed => return Err(Error::WrongAnswer("an answer with no meaning")),
            }
            next += 1;
            Ok(())
        };
        let outcome = self.worker.run(batch, take);
        self.answered.fetch_add(searches, Relaxed);
        if let Err(cause) = outcome {
            self.give_up(&cause);
        }
        (next..batch.tasks()).for_each(|task| tasks.solve(task, &self.cpu));
    }

    /// A device that is lost has only left its batches unanswered. One that answers wrongly may have done so
    /// before.
    pub(super) fn give_up(&self, cause: &Error) {
        let is_wrong = matches!(cause, Error::WrongAnswer(_));
        self.is_in_doubt.fetch_or(is_wrong, Relaxed);
        if !self.has_failed.swap(true, Relaxed) {
            let name = &self.worker.device().name;
            let undone = if is_wrong {
                ", so the lemma in hand is proved again"
            } else {
                ""
            };
            (self.warn)(&format!(
                "giving up {name} and finishing on the CPU: {cause}{undone}"
            ));
        }
    }
}

impl Search for Vulkan {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        let mut tasks = Witnesses {
            goal,
            patterns,
            answers,
        };
        if patterns.is_empty() || !self.offload(&mut tasks) {
            tasks.solve_all(&self.cpu);
        }
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe(goal, pattern)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe_deeply(goal, pattern)
    }

    fn offload(&self, tasks: &mut dyn Tasks) -> bool {
        if self.has_failed() {
            return false;
        }
        let batch = tasks.batch();
        self.run(tasks, &batch);
        true
    }

    fn doubt(&self) -> Option<&AtomicBool> {
        Some(&self.is_in_doubt)
    }

    fn batch(&self) -> usize {
        if self.has_failed() {
            self.cpu.batch()
        } else {
            self.worker.batch()
        }
    }

    fn searches(&self) -> Searches {
        Searches {
            vulkan: self.answered.load(Relaxed),
            device: Some(Box::new((
                self.worker.device().clone(),
                self.worker.statistics(),
            ))),
            has_device_failed: self.has_failed(),
            ..self.cpu.searches()
        }
    }
}
