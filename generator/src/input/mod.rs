//! Reads permutations as people, programs and spreadsheets write them.
//!
//! [`Order::parse`] takes one order of numbers or labels, and [`Orders`] takes a file of them.
//!
//! ```
//! use tdcert::input::{Found, Options, Orders};
//!
//! let table = "id,state\n7,\"2,0,1\"\n8,\"1,0\"\n";
//! let mut orders = Vec::new();
//! for found in Orders::new(table.as_bytes(), Options::default()) {
//!     if let Found::Record(record) = found? {
//!         orders.push(format!("{}: {}", record.name.unwrap(), record.order));
//!     }
//! }
//! assert_eq!(orders, ["7: 3 1 2", "8: 2 1"]);
//! # Ok::<(), tdcert::input::Error>(())
//! ```
//!
//! [`parse`] and a [`Reader`] do the same for permutations of up to 255 items.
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

// Bytes become lines (text), rows (rows, brackets), cells (cells, json) and words (list, word). The first rows
// give a shape (decide, header), in which all rows become records (records, open, notation).
mod brackets;
mod cells;
mod decide;
mod header;
mod json;
mod list;
mod notation;
mod open;
mod options;
pub(crate) mod order;
mod orders;
mod permutations;
mod pipe;
mod records;
mod rows;
mod shape;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod word;

use std::{fmt, io};

pub use options::{Notation, Options};
pub use order::{MAX_ITEMS, Order};
pub use orders::Orders;
pub use permutations::{Entry, Item, Reader, parse};

/// How written values were understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The values 1 to n: `4 3 2 1 5`.
    OneBased,
    /// The values 0 to n − 1, each of which was raised by one: `3 2 1 0 4`.
    ZeroBased,
    /// In round brackets after the anchor 0, which was dropped: `(0 4 3 2 1 5)`.
    AnchoredCycle,
    /// A product of cycles: `(1 4)(2 3)(5)`.
    Cycles,
    /// Labels, which only another order of them can sort: `cox2 cox1 atp8`.
    Labels,
}

/// What [`Orders`] finds in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Found {
    /// An order.
    Record(Record),
    /// Something that was decided or skipped. Show it to the user, who may have meant otherwise.
    Note(Note),
}

/// An order from a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The order.
    pub order: Order,
    /// The line where it starts, counted from 1.
    pub line: u64,
    /// Its name or id, exactly as it was written.
    pub name: Option<String>,
}

/// A remark on how a file was read. It prints with its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    line: u64,
    text: String,
    /// The start of the line, if that was skipped as a header.
    header: Option<String>,
}

impl Note {
    fn new(line: u64, text: String) -> Self {
        let header = None;
        Note { line, text, header }
    }

    fn header(row: &rows::Row) -> Self {
        let start = word::excerpt(
            row.text
                .trim_matches(|c| word::is_gap(c) || c == '$' || c == '|'),
        );
        Note {
            line: row.line,
            text: format!("skipped {start:?} as a header"),
            header: Some(start),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.text)
    }
}

/// Why some text is not an order, or two orders cannot be compared. The message names the item at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(crate) String);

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

impl Error {
    pub(crate) fn at(line: u64, why: impl Into<String>) -> Self {
        let cause = ParseError(why.into());
        Error::Line { line, cause }
    }
}
