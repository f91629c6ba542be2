//! The paper's routing of annotated types (SPEC.md, "Routes").

use crate::bracelets::{AnnotatedType, Part, Partition};

/// The routes, in their order of priority. Their names are their values in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    /// Every cycle is unoriented.
    U,
    /// There is an oriented 3-cycle.
    T,
    /// The selected length is 9, and an even cycle is oriented.
    E9,
    /// There is a selected length.
    O,
    /// Only even cycles are oriented.
    E,
}

impl Route {
    pub(crate) fn of(kind: AnnotatedType) -> Self {
        let has_oriented = |test: fn(u8) -> bool| {
            let mut parts = kind.parts().iter();
            parts.any(|part| part.oriented && test(part.length))
        };
        if !has_oriented(|_| true) {
            return Route::U;
        }
        if has_oriented(|length| length == 3) {
            return Route::T;
        }
        match selected_length(kind) {
            Some(9) if has_oriented(|length| length % 2 == 0) => Route::E9,
            Some(_) => Route::O,
            None => Route::E,
        }
    }
}

/// The least odd length of 5 or more among the oriented parts.
pub(super) fn selected_length(kind: AnnotatedType) -> Option<u8> {
    let is_eligible = |part: &&Part| part.oriented && part.length >= 5 && part.length % 2 == 1;
    Some(kind.parts().iter().rfind(is_eligible)?.length)
}

/// The cycle types of the instances on `points` points, 17 at most, that have no adjacency.
pub(super) fn partitions(points: u8) -> Vec<Partition> {
    let mut all = Partition::all(points.into()).expect("17 symbols are within the limit");
    all.retain(Partition::is_even);
    all
}

/// Their annotations, in the order of the stages.
pub(super) fn types(points: u8) -> Vec<AnnotatedType> {
    let annotate = |partition: &Partition| {
        partition
            .annotations()
            .expect("17 symbols are within the limit")
    };
    let mut all: Vec<AnnotatedType> = partitions(points).iter().flat_map(annotate).collect();
    all.sort_unstable();
    all
}
