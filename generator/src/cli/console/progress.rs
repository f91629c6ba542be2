//! Progress on standard error: a bar on a terminal, and in a log a plain line now and then.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::clock;

const TICK_INTERVAL: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(30);

/// Shows progress until it is dropped.
pub struct Meter {
    bar: ProgressBar,
    /// Dropping this ends the thread that keeps the bar moving, or writes the lines.
    _ticker: Sender<()>,
}

impl Meter {
    pub fn start() -> Self {
        let (ticker, dropped) = mpsc::channel();
        let (bar, interval, tick): (_, _, fn(&ProgressBar)) = if io::stderr().is_terminal() {
            let bar = ProgressBar::no_length().with_style(style(false));
            (bar, TICK_INTERVAL, ProgressBar::tick)
        } else {
            (ProgressBar::hidden(), LOG_INTERVAL, log)
        };
        let watched = bar.clone();
        // The thread that indicatif offers would not record its time. Without one the work still goes on.
        let _ = thread::Builder::new().spawn(move || {
            clock::record();
            while dropped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                tick(&watched);
                clock::record();
            }
        });
        Meter {
            bar,
            _ticker: ticker,
        }
    }

    /// Shows that `done` of `total` parts of `task` are done. A total of 0 is unknown.
    pub fn show(&self, task: String, done: usize, total: usize) {
        self.bar.set_style(style(total > 0));
        self.bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
        self.bar.set_message(task);
    }

    /// Takes the bar off the terminal while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    pub fn note(&self, text: impl Display) {
        self.suspend(|| super::note(text));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn log(bar: &ProgressBar) {
    let share = (100 * bar.position()).checked_div(bar.length().unwrap_or(0));
    let share = share.map_or(String::new(), |share| format!(", {share}% done"));
    super::note(format_args!(
        "{} s: {}{share}",
        bar.elapsed().as_secs(),
        bar.message()
    ));
}

fn style(has_total: bool) -> ProgressStyle {
    let template = if has_total {
        "{spinner} {elapsed} {msg} {wide_bar} {percent}%"
    } else {
        "{spinner} {elapsed} {msg}"
    };
    ProgressStyle::with_template(template).expect("the template is valid")
}
