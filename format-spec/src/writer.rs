//! Writes a certificate in one pass: the header, the chunks with their links, and the trailer.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use crate::chunk::{Entry, LENGTH_BYTES, LINK_BYTES, MAGIC, MAX_CHUNKS, MAX_PAYLOAD, Trailer};
use crate::{Chunk, Hash, VERSION};

/// Writes chunks as they are given. It keeps the chain and the index right, and checks no proof.
pub struct Writer<W> {
    output: W,
    index: Vec<Entry>,
    open: Entry,
    now: Checkpoint,
}

/// A place between two lemmas, to which a [`Writer`] can go back.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    offset: u64,
    link: Hash,
    lemmas: usize,
    chunks: usize,
}

/// An output that can take back the last bytes written to it.
pub trait Rewind: Write {
    /// Keeps the first `length` bytes, and goes on writing after them.
    fn rewind_to(&mut self, length: u64) -> io::Result<()>;
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(mut output: W) -> io::Result<Self> {
        let header = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
        output.write_all(&header)?;
        let now = Checkpoint {
            offset: header.len() as u64,
            link: Hash::of(&header),
            lemmas: 0,
            chunks: 0,
        };
        Ok(Writer {
            output,
            index: Vec::new(),
            open: Entry::default(),
            now,
        })
    }

    /// Writes the next chunk.
    pub fn write(&mut self, chunk: &Chunk) -> io::Result<()> {
        if self.now.chunks == MAX_CHUNKS {
            return Err(io::Error::other("a certificate holds at most 2^22 chunks"));
        }
        let length = self.frame(chunk)?;
        self.now.chunks += 1;
        self.open.lengths.push(length);
        self.open.work = self.open.work.saturating_add(chunk.work());
        if chunk.ends_lemma() {
            self.index.push(std::mem::take(&mut self.open));
            self.now.lemmas += 1;
        }
        Ok(())
    }

    /// Writes the trailer, and gives back the flushed output and the root hash.
    pub fn finish(mut self) -> io::Result<(W, Hash)> {
        let index = std::mem::take(&mut self.index);
        let offset = self.now.offset.to_le_bytes();
        self.frame(&Chunk::Trailer(Trailer { index, offset }))?;
        self.output.flush()?;
        Ok((self.output, self.now.link))
    }

    /// The present place. Take it between lemmas only.
    pub fn checkpoint(&self) -> Checkpoint {
        self.now
    }

    /// Takes back everything that was written after `checkpoint`.
    pub fn rewind(&mut self, checkpoint: Checkpoint) -> io::Result<()>
    where
        W: Rewind,
    {
        self.output.rewind_to(checkpoint.offset)?;
        self.index.truncate(checkpoint.lemmas);
        self.open = Entry::default();
        self.now = checkpoint;
        Ok(())
    }

    fn frame(&mut self, chunk: &Chunk) -> io::Result<u32> {
        let mut bytes =
            postcard::to_extend(chunk, vec![0; LENGTH_BYTES]).map_err(io::Error::other)?;
        let (field, payload) = bytes.split_at_mut(LENGTH_BYTES);
        if payload.len() > MAX_PAYLOAD {
            return Err(io::Error::other("a chunk holds at most 2^24 bytes"));
        }
        let length = payload.len() as u32;
        field.copy_from_slice(&length.to_le_bytes());
        self.now.link = self.now.link.then(payload);
        bytes.reserve_exact(LINK_BYTES);
        bytes.extend(self.now.link.0);
        self.output.write_all(&bytes)?;
        self.now.offset += bytes.len() as u64;
        Ok(length)
    }
}

impl Rewind for Vec<u8> {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        self.truncate(length.try_into().map_err(io::Error::other)?);
        Ok(())
    }
}

impl Rewind for File {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        self.set_len(length)?;
        self.seek(SeekFrom::Start(length)).map(drop)
    }
}

impl<R: Rewind + ?Sized> Rewind for &mut R {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        (**self).rewind_to(length)
    }
}
