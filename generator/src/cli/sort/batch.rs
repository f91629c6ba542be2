//! Solves the lines of a file on several threads, and hands the answers on in order.

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use tdcert::distance::Limits;

use super::answer::Answer;
use super::{Event, Questions};
use crate::cli::console::Failure;
use crate::cli::console::flags::Threads;

/// How far the threads may run ahead of a slow permutation or a slow reader.
const AHEAD: usize = 4096;

/// Answers gather for this long after a pause. To be woken for each would cost more than solving it.
const NAP: Duration = Duration::from_millis(2);

/// Where the answer for one line will arrive.
type Slot = Receiver<Result<Box<Answer>, Failure>>;

/// The threads are never joined: a command that ends early must not wait for a search or for input.
pub struct Batch {
    slots: Receiver<Slot>,
    /// A slot that was still empty.
    waiting: Option<Slot>,
    has_paused: bool,
}

impl Batch {
    pub fn start(file: Questions, limits: Limits, threads: Threads) -> Result<Self, Failure> {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let (queue, slots) = mpsc::sync_channel(AHEAD);
        let shared = Arc::new((Mutex::new(Some(file)), limits, queue));
        for _ in 0..threads.number().unwrap_or_else(cores) {
            let shared = Arc::clone(&shared);
            let work = move || while solve_next(&shared.0, &shared.1, &shared.2).is_some() {};
            thread::Builder::new()
                .spawn(work)
                .map_err(|cause| Failure::Unusable(format!("cannot start threads: {cause}")))?;
        }
        Ok(Batch {
            slots,
            waiting: None,
            has_paused: false,
        })
    }
}

/// Takes an order and its place in the queue together, and then solves it. The file is gone once it has
/// ended or failed.
fn solve_next(
    file: &Mutex<Option<Questions>>,
    limits: &Limits,
    queue: &SyncSender<Slot>,
) -> Option<()> {
    let mut guard = file.lock().expect("reading does not panic");
    let file = guard.as_mut()?;
    let read = file.read().transpose();
    if !matches!(read, Some(Ok(_))) {
        *guard = None;
    }
    let read = read?;
    let (sender, slot) = mpsc::sync_channel(1);
    queue.send(slot).ok()?;
    drop(guard);

    let answer = read.map(|question| {
        let solution = question.comparison.solve(limits);
        Box::new(Answer { question, solution })
    });
    sender.send(answer).ok()
}

impl Iterator for Batch {
    type Item = Result<Event, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let slot = self.waiting.take().or_else(|| self.slots.try_recv().ok());
        let answer = if std::mem::take(&mut self.has_paused) {
            thread::sleep(NAP);
            let slot = slot.or_else(|| self.slots.recv().ok())?;
            slot.recv().expect("a search does not panic")
        } else if let Some(answer) = slot.as_ref().and_then(|slot| slot.try_recv().ok()) {
            answer
        } else {
            (self.waiting, self.has_paused) = (slot, true);
            return Some(Ok(Event::Pause));
        };
        Some(answer.map(Event::Answer))
    }
}
