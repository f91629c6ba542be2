//! Runs long work on other threads, while the caller lets go of the interpreter and hears signals.

use std::io;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tdcert::Cancel;

use crate::bad;

/// How often the caller looks for Ctrl-C.
pub const POLL: Duration = Duration::from_millis(25);

/// How long cancelled work is given to put its files in order. After that it ends by itself.
const GRACE: Duration = Duration::from_secs(1);

/// Rayon's idle threads search one another for work, so hundreds on a core take all its time.
const MOST_FOR_A_CORE: usize = 8;

/// The number of threads that a caller asks for, or none for one on each core.
pub fn threads(asked: Option<i64>) -> PyResult<usize> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    match asked {
        None => Ok(cores.min(1024)),
        Some(number @ 1..=1024) => Ok((number as usize).min(MOST_FOR_A_CORE * cores)),
        Some(number) => Err(bad(format!("use 1 to 1024 threads, not {number}"))),
    }
}

/// Jobs on a rayon pool. Those that have not ended when this is dropped are cancelled.
///
/// Each call has its own pool, because a shared one would have no threads in a forked process.
pub struct Jobs<T> {
    pool: ThreadPool,
    cancel: Cancel,
    /// A job that panics gives none.
    results: (Sender<Option<T>>, Receiver<Option<T>>),
    running: usize,
}

impl<T: Send + 'static> Jobs<T> {
    pub fn new(threads: usize) -> PyResult<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        Ok(Jobs {
            pool: pool.map_err(no_threads)?,
            cancel: Cancel::default(),
            results: mpsc::channel(),
            running: 0,
        })
    }

    /// How many jobs have a result that is still to be taken.
    pub fn running(&self) -> usize {
        self.running
    }

    pub fn start(&mut self, work: impl FnOnce(Cancel) -> T + Send + 'static) {
        let (sender, cancel) = (self.results.0.clone(), self.cancel.clone());
        // Rayon would abort the interpreter on a panic.
        let work = AssertUnwindSafe(move || work(cancel));
        self.pool
            .spawn(move || drop(sender.send(panic::catch_unwind(work).ok())));
        self.running += 1;
    }

    /// The result of the next job to end, unless a signal raises an exception first.
    pub fn wait(&mut self, py: Python) -> PyResult<T> {
        let receiver = &mut self.results.1;
        let result = receive(py, receiver).inspect_err(|_| {
            self.cancel.cancel();
            py.detach(move || drop(receiver.recv_timeout(GRACE)));
        })?;
        self.running -= 1;
        result.flatten().ok_or_else(crashed)
    }
}

impl<T> Drop for Jobs<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// Does one job, which gets the switch that Ctrl-C throws.
pub fn run<T: Send + 'static>(
    py: Python,
    threads: usize,
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    let mut jobs = Jobs::new(threads)?;
    jobs.start(work);
    jobs.wait(py)
}

/// Waits for the next value, or gives none once the sender is gone.
pub fn receive<T: Send>(py: Python, receiver: &mut Receiver<T>) -> PyResult<Option<T>> {
    loop {
        let receiver = &mut *receiver;
        match py.detach(move || receiver.recv_timeout(POLL)) {
            Ok(value) => return Ok(Some(value)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
        }
    }
}

pub fn crashed() -> PyErr {
    PyRuntimeError::new_err("a thread panicked, which is a bug in tdcert")
}

pub fn no_threads(cause: impl std::fmt::Display) -> PyErr {
    PyRuntimeError::new_err(format!("cannot start threads: {cause}"))
}

/// The `OSError` that Python's own `open` would raise, with the name of the file.
pub fn file_error(path: &Path, cause: io::Error) -> PyErr {
    let Some(number) = cause.raw_os_error().filter(|_| cfg!(unix)) else {
        return io::Error::new(cause.kind(), format!("{}: {cause}", path.display())).into();
    };
    let text = cause.to_string();
    let text = text.replace(&format!(" (os error {number})"), "");
    PyOSError::new_err((number, text, path.as_os_str().to_owned()))
}
