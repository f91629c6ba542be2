//! Titles and the names of columns: how to tell them from orders, and what the names say.

use super::list::{self, loose_words};
use super::word::{self, is_among, is_gap};

/// What a column holds, to go by its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A whole order.
    Order,
    Name,
    /// The number of the row. pandas and R leave its name empty.
    Id,
    /// A number that tells something about the order.
    Measure,
}

pub(super) fn role(name: &str) -> Option<Role> {
    let name = name
        .trim()
        .to_ascii_lowercase()
        .replace([' ', '-', '.'], "_");
    let last = name.rsplit('_').next().unwrap_or_default();
    if is_among(last, "id index idx") || is_among(&name, "row no nr #") || name.is_empty() {
        Some(Role::Id)
    } else if is_among(last, "permutation perm state order genes") {
        Some(Role::Order)
    } else if is_among(last, "name label genome taxon species sample strain") {
        Some(Role::Name)
    } else if is_among(last, "size length len distance dist") {
        Some(Role::Measure)
    } else {
        name.starts_with("unnamed:").then_some(Role::Id)
    }
}

/// Whether a line is mostly words. A permutation with a slip in it is mostly numbers.
pub(super) fn is_title(text: &str) -> bool {
    let words = text.trim_matches(|c| is_gap(c) || c == '$' || c == '|');
    let is_one_word = !words.contains(is_gap);
    let words = words.split(|c| is_gap(c) || c == '[' || c == ']');
    let words = words.flat_map(|word| word.split(['(', ')']).skip(word.matches("np.").count()));
    let (numbers, others): (Vec<&str>, Vec<&str>) =
        words.filter(|word| !word.is_empty()).partition(|word| {
            let digits = word.matches(char::is_numeric).count();
            word::unsigned(word).1.starts_with(char::is_numeric)
                || digits > 3 && word.chars().count() == digits + 1 && is_one_word
        });
    let is_word = |word: &&str| word.matches(char::is_alphabetic).count() > 1;
    let is_faulty_order = others.iter().all(|word| word::is_absent(word));
    others.len() + usize::from(others.iter().any(is_word)) > numbers.len() && !is_faulty_order
}

/// Whether a row is `,0`, which pandas writes above one column with no name.
pub(super) fn heads_one_column(text: &str) -> bool {
    text.starts_with([',', ';', '\t']) && text[1..].trim() == "0"
}

/// Whether a row counts off its columns, from 0 or 1, as pandas and R name them. It may be an order too.
pub(super) fn counts_columns(text: &str) -> bool {
    let numbers = Vec::from_iter(loose_words(text).filter_map(|word| Some(word::number(word)?.1)));
    // A table whose columns were reversed has its ids last.
    let has_other_column = || {
        text.trim_end_matches('"').ends_with([',', ';', '\t'])
            || loose_words(text).any(|word| role(word).is_some())
    };
    let counts = |first, last| {
        let all = first..=last;
        first <= 1
            && (numbers.iter().copied().eq(all.clone())
                || numbers.iter().copied().eq(all.rev()) && has_other_column())
    };
    let (least, greatest) = (numbers.iter().min(), numbers.iter().max());
    let is_list = list::from_bracket(text.trim_start_matches(is_gap)).is_some()
        && !text.trim_start().starts_with("[,");
    numbers.len() > 1 && !is_list && least.zip(greatest).is_some_and(|(&a, &b)| counts(a, b))
}

/// The columns of the largest family of names such as V1, V2, V3, in the order of their numbers.
pub(super) fn family(names: &[String]) -> Vec<usize> {
    let parts = |(column, name): (usize, &'_ String)| {
        let name = name.trim_end_matches(list::is_closing);
        let name = name
            .strip_suffix(".0")
            .filter(|name| word::is_digits(name))
            .unwrap_or(name);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((
            stem.to_lowercase(),
            name[stem.len()..].parse::<u32>().ok()?,
            column,
        ))
    };
    let mut numbered = Vec::from_iter(names.iter().enumerate().filter_map(parts));
    numbered.sort();
    let families = numbered.chunk_by(|one, next| one.0 == next.0);
    let largest = families
        .filter(|family| family.len() > 1)
        .max_by_key(|family| family.len());
    largest
        .unwrap_or_default()
        .iter()
        .map(|member| member.2)
        .collect()
}
