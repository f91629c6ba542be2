//! Reads the chunks in order, and keeps the hash chain (SPEC.md, "Layout" and "Hash chain").
//!
//! It runs out of jobs without a failure only after a valid trailer and the end of the input.

use std::io::Read;

use super::lemmas::{Job, Lemmas, TRAILER};
use super::refusal::{Check, Error, Failure, require};
use super::sha256::{Digest, sha256};

const MAGIC: &[u8] = b"\x89TDCERT\n";
const VERSION: u32 = 1;
const MAX_PAYLOAD: u32 = 1 << 24;

pub struct Reader<R> {
    input: R,
    /// The number of bytes read so far.
    offset: u64,
    /// The last link of the hash chain.
    pub link: Digest,
    pub lemmas: Lemmas,
    stopped: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    pub fn new(input: R) -> Result<Self, Failure> {
        let mut reader = Reader {
            input,
            offset: 0,
            link: [0; 32],
            lemmas: Lemmas::default(),
            stopped: false,
        };
        let magic = reader.up_to(8)?;
        reader.at(0, recognise(&magic))?;
        let version = reader.exactly(4)?;
        let known = version == VERSION.to_le_bytes();
        reader.at(8, require(known, "version: it needs a newer verifier"))?;
        reader.link = sha256(&[magic, version].concat());
        Ok(reader)
    }

    /// The next job, or none after the trailer or a failure.
    pub fn next_job(&mut self) -> Result<Option<Job>, Failure> {
        // Stay stopped if anything below fails.
        if std::mem::replace(&mut self.stopped, true) {
            return Ok(None);
        }
        let start = self.offset;
        let field = self.exactly(4)?;
        let length = u32::from_le_bytes([field[0], field[1], field[2], field[3]]);
        let fits = length <= MAX_PAYLOAD;
        self.at(start, require(fits, "limit: a chunk is over 2^24 bytes"))?;
        let payload = self.exactly(length)?;
        self.link = sha256(&[self.link, sha256(&payload)].concat());
        let intact = self.exactly(32)? == self.link;
        self.at(start, require(intact, "hash: the chunk is damaged"))?;

        let is_trailer = payload.first() == Some(&TRAILER);
        let job = self.lemmas.enter(start, payload)?;
        if is_trailer {
            let (end, ended) = (self.offset, self.up_to(1)?.is_empty());
            self.at(end, require(ended, "trailing-bytes: the file goes on"))?;
            return Ok(None);
        }
        self.stopped = false;
        Ok(Some(job))
    }

    /// Gives a failed check its place in the file.
    fn at(&self, offset: u64, check: Check) -> Result<(), Failure> {
        check.map_err(|fault| Failure::new(self.lemmas.index.lemma(), offset, fault))
    }

    fn exactly(&mut self, count: u32) -> Result<Vec<u8>, Failure> {
        let bytes = self.up_to(count)?;
        let whole = bytes.len() == count as usize;
        let check = require(whole, "truncated: the file ends early");
        self.at(self.offset, check)?;
        Ok(bytes)
    }

    /// Memory grows with the bytes that arrive, not with the count that the file states.
    fn up_to(&mut self, count: u32) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        if let Err(cause) = (&mut self.input).take(count.into()).read_to_end(&mut bytes) {
            let (offset, error) = (self.offset, Error::Io(cause));
            return Err(Failure { offset, error });
        }
        self.offset += bytes.len() as u64;
        Ok(bytes)
    }
}

fn recognise(magic: &[u8]) -> Check {
    match magic {
        MAGIC => Ok(()),
        [] => Err("magic: the file is empty"),
        [0x1f, 0x8b, ..] => Err("magic: this is gzip; use gzip -dc FILE | tdcert-verify -"),
        [0x28, 0xb5, 0x2f, ..] => Err("magic: this is zstd; use zstd -dc FILE | tdcert-verify -"),
        [0xfd, b'7', b'z', ..] => Err("magic: this is xz; use xz -dc FILE | tdcert-verify -"),
        b"version " => Err("magic: this looks like a Git LFS pointer; run git lfs pull"),
        [0x89, b'T', b'D', b'P', ..] => Err("magic: its run is not finished; start it again"),
        b"\x89TDSHARD" => Err("magic: this is a shard; join all shards with tdcert merge"),
        _ => Err("magic: this is not a tdcert certificate"),
    }
}
