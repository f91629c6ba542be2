//! The list of all permutations at distance D = TD(n) (SPEC.md, "Diametral lists").
//!
//! The ledger gives TD(n) <= D. A search shows that D - 1 moves sort no listed class, and a case
//! tree shows that they sort everything else. The list is closed under each symmetry that a repeat
//! can use, so a repeat hides no permutation that the list lacks.

use std::collections::BTreeSet;

use super::claim::{Bounds, Subject, bounds};
use super::fields::Fields;
use super::leaf::{Goal, Rule};
use super::ledger::Known;
use super::lower_bound::Search;
use super::pattern::{Pattern, Sizes, WILDCARD, position};
use super::refusal::{Check, require};
use super::{permutation, tree};

/// The claim that exactly `count` permutations have the distance TD(`goal.size`) = `goal.bound`.
pub struct Diametral {
    goal: Goal,
    count: u64,
}

/// The members that a chunk lists, and the search that refutes them.
type Listing<'a> = (Vec<&'a [u8]>, Search);

impl Diametral {
    pub fn parse(fields: &mut Fields, known: Known) -> Check<Self> {
        let (goal, count) = (Goal::parse(fields, known)?, fields.number()?);
        require(count > 0, "empty: some permutation is diametral")?;
        let cited = known[usize::from(goal.size)] == Some(goal.bound.into());
        require(cited, "citation: no earlier lemma gives this diameter")?;
        Ok(Diametral { goal, count })
    }

    pub fn claim(&self) -> (Subject, Bounds) {
        let (size, count) = (self.goal.size.into(), self.count as i64);
        (Subject::Diametral(size), bounds(count, Some(count)))
    }

    /// Reads the rest of a list chunk. It gives none if the fields of a tree chunk follow.
    pub fn listing<'a>(&self, fields: &mut Fields<'a>) -> Check<Option<Listing<'a>>> {
        let part = fields.byte()?;
        require(part <= 1, "kind: a diametral list has no such part")?;
        if part == 1 {
            return Ok(None);
        }
        let members = (0..fields.number()?).map(|_| permutation::read(fields));
        let members: Vec<&[u8]> = members.collect::<Check<_>>()?;
        let fits = |member: &&[u8]| member.len() == self.goal.size.into();
        require(members.iter().all(fits), "permutation: it has another size")?;
        Ok(Some((members, Search::parse(fields)?)))
    }

    /// Checks the rest of a chunk. A tree chunk needs the whole `list`.
    pub fn check(self, fields: &mut Fields, list: &List, go_on: &dyn Fn() -> Check) -> Check {
        let Some((members, search)) = self.listing(fields)? else {
            return tree::check(&(self.goal, list), fields);
        };
        let least = |state: Vec<u8>| class(&state).0.min(class(&inverse(&state)).0);
        search.check(&members, self.goal.bound.into(), least, go_on)
    }
}

/// The name of each listed class, and the number of permutations in them.
#[derive(Clone, Default)]
pub struct List {
    classes: BTreeSet<Vec<u8>>,
    count: u64,
}

impl List {
    pub fn add(&mut self, member: &[u8]) -> Check {
        let (name, size) = class(member);
        self.count += size;
        require(self.classes.insert(name), "class: it is listed twice")
    }

    pub fn check_whole(&self, claim: &Diametral) -> Check {
        let closed = self.classes.iter().all(|name| self.has(&inverse(name)));
        require(closed, "class: the inverse of a member is not listed")?;
        require(self.count == claim.count, "count: the list has another")
    }

    fn has(&self, values: &[u8]) -> bool {
        self.classes.contains(&class(values).0)
    }
}

/// Each instance is in the list, or needs fewer moves than the goal's bound.
impl Rule for (Goal, &List) {
    fn sizes(&self) -> Sizes {
        self.0.sizes()
    }

    fn closes(&self, moves: u64, adjacencies: usize) -> Check {
        self.0.closes(moves + 1, adjacencies)
    }

    fn lists(&self, pattern: &Pattern) -> bool {
        let [current, target] = &pattern.words;
        let places = current[1..].iter().flat_map(|&x| position(target, x));
        let values = places.map(|at| at as u8);
        !pattern.words.concat().contains(&WILDCARD) && self.1.has(&Vec::from_iter(values))
    }
}

/// The member that names the class of `values`, and the size of that class. A permutation is given
/// by its steps: the differences, modulo N, round the cycle (0 values). Renaming the points rotates
/// the steps, and the mirror reverses them.
fn class(values: &[u8]) -> (Vec<u8>, u64) {
    let (size, points) = (values.len(), values.len() as u8 + 1);
    let twice = [&[0], values, &[0], values].concat();
    let step = |pair: &[u8]| (points + pair[1] - pair[0]) % points;
    let steps: Vec<u8> = twice.windows(2).map(step).collect();
    let mirror: Vec<u8> = steps.iter().rev().copied().collect();
    let readings = steps.windows(size + 1).chain(mirror.windows(size + 1));
    let least = readings.clone().min().unwrap_or_default();
    // Of the 2N readings, each member of the class has the same number.
    let ties = readings.filter(|&reading| reading == least).count() as u64;
    let mut name = least[..size].to_vec();
    (1..size).for_each(|at| name[at] = (name[at - 1] + name[at]) % points);
    (name, 2 * u64::from(points) / ties)
}

fn inverse(values: &[u8]) -> Vec<u8> {
    let mut places = values.to_vec();
    for (place, &value) in (1..).zip(values) {
        places[usize::from(value - 1)] = place;
    }
    places
}
