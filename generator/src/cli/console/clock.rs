//! Adds up the processor time of the command's own threads.
//!
//! The process's clock would also count the threads of a device's driver, and not every system lets one thread
//! read another's clock. So each of our threads records its own time before it sleeps or ends.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cpu_time::ThreadTime;

static TOTAL_NANOSECONDS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// The part of the total that is this thread's.
    static RECORDED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Brings this thread's part of the total up to date, and tells whether the system has a clock for that.
pub fn record() -> bool {
    let Ok(now) = ThreadTime::try_now().map(|time| time.as_duration()) else {
        return false;
    };
    let more = now.saturating_sub(RECORDED.replace(now));
    TOTAL_NANOSECONDS.fetch_add(more.as_nanos() as u64, Ordering::Relaxed);
    true
}

/// The time of all threads, with those of the current pool brought up to date.
pub fn total() -> Option<Duration> {
    let is_known = !rayon::broadcast(|_| record()).contains(&false);
    is_known.then(|| Duration::from_nanos(TOTAL_NANOSECONDS.load(Ordering::Relaxed)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_total_keeps_the_time_of_a_thread_outside_the_pool() {
        const WORK: Duration = Duration::from_millis(30);
        let before = total().unwrap();
        let work = || {
            while ThreadTime::now().as_duration() < WORK {}
            record()
        };
        assert!(std::thread::spawn(work).join().unwrap());
        assert!(total().unwrap() >= before + WORK);
    }
}
