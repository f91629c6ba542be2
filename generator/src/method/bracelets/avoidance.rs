//! The classes whose first move can lead to a residual (SPEC.md, "Stages", avoidance).

use rayon::prelude::*;

use super::route::Route;
use super::target::Target;
use crate::permutation::class::Packed;

/// The preimages under one kind of first move.
#[derive(Default)]
pub(super) struct Family {
    /// The inverse moves that were tried.
    pub moves: u64,
    /// The least target of each class that was kept, in ascending order.
    pub classes: Vec<Packed>,
}

/// The avoidance preimages of some residuals.
pub(super) struct Preimages {
    /// Those in which a qualifying move splits an odd cycle.
    pub odd_split: Family,
    /// Those in which an even-pair reduction joins two even cycles.
    pub even_pair: Family,
}

impl Preimages {
    pub(super) fn of(residuals: &[Target]) -> Self {
        let is_reduced = |result: &Target| {
            let route = result.annotated_type().map(Route::of);
            matches!(route, Some(Route::E | Route::E9))
        };
        let (odd_split, even_pair) = rayon::join(
            || Family::of(residuals, |x, y| x != y, |_| true),
            || Family::of(residuals, |x, y| x == y, is_reduced),
        );
        Preimages {
            odd_split,
            even_pair,
        }
    }

    /// The cases of the avoidance stage, in order.
    pub(super) fn union(self) -> Vec<Packed> {
        let mut classes = self.odd_split.classes;
        classes.extend(self.even_pair.classes);
        into_set(classes)
    }
}

impl Family {
    /// Restores the fixed point in each gap of each residual, and cuts there and at each two places
    /// whose cycles pass `pairs`. The results that pass `keeps` make the family.
    fn of(
        residuals: &[Target],
        pairs: impl Fn(u8, u8) -> bool,
        keeps: impl Fn(&Target) -> bool,
    ) -> Self {
        let (mut moves, mut classes) = (0, Vec::new());
        for residual in residuals {
            let last = residual.order().len() as u8;
            for fixed in 1..=last {
                let restored = residual.with_adjacency_after(fixed - 1);
                let cycles = restored.cycles();
                let cycle = |point: u8| cycles[usize::from(point)];
                let others = |from: u8| (from..=last).filter(move |&point| point != fixed);
                for x in others(0) {
                    for y in others(x + 1).filter(|&y| pairs(cycle(x), cycle(y))) {
                        moves += 1;
                        let result = restored.after([x, y, fixed]);
                        if keeps(&result) {
                            classes.push(result.least_of_class());
                        }
                    }
                }
            }
        }
        let classes = into_set(classes);
        Family { moves, classes }
    }
}

fn into_set(mut classes: Vec<Packed>) -> Vec<Packed> {
    classes.par_sort_unstable();
    classes.dedup();
    classes
}
