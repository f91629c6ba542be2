//! The stages that a claim and the ledger call for (SPEC.md, "Routes" and "Stages").

use std::collections::BTreeMap;

use super::odd_cycles::OddCycles;
use super::route::{self, Route};
use crate::bracelets::AnnotatedType;

/// What is done with the instances of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Treatment {
    /// Each class gets a witness.
    Enumerated,
    /// One move clears an oriented 3-cycle, and that suffices.
    Closed,
    /// An even-pair reduction leads to a successor.
    Reduced,
    /// The cycle of this selected length is a survivor, or a qualifying move leads to a successor.
    Inspected(u8),
}

impl Treatment {
    /// Its value in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Treatment::Enumerated => "enumerated",
            Treatment::Closed => "closed",
            Treatment::Reduced => "reduced",
            Treatment::Inspected(_) => "inspected",
        }
    }
}

/// A list of cases that share a size and a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The survivors of this length that are not exceptional.
    Survivors(u8),
    /// The classes of a type on N points.
    Enumerated(AnnotatedType),
    /// The classes of a type whose selected cycle is this power of its current cycle.
    Exceptional(AnnotatedType, u8),
    /// The classes of a type on n points.
    Successors(AnnotatedType),
    /// The classes whose first move can lead to a residual.
    Avoidance,
}

/// Why the stages would not cover every instance.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Uncovered {
    #[error("no earlier lemma covers the permutations with an adjacency")]
    Adjacency,
    #[error("an exceptional {0}-cycle is no power of its current cycle")]
    Survivor(u8),
}

/// The shape of the proof of TD(`size`) ≤ `bound`.
pub(crate) struct Plan {
    pub size: u8,
    pub bound: u8,
    /// The least upper bound of the ledger for each size from 0, where it has one.
    known: Vec<Option<u8>>,
    /// The types on N points, in order.
    pub types: Vec<(AnnotatedType, Treatment)>,
    /// The search for each length that is selected in an inspected type.
    pub(super) odd_cycles: BTreeMap<u8, OddCycles>,
    /// The stages in order. The last is avoidance.
    pub stages: Vec<Stage>,
}

impl Plan {
    /// The plan for a `size` from 3 to 16, where `known[m]` bounds TD(m).
    pub(super) fn new(size: u8, bound: u8, known: &[Option<u8>]) -> Result<Self, Uncovered> {
        let mut plan = Plan {
            size,
            bound,
            known: known.to_vec(),
            types: Vec::new(),
            odd_cycles: BTreeMap::new(),
            stages: Vec::new(),
        };
        if bound == 0 || !plan.suffice(0, 1) {
            return Err(Uncovered::Adjacency);
        }
        for kind in route::types(size + 1) {
            let treatment = plan.treatment(kind);
            if let Treatment::Inspected(length) = treatment {
                let search = || OddCycles::search(length);
                plan.odd_cycles.entry(length).or_insert_with(search);
            }
            plan.types.push((kind, treatment));
        }
        let survivors = plan.odd_cycles.keys().copied().map(Stage::Survivors);
        plan.stages = survivors
            .chain(plan.type_stages()?)
            .chain(plan.successor_stages())
            .chain([Stage::Avoidance])
            .collect();
        Ok(plan)
    }

    /// The size and the bound of the cases of `stage`.
    pub(crate) fn goal(&self, stage: Stage) -> (u8, u8) {
        match stage {
            Stage::Survivors(length) => {
                let moves = self.moves_for(length);
                (length - 1, moves.expect("the length is inspected"))
            }
            Stage::Successors(_) => (self.size - 1, self.bound - 1),
            Stage::Enumerated(_) | Stage::Exceptional(..) | Stage::Avoidance => {
                (self.size, self.bound)
            }
        }
    }

    /// The most moves that may be spent on this many adjacencies.
    fn moves_for(&self, adjacencies: u8) -> Option<u8> {
        let rest = self.size.saturating_sub(adjacencies);
        self.bound
            .checked_sub((*self.known.get(usize::from(rest))?)?)
    }

    pub(crate) fn suffice(&self, moves: u8, adjacencies: u8) -> bool {
        self.moves_for(adjacencies) >= Some(moves)
    }

    pub(crate) fn treatment(&self, kind: AnnotatedType) -> Treatment {
        let can_inspect = |length: u8| {
            self.suffice(length.div_ceil(2), length) && (self.suffice(1, 1) || self.suffice(1, 2))
        };
        match (Route::of(kind), route::selected_length(kind)) {
            (Route::T, _) if self.suffice(1, 3) => Treatment::Closed,
            (Route::E9 | Route::E, _) => Treatment::Reduced,
            (Route::O, Some(length)) if can_inspect(length) => Treatment::Inspected(length),
            _ => Treatment::Enumerated,
        }
    }

    fn type_stages(&self) -> Result<Vec<Stage>, Uncovered> {
        let mut stages = Vec::new();
        for &(kind, treatment) in &self.types {
            match treatment {
                Treatment::Enumerated => stages.push(Stage::Enumerated(kind)),
                Treatment::Inspected(length) => {
                    for survivor in self.odd_cycles[&length].exceptional() {
                        let power = survivor.power.ok_or(Uncovered::Survivor(length))?;
                        stages.push(Stage::Exceptional(kind, power));
                    }
                }
                Treatment::Closed | Treatment::Reduced => {}
            }
        }
        Ok(stages)
    }

    fn successor_stages(&self) -> Vec<Stage> {
        let is_reduced = |(_, treatment): &(_, Treatment)| {
            matches!(treatment, Treatment::Reduced | Treatment::Inspected(_))
        };
        if self.suffice(1, 1) || !self.types.iter().any(is_reduced) {
            return Vec::new();
        }
        let is_open = |kind: &AnnotatedType| {
            kind.parts().iter().any(|part| part.length % 2 == 1)
                && !(Route::of(*kind) == Route::T && self.suffice(2, 4))
        };
        let types = route::types(self.size).into_iter();
        types.filter(is_open).map(Stage::Successors).collect()
    }
}
