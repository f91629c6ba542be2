//! The file of a shard. It is no certificate, and only the build that wrote it reads it.
//!
//! After the magic come records. Each is its length, the length's complement, its payload, and the
//! SHA-256 of the previous such link and the payload.

use std::io::{self, Read, Write};

use postcard::ser_flavors::Size;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tdcert_format::Permutation;

use crate::run::job::Job;
use crate::run::progress::Statement;

/// It is as long as the mark of an unfinished shard.
pub(crate) const MAGIC: &[u8; 16] = b"\x89TDSHARD tdcert\n";
const LENGTH_BYTES: usize = 8;
const LINK_BYTES: usize = 32;

/// An attempt to prove a lemma. It fails if the lemma has a counterexample.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Attempt {
    pub(crate) statement: Statement,
    /// The upper bounds that it may cite, from size 0.
    pub(crate) bounds: Vec<u8>,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Record<'a> {
    /// The first record: this is shard `index` of `count` of the job.
    Start { index: u16, count: u16, job: Job },
    /// The start of an attempt, which has this many tasks in all shards together.
    Attempt { attempt: Attempt, tasks: usize },
    /// One task of that attempt, solved.
    Task {
        number: usize,
        #[serde(with = "serde_bytes")]
        bytes: &'a [u8],
    },
    /// The end of that attempt, at the shard's first task with a counterexample.
    Refuted {
        task: usize,
        counterexample: Permutation,
    },
    /// The last record.
    End,
}

/// A place between two records.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub(super) offset: u64,
    link: [u8; LINK_BYTES],
}

/// Why there is no next record.
pub(super) enum Break {
    CutShort,
    Damaged,
    Io(io::Error),
}

impl Chain {
    /// The place after the magic.
    pub(super) const START: Chain = Chain {
        offset: MAGIC.len() as u64,
        link: [0; LINK_BYTES],
    };

    pub(super) fn write(&mut self, record: &Record, output: &mut dyn Write) -> io::Result<()> {
        let mut bytes = encode(record, 2 * LENGTH_BYTES, LINK_BYTES);
        let (fields, payload) = bytes.split_at_mut(2 * LENGTH_BYTES);
        let length = payload.len() as u64;
        fields.copy_from_slice([length, !length].map(u64::to_le_bytes).as_flattened());
        *self = self.then(payload);
        bytes.extend(self.link);
        output.write_all(&bytes)
    }

    /// Reads the next record through `buffer`, and moves past it.
    pub(super) fn read<'a>(
        &mut self,
        input: &mut impl Read,
        buffer: &'a mut Vec<u8>,
    ) -> Result<Record<'a>, Break> {
        let length = u64::from_le_bytes(read_array(input)?);
        if !length != u64::from_le_bytes(read_array(input)?) {
            return Err(Break::Damaged);
        }
        buffer.clear();
        input.take(length).read_to_end(buffer).map_err(Break::Io)?;
        let next = self.then(buffer);
        if next.link != read_array(input)? {
            return Err(Break::Damaged);
        }
        let Ok((record, [])) = postcard::take_from_bytes(buffer) else {
            return Err(Break::Damaged);
        };
        *self = next;
        Ok(record)
    }

    /// Where the `bytes` start of the task that was just read.
    pub(super) fn start_of(&self, bytes: &[u8]) -> u64 {
        self.offset - (bytes.len() + LINK_BYTES) as u64
    }

    fn then(self, payload: &[u8]) -> Chain {
        let hasher = Sha256::new().chain_update(self.link).chain_update(payload);
        Chain {
            offset: self.offset + (2 * LENGTH_BYTES + payload.len() + LINK_BYTES) as u64,
            link: hasher.finalize().into(),
        }
    }
}

/// The bytes of `value` after so many `zeros`, with `spare` room left. A task may have megabytes, which a vector
/// that grows would copy again.
pub(crate) fn encode(value: &impl Serialize, zeros: usize, spare: usize) -> Vec<u8> {
    let length =
        postcard::serialize_with_flavor(value, Size::default()).expect("any length can be counted");
    let mut bytes = Vec::with_capacity(zeros + length + spare);
    bytes.resize(zeros, 0);
    postcard::to_extend(value, bytes).expect("a vector takes any bytes")
}

pub(super) fn read_array<const N: usize>(input: &mut impl Read) -> Result<[u8; N], Break> {
    let mut bytes = [0; N];
    match input.read_exact(&mut bytes) {
        Ok(()) => Ok(bytes),
        Err(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => Err(Break::CutShort),
        Err(cause) => Err(Break::Io(cause)),
    }
}
