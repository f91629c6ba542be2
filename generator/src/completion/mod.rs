//! Completes the witnesses of a certificate into plain sortings.
//!
//! A stored witness moves both orders, and stops once an earlier lemma bounds what is left. So its
//! moves on the current order come first, then the sorting that the earlier lemma gives for the
//! contracted instance, and last its moves on the target, undone in reverse. A repeat stores no
//! witness: the image of the permutation is sorted in its place, and the moves are carried back.

mod image;
mod instance;
mod lookup;
mod witnesses;

use std::collections::HashMap;

use tdcert_format::{Certificate, Chunk, Move, Node, Permutation, ReadError, Transposition};

use crate::TablesError;
use image::Image;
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
    /// No case tree is about permutations of this size.
    #[error("the certificate has no case tree for permutations of {0} items")]
    NoTree(usize),
    /// The lemma with this number, counted from 1, does not prove its bound for the permutation.
    #[error("lemma {0} has a leaf that the case trees before it do not close")]
    OpenLeaf(usize),
    /// A repeat of the lemma with this number, counted from 1, does not lead to an earlier case.
    #[error("lemma {0} has a repeat that leads to no earlier case")]
    FalseRepeat(usize),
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

/// A case tree that is better than all earlier ones for its size.
#[derive(Clone, Copy)]
struct Tree {
    /// Its index among the lemmas.
    lemma: usize,
    bound: u8,
}

/// Sorts permutations by following them through the case trees of a certificate, with no search.
///
/// ```
/// use tdcert_format::{Certificate, Permutation};
///
/// let mut bytes = Vec::new();
/// tdcert::prove(6, &Default::default(), &mut bytes, |_| {})?;
/// let certificate = Certificate::new(bytes)?;
///
/// let permutation = Permutation::new(vec![6, 5, 4, 3, 2, 1])?;
/// let sorting = tdcert::Sorter::new(&certificate)?.sort(permutation, None)?;
/// assert_eq!((sorting.moves.len(), sorting.bound), (4, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sorter<'a> {
    lookup: Lookup<'a>,
    /// The trees for each size, in order.
    trees: HashMap<usize, Vec<Tree>>,
}

impl<'a> Sorter<'a> {
    /// Finds the case trees of `certificate`. Their chunks are read when a permutation needs them.
    pub fn new(certificate: &'a Certificate) -> Result<Self, ReadError> {
        let mut trees = HashMap::<usize, Vec<Tree>>::new();
        for (lemma, entry) in certificate.lemmas().iter().enumerate() {
            if let Chunk::Tree(head) = certificate.chunk(entry, 0)? {
                let (earlier, bound) = (trees.entry(head.size.into()).or_default(), head.bound);
                if earlier.last().is_none_or(|best| bound < best.bound) {
                    earlier.push(Tree { lemma, bound });
                }
            }
        }
        let lookup = Lookup::new(certificate);
        Ok(Sorter { lookup, trees })
    }

    /// Sorts `permutation` by the best case tree for its size among the first `lemmas` lemmas, or
    /// among all.
    pub fn sort(
        &mut self,
        permutation: Permutation,
        lemmas: Option<usize>,
    ) -> Result<Sorting, CompletionError> {
        let size = permutation.values().len();
        let tree = self.best(size, lemmas.unwrap_or(usize::MAX));
        let tree = tree.ok_or(CompletionError::NoTree(size))?;
        Ok(Sorting {
            moves: self.follow(tree, &permutation)?,
            bound: tree.bound.into(),
            permutation,
        })
    }

    fn best(&self, size: usize, lemmas: usize) -> Option<Tree> {
        let trees = self.trees.get(&size)?;
        trees.iter().rfind(|tree| tree.lemma < lemmas).copied()
    }

    fn follow(
        &mut self,
        tree: Tree,
        permutation: &Permutation,
    ) -> Result<Vec<Transposition>, CompletionError> {
        let false_repeat = || CompletionError::FalseRepeat(tree.lemma + 1);
        let (mut instance, mut node) = self.lookup.end(tree.lemma, permutation)?;
        let mut images = Vec::new();
        // A permutation has at most 4N images, and none comes twice, since each lies earlier.
        let witness = loop {
            let symmetry = match node {
                Node::Leaf(witness) => break witness,
                Node::Repeat(symmetry) => symmetry,
                _ => return Err(CompletionError::OpenLeaf(tree.lemma + 1)),
            };
            let anchor = instance.point(symmetry.anchor).ok_or_else(false_repeat)?;
            let read = instance.permutation();
            let image = Image::new(&read, symmetry.exchange, symmetry.mirror, anchor);
            let earlier = self.lookup.end(tree.lemma, &image.permutation())?;
            if !earlier.0.precedes(&instance) {
                return Err(false_repeat());
            }
            (instance, node) = earlier;
            images.push(image);
        };
        let moves = self.complete(instance, &witness, tree.lemma, tree.bound)?;
        let carry = |moves: Vec<_>, image: &Image| image.carry_back(&moves);
        Ok(images.iter().rev().fold(moves, carry))
    }

    /// The sorting of `instance` within `bound` moves that starts from `witness`, a leaf of the
    /// lemma with this index.
    fn complete(
        &mut self,
        mut instance: Instance,
        witness: &[Move],
        lemma: usize,
        bound: u8,
    ) -> Result<Vec<Transposition>, CompletionError> {
        let open = || CompletionError::OpenLeaf(lemma + 1);
        let [mut moves, on_target] = instance.play(witness).ok_or_else(open)?;
        if let Some(contracted) = instance.contract() {
            let size = contracted.permutation.values().len();
            let fits = |tree: &Tree| witness.len() + usize::from(tree.bound) <= bound.into();
            let tree = self.best(size, lemma).filter(fits).ok_or_else(open)?;
            let rest = self.follow(tree, &contracted.permutation)?;
            moves.extend(contracted.expand(&rest));
        }
        let undo = |&Transposition { i, j, k }| Transposition { i, j: i + k - j, k };
        moves.extend(on_target.iter().rev().map(undo));
        (moves.len() <= bound.into())
            .then_some(moves)
            .ok_or_else(open)
    }
}
