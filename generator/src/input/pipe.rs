//! An input that can be asked whether it is silent, for a program that writes a line and then waits for
//! the answer.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const CHUNK_BYTES: usize = 1 << 16;

/// The bytes of an input, as a thread of their own reads them.
pub struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    /// A chunk that came while [`Pipe::has_more`] waited.
    arrived: Option<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Pipe {
    /// Starts the thread, which ends at its first read after the pipe is dropped.
    pub(super) fn new(mut input: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(2);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            loop {
                let chunk = match input.read(&mut buffer) {
                    Ok(0) => break,
                    outcome => outcome.map(|length| buffer[..length].to_vec()),
                };
                if sender.send(chunk).is_err() {
                    break;
                }
            }
        })?;
        Ok(Pipe {
            chunks,
            arrived: None,
            current: Cursor::default(),
        })
    }

    /// Whether more comes, or the end, within this time. All that came before must have been read.
    pub(super) fn has_more(&mut self, patience: Duration) -> bool {
        if self.arrived.is_none() {
            match self.chunks.recv_timeout(patience) {
                Err(RecvTimeoutError::Timeout) => return false,
                outcome => self.arrived = outcome.ok(),
            }
        }
        true
    }
}

impl BufRead for Pipe {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.current.fill_buf()?.is_empty() {
            let chunk = self.arrived.take().or_else(|| self.chunks.recv().ok());
            self.current = Cursor::new(chunk.transpose()?.unwrap_or_default());
        }
        self.current.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.current.consume(amount);
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}
