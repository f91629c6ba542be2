//! The best bounds that the lemmas so far have claimed (SPEC.md, "The ledger and the verdict").
//!
//! A lemma is entered after its last chunk has been read, so its own chunks cannot cite it. By
//! induction on the lemmas, if every chunk passes then every bound here is true.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Subject};
use super::pattern::MAX_POINTS;

#[derive(Default)]
pub struct Ledger {
    lower: BTreeMap<Subject, u64>,
    upper: BTreeMap<Subject, u64>,
    rules: BTreeSet<&'static str>,
    last: Option<Subject>,
}

impl Ledger {
    pub fn at_most(&mut self, subject: Subject, bound: u64, rule: &'static str) {
        let best = self.upper.entry(subject.clone()).or_insert(bound);
        *best = bound.min(*best);
        self.rules.insert(rule);
        self.last = Some(subject);
    }

    pub fn at_least(&mut self, subject: Subject, bound: u64, rule: &'static str) {
        let best = self.lower.entry(subject.clone()).or_insert(bound);
        *best = bound.max(*best);
        self.rules.insert(rule);
        self.last = Some(subject);
    }

    /// U(m) for each size m.
    pub fn upper_bounds(&self) -> [Option<u8>; MAX_POINTS] {
        std::array::from_fn(|size| match size {
            0 => Some(0),
            _ => u8::try_from(*self.upper.get(&Subject::Diameter(size as u64))?).ok(),
        })
    }

    /// The claim `asked` if the ledger implies it, and by default the bounds on the last subject.
    pub fn conclude(&self, asked: Option<Claim>) -> Result<Claim, String> {
        let Some(asked) = asked else {
            let last = self.last.as_ref().ok_or("empty: there is no lemma")?;
            return Ok(self.bounds(last));
        };
        let known = self.bounds(&asked.subject);
        let below = |limit| known.upper.is_some_and(|upper| upper <= limit);
        if known.lower >= asked.lower && asked.upper.is_none_or(below) {
            return Ok(asked);
        }
        Err(format!("claim: the file proves {known}, not {asked}"))
    }

    pub fn results(&self) -> Vec<String> {
        let subjects: BTreeSet<&Subject> = self.lower.keys().chain(self.upper.keys()).collect();
        let claims = subjects.into_iter().map(|subject| self.bounds(subject));
        claims.map(|claim| claim.to_string()).collect()
    }

    pub fn rules(&self) -> Vec<&'static str> {
        self.rules.iter().copied().collect()
    }

    fn bounds(&self, subject: &Subject) -> Claim {
        let lower = self.lower.get(subject).copied().unwrap_or(0);
        Claim::new(subject.clone(), lower, self.upper.get(subject).copied())
    }
}
