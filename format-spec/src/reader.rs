//! Opens a certificate at any chunk, through the index in its trailer.
//!
//! Each chunk that is read whole is checked against the link before it, so damage is noticed without a
//! pass over the file. [`Certificate::check_layout`] makes that pass. Whether the lemmas are true is for the verifier to say.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;

use crate::chunk::{HEADER_BYTES, LENGTH_BYTES, LINK_BYTES, MAGIC, MAX_PAYLOAD};
use crate::{Chunk, Claim, Hash, VERSION};

const OFFSET_BYTES: usize = 8;

/// Why a certificate cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not read the file.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is of another kind. The text says which, and what to do.
    #[error("{0}")]
    Foreign(&'static str),
    /// The file has a format version that this crate does not know.
    #[error("format version {0} needs a newer tdcert")]
    Version(u32),
    /// The file does not end with an intact trailer.
    #[error("it does not end with an intact trailer, so it is cut short or damaged")]
    Trailer,
    /// The chunk at this byte does not match its link or the index.
    #[error("the chunk at byte {0} is damaged")]
    Damaged(usize),
    /// The chunk at this byte is intact, but not one that this crate knows.
    #[error("the chunk at byte {0} is malformed, or needs a newer tdcert")]
    Malformed(usize),
    /// The file breaks a rule of its layout at this byte, in the way that the text says.
    #[error("at byte {0}, {1}")]
    Layout(usize, &'static str),
}

/// A certificate, open for reading.
pub struct Certificate {
    bytes: Box<dyn Deref<Target = [u8]> + Send + Sync>,
    lemmas: Vec<Lemma>,
}

/// One lemma's entry in the index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    work: u64,
    /// Where each chunk starts, and then where the last one ends.
    offsets: Vec<usize>,
}

impl Lemma {
    /// The total of its stated work: nodes for a case tree, cases for twisted bracelets, cost for a
    /// lower bound, and cost and nodes for a diametral list.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of its chunks.
    pub fn chunks(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Where it lies in the file.
    pub fn bytes(&self) -> std::ops::Range<usize> {
        self.offsets[0]..self.offsets[self.chunks()]
    }

    pub(crate) fn offset(&self, chunk: usize) -> usize {
        self.offsets[chunk]
    }

    pub(crate) fn malformed(&self, chunk: usize) -> ReadError {
        ReadError::Malformed(self.offsets[chunk])
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Certificate({})", self.root())
    }
}

impl Certificate {
    /// Maps the file at `path`. What cannot be mapped, such as a pipe, is read into memory.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let file = File::open(path)?;
        if !file.metadata()?.is_file() {
            return Certificate::read(file);
        }
        // SAFETY: the map is read only, and tdcert replaces a certificate by renaming a new file
        // over it, never in place. As with any map, another program must not change it meanwhile.
        #[allow(unsafe_code)]
        let map = unsafe { Mmap::map(&file) };
        map.map_or_else(|_| Certificate::read(&file), Certificate::new)
    }

    /// Reads all of `input` into memory, once its header shows that it is a certificate.
    pub fn read(mut input: impl Read) -> Result<Self, ReadError> {
        let mut bytes = Vec::new();
        input
            .by_ref()
            .take(HEADER_BYTES as u64)
            .read_to_end(&mut bytes)?;
        check_header(&bytes)?;
        input.read_to_end(&mut bytes)?;
        Certificate::new(bytes)
    }

    /// Reads the header and the index of the certificate in `bytes`.
    pub fn new(
        bytes: impl Deref<Target = [u8]> + Send + Sync + 'static,
    ) -> Result<Self, ReadError> {
        check_header(&bytes)?;
        let lemmas = read_index(&bytes).ok_or(ReadError::Trailer)?;
        Ok(Certificate {
            bytes: Box::new(bytes),
            lemmas,
        })
    }

    /// The size of the file in bytes.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The root hash that the file states.
    pub fn root(&self) -> Hash {
        Hash(*self.bytes.last_chunk().expect("the file has a trailer"))
    }

    /// The lemmas in order.
    pub fn lemmas(&self) -> &[Lemma] {
        &self.lemmas
    }

    /// What `lemma` states.
    pub fn claim(&self, lemma: &Lemma) -> Result<Claim, ReadError> {
        let claim = self.chunk(lemma, 0)?.claim();
        claim.ok_or(ReadError::Malformed(lemma.offsets[0]))
    }

