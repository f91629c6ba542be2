//! The list of all permutations at distance D = TD(n) (SPEC.md, "Diametral lists").
//!
//! The ledger gives TD(n) <= D. A search shows that D - 1 moves sort no listed class, and a case
//! tree shows that they sort everything else. The list is closed under each symmetry that a repeat
//! can use, so a repeat hides no permutation that the list lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::check::{Check, Chunk, require};
use super::class::{Padded, class};
use super::fields::Fields;
use super::leaf::{Goal, Rule};
use super::ledger::{Claim, Known, Subject, bounds};
use super::lower_bound::{Search, Variant};
use super::memory::room_to_grow;
use super::pattern::{Pattern, Sizes};
use super::tree::{self, Due};
use super::word::is_point;

/// Reads a chunk. The classes come first and go into `list`, while the tree waits at its root.
pub fn enter<'a>(
    fields: &mut Fields<'a>,
    known: Known,
    list: &mut Arc<List>,
    due: &mut Due,
    search_work: &mut u64,
) -> Check<Chunk<'a>> {
    let (goal, count) = (Goal::parse(fields, known)?, fields.number()?);
    require(count > 0, "empty: some permutation is diametral")?;
    let cited = known[usize::from(goal.size)] == Some(goal.bound);
    require(cited, "citation: no earlier lemma gives this diameter")?;
    let head = fields.head();
    let root = Some([head.to_vec(), Vec::new()]);
    if due.is_none() {
        (*due, *list) = (root.clone(), Arc::default());
    }

    let part = fields.byte()?;
    require(part <= 1, "kind: a diametral list has no such part")?;
    if part == 1 {
        if *due == root {
            list.check_whole(goal.size, count)?;
        }
        let list = Arc::clone(list);
        return tree::enter(Diametral { goal, list }, head, fields, due);
    }
    let members = (0..fields.number()?).map(|_| fields.permutation());
    let members: Vec<&[u8]> = members.collect::<Check<_>>()?;
    let fits = |member: &&[u8]| member.len() == goal.size.into();
    require(members.iter().all(fits), "permutation: it has another size")?;
    let search = Search::parse(fields)?;
    require(*due == root, "tiling: the list does not go on here")?;
    for &member in &members {
        Arc::make_mut(list).add(&[&[0], member].concat())?;
    }
    search.enter::<Diametral>(members, goal.bound.into(), search_work)
}

/// The least member of each listed class, and the number of permutations in them.
#[derive(Clone, Default)]
pub struct List {
    classes: BTreeSet<Padded>,
    count: u64,
}

impl List {
    fn add(&mut self, order: &[u8]) -> Check {
        room_to_grow(self.classes.len(), 0)?;
        let (least, size) = class(order);
        self.count += size as u64;
        require(self.classes.insert(least), "class: it is listed twice")
    }

    fn check_whole(&self, size: u8, count: u64) -> Check {
        let has_inverse = |least: &Padded| self.has(&inverse(&least[..=size.into()]));
        let closed = self.classes.iter().all(has_inverse);
        require(closed, "class: the inverse of a member is not listed")?;
        require(self.count == count, "count: the list has another")
    }

    fn has(&self, order: &[u8]) -> bool {
        self.classes.contains(&class(order).0)
    }
}

/// Each instance is in the list, or needs fewer moves than the goal's bound.
struct Diametral {
    goal: Goal,
    list: Arc<List>,
}

impl Rule for Diametral {
    fn claim(&self) -> Claim {
        let (size, count) = (self.goal.size.into(), self.list.count.into());
        (Subject::Diametral(size), bounds(count, Some(count)))
    }

    fn sizes(&self) -> Sizes {
        self.goal.sizes()
    }

    fn closes(&self, moves: u64, pattern: &Pattern) -> Check {
        let [current, target] = &pattern.words;
        let is_listed = || {
            let value = |x| target.tail().take_while(|&y| y != x).count() as u8 + 1;
            let order = Vec::from_iter([0].into_iter().chain(current.tail().map(value)));
            moves == 0 && current.tail().chain(target.tail()).all(is_point) && self.list.has(&order)
        };
        let by_moves = self.goal.closes(moves + 1, pattern);
        by_moves.or_else(|fault| require(is_listed(), fault))
    }
}

impl Variant for Diametral {
    fn name(order: Vec<u8>) -> Vec<u8> {
        class(&order).0.min(class(&inverse(&order)).0)[..order.len()].to_vec()
    }
}

fn inverse(order: &[u8]) -> Vec<u8> {
    let mut places = order.to_vec();
    for (place, &value) in (0..).zip(order) {
        places[usize::from(value)] = place;
    }
    places
}
