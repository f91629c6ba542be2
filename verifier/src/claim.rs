//! Claims, as the verdict prints them and as a user writes them (SPEC.md, "The ledger and the
//! verdict").

use std::fmt;

use super::permutation::is_permutation;
use super::refusal::Error;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Distance(Vec<u8>),
    Diameter(u64),
}

/// `lower <= subject <= upper`.
#[derive(Clone)]
pub struct Claim {
    pub subject: Subject,
    pub lower: u64,
    pub upper: Option<u64>,
}

impl Claim {
    pub fn new(subject: Subject, lower: u64, upper: Option<u64>) -> Self {
        Claim {
            subject,
            lower,
            upper,
        }
    }

    pub fn parse(text: &str) -> Result<Self, Error> {
        let help = "write it like 'TD(16) = 9', 'TD(16) <= 9' or 'd(3 2 1) >= 2'";
        parse(text).ok_or_else(|| Error::Usage(format!("cannot read the claim {text:?}; {help}")))
    }
}

fn parse(text: &str) -> Option<Claim> {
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
        (None, "") => Some(Claim::new(subject, value, Some(value))),
        (None, ">") => Some(Claim::new(subject, value, None)),
        (_, "<") => Some(Claim::new(subject, lower.unwrap_or(0), Some(value))),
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

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let subject = match &self.subject {
            Subject::Diameter(size) => format!("TD({size})"),
            Subject::Distance(values) => {
                let values: Vec<String> = values.iter().map(u8::to_string).collect();
                format!("d({})", values.join(" "))
            }
        };
        match (self.lower, self.upper) {
            (lower, None) => write!(out, "{subject} >= {lower}"),
            (lower, Some(upper)) if lower == upper => write!(out, "{subject} = {upper}"),
            (0, Some(upper)) => write!(out, "{subject} <= {upper}"),
            (lower, Some(upper)) => write!(out, "{lower} <= {subject} <= {upper}"),
        }
    }
}
