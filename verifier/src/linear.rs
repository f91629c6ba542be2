//! A bound for all large n (SPEC.md, "Size-free trees").
//!
//! The claim is q TD(n) <= p n + c for n >= first. The ledger gives it for a window of sizes. Past
//! the window, each leaf pays for its k moves by contracting at least k q / p adjacencies, at least
//! one and at most the window's width. That leads to a smaller size, so induction on n does the rest.

use super::check::{Check, require};
use super::fields::Fields;
use super::leaf::Rule;
use super::ledger::{Claim, Known, Subject, at_most};
use super::pattern::{Pattern, Sizes};
use super::skip;
use super::tree::SKIP;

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
        let claim = Linear {
            q: fields.byte()?,
            p: fields.byte()?,
            c: fields.byte()?.cast_signed(),
            first: fields.byte()?,
            width: fields.byte()?,
        };
        let [q, p, first, width] = [claim.q, claim.p, claim.first, claim.width].map(i64::from);
        let is_positive = ![q, p, first, width].contains(&0);
        require(is_positive, "limit: a linear bound has a field of 0")?;
        for n in first..first + width {
            let base = known.get(n as usize).copied().flatten();
            let base = base.ok_or("citation: no earlier lemma bounds a base case")?;
            let holds = q * i64::from(base) <= p * n + i64::from(claim.c);
            require(holds, "base: a base case does not meet the bound")?;
        }
        Ok(claim)
    }
}

impl Rule for Linear {
    fn claim(&self) -> Claim {
        let subject = Subject::Excess(self.q.into(), self.p.into(), self.first.into());
        (subject, at_most(self.c))
    }

    fn sizes(&self) -> Sizes {
        self.first + self.width..=u8::MAX
    }

    fn closes(&self, moves: u64, pattern: &Pattern) -> Check {
        let due = (moves * u64::from(self.q)).div_ceil(self.p.into()).max(1);
        let closed = due <= pattern.adjacencies().min(self.width).into();
        require(closed, "leaf-open: the moves do not meet the ratio")
    }

    fn children(&self, parent: &Pattern, split: u8, steps: &mut Fields) -> Check<Vec<Pattern>> {
        if split < SKIP {
            return parent.children(split, &self.sizes());
        }
        let homes =
            u32::from_le_bytes([steps.byte()?, steps.byte()?, steps.byte()?, steps.byte()?]);
        skip::children(parent, split - SKIP, homes, &self.sizes())
    }
}
