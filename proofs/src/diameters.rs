//! Turns the trees and lower bounds of a certificate into theorems about `TD n`.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::Path;

use tdcert_format::{Certificate, Permutation};

use crate::distance::Distances;
use crate::lemmas::{self, Proof};
use crate::project::Summary;
use crate::report::Stated;
use crate::tree::{Bound, Trees};
use crate::{ExportError, Project, Reason, Report, Theorem};

/// How to export trees and lower bounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiameterOptions {
    /// How many lemmas to read, from the first. By default, all.
    pub lemmas: Option<usize>,
    /// The kernel alone checks the first trees, as long as they have at most this many nodes together.
    /// It checks no list of exceptions, and no tree that cites one.
    pub kernel_nodes: u64,
    /// The most nodes that `native_decide` checks in one module.
    pub piece_size: NonZero<u64>,
    /// A lower bound is left out if its search takes more work than this. Each move that it tries
    /// counts as many times as the permutation has points.
    pub search_limit: u64,
}

impl Default for DiameterOptions {
    fn default() -> Self {
        DiameterOptions {
            lemmas: None,
            kernel_nodes: 2_000_000,
            piece_size: const { NonZero::new(Project::PART_LIMIT).unwrap() },
            search_limit: 20_000_000,
        }
    }
}

/// Writes the [`export`] of a certificate to `folder`, which must be new or empty, and gives its theorems.
pub fn export_diameters(
    certificate: &Certificate,
    folder: &Path,
    options: &DiameterOptions,
    progress: impl FnMut(u64),
) -> Result<Vec<Theorem>, ExportError> {
    Ok(export(certificate, Project::folder(folder)?, options, progress)?.theorems)
}

/// Writes a theorem for each size that has a case tree, for each size-free tree and list of exceptions,
/// and for each permutation that has a sorting or a lower bound. `progress` is told now and then how many
/// nodes of trees have been written.
pub fn export(
    certificate: &Certificate,
    mut project: Project,
    options: &DiameterOptions,
    mut progress: impl FnMut(u64),
) -> Result<Report, ExportError> {
    project.part_limit = options.piece_size.get();
    let entries = lemmas::read(certificate, 0..options.lemmas.unwrap_or(usize::MAX))?;
    let mut trees = Trees::new(&mut project, options.kernel_nodes, &mut progress);
    // The theorems of lists and of size-free trees, by the numbers of their lemmas.
    let mut others = BTreeMap::new();
    for entry in &entries {
        if let Proof::Tree(goal) = entry.proof {
            trees.add_case_tree(entry, goal)?;
        } else if let Proof::List(goal) = entry.proof {
            let theorem = trees.add_list(entry, goal)?;
            others.extend(theorem.map(|theorem| (entry.number, theorem)));
        } else if let Proof::SizeFree(claim) = entry.proof {
            others.insert(entry.number, trees.add_size_free(entry, claim)?);
        }
    }
    let (ledger, lemmas) = (trees.ledger, trees.lemmas);
    if ledger.is_empty() && others.is_empty() {
        return Err(ExportError::Empty);
    }

    project.end_part()?;
    let upper = |size: usize| ledger.get(&u8::try_from(size).ok()?).copied();
    // The library proves the bound of the reverse permutation for every size.
    let is_reverse = |permutation: &Permutation, bound: u8| {
        let (values, size) = (permutation.values(), permutation.values().len());
        let is_tight =
            |known: Bound| known.moves == reverse_bound(known.size) && bound < known.moves;
        values.is_sorted_by(|a, b| a > b) && upper(size).is_some_and(is_tight)
    };
    let (mut distances, mut report) = (Distances::new(options.search_limit), Report::default());
    for entry in &entries {
        let reason = match &entry.proof {
            Proof::List(_) if !others.contains_key(&entry.number) => Some(Reason::LongList),
            Proof::Tree(_) | Proof::List(_) | Proof::SizeFree(_) => None,
            Proof::LowerBound(permutation, bound) if is_reverse(permutation, *bound) => None,
            Proof::LowerBound(permutation, bound) => {
                distances.add_lower_bound(&mut project, entry.number, permutation, *bound)?
            }
            Proof::Sorting(permutation, moves) => {
                distances.add_sorting(entry.number, permutation, moves)?;
                None
            }
            Proof::Bracelets | Proof::NoRule => Some(Reason::NoRule),
        };
        report
            .left_out
            .extend(reason.map(|reason| entry.left_out(reason)).transpose()?);
    }

    let diameters = ledger
        .values()
        .flat_map(|bound| diameter(bound, &distances));
    Ok(project.publish(Summary {
        root: certificate.root(),
        about: include_str!("../templates/diameters.md"),
        imports: "public import TdCert.Batches\npublic import TdCert.Bijections\npublic import TdCert.Reverse\n",
        lemmas: &lemmas,
        theorems: diameters.chain(others.into_values()).chain(distances.theorems(upper)).collect(),
        report,
    })?)
}

/// The theorems for one size.
fn diameter(bound: &Bound, distances: &Distances) -> Vec<Stated> {
    let Bound {
        size,
        moves,
        by_kernel,
    } = *bound;
    let state = |suffix, statement, proof| {
        Stated::new(format!("TD_{size}{suffix}"), statement, by_kernel, proof)
    };
    let upper = state(
        "_le",
        format!("TD {size} ≤ {moves}"),
        format!("{}.TD_le", bound.name()),
    );
    let all =
        format!("∀ f : Fin {size} → Fin {size}, f.Injective → distance (oneLine f) ≤ {moves}");
    let lower = match moves == reverse_bound(size) {
        true => Some(format!("reverseBound_le_TD {size}")),
        false => distances.diameter_at_least(size, moves),
    };
    let Some(lower) = lower else {
        let proof = format!("TD_le_iff_bijections.1 TD_{size}_le");
        return vec![upper, state("_le_bijections", all, proof).unlisted()];
    };
    let greatest = format!(
        "({all}) ∧\n    \
         ∃ f : Fin {size} → Fin {size}, f.Injective ∧ f.Surjective ∧ distance (oneLine f) = {moves}"
    );
    vec![
        upper.unlisted(),
        state(
            "",
            format!("TD {size} = {moves}"),
            format!("Nat.le_antisymm TD_{size}_le ({lower})"),
        ),
        state(
            "_bijections",
            greatest,
            format!("TD_eq_iff_bijections.1 TD_{size}"),
        )
        .unlisted(),
    ]
}

/// `TdCert.reverseBound`: the moves that the reverse permutation needs.
fn reverse_bound(size: u8) -> u8 {
    if size < 3 { size - 1 } else { size / 2 + 1 }
}
