//! The checks that need the chunks in order (SPEC.md, "Tree chunks", rule 1, and "Limits").
//!
//! The reader enters each lemma's claim in the ledger, and hands out its proof as jobs that need
//! nothing more from the file. The ledger counts only if the trailer is reached and all jobs pass.

use std::io::Read;

use super::chunks::Chunks;
use super::claim::Subject;
use super::fields::Fields;
use super::index::Index;
use super::ledger::Ledger;
use super::lower_bound::LowerBound;
use super::pattern::MAX_POINTS;
use super::permutation::check_sorting;
use super::refusal::{Check, Failure, require};
use super::sha256::hex;
use super::tree::{self, TreeChunk};

const TRAILER: u8 = 0;
const TREE: u8 = 1;
const SORTING: u8 = 2;
const LOWER_BOUND: u8 = 3;
const MAX_SEARCH_WORK: u64 = 1 << 36;

pub struct Reader<R> {
    chunks: Chunks<R>,
    ledger: Ledger,
    index: Index,
    /// The size, the bound and the path at which an unfinished tree must go on.
    open_tree: Option<(u8, u8, Vec<u8>)>,
    search_work: u64,
    stopped: bool,
}

/// A chunk, with the upper bounds that were in the ledger before it.
pub struct Job {
    lemma: usize,
    offset: u64,
    payload: Vec<u8>,
    known: [Option<u8>; MAX_POINTS],
}

impl Job {
    pub fn check(&self) -> Result<(), Failure> {
        self.locate(|kind, fields| match kind {
            TREE => tree::check(fields, self.known),
            LOWER_BOUND => LowerBound::parse(fields)?.check(),
            // The reader has checked the other kinds in full.
            _ => Ok(()),
        })
    }

    /// Runs `check` on the kind and the fields, and puts a fault at the last byte that it read.
    fn locate(&self, check: impl FnOnce(u8, &mut Fields) -> Check) -> Result<(), Failure> {
        let fields = &mut Fields {
            rest: &self.payload,
        };
        let outcome = fields.byte().and_then(|kind| check(kind, fields));
        let offset = self.offset + 3 + (self.payload.len() - fields.rest.len()) as u64;
        outcome.map_err(|fault| Failure::new(self.lemma, offset, fault))
    }
}

impl<R: Read> Reader<R> {
    pub fn new(input: R) -> Self {
        Reader {
            chunks: Chunks::new(input),
            ledger: Ledger::default(),
            index: Index::default(),
            open_tree: None,
            search_work: 0,
            stopped: false,
        }
    }

    /// The next job, or none after the trailer or a failure.
    pub fn next_job(&mut self) -> Result<Option<Job>, Failure> {
        // Stay stopped if anything below fails.
        if std::mem::replace(&mut self.stopped, true) {
            return Ok(None);
        }
        if self.chunks.offset == 0 {
            self.chunks.header()?;
        }
        self.chunks.lemma = self.index.lemmas() + 1;
        let job = Job {
            lemma: self.chunks.lemma,
            offset: self.chunks.offset,
            payload: self.chunks.payload()?,
            known: self.ledger.upper_bounds(),
        };
        job.locate(|kind, fields| self.enter(kind, fields, &job))?;
        if job.payload[0] == TRAILER {
            return self.chunks.end().map(|()| None);
        }
        self.stopped = false;
        Ok(Some(job))
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    /// The ledger and the root hash.
    pub fn finish(self) -> (Ledger, String) {
        (self.ledger, hex(&self.chunks.link))
    }

    fn enter(&mut self, kind: u8, fields: &mut Fields, job: &Job) -> Check {
        let in_place = kind == TREE || self.open_tree.is_none();
        require(in_place, "tiling: the case tree is not finished")?;
        let work = match kind {
            TRAILER => return self.index.check_trailer(fields, job.offset),
            TREE => self.enter_tree(&TreeChunk::parse(fields)?)?,
            SORTING => self.enter_sorting(fields)?,
            LOWER_BOUND => self.enter_lower_bound(&LowerBound::parse(fields)?)?,
            _ => return Err("kind: this kind of chunk needs a newer verifier"),
        };
        self.index.add_chunk(job.payload.len(), work)?;
        if self.open_tree.is_none() {
            self.index.end_lemma();
        }
        Ok(())
    }

    fn enter_tree(&mut self, chunk: &TreeChunk) -> Check<u64> {
        let (size, bound) = (chunk.size, chunk.bound);
        let due = self.open_tree.take().unwrap_or((size, bound, Vec::new()));
        let joins = due == (size, bound, chunk.from.to_vec());
        require(joins, "tiling: the chunk does not start where it must")?;
        if chunk.to.is_empty() {
            let subject = Subject::Diameter(size.into());
            self.ledger.at_most(subject, bound.into(), "case trees");
        } else {
            self.open_tree = Some((size, bound, chunk.to.to_vec()));
        }
        Ok(chunk.work)
    }

    fn enter_sorting(&mut self, fields: &mut Fields) -> Check<u64> {
        let (permutation, moves) = check_sorting(fields)?;
        let subject = Subject::Distance(permutation.to_vec());
        self.ledger.at_most(subject, moves, "replayed moves");
        Ok(0)
    }

    fn enter_lower_bound(&mut self, lemma: &LowerBound) -> Check<u64> {
        self.search_work += lemma.work;
        let fits = self.search_work <= MAX_SEARCH_WORK;
        require(
            fits,
            "limit: the lower bounds state over 2^36 units of work",
        )?;
        let diameter = Subject::Diameter(lemma.permutation.len() as u64);
        for subject in [diameter, Subject::Distance(lemma.permutation.to_vec())] {
            let least = u64::from(lemma.bound) + 1;
            self.ledger
                .at_least(subject, least, "exhaustive lower bounds");
        }
        Ok(lemma.work)
    }
}
