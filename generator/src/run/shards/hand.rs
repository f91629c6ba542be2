//! Writes a shard, and goes on with one that was interrupted.

use std::collections::VecDeque;
use std::io::{self, Read};

use tdcert_format::{Permutation, Rewind};

use super::Shard;
use super::record::{Break, Chain, MAGIC, Record, read_array};
use crate::ProveError;
use crate::prove::Job;

pub(crate) struct ShardWriter<'a> {
    shard: Shard,
    output: Box<dyn Rewind + 'a>,
    chain: Chain,
    /// The attempts that an interrupted run has left in the output, and that this one has yet to reach.
    kept: VecDeque<Attempt>,
}

struct Attempt {
    bounds: Vec<u8>,
    tasks: usize,
    /// The number of this shard's tasks that are solved.
    done: usize,
    counterexample: Option<Permutation>,
}

/// One shard's part in one attempt at an upper bound.
pub(crate) struct Hand<'a, 'b> {
    writer: &'a mut ShardWriter<'b>,
    bounds: Vec<u8>,
    kept: Option<Attempt>,
}

impl<'a> ShardWriter<'a> {
    /// Starts the shard, or goes on after its whole records in `written`.
    pub(crate) fn open(
        job: Job,
        shard: Shard,
        mut written: impl Read,
        output: impl Rewind + 'a,
        note: Option<fn(&str)>,
    ) -> io::Result<Self> {
        let (Shard { index, count }, note) = (shard, note.unwrap_or(|_| {}));
        let start = Record::Start { index, count, job };
        let mut writer = ShardWriter {
            shard,
            output: Box::new(output),
            chain: Chain::START,
            kept: VecDeque::new(),
        };
        match writer.read(&start, &mut written) {
            Ok(()) => note("the partial file is not from this command, so the run starts afresh"),
            Err(Break::Io(cause)) => return Err(cause),
            Err(Break::CutShort | Break::Damaged) => {}
        }
        if let Some(Attempt { bounds, .. }) = writer.kept.back() {
            let (size, bound) = (bounds.len() - 1, bounds[bounds.len() - 1]);
            note(&format!("resuming in the proof of TD({size}) <= {bound}"));
            writer.output.rewind_to(writer.chain.offset)?;
        } else {
            writer.output.rewind_to(0)?;
            writer.output.write_all(MAGIC)?;
            writer.chain = Chain::START;
            writer.write(&start)?;
        }
        Ok(writer)
    }

    /// Keeps records until they break off. It returns at once if they do not begin with `start`.
    fn read(&mut self, start: &Record, input: &mut impl Read) -> Result<(), Break> {
        let mut buffer = Vec::new();
        if read_array(input)? != *MAGIC || self.chain.read(input, &mut buffer)? != *start {
            return Ok(());
        }
        loop {
            let mut chain = self.chain;
            match (chain.read(input, &mut buffer)?, self.kept.back_mut()) {
                (Record::Attempt { bounds, tasks }, _) if !bounds.is_empty() => {
                    self.kept.push_back(Attempt {
                        bounds,
                        tasks,
                        done: 0,
                        counterexample: None,
                    });
                }
                (Record::Task { .. }, Some(attempt)) => attempt.done += 1,
                (Record::Refuted { counterexample, .. }, Some(attempt)) => {
                    attempt.counterexample = Some(counterexample);
                }
                // The end is written again, once the run has come to it.
                _ => return Err(Break::CutShort),
            }
            self.chain = chain;
        }
    }

    /// Has `share` do this shard's part in the attempt at the last of `bounds`, unless it is done.
    pub(crate) fn attempt(
        &mut self,
        bounds: Vec<u8>,
        share: impl FnOnce(&mut Hand) -> Result<Result<(), Permutation>, ProveError>,
    ) -> Result<Result<(), Permutation>, ProveError> {
        let kept = self.kept.pop_front();
        if let Some(attempt) = &kept {
            if attempt.bounds != bounds {
                return Err(other_build().into());
            }
            if attempt.counterexample.is_some() || !self.kept.is_empty() {
                return Ok(attempt.counterexample.clone().map_or(Ok(()), Err));
            }
        }
        share(&mut Hand {
            writer: self,
            bounds,
            kept,
        })
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.write(&Record::End)?;
        self.output.flush()
    }

    fn write(&mut self, record: &Record) -> io::Result<()> {
        self.chain.write(record, &mut self.output)
    }
}

impl Hand<'_, '_> {
    /// The number of shards.
    pub(crate) fn shards(&self) -> usize {
        self.writer.shard.count.into()
    }

    /// Deals this many tasks. It gives this shard's in order, and how many of them are solved.
    pub(crate) fn deal(&mut self, tasks: usize) -> io::Result<(Vec<usize>, usize)> {
        let mine = Vec::from_iter((0..tasks).filter(|&task| self.writer.shard.has(task)));
        match &self.kept {
            Some(kept) if kept.tasks == tasks && kept.done <= mine.len() => Ok((mine, kept.done)),
            Some(_) => Err(other_build()),
            None => {
                let bounds = self.bounds.clone();
                self.writer.write(&Record::Attempt { bounds, tasks })?;
                Ok((mine, 0))
            }
        }
    }

    /// Stores the solution of the next task.
    pub(crate) fn put(&mut self, number: usize, bytes: &[u8]) -> io::Result<()> {
        self.writer.write(&Record::Task { number, bytes })
    }

    /// Ends the attempt with the first counterexample of this shard, which lies in `task`.
    pub(crate) fn refute(
        &mut self,
        task: usize,
        counterexample: Permutation,
    ) -> Result<Result<(), Permutation>, ProveError> {
        self.writer.write(&Record::Refuted {
            task,
            counterexample: counterexample.clone(),
        })?;
        Ok(Err(counterexample))
    }
}

fn other_build() -> io::Error {
    let why = "it holds the start of another proof, as from another build of tdcert";
    io::Error::new(io::ErrorKind::InvalidData, why)
}
