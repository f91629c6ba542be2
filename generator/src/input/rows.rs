//! Joins and cuts lines into rows. A row is a line, but an open bracket or quote carries it on to the
//! next, and each list within a list of lists is a row.

use std::collections::VecDeque;
use std::io::BufRead;
use std::time::Duration;

use super::brackets::Brackets;
use super::notation::{self, Style};
use super::text::{Piece, Probe, Text};
use super::word::{is_gap, is_space};
use super::{Error, list};

/// The most bytes in a row or a genome, in UTF-8.
pub(super) const MOST_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Line,
    /// A member of a list of lists.
    Element,
    /// What follows the `>` of a genome.
    Name,
    /// The mark that ends a chromosome, alone on its line.
    End,
}

/// Text that is not blank, without its comment.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Where it starts.
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) kind: Kind,
    pub(super) follows_blank: bool,
}

pub(super) enum Next {
    Row(Row),
    /// The input is silent between two rows.
    Pause,
    End,
}

pub(super) struct Rows<R> {
    text: Text<R>,
    /// The list that is open, if any.
    brackets: Option<Brackets>,
    /// The start of a row, if its line is long or a quote is open.
    unfinished: Option<Piece>,
    is_quoted: bool,
    follows_blank: bool,
    ready: VecDeque<Result<Row, Error>>,
}

pub(super) fn too_long(line: u64) -> Error {
    let why = format!("it is too long: the limit for one order is {MOST_BYTES} bytes");
    Error::at(line, why)
}

impl<R: BufRead> Rows<R> {
    pub(super) fn new(input: R, probe: Probe<R>) -> Self {
        Rows {
            text: Text::new(input, probe),
            brackets: None,
            unfinished: None,
            is_quoted: false,
            follows_blank: false,
            ready: VecDeque::new(),
        }
    }

    /// The next row. With no `patience`, it waits for as long as that takes.
    pub(super) fn read(&mut self, patience: Option<Duration>) -> Result<Next, Error> {
        loop {
            if let Some(row) = self.ready.pop_front() {
                return row.map(Next::Row);
            }
            let is_between_rows = self.brackets.is_none() && self.unfinished.is_none();
            if is_between_rows && patience.is_some_and(|patience| self.text.pauses(patience)) {
                return Ok(Next::Pause);
            }
            let Some(piece) = self.text.read()? else {
                return match (&self.brackets, &self.unfinished) {
                    (Some(brackets), _) => Err(brackets.unclosed()),
                    (_, Some(start)) => Err(Error::at(start.line, "a quote is not closed")),
                    _ => Ok(Next::End),
                };
            };
            if is_between_rows && Brackets::start(&piece.text) {
                self.brackets = Some(Brackets::new(piece.line));
            }
            if let Err(error) = self.add(piece) {
                self.ready.push_back(Err(error));
            }
        }
    }

    fn add(&mut self, mut piece: Piece) -> Result<(), Error> {
        if let Some(brackets) = &mut self.brackets {
            let element = |line, text| {
                self.ready.push_back(Ok(Row {
                    line,
                    text,
                    kind: Kind::Element,
                    follows_blank: false,
                }));
            };
            match brackets.add(&piece, element)? {
                Some(rest) => (piece, self.brackets) = (rest, None),
                None => return Ok(()),
            }
        }
        let was_quoted = self.is_quoted;
        self.is_quoted ^= was_quoted && piece.text.matches('"').count() % 2 == 1;
        if let Some(mut start) = self.unfinished.take() {
            start.text += if start.ends_line { "\n" } else { "" };
            start.text += &piece.text;
            start.ends_line = piece.ends_line;
            piece = start;
        }
        if piece.text.len() > MOST_BYTES {
            return Err(match was_quoted {
                true => Error::at(piece.line, "a quote is not closed"),
                false => too_long(piece.line),
            });
        }
        if piece.ends_line && !self.is_quoted {
            self.is_quoted = ends_in_quoted_cell(&piece.text);
        }
        if self.is_quoted || !piece.ends_line {
            self.unfinished = Some(piece);
        } else {
            self.finish(piece);
        }
        Ok(())
    }

    fn finish(&mut self, Piece { line, mut text, .. }: Piece) {
        let kind = if let Some(name) = name(&text) {
            text = name;
            Kind::Name
        } else {
            let data = list::without_comment(&text);
            if data.chars().all(is_gap) || is_decoration(data.trim()) {
                self.follows_blank |= text.chars().all(is_gap);
                return;
            }
            text.truncate(data.len());
            let is_end = text.chars().all(|c| is_gap(c) || "$|)@".contains(c));
            if is_end { Kind::End } else { Kind::Line }
        };
        self.ready.push_back(Ok(Row {
            line,
            text,
            kind,
            follows_blank: std::mem::take(&mut self.follows_blank),
        }));
    }
}

/// The name in a line such as `>mouse`, which a spreadsheet may have put in quotes.
fn name(line: &str) -> Option<String> {
    let (before, name) = line.split_at(line.find(|c| !is_gap(c))?);
    let name = name.strip_prefix('>')?;
    Some(
        match before.ends_with(is_space) && !before.ends_with(char::is_whitespace) {
            true => name.trim_end_matches(is_gap).trim().replace("\"\"", "\""),
            false => name.trim().into(),
        },
    )
}

/// A code fence or a table's rule from Markdown, or a comment as JSON with comments has them.
fn is_decoration(text: &str) -> bool {
    text.starts_with("```")
        || text.starts_with("//")
        || text.contains("-|") && text.chars().all(|c| "|-: ".contains(c))
        || text.starts_with("| -") && text.chars().all(|c| "|-: ".contains(c))
}

/// Whether the last cell starts with a quote that has no partner yet.
fn ends_in_quoted_cell(line: &str) -> bool {
    if !line.contains('"') || name(line).is_some() {
        return false;
    }
    let data = list::without_comment(line);
    let (mut is_quoted, mut may_open) = (false, true);
    for c in data.chars() {
        // The second of two quotes opens the cell again.
        let is_quote = c == '"' && (is_quoted || may_open);
        is_quoted ^= is_quote;
        may_open = is_quote || ",;\t".contains(c) || may_open && c == ' ';
    }
    let is_whole = || data.chars().all(is_gap) || notation::read(data, Style::PLAIN).is_ok();
    is_quoted && !is_whole()
}
