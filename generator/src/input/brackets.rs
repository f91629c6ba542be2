//! Follows a list through its lines, and hands on each member of a list of lists as soon as it ends.
//!
//! One scanner serves JSON, Python, NumPy, GAP and Mathematica. It holds one member at a time, so a
//! million of them may stand on one line.

use super::Error;
use super::header::{self, Role};
use super::list::{self, is_closing, is_opening};
use super::notation;
use super::rows::{MOST_BYTES, too_long};
use super::text::Piece;
use super::word::{self, excerpt, is_gap};

const MOST_LEVELS: usize = 32;

/// The fields of our own JSON whose lists of lists are not orders.
const OTHER_FIELDS: &str = "moves steps distances bounds lower_bounds upper_bounds";

/// A bracket whose members are rows.
#[derive(Clone, Copy, PartialEq)]
enum Container {
    List,
    /// The value of a field in a JSON object.
    Field,
}

#[derive(Default)]
pub(super) struct Brackets {
    first_line: u64,
    first_bracket: Option<char>,
    containers: Vec<Container>,
    has_had_container: bool,
    /// The member so far, or the text since the last one.
    text: String,
    line: u64,
    /// The brackets that are open in `text`.
    depth: usize,
    /// `text` is no order, but such as the rest of an object or the `(3, 4)` of `shape=(3, 4)`.
    is_discarded: bool,
    in_string: bool,
    is_escaped: bool,
    in_comment: bool,
}

impl Brackets {
    /// Whether this line starts a list that needs following. R prints `[[1]]` above the first member of its own lists.
    pub(super) fn start(line: &str) -> bool {
        if notation::is_simple(line) {
            return false;
        }
        let index = line
            .trim()
            .strip_prefix("[[")
            .and_then(|rest| rest.strip_suffix("]]"));
        list::from_bracket(line).is_some() && !index.is_some_and(word::is_digits)
    }

    pub(super) fn new(line: u64) -> Self {
        Brackets {
            first_line: line,
            line,
            ..Brackets::default()
        }
    }

    pub(super) fn unclosed(&self) -> Error {
        let bracket = self.first_bracket.unwrap_or('[');
        Error::at(
            self.first_line,
            format!("the bracket {bracket} is not closed"),
        )
    }

    /// Scans one more piece. Once the first bracket is closed, it gives the text that is no member: a
    /// flat list with the rest of its line, or what follows a list of lists.
    pub(super) fn add(
        &mut self,
        piece: &Piece,
        mut member: impl FnMut(u64, String),
    ) -> Result<Option<Piece>, Error> {
        for (at, c) in piece.text.char_indices() {
            let rest = &piece.text[at + c.len_utf8()..];
            if self.in_string {
                self.in_string = c != '"' || self.is_escaped;
                self.is_escaped = c == '\\' && !self.is_escaped;
                self.text.push(c);
            } else if self.in_comment || self.starts_comment(c, &piece.text[at..]) {
                self.in_comment = true;
                break;
            } else if is_opening(c) {
                self.open(c, piece.line)?;
            } else if is_closing(c) {
                self.close(c, rest, piece.line, &mut member)?;
                if self.depth == 0 && self.containers.is_empty() {
                    return Ok(Some(Piece {
                        line: if self.has_had_container {
                            piece.line
                        } else {
                            self.first_line
                        },
                        text: std::mem::take(&mut self.text) + rest,
                        ends_line: piece.ends_line,
                    }));
                }
            } else {
                self.in_string = c == '"';
                self.text.push(c);
            }
        }
        if piece.ends_line {
            (self.in_string, self.in_comment) = (false, false);
            self.text.push(' ');
        }
        match self.text.len() > MOST_BYTES {
            true if self.line == piece.line => Err(too_long(self.line)),
            true => Err(self.unclosed()),
            false => Ok(None),
        }
    }

