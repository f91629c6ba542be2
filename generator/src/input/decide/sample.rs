//! The first rows of a file as a table: their cells, their header, and what each column holds.

use crate::input::cells::{Delimiter, Splitter};
use crate::input::header::{self, Role};
use crate::input::list::{self, List, lone_number, loose_words};
use crate::input::notation::Style;
use crate::input::rows::Row;
use crate::input::shape::{CIRCULAR, Columns, Table, filled};
use crate::input::word::{self, is_number};
use crate::input::{Notation, json};

/// How many rows are looked at to propose columns. The proposals are then tried on many more.
const SAMPLE_ROWS: usize = 24;

/// The first rows, cut at one delimiter.
pub(super) struct Sample<'a> {
    pub(super) delimiter: Delimiter,
    /// Empty unless the last title has a name for each column.
    pub(super) header: Vec<String>,
    /// The last title starts with a name such as `id`, whatever follows.
    pub(super) starts_with_id: bool,
    pub(super) rows: &'a [Row],
    pub(super) cells: Vec<Vec<String>>,
    pub(super) width: usize,
    pub(super) style: Style,
}

/// Whether a cell has several words that are mostly numbers, or a number in brackets.
pub(super) fn is_list_of_numbers(cell: &str) -> bool {
    let (numbers, others): (Vec<&str>, Vec<&str>) =
        loose_words(cell).partition(|word| is_number(word));
    let is_scalar = is_number(cell) && !cell.contains(',');
    let has_brackets = || List::new(cell).is_ok_and(|list| list.has_brackets);
    !is_scalar && (numbers.len() > others.len().max(1) || !numbers.is_empty() && has_brackets())
}

pub(super) fn is_text(cell: &str) -> bool {
    !cell.is_empty()
        && !is_number(list::split_end(cell).0)
        && !word::is_absent(cell)
        && !list::split_end(cell).0.is_empty()
}

impl<'a> Sample<'a> {
    /// One for each delimiter that cuts most of the rows after the titles.
    pub(super) fn all(titles: &[Row], rows: &'a [Row], style: Style) -> Vec<Self> {
        let rows = &rows[..rows.len().min(SAMPLE_ROWS)];
        let delimiters = match rows.first() {
            None => &[][..],
            Some(row) if json::is_object(&row.text) => &[Delimiter::Json],
            Some(_) => &Delimiter::ALL,
        };
        let samples = delimiters
            .iter()
            .map(|&one| Sample::new(one, titles, rows, style));
        let mut samples = Vec::from_iter(samples.flatten());
        // Between semicolons, a comma is a decimal point or parts a list.
        if samples
            .iter()
            .any(|sample| sample.delimiter == Delimiter::Semicolon)
        {
            samples.retain(|sample| sample.delimiter != Delimiter::Comma);
        }
        samples
    }

