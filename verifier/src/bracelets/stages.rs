//! The stages of a bracelet lemma (SPEC.md, "Routes" and "Stages").
//!
//! Every type is closed by arithmetic on the ledger, or is enumerated, or has a first move whose
//! results are covered by the later stages. The soundness argument in SPEC.md follows this code.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::super::check::{Check, require};
use super::super::class::Padded;
use super::super::leaf::Goal;
use super::alphabet::Alphabet;
use super::survivors::survivors;
use super::types::{Route, route, types};

pub struct Stage {
    pub cases: Cases,
    pub goal: Goal,
}

pub enum Cases {
    Targets(Vec<Padded>),
    Words(Box<Alphabet>),
}

impl Stage {
    pub fn new(cases: Cases, goal: Goal) -> Arc<Self> {
        Arc::new(Stage { cases, goal })
    }
}

/// Every stage. The last has no cases yet, since they follow from the residuals.
pub fn stages(goal: Goal) -> Check<VecDeque<Arc<Stage>>> {
    let (n, bound, known) = (usize::from(goal.size), goal.bound, goal.known);
    // The moves that the bound leaves for making this many adjacencies.
    let spare = |adjacencies: usize| bound.checked_sub(known[n.saturating_sub(adjacencies)]?);
    let suffice = |moves: usize, adjacencies| spare(adjacencies) >= Some(moves as u8);
    let contracts = suffice(0, 1) && bound >= 1;
    require(contracts, "uncovered: the adjacency case is open")?;

    let (mut inspected, mut stages, mut reduced) = (BTreeMap::new(), VecDeque::new(), false);
    for parts in types(&[], n + 1) {
        let words = |power| Stage::new(Cases::Words(Alphabet::new(&parts, power).into()), goal);
        match route(&parts) {
            Route::T if suffice(1, 3) => {}
            Route::EvenPair => reduced = true,
            Route::O(k) if suffice(k.div_ceil(2), k) && (suffice(1, 1) || suffice(1, 2)) => {
                reduced = true;
                if let Entry::Vacant(slot) = inspected.entry(k) {
                    slot.insert(survivors(k)?);
                }
                for &power in &inspected[&k].exceptional {
                    require(2 * k > n + 1, "uncovered: an exceptional part is short")?;
                    stages.push_back(words(Some(power)));
                }
            }
            _ => stages.push_back(words(None)),
        }
    }
    for (k, survivors) in inspected.into_iter().rev() {
        let bound = spare(k).ok_or("uncovered: a survivor has no moves")?;
        let (size, cases) = (k as u8 - 1, Cases::Targets(survivors.targets));
        stages.push_front(Stage::new(cases, Goal { size, bound, known }));
    }
    if reduced && !suffice(1, 1) {
        let (size, bound) = (goal.size - 1, bound - 1);
        for parts in types(&[], n) {
            let is_closed = route(&parts) == Route::T && suffice(2, 4);
            if parts.iter().any(|part| part.length % 2 == 1) && !is_closed {
                let cases = Cases::Words(Alphabet::new(&parts, None).into());
                stages.push_back(Stage::new(cases, Goal { size, bound, known }));
            }
        }
    }
    stages.push_back(Stage::new(Cases::Targets(Vec::new()), goal));
    Ok(stages)
}