    fn starts_comment(&self, c: char, from_here: &str) -> bool {
        match c {
            '#' => {
                !self.text.ends_with(char::is_alphabetic) && {
                    let word = from_here.split(|c| is_gap(c) || is_closing(c)).next();
                    !word.is_some_and(word::is_known_error)
                }
            }
            '/' => from_here.starts_with("//"),
            _ => false,
        }
    }

    fn open(&mut self, bracket: char, line: u64) -> Result<(), Error> {
        self.first_bracket.get_or_insert(bracket);
        if self.text.trim_end().ends_with(is_opening) {
            let is_field = self.depth == 2 && self.is_field_of_orders();
            if is_field {
                self.containers.push(Container::Field);
            } else if self.has_only_openings() {
                self.containers.extend(vec![Container::List; self.depth]);
            }
            if is_field || self.has_only_openings() {
                (self.depth, self.has_had_container) = (0, true);
                self.text.clear();
            }
        }
        if self.containers.len() + self.depth >= MOST_LEVELS {
            return Err(Error::at(
                line,
                format!("over {MOST_LEVELS} brackets are open"),
            ));
        }
        if self.depth == 0 && !self.containers.is_empty() && !self.text.ends_with(')') {
            // The name of a call belongs to its member.
            let gap = self.text.trim_end_matches(|c: char| !is_gap(c) && c != '=');
            let name = self.text[gap.len()..].to_owned();
            self.is_discarded = gap.ends_with('=');
            if bracket == '(' && list::after_name(&name).is_empty() {
                self.text.truncate(gap.len());
            }
            self.check_gap(line)?;
            (self.text, self.line) = (name, line);
        }
        self.depth += 1;
        self.text.push(bracket);
        Ok(())
    }

    fn close(
        &mut self,
        bracket: char,
        rest: &str,
        line: u64,
        member: &mut impl FnMut(u64, String),
    ) -> Result<(), Error> {
        if self.depth == 0 {
            self.check_gap(line)?;
            if self.containers.pop() == Some(Container::Field) {
                (self.text, self.depth, self.is_discarded) = ("{".into(), 1, true);
            }
            return Ok(());
        }
        self.depth -= 1;
        self.text.push(bracket);
        let is_product = bracket == ')' && rest.starts_with('(');
        if self.depth == 0 && self.has_had_container && !is_product {
            let text = std::mem::take(&mut self.text);
            if !std::mem::take(&mut self.is_discarded) {
                member(self.line, text);
            }
        }
        Ok(())
    }

    /// Between members there may be separators, and such as `dtype=int8`.
    fn check_gap(&mut self, line: u64) -> Result<(), Error> {
        let gap = std::mem::take(&mut self.text);
        let mut words = gap.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        match words.find(|word| !word.is_empty() && !word.contains('=')) {
            Some(word) => {
                let stray = || format!("{:?} stands between lists, and is none", excerpt(word));
                Err(Error::at(
                    line,
                    word::why_no_item(word).unwrap_or_else(stray),
                ))
            }
            None => Ok(()),
        }
    }

    /// Whether the text is such as `p = [array(`, with no item yet.
    fn has_only_openings(&self) -> bool {
        let mut rest = self.text.find(is_opening).map_or("", |at| &self.text[at..]);
        while let Some(after) = list::after_name(rest).strip_prefix(is_opening) {
            rest = after.trim_start();
        }
        rest.is_empty()
    }

    /// Whether the text is a JSON object up to the `[` of a field that may list orders.
    fn is_field_of_orders(&self) -> bool {
        let before = self.text.trim_end().strip_suffix('[').map(str::trim_end);
        let Some(before) = before.and_then(|before| before.strip_suffix(':')) else {
            return false;
        };
        let mut strings = before.rsplit('"').skip(1).step_by(2).take(64);
        strings
            .next()
            .is_some_and(|key| !word::is_among(key, OTHER_FIELDS))
            && strings.all(|key| header::role(key) != Some(Role::Order))
    }
}
