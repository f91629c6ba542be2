//! Takes patterns through the device in batches.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tdcert_format::{Goal, Pattern};

use crate::driver::{Context, Instance, Submission};
use crate::pace::Pace;
use crate::pool::{Lease, Pool};
use crate::shader::LANES;
use crate::wire::{Control, Question, Reply, Tallies};
use crate::{Answer, Choice, Device, Error, Statistics};

/// A batch ends when no more than one search in this many is left.
const STRAGGLERS: u32 = 200;
/// The batches that one call keeps in flight.
const DEPTH: usize = 2;

/// The witness search on one device. Several threads may use it at once.
///
/// ```
/// use tdcert_format::{Goal, Pattern, Permutation};
/// use tdcert_vulkan::{Answer, Choice, Searcher};
///
/// // Two moves sort 3 2 1, given TD(0) = TD(1) = 0 and TD(2) = 1.
/// let goal = Goal::new(&[0, 0, 1], 2);
/// let pattern = Pattern::of_permutation(&Permutation::new(vec![3, 2, 1])?).unwrap();
///
/// let mut answers = Vec::new();
/// Searcher::open(Choice::Any)?.close(&goal, &[pattern], |answer| answers.push(answer))?;
/// assert!(matches!(&answers[..], [Answer::Closed(witness)] if goal.is_closed_by(&pattern, witness)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Searcher {
    device: Device,
    pool: Pool,
    shared: Mutex<Shared>,
}

struct Shared {
    pace: Pace,
    statistics: Statistics,
}

/// A batch in flight.
struct Batch<'a> {
    slot: Lease<'a>,
    patterns: &'a [Pattern],
    /// The searches that were not finished before the submission in flight.
    left: u32,
    /// The steps that each of them will have taken after it.
    age: u32,
    /// That submission's number of passes, most steps and time of departure.
    passes: usize,
    work: usize,
    sent: Instant,
    statistics: Statistics,
}

impl Searcher {
    /// Opens a device and has its driver compile the shader.
    pub fn open(choice: Choice) -> Result<Self, Error> {
        let instance = Instance::new()?;
        let mut candidates = instance.candidates()?;
        let devices: Vec<&Device> = candidates.iter().map(|one| &one.device).collect();
        let chosen = choice.among(&devices)?;
        let chosen = candidates.swap_remove(chosen);
        Ok(Searcher {
            pool: Pool::new(Context::new(instance, &chosen)?),
            device: chosen.device,
            shared: Mutex::new(Shared {
                pace: Pace::new(),
                statistics: Statistics::default(),
            }),
        })
    }

    /// The device that was opened.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// How many patterns fill a batch at the speed that the device has shown.
    pub fn batch(&self) -> usize {
        self.shared().pace.batch()
    }

    /// Whether a call of [`close`](Self::close) would now have to wait for other threads' batches.
    pub fn is_busy(&self) -> bool {
        self.pool.is_busy()
    }

    /// What the device has done so far.
    pub fn statistics(&self) -> Statistics {
        let most_in_flight = self.pool.most_lent() as u64;
        Statistics {
            most_in_flight,
            ..self.shared().statistics
        }
    }

    /// Gives `take` the answer for each of `patterns`, in order. `take` must not call `close`.
    ///
    /// After an error, the answers that were given stand and the rest are missing. The device should
    /// then be given up.
    pub fn close(
        &self,
        goal: &Goal,
        mut patterns: &[Pattern],
        mut take: impl FnMut(Answer),
    ) -> Result<(), Error> {
        let mut flying = VecDeque::new();
        let (mut landed, mut replies): (&[Pattern], Vec<Reply>) = (&[], Vec::new());
        loop {
            // New batches leave first, so that the device works while the host replays.
            while !patterns.is_empty() && flying.len() < DEPTH {
                let slot = if flying.is_empty() {
                    Some(self.pool.take()?)
                } else {
                    self.pool.try_take()?
                };
                let Some(slot) = slot else { break };
                let batches = patterns.len().div_ceil(self.batch());
                let part;
                (part, patterns) = patterns.split_at(patterns.len().div_ceil(batches));
                flying.push_back(self.start(slot, goal, part)?);
            }
            for (reply, pattern) in replies.iter().zip(landed) {
                take(reply.answer(goal, pattern)?);
            }
            let Some(batch) = flying.pop_front() else {
                return Ok(());
            };
            landed = batch.patterns;
            self.finish(batch, goal, &mut replies)?;
        }
    }

