//! Witness batches: small theorems, each of which sorts a few permutations in the kernel.

use std::num::NonZero;
use std::ops::Range;
use std::path::Path;

use tdcert_format::{Certificate, Hash, Permutation, Transposition};

use crate::distance::{Distances, sorting};
use crate::lemmas::{self, Proof};
use crate::project::{Summary, list};
use crate::report::Stated;
use crate::{ExportError, Project, Reason, Report};

/// A part ends with the batch that brings it to this many permutations.
const PART_CASES: u64 = 1000;
/// A batch ends once its moves have passed over this many items, which take the kernel about 1 GB.
const BATCH_STEPS: usize = 30_000;

/// Writes a project of witness batches, holding one batch in memory at a time. Dropping it before
/// [`finish`](Batches::finish) leaves no project.
pub struct Batches {
    project: Project,
    root: Hash,
    batch_size: usize,
    /// The batch being filled, as Lean text, and its bound.
    permutations: Vec<String>,
    witnesses: Vec<String>,
    bound: usize,
    steps: usize,
    cases: u64,
    theorems: u64,
}

impl Batches {
    /// The most permutations in one theorem. Longer lists pass the recursion limits of Lean's elaborator.
    pub const MAX_SIZE: usize = 200;

    /// Starts a project at `folder`, which must be new or empty. Its README cites the certificate
    /// by `root`. A theorem has up to `batch_size` permutations, and never over
    /// [`Self::MAX_SIZE`], all with the same bound.
    pub fn create(
        folder: &Path,
        root: Hash,
        batch_size: NonZero<usize>,
    ) -> Result<Self, ExportError> {
        Ok(Batches::new(Project::folder(folder)?, root, batch_size))
    }

    /// As [`create`](Batches::create), for a project that has been started or for a single file.
    pub fn new(project: Project, root: Hash, batch_size: NonZero<usize>) -> Self {
        Batches {
            project,
            root,
            batch_size: batch_size.get().min(Self::MAX_SIZE),
            permutations: Vec::new(),
            witnesses: Vec::new(),
            bound: 0,
            steps: 0,
            cases: 0,
            theorems: 0,
        }
    }

    /// Adds the claim that `permutation` is sorted within `bound` moves, with `moves` as its proof.
    pub fn push(
        &mut self,
        permutation: &Permutation,
        moves: &[Transposition],
        bound: usize,
    ) -> Result<(), ExportError> {
        let witness = sorting(permutation, moves, bound)?;
        let is_full = self.permutations.len() == self.batch_size || self.steps >= BATCH_STEPS;
        if bound != self.bound || is_full {
            self.end_batch()?;
        }
        self.bound = bound;
        self.steps += moves.len() * permutation.values().len();
        self.permutations.push(list(permutation.values(), " "));
        self.witnesses.push(witness);
        Ok(())
    }

    /// Gives the project its name, and returns the number of its theorems.
    pub fn finish(self) -> Result<u64, ExportError> {
        Ok(self.publish(Vec::new(), Report::default())?.batches)
    }

    /// As [`finish`](Batches::finish), where the witnesses are from these `lemmas` of `certificate`,
    /// counted from 0. The report names those that have no witness. With a `search_limit`, as in
    /// [`DiameterOptions`](crate::DiameterOptions), their distances become theorems too.
    pub fn finish_with(
        mut self,
        certificate: &Certificate,
        lemmas: Range<usize>,
        search_limit: Option<u64>,
    ) -> Result<Report, ExportError> {
        self.end_batch()?;
        let mut report = Report::default();
        let mut distances = search_limit.map(Distances::new);
        for entry in lemmas::read(certificate, lemmas)? {
            let reason = match (&entry.proof, &mut distances) {
                (Proof::LowerBound(permutation, bound), Some(distances)) => distances
                    .add_lower_bound(&mut self.project, entry.number, permutation, *bound)?,
                (Proof::Sorting(permutation, moves), Some(distances)) => {
                    distances.add_sorting(entry.number, permutation, moves)?;
                    None
                }
                (Proof::Tree(_) | Proof::Bracelets | Proof::Sorting(..), _) => None,
                (
                    Proof::LowerBound(..) | Proof::List(_) | Proof::SizeFree(_) | Proof::NoRule,
                    _,
                ) => Some(Reason::NoWitness),
            };
            report
                .left_out
                .extend(reason.map(|reason| entry.left_out(reason)).transpose()?);
        }
        let theorems = distances.map(|distances| distances.theorems(|_| None));
        self.publish(theorems.unwrap_or_default(), report)
    }

    fn publish(mut self, theorems: Vec<Stated>, report: Report) -> Result<Report, ExportError> {
        self.end_batch()?;
        let batches = self.theorems;
        if batches == 0 && theorems.is_empty() {
            return Err(ExportError::Empty);
        }
        let about = include_str!("../templates/batches.md")
            .replace("{cases}", &self.cases.to_string())
            .replace("{theorems}", &batches.to_string());
        Ok(self.project.publish(Summary {
            root: self.root,
            about: if batches == 0 { "" } else { &about },
            imports: "public import TdCert.Batches\npublic import TdCert.Bijections\n",
            lemmas: "",
            theorems,
            report: Report { batches, ..report },
        })?)
    }

    fn end_batch(&mut self) -> Result<(), ExportError> {
        let cases = self.permutations.len() as u64;
        if cases == 0 {
            return Ok(());
        }
        self.steps = 0;
        self.theorems += 1;
        self.cases += cases;
        let theorem = format!(
            "batch{} : ∀ p ∈\n    {},\n    SortedWithin {} p :=\n  \
             sortedWithin_of_witnesses\n    {}\n    (by decide +kernel)",
            self.theorems,
            list(self.permutations.drain(..), "\n     "),
            self.bound,
            list(self.witnesses.drain(..), "\n     "),
        );
        let work = cases * (Project::PART_LIMIT / PART_CASES);
        self.project
            .write("public import TdCert.Batches\n", theorem, work)?;
        Ok(())
    }
}
