//! Cuts a row into the cells of a table, or a JSON object into its fields.

use std::fmt;

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};
use rustc_hash::FxHashMap;

use super::json;
use super::list::{is_closing, is_opening};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Delimiter {
    Tab,
    Semicolon,
    Comma,
    Bar,
    /// Any number of spaces or tabs.
    Space,
    /// The fields of a JSON object.
    Json,
}

impl Delimiter {
    /// Those of text, the least likely to occur within a cell first.
    pub(super) const ALL: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Comma,
        Self::Bar,
        Self::Space,
    ];

    pub(super) fn character(self) -> char {
        match self {
            Self::Tab => '\t',
            Self::Semicolon => ';',
            Self::Comma | Self::Json => ',',
            Self::Bar => '|',
            Self::Space => ' ',
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Tab => "a table with tabs",
            Self::Semicolon => "a table with semicolons",
            Self::Comma => "a table with commas",
            Self::Bar => "a table with bars",
            Self::Space => "a table with spaces",
            Self::Json => "JSON objects",
        })
    }
}

pub(super) struct Splitter {
    delimiter: Delimiter,
    /// The fields to take from a JSON object.
    keys: Vec<String>,
    csv: Box<csv_core::Reader>,
}

/// Whether a cell starts with a bracket, or has one before a digit.
fn starts_list(cell: &str) -> bool {
    let mut after_brackets = cell.split(is_opening).skip(1);
    // The colour codes of a terminal have a bracket with no partner.
    cell.trim_start().starts_with(is_opening)
        || !cell.contains('\u{1b}') && after_brackets.any(|rest| rest.starts_with(char::is_numeric))
}

impl Splitter {
    pub(super) fn new(delimiter: Delimiter, keys: &[String]) -> Self {
        // No row has a zero byte, so all of it is one record.
        let csv = ReaderBuilder::new()
            .delimiter(delimiter.character() as u8)
            .terminator(Terminator::Any(0))
            .build();
        Splitter {
            delimiter,
            keys: keys.to_vec(),
            csv: csv.into(),
        }
    }

    /// The cells, without their quotes and the spaces around them. A list in brackets is one cell.
    pub(super) fn split(&mut self, row: &str) -> Result<Vec<String>, String> {
        if self.delimiter == Delimiter::Json {
            let mut fields = FxHashMap::from_iter(json::fields(row)?);
            return Ok(self
                .keys
                .iter()
                .map(|key| fields.remove(key).unwrap_or_default())
                .collect());
        }
        let row = self.tidy(row);
        let (mut input, mut output) = (row.as_bytes(), vec![0; row.len() + 1]);
        let (mut cells, mut filled, mut depth) = (Vec::<String>::new(), 0, 0);
        let mut is_quoted = row.starts_with('"');
        self.csv.reset();
        loop {
            let (result, read, written) = self.csv.read_field(input, &mut output[filled..]);
            (input, filled) = (&input[read..], filled + written);
            match result {
                ReadFieldResult::InputEmpty => continue,
                ReadFieldResult::Field { .. } => {}
                ReadFieldResult::End | ReadFieldResult::OutputFull => break,
            }
            let field = String::from_utf8_lossy(&output[..std::mem::take(&mut filled)]);
            let is_list = depth > 0 || !is_quoted && starts_list(&field);
            match cells.last_mut().filter(|_| depth > 0) {
                Some(cell) => cell.extend(
                    [self.delimiter.character()]
                        .into_iter()
                        .chain(field.chars()),
                ),
                None if field.is_empty() && !is_quoted && self.delimiter == Delimiter::Space => {}
                None => cells.push(field.trim().into()),
            }
            if is_list {
                depth += field.matches(is_opening).count();
                depth = depth.saturating_sub(field.matches(is_closing).count());
            }
            is_quoted = input.starts_with(b"\"");
        }
        Ok(cells)
    }

    /// `row` as CSV wants it: with no space before the quote that starts a cell.
    fn tidy(&self, row: &str) -> String {
        let row = match self.delimiter {
            Delimiter::Space => &row.trim().replace('\t', " "),
            Delimiter::Bar => row.trim().trim_start_matches('|'),
            _ => row,
        };
        let (mut tidy, mark) = (String::with_capacity(row.len()), self.delimiter.character());
        for (index, part) in row.split_inclusive('"').enumerate() {
            let before = part
                .strip_suffix('"')
                .map(|before| before.trim_end_matches(' '));
            match before.filter(|before| index % 2 == 0 && before.ends_with(mark)) {
                Some(before) => tidy.extend([before, "\""]),
                None => tidy += part,
            }
        }
        tidy
    }
}
