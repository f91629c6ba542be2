//! Rust aborts when it cannot allocate. So whatever grows asks for room first, and a run that is short
//! of memory ends with that cause and no verdict.

use std::hint::black_box;

use super::check::{Check, require};
use super::error::NO_MEMORY;

/// Covers what is allocated between two requests.
const MARGIN: usize = 4 << 20;
/// The address space for a thread's stack, its heap and its chunk.
const THREAD: usize = 128 << 20;

/// The memory is never touched, so it costs address space alone.
fn reserve(bytes: usize) -> Option<Vec<u8>> {
    let mut memory = Vec::new();
    memory.try_reserve_exact(bytes).ok()?;
    Some(black_box(memory))
}

/// Call it for each new item of a collection that has `count`. A collection that moves as it grows
/// names the `bytes` that an item may then take.
pub fn room_to_grow(count: usize, bytes: usize) -> Check {
    let has_room = !count.is_multiple_of(1 << 10) || reserve(MARGIN + count * bytes).is_some();
    require(has_room, NO_MEMORY)
}

pub fn threads_that_fit(wanted: usize) -> usize {
    let shares: Vec<_> = (0..wanted).map_while(|_| reserve(THREAD)).collect();
    shares.len().max(1)
}
