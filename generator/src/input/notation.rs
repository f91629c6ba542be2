//! The ways to write one permutation.

use tdcert_format::Permutation;

const MOST_ITEMS: usize = 255;
const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('{', '}'), ('⟨', '⟩')];
const SIGNS: [char; 4] = ['+', '-', '−', '–'];

/// How written values were understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The values 1 to n: `4 3 2 1 5`.
    OneBased,
    /// The values 0 to n − 1, each of which was raised by one: `3 2 1 0 4`.
    ZeroBased,
    /// In round brackets after the anchor 0, which was dropped: `(0 4 3 2 1 5)`.
    AnchoredCycle,
}

/// Why some text is not a permutation. The message names the value at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(super) String);

/// Reads one permutation of 1 to 255 items.
///
/// Spaces, commas or semicolons part the values, and up to nine items need nothing between them.
/// Quotes, one pair of brackets and a `#` comment may surround them.
pub fn parse(text: &str) -> Result<(Permutation, Reading), ParseError> {
    let text = text.replace("\\,", " ").replace("\\;", " ");
    let read = || {
        let (inside, is_round) = unwrap_brackets(data(&text))?;
        let words = words(inside)?;
        let is_run = matches!(words[..], [word] if word.len() > 1 && is_number(word));
        let values = if is_run {
            words[0]
                .bytes()
                .map(|digit| (digit - b'0').into())
                .collect()
        } else {
            words
                .iter()
                .map(|word| value(word))
                .collect::<Result<Vec<_>, _>>()?
        };
        let (items, reading) = match &values[..] {
            [0, rest @ ..] if is_round => (rest, Reading::AnchoredCycle),
            all if all.contains(&0) => (all, Reading::ZeroBased),
            all => (all, Reading::OneBased),
        };
        if is_run && items.len() > 9 {
            let run = excerpt(words[0]);
            return Err(format!(
                "{run:?} has more than 9 items, so needs spaces or commas"
            ));
        }
        Ok((permutation(items, reading)?, reading))
    };
    read().map_err(ParseError)
}

/// A line without its comment, its outer quotes and empty cells, and the `$` or `|` that ends a
/// chromosome.
pub(super) fn data(line: &str) -> &str {
    let data = line.split_once('#').map_or(line, |(data, _)| data);
    data.trim_matches(|c| is_space(c) || ",;$|".contains(c))
}

/// Whether a line is mostly words. A permutation with a slip in it is mostly numbers.
pub(super) fn is_header(data: &str) -> bool {
    let parts = |c| is_space(c) || ",;[]()".contains(c);
    let (numbers, others): (Vec<&str>, Vec<&str>) = data
        .split(parts)
        .filter(|word| !word.is_empty())
        .partition(|word| {
            let digits = word.matches(char::is_numeric).count();
            word.trim_start_matches(SIGNS).starts_with(char::is_numeric)
                || digits > 3 && word.chars().count() == digits + 1
        });
    let has_word = others
        .iter()
        .any(|word| word.matches(char::is_alphabetic).count() > 1);
    others.len() + usize::from(has_word) > numbers.len()
}

/// As much of `text` as a message should quote.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// White space, quotes, the spaces of TeX, and marks that editors leave and do not show.
fn is_space(c: char) -> bool {
    !c.is_ascii_digit() && (c.is_whitespace() || "\"'“”‘’\\~\u{feff}\u{200b}\u{1a}".contains(c))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The text within the outer brackets, if any, and whether they are round.
fn unwrap_brackets(text: &str) -> Result<(&str, bool), String> {
    let Some(&(open, close)) = BRACKETS.iter().find(|pair| text.starts_with(pair.0)) else {
        return Ok((text, false));
    };
    match text[open.len_utf8()..].split_once(close) {
        Some((inside, "")) => Ok((inside, open == '(')),
        Some((_, rest)) => Err(format!(
            "{:?} follows the closing bracket; write one permutation, as a list of its values",
            excerpt(rest.trim())
        )),
        None => Err(format!("the bracket {open} is not closed")),
    }
}

fn words(text: &str) -> Result<Vec<&str>, String> {
    let text = text.trim_matches(|c| is_space(c) || ",;".contains(c));
    // Between semicolons, a comma is a decimal point.
    let separator = if text.contains(';') { ';' } else { ',' };
    let mut words = Vec::new();
    for cell in text.split(separator) {
        let before = words.len();
        words.extend(cell.split(is_space).filter(|word| !word.is_empty()));
        if let Some(last) = words.last().filter(|_| words.len() == before) {
            return Err(format!("a value is missing after {:?}", excerpt(last)));
        }
    }
    Ok(words)
}

fn value(word: &str) -> Result<usize, String> {
    let is_fraction = |(whole, part): (&str, &str)| {
        (whole.is_empty() || is_number(whole)) && part.starts_with(|c: char| c.is_ascii_digit())
    };
    let why = if is_number(word) {
        match word.parse() {
            Ok(value) => return Ok(value),
            Err(_) => "is too large",
        }
    } else if word.strip_prefix(SIGNS).is_some_and(is_number) {
        "has a sign, and transpositions sort unsigned permutations"
    } else if word.split_once(['.', ',', '/']).is_some_and(is_fraction) {
        "is not written as a whole number"
    } else {
        "is not a number"
    };
    Err(format!("{:?} {why}", excerpt(word)))
}

fn permutation(items: &[usize], reading: Reading) -> Result<Permutation, String> {
    let size = items.len();
    if !(1..=MOST_ITEMS).contains(&size) {
        return Err(format!(
            "a permutation has 1 to {MOST_ITEMS} items, not {size}"
        ));
    }
    let first = usize::from(reading != Reading::ZeroBased);
    let range = first..first + size;
    let mut counts = [0_u8; MOST_ITEMS + 1];
    for &item in items.iter().filter(|item| range.contains(item)) {
        counts[item] += 1;
    }
    let Some(missing) = range.clone().find(|&value| counts[value] == 0) else {
        let values = items.iter().map(|item| (item + 1 - first) as u8).collect();
        return Permutation::new(values).map_err(|why| why.to_string());
    };
    let last = range.end - 1;
    Err(match range.clone().find(|&value| counts[value] > 1) {
        Some(repeated) => format!("the value {repeated} is repeated, and {missing} is missing"),
        None => {
            let stray = items.iter().find(|item| !range.contains(item));
            let stray = stray.expect("some item took the place of the missing one");
            format!("the value {missing} is missing, and {stray} is not in {first} to {last}")
        }
    })
}
