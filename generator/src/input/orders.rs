//! Reads a file: looks at its first rows, decides its shape, and then streams.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::time::Duration;

use super::decide::Window;
use super::list::{lone_number, loose_words};
use super::notation::is_permutation;
use super::pipe::Pipe;
use super::records::Records;
use super::rows::{Kind, Next, Row, Rows};
use super::text::Probe;
use super::{Error, Found, Note, Options, Record};

/// The shape is decided from this many rows, or from as few as have this many bytes.
const WINDOW_ROWS: usize = 8192;
const WINDOW_BYTES: usize = 1 << 18;
const LEAST_ROWS: usize = 8;

/// Once the input has paused, the shape is decided again after each row, until there are this many.
const PAUSED_ROWS: usize = 32;

/// How long a silent input is given to go on, if its first row is plain and if that is open to doubt.
const PATIENCE: Duration = Duration::from_millis(100);
const LONG_PATIENCE: Duration = Duration::from_secs(2);

/// The orders in a text file of any shape, with notes on how it was read. It ends after the first error.
///
/// The shape is decided once, from the first rows together. After those it holds one order at a time.
pub struct Orders<R> {
    rows: Rows<R>,
    options: Options,
    /// The first rows, until the shape is settled.
    window: Vec<Row>,
    window_bytes: usize,
    /// What was given from the window when the input paused.
    given: Vec<Record>,
    noted: Vec<Note>,
    records: Option<Records>,
    ready: VecDeque<Found>,
    /// Nothing has come since the last pause.
    has_paused: bool,
    /// How the file ended, once it has.
    end: Option<Result<(), Error>>,
}

impl Orders<Pipe> {
    /// For an input whose writer may wait for each answer. If it pauses, the orders so far are given.
    /// Should later rows show that they were misread, that is an error.
    #[doc(hidden)]
    pub fn live(input: impl Read + Send + 'static, options: Options) -> io::Result<Self> {
        Ok(Orders::with_probe(
            Pipe::new(input)?,
            options,
            Pipe::has_more,
        ))
    }
}

impl<R: BufRead> Orders<R> {
    /// Reads nothing until the first item is asked for.
    pub fn new(input: R, options: Options) -> Self {
        Orders::with_probe(input, options, |_, _| true)
    }

    pub(super) fn with_probe(input: R, options: Options, probe: Probe<R>) -> Self {
        Orders {
            rows: Rows::new(input, probe),
            options,
            window: Vec::new(),
            window_bytes: 0,
            given: Vec::new(),
            noted: Vec::new(),
            records: None,
            ready: VecDeque::new(),
            has_paused: false,
            end: None,
        }
    }

    /// How long to wait for the next row before giving what is held back, if anything is.
    fn patience(&self) -> Option<Duration> {
        let is_holding = self
            .records
            .as_ref()
            .map_or(!self.window.is_empty(), Records::is_waiting);
        let is_plain = |row: &Row| {
            row.kind == Kind::Line
                && is_permutation(&row.text)
                && lone_number(&row.text).is_none()
                && loose_words(&row.text).next() != Some("0")
        };
        (is_holding && !self.has_paused).then(|| match &self.window[..] {
            _ if !self.given.is_empty() => Duration::ZERO,
            [first] if is_plain(first) => PATIENCE,
            _ => LONG_PATIENCE,
        })
    }

    /// Takes in one row, pause or end. It gives true if there may be more.
    fn advance(&mut self) -> Result<bool, Error> {
        let (next, fault) = match self.rows.read(self.patience()) {
            Ok(next) => (next, None),
            // The rows before a fault are still read.
            Err(error) => (Next::Pause, Some(error)),
        };
        self.has_paused = matches!(next, Next::Pause);
        let goes_on = !matches!(next, Next::End);
        match (&mut self.records, next) {
            (Some(records), next) => {
                let outcome = feed(records, &next);
                self.ready.append(&mut records.found);
                outcome?;
            }
            (None, Next::Row(row)) => {
                self.window_bytes += row.text.len();
                self.window.push(row);
                let most = if self.given.is_empty() {
                    WINDOW_ROWS
                } else {
                    PAUSED_ROWS
                };
                let rows = self.window.len();
                if rows >= most || rows >= LEAST_ROWS && self.window_bytes >= WINDOW_BYTES {
                    self.records = Some(self.read_window(None)?);
                    self.window = Vec::new();
                }
            }
            (None, next) => drop(self.read_window(Some(&next))?),
        }
        fault.map_or(Ok(goes_on), Err)
    }

    /// Decides the shape and reads the window in it, up to the pause or the end that follows.
    fn read_window(&mut self, last: Option<&Next>) -> Result<Records, Error> {
        let window = Window {
            rows: &self.window,
            is_whole: matches!(last, Some(Next::End)),
            options: &self.options,
        };
        let shape = window.shape()?;
        let doubt = window.doubt(&shape);
        let mut records = Records::new(shape, &self.options);
        records.found.extend(doubt.map(Found::Note));
        let outcome = self.window.iter().try_for_each(|row| records.add(row));
        let outcome = outcome.and_then(|()| last.map_or(Ok(()), |last| feed(&mut records, last)));

        let is_pause = matches!(last, Some(Next::Pause));
        let has_record = records
            .found
            .iter()
            .any(|found| matches!(found, Found::Record(_)));
        if is_pause && outcome.is_ok() && !has_record && self.given.is_empty() {
            return Ok(records);
        }
        let (given, mut again) = (self.given.len(), 0);
        for found in records.found.drain(..) {
            match &found {
                Found::Note(note) if self.noted.contains(note) => continue,
                Found::Note(note) => self.noted.push(note.clone()),
                Found::Record(record) if again < given && *record != self.given[again] => break,
                Found::Record(_) if again < given => {
                    again += 1;
                    continue;
                }
                Found::Record(record) => self.given.extend(is_pause.then(|| record.clone())),
            }
            self.ready.push_back(found);
        }
        if again < given && outcome.is_ok() {
            let why = "it was answered when the input paused, but the lines after it show that it \
                       was misread; read the input from a file, or give its shape in options";
            return Err(Error::at(self.given[again].line, why));
        }
        outcome.map(|()| records)
    }
}

fn feed(records: &mut Records, next: &Next) -> Result<(), Error> {
    match next {
        Next::Row(row) => records.add(row),
        Next::Pause => records.pause(),
        Next::End => records.finish(),
    }
}

impl<R: BufRead> Iterator for Orders<R> {
    type Item = Result<Found, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && self.end.is_none() {
            match self.advance() {
                Ok(true) => {}
                outcome => self.end = Some(outcome.map(drop)),
            }
        }
        match self.ready.pop_front() {
            Some(found) => Some(Ok(found)),
            None => self.end.replace(Ok(()))?.err().map(Err),
        }
    }
}
