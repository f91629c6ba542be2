//! The best bounds that the lemmas so far have claimed (SPEC.md, "The ledger and the verdict").
//!
//! A lemma is entered after its last chunk has been read, so its own chunks cannot cite it. By
//! induction on the lemmas, if every chunk passes then every bound here is true.

use std::collections::{BTreeMap, BTreeSet};

use super::word::MAX_POINTS;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Distance(Vec<u8>),
    Diameter(u64),
    /// For n, the number of permutations at distance TD(n).
    Diametral(u64),
    /// For n and D, the number of permutations at a distance above D.
    Exceptions(u64, u64),
    /// For (q, p, first), the greatest q TD(n) - p n over all n >= first. It has upper bounds only.
    Excess(u32, u32, u32),
}

#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub lower: i128,
    pub upper: Option<i128>,
}

pub fn bounds(lower: i128, upper: Option<i128>) -> Bounds {
    Bounds { lower, upper }
}

pub fn at_most(upper: impl Into<i128>) -> Bounds {
    bounds(0, Some(upper.into()))
}

/// It says that `lower <= subject <= upper`.
pub type Claim = (Subject, Bounds);

/// U(m) for each size m.
pub type Known = [Option<u8>; MAX_POINTS];

#[derive(Default)]
pub struct Ledger {
    pub best: BTreeMap<Subject, Bounds>,
    pub rules: BTreeSet<&'static str>,
    last: Option<Subject>,
}

impl Ledger {
    pub fn enter(&mut self, (subject, claimed): Claim, rule: &'static str) {
        // The diameter is at least any one distance.
        if let (Subject::Distance(values), 1..) = (&subject, claimed.lower) {
            let diameter = Subject::Diameter(values.len() as u64);
            self.enter((diameter, bounds(claimed.lower, None)), rule);
        }
        let best = self.best.entry(subject.clone()).or_default();
        best.lower = best.lower.max(claimed.lower);
        best.upper = best.upper.into_iter().chain(claimed.upper).min();
        self.rules.insert(rule);
        self.last = Some(subject);
    }

    pub fn known(&self) -> Known {
        let upper = |size| self.best.get(&Subject::Diameter(size))?.upper;
        std::array::from_fn(|size| match size {
            0 => Some(0),
            _ => upper(size as u64)?.try_into().ok(),
        })
    }

    /// The bounds on the subject of the last lemma.
    pub fn verdict(&self) -> String {
        let last = self.last.as_ref().expect("the trailer needs a lemma");
        show((last, &self.best[last]))
    }
}

pub fn show((subject, bounds): (&Subject, &Bounds)) -> String {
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
        Subject::Exceptions(size, bound) => format!("exceptions({size}, {bound})"),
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
