//! Takes batches of tasks through the device.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bytemuck::Zeroable;
use cpu_time::ThreadTime;

use crate::batch::{self, HEAD_WORDS};
use crate::driver::{Context, Instance, Sizes, Slot};
use crate::pace::Pace;
use crate::pool::Pool;
use crate::shader::{BLOCK, LANES, RECORD_BYTES};
use crate::wire::{Control, Parameters};
use crate::{Answer, Batch, Choice, Device, Error, Statistics};

/// A batch ends when no more than one task in this many is left: a few lanes at work would hold up the
/// whole device.
const STRAGGLERS: u32 = 500;

/// One open device. Several threads may use it at once.
///
/// ```
/// use tdcert_format::{Goal, Pattern, Permutation};
/// use tdcert_vulkan::{Batch, Choice, Kernel, Tables, Worker};
///
/// // Two moves sort 3 2 1, given TD(0) = TD(1) = 0 and TD(2) = 1.
/// let goal = Goal::new(&[0, 0, 1], 2);
/// let mut batch = Batch::new(Tables::new(Kernel::Witness, &goal, [0; 4], &[]), 32);
/// batch.push(Pattern::of_permutation(&Permutation::new(vec![3, 2, 1])?).as_ref(), &[]);
///
/// let mut witness = Vec::new();
/// Worker::open(Choice::Any)?.run(&batch, |answer| Ok(witness = answer.unwrap().bytes.to_vec()))?;
/// assert_eq!(witness, [0x80, 0x41]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Worker {
    device: Device,
    context: Arc<Context>,
    pool: Pool,
    shared: Mutex<Shared>,
    is_stopped: AtomicBool,
}

struct Shared {
    pace: Pace,
    statistics: Statistics,
}

impl Worker {
    /// Opens a device. Its driver compiles each kernel when that is first used.
    pub fn open(choice: Choice) -> Result<Self, Error> {
        let mut statistics = Statistics::default();
        let (device, context) = timed(&mut statistics.opening, || {
            let instance = Instance::new()?;
            let mut candidates = instance.candidates()?;
            let devices: Vec<&Device> = candidates.iter().map(|one| &one.device).collect();
            let chosen = candidates.swap_remove(choice.among(&devices)?);
            let context = Arc::new(Context::new(instance, &chosen)?);
            Ok::<_, Error>((chosen.device, context))
        })?;
        Ok(Worker {
            device,
            pool: Pool::new(&context),
            context,
            shared: Mutex::new(Shared {
                pace: Pace::new(),
                statistics,
            }),
            is_stopped: AtomicBool::new(false),
        })
    }

    /// The device that was opened.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// How many tasks fill a batch at the speed that the device has shown.
    pub fn batch(&self) -> usize {
        self.shared().pace.batch()
    }

    /// Whether a call of [`run`](Self::run) would now have to wait for other threads' batches.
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

    /// Has every batch end after the submission that it has on the device, with the rest left to the caller.
    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    /// Gives `take` the answer to each task in order, or none for one that is left to the caller. It tells
    /// how long the device worked on them.
    ///
    /// After an error, the rest of the answers are missing, and the device should be given up.
    pub fn run(
        &self,
        batch: &Batch,
        mut take: impl FnMut(Option<Answer>) -> Result<(), Error>,
    ) -> Result<Duration, Error> {
        let (mut next, mut time, mut bytes) = (0, Duration::ZERO, Vec::new());
        while next < batch.tasks {
            let left = batch.tasks - next;
            let part = next..next + left.div_ceil(left.div_ceil(self.batch()));
            let mut statistics = Statistics {
                batches: 1,
                tasks: part.len() as u64,
                ..Statistics::default()
            };
            timed(&mut statistics.opening, || {
                self.context.pipeline(batch.kernel())
            })?;
            let (parameters, sizes) = layout(batch, part.len());
            let mut slot = self.pool.take(sizes)?;
            let used = self.finish(&mut slot, batch, part.clone(), parameters, &mut statistics)?;
            // The blocks of an answer are scattered, and far quicker to follow in a fresh copy. Another thread
            // can use the slot meanwhile.
            let output = slot.output(used)?.to_vec();
            drop(slot);
            statistics.bytes += size_of_val(&output[..]) as u64;
            for task in 0..part.len() {
                let answer = batch::answer(&output, task, &mut bytes)?;
                statistics.searches += answer.map_or(0, |answer| answer.searches as u64);
                take(answer)?;
            }
            (next, time) = (part.end, time + statistics.working);
            self.shared().statistics += statistics;
        }
        Ok(time)
    }

    /// Submits passes over `part` of the tasks until they are done, and gives the words of output in use.
    fn finish(
        &self,
        slot: &mut Slot,
        batch: &Batch,
        part: Range<usize>,
        mut parameters: Parameters,
        statistics: &mut Statistics,
    ) -> Result<usize, Error> {
        let words = parameters.question_words as usize;
        let questions = &batch.questions[part.start * words..part.end * words];
        statistics.bytes += slot.stage(&batch.tables, questions) as u64;
        let heads = (4 * parameters.tasks).next_multiple_of(BLOCK);
        let (mut left, mut used, mut age) = (parameters.tasks, heads, 0_u32);
        loop {
            let passes = self.shared().pace.passes(left, age);
            let steps: u32 = passes.iter().sum();
            let (control, time) = slot.run(&Control::new(left, used), parameters, &passes)?;
            let work = u64::from(left) * u64::from(steps);
            self.shared().pace.learn(work, time);
            statistics.working += time;
            statistics.bytes += 2 * size_of::<Control>() as u64;
            for (pass, next) in control
                .tallies
                .iter()
                .zip(&control.tallies[1..=passes.len()])
            {
                // A task that pauses has taken a step, so a device that does nothing is not waited for.
                if pass.tasks != left || next.tasks > left.min(pass.steps) {
                    return Err(Error::WrongAnswer("a wrong count of paused tasks"));
                }
                left = next.tasks;
                statistics.pauses += u64::from(left);
                statistics.steps += u64::from(pass.steps);
                statistics.lane_steps += u64::from(pass.longest) * u64::from(LANES);
                if left <= parameters.stragglers {
                    break;
                }
            }
            used = control.used.clamp(heads, parameters.room);
            (age, parameters.first) = (age.saturating_add(steps), 0);
            if left <= parameters.stragglers || self.is_stopped.load(Ordering::Relaxed) {
                return Ok(used as usize);
            }
        }
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Where the shader finds things for this many tasks of `batch`, and the room that they need.
fn layout(batch: &Batch, tasks: usize) -> (Parameters, Sizes) {
    let (tables, question_words) = (
        batch.tables.words.len(),
        batch.questions.len() / batch.tasks,
    );
    // Each answer wastes part of a block.
    let room = (4 + BLOCK as usize) * (tasks + 1) + batch.room / 4;
    let parameters = Parameters {
        first: 1,
        stragglers: tasks as u32 / STRAGGLERS,
        tasks: tasks as u32,
        questions: (tables - HEAD_WORDS) as u32,
        question_words: question_words as u32,
        room: room as u32,
        ..Parameters::zeroed()
    };
    let sizes = [
        4 * (tables + tasks * question_words),
        4 * room,
        tasks * RECORD_BYTES[batch.kernel() as usize],
        size_of::<Control>() + 2 * tasks * size_of::<u32>(),
    ];
    (parameters, sizes)
}

/// Adds to `total` the processor time that `work` takes on this thread.
fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let (start, outcome) = (ThreadTime::try_now(), work());
    *total += start
        .and_then(|start| start.try_elapsed())
        .unwrap_or_default();
    outcome
}
