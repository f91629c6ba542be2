//! Cuts the input into chunks, and keeps the hash chain (SPEC.md, "Layout" and "Hash chain").
//!
//! No theorem depends on this. Whatever payloads it gives, the rules check them in full.

use std::io::Read;

use super::check::{Check, require};
use super::error::{Error, Failure};
use super::sha256::{Digest, hex, sha256};

const VERSION: u32 = 1;
const MAX_PAYLOAD: u32 = 1 << 24;

pub struct Reader<R> {
    input: R,
    /// The number of bytes read so far.
    offset: u64,
    /// The lemma that a refusal names.
    lemma: usize,
    /// The last link of the hash chain.
    link: Digest,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    pub fn new(input: R) -> Result<Self, Failure> {
        let mut reader = Reader {
            input,
            offset: 0,
            lemma: 1,
            link: [0; 32],
        };
        let magic = reader.up_to(8)?;
        reader.at(0, recognise(&magic))?;
        let version = reader.exactly(4)?;
        let known = version == VERSION.to_le_bytes();
        reader.at(8, require(known, "version: it needs a newer verifier"))?;
        reader.link = sha256(&[magic, version].concat());
        Ok(reader)
    }

    /// Where the next chunk starts, and its payload. It belongs to this lemma.
    pub fn chunk(&mut self, lemma: usize) -> Result<(u64, Vec<u8>), Failure> {
        self.lemma = lemma;
        let (start, field) = (self.offset, self.exactly(4)?);
        let length = u32::from_le_bytes([field[0], field[1], field[2], field[3]]);
        let fits = length <= MAX_PAYLOAD;
        self.at(start, require(fits, "limit: a chunk is over 2^24 bytes"))?;
        let payload = self.exactly(length)?;
        self.link = sha256(&[self.link, sha256(&payload)].concat());
        let intact = self.exactly(32)? == self.link;
        self.at(start, require(intact, "hash: the chunk is damaged"))?;
        Ok((start, payload))
    }

    pub fn end(&mut self) -> Result<(), Failure> {
        let (end, ended) = (self.offset, self.up_to(1)?.is_empty());
        self.at(end, require(ended, "trailing-bytes: the file goes on"))
    }

    pub fn root(&self) -> String {
        hex(&self.link)
    }

    /// Gives a failed check its place in the file.
    fn at<T>(&self, offset: u64, check: Check<T>) -> Result<T, Failure> {
        check.map_err(|fault| Failure::new(self.lemma, offset, fault))
    }

    fn exactly(&mut self, count: u32) -> Result<Vec<u8>, Failure> {
        let bytes = Some(self.up_to(count)?).filter(|bytes| bytes.len() == count as usize);
        self.at(self.offset, bytes.ok_or("truncated: the file ends early"))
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
    Err(match magic {
        b"\x89TDCERT\n" => return Ok(()),
        [] => "magic: the file is empty",
        [0x1f, 0x8b, ..] => "magic: this is gzip; use gzip -dc FILE | tdcert-verify -",
        [0x28, 0xb5, 0x2f, ..] => "magic: this is zstd; use zstd -dc FILE | tdcert-verify -",
        [0xfd, b'7', b'z', ..] => "magic: this is xz; use xz -dc FILE | tdcert-verify -",
        b"version " => "magic: this looks like a Git LFS pointer; run git lfs pull",
        [0x89, b'T', b'D', b'P', ..] => "magic: its run is not finished; start it again",
        b"\x89TDSHARD" => "magic: this is a shard; join all shards with tdcert merge",
        b"\x89TDCERT\r" => "magic: its line ends were converted; copy it again as a binary file",
        _ => "magic: this is not a tdcert certificate",
    })
}
