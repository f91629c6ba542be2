//! Tasks for a device, and its answers. `shader/kernel_*.wgsl` say what each kind holds.

use std::sync::Arc;

use bytemuck::{cast, cast_slice};
use tdcert_format::{Goal, MAX_POINTS, Pattern, Shadow, Word};

use crate::Error;
use crate::shader::{BLOCK, DONE, GIVEN_UP, INPUT_BYTES, MAX_MOVES, PAUSED};

/// The words of `Input` before its tables.
pub(crate) const HEAD_WORDS: usize = INPUT_BYTES / 4 - 1;

/// A kind of task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// Find the witness of a pattern.
    Witness,
    /// Choose the split of an open case, and close what can be closed of its children.
    Split,
    /// Find the witness of each twisted bracelet below a prefix.
    Bracelets,
}

/// What the tasks of many batches have in common. A device keeps it from one batch to the next.
pub struct Tables {
    pub(crate) kernel: Kernel,
    pub(crate) words: Vec<u32>,
}

/// Tasks of one kind.
#[derive(Clone)]
pub struct Batch {
    pub(crate) tables: Arc<Tables>,
    /// The question of each task. All have the same length.
    pub(crate) questions: Vec<u32>,
    pub(crate) tasks: usize,
    /// Room for the bytes of all answers. The device gives up a task that finds none left.
    pub(crate) room: usize,
}

/// What the device made of a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer<'a> {
    /// The witness searches that it took.
    pub searches: usize,
    /// The bytes that its kernel describes.
    pub bytes: &'a [u8],
}

impl Tables {
    /// For searches towards `goal` that count their misses at the `counted` numbers of moves, by a kernel
    /// with the table `own`.
    pub fn new(kernel: Kernel, goal: &Goal, counted: [u32; 4], own: &[u32]) -> Arc<Self> {
        let mut words = Vec::new();
        let cites = |moves, adjacencies| goal.list_for(moves, adjacencies).is_some();
        let tests: [&dyn Fn(usize, usize) -> bool; 2] = [&|k, a| goal.is_met(k, a), &cites];
        for test in tests {
            let bits = |moves| (0..MAX_POINTS).map(move |a| u32::from(test(moves, a + 1)) << a);
            words.extend((0..=MAX_MOVES as usize).map(|moves| bits(moves).sum::<u32>()));
        }
        let (slots, shadow) = goal
            .cited()
            .map_or((1, Vec::new()), |list| hash_table(list, own.len()));
        words.extend(counted);
        words.extend([goal.size(), goal.doubles_from()].map(u32::from));
        words.extend([own.len(), slots - 1].map(|number| number as u32));
        assert_eq!(words.len(), HEAD_WORDS);
        words.extend(own);
        words.extend(shadow);
        Arc::new(Tables { kernel, words })
    }
}

/// The number of slots of the table in `shader/shadow.wgsl`, and its words if they start at `start`.
fn hash_table(list: &Shadow, start: usize) -> (usize, Vec<u32>) {
    let slots = (2 * list.outlines().len() + 1).next_power_of_two();
    let mut words = vec![0; 4 * slots];
    for (key, sets) in list.outlines() {
        let (low, high) = (key as u32, (key >> 32) as u32);
        let mixed = (low ^ high.wrapping_mul(0x85eb_ca6b)).wrapping_mul(0x9e37_79b1);
        let mut slot = (mixed ^ mixed >> 15) as usize % slots;
        while words[4 * slot + 3] != 0 {
            slot = (slot + 1) % slots;
        }
        let first = (start + words.len()) as u32;
        words[4 * slot..][..4].copy_from_slice(&[low, high, first, first + sets.len() as u32]);
        words.extend(sets);
    }
    (slots, words)
}

impl Batch {
    /// An empty batch, whose answers may take `room` bytes in all.
    pub fn new(tables: Arc<Tables>, room: usize) -> Self {
        Batch {
            tables,
            questions: Vec::new(),
            tasks: 0,
            room,
        }
    }

    /// Adds a task whose question is `pattern`, if there is one, and then `words`.
    pub fn push(&mut self, pattern: Option<&Pattern>, words: &[u32]) {
        if let Some(pattern) = pattern {
            for row in [
                pattern.partners(Word::Current),
                pattern.labels(Word::Current),
            ] {
                self.questions.extend(cast::<_, [u32; 8]>(*row));
            }
            let [current, target] = Word::BOTH.map(|word| pattern.wildcards(word));
            self.questions
                .extend([current, target, pattern.points() as u32]);
        }
        self.questions.extend(words);
        self.tasks += 1;
    }

    /// The kind of its tasks.
    pub fn kernel(&self) -> Kernel {
        self.tables.kernel
    }

    /// The number of its tasks.
    pub fn tasks(&self) -> usize {
        self.tasks
    }
}

/// The answer to a task from the shader's `output`, with its bytes gathered in `bytes`. There is none if
/// the task is left to the host.
pub(crate) fn answer<'a>(
    output: &[u32],
    task: usize,
    bytes: &'a mut Vec<u8>,
) -> Result<Option<Answer<'a>>, Error> {
    let [mark, searches, mut block, length] = output.as_chunks().0[task];
    match mark {
        DONE if length as usize <= size_of_val(output) => {}
        GIVEN_UP | PAUSED => return Ok(None),
        _ => return Err(Error::WrongAnswer("no answer to a task")),
    }
    bytes.clear();
    while bytes.len() < length as usize {
        let words = output.get(block as usize..);
        let words = words.and_then(<[u32]>::first_chunk::<{ BLOCK as usize }>);
        let [next, rest @ ..] = words.ok_or(Error::WrongAnswer("bytes out of place"))?;
        bytes.extend_from_slice(cast_slice(rest));
        block = *next;
    }
    Ok(Some(Answer {
        searches: searches as usize,
        bytes: &bytes[..length as usize],
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_marked_task_whose_blocks_lie_in_the_output_has_an_answer() {
        let read = |head: [u32; 4]| {
            let blocks = [[12, 1, 0, 0, 0, 0, 0, 0], [99, 2, 0, 0, 0, 0, 0, 0]];
            let output = [&head[..], blocks.as_flattened()].concat();
            answer(&output, 0, &mut Vec::new()).map(|found| found.map(|one| one.bytes.to_vec()))
        };
        let expected = [&[1][..], &[0; 27], &[2]].concat();
        assert_eq!(read([DONE, 1, 4, 29]), Ok(Some(expected)));
        assert_eq!(read([GIVEN_UP, 1, 4, 29]), Ok(None));
        for head in [[0; 4], [DONE, 1, 4, 57], [DONE, 1, 13, 1], [DONE, 1, 4, !0]] {
            assert!(read(head).is_err(), "{head:?}");
        }
    }
}
