//! Writes a shard, and goes on with one that was interrupted.

use std::collections::VecDeque;
use std::io::{self, Read};

use tdcert_format::{Permutation, Rewind};

use super::Shard;
use super::record::{Attempt, Break, Chain, MAGIC, Record, read_array};
use crate::run::error::ProveError;
use crate::run::job::Job;
use crate::run::progress::Statement;

pub(crate) struct ShardWriter<'a> {
    shard: Shard,
    output: &'a mut dyn Rewind,
    chain: Chain,
    /// The attempts that an interrupted run has left in the output, and that this one has yet to reach.
    kept: VecDeque<Kept>,
}

#[derive(Clone)]
struct Kept {
    attempt: Attempt,
    tasks: usize,
    /// The number of this shard's tasks that are solved.
    done: usize,
    counterexample: Option<Permutation>,
}

/// A place between two attempts, to which a writer can go back.
pub(crate) struct Checkpoint(Chain, VecDeque<Kept>);

/// One shard's share of one attempt.
pub(crate) struct Share<'a, 'b> {
    writer: &'a mut ShardWriter<'b>,
    attempt: Attempt,
    kept: Option<Kept>,
    /// The numbers of this shard's tasks, once they are dealt, and how many of them are solved.
    tasks: Option<Vec<usize>>,
    done: usize,
}

impl<'a> ShardWriter<'a> {
    /// Starts the shard, or goes on after its whole records in `written`.
    pub(crate) fn open(
        job: Job,
        shard: Shard,
        mut written: impl Read,
        output: &'a mut dyn Rewind,
    ) -> io::Result<Self> {
        let Shard { index, count } = shard;
        let start = Record::Start { index, count, job };
        let mut writer = ShardWriter {
            shard,
            output,
            chain: Chain::START,
            kept: VecDeque::new(),
        };
        let has_magic = read_array(&mut written).is_ok_and(|magic| magic == *MAGIC);
        if let Err(Break::Io(cause)) = writer.read(&start, &mut written) {
            return Err(cause);
        }
        if !has_magic {
            writer.output.write_all(MAGIC)?;
        }
        if writer.kept.is_empty() {
            writer.chain = Chain::START;
        }
        writer.output.rewind_to(writer.chain.offset)?;
        if writer.kept.is_empty() {
            writer.write(&start)?;
        }
        Ok(writer)
    }

    /// The lemma in which an interrupted run stopped.
    pub(crate) fn resumes_in(&self) -> Option<Statement> {
        self.kept.back().map(|kept| kept.attempt.statement)
    }

    /// Keeps records until they break off. It returns at once if they do not begin with `start`.
    fn read(&mut self, start: &Record, input: &mut impl Read) -> Result<(), Break> {
        let mut buffer = Vec::new();
        if self.chain.read(input, &mut buffer)? != *start {
            return Ok(());
        }
        loop {
            let mut chain = self.chain;
            match (chain.read(input, &mut buffer)?, self.kept.back_mut()) {
                (Record::Attempt { attempt, tasks }, _) => self.kept.push_back(Kept {
                    attempt,
                    tasks,
                    done: 0,
                    counterexample: None,
                }),
                (Record::Task { .. }, Some(kept)) => kept.done += 1,
                (Record::Refuted { counterexample, .. }, Some(kept)) => {
                    kept.counterexample = Some(counterexample);
                }
                // The end is written again, once the run has come to it.
                _ => return Ok(()),
            }
            self.chain = chain;
        }
    }

    /// Has `solve` do this shard's share of `attempt`, unless it is done, and stores any counterexample.
    pub(crate) fn attempt(
        &mut self,
        attempt: Attempt,
        solve: impl FnOnce(&mut Share) -> Result<(), ProveError>,
    ) -> Result<(), ProveError> {
        let kept = self.kept.pop_front();
        match &kept {
            Some(kept) if kept.attempt != attempt => return Err(other_build().into()),
            Some(Kept {
                counterexample: Some(permutation),
                ..
            }) => {
                return Err(ProveError::Counterexample(permutation.clone()));
            }
            Some(_) if !self.kept.is_empty() => return Ok(()),
            _ => {}
        }
        let mut share = Share {
            writer: self,
            attempt,
            kept,
            tasks: None,
            done: 0,
        };
        let outcome = solve(&mut share);
        if let Err(ProveError::Counterexample(permutation)) = &outcome {
            if share.tasks.is_none() {
                share.deal(0)?;
            }
            let (task, counterexample) = (share.next_task(), permutation.clone());
            self.write(&Record::Refuted {
                task,
                counterexample,
            })?;
        }
        outcome
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.chain, self.kept.clone())
    }

    /// Takes back everything that was written after `checkpoint`.
    pub(crate) fn rewind(&mut self, Checkpoint(chain, kept): Checkpoint) -> io::Result<()> {
        (self.chain, self.kept) = (chain, kept);
        self.output.rewind_to(chain.offset)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.write(&Record::End)?;
        self.output.flush()
    }

    fn write(&mut self, record: &Record) -> io::Result<()> {
        self.chain.write(record, &mut self.output)
    }
}

impl Share<'_, '_> {
    /// The number of shards.
    pub(crate) fn shards(&self) -> usize {
        self.writer.shard.count.into()
    }

    /// Deals this many tasks among the shards, and gives those that this one has yet to solve, in order.
    pub(crate) fn deal(&mut self, tasks: usize) -> io::Result<Vec<usize>> {
        let mine = Vec::from_iter((0..tasks).filter(|&task| self.writer.shard.has(task)));
        match &self.kept {
            Some(kept) if kept.tasks == tasks && kept.done <= mine.len() => self.done = kept.done,
            Some(_) => return Err(other_build()),
            None => {
                let attempt = self.attempt.clone();
                self.writer.write(&Record::Attempt { attempt, tasks })?;
            }
        }
        Ok(self.tasks.insert(mine)[self.done..].to_vec())
    }

    /// Stores the solution of the next task.
    pub(crate) fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        let number = self.next_task();
        self.done += 1;
        self.writer.write(&Record::Task { number, bytes })
    }

    /// How many of this shard's tasks are solved, and how many it has.
    pub(crate) fn progress(&self) -> (usize, usize) {
        (self.done, self.tasks.as_ref().map_or(0, Vec::len))
    }

    fn next_task(&self) -> usize {
        let mut left = self.tasks.iter().flatten().skip(self.done);
        left.next().copied().unwrap_or(0)
    }
}

fn other_build() -> io::Error {
    let why = "it holds the start of another proof, as from another build of tdcert";
    io::Error::new(io::ErrorKind::InvalidData, why)
}
