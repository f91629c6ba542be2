//! When a search must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A switch that ends work early, from any thread. Its clones are the same switch.
///
/// A proof then ends with [`ProveError::Cancelled`](crate::ProveError::Cancelled). The search for a
/// distance gives what it has, as when its time runs out.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Ends all work that has this switch in its options, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[doc(hidden)]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// When to give the best sorting so far and both bounds. By default a search goes on to its end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The time for each order.
    pub time: Option<Duration>,
    /// Stops the search from another thread.
    pub cancel: Cancel,
}

/// The limits of a search that has started.
#[derive(Clone)]
pub(super) struct Deadline {
    instant: Option<Instant>,
    cancel: Cancel,
}

impl Limits {
    pub(super) fn start(&self) -> Deadline {
        Deadline {
            instant: self.time.and_then(|time| Instant::now().checked_add(time)),
            cancel: self.cancel.clone(),
        }
    }
}

impl Deadline {
    pub(super) fn has_passed(&self) -> bool {
        self.cancel.is_cancelled()
            || self
                .instant
                .is_some_and(|instant| Instant::now() >= instant)
    }
}
