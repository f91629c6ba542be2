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
use super::lower_bound::{Search, Variant};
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
        search.check::<Diametral>(&members, self.goal.bound.into(), go_on)
    }
}

impl Variant for Diametral {
    fn name(order: Vec<u8>) -> Vec<u8> {
        let least = class(&order[1..]).0.min(class(&inverse(&order[1..])).0);
        [&[0], &least[..]].concat()
    }
}

/// The least member of each listed class, and the number of permutations in them.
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

/// The least member of the class of `values`, and the size of that class. The members are the 2N
/// readings of the cycle (0 values) and its mirror, and each of them is read equally often.
fn class(values: &[u8]) -> (Vec<u8>, u64) {
    let points = values.len() + 1;
    let twice = [&[0], values, &[0], values].concat();
    let mirror: Vec<u8> = twice.iter().rev().map(|x| points as u8 - x).collect();
    let orders = [&twice, &mirror].map(|order| order[1..].windows(points));
    let readings = orders.into_iter().flatten().map(from_first);
    let least = readings.clone().min_by(|a, b| a.clone().cmp(b.clone()));
    let least: Vec<u8> = least.into_iter().flatten().collect();
    let ties = readings.filter(|reading| reading.clone().eq(least.iter().copied()));
    let size = 2 * points / ties.count();
    (least, size as u64)
}

/// The permutation of a cyclic order, once its first point is renamed 0.
fn from_first(order: &[u8]) -> impl Iterator<Item = u8> + Clone {
    let (points, first) = (order.len() as u8, order[0]);
    order[1..]
        .iter()
        .map(move |x| (points + x - first) % points)
}

fn inverse(values: &[u8]) -> Vec<u8> {
    let mut places = values.to_vec();
    for (place, &value) in (1..).zip(values) {
        places[usize::from(value - 1)] = place;
    }
    places
}
