//! A bound for all large n (SPEC.md, "Size-free trees").
//!
//! The claim is q TD(n) <= p n + c for n >= first. The ledger gives it for a window of sizes. Past
//! the window, each leaf pays for its k moves by contracting at least k q / p adjacencies, at least
//! one and at most the window's width. That leads to a smaller size, so induction on n does the rest.

use super::claim::{Bounds, Subject, bounds};
use super::fields::Fields;
use super::leaf::Rule;
use super::ledger::Known;
use super::pattern::{Pattern, Sizes};
use super::refusal::{Check, require};
use super::skip;

pub struct Linear {
    q: u8,
    p: u8,
    c: i8,
    first: u8,
    width: u8,
}

impl Linear {
    /// Reads the claim, and checks its base cases against the upper bounds `known`.
    pub fn parse(fields: &mut Fields, known: Known) -> Check<Self> {
        let [q, p, c] = [fields.byte()?, fields.byte()?, fields.byte()?];
        let (c, first, width) = (c.cast_signed(), fields.byte()?, fields.byte()?);
        let is_positive = ![q, p, first, width].contains(&0);
        require(is_positive, "limit: a linear bound has a field of 0")?;
        for n in (usize::from(first)..).take(width.into()) {
            let base = known.get(n).copied().flatten();
            let base = base.ok_or("citation: no earlier lemma bounds a base case")?;
            let holds = i64::from(q) * base as i64 <= i64::from(p) * n as i64 + i64::from(c);
            require(holds, "base: a base case does not meet the bound")?;
        }
        Ok(Linear {
            q,
            p,
            c,
            first,
            width,
        })
    }

    pub fn claim(&self) -> (Subject, Bounds) {
        let subject = Subject::Excess(self.q, self.p, self.first);
        (subject, bounds(0, Some(self.c.into())))
    }
}

impl Rule for Linear {
    fn sizes(&self) -> Sizes {
        self.first + self.width..=u8::MAX
    }

    fn closes(&self, moves: u64, adjacencies: usize) -> Check {
        let due = (moves * u64::from(self.q)).div_ceil(self.p.into()).max(1);
        let closed = due <= adjacencies.min(self.width.into()) as u64;
        require(closed, "leaf-open: the moves do not meet the ratio")
    }

    fn children(&self, parent: &Pattern, split: u8, steps: &mut Fields) -> Check<Vec<Pattern>> {
        if split < skip::FLAG {
            return parent.children(split, &self.sizes());
        }
        let homes = [steps.byte()?, steps.byte()?, steps.byte()?, steps.byte()?];
        skip::children(
            parent,
            split - skip::FLAG,
            u32::from_le_bytes(homes),
            &self.sizes(),
        )
    }
}
