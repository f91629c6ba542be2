//! Completes the witnesses of a certificate into plain sortings, and draws [figures](figure).
//!
//! A stored witness moves both orders, and stops once an earlier lemma bounds what is left. So its
//! moves on the current order come first, then the sorting that the earlier lemma gives for the
//! contracted instance, and last its moves on the target, undone in reverse.

mod claims;
mod cycles;
mod explanation;
pub mod figure;
mod instance;
mod lookup;
mod routes;
mod text;
mod trees;
mod witnesses;

use std::collections::HashMap;
use std::sync::Arc;

use tdcert_format::{Certificate, Move, Permutation, ReadError, Transposition, Word};

use crate::method::bracelets::CaseIndex;
use crate::method::bracelets::TablesError;
use crate::permutation::ring::Contracted;
use claims::{Citation, Claims, ProofKind};
pub use explanation::Explanation;
use explanation::{Step, Trace};
use instance::Instance;
use lookup::Lookup;
pub use witnesses::Witnesses;

/// Why a certificate gives no sorting.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CompletionError {
    /// The certificate cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// No lemma bounds the distance of every permutation of this size.
    #[error("no lemma covers the permutations of size {size}; the certificate covers {covered}")]
    #[non_exhaustive]
    Uncovered {
        /// The size of the permutation.
        size: usize,
        /// The sizes that lemmas do cover, in words.
        covered: String,
    },
    /// The lemma with this number, counted from 1, does not prove its bound for the permutation.
    #[error("lemma {0} has a leaf that the lemmas before it do not close")]
    OpenLeaf(usize),
    /// A repeat of the lemma with this number, counted from 1, does not lead to an earlier case.
    #[error("lemma {0} has a repeat that leads to no earlier case")]
    FalseRepeat(usize),
    /// The moves of the lemma with this number, counted from 1, do not sort its permutation.
    #[error("the moves of lemma {0} do not sort its permutation")]
    FalseSorting(usize),
    /// A bracelet lemma does not have the shape that its claim calls for. The text says how.
    #[error("its bracelet lemma is malformed: {0}")]
    Malformed(String),
}

impl From<TablesError> for CompletionError {
    fn from(error: TablesError) -> Self {
        match error {
            TablesError::Read(cause) => CompletionError::Read(cause),
            TablesError::Malformed(cause) => CompletionError::Malformed(cause),
        }
    }
}

/// A permutation and a plain sorting of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sorting {
    /// The permutation.
    pub permutation: Permutation,
    /// Moves that sort it.
    pub moves: Vec<Transposition>,
    /// The number of moves that its lemma allows.
    pub bound: usize,
}

type Moves = Result<Vec<Transposition>, CompletionError>;

/// Sorts permutations by following them through the lemmas of a certificate, with no search.
///
/// ```
/// use tdcert_format::{Certificate, Permutation};
///
/// let mut bytes = Vec::new();
/// tdcert::prove(6, &Default::default(), &mut bytes, |_| {})?;
/// let certificate = Certificate::new(bytes)?;
/// let mut sorter = tdcert::Sorter::new(&certificate)?;
///
/// let permutation = Permutation::new(vec![6, 5, 4, 3, 2, 1])?;
/// let sorting = sorter.sort(permutation.clone(), None)?;
/// assert_eq!((sorting.moves.len(), sorting.bound), (4, 4));
///
/// let explanation = sorter.explain(permutation)?;
/// assert_eq!(explanation.sorting(), &sorting);
/// assert!(explanation.to_string().contains("TD(6) <= 4, by case tree"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sorter<'a> {
    certificate: &'a Certificate,
    claims: Claims,
    lookup: Lookup<'a>,
    /// The bracelet lemmas that have been met, by their indices.
    bracelets: HashMap<usize, Arc<CaseIndex<'a>>>,
    trace: Trace,
}

impl<'a> Sorter<'a> {
    /// Reads the claims of `certificate`. Further chunks are read when a permutation needs them.
    pub fn new(certificate: &'a Certificate) -> Result<Self, ReadError> {
        Ok(Sorter {
            certificate,
            claims: Claims::read(certificate)?,
            lookup: Lookup::new(certificate),
            bracelets: HashMap::new(),
            trace: Trace::default(),
        })
    }

