//! An order that runs over several rows, while it is being read.

use super::Error;
use super::list::{loose_words, split_end};
use super::notation::{self, Style, is_permutation};
use super::order::MAX_ITEMS;
use super::rows::{MOST_BYTES, too_long};
use super::word;

/// An order whose next row may belong to it too.
pub(super) struct Open {
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) rows: usize,
    /// The rows have had the mark that ends a chromosome.
    pub(super) is_marked: bool,
}

impl Open {
    pub(super) fn new(line: u64) -> Self {
        Open {
            line,
            text: String::new(),
            rows: 0,
            is_marked: false,
        }
    }

    pub(super) fn add(&mut self, row: &str) -> Result<(), Error> {
        append(&mut self.text, row);
        (self.rows, self.is_marked) = (self.rows + 1, split_end(row).1.is_some());
        if self.rows > MAX_ITEMS + 1 {
            let why = format!("a permutation has 1 to {MAX_ITEMS} items, and this has more");
            return Err(Error::at(self.line, why));
        }
        match self.text.len() > MOST_BYTES {
            true => Err(too_long(self.line)),
            false => Ok(()),
        }
    }

    /// Whether `row` starts an order with no name, and does not go on with this one.
    pub(super) fn ends_before(&self, row: &str, style: Style) -> bool {
        if self.rows > 1 && !self.is_marked {
            return false;
        }
        let mut joined = split_end(&self.text).0.to_owned();
        append(&mut joined, row);
        let (Ok(first), false) = (notation::read(&self.text, style), is_permutation(&joined))
        else {
            return false;
        };
        let second = notation::read(row, style);
        if first.values().is_none() {
            return second.is_ok_and(|second| second.has_items_of(&first));
        }
        // An order with a slip in it still repeats most items of the one before.
        let is_repeat =
            |item: &&str| word::number(item).is_some_and(|(_, value)| value <= first.size() as u64);
        let (repeats, others): (Vec<&str>, Vec<&str>) = loose_words(row).partition(is_repeat);
        let ends_genome = !self.is_marked && split_end(row).1.is_some();
        second.is_ok_and(|second| second.values().is_some())
            || repeats.len() > others.len() && !ends_genome
    }
}

/// Puts `more` after `text`, with the separator that they use.
fn append(text: &mut String, more: &str) {
    if text.is_empty() {
        return text.push_str(more);
    }
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let start = &text.as_bytes()[..text.len().min(256)];
    let is_used = |&mark: &u8| start.contains(&mark) || more.as_bytes().contains(&mark);
    let separator = [b';', b','].into_iter().find(is_used).unwrap_or(b' ');
    text.truncate(text.trim_end_matches(is_separator).len());
    text.push(separator.into());
    text.push_str(more.trim_start_matches(is_separator));
}
