//! Turns sortings and lower bounds into theorems about the distance of a permutation.

mod hint;
mod order;
mod parity;
mod search;
mod theorems;

use std::collections::HashMap;

use tdcert_format::{Permutation, Transposition};

use crate::project::list;
use crate::report::Stated;
use crate::tree::Bound;
use crate::{ExportError, Project, Reason};
use order::Order;
use search::Search;
use theorems::Searches;

/// The bounds on distances that have been exported.
pub struct Distances {
    search: Search,
    written: Searches,
    /// In the order of their first lemmas.
    subjects: Vec<Subject>,
    places: HashMap<Vec<u8>, usize>,
}

/// What is proved of one permutation. Each bound is a number of moves, and the Lean proof that they
/// do not sort it, or that they do.
struct Subject {
    /// Its first lemma, counted from 1.
    lemma: usize,
    size: usize,
    term: String,
    too_few: Option<(usize, String)>,
    enough: Option<(usize, String)>,
}

impl Distances {
    pub fn new(search_limit: u64) -> Self {
        Distances {
            search: Search::new(search_limit),
            written: Searches::default(),
            subjects: Vec::new(),
            places: HashMap::new(),
        }
    }

    /// Writes the proof that `bound` moves do not sort `permutation`, or tells why it is left out.
    pub fn add_lower_bound(
        &mut self,
        project: &mut Project,
        lemma: usize,
        permutation: &Permutation,
        bound: u8,
    ) -> Result<Option<Reason>, ExportError> {
        let (order, moves) = (Order::new(permutation.values()), usize::from(bound));
        let refutation = match self.search.start(&order, moves) {
            Ok(refutation) => refutation,
            Err(reason) => return Ok(Some(reason)),
        };
        let name = format!("lemma{lemma}");
        self.written
            .write(project, &self.search, &name, &order, moves, &refutation)?;
        let known = &mut self.subject(lemma, permutation).too_few;
        if known.as_ref().is_none_or(|(fewer, _)| *fewer < moves) {
            *known = Some((moves, name));
        }
        Ok(None)
    }

    pub fn add_sorting(
        &mut self,
        lemma: usize,
        permutation: &Permutation,
        moves: &[Transposition],
    ) -> Result<(), ExportError> {
        let (count, witness) = (moves.len(), sorting(permutation, moves, moves.len())?);
        let known = &mut self.subject(lemma, permutation).enough;
        if known.as_ref().is_none_or(|(more, _)| count < *more) {
            *known = Some((
                count,
                format!("(sortedWithin_of_sorts (k := {count}) {witness} (by decide +kernel))"),
            ));
        }
        Ok(())
    }

    fn subject(&mut self, lemma: usize, permutation: &Permutation) -> &mut Subject {
        let values = permutation.values();
        let place = *self
            .places
            .entry(values.to_vec())
            .or_insert(self.subjects.len());
        if place == self.subjects.len() {
            let (size, term) = (values.len(), list(values, " "));
            self.subjects.push(Subject {
                lemma,
                size,
                term,
                too_few: None,
                enough: None,
            });
        }
        &mut self.subjects[place]
    }

    /// The Lean proof of `moves ≤ TD size`, if some permutation needs that many.
    pub fn diameter_at_least(&self, size: u8, moves: u8) -> Option<String> {
        let mut subjects = self
            .subjects
            .iter()
            .filter(|subject| subject.size == size.into());
        subjects.find_map(|subject| {
            let (_, far) = subject
                .too_few
                .as_ref()
                .filter(|(few, _)| few + 1 == moves.into())?;
            Some(format!("lt_TD (by decide +kernel) {far}"))
        })
    }

    /// A theorem for each permutation. `diameter` gives the bound that the trees prove for a size.
    pub fn theorems(&self, diameter: impl Fn(usize) -> Option<Bound>) -> Vec<Stated> {
        let theorem = |subject: &Subject| subject.theorem(diameter(subject.size));
        self.subjects.iter().filter_map(theorem).collect()
    }
}

impl Subject {
    fn theorem(&self, diameter: Option<Bound>) -> Option<Stated> {
        let (size, distance) = (self.size, format!("distance {}", self.term));
        let perm = format!("(n := {size}) (by decide +kernel)");
        let lower = self
            .too_few
            .as_ref()
            .map(|(few, far)| (few + 1, format!("lt_distance {perm} {far}")));
        let mut upper = self
            .enough
            .as_ref()
            .map(|(many, proof)| (*many, format!("SortedWithin.distance_le {proof}")));
        let mut by_kernel = true;
        let least = lower.as_ref().map_or(0, |(least, _)| *least);
        let is_exact = upper.as_ref().is_some_and(|(most, _)| *most == least);
        if let Some(bound) = diameter.filter(|bound| !is_exact && usize::from(bound.moves) == least)
        {
            upper = Some((
                least,
                format!("Nat.le_trans (distance_le_TD {perm}) TD_{size}_le"),
            ));
            by_kernel = bound.by_kernel;
        }
        let (statement, proof) = match (lower, upper) {
            (None, None) => return None,
            (None, Some((0, upper))) => (
                format!("{distance} = 0"),
                format!("Nat.le_zero.1 ({upper})"),
            ),
            (None, Some((most, upper))) => (format!("{distance} ≤ {most}"), upper),
            (Some((least, lower)), None) => (format!("{least} ≤ {distance}"), lower),
            (Some((least, lower)), Some((most, upper))) if least == most => (
                format!("{distance} = {most}"),
                format!("Nat.le_antisymm ({upper})\n    ({lower})"),
            ),
            (Some((least, lower)), Some((most, upper))) => (
                format!("{least} ≤ {distance} ∧ {distance} ≤ {most}"),
                format!("⟨{lower},\n    {upper}⟩"),
            ),
        };
        Some(Stated::new(
            format!("distance_{}", self.lemma),
            statement,
            by_kernel,
            proof,
        ))
    }
}

/// The moves as a Lean term, if they are at most `bound` and sort the permutation.
pub fn sorting(
    permutation: &Permutation,
    moves: &[Transposition],
    bound: usize,
) -> Result<String, ExportError> {
    let end = moves
        .iter()
        .try_fold(permutation.clone(), |now, &step| now.after(step));
    if moves.len() > bound || !end.is_some_and(|end| end.values().is_sorted()) {
        return Err(ExportError::Unsorted(permutation.clone()));
    }
    let triple = |Transposition { i, j, k }: &Transposition| format!("({i}, {j}, {k})");
    Ok(list(moves.iter().map(triple), " "))
}
