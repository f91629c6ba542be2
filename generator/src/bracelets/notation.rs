//! Reading and writing types and words.

use std::{fmt, str::FromStr};

use super::{
    AnnotatedType, Error, Letter, MAX_PARTITION_SYMBOLS, MAX_SYMBOLS, Part, Partition, Word,
};

/// A cycle type as a person writes it, with or without orientations.
///
/// ```
/// use tdcert::bracelets::CycleType;
///
/// assert!(matches!("5_o,3_u^2".parse()?, CycleType::Annotated(_)));
/// assert!(matches!("(5, 3^2)".parse()?, CycleType::Plain(_)));
/// // A part 2 has only one orientation.
/// assert!(matches!("2,2".parse()?, CycleType::Annotated(_)));
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CycleType {
    /// Some part has a letter, or all parts are 2.
    Annotated(AnnotatedType),
    /// No part has a letter.
    Plain(Partition),
}

impl CycleType {
    /// The type itself, or all the [annotations](Partition::annotations) of a partition.
    #[doc(hidden)]
    pub fn annotations(&self) -> Result<Vec<AnnotatedType>, Error> {
        match self {
            Self::Annotated(kind) => Ok(vec![*kind]),
            Self::Plain(partition) => partition.annotations(),
        }
    }

    /// The partition that has the same permutations, if there is one.
    #[doc(hidden)]
    pub fn partition(&self) -> Option<Partition> {
        match self {
            Self::Annotated(kind) => kind.matching(),
            Self::Plain(partition) => Some(partition.clone()),
        }
    }

    /// Whether permutations of this type are even.
    #[doc(hidden)]
    pub fn is_even(&self) -> bool {
        match self {
            Self::Annotated(kind) => kind.is_even(),
            Self::Plain(partition) => partition.is_even(),
        }
    }
}

impl FromStr for CycleType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = written_parts(text, 1)?;
        let lettered = parts.iter().any(|part| part.oriented.is_some());
        let twos = parts.len() <= MAX_SYMBOLS / 2 && parts.iter().all(|part| part.length == 2);
        if lettered || twos {
            text.parse().map(Self::Annotated)
        } else {
            text.parse().map(Self::Plain)
        }
    }
}

impl FromStr for AnnotatedType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut parts = Vec::new();
        for WrittenPart { length, oriented } in written_parts(text, 2)? {
            if oriented.is_none() && length != 2 {
                return Err(Error::MissingOrientation(length));
            }
            parts.push(Part {
                length: u8::try_from(length).unwrap_or(u8::MAX),
                oriented: oriented == Some(true),
            });
        }
        Self::new(&parts)
    }
}

/// Orientations, if there are any, are dropped.
impl FromStr for Partition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lengths: Vec<usize> = written_parts(text, 1)?.iter().map(|p| p.length).collect();
        Self::new(&lengths)
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut letters = Vec::new();
        for item in items(text) {
            let plain = without_markup(item);
            let mut rest = plain.as_str();
            while let Some(name) = rest.chars().next() {
                let unreadable = || Error::UnreadableLetter(excerpt(item));
                if !name.is_ascii_alphabetic() {
                    return Err(unreadable());
                }
                let digits;
                (digits, rest) = split_digits(&rest[1..]);
                let rank = (!digits.is_empty()).then(|| digits.parse());
                letters.push(Letter {
                    colour: name as u8 - b'a',
                    rank: rank.transpose().map_err(|_| unreadable())?,
                });
            }
        }
        Self::new(&letters)
    }
}

#[derive(Clone, Copy)]
struct WrittenPart {
    length: usize,
    oriented: Option<bool>,
}

/// The parts in `text`, with exponents expanded. The list is cut once it is past every limit.
fn written_parts(text: &str, shortest: usize) -> Result<Vec<WrittenPart>, Error> {
    let mut parts = Vec::new();
    for item in items(text) {
        let plain = without_markup(item);
        if plain.is_empty() {
            continue;
        }
        let (part, copies) =
            written_part(&plain).ok_or_else(|| Error::UnreadablePart(excerpt(item)))?;
        if part.length < shortest {
            return Err(Error::ShortPart(excerpt(item)));
        }
        if part.length == 2 && part.oriented == Some(true) {
            return Err(Error::OrientedTwoCycle);
        }
        let room = MAX_PARTITION_SYMBOLS + 1 - parts.len();
        parts.extend(std::iter::repeat_n(part, copies.min(room)));
    }
    Ok(parts)
}

