//! The text of one order: its comment, its brackets, the mark that ends it, and its words.

use std::borrow::Cow;

use super::json;
use super::order::Topology;
use super::word::{self, excerpt, is_gap, is_space};

const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('{', '}'), ('⟨', '⟩')];
const DELIMITERS: [char; 3] = [',', ';', '\t'];
const ENDS: [char; 4] = ['$', '|', ')', '@'];

pub(super) const CHROMOSOMES: &str =
    "several chromosomes, and a transposition distance is between orders of one";

pub(super) fn is_opening(c: char) -> bool {
    BRACKETS.iter().any(|pair| pair.0 == c)
}

pub(super) fn is_closing(c: char) -> bool {
    BRACKETS.iter().any(|pair| pair.1 == c)
}

/// `line` up to the `#` that starts its comment. One in a name or in a spreadsheet's error starts none.
pub(super) fn without_comment(line: &str) -> &str {
    let starts_comment = |&at: &usize| {
        let (before, rest) = line.split_at(at);
        let word = rest.split(|c| is_gap(c) || is_closing(c)).next();
        let word = word.unwrap_or_default();
        let cell = before.rsplit(DELIMITERS).next().unwrap_or_default();
        let is_cell = before.ends_with(DELIMITERS) && rest.len() == word.len()
            || rest[word.len()..].starts_with(DELIMITERS);
        if word::is_known_error(word) || is_cell && word::is_error(word) {
            return false;
        }
        let follows_space = before.ends_with(char::is_whitespace);
        if cell.contains(char::is_alphabetic) {
            let is_quoted =
                cell.trim_start().starts_with('"') && cell.matches('"').count() % 2 == 1;
            return follows_space && !is_quoted && (word == "#" || !line.contains(DELIMITERS));
        }
        word == "#" || cell.trim() != "\""
    };
    let mut marks = line.match_indices('#').map(|(at, _)| at).take(64);
    let start = marks.find(|at| !line[..*at].ends_with('#') && starts_comment(at));
    &line[..start.unwrap_or(line.len())]
}

/// `text` without the mark that ends a chromosome in GRIMM or UniMoG, and what the mark says.
pub(super) fn split_end(text: &str) -> (&str, Option<Topology>) {
    let trimmed = text.trim_end_matches(is_gap);
    let topology = match trimmed.chars().next_back() {
        Some('$' | '|') => Topology::Linear,
        Some('@') => Topology::Circular,
        Some(')') if trimmed.matches(')').count() > trimmed.matches('(').count() => {
            Topology::Circular
        }
        _ => return (text, None),
    };
    let rest = &trimmed[..trimmed.len() - 1];
    let is_linear_end = |c: char| c.is_whitespace() || ",;$|".contains(c);
    (rest.trim_end_matches(is_linear_end), Some(topology))
}

/// Whether a chromosome ends within `text`, before its last word.
pub(super) fn has_inner_end(text: &str) -> bool {
    let inside = split_end(text)
        .0
        .trim_start_matches(|c| is_gap(c) || c == '$');
    let has_brackets = inside.contains('(');
    inside.split(is_gap).any(|word| {
        let bare = word
            .strip_suffix(ENDS)
            .filter(|_| !(has_brackets && word.ends_with(')')));
        bare.is_some_and(|bare| bare.is_empty() || word::is_number(bare))
    })
}

/// What is within the bracket that starts `text`, and what follows its partner.
pub(super) fn bracketed(text: &str) -> Option<Result<(&str, &str), String>> {
    let &(open, close) = BRACKETS.iter().find(|pair| text.starts_with(pair.0))?;
    let mut depth = 0;
    let end = text.match_indices([open, close]).find(|(_, bracket)| {
        depth += if bracket.starts_with(open) { 1 } else { -1 };
        depth == 0
    });
    let parts = end.map(|(at, _)| (&text[open.len_utf8()..at], &text[at + close.len_utf8()..]));
    Some(parts.ok_or_else(|| format!("the bracket {open} is not closed")))
}

/// `text` without the name, such as `np.array`, that may start it.
pub(super) fn after_name(text: &str) -> &str {
    match text.starts_with(char::is_alphabetic) {
        true => text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '.' || c == '_'),
        false => text,
    }
}

/// `text` from its first bracket, if it is a list in a program: `[2, 1]`, `p = [2, 1]`,
/// `array([2, 1])` or `c(2, 1)`.
pub(super) fn from_bracket(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let after = after_name(text).trim_start();
    let assigned = ["=", ":=", "<-"]
        .iter()
        .find_map(|sign| after.strip_prefix(sign));
    let text = assigned.map_or(text, str::trim_start);
    let rest = after_name(text);
    let is_call = |inside: &str| text.starts_with("c(") || inside.starts_with(is_opening);
    (text.starts_with(is_opening) || rest.strip_prefix('(').is_some_and(is_call)).then_some(rest)
}

/// One order, with all that surrounds its items taken off.
pub(super) struct List<'a> {
    pub(super) inside: &'a str,
    /// It has round brackets and no others, as a cycle has.
    pub(super) is_round: bool,
    pub(super) has_brackets: bool,
    pub(super) topology: Option<Topology>,
}

