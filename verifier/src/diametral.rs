//! The list of all permutations at distance D = TD(n) (SPEC.md, "Diametral lists").
//!
//! The ledger gives TD(n) <= D. A search shows that D - 1 moves sort no listed class, and a case
//! tree or an earlier list of exceptions shows that they sort everything else. The list is closed
//! under each symmetry that a repeat can use, so a repeat hides no permutation that the list lacks.

use std::sync::Arc;

use super::check::{Check, Chunk, checked, require};
use super::class::{Padded, class};
use super::exceptions::{Excepting, Exceptions};
use super::fields::Fields;
use super::leaf::Goal;
use super::ledger::{Known, Subject, bounds};
use super::list::{List, anchored, inverse};
use super::lower_bound::{Search, Variant};
use super::tree::{self, Due};

/// Reads a chunk. The classes come first and go into `list`, while the tree waits at its root.
pub fn enter<'a>(
    fields: &mut Fields<'a>,
    known: Known,
    list: &mut Arc<List>,
    exceptions: &mut Exceptions,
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
    require(part <= 2, "kind: a diametral list has no such part")?;
    if part > 0 {
        if *due == root {
            let has_inverse = |least: &Padded| list.has(&inverse(&least[..=goal.size.into()]));
            let closed = list.classes.iter().all(has_inverse);
            require(closed, "class: the inverse of a member is not listed")?;
            require(list.count == count, "count: the list has another")?;
        }
        let exactly = bounds(count.into(), Some(count.into()));
        let claim = (Subject::Diametral(goal.size.into()), exactly);
        if part == 1 {
            let rule = Excepting {
                claim,
                goal,
                spare: 1,
                listed: Arc::clone(list),
                cited: None,
            };
            return tree::enter(rule, head, fields, due);
        }
        fields.end()?;
        require(due.take() == root, "tiling: the list does not end here")?;
        // If D is 0, the size is 1, and its one permutation is listed.
        if let Some(fewer) = goal.bound.checked_sub(1) {
            let (bound, cited, _) = exceptions.last(goal.size)?;
            require(*bound == fewer, "citation: the list has another bound")?;
            let has_all = cited.classes.is_subset(&list.classes);
            require(has_all, "class: an exception is not listed")?;
        }
        return Ok(checked(claim));
    }
    let members = fields.permutations()?;
    let orders = members.iter().map(|member| anchored(member, goal.size));
    let orders: Vec<Vec<u8>> = orders.collect::<Check<_>>()?;
    let search = Search::parse(fields)?;
    require(*due == root, "tiling: the list does not go on here")?;
    for order in orders {
        let is_new = Arc::make_mut(list).add(&order)?;
        require(is_new, "class: it is listed twice")?;
    }
    search.enter::<ByClass>(members, goal.bound.into(), search_work)
}

/// A search in which one order stands for its class and that of its inverse.
struct ByClass;

impl Variant for ByClass {
    fn name(order: Vec<u8>) -> Vec<u8> {
        class(&order).0.min(class(&inverse(&order)).0)[..order.len()].to_vec()
    }
}
