//! The lemmas of an earlier certificate, which a ledger takes in place of proving them again.
//!
//! They are checked for damage as they are copied. Whether they are true is for the verifier to say,
//! when it checks the new certificate.

use std::io::Write;
use std::iter;

use tdcert_format::{Certificate, Chunk, Lemma, Node, ReadError, Writer};

use super::{Method, ProveError};
use crate::distance::exact::LowerBound;

/// What a certificate proves about TD(1), TD(2) and so on, up to the first size that it lacks.
pub(crate) struct Earlier<'a> {
    certificate: &'a Certificate,
    sizes: Vec<Size<'a>>,
}

/// The lemmas about one size.
struct Size<'a> {
    lemma: &'a Lemma,
    bound: u8,
    method: Method,
    /// The lower bound that meets `bound`, if there is one.
    lower: Option<LowerBound>,
}

impl<'a> Earlier<'a> {
    pub(crate) fn open(certificate: &'a Certificate) -> Result<Self, ProveError> {
        let (mut sizes, mut lower) = (Vec::new(), None);
        for lemma in certificate.lemmas() {
            let (size, bound, method) = match certificate.chunk(lemma, 0).map_err(unusable)? {
                Chunk::Tree(chunk) => (chunk.size, chunk.bound, Method::Patterns),
                Chunk::Bracelets(chunk) => (chunk.size, chunk.bound, Method::Bracelets),
                other => {
                    lower = LowerBound::of_chunk(&other);
                    continue;
                }
            };
            if usize::from(size) != sizes.len() + 1 {
                break;
            }
            let meets = |lower: &LowerBound| {
                lower.permutation.values().len() == size.into() && lower.bound + 1 == bound
            };
            sizes.push(Size {
                lemma,
                bound,
                method,
                lower: lower.take().filter(meets),
            });
        }
        if sizes.is_empty() {
            let why = "it has no lemma on TD(1), so `tdcert prove` did not write it";
            return Err(ProveError::Reuse(why.into()));
        }
        Ok(Earlier { certificate, sizes })
    }

    /// The lower bound that settles the diameter of this size.
    pub(crate) fn lower_bound(&self, size: u8) -> Option<LowerBound> {
        self.sizes.get(usize::from(size) - 1)?.lower.clone()
    }

    /// The upper bound and the lemma for the size after those of `smaller`, which starts at size 0.
    /// There is none if it is by another method, may cite a better bound than `smaller` has, or has a
    /// repeat at a size below `repeats_from`.
    pub(crate) fn upper_bound(
        &self,
        smaller: &[u8],
        method: Method,
        repeats_from: u8,
    ) -> Option<(u8, &'a Lemma)> {
        let size = self.sizes.get(smaller.len() - 1)?;
        let mut pairs = smaller[1..].iter().zip(&self.sizes);
        let serves = size.method == method
            && pairs.all(|(&ours, theirs)| ours <= theirs.bound)
            && (smaller.len() >= repeats_from.into() || !self.has_repeats(size.lemma));
        serves.then_some((size.bound, size.lemma))
    }

    /// Whether one of its lemmas is a case tree with a repeat.
    fn has_repeats(&self, lemma: &Lemma) -> bool {
        let chunks = (0..lemma.chunks()).map(|number| self.certificate.tree_chunk(lemma, number));
        chunks.map_while(Result::ok).any(|mut chunk| {
            iter::from_fn(|| Node::read(&mut chunk.steps))
                .any(|node| matches!(node, Node::Repeat(_)))
        })
    }

    /// Writes one of its lemmas. `progress` hears how many chunks are done, and of how many.
    pub(crate) fn copy<W: Write>(
        &self,
        lemma: &Lemma,
        writer: &mut Writer<W>,
        progress: &dyn Fn(usize, usize),
    ) -> Result<(), ProveError> {
        for number in 0..lemma.chunks() {
            progress(number, lemma.chunks());
            writer.write(&self.certificate.chunk(lemma, number).map_err(unusable)?)?;
        }
        Ok(())
    }
}

fn unusable(cause: ReadError) -> ProveError {
    ProveError::Reuse(cause.to_string())
}
