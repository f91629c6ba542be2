//! A certificate on its way into a pipe or a device.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use tdcert_format::Rewind;

/// A pipe cannot take bytes back, so this many are held until more follow or the output is flushed.
const HELD_BYTES: usize = 16 << 20;

/// Writes to `output` with a delay, so that a case tree which meets a counterexample can be dropped.
pub(crate) struct Stream<W> {
    output: W,
    held: VecDeque<u8>,
    sent: u64,
}

impl<W: Write> Stream<W> {
    pub(crate) fn new(output: W) -> Self {
        Stream {
            output,
            held: VecDeque::new(),
            sent: 0,
        }
    }

    /// The number of bytes that have reached the output.
    pub(crate) fn sent(&self) -> u64 {
        self.sent
    }

    fn send_all_but(&mut self, kept: usize) -> io::Result<()> {
        let count = self.held.len().saturating_sub(kept) as u64;
        self.sent += io::copy(&mut (&mut self.held).take(count), &mut self.output)?;
        Ok(())
    }
}

impl<W: Write> Write for Stream<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.extend(bytes);
        self.send_all_but(HELD_BYTES)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send_all_but(0)?;
        self.output.flush()
    }
}

impl<W: Write> Rewind for Stream<W> {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        let Some(kept) = length.checked_sub(self.sent) else {
            let why =
                "a proof met a counterexample after part of it was sent; write to a file instead";
            return Err(io::Error::other(why));
        };
        self.held.truncate(kept as usize);
        Ok(())
    }
}

/// Writes to `output`, and copies what it takes to `checker`, if there is one.
pub(crate) struct Tee<W> {
    pub(crate) output: W,
    pub(crate) checker: Option<io::PipeWriter>,
}

impl<W: Write> Write for Tee<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.output.write(bytes)?;
        if let Some(checker) = &mut self.checker {
            checker.write_all(&bytes[..count])?;
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_held_bytes_can_be_taken_back() {
        let mut output = Vec::new();
        let mut stream = Stream::new(&mut output);
        stream.write_all(&vec![1; HELD_BYTES + 10]).unwrap();
        assert!(
            stream
                .rewind_to(9)
                .unwrap_err()
                .to_string()
                .contains("write to a file")
        );
        stream.rewind_to(11).unwrap();
        stream.write_all(&[2]).unwrap();
        stream.flush().unwrap();
        assert_eq!(stream.sent(), 12);
        assert_eq!(output, [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2]);
    }
}
