//! The paper's tables, worked out from a bracelet lemma.

pub(super) mod stated;
mod text;

use std::collections::BTreeMap;

use serde::Serialize;
use tdcert_format::{Certificate, ReadError};

use super::avoidance::{Family, Preimages};
use super::exceptional;
use super::plan::{Plan, Stage};
use super::route::{self, Route};
use super::target::Target;
use crate::bracelets::AnnotatedType;
use stated::Stated;

/// The tables of Silva, Kowada, Rocco and Walter for one proof by twisted bracelets. It displays
/// as text, and serializes as the `bracelets` field of `tdcert inspect --json`.
///
/// The cases and the residuals of each stage are as the file states them, and the rest is derived.
/// No witness is checked.
///
/// ```
/// use tdcert::{BraceletTables, Method, ProveOptions};
///
/// let (mut options, mut bytes) = (ProveOptions::default(), Vec::new());
/// options.method = Method::Bracelets;
/// tdcert::prove(8, &options, &mut bytes, |_| {})?;
///
/// let tables = BraceletTables::read(&tdcert_format::Certificate::new(bytes)?)?;
/// assert!(tables.is_some_and(|tables| tables.to_string().contains("4 partitions of 9")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct BraceletTables {
    n: u8,
    bound: u8,
    partitions: usize,
    types: usize,
    routes: Vec<RouteRow>,
    enumerated: Vec<EnumeratedRow>,
    route_u_classes: u64,
    route_u_classes_by_norm: BTreeMap<u8, u64>,
    odd_cycles: Vec<OddCycleRow>,
    exceptional: Vec<ExceptionalRow>,
    successors: Vec<SuccessorRow>,
    successor_classes: u64,
    residuals: usize,
    avoidance: Avoidance,
}

/// Why the tables of a certificate cannot be worked out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TablesError {
    /// A chunk cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The bracelet lemma does not have the shape that its claim calls for. The text says how.
    #[error("its bracelet lemma is malformed: {0}")]
    Malformed(String),
}

#[derive(Clone, Debug, Serialize)]
struct RouteRow {
    route: String,
    types: usize,
    /// The types of the route by their treatment.
    treatments: BTreeMap<&'static str, usize>,
}

#[derive(Clone, Debug, Serialize)]
struct EnumeratedRow {
    r#type: String,
    route: String,
    norm: u8,
    classes: u64,
}

#[derive(Clone, Debug, Serialize)]
struct OddCycleRow {
    length: u8,
    nodes: u64,
    survivors: usize,
    surviving_powers: Vec<u8>,
    exceptional_powers: Vec<u8>,
    witnesses: u64,
}

#[derive(Clone, Debug, Serialize)]
struct ExceptionalRow {
    r#type: String,
    power: u8,
    candidates: u64,
    classes: u64,
    witnesses: u64,
}

#[derive(Clone, Debug, Serialize)]
struct SuccessorRow {
    r#type: String,
    classes: u64,
    residuals: usize,
}

#[derive(Clone, Debug, Default, Serialize)]
struct Avoidance {
    odd_split: FamilyRow,
    even_pair: FamilyRow,
    classes: usize,
    witnesses: u64,
}

#[derive(Clone, Debug, Default, Serialize)]
struct FamilyRow {
    inverse_moves: u64,
    classes: usize,
}

impl BraceletTables {
    /// The tables for the last bracelet lemma of `certificate`, if it has one. This reads every
    /// chunk of that lemma.
    pub fn read(certificate: &Certificate) -> Result<Option<Self>, TablesError> {
        let found = stated::read(certificate)?;
        Ok(found.map(|(plan, stated)| BraceletTables::new(&plan, &stated)))
    }

    fn new(plan: &Plan, stated: &[Stated]) -> Self {
        let routes = [Route::U, Route::T, Route::E9, Route::O, Route::E];
        let mut tables = BraceletTables {
            n: plan.size,
            bound: plan.bound,
            partitions: route::partitions(plan.size + 1).len(),
            types: plan.types.len(),
            routes: routes.map(|route| RouteRow::new(plan, route)).into(),
            ..BraceletTables::default()
        };
        let mut residuals = Vec::new();
        for (
            &stage,
            Stated {
                cases,
                residuals: listed,
                ..
            },
        ) in plan.stages.iter().zip(stated)
        {
            residuals.extend(listed);
            match stage {
                Stage::Survivors(length) => {
                    tables
                        .odd_cycles
                        .push(OddCycleRow::new(plan, length, *cases));
                }
                Stage::Enumerated(kind) => tables.add_enumerated(kind, *cases),
                Stage::Exceptional(kind, power) => {
                    tables
                        .exceptional
                        .push(ExceptionalRow::new(kind, power, *cases));
                }
                Stage::Successors(kind) => tables.add_successors(kind, *cases, listed.len()),
                Stage::Avoidance => tables.avoidance = Avoidance::new(&residuals, *cases),
            }
        }
        tables
    }

    fn add_enumerated(&mut self, kind: AnnotatedType, classes: u64) {
        let route = Route::of(kind);
        let norm = kind.parts().iter().map(|part| part.length / 2).sum();
        if route == Route::U {
            self.route_u_classes += classes;
            *self.route_u_classes_by_norm.entry(norm).or_default() += classes;
        }
        self.enumerated.push(EnumeratedRow {
            r#type: kind.to_string(),
            route: format!("{route:?}"),
            norm,
            classes,
        });
    }

    fn add_successors(&mut self, kind: AnnotatedType, classes: u64, residuals: usize) {
        self.successor_classes += classes;
        self.residuals += residuals;
        self.successors.push(SuccessorRow {
            r#type: kind.to_string(),
            classes,
            residuals,
        });
    }
}

impl RouteRow {
    fn new(plan: &Plan, route: Route) -> Self {
        let mut treatments = BTreeMap::new();
        for (_, treatment) in plan
            .types
            .iter()
            .filter(|(kind, _)| Route::of(*kind) == route)
        {
            *treatments.entry(treatment.name()).or_default() += 1;
        }
        RouteRow {
            route: format!("{route:?}"),
            types: treatments.values().sum(),
            treatments,
        }
    }
}

impl OddCycleRow {
    fn new(plan: &Plan, length: u8, witnesses: u64) -> Self {
        let search = &plan.odd_cycles[&length];
        OddCycleRow {
            length,
            nodes: search.nodes,
            survivors: search.survivors.len(),
            surviving_powers: search
                .survivors
                .iter()
                .filter_map(|one| one.power)
                .collect(),
            exceptional_powers: search.exceptional().filter_map(|one| one.power).collect(),
            witnesses,
        }
    }
}

impl ExceptionalRow {
    fn new(kind: AnnotatedType, power: u8, witnesses: u64) -> Self {
        let (mut candidates, mut classes) = (0, 0);
        exceptional::for_each_candidate(kind, power, |_, target| {
            candidates += 1;
            classes += u64::from(target.is_some());
        });
        ExceptionalRow {
            r#type: kind.to_string(),
            power,
            candidates,
            classes,
            witnesses,
        }
    }
}

impl Avoidance {
    fn new(residuals: &[Target], witnesses: u64) -> Self {
        let row = |family: &Family| FamilyRow {
            inverse_moves: family.moves,
            classes: family.classes.len(),
        };
        let preimages = Preimages::of(residuals);
        Avoidance {
            odd_split: row(&preimages.odd_split),
            even_pair: row(&preimages.even_pair),
            classes: preimages.union().len(),
            witnesses,
        }
    }
}
