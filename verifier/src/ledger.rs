//! The best bounds that the lemmas so far have claimed (SPEC.md, "The ledger and the verdict").
//!
//! A lemma is entered after its last chunk has been read, so its own chunks cannot cite it. By
//! induction on the lemmas, if every chunk passes then every bound here is true.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Bounds, Subject, show};
use super::pattern::MAX_POINTS;

/// U(m) for each size m.
pub type Known = [Option<u64>; MAX_POINTS];

#[derive(Default)]
pub struct Ledger {
    pub best: BTreeMap<Subject, Bounds>,
    pub rules: BTreeSet<&'static str>,
    last: Option<Subject>,
}

impl Ledger {
    pub fn enter(&mut self, subject: Subject, bounds: Bounds, rule: &'static str) {
        let best = self.best.entry(subject.clone()).or_default();
        best.lower = best.lower.max(bounds.lower);
        best.upper = best.upper.into_iter().chain(bounds.upper).min();
        self.rules.insert(rule);
        self.last = Some(subject);
    }

    pub fn known(&self) -> Known {
        std::array::from_fn(|size| match size {
            0 => Some(0),
            _ => Some(self.best.get(&Subject::Diameter(size as u64))?.upper? as u64),
        })
    }

    /// The claim `asked` if the ledger implies it, and by default the bounds on the last subject.
    pub fn conclude(&self, asked: Option<(Subject, Bounds)>) -> Result<String, String> {
        let Some((subject, asked)) = asked else {
            let last = self.last.as_ref().ok_or("empty: there is no lemma")?;
            return Ok(show(last, &self.best[last]));
        };
        let best = self.best.get(&subject).copied().unwrap_or_default();
        let (proved, wanted) = (show(&subject, &best), show(&subject, &asked));
        let below = |limit| best.upper.is_some_and(|upper| upper <= limit);
        if best.lower >= asked.lower && asked.upper.is_none_or(below) {
            return Ok(wanted);
        }
        Err(format!("claim: the file proves {proved}, not {wanted}"))
    }
}