    /// Sorts `permutation` by the lemma with the least bound for its size, among the first `lemmas`
    /// lemmas or among all.
    pub fn sort(
        &mut self,
        permutation: Permutation,
        lemmas: Option<usize>,
    ) -> Result<Sorting, CompletionError> {
        let size = permutation.values().len();
        let proof = self.claims.best(size, lemmas.unwrap_or(usize::MAX))?;
        Ok(Sorting {
            moves: self.follow(proof, &permutation)?,
            bound: proof.bound,
            permutation,
        })
    }

    /// Sorts `permutation` by the lemma with the least bound for it, and records the cases that it
    /// falls into. That lemma may be a sorting of this very permutation.
    pub fn explain(&mut self, permutation: Permutation) -> Result<Explanation, CompletionError> {
        self.trace.start();
        let sorting = match self.claims.shorter_sorting(&permutation) {
            Some((lemma, sorting)) => self.replay(lemma, sorting),
            None => self.sort(permutation, None),
        };
        let steps = self.trace.finish();
        Ok(Explanation::new(sorting?, steps))
    }

    fn replay(&mut self, lemma: usize, sorting: Sorting) -> Result<Sorting, CompletionError> {
        self.trace.note(|| Step::stored(lemma, &sorting));
        let (mut moves, start) = (sorting.moves.iter(), sorting.permutation.clone());
        match moves.try_fold(start, |now, &step| now.after(step)) {
            Some(end) if end.values().is_sorted() => Ok(sorting),
            _ => Err(CompletionError::FalseSorting(lemma + 1)),
        }
    }

    fn follow(&mut self, proof: Citation, permutation: &Permutation) -> Moves {
        self.trace.note(|| Step::lemma(proof, permutation));
        match proof.method {
            ProofKind::Tree | ProofKind::Exceptions | ProofKind::SizeFree(_) => {
                self.follow_tree(proof, permutation)
            }
            ProofKind::Bracelets => self.follow_routes(proof, permutation),
        }
    }

    /// The sorting of `instance` that starts from `witness`, a leaf of `proof`.
    fn complete(&mut self, proof: Citation, mut instance: Instance, witness: &[Move]) -> Moves {
        let played = instance.make_moves(witness).ok_or(proof.open())?;
        let reached = instance.permutation();
        self.trace.note(|| Step::leaf(&played, &reached));
        let adjacencies = match proof.method {
            ProofKind::SizeFree(claim) => claims::owed(claim, witness.len()),
            ProofKind::Tree | ProofKind::Exceptions | ProofKind::Bracelets => {
                instance.pattern().adjacencies()
            }
        };
        let rest = self.cite(proof.after(witness.len())?, &reached, adjacencies)?;

        let on = |word| played.iter().filter(move |one| one.0 == word);
        let undo = |Transposition { i, j, k }| Transposition { i, j: i + k - j, k };
        let first = on(Word::Current).filter_map(|one| one.1);
        let last = on(Word::Target).filter_map(|one| one.1).rev().map(undo);
        Ok(first.chain(rest).chain(last).collect())
    }

    /// Contracts exactly this many adjacencies, since a proof cites the lemma for exactly the size
    /// that is left, and sorts the rest by that lemma.
    fn cite(&mut self, proof: Citation, permutation: &Permutation, adjacencies: usize) -> Moves {
        let Some(contracted) = self.contract(permutation, adjacencies) else {
            return Ok(Vec::new());
        };
        let [size, whole] = [&contracted.permutation, permutation].map(|one| one.values().len());
        let cited = self.claims.cited(proof, size, whole).ok_or(proof.open())?;
        let moves = self.follow(cited, &contracted.permutation)?;
        Ok(contracted.expand(&moves).collect())
    }

    fn contract(&mut self, permutation: &Permutation, adjacencies: usize) -> Option<Contracted> {
        let contracted = Contracted::new(permutation, adjacencies);
        self.trace.note(|| match &contracted {
            Some(rest) => Step::Contract {
                adjacencies: permutation.values().len() - rest.permutation.values().len(),
                permutation: rest.permutation.clone(),
            },
            None => Step::Sorted,
        });
        contracted
    }
}