/// `text` without the thin spaces of TeX, which would pass for separators.
pub(super) fn without_tex(text: &str) -> Cow<'_, str> {
    match text.contains('\\') {
        true => text.replace("\\,", " ").replace("\\;", " ").into(),
        false => text.into(),
    }
}

impl<'a> List<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, String> {
        let (inside, topology) = split_end(text);
        let mut list = List {
            inside: inside.trim_start_matches(|c: char| c.is_whitespace() || ",;$|".contains(c)),
            is_round: false,
            has_brackets: false,
            topology,
        };
        let mut is_argument = false;
        for _ in 0..4 {
            let text = list
                .inside
                .trim_matches(|c| is_gap(c) || c == '$' || c == '|');
            let Some(start) = from_bracket(text) else {
                break;
            };
            let (inside, rest) = bracketed(start).expect("it starts with a bracket")?;
            // A call may go on with such as `dtype=int8`.
            if !(rest.is_empty() || is_argument && rest.contains('=')) {
                let advice = match rest.trim_start().starts_with('(') {
                    true => "for a product of cycles, pass --notation cycles",
                    false => "write one permutation, as a list of its values",
                };
                let rest = excerpt(rest.trim());
                return Err(format!("{rest:?} follows the closing bracket; {advice}"));
            }
            is_argument = text[..text.len() - start.len()].ends_with(char::is_alphanumeric);
            list.is_round = start.starts_with('(') && !is_argument && !list.has_brackets;
            (list.inside, list.has_brackets) = (inside, true);
        }
        Ok(list)
    }

    /// The words, taken as numbers: any space or quote parts them.
    pub(super) fn numerals(&self) -> Result<Vec<&'a str>, String> {
        let text = self.inside.trim_matches(is_gap);
        // Between semicolons, a comma is a decimal point.
        let separator = if text.contains(';') { ';' } else { ',' };
        let mut words = Vec::with_capacity(text.len() / 2 + 1);
        for cell in text.split(separator) {
            let before = words.len();
            words.extend(cell.split(is_space).filter(|word| !word.is_empty()));
            if let Some(last) = words.last().filter(|_| words.len() == before) {
                return Err(missing_after(last));
            }
        }
        Ok(words)
    }

    /// The words, taken as labels. Between commas or semicolons a label may have spaces.
    pub(super) fn labels(&self) -> Result<Vec<Cow<'a, str>>, String> {
        let text = self
            .inside
            .trim_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        if self.has_brackets
            && text.starts_with('"')
            && let Some(strings) = json::strings(&format!("[{text}]"))
        {
            return Ok(strings.into_iter().map(Cow::from).collect());
        }
        let text = Some(unquoted(text))
            .filter(|inner| !inner.contains(['"', '\'']))
            .unwrap_or(text);
        // A table guards a first sign with a quote, lest a spreadsheet take it for a formula.
        let text = text
            .strip_prefix('\'')
            .filter(|rest| !rest.contains('\''))
            .unwrap_or(text);
        let words: Vec<&str> = match [';', ','].into_iter().find(|&mark| text.contains(mark)) {
            Some(separator) => text.split(separator).map(unquoted).collect(),
            None => text.split_whitespace().map(unquoted).collect(),
        };
        if let Some(word) = words
            .iter()
            .find(|word| word.starts_with('[') || word.contains('"'))
        {
            return Err(format!(
                "{:?} is neither a number nor a label",
                excerpt(word)
            ));
        }
        if let Some(pair) = words.windows(2).find(|pair| pair[1].is_empty()) {
            return Err(missing_after(pair[0]));
        }
        Ok(match words[..] {
            [word] if word.chars().all(char::is_alphanumeric) && !word::is_number(word) => {
                word.matches(|_| true).map(Cow::from).collect()
            }
            _ => words.into_iter().map(Cow::from).collect(),
        })
    }
}

fn missing_after(word: &str) -> String {
    format!(
        "a value is missing after {:?}: the cell is empty",
        excerpt(word)
    )
}

/// `word` without the spaces and the one pair of quotes that may surround it.
fn unquoted(word: &str) -> &str {
    let word = word.trim();
    let within = |(open, close): (char, char)| word.strip_prefix(open)?.strip_suffix(close);
    let pairs = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
    pairs.into_iter().find_map(within).unwrap_or(word)
}

/// The words of `text`, however they are parted or bracketed. This serves to compare rows.
pub(super) fn loose_words(text: &str) -> impl Iterator<Item = &str> {
    let parts = |c| is_gap(c) || is_opening(c) || is_closing(c);
    split_end(text)
        .0
        .split(parts)
        .filter(|word| !word.is_empty())
}

/// The value of a text that is one number and nothing else, but for brackets.
pub(super) fn lone_number(text: &str) -> Option<u64> {
    let mut words = loose_words(text);
    match (word::number(words.next()?)?, words.next()) {
        ((false, value), None) => Some(value),
        _ => None,
    }
}
