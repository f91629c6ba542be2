//! The reader for programs that take plain permutations of up to 255 items.

use std::io::BufRead;

use tdcert_format::Permutation;

use super::{Error, Found, Options, Order, Orders, ParseError, Reading};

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

fn options() -> Options {
    Options {
        takes_permutations_only: true,
        ..Options::default()
    }
}

/// Reads one permutation of 1 to 255 items.
///
/// Spaces, commas or semicolons part the values, and up to nine items need nothing between them.
/// Quotes, brackets and a `#` comment may surround them.
pub fn parse(text: &str) -> Result<(Permutation, Reading), ParseError> {
    let order = Order::parse(text, &options())?;
    Ok((order.permutation()?, order.reading))
}

/// The permutations of a text file. It ends after the first error.
///
/// This is [`Orders`] without labels, signs, circles and notes. It does not wait for input past an
/// order that looks whole, so it decides the file's shape from what the input has in its buffer.
pub struct Reader<R>(Option<Orders<R>>);

impl<R: BufRead> Reader<R> {
    /// Reads nothing until the first item is asked for.
    pub fn new(input: R) -> Self {
        Reader(Some(Orders::with_probe(input, options(), |_, _| false)))
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Item, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self
            .0
            .as_mut()?
            .find_map(|found| found.and_then(item).transpose());
        if !matches!(item, Some(Ok(_))) {
            self.0 = None;
        }
        item
    }
}

fn item(found: Found) -> Result<Option<Item>, Error> {
    Ok(match found {
        Found::Note(note) => note.header.map(|text| Item::Header {
            line: note.line,
            text,
        }),
        Found::Record(record) => {
            let line = record.line;
            Some(Item::Entry(Entry {
                permutation: record
                    .order
                    .permutation()
                    .map_err(|cause| Error::Line { line, cause })?,
                reading: record.order.reading,
                line,
                name: record.name.map(|name| name.replace(char::is_control, " ")),
            }))
        }
    })
}
