//! The columns of the order where only the values in the cells can show them.

use super::sample::{Sample, is_text};
use crate::input::cells::Delimiter;
use crate::input::header::Role;
use crate::input::list::loose_words;
use crate::input::shape::{Columns, Table, filled};
use crate::input::word;

impl Sample<'_> {
    /// The tables with an item in each cell, beside columns whose values show that they are no items.
    pub(super) fn inferred(&self) -> Vec<Table> {
        let (front, back) = self.text_columns();
        let is_caption =
            self.delimiter == Delimiter::Space && filled(&self.cells[0]) < front + back + 2;
        let has_others =
            front + back > 0 || matches!(self.delimiter, Delimiter::Bar | Delimiter::Json);
        let mut tables = Vec::from_iter(
            self.between(front, back)
                .filter(|_| has_others && !is_caption),
        );
        let rows = self.cells.len();
        let whole = self
            .between(front, back)
            .map_or(0, |table| self.orders_in(&table));
        for (table, column) in self.trimmed() {
            let Some(mut numbers) = self.numbers(column).filter(|_| rows > 1) else {
                continue;
            };
            let sizes = self.cells.iter().map(|row| {
                table
                    .read(row, self.style)
                    .map(|(order, _)| order.size() as u64)
            });
            let has_sizes = sizes
                .zip(&numbers)
                .all(|(size, &number)| size == Ok(number));
            let is_consecutive = numbers
                .windows(2)
                .all(|pair| pair[0].checked_add(1) == Some(pair[1]));
            numbers.sort_unstable();
            let is_distinct = numbers.windows(2).all(|pair| pair[0] < pair[1]);
            // With few rows, a slip in one of them can look like ids.
            let is_sure = match whole {
                0 => is_distinct,
                _ => {
                    self.is_counter(column)
                        || rows > 2 && (is_consecutive || is_distinct && 2 * whole < rows)
                }
            };
            let orders = self.orders_in(&table);
            if has_sizes
                || is_sure && (orders == rows || is_consecutive && rows > 2 && 2 * orders > rows)
            {
                let name = table.name.or(Some(column).filter(|_| !has_sizes));
                tables.push(Table { name, ..table });
            }
        }
        tables
    }

    /// How many columns of text stand before the numbers, and how many after them.
    fn text_columns(&self) -> (usize, usize) {
        let is_alone = self.cells.len() == 1 && self.header.is_empty();
        // In a single row, a word may be a slip for a number.
        let is_name = |cell: &str, letters| {
            is_text(cell)
                && !(is_alone
                    && (cell.matches(char::is_alphabetic).count() < letters
                        || word::is_among(cell, "l i o")))
        };
        let is_first_name = |cell: &str| is_name(cell, 1) || cell.ends_with([']', ':']);
        let front = (0..self.width)
            .take_while(|&column| {
                let follows_name = column > 0 && self.cells.len() > 1;
                self.most_in(column, is_first_name) || follows_name && self.is_blank(column)
            })
            .count();
        let is_back = |&back: &usize| {
            self.most(|row| {
                filled(row)
                    .checked_sub(back + 1)
                    .is_some_and(|column| is_name(&row[column], 2))
            })
        };
        (front, (0..self.width - front).take_while(is_back).count())
    }

    /// The tables without one more column at either end, with that column.
    fn trimmed(&self) -> Vec<(Table, usize)> {
        let (front, back) = self.text_columns();
        let mut tables = Vec::from_iter(self.between(front + 1, back).map(|table| (table, front)));
        let is_text_next = front == 0 && self.most_in(1, is_text);
        tables.extend(
            self.between(2, back)
                .filter(|_| is_text_next)
                .map(|table| (table, 0)),
        );
        if self.is_uniform() {
            tables.extend(
                self.between(front, back + 1)
                    .map(|table| (table, self.width - back - 1)),
            );
        }
        tables
    }

    /// What to pass as `--columns` if all rows are orders but for one column, which nothing marks.
    pub(super) fn advice(&self) -> Option<String> {
        let fits = |(table, column): &(Table, _)| {
            self.numbers(*column).is_some()
                && self.width > 3
                && self.orders_in(table) == self.cells.len()
        };
        let (table, column) = self.trimmed().into_iter().find(fits)?;
        let choice = match &table.columns {
            Columns::These(these) => format!("{}-{}", these[0] + 1, these[these.len() - 1] + 1),
            Columns::Between(front, 0) => format!("{}-", front + 1),
            _ => return None,
        };
        Some(format!(
            "if column {} is no item, pass --columns {choice}",
            column + 1
        ))
    }

    /// The tables that orders of labels may be in. Only their items can tell which is right.
    pub(super) fn for_labels(&self) -> Vec<Table> {
        let words = |&column: &usize| {
            let cell = self.cells[0].get(column).map_or("", String::as_str);
            (
                loose_words(cell).count(),
                self.role(column) == Some(Role::Order),
                cell.len(),
            )
        };
        let longest = (0..self.width)
            .filter(|&column| !self.has_moves(column))
            .max_by_key(words);
        let named = (0..self.width).find(|&column| self.role(column) == Some(Role::Order));
        // It must have about as many items as the row has cells, or these are the items.
        let is_list = |column: &usize| words(column).0 + 1 >= self.width.min(5);
        let lists = named.into_iter().chain(longest.filter(is_list));
        let mut tables = Vec::from_iter(lists.map(|column| self.table(Columns::One(column))));
        tables.extend(self.evident().unwrap_or_default());
        let is_name = |column: usize| {
            self.most_in(column, is_text) || self.is_counter(column) && self.cells.len() > 1
        };
        let has_last = self.delimiter != Delimiter::Space
            && self.most(|row| is_text(&row[filled(row).max(1) - 1]));
        for (front, back) in [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1)] {
            let table = self
                .between(front, back)
                .filter(|_| (0..front).all(is_name) && (back == 0 || has_last));
            tables.extend(table);
        }
        tables
    }
}
