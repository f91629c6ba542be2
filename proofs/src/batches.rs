//! Witness batches: small theorems, each of which sorts a few permutations in the kernel.

use std::num::NonZero;
use std::path::Path;

use tdcert_format::{Hash, Permutation, Transposition};

use crate::ExportError;
use crate::project::{Module, Project, list};

/// A part ends with the batch that brings it to this many permutations.
const PART_CASES: u64 = 1000;

/// Writes a project of witness batches, holding one batch in memory at a time. Dropping it before
/// [`finish`](Batches::finish) leaves no project.
pub struct Batches {
    part: Option<Module>,
    project: Project,
    root: Hash,
    batch_size: usize,
    /// The batch being filled, as Lean text, and its bound.
    permutations: Vec<String>,
    witnesses: Vec<String>,
    bound: usize,
    part_cases: u64,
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
        Ok(Batches {
            part: None,
            project: Project::create(folder)?,
            root,
            batch_size: batch_size.get().min(Self::MAX_SIZE),
            permutations: Vec::new(),
            witnesses: Vec::new(),
            bound: 0,
            part_cases: 0,
            cases: 0,
            theorems: 0,
        })
    }

    /// Adds the claim that `permutation` is sorted within `bound` moves, with `moves` as its proof.
    pub fn push(
        &mut self,
        permutation: &Permutation,
        moves: &[Transposition],
        bound: usize,
    ) -> Result<(), ExportError> {
        let end = moves
            .iter()
            .try_fold(permutation.clone(), |now, &step| now.after(step));
        if moves.len() > bound || !end.is_some_and(|end| end.values().is_sorted()) {
            return Err(ExportError::Unsorted(permutation.clone()));
        }
        if bound != self.bound || self.permutations.len() == self.batch_size {
            self.end_batch()?;
        }
        let triple = |Transposition { i, j, k }: &Transposition| format!("({i}, {j}, {k})");
        self.bound = bound;
        self.permutations.push(list(permutation.values(), " "));
        self.witnesses.push(list(moves.iter().map(triple), " "));
        Ok(())
    }

    /// Gives the project its name, and returns the number of its theorems.
    pub fn finish(mut self) -> Result<u64, ExportError> {
        self.end_batch()?;
        self.part.map(Module::finish).transpose()?;
        let theorems = self.theorems;
        if theorems == 0 {
            return Err(ExportError::Empty);
        }
        let summary = format!("\n-- The parts hold the theorems `batch1` to `batch{theorems}`.\n");
        let checks = format!(
            "#eval show CoreM Unit from do\n  for index in List.range {theorems} do\n    \
             checkAxioms standard (.str `TdCert s!\"batch{{index + 1}}\")\n"
        );
        let readme = include_str!("../templates/batches.md")
            .replace("{root}", &self.root.to_string())
            .replace("{cases}", &self.cases.to_string())
            .replace("{theorems}", &theorems.to_string());
        self.project.publish(&summary, &checks, &readme)?;
        Ok(theorems)
    }

    fn end_batch(&mut self) -> Result<(), ExportError> {
        let cases = self.permutations.len() as u64;
        if cases == 0 {
            return Ok(());
        }
        let mut part = match self.part.take() {
            Some(part) => part,
            None => self.project.part("TdCert.Moves")?,
        };
        self.theorems += 1;
        part.write(format_args!(
            "\ntheorem batch{} : ∀ p ∈\n    {},\n    SortedWithin {} p :=\n  \
             sortedWithin_of_witnesses\n    {}\n    (by decide +kernel)\n",
            self.theorems,
            list(self.permutations.drain(..), "\n     "),
            self.bound,
            list(self.witnesses.drain(..), "\n     "),
        ))?;
        self.cases += cases;
        self.part_cases += cases;
        if self.part_cases < PART_CASES {
            self.part = Some(part);
            return Ok(());
        }
        self.part_cases = 0;
        Ok(part.finish()?)
    }
}
