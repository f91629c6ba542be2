//! The stages of a bracelet lemma (SPEC.md, "Routes" and "Stages").
//!
//! Every type is closed by arithmetic on the ledger, or is enumerated, or has a first move whose
//! results are covered by the later stages. The soundness argument in SPEC.md follows this code.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::super::leaf::Goal;
use super::super::refusal::{Check, require};
use super::alphabet::Alphabet;
use super::avoidance::{Padded, pad};
use super::survivors::survivors;
use super::types::{Route, route, types};

pub struct Stage {
    pub cases: Cases,
    pub goal: Goal,
    pub has_residuals: bool,
}

pub enum Cases {
    Targets(Vec<Padded>),
    Words(Box<Alphabet>),
}

/// Every stage but the last, whose cases follow from the residuals.
pub fn stages(goal: Goal) -> Check<Vec<Stage>> {
    let n = usize::from(goal.size);
    // The moves that the bound leaves for making this many adjacencies.
    let spare = |adjacencies: usize| {
        let rest = goal.known[n.saturating_sub(adjacencies)]?;
        goal.bound.checked_sub(u8::try_from(rest).ok()?)
    };
    let suffice =
        |moves: usize, adjacencies| spare(adjacencies).is_some_and(|most| moves <= most.into());
    let contracts = suffice(0, 1) && goal.bound >= 1;
    require(
        contracts,
        "uncovered: an instance with an adjacency is open",
    )?;
    let stage = |cases, size: usize, bound, has_residuals| {
        let (size, known) = (size as u8, goal.known);
        Stage {
            cases,
            goal: Goal { size, bound, known },
            has_residuals,
        }
    };

    let (mut inspected, mut enumerated, mut reduced) = (BTreeMap::new(), Vec::new(), false);
    for parts in types(n + 1) {
        match route(&parts) {
            Route::T if suffice(1, 3) => {}
            Route::EvenPair => reduced = true,
            Route::O(k) if suffice(k.div_ceil(2), k) && (suffice(1, 1) || suffice(1, 2)) => {
                reduced = true;
                if let Entry::Vacant(slot) = inspected.entry(k) {
                    slot.insert(survivors(k)?);
                }
                for &power in &inspected[&k].exceptional {
                    require(
                        2 * k > n + 1,
                        "uncovered: an exceptional part is not the first",
                    )?;
                    enumerated.push(Alphabet::new(&parts, Some(power)));
                }
            }
            _ => enumerated.push(Alphabet::new(&parts, None)),
        }
    }

    let mut stages = Vec::new();
    for (k, survivors) in inspected {
        let targets = survivors.targets.iter().map(|target| pad(target)).collect();
        let bound = spare(k).ok_or("uncovered: a survivor has no moves")?;
        stages.push(stage(Cases::Targets(targets), k - 1, bound, false));
    }
    for alphabet in enumerated {
        stages.push(stage(Cases::Words(alphabet.into()), n, goal.bound, false));
    }
    if reduced && !suffice(1, 1) {
        for parts in types(n) {
            let is_closed = route(&parts) == Route::T && suffice(2, 4);
            if parts.iter().any(|part| part.length % 2 == 1) && !is_closed {
                let words = Cases::Words(Alphabet::new(&parts, None).into());
                stages.push(stage(words, n - 1, goal.bound - 1, true));
            }
        }
    }
    Ok(stages)
}
