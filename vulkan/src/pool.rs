//! Shares a few slots among any number of threads.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::Error;
use crate::driver::{Context, Sizes, Slot};

/// The most batches in flight. Each slot takes up to about 100 MB of the device's memory.
pub const SLOTS: usize = 4;

pub(crate) struct Pool {
    context: Arc<Context>,
    state: Mutex<State>,
    returned: Condvar,
}

struct State {
    free: Vec<Slot>,
    lent: usize,
    most_lent: usize,
}

/// A slot that goes back to its pool when this is dropped.
pub(crate) struct Lease<'a> {
    pool: &'a Pool,
    slot: Option<Slot>,
}

impl Pool {
    pub(crate) fn new(context: &Arc<Context>) -> Self {
        Pool {
            context: Arc::clone(context),
            state: Mutex::new(State {
                free: Vec::new(),
                lent: 0,
                most_lent: 0,
            }),
            returned: Condvar::new(),
        }
    }

    /// Waits for a slot with buffers of at least these sizes. The caller must hold none, or threads could
    /// wait for each other.
    pub(crate) fn take(&self, sizes: Sizes) -> Result<Lease<'_>, Error> {
        let state = self
            .returned
            .wait_while(self.state(), |state| state.lent == SLOTS);
        let mut state = state.unwrap_or_else(PoisonError::into_inner);
        let slot = match state.free.pop() {
            Some(slot) => slot.grown(sizes)?,
            None => Slot::new(&self.context, state.lent, sizes)?,
        };
        state.lent += 1;
        state.most_lent = state.most_lent.max(state.lent);
        Ok(Lease {
            pool: self,
            slot: Some(slot),
        })
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.state().lent == SLOTS
    }

    pub(crate) fn most_lent(&self) -> usize {
        self.state().most_lent
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Deref for Lease<'_> {
    type Target = Slot;

    fn deref(&self) -> &Slot {
        self.slot.as_ref().expect("only dropping takes the slot")
    }
}

impl DerefMut for Lease<'_> {
    fn deref_mut(&mut self) -> &mut Slot {
        self.slot.as_mut().expect("only dropping takes the slot")
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        // A slot whose work was given up is freed, which waits for the device, and is not lent again.
        let idle = self.slot.take().filter(Slot::is_idle);
        let mut state = self.pool.state();
        state.free.extend(idle);
        state.lent -= 1;
        self.pool.returned.notify_all();
    }
}
