//! Turns the rows of a file of known shape into records, and notes what the user should know.

use std::collections::VecDeque;

use super::cells::Splitter;
use super::json;
use super::list::{self, lone_number, loose_words};
use super::notation::{self, Style, is_permutation};
use super::open::Open;
use super::order::Order;
use super::rows::{Kind, Row};
use super::shape::{Layout, Preamble, Shape};
use super::word::excerpt;
use super::{Error, Found, Note, Options, Reading, Record};

/// No more is said of names that have no order, once there are this many notes.
const MOST_NOTES: usize = 32;

pub(super) struct Records {
    shape: Shape,
    options: Options,
    splitter: Option<Splitter>,
    pub(super) found: VecDeque<Found>,
    rows: usize,
    last_line: u64,
    records: u64,
    /// The line of the count, or of the size that the next order must have.
    count_line: u64,
    size: Option<(u64, u64)>,
    /// The last `>name` and its line, until an order takes it.
    name: Option<(u64, String)>,
    open: Option<Open>,
    /// Some genome has had an end mark or several rows, so a bare row may be only the start of one.
    expects_more: bool,
    /// The reading of the first order that had a base, and of the first with a 0 in round brackets.
    base: Option<(u64, Reading)>,
    round: Option<(u64, Reading)>,
    /// Each kind of note is given once.
    noted: Vec<String>,
    noted_readings: Vec<(Reading, bool)>,
}

impl Records {
    pub(super) fn new(shape: Shape, options: &Options) -> Self {
        let splitter = match &shape.layout {
            Layout::Table(table) => Some(Splitter::new(table.delimiter, &table.header)),
            _ => None,
        };
        Records {
            shape,
            options: options.clone(),
            splitter,
            found: VecDeque::new(),
            rows: 0,
            last_line: 0,
            records: 0,
            count_line: 0,
            size: None,
            name: None,
            open: None,
            expects_more: false,
            base: None,
            round: None,
            noted: Vec::new(),
            noted_readings: Vec::new(),
        }
    }

