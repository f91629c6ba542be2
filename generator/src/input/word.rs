//! Single words: whole numbers as programs print them, and what stands in for a missing one.

const MINUS: [char; 3] = ['-', '−', '–'];

/// The errors of spreadsheets in English, and the one for a missing value in some other languages.
const ERRORS: &str =
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #N/D #N/B";

/// What programs print for a value that they lack.
const ABSENT: &str = "nan na n/a <na> null none nil missing inf -inf infinity ?";

/// White space, quotes, the spaces of TeX, and marks that editors leave and do not show.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '"' | '\'' | '“' | '”' | '‘' | '’' | '\\' | '~')
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// A space, or what parts two values.
pub(super) fn is_gap(c: char) -> bool {
    is_space(c) || c == ',' || c == ';'
}

pub(super) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `list`, which has spaces between its words, has this one in any case.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|one| one.eq_ignore_ascii_case(word))
}

/// As much of `text` as a message should quote.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// Whether `word` has a minus sign, and the word without its sign.
pub(super) fn unsigned(word: &str) -> (bool, &str) {
    let rest = word.strip_prefix(MINUS).or_else(|| word.strip_prefix('+'));
    match rest {
        Some("") | None => (false, word),
        Some(rest) => (!word.starts_with('+'), rest),
    }
}

/// The value of `4`, `4.0`, `4,0`, `4e+00`, `4L` or `np.int64(4)`, and whether it has a minus sign.
pub(super) fn number(word: &str) -> Option<(bool, u64)> {
    if is_digits(word) {
        return Some((false, word.parse().ok()?));
    }
    let (is_negative, word) = unsigned(unwrap_scalar(word));
    let plain = |c| match c {
        '０'..='９' => char::from(b'0' + (u32::from(c) - u32::from('０')) as u8),
        ',' | '．' => '.',
        _ => c,
    };
    if !word.starts_with(|c| plain(c).is_ascii_digit()) {
        return None;
    }
    let word = word.strip_suffix('L').unwrap_or(word);
    let value: f64 = String::from_iter(word.chars().map(plain)).parse().ok()?;
    // Below this, every whole number has a float of its own.
    (value.fract() == 0.0 && value < 9e15).then_some((is_negative, value as u64))
}

pub(super) fn is_number(word: &str) -> bool {
    number(word).is_some()
}

/// The 4 of `np.int64(4)` or `tensor(4)`.
fn unwrap_scalar(word: &str) -> &str {
    let is_type = |name: &str| name.starts_with("np.") || name.starts_with("numpy.");
    match word.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((name, inside)) if is_type(name) || name == "tensor" => inside,
        _ => word,
    }
}

pub(super) fn is_known_error(word: &str) -> bool {
    is_among(word, ERRORS)
}

/// Whether a cell has the form of a spreadsheet's error in any language, or of a number too wide to show.
pub(super) fn is_error(word: &str) -> bool {
    let Some(rest) = word.strip_prefix('#') else {
        return word.strip_prefix("Err:").is_some_and(is_digits);
    };
    let is_loud = rest.contains(char::is_uppercase) && !rest.contains(char::is_lowercase);
    is_known_error(word)
        || is_loud && rest.ends_with(['!', '?'])
        || rest.len() > 1 && rest.bytes().all(|byte| byte == b'#')
}

/// Whether `word` stands for a missing number. Among labels it may be one: NA is a gene of influenza.
pub(super) fn is_absent(word: &str) -> bool {
    is_error(word) || is_among(unwrap_scalar(word), ABSENT)
}

/// Why `word` cannot be an item even among labels.
pub(super) fn why_no_item(word: &str) -> Option<String> {
    let why = match word {
        "..." | "…" => {
            "stands for items that were left out; write them all, as numpy.savetxt does"
        }
        _ if is_error(word) => "is the error of a spreadsheet, where an item should be",
        _ => return None,
    };
    Some(format!("{word:?} {why}"))
}

/// Why [`number`] refuses `word`.
pub(super) fn why_no_number(word: &str) -> String {
    let is_fraction = |(whole, part): (&str, &str)| {
        (whole.is_empty() || is_digits(whole)) && part.starts_with(|c: char| c.is_ascii_digit())
    };
    let bare = unsigned(word).1;
    let why = if is_digits(bare) {
        "is too large"
    } else if bare.split_once(['.', ',', '/']).is_some_and(is_fraction) {
        "is not written as a whole number"
    } else if is_absent(word) {
        "stands for a missing value"
    } else {
        "is not a number"
    };
    why_no_item(word).unwrap_or_else(|| format!("{:?} {why}", excerpt(word)))
}
