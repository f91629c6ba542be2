//! The top of a file: which rows are titles or name the columns.

use super::Window;
use super::sample::Sample;
use crate::input::header::{self, counts_columns, is_title};
use crate::input::list::{self, lone_number, loose_words};
use crate::input::notation::{self, Style, is_permutation};
use crate::input::rows::{Kind, Row};
use crate::input::shape::{Layout, Shape};
use crate::input::word::{self, is_gap};
use crate::input::{Note, Reading, json};

/// Room for a title, the `sep=` line of a spreadsheet and one more. The names of columns may follow.
pub(super) const MOST_TITLES: usize = 3;

impl Window<'_> {
    /// The least and the most rows at the top that may be titles.
    pub(super) fn titles(&self, style: Style) -> (usize, usize) {
        let is_above = |&(index, row): &(usize, &Row)| {
            let is_order = notation::read(
                &row.text,
                Style {
                    has_labels: false,
                    ..style
                },
            )
            .is_ok();
            let is_table = || row.text.contains([',', ';', '\t']);
            matches!(row.kind, Kind::Line | Kind::Element)
                && (index < MOST_TITLES || index == MOST_TITLES && is_table())
                && !is_order
                && !json::is_object(&row.text)
                && is_title(&row.text)
                && !self.starts_labels(index)
        };
        let words = self.rows.iter().enumerate().take_while(is_above).count();
        let counts = self
            .rows
            .get(words)
            .is_some_and(|row| row.kind == Kind::Line && counts_columns(&row.text));
        let heads_one_column = self.rows.get(words..words + 2).is_some_and(|rows| {
            header::heads_one_column(&rows[0].text) && !rows[1].text.starts_with(is_gap)
        });
        match self.options.header {
            Some(false) => (0, 0),
            Some(true) => (
                self.rows.len().min(1),
                (words + usize::from(counts)).max(1).min(self.rows.len()),
            ),
            None if heads_one_column || counts && self.names_columns(words, style) => {
                (words + 1, words + 1)
            }
            None if counts && !is_permutation(&self.rows[words].text) => (0, words + 1),
            None => (0, words),
        }
    }

    /// Whether this row and the next have the same words in another order.
    fn starts_labels(&self, index: usize) -> bool {
        let Some([one, next]) = self.rows.get(index..index + 2) else {
            return false;
        };
        let [mut one, mut next] = [one, next].map(|row| Vec::from_iter(loose_words(&row.text)));
        let differs = one != next;
        one.sort_unstable();
        next.sort_unstable();
        differs && one == next
    }

    /// Whether a row such as `0,1,2` or `id,1,2,3` is surely the header of those below it.
    fn names_columns(&self, index: usize, style: Style) -> bool {
        let (titles, rows) = self.rows.split_at(index + 1);
        let text = &titles[index].text;
        let Ok(own) = notation::read(text, style) else {
            let is_numbers = |row: &Row| loose_words(&row.text).any(word::is_number);
            return loose_words(text).any(|word| header::role(word).is_some())
                && rows.first().is_none_or(is_numbers);
        };
        let has_other_base = |row: &Row| {
            let is_bare = list::from_bracket(&row.text).is_none()
                && row.text.contains(',') == text.contains(',');
            let order = notation::read(&row.text, style).ok();
            is_bare
                && order
                    .is_none_or(|order| order.reading != own.reading && order.size() <= own.size())
        };
        let is_as_wide = |row: &Row| {
            notation::read(&row.text, style).is_ok_and(|order| order.size() == own.size())
        };
        let has_row_names = |sample: &Sample| sample.has_row_names();
        text.contains([',', ';', '\t'])
            && self.starts_labels(index + 1)
            && !rows.iter().take(2).any(|row| is_permutation(&row.text))
            || rows.iter().all(has_other_base)
                && rows.iter().any(is_as_wide)
                && own.reading != Reading::AnchoredCycle
            || Sample::all(titles, rows, style).iter().any(has_row_names)
    }

    /// What to say where the file has been read as it stands, though its top may be a header.
    pub(in crate::input) fn doubt(&self, shape: &Shape) -> Option<Note> {
        let (titles, rows) = self.rows.split_at(shape.titles);
        let is_plain = matches!(shape.layout, Layout::Rows(_)) && shape.preamble.is_none();
        let [first, _, ..] = rows else {
            return None;
        };
        if !is_plain
            || self.options.header.is_some()
            || first.kind != Kind::Line
            || !is_permutation(&first.text)
        {
            return None;
        }
        let rest = rows.len() as u64 - 1;
        let may_count = |count| count == rest || count > rest && !self.is_whole;
        let text = if titles.is_empty()
            && counts_columns(&first.text)
            && first.text.starts_with('0')
        {
            "read as an order; if it names the columns, as pandas does, pass --header"
        } else if lone_number(&first.text).is_some_and(may_count)
            && lone_number(&rows[1].text).is_none()
        {
            "read as an order; if it counts the orders, pass --header"
        } else if !titles.is_empty()
            && Sample::all(titles, rows, shape.style)
                .iter()
                .any(Sample::has_shuffled_header)
        {
            "read from left to right, though the header numbers the columns otherwise; see --columns"
        } else {
            return None;
        };
        Some(Note::new(first.line, text.into()))
    }
}