    /// The chunk of `lemma` with this number, counted from 0.
    ///
    /// # Panics
    /// If the lemma has no such chunk.
    pub fn chunk(&self, lemma: &Lemma, number: usize) -> Result<Chunk<'_>, ReadError> {
        let (start, end) = (lemma.offsets[number], lemma.offsets[number + 1]);
        let payload = payload(&self.bytes, start, end).ok_or(ReadError::Damaged(start))?;
        decode(payload).ok_or(ReadError::Malformed(start))
    }

    /// The same chunk with no check of its link, so damage may go unnoticed. Its steps are not read
    /// from the disk until they are used.
    ///
    /// # Panics
    /// If the lemma has no such chunk.
    #[doc(hidden)]
    pub fn peek(&self, lemma: &Lemma, number: usize) -> Result<Chunk<'_>, ReadError> {
        let (start, end) = (lemma.offsets[number], lemma.offsets[number + 1]);
        decode(&self.bytes[start + LENGTH_BYTES..end - LINK_BYTES]).ok_or(ReadError::Damaged(start))
    }
}

fn check_header(bytes: &[u8]) -> Result<(), ReadError> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        return Err(ReadError::Foreign(match bytes {
            [] => "it is empty",
            [0x1f, 0x8b, ..] => "it is compressed with gzip; unpack it with gzip -d",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "it is compressed with zstd; unpack it with zstd -d",
            _ if bytes.starts_with(b"\xfd7zXZ") => "it is compressed with xz; unpack it with xz -d",
            _ if bytes.starts_with(b"version http") => "it is a Git LFS pointer; run git lfs pull",
            _ if bytes.starts_with(b"\x89TDP") => {
                "its run is not finished; start that command again"
            }
            _ if bytes.starts_with(b"\x89TDS") => {
                "it is a shard; join all shards with tdcert merge"
            }
            _ if bytes.starts_with(b"\x89TDCERT\r") => {
                "its line ends were converted; copy it again as a binary file"
            }
            _ => "it is not a tdcert certificate",
        }));
    };
    match u32::from_le_bytes(*rest.first_chunk().ok_or(ReadError::Trailer)?) {
        VERSION => Ok(()),
        version => Err(ReadError::Version(version)),
    }
}

fn read_index(bytes: &[u8]) -> Option<Vec<Lemma>> {
    let field = bytes[bytes.len().checked_sub(OFFSET_BYTES + LINK_BYTES)?..].first_chunk()?;
    let start = usize::try_from(u64::from_le_bytes(*field)).ok()?;
    let Chunk::Trailer(trailer) = decode(payload(bytes, start, bytes.len())?)? else {
        return None;
    };
    let mut lemmas = Vec::new();
    let mut offset = HEADER_BYTES;
    for entry in trailer.index {
        let mut offsets = vec![offset];
        for length in entry.lengths {
            offset = offset
                .checked_add(LENGTH_BYTES + LINK_BYTES)?
                .checked_add(length as usize)?;
            offsets.push(offset);
        }
        lemmas.push((offsets.len() > 1).then_some(Lemma {
            work: entry.work,
            offsets,
        })?);
    }
    (offset == start).then_some(lemmas)
}

/// The payload of the chunk that fills `start..end`, if its length and its link are right.
fn payload(bytes: &[u8], start: usize, end: usize) -> Option<&[u8]> {
    let (length, rest) = bytes.get(start..end)?.split_first_chunk::<LENGTH_BYTES>()?;
    let (payload, link) = rest.split_last_chunk::<LINK_BYTES>()?;
    let previous = match start {
        HEADER_BYTES => Hash::of(&bytes[..start]),
        _ => Hash(*bytes[..start].last_chunk()?),
    };
    let whole =
        u32::from_le_bytes(*length) as usize == payload.len() && payload.len() <= MAX_PAYLOAD;
    (whole && previous.then(payload) == Hash(*link)).then_some(payload)
}

pub(crate) fn decode(payload: &[u8]) -> Option<Chunk<'_>> {
    let (chunk, rest) = postcard::take_from_bytes(payload).ok()?;
    // Postcard reads a number that is padded with zeros, and would write it shorter.
    let size = postcard::experimental::serialized_size(&chunk).ok()?;
    (rest.is_empty() && size == payload.len()).then_some(chunk)
}