    fn start<'a>(
        &self,
        mut slot: Lease<'a>,
        goal: &Goal,
        patterns: &'a [Pattern],
    ) -> Result<Batch<'a>, Error> {
        for (question, pattern) in slot.questions().iter_mut().zip(patterns) {
            *question = Question::new(pattern);
        }
        let statistics = Statistics {
            batches: 1,
            searches: patterns.len() as u64,
            bytes: (patterns.len() * (size_of::<Question>() + size_of::<Reply>())) as u64,
            ..Statistics::default()
        };
        let left = patterns.len() as u32;
        let mut batch = Batch {
            slot,
            patterns,
            left,
            age: 0,
            passes: 0,
            work: 0,
            sent: Instant::now(),
            statistics,
        };
        self.submit(&mut batch, goal)?;
        Ok(batch)
    }

    fn submit(&self, batch: &mut Batch, goal: &Goal) -> Result<(), Error> {
        let passes = self.shared().pace.passes(batch.left, batch.age);
        let steps: u32 = passes.iter().sum();
        batch.sent = Instant::now();
        let submission = Submission {
            control: Control::new(goal, batch.left),
            passes: &passes,
            questions: (batch.age == 0).then_some(batch.patterns.len()),
            stragglers: batch.stragglers(),
        };
        batch.slot.search(&submission)?;
        batch.age = batch.age.saturating_add(steps);
        (batch.passes, batch.work) = (passes.len(), batch.left as usize * steps as usize);
        batch.statistics.bytes += (size_of::<Control>() + size_of::<Tallies>()) as u64;
        Ok(())
    }

    /// Resumes the searches of `batch` until they are done, and fetches its replies.
    fn finish(&self, mut batch: Batch, goal: &Goal, replies: &mut Vec<Reply>) -> Result<(), Error> {
        loop {
            let tallies = batch.slot.tallies()?;
            self.shared().pace.learn(batch.work, batch.sent.elapsed());
            batch.count(&tallies)?;
            if batch.left <= batch.stragglers() {
                break;
            }
            self.submit(&mut batch, goal)?;
        }
        replies.clear();
        replies.extend_from_slice(batch.slot.replies(batch.patterns.len())?);
        if replies.iter().filter(|reply| reply.is_paused()).count() != batch.left as usize {
            return Err(Error::WrongAnswer("a wrong count of paused searches"));
        }
        self.shared().statistics += batch.statistics;
        Ok(())
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Batch<'_> {
    fn stragglers(&self) -> u32 {
        self.patterns.len() as u32 / STRAGGLERS
    }

    /// Takes in what each pass of a submission did.
    fn count(&mut self, tallies: &Tallies) -> Result<(), Error> {
        for (pass, next) in tallies.iter().zip(&tallies[1..=self.passes]) {
            // A search that pauses has taken a step, so a device that does nothing is not waited for.
            if pass.searches != self.left || next.searches > self.left.min(pass.steps) {
                return Err(Error::WrongAnswer("a wrong count of paused searches"));
            }
            self.left = next.searches;
            self.statistics.pauses += u64::from(next.searches);
            self.statistics.steps += u64::from(pass.steps);
            self.statistics.lane_steps += u64::from(pass.longest) * u64::from(LANES);
            if self.left <= self.stragglers() {
                break;
            }
        }
        Ok(())
    }
}
