//! The Vulkan back end: a device, with the tuned search behind it for whatever it does not answer.

use std::slice;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use tdcert_format::{Goal, Move, Pattern, Witness};
use tdcert_vulkan::{Answer, Choice, Error, Searcher};

use super::counts::Counted;
use super::tuned::Tuned;
use super::{Misses, Search, Searches, Warn};

#[cfg(test)]
mod tests;

pub(super) struct Vulkan {
    searcher: Searcher,
    answered: AtomicU64,
    failed: AtomicBool,
    cpu: Counted<Tuned>,
    warn: Warn,
}

impl Vulkan {
    pub(super) fn open(choice: Choice, cpu: Counted<Tuned>, warn: Warn) -> Result<Self, Error> {
        Ok(Vulkan {
            searcher: Searcher::open(choice)?,
            answered: AtomicU64::new(0),
            failed: AtomicBool::new(false),
            cpu,
            warn,
        })
    }

    /// Whether the device has been given up.
    pub(super) fn has_failed(&self) -> bool {
        self.failed.load(Ordering::Relaxed)
    }

    /// Whether the device has all the batches that it can hold.
    pub(super) fn is_busy(&self) -> bool {
        self.searcher.is_busy()
    }

    /// Appends the answers for `patterns`, or for some first of them if the device fails.
    fn ask_device(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        let (start, mut stragglers) = (answers.len(), 0);
        let outcome = self.searcher.close(goal, patterns, |answer| match answer {
            // The device always tries single moves. If it needs none, its witness is the first without.
            Answer::Closed(witness)
                if goal.wants_singles(&patterns[answers.len() - start])
                    || witness.moves().all(|step| matches!(step, Move::Double(..))) =>
            {
                answers.push(Some(witness));
            }
            Answer::Open => answers.push(None),
            Answer::Closed(_) | Answer::Unfinished => {
                stragglers += 1;
                self.cpu.close(
                    goal,
                    slice::from_ref(&patterns[answers.len() - start]),
                    answers,
                );
            }
        });
        self.answered.fetch_add(
            (answers.len() - start - stragglers) as u64,
            Ordering::Relaxed,
        );
        if let Err(cause) = outcome
            && !self.failed.swap(true, Ordering::Relaxed)
        {
            let name = &self.searcher.device().name;
            (self.warn)(&format!(
                "giving up {name} and finishing on the CPU: {cause}"
            ));
        }
    }
}

impl Search for Vulkan {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        let start = answers.len();
        answers.reserve(patterns.len());
        if !self.has_failed() && goal.cited().is_none() {
            self.ask_device(goal, patterns, answers);
        }
        self.cpu
            .close(goal, &patterns[answers.len() - start..], answers);
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe(goal, pattern)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        self.cpu.probe_deeply(goal, pattern)
    }

    /// Two of the device's batches, so that one thread alone keeps two in flight.
    fn batch(&self) -> usize {
        if self.has_failed() {
            self.cpu.batch()
        } else {
            2 * self.searcher.batch()
        }
    }

    fn searches(&self) -> Searches {
        Searches {
            vulkan: self.answered.load(Ordering::Relaxed),
            device: Some((self.searcher.device().clone(), self.searcher.statistics())),
            ..self.cpu.searches()
        }
    }
}