    fn new(delimiter: Delimiter, titles: &[Row], rows: &'a [Row], style: Style) -> Option<Self> {
        let first = rows[0].text.trim();
        let is_plausible = match delimiter {
            Delimiter::Json => true,
            // Bars also end chromosomes, and spaces part cycles.
            Delimiter::Bar => {
                first.starts_with('|') || !first.contains(" |") && !first.ends_with('|')
            }
            Delimiter::Space => {
                style.notation != Some(Notation::Cycles) && !list::has_inner_end(first)
            }
            _ => true,
        };
        let mark = delimiter.character();
        let has_mark = |row: &Row| {
            let has_pairs = row.text.matches('"').count().is_multiple_of(2);
            let mut unquoted = row.text.split('"').step_by(1 + usize::from(has_pairs));
            unquoted.any(|part| part.contains(mark) || mark == ' ' && part.contains('\t'))
        };
        if !is_plausible || delimiter != Delimiter::Json && !rows.iter().any(has_mark) {
            return None;
        }
        let (mut keys, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for row in rows.iter().filter(|_| delimiter == Delimiter::Json) {
            let own = json::fields(&row.text)
                .unwrap_or_default()
                .into_iter()
                .map(|field| field.0);
            keys.extend(own.filter(|key| seen.insert(key.clone())));
        }
        let mut splitter = Splitter::new(delimiter, &keys);
        let mut split = |row: &Row| splitter.split(&row.text).unwrap_or_default();
        let cells = Vec::from_iter(rows.iter().map(&mut split));
        let mut sample = Sample {
            delimiter,
            width: cells.iter().map(|row| filled(row)).max()?.max(keys.len()),
            header: keys,
            starts_with_id: false,
            rows,
            cells,
            style,
        };
        if delimiter == Delimiter::Json {
            return Some(sample);
        }
        let is_cut =
            |row: &[String]| row.len() > 1 && !row.iter().all(|cell| cell.starts_with('('));
        let has_two = |row: &Vec<String>| row.iter().filter(|cell| !cell.is_empty()).count() > 1;
        let titles = Vec::from_iter(titles.iter().map(split));
        if !(sample.most(is_cut) && sample.take_header(titles)) {
            return None;
        }
        let with_two = sample.cells.iter().filter(|row| has_two(row)).count();
        (2 * with_two >= rows.len() || sample.has_named_order()).then_some(sample)
    }

    /// Takes the names of the columns from the last title. It gives false if some title is a row of
    /// this table, whose fault must not be skipped.
    fn take_header(&mut self, mut titles: Vec<Vec<String>>) -> bool {
        let has_order = |title: &Vec<String>| {
            filled(title) > 1 && title.iter().any(|cell| is_list_of_numbers(cell))
        };
        let names_columns = |title: &Vec<String>| {
            let has_role = |name: &String| !name.is_empty() && header::role(name).is_some();
            filled(title) == self.width
                && title.iter().any(has_role)
                && self.delimiter != Delimiter::Space
        };
        let Some(mut last) = titles.pop() else {
            return true;
        };
        let is_r_matrix = last.iter().all(|name| name.starts_with("[,"));
        if titles
            .iter()
            .any(|title| has_order(title) || names_columns(title))
            || has_order(&last) && !is_r_matrix
        {
            return false;
        }
        self.starts_with_id = last
            .first()
            .is_some_and(|name| !name.is_empty() && header::role(name) == Some(Role::Id));
        // R and pandas print no name above the names of the rows.
        let is_one_short =
            last.len() + 1 == self.width && header::family(&last).len() == last.len();
        if is_one_short && (self.is_counter(0) || self.most(|row| is_text(&row[0]))) {
            last.insert(0, String::new());
        }
        let has_names = last
            .iter()
            .any(|name| !name.is_empty() && header::role(name).is_some());
        let within = self
            .cells
            .iter()
            .filter(|row| filled(row) <= last.len())
            .count();
        if has_names
            && last.len() > 1
            && 2 * within >= self.cells.len()
            && self.delimiter != Delimiter::Space
        {
            self.width = self.width.min(last.len());
        }
        let is_sentence = self.delimiter == Delimiter::Space && last.len() != self.width;
        if last.len() >= self.width && filled(&last) + 1 >= self.width.max(2) && !is_sentence {
            self.width = self.width.max(filled(&last));
            last.truncate(self.width);
            self.header = last;
        }
        true
    }

    pub(super) fn most(&self, holds: impl Fn(&[String]) -> bool) -> bool {
        let rows = self
            .cells
            .iter()
            .filter(|row| !row.is_empty() && holds(row));
        2 * rows.count() > self.cells.len()
    }

    pub(super) fn most_in(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        self.most(|row| row.get(column).is_some_and(|cell| holds(cell)))
    }

    pub(super) fn role(&self, column: usize) -> Option<Role> {
        header::role(self.header.get(column)?)
    }

    pub(super) fn numbers(&self, column: usize) -> Option<Vec<u64>> {
        self.cells
            .iter()
            .map(|row| lone_number(row.get(column)?))
            .collect()
    }

    /// Whether a column counts the rows, from 0 or 1.
    pub(super) fn is_counter(&self, column: usize) -> bool {
        self.numbers(column)
            .is_some_and(|ids| ids[0] <= 1 && ids.iter().copied().eq((ids[0]..).take(ids.len())))
    }

    pub(super) fn is_blank(&self, column: usize) -> bool {
        self.cells
            .iter()
            .all(|row| row.get(column).is_none_or(String::is_empty))
    }

    pub(super) fn is_uniform(&self) -> bool {
        self.cells
            .iter()
            .all(|row| row.len() == self.cells[0].len())
    }

    /// Whether a column has the moves in the rows that `sort` prints.
    pub(super) fn has_moves(&self, column: usize) -> bool {
        let is_moves =
            |cell: &String| cell.is_empty() || cell.starts_with('(') || cell.starts_with("T[");
        self.delimiter == Delimiter::Tab
            && column == 2
            && self.header.is_empty()
            && self.cells.iter().all(|row| row.get(2).is_none_or(is_moves))
    }

    pub(super) fn table(&self, columns: Columns) -> Table {
        let (name, mut header) = (self.name_column(&columns), self.header.clone());
        if self.delimiter == Delimiter::Json && !header.iter().any(|key| key == CIRCULAR) {
            header.push(CIRCULAR.into());
        }
        Table {
            delimiter: self.delimiter,
            header,
            width: self.width,
            columns,
            name,
        }
    }

    /// The column that names the orders: by its header, or else the first with words or a count of rows.
    fn name_column(&self, items: &Columns) -> Option<usize> {
        let mut is_other = vec![true; self.width];
        match items {
            Columns::One(column) => is_other[*column] = false,
            Columns::These(these) => these.iter().for_each(|&column| is_other[column] = false),
            Columns::Between(front, _) => is_other[*front..].fill(false),
        }
        let first = |holds: &dyn Fn(usize) -> bool| {
            (0..self.width).find(|&column| is_other[column] && holds(column))
        };
        let is_name = |cell: &str| {
            is_text(cell) && !is_list_of_numbers(cell) && cell.contains(char::is_alphabetic)
        };
        let has_words = |column| {
            let may_name = column == 0 || self.delimiter != Delimiter::Json;
            may_name && !self.has_moves(column) && self.most_in(column, is_name)
        };
        let with =
            |role| first(&|column| self.role(column) == Some(role) && !self.is_blank(column));
        let has_ids =
            |column| self.header.is_empty() && !self.has_moves(2) && self.is_counter(column);
        let last = matches!(items, Columns::Between(_, 1..)).then_some(usize::MAX);
        let by_header = with(Role::Name).or_else(|| with(Role::Id));
        by_header
            .or_else(|| first(&has_words))
            .or_else(|| first(&has_ids))
            .or(last)
    }

    /// The table whose items are all cells but so many at the front and at the back.
    pub(super) fn between(&self, front: usize, back: usize) -> Option<Table> {
        (front + back + 1 < self.width).then(|| match back > 0 && self.is_uniform() {
            true => self.table(Columns::These((front..self.width - back).collect())),
            false => self.table(Columns::Between(front, back)),
        })
    }

    pub(super) fn orders_in(&self, table: &Table) -> usize {
        self.cells
            .iter()
            .filter(|row| table.read(row, self.style).is_ok())
            .count()
    }
}
