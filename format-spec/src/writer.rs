//! Writes a certificate in one pass: the header, the chunks with their links, and the trailer.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use crate::chunk::{
    Entry, HEADER_BYTES, LENGTH_BYTES, LINK_BYTES, MAGIC, MAX_CHUNKS, MAX_PAYLOAD, Trailer,
};
use crate::reader::decode;
use crate::{Chunk, Hash, VERSION};

/// The first bytes of a certificate: the magic, and [`VERSION`].
pub const HEADER: [u8; HEADER_BYTES] = {
    let mut header = [0; HEADER_BYTES];
    let (magic, version) = header.split_at_mut(MAGIC.len());
    magic.copy_from_slice(MAGIC);
    version.copy_from_slice(&VERSION.to_le_bytes());
    header
};

/// Writes chunks as they are given. It keeps the chain and the index right, and checks no proof.
pub struct Writer<W> {
    output: W,
    index: Vec<Entry>,
    open: Entry,
    now: Checkpoint,
}

/// A place between two chunks, to which a [`Writer`] can go back.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    offset: u64,
    link: Hash,
    lemmas: usize,
    chunks: usize,
    /// The chunks and the work so far of a lemma that is not finished there.
    open: (usize, u64),
}

/// An output that can take back the last bytes written to it.
pub trait Rewind: Write {
    /// Keeps the first `length` bytes, and goes on writing after them.
    fn rewind_to(&mut self, length: u64) -> io::Result<()>;
}

/// What takes the chunks of a lemma, in order.
pub trait Sink {
    /// Takes the next chunk.
    fn write(&mut self, chunk: &Chunk) -> io::Result<()>;
}

impl<W: Write> Sink for Writer<W> {
    fn write(&mut self, chunk: &Chunk) -> io::Result<()> {
        Writer::write(self, chunk)
    }
}

impl<F: FnMut(&Chunk) -> io::Result<()>> Sink for F {
    fn write(&mut self, chunk: &Chunk) -> io::Result<()> {
        self(chunk)
    }
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(mut output: W) -> io::Result<Self> {
        output.write_all(&HEADER)?;
        Ok(Writer::after_header(output))
    }

    /// Goes on with an `output` that was left unfinished, and whose bytes `earlier` reads.
    ///
    /// It shows `keeps` each chunk, with the place before it, up to the first that is torn, damaged
    /// or the trailer. That one and all after it are taken back, and so is one that `keeps` refuses.
    #[doc(hidden)]
    pub fn resume(
        mut output: W,
        mut earlier: impl Read,
        mut keeps: impl FnMut(&Chunk, Checkpoint) -> bool,
    ) -> io::Result<Self>
    where
        W: Rewind,
    {
        if read_up_to(&mut earlier, HEADER_BYTES)? != HEADER {
            output.rewind_to(0)?;
            return Writer::new(output);
        }
        let mut writer = Writer::after_header(output);
        while let Some((payload, link)) = read_frame(&mut earlier, writer.now.link)?
            && let Some(chunk) = decode(&payload)
            && !matches!(chunk, Chunk::Trailer(_))
            && keeps(&chunk, writer.now)
        {
            writer.now.link = link;
            writer.now.offset += (LENGTH_BYTES + payload.len() + LINK_BYTES) as u64;
            writer.enter(&chunk, payload.len() as u32);
        }
        writer.output.rewind_to(writer.now.offset)?;
        Ok(writer)
    }

    fn after_header(output: W) -> Self {
        let now = Checkpoint {
            offset: HEADER_BYTES as u64,
            link: Hash::of(&HEADER),
            lemmas: 0,
            chunks: 0,
            open: (0, 0),
        };
        Writer {
            output,
            index: Vec::new(),
            open: Entry::default(),
            now,
        }
    }

    /// Writes the next chunk.
    pub fn write(&mut self, chunk: &Chunk) -> io::Result<()> {
        if self.now.chunks >= MAX_CHUNKS {
            return Err(io::Error::other("a certificate holds at most 2^22 chunks"));
        }
        let length = self.frame(chunk)?;
        self.enter(chunk, length);
        Ok(())
    }

    fn enter(&mut self, chunk: &Chunk, length: u32) {
        self.now.chunks += 1;
        self.open.lengths.push(length);
        self.open.work = self.open.work.saturating_add(chunk.work());
        if chunk.ends_lemma() {
            self.index.push(std::mem::take(&mut self.open));
            self.now.lemmas += 1;
        }
    }

    /// Writes the trailer, and gives back the flushed output and the root hash. The file is a
    /// certificate only if it has a lemma, and its last chunk ends one.
    pub fn finish(mut self) -> io::Result<(W, Hash)> {
        let index = std::mem::take(&mut self.index);
        let offset = self.now.offset.to_le_bytes();
        self.frame(&Chunk::Trailer(Trailer { index, offset }))?;
        self.output.flush()?;
        Ok((self.output, self.now.link))
    }

    /// The present place. Take it between lemmas only.
    #[doc(hidden)]
    pub fn checkpoint(&self) -> Checkpoint {
        let open = (self.open.lengths.len(), self.open.work);
        Checkpoint { open, ..self.now }
    }

    /// Takes back everything that was written after `checkpoint`.
    #[doc(hidden)]
    pub fn rewind(&mut self, checkpoint: Checkpoint) -> io::Result<()>
    where
        W: Rewind,
    {
        self.output.rewind_to(checkpoint.offset)?;
        if let Some(entry) = self.index.drain(checkpoint.lemmas..).next() {
            self.open = entry;
        }
        self.open.lengths.truncate(checkpoint.open.0);
        self.open.work = checkpoint.open.1;
        self.now = Checkpoint {
            open: (0, 0),
            ..checkpoint
        };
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

/// The payload and the link of the next chunk, if it is whole and follows the link `previous`.
fn read_frame(input: &mut impl Read, previous: Hash) -> io::Result<Option<(Vec<u8>, Hash)>> {
    let field = read_up_to(input, LENGTH_BYTES)?.try_into().ok();
    let length = field.map(|field| u32::from_le_bytes(field) as usize);
    let Some(length) = length.filter(|&length| length <= MAX_PAYLOAD) else {
        return Ok(None);
    };
    let payload = read_up_to(input, length)?;
    let link = previous.then(&payload);
    Ok((read_up_to(input, LINK_BYTES)? == link.0).then_some((payload, link)))
}

fn read_up_to(input: &mut impl Read, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count);
    input.take(count as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Rewind for io::Sink {
    fn rewind_to(&mut self, _: u64) -> io::Result<()> {
        Ok(())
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
