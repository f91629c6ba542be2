//! Reads permutations as people, programs and spreadsheets write them.
//!
//! [`parse`] takes one permutation, and a [`Reader`] takes a file with one on each line.
//!
//! ```
//! use tdcert::input::{Item, Reader, Reading, parse};
//!
//! let (permutation, reading) = parse("[3, 2, 1, 0, 4]")?;
//! assert_eq!(permutation.values(), [4, 3, 2, 1, 5]);
//! assert_eq!(reading, Reading::ZeroBased);
//!
//! let mut file = Reader::new(&b">mouse\r\n3,1,2\r\n1,3,3\r\n"[..]);
//! let Some(Ok(Item::Entry(first))) = file.next() else { panic!() };
//! assert_eq!((first.line, first.name.as_deref()), (2, Some("mouse")));
//! let error = file.next().unwrap().unwrap_err();
//! assert_eq!(error.to_string(), "line 3: the value 3 is repeated, and 2 is missing");
//! # Ok::<(), tdcert::input::ParseError>(())
//! ```

mod lines;
mod notation;
#[cfg(test)]
mod tests;

use std::io::{self, BufRead};

use tdcert_format::Permutation;

use lines::Lines;
pub use notation::{ParseError, Reading, parse};

/// Room for a title, the names of the columns, and the `sep=` line of a spreadsheet.
const MOST_HEADERS: usize = 3;

/// What a line holds, unless it is blank, a comment or a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// A permutation.
    Entry(Entry),
    /// Words before the first permutation. Show them to the user, who may have meant values.
    #[non_exhaustive]
    Header {
        /// The line, counted from 1.
        line: u64,
        /// The start of its text.
        text: String,
    },
}

/// A permutation from a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The permutation, on the values 1 to n.
    pub permutation: Permutation,
    /// How the written values were understood.
    pub reading: Reading,
    /// The line, counted from 1.
    pub line: u64,
    /// The name from a `>name` line since the permutation before, with no control characters.
    pub name: Option<String>,
}

/// Why a file cannot be read any further.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A line is not a permutation.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Line {
        /// The line, counted from 1.
        line: u64,
        /// What is wrong with it.
        cause: ParseError,
    },
}

/// The items of a text file, read a line at a time. It ends after the first error.
///
/// The text is UTF-8, UTF-16 or Latin-1, and a line has at most 65,536 code units.
pub struct Reader<R> {
    lines: Lines<R>,
    headers_left: usize,
    ended: bool,
}

impl<R: BufRead> Reader<R> {
    /// Reads nothing until the first item is asked for.
    pub fn new(input: R) -> Self {
        Reader {
            lines: Lines::new(input),
            headers_left: MOST_HEADERS,
            ended: false,
        }
    }

    fn read(&mut self) -> Result<Option<Item>, Error> {
        let mut name = None;
        while let Some((line, text)) = self.lines.read()? {
            let data = notation::data(&text);
            if data.is_empty() {
                continue;
            }
            if let Some(rest) = data.strip_prefix('>') {
                name = Some(rest.trim().replace(char::is_control, " "));
                self.headers_left = 0;
            } else if self.headers_left > 0 && notation::is_header(data) {
                self.headers_left -= 1;
                let text = notation::excerpt(data);
                return Ok(Some(Item::Header { line, text }));
            } else {
                self.headers_left = 0;
                let (permutation, reading) =
                    parse(data).map_err(|cause| Error::Line { line, cause })?;
                return Ok(Some(Item::Entry(Entry {
                    permutation,
                    reading,
                    line,
                    name: name.filter(|name| !name.is_empty()),
                })));
            }
        }
        Ok(None)
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Item, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let item = self.read().transpose();
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}
