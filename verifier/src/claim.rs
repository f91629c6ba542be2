//! Claims, as the verdict prints them and as a user writes them (SPEC.md, "The ledger and the
//! verdict").

use super::permutation::is_permutation;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Distance(Vec<u8>),
    Diameter(u64),
}

/// A claim is `lower <= subject <= upper`.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub lower: u64,
    pub upper: Option<u64>,
}

pub fn bounds(lower: u64, upper: Option<u64>) -> Bounds {
    Bounds { lower, upper }
}

pub fn parse(text: &str) -> Option<(Subject, Bounds)> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    let (head, rest) = text.split_once('(')?;
    let (inside, tail) = rest.split_once(')')?;
    let (lower, name) = match head.split_once("<=") {
        Some((lower, name)) => (Some(number(lower)?), name),
        None => (None, head),
    };
    let subject = match name.trim() {
        "TD" => Subject::Diameter(number(inside)?),
        "d" => Subject::Distance(parse_permutation(inside.trim())?),
        _ => return None,
    };
    let (relation, value) = tail.trim_start().split_once('=')?;
    let value = number(value)?;
    match (lower, relation) {
        (None, "") => Some((subject, bounds(value, Some(value)))),
        (None, ">") => Some((subject, bounds(value, None))),
        (_, "<") => Some((subject, bounds(lower.unwrap_or(0), Some(value)))),
        _ => None,
    }
}

/// Values with spaces or commas between them, or up to nine digits with nothing between them.
fn parse_permutation(text: &str) -> Option<Vec<u8>> {
    let mut items: Vec<&str> = text.split([' ', ',']).collect();
    if items.len() == 1 {
        items = text.split("").collect();
    }
    items.retain(|item| !item.is_empty());
    let values: Option<Vec<u8>> = items.iter().map(|item| item.parse().ok()).collect();
    values.filter(|values| is_permutation(values))
}

pub fn show(subject: &Subject, bounds: &Bounds) -> String {
    let subject = match subject {
        Subject::Diameter(size) => format!("TD({size})"),
        Subject::Distance(values) => {
            let values: Vec<String> = values.iter().map(u8::to_string).collect();
            format!("d({})", values.join(" "))
        }
    };
    match (bounds.lower, bounds.upper) {
        (lower, None) => format!("{subject} >= {lower}"),
        (lower, Some(upper)) if lower == upper => format!("{subject} = {upper}"),
        (0, Some(upper)) => format!("{subject} <= {upper}"),
        (lower, Some(upper)) => format!("{lower} <= {subject} <= {upper}"),
    }
}
