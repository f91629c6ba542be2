//! Enters lists of exceptions, and decides which trees cite them (SPEC.md, "Lists of exceptions").

use std::sync::{Arc, Mutex};

use tdcert_format::{Goal, Pattern, Shadow};

use super::ledger::{Ledger, Stored};
use crate::distance::{leaf, neighbours};
use crate::method::tree::{FixedSize, Settled, Tree};
use crate::permutation::anchored;
use crate::permutation::class::{List, Packed};
use crate::run::error::ProveError;
use crate::run::options::MAX_DIAMETRAL_LIST;
use crate::run::progress::Statement;

/// The sizes whose lists are short, each with the least size of a case tree that repays the list's own tree.
const CITED_FROM: [(u8, u8); 2] = [(15, 20), (13, 18)];

/// A list in the ledger, of the permutations that need the whole upper bound of their size.
pub(super) struct Entered {
    pub(super) size: u8,
    /// The size that the ledger was working on then.
    pub(super) during: usize,
    members: List,
    shadow: Option<Arc<Shadow>>,
}

impl Ledger<'_, '_> {
    /// The size of the list that the tree for `bound` at `size` should cite, or 0.
    pub(super) fn list_to_cite(&self, size: u8, bound: u8, is_list: bool) -> u8 {
        let goal = Goal::new(&self.bounds[..size.into()], bound);
        let helps = |&(cited, from): &(u8, u8)| {
            // Double moves, and one single move if need be, reach that size with one move too many.
            let moves = (size - cited).div_ceil(2);
            let is_one_short = moves + self.bounds[usize::from(cited)] == bound + 1;
            let is_repaid = if is_list { size % 2 == 1 } else { size >= from };
            // Only the few permutations that need two moves above half their size make a short list.
            is_one_short && is_repaid && self.bounds[usize::from(cited)] == cited / 2 + 2
        };
        let mut lists = CITED_FROM.iter().filter(|&&(cited, _)| cited < size);
        let is_worth_it = self.options.has_later_rules() && !goal.is_met(2, 3);
        lists
            .find(|list| is_worth_it && helps(list))
            .map_or(0, |&(cited, _)| cited)
    }

    /// The goal of a tree that cites the list of size `cites`, which must be entered, unless that is 0.
    pub(super) fn goal(&mut self, size: u8, bound: u8, cites: u8) -> Goal {
        let goal =
            Goal::new(&self.bounds[..size.into()], bound).with_repeats(size >= self.repeats_from());
        let Some(list) = self.lists.iter_mut().find(|list| list.size == cites) else {
            return goal;
        };
        let shadow = || Arc::new(Shadow::new(cites, list.members.members(cites)));
        let shadow = list.shadow.get_or_insert_with(shadow);
        goal.citing(Arc::clone(shadow), self.bounds[usize::from(cites)] - 1)
    }

    /// Enters the list of this size for a later tree to cite, unless the size is 0 or the list is there.
    pub(super) fn enter_cited_list(&mut self, size: u8) -> Result<(), ProveError> {
        if size > 0 && !self.lists.iter().any(|list| list.size == size) {
            let members = self.enter_list(size, true)?;
            self.lists.push(Entered {
                size,
                during: self.bounds.len(),
                members,
                shadow: None,
            });
        }
        Ok(())
    }

    /// Enters the list of the permutations of `size` items that need the whole upper bound of that size,
    /// and gives them. A shard or an estimate finds them only if the list `is_cited`.
    pub(super) fn enter_list(&mut self, size: u8, is_cited: bool) -> Result<List, ProveError> {
        let bound = self.bounds[usize::from(size)] - 1;
        let cites = self.list_to_cite(size, bound, true);
        self.enter_cited_list(cites)?;
        let statement = Statement::Exceptions { size, bound, cites };
        let so_far = match self.stored(statement)? {
            Stored::Whole(tally) => return Ok(tally.exceptions),
            Stored::Start(tally) => tally,
        };

        // What has been met spares the exact search, and ends a list that is too long.
        let met = Mutex::new(so_far.exceptions.clone());
        let met = || met.lock().expect("no thread has panicked");
        let settle = |goal: &Goal, pattern: &Pattern| {
            let permutation = pattern.permutation().expect("the pattern has no wildcard");
            let pair = Packed::pair(&anchored(&permutation));
            let is_known = met().pairs.contains(&pair);
            if !is_known && let Ok(witness) = leaf::close(goal, pattern) {
                return Settled::Leaf(witness);
            }
            met().add(&permutation);
            match met().count {
                ..=MAX_DIAMETRAL_LIST => Settled::Listed(permutation),
                _ => Settled::Refuted,
            }
        };
        let rule = FixedSize::new(
            self.search,
            self.goal(size, bound, cites).with_exceptions(),
            &settle,
        );
        let tree = Tree::new(&rule, &self.options.cancel);
        let mut list = match self.prove(statement, &tree, so_far, is_cited) {
            Err(ProveError::Counterexample(_)) => None,
            outcome => Some(outcome?.exceptions).filter(|list| list.count <= MAX_DIAMETRAL_LIST),
        }
        .ok_or_else(|| too_long(&format!("over {MAX_DIAMETRAL_LIST}"), size, bound + 1))?;
        if is_cited && self.is_estimate() {
            neighbours::likely_exceptions(size, bound)
                .iter()
                .for_each(|member| _ = list.add(member));
        }
        Ok(list)
    }
}

pub(super) fn too_long(count: &str, size: u8, diameter: u8) -> ProveError {
    ProveError::TooLarge(format!(
        "{count} permutations are at distance TD({size}) = {diameter}, and a list has at most {MAX_DIAMETRAL_LIST}"
    ))
}
