//! Runs long work on other threads, while the caller lets go of the interpreter and hears signals.

use std::io;
use std::num::NonZero;
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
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

/// Runs `work` on a rayon pool. If a signal raises an exception, the switch that `work` got is thrown.
///
/// Each call has its own pool, because a shared one would have no threads in a forked process.
pub fn run<T: Send + 'static>(
    py: Python,
    threads: usize,
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    // Without a handler, a panic would abort the interpreter. It drops the sender, which is reported.
    let pool = rayon::ThreadPoolBuilder::new().panic_handler(drop);
    let pool = pool.num_threads(threads).build().map_err(no_threads)?;
    let (cancel, (sender, mut receiver)) = (Cancel::default(), mpsc::channel());
    let switch = cancel.clone();
    pool.spawn(move || drop(sender.send(work(switch))));
    match receive(py, &mut receiver) {
        Ok(result) => result.ok_or_else(crashed),
        Err(interrupt) => {
            cancel.cancel();
            py.detach(move || drop(receiver.recv_timeout(GRACE)));
            Err(interrupt)
        }
    }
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
