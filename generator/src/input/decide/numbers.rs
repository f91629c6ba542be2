//! The shapes that a file of permutations may have.

use super::Window;
use super::sample::Sample;
use crate::input::header;
use crate::input::list::{self, lone_number, loose_words, split_end};
use crate::input::notation::{self, Style, is_permutation};
use crate::input::records::split_index;
use crate::input::rows::{Kind, Row};
use crate::input::shape::{Columns, Grid, Layout, Preamble, Shape};
use crate::input::word;
use crate::input::{Error, json};

impl Window<'_> {
    /// The shapes to try below so many titles, the most evident first.
    pub(super) fn numeric_shapes(&self, titles: usize, style: Style) -> Result<Vec<Shape>, Error> {
        let (above, rows) = self.rows.split_at(titles);
        let shape = |layout| Shape::new(titles, layout, style);
        let plain = shape(Layout::Rows(grid(above.last(), rows)));
        let Some(first) = rows.first() else {
            return Ok(vec![plain]);
        };
        if let Some(choice) = &self.options.columns {
            return Ok(self
                .chosen(titles, style, choice)?
                .into_iter()
                .map(shape)
                .collect());
        }
        if rows.iter().any(|row| row.kind == Kind::Name) {
            return Ok(vec![shape(Layout::Rows(None))]);
        }
        if self.is_dictionary(rows) {
            return Ok(vec![shape(Layout::Dictionary)]);
        }
        if rows
            .iter()
            .take(2)
            .any(|row| split_index(&row.text).is_some_and(|(index, _)| index == 1))
        {
            return Ok(vec![shape(Layout::Indexed)]);
        }
        let samples = Sample::all(above, rows, style);
        if samples.iter().any(Sample::may_be_series) && is_series(rows) {
            return Ok(vec![shape(Layout::Series)]);
        }
        // Ids beside an empty column of orders are no items.
        let has_named_order = samples.iter().any(Sample::has_named_order);
        if !has_named_order && let Some((preamble, layout)) = self.numbers_alone(rows, style) {
            return Ok(vec![Shape {
                preamble,
                ..shape(layout)
            }]);
        }
        let mut shapes = Vec::new();
        for sample in &samples {
            shapes.extend(sample.evident()?.into_iter().map(Layout::Table).map(shape));
            if !shapes.is_empty() {
                break;
            }
        }
        if json::is_object(&first.text) && shapes.is_empty() {
            let why = json::fields(&first.text).err();
            let why = why.unwrap_or("no field of this object holds a permutation".into());
            return Err(Error::at(first.line, why));
        }
        // Where a header or quotes show a table, its faults must not pass for another reading.
        let is_named = !shapes.is_empty() && has_named_order;
        if is_named || shapes.iter().any(|shape| self.try_out(shape, 1).orders > 0) {
            return Ok(shapes);
        }
        let has_list = |shape: &Shape| match &shape.layout {
            Layout::Table(table) => matches!(table.columns, Columns::One(_)),
            _ => false,
        };
        let inferred = samples
            .iter()
            .filter(|_| !shapes.iter().any(has_list))
            .flat_map(Sample::inferred);
        let inferred = Vec::from_iter(inferred.map(Layout::Table).map(shape));
        shapes.push(plain);
        shapes.extend(inferred);
        shapes.extend(has_loose_marks(rows).then(|| shape(Layout::Marked)));
        Ok(shapes)
    }

    /// The tables that `--columns` may mean.
    pub(super) fn chosen(
        &self,
        titles: usize,
        style: Style,
        choice: &str,
    ) -> Result<Vec<Layout>, Error> {
        let (above, rows) = self.rows.split_at(titles);
        let tables = Vec::from_iter(
            Sample::all(above, rows, style)
                .iter()
                .map(|sample| sample.chosen(choice)),
        );
        if !tables.iter().any(Result::is_ok) {
            let why = tables.into_iter().find_map(Result::err);
            let why = why.unwrap_or("--columns is for tables, and this row has one cell".into());
            return Err(Error::at(rows.first().map_or(1, |row| row.line), why));
        }
        Ok(tables.into_iter().flatten().map(Layout::Table).collect())
    }

    /// Whether the file is one JSON object that has nothing but lists, under names of the user's own.
    pub(super) fn is_dictionary(&self, rows: &[Row]) -> bool {
        let [row] = rows else {
            return false;
        };
        let is_order = |(key, value): &(String, String)| {
            value.starts_with('[') && header::role(key) != Some(header::Role::Order)
        };
        row.kind == Kind::Line
            && json::is_object(&row.text)
            && json::fields(&row.text).is_ok_and(|fields| fields.iter().all(is_order))
    }

    /// The shape of a file that starts with a number alone, unless that is an order such as `312`.
    fn numbers_alone(&self, rows: &[Row], style: Style) -> Option<(Option<Preamble>, Layout)> {
        let number = |index: usize| lone_number(&rows.get(index)?.text);
        let is_order = |row: &Row| notation::read(&row.text, style).is_ok();
        let size = |index: usize| {
            let text = &rows.get(index)?.text;
            let order = notation::read(text, style).map(|order| order.size());
            Some(order.unwrap_or_else(|_| loose_words(text).count()) as u64)
        };
        let first = number(0)?;
        let alone = Vec::from_iter(rows.iter().filter(|row| lone_number(&row.text).is_some()));
        let orders = alone.iter().filter(|row| is_order(row)).count();
        if alone.len() == rows.len() {
            let first_group = rows.chunk_by(|_, next| !next.follows_blank).next()?;
            let is_column = |rows: &[Row]| {
                let items = Vec::from_iter(rows.iter().flat_map(|row| loose_words(&row.text)));
                items.len() > 1 && is_permutation(&items.join(" "))
            };
            let runs = rows
                .iter()
                .filter(|row| row.text.trim().len() > 1 && is_order(row))
                .count();
            if orders == rows.len() {
                return None;
            } else if first == rows.len() as u64 - 1 && is_column(&rows[1..]) && !is_column(rows) {
                return Some((Some(Preamble::Size), Layout::Column));
            } else if 2 * runs + 1 < rows.len() || is_column(first_group) || rows.len() == 1 {
                return Some((None, Layout::Column));
            }
        }
        let is_bare = rows[0].kind == Kind::Line && !rows[0].text.contains(list::is_opening);
        let has_only_ones = alone.iter().all(|row| lone_number(&row.text) == Some(1));
        if self.options.header == Some(false) || !is_bare || has_only_ones {
            return None;
        }
        let is_sized = |at: usize| {
            number(at).is_some()
                && number(at) == size(at + 1)
                && (rows.len() <= at + 2 || number(at + 2).is_some())
        };
        let has_runs = alone.len() == rows.len();
        let rest = rows.len() as u64 - 1;
        let plain = Layout::Rows(None);
        if is_sized(1) && !(is_sized(0) && (first > 1 || rows.len().is_multiple_of(2))) {
            Some((Some(Preamble::Count(first)), Layout::Sized))
        } else if is_sized(0) && (!has_runs || orders <= rows.len() / 2) {
            Some((None, Layout::Sized))
        } else if (1..rows.len().min(16)).all(|index| size(index) == Some(first)) {
            Some((Some(Preamble::Size), plain))
        } else if first == rest && alone.len() == 1
            || !is_order(&rows[0]) && (first == rest || first > rest && !self.is_whole)
        {
            Some((Some(Preamble::Count(first)), plain))
        } else {
            None
        }
    }
}

