//! Lists of exceptions, and the trees that cite them (SPEC.md, "Lists of exceptions").
//!
//! A list's tree shows that D moves sort every instance of size m that is not listed. Each member comes
//! with its class and that of its inverse, so a repeat hides no permutation that the list lacks.
//!
//! Suppose that k moves leave n - m adjacencies in a later leaf, and that contracting them gives a pattern
//! which matches no member. Then each instance of the leaf is sorted within k + D moves.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::check::{Check, Chunk, require};
use super::fields::Fields;
use super::leaf::{Goal, Rule};
use super::ledger::{Claim, Known, Subject, at_most};
use super::list::{List, anchored, inverse};
use super::pattern::{Pattern, Sizes};
use super::shadow::Shadow;
use super::tree::{self, Due};

#[derive(Default)]
pub struct Exceptions {
    /// The members that the chunks of an unfinished list have named.
    open: List,
    /// For each size, the last list that is finished.
    finished: BTreeMap<u8, Finished>,
}

/// The bound D of a list, its members, and its shadow once a tree has cited it.
type Finished = (u8, List, Option<Arc<Shadow>>);

impl Exceptions {
    /// Reads a chunk of a list, or else of a citing tree, which has no members and so bounds a diameter.
    pub fn enter<'a>(
        &mut self,
        is_list: bool,
        fields: &mut Fields<'a>,
        known: Known,
        due: &mut Due,
    ) -> Check<Chunk<'a>> {
        let members = is_list.then(|| fields.permutations()).transpose()?;
        let (cites, goal) = (fields.byte()?, Goal::parse(fields, known)?);
        let (Goal { size, bound, .. }, mut listed) = (goal, List::default());
        for member in members.unwrap_or_default() {
            let order = anchored(member, size)?;
            for order in [inverse(&order), order] {
                listed.add(&order)?;
                self.open.add(&order)?;
            }
        }
        let subject = Subject::Exceptions(size.into(), bound.into());
        let of_list = is_list.then_some((subject, at_most(self.open.count)));
        let cited = (cites > 0 || !is_list).then(|| self.cite(cites));
        let rule = Excepting {
            claim: of_list.unwrap_or(goal.claim()),
            cited: cited.transpose()?,
            goal,
            spare: 0,
            listed: listed.into(),
        };
        let chunk = tree::enter(rule, &[cites, size, bound], fields, due)?;
        if is_list && chunk.claim.is_some() {
            let list = std::mem::take(&mut self.open);
            self.finished.insert(size, (bound, list, None));
        }
        Ok(chunk)
    }

    pub fn last(&mut self, size: u8) -> Check<&mut Finished> {
        let found = self.finished.get_mut(&size);
        found.ok_or("citation: no earlier list has this size")
    }

    fn cite(&mut self, size: u8) -> Check<Cited> {
        let (bound, list, built) = self.last(size)?;
        let build = || Shadow::new(list, size).map(Arc::new);
        let shadow = built.clone().map_or_else(build, Ok)?;
        Ok((size, *bound, Arc::clone(built.insert(shadow))))
    }
}

/// The size m, the bound D and the shadow of a cited list.
type Cited = (u8, u8, Arc<Shadow>);

/// Each instance is in `listed`, or is sorted within the goal's bound with `spare` moves left over.
pub struct Excepting {
    pub claim: Claim,
    pub goal: Goal,
    pub spare: u64,
    pub listed: Arc<List>,
    pub cited: Option<Cited>,
}

impl Rule for Excepting {
    fn claim(&self) -> Claim {
        self.claim.clone()
    }

    fn sizes(&self) -> Sizes {
        self.goal.sizes()
    }

    fn closes(&self, moves: u64, pattern: &Pattern) -> Check {
        let by_diameter = self.goal.closes(moves + self.spare, pattern);
        if by_diameter.is_ok() || moves == 0 && self.listed.has_whole(pattern) {
            return Ok(());
        }
        let serves = |(size, bound, _): &&Cited| {
            let is_its_size = pattern.adjacencies() + size == self.goal.size;
            is_its_size && moves + self.spare + u64::from(*bound) <= self.goal.bound.into()
        };
        let avoids = |cited: &Cited| require(!cited.2.matches(pattern), "match: an exception fits");
        let cited = self.cited.as_ref().filter(serves);
        cited.map_or(by_diameter, avoids)
    }
}
