//! What is decided once for a file, and how it is told to the user.

use std::fmt;

use super::cells::Delimiter;
use super::list;
use super::notation::{self, Style};
use super::order::{Order, Topology};
use super::word::{self, excerpt};

/// The column or field that is true for a circle. `sort --json` leaves it out for other orders.
pub(super) const CIRCULAR: &str = "circular";

#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// How many rows at the top are titles, or name the columns.
    pub(super) titles: usize,
    /// The row after those, if it is a number and no order.
    pub(super) preamble: Option<Preamble>,
    pub(super) layout: Layout,
    pub(super) style: Style,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Preamble {
    /// The number of orders.
    Count(u64),
    /// The size of the orders.
    Size,
}

#[derive(Clone, Debug)]
pub(super) enum Layout {
    /// Each row is an order, but that after a `>name` an order runs over any number of rows.
    Rows(Option<Grid>),
    /// Each order follows a row with its size.
    Sized,
    /// Each row is an item, and a blank line ends an order.
    Column,
    /// Each row is its own number and an item, as pandas writes a series and R a vector.
    Series,
    /// An order runs on to the mark that ends a chromosome.
    Marked,
    /// Each row starts with the position of its first item, as R prints `[1] 4 3 2`.
    Indexed,
    /// One JSON object, whose keys name the orders.
    Dictionary,
    Table(Table),
}

/// The columns that rows of values fill. A cell there cannot be empty, but for the end of a short row.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub(super) delimiter: char,
    pub(super) is_filled: Vec<bool>,
}

/// Rows that hold an order and other things.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) delimiter: Delimiter,
    /// The names of the columns, if they have any.
    pub(super) header: Vec<String>,
    pub(super) width: usize,
    pub(super) columns: Columns,
    /// The column that names the orders. Where rows differ in length, `usize::MAX` is the last.
    pub(super) name: Option<usize>,
}

/// Where the order is in a row. Columns are counted from 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Columns {
    /// All of it is in one cell.
    One(usize),
    /// An item in each of these.
    These(Vec<usize>),
    /// An item in each cell, but for so many at the front and at the back.
    Between(usize, usize),
}

impl Shape {
    pub(super) fn new(titles: usize, layout: Layout, style: Style) -> Self {
        Shape {
            titles,
            preamble: None,
            layout,
            style,
        }
    }
}

impl Layout {
    /// What the user is told. A plain list needs no word.
    pub(super) fn description(&self) -> Option<String> {
        let text = match self {
            Layout::Rows(_) => return None,
            Layout::Sized => "a line with the size before each order",
            Layout::Column => "a column, with one item on each line",
            Layout::Series => "one order, with the number of the row and an item on each line",
            Layout::Marked => "orders that run on to the mark that ends a chromosome",
            Layout::Indexed => "vectors as R prints them",
            Layout::Dictionary => "a JSON object whose keys name the orders",
            Layout::Table(table) => return Some(table.to_string()),
        };
        Some(text.into())
    }
}

/// The number of cells, without empty ones at the end.
pub(super) fn filled(cells: &[String]) -> usize {
    cells
        .iter()
        .rposition(|cell| !cell.is_empty())
        .map_or(0, |last| last + 1)
}

fn empty_cell(column: usize) -> String {
    format!(
        "the cell in column {} is empty, where an item should be; fill it, or choose --columns",
        column + 1
    )
}

impl Grid {
    /// Brackets and TeX show that a row is not from a spreadsheet.
    pub(super) fn may_hold(row: &str) -> bool {
        !row.contains(|c| list::is_opening(c) || c == '\\')
    }

    /// Refuses a row with an empty cell before its last item, where others have an item. It tells whether
    /// the row ends in such cells.
    pub(super) fn check(&self, row: &str) -> Result<bool, String> {
        let is_empty = |cell: &str| cell.chars().all(word::is_space);
        let cells = row.split(self.delimiter).zip(&self.is_filled);
        let hole = cells
            .into_iter()
            .position(|(cell, &is_filled)| is_filled && is_empty(cell));
        match hole.filter(|_| Grid::may_hold(row)) {
            Some(column) if row.split(self.delimiter).skip(column).all(is_empty) => Ok(true),
            Some(column) => Err(empty_cell(column)),
            None => Ok(false),
        }
    }
}

