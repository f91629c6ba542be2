//! Numbers the witnesses that a certificate stores, and completes any choice of them.

use std::ops::{ControlFlow, Range};

use tdcert_format::{Certificate, Chunk, Move, Node, Pattern, TreeReader};

use super::claims::{Citation, ProofKind};
use super::instance::Instance;
use super::{CompletionError, Sorter, Sorting};
use crate::bracelets::AnnotatedType;
use crate::method::bracelets::BraceletWitnesses;

/// The witnesses of some lemmas, numbered from 0 in the order of the file.
///
/// A case tree has one for each leaf, which is completed for one instance of that leaf. A proof by
/// twisted bracelets has one for each class representative that is no residual. A sorting is its
/// own witness.
///
/// ```
/// use tdcert::{CompletionError, Witnesses};
///
/// let mut bytes = Vec::new();
/// tdcert::prove(5, &Default::default(), &mut bytes, |_| {})?;
/// let certificate = tdcert_format::Certificate::new(bytes)?;
///
/// let mut witnesses = Witnesses::new(&certificate, 0..certificate.lemmas().len(), None)?;
/// witnesses.complete([witnesses.count() - 1], |sorting| {
///     assert_eq!((sorting.permutation.values().len(), sorting.bound), (5, 3));
///     Ok::<(), CompletionError>(())
/// })?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Witnesses<'a> {
    certificate: &'a Certificate,
    sorter: Sorter<'a>,
    lemmas: Vec<Source<'a>>,
}

/// A lemma with witnesses.
struct Source<'a> {
    lemma: usize,
    /// How many witnesses are taken from each of its chunks.
    counts: Vec<u64>,
    bracelets: Option<BraceletWitnesses<'a>>,
}

impl<'a> Witnesses<'a> {
    /// Counts the witnesses of the lemmas with these indices, which reads all their chunks. With a
    /// `kind`, only the stages for that annotated type in bracelet proofs count.
    ///
    /// # Panics
    /// If the certificate lacks one of the lemmas.
    pub fn new(
        certificate: &'a Certificate,
        lemmas: Range<usize>,
        kind: Option<AnnotatedType>,
    ) -> Result<Self, CompletionError> {
        let mut sources = Vec::new();
        for lemma in lemmas {
            let entry = &certificate.lemmas()[lemma];
            let bracelets = BraceletWitnesses::read(certificate, lemma)?;
            let leaves = |chunk| {
                let mut reader = TreeReader::new(certificate, entry, chunk..chunk + 1)?;
                let mut leaves = 0;
                while let Some((_, node)) = reader.read()? {
                    leaves += u64::from(matches!(node, Node::Leaf(_)));
                }
                Ok::<u64, CompletionError>(leaves)
            };
            let counts = match (&bracelets, certificate.chunk(entry, 0)?, kind) {
                (Some(bracelets), ..) => bracelets.counts(kind),
                (_, Chunk::Tree(_) | Chunk::CitingTree { .. }, None) => {
                    (0..entry.chunks()).map(leaves).collect::<Result<_, _>>()?
                }
                (_, Chunk::Sorting { .. }, None) => vec![1],
                _ => continue,
            };
            sources.push(Source {
                lemma,
                counts,
                bracelets,
            });
        }
        Ok(Witnesses {
            certificate,
            sorter: Sorter::new(certificate)?,
            lemmas: sources,
        })
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.lemmas.iter().flat_map(|source| &source.counts).sum()
    }

    /// Hands `take` the sorting for each of the `chosen` numbers. Only the chunks that hold them are
    /// read, and those of the lemmas that they cite.
    ///
    /// # Panics
    /// If a number is not above the one before it, or not below [`count`](Self::count).
    pub fn complete<E: From<CompletionError>>(
        &mut self,
        chosen: impl IntoIterator<Item = u64>,
        mut take: impl FnMut(Sorting) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut left = 0..self.count();
        let chosen = chosen.into_iter().inspect(|number| {
            assert!(left.contains(number), "witness {number} is not in {left:?}");
            left.start = number + 1;
        });
        let (mut chosen, mut end) = (chosen.peekable(), 0);
        for source in &self.lemmas {
            for (chunk, count) in source.counts.iter().enumerate() {
                let mut numbers = end..end + count;
                end = numbers.end;
                if chosen.peek().is_none_or(|&next| next >= end) {
                    continue;
                }
                let outcome = source.visit(self.certificate, chunk, |witness| {
                    let number = numbers.next();
                    if chosen.next_if(|&next| Some(next) == number).is_some() {
                        let sorting = witness.complete(&mut self.sorter, source.lemma);
                        if let Err(error) = sorting.map_err(E::from).and_then(&mut take) {
                            return ControlFlow::Break(Err(error));
                        }
                    }
                    match chosen.peek() {
                        Some(&next) if next < end => ControlFlow::Continue(()),
                        _ => ControlFlow::Break(Ok(())),
                    }
                });
                outcome?.break_value().transpose()?;
            }
        }
        Ok(())
    }
}

/// A witness as it is stored.
enum Stored<'a> {
    Sorting(Sorting),
    /// A leaf for a pattern, whose instances have `size` items and may take `bound` moves.
    Leaf {
        pattern: &'a Pattern,
        moves: &'a [Move],
        size: u8,
        bound: u8,
    },
}

impl Source<'_> {
    /// Visits the witnesses of one chunk in order, until `visit` breaks.
    fn visit<B>(
        &self,
        certificate: &Certificate,
        chunk: usize,
        mut visit: impl FnMut(Stored) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, CompletionError> {
        let entry = &certificate.lemmas()[self.lemma];
        if let Chunk::Sorting { permutation, moves } = certificate.chunk(entry, chunk)? {
            let bound = moves.len();
            return Ok(visit(Stored::Sorting(Sorting {
                permutation,
                moves,
                bound,
            })));
        }
        let mut leaf = |pattern: &Pattern, moves: &[Move], (size, bound)| {
            visit(Stored::Leaf {
                pattern,
                moves,
                size,
                bound,
            })
        };
        if let Some(bracelets) = &self.bracelets {
            return Ok(bracelets.visit(chunk, leaf)?);
        }
        let head = certificate.tree_chunk(entry, 0)?;
        let mut reader = TreeReader::new(certificate, entry, chunk..chunk + 1)?;
        while let Some((pattern, node)) = reader.read()? {
            if let Node::Leaf(moves) = node
                && let stop @ ControlFlow::Break(_) =
                    leaf(&pattern, &moves, (head.size, head.bound))
            {
                return Ok(stop);
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

impl Stored<'_> {
    fn complete(self, sorter: &mut Sorter, lemma: usize) -> Result<Sorting, CompletionError> {
        match self {
            Stored::Sorting(sorting) => sorter.replay(lemma, sorting),
            Stored::Leaf {
                pattern,
                moves,
                size,
                bound,
            } => {
                let instance = Instance::of_pattern(*pattern, size);
                let proof = Citation {
                    lemma,
                    method: ProofKind::Tree,
                    bound: bound.into(),
                };
                Ok(Sorting {
                    permutation: instance.permutation(),
                    moves: sorter.complete(proof, instance, moves)?,
                    bound: proof.bound,
                })
            }
        }
    }
}
