//! Runs tasks on rayon's threads and takes their results in order, with few of them in memory.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};

use rayon::Yield;

/// The tasks that are started and not yet taken, for each thread.
const TASKS_PER_THREAD: usize = 8;

/// Hands `sink` the result of `work` on each of `tasks` in turn, on this thread, until it fails.
/// A task starts as soon as an earlier one is taken, so no thread waits for a whole window to end.
pub(super) fn in_order<T: Send, R: Send, E>(
    mut tasks: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
    mut sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let window = TASKS_PER_THREAD * rayon::current_num_threads();
    let (work, failed) = (&work, &AtomicBool::new(false));
    rayon::in_place_scope_fifo(|scope| {
        let mut started = VecDeque::new();
        loop {
            for task in tasks.by_ref().take(window - started.len()) {
                let (sender, receiver) = mpsc::channel();
                scope.spawn_fifo(move |_| {
                    if !failed.load(Ordering::Relaxed) {
                        // Nobody listens once the sink has failed.
                        let _ = sender.send(work(task));
                    }
                });
                started.push_back(receiver);
            }
            // A task that panicked has no result, and the scope passes the panic on.
            let Some(result) = started.pop_front().and_then(wait) else {
                return Ok(());
            };
            sink(result).inspect_err(|_| failed.store(true, Ordering::Relaxed))?;
        }
    })
}

/// Works on tasks until the result is there. It sleeps only if every task is in other hands.
fn wait<R>(receiver: Receiver<R>) -> Option<R> {
    loop {
        if let Ok(result) = receiver.try_recv() {
            return Some(result);
        }
        if rayon::yield_now() != Some(Yield::Executed) {
            return receiver.recv().ok();
        }
    }
}