impl Table {
    /// The order in a row of cells, and its name.
    pub(super) fn read(
        &self,
        cells: &[String],
        style: Style,
    ) -> Result<(Order, Option<String>), String> {
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let width = filled(cells);
        let too_wide = || {
            format!(
                "it has {width} cells, and the rows at the top have {}",
                self.width
            )
        };
        let order = match &self.columns {
            &Columns::One(column) if cell(column).is_empty() => Err(format!(
                "the cell in {} is empty, where an order should be",
                self.title(column)
            )),
            &Columns::One(column) if width > self.width && word::is_number(cell(column)) => {
                Err(too_wide())
            }
            &Columns::One(column) => notation::read(cell(column), style),
            Columns::These(_) if width > self.width => Err(too_wide()),
            Columns::These(columns) => spread(columns.clone(), cells, style),
            &Columns::Between(front, back) => {
                let end = width.saturating_sub(back);
                match (end..width).find(|&column| word::is_number(cell(column))) {
                    Some(_) if !style.has_labels => {
                        Err("it lacks the last cell of other rows".into())
                    }
                    _ => spread((front..end).collect(), cells, style),
                }
            }
        };
        let name = self.name.map(|column| match column {
            usize::MAX => cell(width.saturating_sub(1)),
            _ => cell(column),
        });
        let mut order = order?;
        let circular = self.header.iter().position(|name| name == CIRCULAR);
        if circular.is_some_and(|column| cell(column).eq_ignore_ascii_case("true")) {
            order.topology = Some(Topology::Circular);
        }
        Ok((
            order,
            name.filter(|name| !name.is_empty()).map(String::from),
        ))
    }

    /// How a message calls a column.
    pub(super) fn title(&self, column: usize) -> String {
        match self.header.get(column).filter(|name| !name.is_empty()) {
            Some(name) if self.delimiter == Delimiter::Json => format!("field {:?}", excerpt(name)),
            Some(name) => format!("column {} ({:?})", column + 1, excerpt(name)),
            None if column == usize::MAX => "the last column".into(),
            None => format!("column {}", column + 1),
        }
    }
}

/// The order that has an item in each of these columns. A short one leaves the last of them empty.
fn spread(columns: Vec<usize>, cells: &[String], style: Style) -> Result<Order, String> {
    let cell = |&column: &usize| cells.get(column).map_or("", String::as_str);
    let mut items = Vec::from_iter(columns.iter().map(cell));
    while items.last() == Some(&"") {
        items.pop();
    }
    let (last, topology) = list::split_end(items.pop().ok_or("it has no items")?);
    items.extend(Some(last).filter(|last| !last.is_empty()));
    if let Some(hole) = items.iter().position(|item| item.is_empty()) {
        return Err(empty_cell(columns[hole]));
    }
    let mut order = notation::from_cells(&items, style)?;
    order.topology = topology;
    Ok(order)
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: ", self.delimiter)?;
        match &self.columns {
            &Columns::One(column) => write!(out, "the order in {}", self.title(column))?,
            Columns::These(columns) => {
                let (first, last) = (columns[0], columns[columns.len() - 1]);
                write!(
                    out,
                    "the items from {} to {}",
                    self.title(first),
                    self.title(last)
                )?;
            }
            &Columns::Between(front, 0) => write!(out, "the items from {} on", self.title(front))?,
            &Columns::Between(front, back) => {
                write!(
                    out,
                    "the items from {} to all but the last {back}",
                    self.title(front)
                )?;
            }
        }
        if let Some(column) = self.name {
            write!(out, ", and its name in {}", self.title(column))?;
        }
        out.write_str(" (see --columns)")
    }
}
