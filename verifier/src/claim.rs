//! Claims, as the verdict prints them and as a user writes them (SPEC.md, "The ledger and the
//! verdict").

use super::permutation::is_permutation;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Distance(Vec<u8>),
    Diameter(u64),
    /// For n, the number of permutations at distance TD(n).
    Diametral(u64),
    /// For (q, p, first), the greatest q TD(n) - p n over all n >= first. It has upper bounds only.
    Excess(u8, u8, u8),
}

/// A claim is `lower <= subject <= upper`.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub lower: i64,
    pub upper: Option<i64>,
}

pub fn bounds(lower: i64, upper: Option<i64>) -> Bounds {
    Bounds { lower, upper }
}

pub fn parse(text: &str) -> Option<(Subject, Bounds)> {
    if let Some((q, rest)) = text.replace(' ', "").split_once("TD(n)<=") {
        let (p, rest) = rest.split_once('n')?;
        let (c, first) = rest.split_once("forn>=")?;
        let subject = Subject::Excess(q.parse().ok()?, p.parse().ok()?, first.parse().ok()?);
        let c = if c.is_empty() { 0 } else { c.parse().ok()? };
        return Some((subject, bounds(0, Some(c))));
    }
    let number = |text: &str| text.trim().parse::<u32>().ok().map(i64::from);
    let (head, rest) = text.split_once('(')?;
    let (inside, tail) = rest.split_once(')')?;
    let (lower, name) = match head.split_once("<=") {
        Some((lower, name)) => (Some(number(lower)?), name),
        None => (None, head),
    };
    let subject = match name.trim() {
        "TD" => Subject::Diameter(inside.trim().parse().ok()?),
        "diametral" => Subject::Diametral(inside.trim().parse().ok()?),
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
        Subject::Excess(q, p, first) => {
            let c = match bounds.upper {
                None => return format!("no bound {q} TD(n) <= {p}n + c for n >= {first}"),
                Some(0) => String::new(),
                Some(c) => format!(" {} {}", if c < 0 { '-' } else { '+' }, c.unsigned_abs()),
            };
            return format!("{q} TD(n) <= {p}n{c} for n >= {first}");
        }
        Subject::Diameter(size) => format!("TD({size})"),
        Subject::Diametral(size) => format!("diametral({size})"),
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
