//! The columns of the order where an option, a header or quotes show them.

use super::sample::{Sample, is_list_of_numbers, is_text};
use crate::input::Error;
use crate::input::cells::Delimiter;
use crate::input::header::{self, Role};
use crate::input::notation;
use crate::input::rows::Row;
use crate::input::shape::{Columns, Table};
use crate::input::word::{self, excerpt, is_number};

impl Sample<'_> {
    /// The table that `--columns` asks for: names, numbers from 1, and ranges such as `2-6` or `2-`.
    pub(super) fn chosen(&self, choice: &str) -> Result<Table, String> {
        let named = |name: &str| {
            self.header
                .iter()
                .position(|one| one.eq_ignore_ascii_case(name))
        };
        let numbered = |number: &str| {
            number
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&column| column < self.width)
        };
        let mut columns = Vec::new();
        for part in choice.split(',').map(str::trim) {
            let one = if word::is_digits(part) {
                numbered(part)
            } else {
                named(part)
            };
            let ends = part
                .split_once('-')
                .and_then(|(first, last)| Some((numbered(first)?, last)));
            match (one, ends) {
                (Some(column), _) => columns.push(column),
                (_, Some((first, ""))) if part == choice => {
                    return Ok(self.table(Columns::Between(first, 0)));
                }
                (_, Some((first, last))) if numbered(last) >= Some(first) => {
                    columns.extend(first..=numbered(last).unwrap_or(first));
                }
                _ => return Err(format!("--columns: there is no column {:?}", excerpt(part))),
            }
        }
        Ok(self.table(match columns[..] {
            [column] => Columns::One(column),
            _ => Columns::These(columns),
        }))
    }

    /// The tables with a whole order in one cell, or an item in each numbered column. The header or
    /// the quotes vouch for them, so they count even if the whole row is a permutation too.
    pub(super) fn evident(&self) -> Result<Vec<Table>, Error> {
        let size = |row: &Row| Some(notation::read(&row.text, self.style).ok()?.size());
        let sizes: Option<Vec<usize>> = self.rows.iter().map(size).collect();
        let mut tables = Vec::from_iter(self.list_column(sizes.is_some())?);
        tables.extend(self.by_header(sizes.is_some()));
        // Rows that are permutations as they stand keep that reading, unless each has one with fewer items.
        if let Some(sizes) = sizes.filter(|_| !self.has_named_order()) {
            tables.retain(|table| {
                let is_shorter = |(row, &size): (&Vec<String>, _)| {
                    table
                        .read(row, self.style)
                        .is_ok_and(|(order, _)| order.size() < size)
                };
                self.cells.iter().zip(&sizes).all(is_shorter)
            });
        }
        Ok(tables)
    }

    /// The tables whose items are in the numbered columns, or in all that are not named as something else.
    fn by_header(&self, is_plain: bool) -> Vec<Table> {
        if self.header.is_empty() {
            return Vec::from_iter(self.between(1, 0).filter(|_| self.starts_with_id));
        }
        let mut tables = Vec::new();
        let is_aside = |&column: &usize| !matches!(self.role(column), None | Some(Role::Order));
        let family = header::family(&self.header);
        let rest = Vec::from_iter((0..self.width).filter(|column| !is_aside(column)));
        let has_aside = (0..self.width).any(|column| is_aside(&column) && !self.is_blank(column));
        if !family.is_empty() && (family.len() < rest.len() || has_aside || !is_plain) {
            tables.push(self.table(Columns::These(family)));
        }
        if has_aside && !rest.is_empty() {
            let is_item = |&column: &usize| self.style.has_labels || !self.most_in(column, is_text);
            let items = Vec::from_iter(rest.into_iter().filter(is_item));
            match items[..] {
                [_, _, ..] => tables.push(self.table(Columns::These(items))),
                [column] if self.role(column) == Some(Role::Order) => {
                    tables.push(self.table(Columns::One(column)));
                }
                _ => {}
            }
        }
        tables
    }

    /// The table with each order in one cell. `is_plain` tells that each whole row is a permutation too.
    fn list_column(&self, is_plain: bool) -> Result<Option<Table>, Error> {
        let is_order = |cell: &str| notation::read(cell, self.style).is_ok();
        let is_list = |column: usize| {
            let is_run = |cell: &str| word::is_digits(cell) && cell.len() > 2 && is_order(cell);
            let may_be_run = self.width <= 4 && !is_plain || self.role(column) == Some(Role::Order);
            let lists = self.cells.iter().filter(|row| {
                row.get(column)
                    .is_some_and(|cell| is_list_of_numbers(cell) || may_be_run && is_run(cell))
            });
            2 * lists.count() >= self.cells.len()
                && !self.has_moves(column)
                && self.role(column) != Some(Role::Id)
        };
        let mut columns = Vec::from_iter((0..self.width).filter(|&column| is_list(column)));
        let first = &self.rows[0].text;
        let is_loose = self.cells.len() == 1
            && self.header.is_empty()
            && self.delimiter != Delimiter::Tab
            && !first.contains(['"', '[', '(', '{']);
        let has_decimals = self.delimiter == Delimiter::Semicolon
            && columns
                .iter()
                .all(|&column| self.most_in(column, is_number));
        if (is_plain || has_decimals) && columns.len() > 1 || is_plain && is_loose {
            return Ok(None);
        }
        let is_named = |&column: &usize| self.role(column) == Some(Role::Order);
        let has_orders =
            |&column: &usize| !self.header.is_empty() && self.most_in(column, is_order);
        for is_better in [&is_named as &dyn Fn(&usize) -> bool, &has_orders] {
            if columns.iter().any(is_better) {
                columns.retain(is_better);
            }
        }
        let table = columns
            .first()
            .map(|&column| self.table(Columns::One(column)));
        match (&columns[..], table) {
            (&[one, other, ..], Some(table))
                if columns.iter().any(|&column| self.most_in(column, is_order)) =>
            {
                let (one, other) = (table.title(one), table.title(other));
                let why =
                    format!("both {one} and {other} may hold the order; choose with --columns");
                Err(Error::at(self.rows[0].line, why))
            }
            ([_], table) => Ok(table),
            _ => Ok(None),
        }
    }

    /// Whether the header names a column of orders, and one of ids or names.
    pub(super) fn has_named_order(&self) -> bool {
        let has = |role| (0..self.width).any(|column| self.role(column) == Some(role));
        self.delimiter != Delimiter::Space && has(Role::Order) && (has(Role::Id) || has(Role::Name))
    }

    /// Whether the header has a column with no name, and the rows are orders without that one.
    pub(super) fn has_row_names(&self) -> bool {
        let family = header::family(&self.header);
        let aside =
            (0..self.width).find(|&column| self.header.get(column).is_some_and(String::is_empty));
        let has_names = aside.is_some_and(|column| self.most_in(column, |cell| !cell.is_empty()));
        has_names && !family.is_empty() && {
            let is_counter = aside.is_some_and(|column| self.is_counter(column));
            let orders = self.orders_in(&self.table(Columns::These(family)));
            // Above numbers that count no rows, `,1,2,3` is an order with an empty cell.
            let is_sure = is_counter
                || self.header.iter().any(|name| name == "0")
                || aside.is_some_and(|column| self.most_in(column, is_text));
            is_sure && 2 * orders > self.cells.len() || is_counter && self.cells.len() > 1
        }
    }

    /// Whether there is one column of numbers, after one with no name that counts the rows.
    pub(super) fn may_be_series(&self) -> bool {
        matches!(&self.header[..], [first, _] if first.is_empty())
            && self.is_counter(0)
            && self.numbers(1).is_some()
    }

    /// Whether numbered columns such as p2, p1 stand in another order than that of their numbers.
    pub(super) fn has_shuffled_header(&self) -> bool {
        !header::family(&self.header).is_sorted()
    }
}
