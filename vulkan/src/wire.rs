//! What steers the passes of a submission, as the shader lays it out.

use bytemuck::{Pod, Zeroable};

use crate::shader::{CONTROL_BYTES, LANES, PARAMETERS_BYTES, PASSES};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Parameters {
    pub(crate) number: u32,
    pub(crate) steps: u32,
    pub(crate) first: u32,
    pub(crate) stragglers: u32,
    pub(crate) tasks: u32,
    pub(crate) questions: u32,
    pub(crate) question_words: u32,
    pub(crate) room: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tally {
    pub(crate) workgroups: [u32; 3],
    pub(crate) tasks: u32,
    pub(crate) steps: u32,
    pub(crate) longest: u32,
}

/// The control buffer, up to its queues.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Control {
    pub(crate) tallies: [Tally; PASSES as usize + 1],
    pub(crate) used: u32,
}

const _: () = {
    assert!(size_of::<Parameters>() == PARAMETERS_BYTES);
    assert!(size_of::<Control>() + size_of::<u32>() == CONTROL_BYTES);
};

impl Control {
    /// For a submission that starts with this many tasks, and this many words of the output in use.
    pub(crate) fn new(tasks: u32, used: u32) -> Self {
        let idle = Tally {
            workgroups: [0, 1, 1],
            ..Tally::zeroed()
        };
        let mut tallies = [idle; PASSES as usize + 1];
        tallies[0].workgroups[0] = tasks.div_ceil(LANES);
        tallies[0].tasks = tasks;
        Control { tallies, used }
    }
}