    /// Whether an order is held back until the next row is seen.
    pub(super) fn is_waiting(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn add(&mut self, row: &Row) -> Result<(), Error> {
        let index = self.rows.checked_sub(self.shape.titles);
        (self.rows, self.last_line) = (self.rows + 1, row.line);
        match (index, self.shape.preamble) {
            (None, _) => {
                self.found.push_back(Found::Note(Note::header(row)));
                return Ok(());
            }
            (Some(0), Some(preamble)) => {
                let what = match preamble {
                    Preamble::Count(_) => "the number of orders",
                    Preamble::Size => "the size of the orders",
                };
                let text = excerpt(row.text.trim());
                self.count_line = row.line;
                self.note(
                    row.line,
                    format!("read {text:?} as {what} (see --no-header)"),
                );
                return Ok(());
            }
            _ => {}
        }
        if index == Some(self.shape.preamble.is_some().into()) {
            let nested = (row.kind == Kind::Element).then(|| "a list of lists".into());
            if let Some(how) = self.shape.layout.description().or(nested) {
                self.note(row.line, format!("read as {how}"));
            }
        }
        match row.kind {
            Kind::Name => self.start_genome(row),
            Kind::End if self.open.as_ref().is_none_or(|open| open.is_marked) => Ok(()),
            Kind::End => self.join(row.line, &row.text),
            Kind::Line | Kind::Element => self.add_data(row),
        }
    }

    /// The input is silent, and its writer may be waiting for the answer to an order that looks whole.
    pub(super) fn pause(&mut self) -> Result<(), Error> {
        let is_whole = |open: &Open| {
            let is_row = matches!(self.shape.layout, Layout::Rows(_) | Layout::Indexed);
            open.is_marked || is_row && !self.expects_more && is_permutation(&open.text)
        };
        match self.open.as_ref().is_some_and(is_whole) {
            true => self.close(),
            false => Ok(()),
        }
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        self.close()?;
        self.drop_name();
        if self.records == 0 && self.shape.titles > 0 && !self.options.takes_permutations_only {
            self.note(
                self.last_line,
                "if these are labels, they need a second order or --to",
            );
        }
        if let Some((line, size)) = self.size {
            return Err(Error::at(line, format!("no order follows the size {size}")));
        }
        match self.shape.preamble {
            Some(Preamble::Count(count)) if count != self.records => {
                let why = format!(
                    "it gives the number of orders as {count}, but the file has {}; to skip this \
                     line, pass --header",
                    self.records
                );
                Err(Error::at(self.count_line, why))
            }
            _ => Ok(()),
        }
    }

    fn start_genome(&mut self, row: &Row) -> Result<(), Error> {
        let outcome = self.close();
        self.drop_name();
        self.name = Some((row.line, row.text.clone()));
        outcome
    }

    fn drop_name(&mut self) {
        if let Some((line, name)) = self.name.take().filter(|_| self.noted.len() < MOST_NOTES) {
            self.note(
                line,
                format!(
                    "skipped the name {:?}, which no order follows",
                    excerpt(&name)
                ),
            );
        }
    }

    fn add_data(&mut self, row: &Row) -> Result<(), Error> {
        let (line, text) = (row.line, row.text.as_str());
        let fault = |why: String| Error::at(line, why);
        match &self.shape.layout {
            Layout::Rows(_) if self.name.is_some() => self.add_to_genome(row),
            Layout::Rows(grid) => {
                if let Some(grid) = grid
                    && grid.check(text).map_err(fault)?
                {
                    self.note(
                        line,
                        "a row that ends in empty cells is read as a shorter order",
                    );
                }
                self.read(line, text, row.kind == Kind::Line)
            }
            Layout::Sized if self.size.is_none() => {
                let wrong = || fault(format!("{:?} is not the size of an order", excerpt(text)));
                self.size = Some((line, lone_number(text).ok_or_else(wrong)?));
                Ok(())
            }
            Layout::Sized => self.read(line, text, false),
            Layout::Column => {
                if row.follows_blank {
                    self.close()?;
                }
                let words = Vec::from_iter(loose_words(text));
                match words[..] {
                    [item] => self.join(line, item),
                    _ => Err(fault(
                        "it has several items, and the lines before it have one".into(),
                    )),
                }
            }
            Layout::Series => match Vec::from_iter(loose_words(text))[..] {
                [_, item] => self.join(line, item),
                _ => Err(fault("it should have its number and one item".into())),
            },
            Layout::Marked => {
                self.join(line, text)?;
                self.pause()
            }
            Layout::Indexed => self.add_indexed(row),
            Layout::Dictionary => {
                for (name, value) in json::fields(text).map_err(fault)? {
                    self.name = Some((line, name));
                    self.read(line, &value, false)?;
                }
                Ok(())
            }
            Layout::Table(table) => {
                let splitter = self.splitter.as_mut().expect("a table has a splitter");
                let (cells, style) = (splitter.split(text).map_err(fault)?, self.style());
                let (order, name) = table.read(&cells, style).map_err(fault)?;
                self.name = name.map(|name| (line, name)).or(self.name.take());
                self.give(line, order, false)
            }
        }
    }

    fn add_to_genome(&mut self, row: &Row) -> Result<(), Error> {
        let Some(open) = &self.open else {
            // A spreadsheet fills the line of a name with empty cells.
            if let Some((_, name)) = &mut self.name {
                let is_padding = |c| matches!(c, ',' | ';') && row.text.contains(c);
                name.truncate(name.trim_end_matches(is_padding).len());
            }
            return self.join(row.line, &row.text);
        };
        if open.ends_before(&row.text, self.style()) {
            self.close()?;
            self.read(row.line, &row.text, true)
        } else if open.is_marked {
            self.open = None;
            Err(self.fault(row.line, format!("it has {}", list::CHROMOSOMES)))
        } else {
            self.note(row.line, "a genome is read over as many lines as it takes");
            self.join(row.line, &row.text)
        }
    }

    fn add_indexed(&mut self, row: &Row) -> Result<(), Error> {
        let text = row.text.trim();
        if text.starts_with("[[") || text.starts_with('$') {
            return Ok(());
        }
        let before = self
            .open
            .as_ref()
            .map_or(0, |open| loose_words(&open.text).count());
        match split_index(text) {
            Some((1, items)) => self.close().and_then(|()| self.join(row.line, items)),
            Some((index, items)) if index == before + 1 => self.join(row.line, items),
            _ => Err(Error::at(
                row.line,
                format!("it should start with [1] or [{}]", before + 1),
            )),
        }
    }

    fn join(&mut self, line: u64, text: &str) -> Result<(), Error> {
        let open = self.open.get_or_insert_with(|| Open::new(line));
        open.add(text)?;
        self.expects_more |= open.is_marked || open.rows > 1;
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        match self.open.take() {
            Some(open) => self.read(open.line, &open.text, open.rows == 1),
            None => Ok(()),
        }
    }

    /// Where orders are compared, one with other items is left for the comparison to name them.
    fn style(&self) -> Style {
        let has_labels =
            self.shape.style.has_labels || self.options.is_compared() && self.records > 0;
        Style {
            has_labels,
            ..self.shape.style
        }
    }

    fn read(&mut self, line: u64, text: &str, stands_alone: bool) -> Result<(), Error> {
        match notation::read(text, self.style()) {
            Ok(order) => self.give(line, order, stands_alone),
            Err(why) if self.name.is_some() && self.records > 0 && why.contains("is not in") => {
                Err(self.fault(line, format!("unequal gene content, or a slip: {why}")))
            }
            Err(why) => Err(self.fault(line, why)),
        }
    }

    /// A fault of the order that has the last name.
    fn fault(&mut self, line: u64, why: String) -> Error {
        self.size = None;
        match self.name.take() {
            Some((_, name)) => Error::at(line, format!("{why} (in {:?})", excerpt(&name))),
            None => Error::at(line, why),
        }
    }

    /// A line that `stands_alone` shows its own base. In any other form, all orders share one.
    fn give(&mut self, line: u64, order: Order, stands_alone: bool) -> Result<(), Error> {
        if let Some((before, size)) = self
            .size
            .take()
            .filter(|&(_, size)| size != order.size() as u64)
        {
            let why = format!(
                "it has {} items, but line {before} says {size}",
                order.size()
            );
            return Err(Error::at(line, why));
        }
        let reading = order.reading;
        if order.is_round && reading != Reading::OneBased {
            let (before, first) = *self.round.get_or_insert((line, reading));
            if first != reading {
                let why = format!(
                    "of this line and line {before}, one is an anchored cycle and one a list; pass \
                     --notation list, anchored or cycles"
                );
                return Err(Error::at(line, why));
            }
        }
        if matches!(reading, Reading::OneBased | Reading::ZeroBased) {
            let (before, first) = *self.base.get_or_insert((line, reading));
            let clash =
                || format!("line {before} counts from another base, 0 or 1, than this order");
            if first != reading && !stands_alone {
                return Err(self.fault(line, clash() + "; --base tells which is at fault"));
            } else if first != reading {
                self.note(
                    line,
                    clash() + "; each is read by its own, unless --base is given",
                );
            }
        }
        if !self.noted_readings.contains(&(reading, order.is_round)) {
            self.noted_readings.push((reading, order.is_round));
            if let Some(remark) = order.remark(&self.options) {
                self.note(line, remark + "; so are later lines of this form");
            }
        }
        if order.is_circular() {
            self.note(line, "an order that ends in ) or @ is read as a circle");
        }
        self.records += 1;
        self.found.push_back(Found::Record(Record {
            order: self.options.finish(order),
            line,
            name: self
                .name
                .take()
                .map(|(_, name)| name)
                .filter(|name| !name.is_empty()),
        }));
        Ok(())
    }

    fn note(&mut self, line: u64, text: impl AsRef<str>) {
        let text = text.as_ref();
        if !self.noted.iter().any(|noted| noted == text) {
            self.noted.push(text.into());
            self.found
                .push_back(Found::Note(Note::new(line, text.into())));
        }
    }
}

/// The 26 and the items of `[26] 4 3 2`.
pub(super) fn split_index(text: &str) -> Option<(usize, &str)> {
    let (index, items) = text.trim_start().strip_prefix('[')?.split_once("] ")?;
    Some((index.parse().ok()?, items)).filter(|_| loose_words(items).next().is_some())
}