/// Reads `5`, `5o`, `3^2`, `3u^2` or `3^2u` as a part and its number of copies.
fn written_part(text: &str) -> Option<(WrittenPart, usize)> {
    // Digits fail to parse only if the number is huge, and the limits then refuse it.
    let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
    let (length, rest) = split_digits(text);
    let (letter, copies) = match rest.split_once('^') {
        None => (rest.to_owned(), 1),
        Some((before, exponent)) => {
            let (copies, after) = split_digits(exponent);
            ([before, after].concat(), number(copies)?)
        }
    };
    let oriented = match letter.as_str() {
        "" => None,
        "o" => Some(true),
        "u" => Some(false),
        _ => return None,
    };
    let length = number(length)?;
    (copies > 0).then_some((WrittenPart { length, oriented }, copies))
}

/// The items of a list, without the brackets, quotes or dollar signs around it.
fn items(text: &str) -> impl Iterator<Item = &str> {
    text.trim_matches(|c: char| c.is_whitespace() || "()[]$\"'\u{feff}".contains(c))
        .split(|c: char| c.is_whitespace() || c == ',' || c == ';')
}

/// An item in lower case, without the TeX for subscripts, fonts and spaces.
fn without_markup(item: &str) -> String {
    let mut plain = item.trim_end_matches('\\').to_ascii_lowercase();
    for command in ["\\mathrm", "\\text", "\\rm"] {
        plain = plain.replace(command, "");
    }
    // Dropping the markup between two digits would join two numbers into one.
    let mut kept = String::new();
    for piece in plain.split(['_', '{', '}']) {
        let digit = |c: char| c.is_ascii_digit();
        if kept.ends_with(digit) && piece.starts_with(digit) {
            kept.push('_');
        }
        kept.push_str(piece);
    }
    kept
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// As much of an item as a message should quote.
fn excerpt(item: &str) -> String {
    item.chars().take(40).flat_map(printable).collect()
}

fn printable(c: char) -> Vec<char> {
    if c.is_control() {
        c.escape_default().collect()
    } else {
        vec![c]
    }
}

fn write_parts(f: &mut fmt::Formatter<'_>, parts: &[impl ToString]) -> fmt::Result {
    let parts: Vec<String> = parts.iter().map(ToString::to_string).collect();
    f.pad(&parts.join(","))
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.length,
            if self.oriented { 'o' } else { 'u' }
        )
    }
}

impl fmt::Display for AnnotatedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, self.parts())
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_parts(f, self.parts())
    }
}

impl fmt::Display for CycleType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Annotated(kind) => kind.fmt(f),
            Self::Plain(partition) => partition.fmt(f),
        }
    }
}

impl Letter {
    /// Appends the letter to `text`. Lists run to billions of letters, so this avoids `write!`.
    fn spell(self, text: &mut String) {
        // After Z come AA, AB and so on.
        if let Some(round) = (self.colour / 26).checked_sub(1) {
            text.push(char::from(b'A' + round));
        }
        text.push(char::from(b'A' + self.colour % 26));
        if let Some(rank) = self.rank {
            let places = [100, 10, 1]
                .into_iter()
                .filter(|&place| rank.max(1) >= place);
            places.for_each(|place| text.push(char::from(b'0' + rank / place % 10)));
        }
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.spell(&mut text);
        f.pad(&text)
    }
}

/// Letters are set apart by spaces if any has a rank.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spell(self.letters()))
    }
}

/// The letters of a word of any length, with spaces between them if any takes several characters.
pub(super) fn spell(letters: &[Letter]) -> String {
    let is_long = |letter: &Letter| letter.rank.is_some() || letter.colour >= 26;
    let has_spaces = letters.iter().any(is_long);
    let mut text = String::with_capacity(4 * MAX_SYMBOLS);
    for letter in letters {
        if has_spaces && !text.is_empty() {
            text.push(' ');
        }
        letter.spell(&mut text);
    }
    text
}
