//! Cuts bytes into lines of text, whatever their encoding and their line ends.

use std::io::{self, BufRead, Bytes};

use super::{Error, ParseError};

/// The most code units in a line.
const LONGEST: usize = 1 << 16;

/// How files start that users take for text.
const SIGNATURES: [(&[u8], &str); 6] = [
    (b"\x1f\x8b", "compressed by gzip; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed by zstd; unpack it first"),
    (b"\xfd7zXZ", "compressed by xz; unpack it first"),
    (b"PK\x03\x04", "a workbook or a zip archive; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV"),
    (b"{\\rtf", "rich text; save it as plain text"),
];

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// UTF-8, or Latin-1 for a line that is not.
    Narrow,
    Utf16Little,
    Utf16Big,
}

pub(super) struct Lines<R> {
    bytes: Bytes<R>,
    /// The bytes that were read to tell the encoding, last first.
    unread: Vec<u8>,
    encoding: Encoding,
    line: u64,
    after_return: bool,
    units: Vec<u16>,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(input: R) -> Self {
        Lines {
            bytes: input.bytes(),
            unread: Vec::new(),
            encoding: Encoding::Narrow,
            line: 0,
            after_return: false,
            units: Vec::new(),
        }
    }

    /// The next line and its number. This never waits for a byte past the end of that line.
    pub(super) fn read(&mut self) -> Result<Option<(u64, String)>, Error> {
        if self.line == 0 {
            self.detect_encoding()?;
        }
        self.line += 1;
        self.units.clear();
        let last = loop {
            let unit = self.unit()?;
            let after_return = std::mem::replace(&mut self.after_return, unit == Some(0x0d));
            match unit {
                Some(0x0a) if after_return => {}
                None | Some(0 | 0x0a | 0x0d) => break unit,
                Some(_) if self.units.len() >= LONGEST && self.unmarked().len() == LONGEST => {
                    return Err(self.fault(format!("it is too long: the limit is {LONGEST}")));
                }
                Some(unit) => self.units.push(unit),
            }
        };
        if let Some(kind) = self.signature() {
            return Err(self.fault(format!("the file is {kind}")));
        }
        match last {
            Some(0) => Err(self.fault("it has a zero byte, so is not text in UTF-8 or UTF-16")),
            None if self.units.is_empty() => Ok(None),
            _ => Ok(Some((self.line, self.text()))),
        }
    }

    /// UTF-16 shows in its byte-order mark, or in the zero half of its first character.
    fn detect_encoding(&mut self) -> io::Result<()> {
        self.unread = self.bytes.by_ref().take(2).collect::<Result<_, _>>()?;
        self.encoding = match self.unread[..] {
            [0xff, 0xfe] | [1..=255, 0] => Encoding::Utf16Little,
            [0xfe, 0xff] | [0, 1..=255] => Encoding::Utf16Big,
            _ => Encoding::Narrow,
        };
        self.unread.reverse();
        Ok(())
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        match self.unread.pop() {
            None => self.bytes.next().transpose(),
            byte => Ok(byte),
        }
    }

    fn unit(&mut self) -> Result<Option<u16>, Error> {
        let Some(first) = self.byte()? else {
            return Ok(None);
        };
        let join = match self.encoding {
            Encoding::Narrow => return Ok(Some(first.into())),
            Encoding::Utf16Little => u16::from_le_bytes,
            Encoding::Utf16Big => u16::from_be_bytes,
        };
        match self.byte()? {
            Some(second) => Ok(Some(join([first, second]))),
            None => Err(self.fault("the file ends in the middle of a UTF-16 character")),
        }
    }

    /// The line so far, without a byte-order mark.
    fn unmarked(&self) -> &[u16] {
        match &self.units[..] {
            [0xfeff, rest @ ..] | [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest,
        }
    }

    fn signature(&self) -> Option<&'static str> {
        let starts_with = |bytes: &[u8]| {
            let start = self.units.iter().copied().take(bytes.len());
            self.line == 1 && start.eq(bytes.iter().map(|&byte| u16::from(byte)))
        };
        let found = SIGNATURES.iter().find(|(bytes, _)| starts_with(bytes));
        found.map(|&(_, kind)| kind)
    }

    fn text(&self) -> String {
        if self.encoding != Encoding::Narrow {
            return String::from_utf16_lossy(&self.units);
        }
        String::from_utf8(self.units.iter().map(|&unit| unit as u8).collect())
            .unwrap_or_else(|_| String::from_utf16_lossy(&self.units))
    }

    fn fault(&self, why: impl Into<String>) -> Error {
        Error::Line {
            line: self.line,
            cause: ParseError(why.into()),
        }
    }
}