/// Whether the second words of the rows make one permutation. Two rows may be two orders of two items.
fn is_series(rows: &[Row]) -> bool {
    let items = rows.iter().filter_map(|row| loose_words(&row.text).nth(1));
    let items = Vec::from_iter(items);
    let mut distinct = rustc_hash::FxHashSet::default();
    // The end of a long series is past these rows, and shows whether it is whole.
    let may_go_on = rows.len() > 255 && !items.iter().all(|item| is_permutation(item));
    rows.len() > 2
        && items.iter().all(|item| distinct.insert(item))
        && (may_go_on || is_permutation(&items.join(" ")))
}

/// Whether some rows end a chromosome and others do not.
pub(super) fn has_loose_marks(rows: &[Row]) -> bool {
    let marked = rows.iter().filter(|row| split_end(&row.text).1.is_some());
    (1..rows.len()).contains(&marked.count())
}

/// The columns that the rows fill, or that their header names, if they stand in columns. Tabs may only
/// line values up, so they count if every row has as many.
pub(super) fn grid(header: Option<&Row>, rows: &[Row]) -> Option<Grid> {
    let first = rows
        .first()
        .filter(|_| rows.iter().all(|row| Grid::may_hold(&row.text)))?;
    let delimiter = [';', ',', '\t']
        .into_iter()
        .find(|&mark| first.text.contains(mark))?;
    let width = |row: &Row| row.text.split(delimiter).count();
    if delimiter == '\t' && rows.iter().any(|row| width(row) != width(first)) {
        return None;
    }
    let is_empty = |cell: &str| cell.chars().all(word::is_space);
    let header =
        header.filter(|row| width(row) == width(first) && !row.text.split(delimiter).any(is_empty));
    let mut is_filled = Vec::new();
    for row in rows
        .iter()
        .chain(header)
        .filter(|row| row.text.contains(delimiter))
    {
        is_filled.resize(is_filled.len().max(width(row)), false);
        for (cell, is_filled) in row.text.split(delimiter).zip(&mut is_filled) {
            *is_filled |= !is_empty(cell);
        }
    }
    Some(Grid {
        delimiter,
        is_filled,
    })
}
