//! Cuts bytes into lines of text, whatever their encoding and their line ends.

use std::io::{self, BufRead};
use std::time::Duration;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

/// A longer line is handed on in pieces of about this many bytes.
const PIECE_BYTES: usize = 1 << 16;

/// How files start that users take for text.
const SIGNATURES: [(&[u8], &str); 9] = [
    (b"\x1f\x8b", "compressed by gzip; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed by zstd; unpack it first"),
    (b"\xfd7zXZ", "compressed by xz; unpack it first"),
    (b"BZh91AY", "compressed by bzip2; unpack it first"),
    (b"PK\x03\x04", "a workbook or a zip archive; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV"),
    (b"{\\rtf", "rich text; save it as plain text"),
    (b"\x93NUMPY", "a binary array; write it with numpy.savetxt"),
    (b"PAR1\x15", "a Parquet table; save it as CSV"),
];

/// Tells whether an input has more to give, or ends, within this time.
pub(super) type Probe<R> = fn(&mut R, Duration) -> bool;

/// A line, or a part of a long one.
pub(super) struct Piece {
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) ends_line: bool,
}

enum Encoding {
    Unknown,
    /// UTF-8, or Windows-1252 for a line that is not.
    Narrow,
    Utf16(Box<Decoder>),
}

pub(super) struct Text<R> {
    input: R,
    probe: Probe<R>,
    encoding: Encoding,
    /// What was read, with UTF-16 turned into UTF-8. All before `start` has been handed on.
    bytes: Vec<u8>,
    start: usize,
    bytes_read: u64,
    /// The input's own buffer holds more.
    is_buffered: bool,
    has_ended: bool,
    line: u64,
    is_within_line: bool,
    after_return: bool,
}

impl<R: BufRead> Text<R> {
    pub(super) fn new(input: R, probe: Probe<R>) -> Self {
        Text {
            input,
            probe,
            encoding: Encoding::Unknown,
            bytes: Vec::new(),
            start: 0,
            bytes_read: 0,
            is_buffered: false,
            has_ended: false,
            line: 1,
            is_within_line: false,
            after_return: false,
        }
    }

    /// Whether the input stays silent for this long, without ending.
    pub(super) fn pauses(&mut self, patience: Duration) -> bool {
        self.skip_line_feed();
        let has_more = self.start < self.bytes.len() || self.is_buffered || self.has_ended;
        !has_more && !(self.probe)(&mut self.input, patience)
    }

    /// The next piece. This never waits for a byte past the end of its line.
    pub(super) fn read(&mut self) -> Result<Option<Piece>, Error> {
        let mut searched = 0;
        loop {
            self.skip_line_feed();
            let rest = &self.bytes[self.start..];
            if let Some(found) = memchr::memchr3(b'\n', b'\r', 0, &rest[searched..]) {
                return self.take(searched + found, true).map(Some);
            }
            searched = rest.len();
            if searched > PIECE_BYTES {
                let starts_character = |&at: &usize| rest[at] & 0xc0 != 0x80;
                let cut = (searched - 4..searched).rfind(starts_character);
                return self.take(cut.unwrap_or(searched - 1), false).map(Some);
            }
            if self.has_ended {
                if matches!(self.encoding, Encoding::Utf16(_)) && self.bytes_read % 2 == 1 {
                    let why = "the file ends in the middle of a UTF-16 character";
                    return Err(Error::at(self.line, why));
                }
                return (searched > 0)
                    .then(|| self.take(searched, true))
                    .transpose();
            }
            self.fill()?;
        }
    }

    /// Drops the second half of a CRLF.
    fn skip_line_feed(&mut self) {
        if let Some(&next) = self.bytes.get(self.start) {
            self.start += usize::from(std::mem::take(&mut self.after_return) && next == b'\n');
        }
    }

    fn take(&mut self, length: usize, ends_line: bool) -> Result<Piece, Error> {
        let (bytes, after) = self.bytes[self.start..].split_at(length);
        let (line, starts_line) = (self.line, !self.is_within_line);
        let is_kind = |(signature, _): &&(&[u8], _)| bytes.starts_with(signature);
        if line == 1
            && starts_line
            && let Some((_, kind)) = SIGNATURES.iter().find(is_kind)
        {
            return Err(Error::at(line, format!("the file is {kind}")));
        }
        if after.first() == Some(&0) {
            let why = "it has a zero byte, so is not text in UTF-8 or UTF-16";
            return Err(Error::at(line, why));
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text = match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0.into(),
        };
        self.after_return = after.first() == Some(&b'\r');
        self.start += length + usize::from(ends_line && !after.is_empty());
        self.line += u64::from(ends_line);
        self.is_within_line = !ends_line;
        Ok(Piece {
            line,
            text,
            ends_line,
        })
    }

    fn fill(&mut self) -> io::Result<()> {
        self.bytes.drain(..std::mem::take(&mut self.start));
        let mut fresh = Vec::new();
        self.read_into(&mut fresh)?;
        if matches!(self.encoding, Encoding::Unknown) {
            if fresh.len() == 1 {
                self.read_into(&mut fresh)?;
            }
            // UTF-16 shows in its byte-order mark, or in the zero half of its first character.
            let wide = match fresh[..] {
                [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
                [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
                _ => None,
            };
            self.encoding = wide.map_or(Encoding::Narrow, |wide| {
                Encoding::Utf16(wide.new_decoder_without_bom_handling().into())
            });
        }
        if let Encoding::Utf16(decoder) = &mut self.encoding {
            let room = decoder.max_utf8_buffer_length(fresh.len());
            let mut text = String::with_capacity(room.expect("a piece is small"));
            let _ = decoder.decode_to_string(&fresh, &mut text, self.has_ended);
            fresh = text.into();
        }
        self.bytes.append(&mut fresh);
        Ok(())
    }

    fn read_into(&mut self, fresh: &mut Vec<u8>) -> io::Result<()> {
        let buffer = loop {
            match self.input.fill_buf() {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        let length = buffer.len().min(PIECE_BYTES);
        fresh.extend(&buffer[..length]);
        (self.is_buffered, self.has_ended) = (length < buffer.len(), length == 0);
        self.bytes_read += length as u64;
        self.input.consume(length);
        Ok(())
    }
}
