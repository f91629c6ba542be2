//! The lemmas of an earlier certificate, which a ledger takes in place of proving them again.
//!
//! They are checked for damage as they are copied. Whether they are true is for the verifier to say,
//! when it checks the new certificate.

use std::iter;

use tdcert_format::{Certificate, Lemma, Node, ReadError, Sink};

use crate::distance::levels::LowerBound;
use crate::method::Report;
use crate::run::error::ProveError;
use crate::run::progress::Statement;

/// What a certificate proves about TD(1), TD(2) and so on, up to the first size that it lacks.
pub(super) struct Earlier<'a> {
    certificate: &'a Certificate,
    sizes: Vec<Size<'a>>,
}

/// The lemmas about one size.
struct Size<'a> {
    lemma: &'a Lemma,
    statement: Statement,
    bound: u8,
    /// The lower bound that meets `bound`, if there is one.
    lower: Option<LowerBound>,
}

impl<'a> Earlier<'a> {
    pub(super) fn open(certificate: &'a Certificate) -> Result<Self, ProveError> {
        let (mut sizes, mut lower) = (Vec::new(), None);
        for lemma in certificate.lemmas() {
            let chunk = certificate.chunk(lemma, 0).map_err(unusable)?;
            let Some(
                statement
                @ (Statement::Tree { size, bound } | Statement::Bracelets { size, bound }),
            ) = Statement::of(&chunk)
            else {
                lower = LowerBound::of_chunk(&chunk);
                continue;
            };
            if usize::from(size) != sizes.len() + 1 {
                break;
            }
            let meets = |lower: &LowerBound| lower.size() == size && lower.bound + 1 == bound;
            sizes.push(Size {
                lemma,
                statement,
                bound,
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
    pub(super) fn lower_bound(&self, size: u8) -> Option<LowerBound> {
        self.sizes.get(usize::from(size) - 1)?.lower.clone()
    }

    /// The lemma for the size after those of `smaller`, which starts at size 0. There is none if it may
    /// cite a better bound than `smaller` has, or has a repeat at a size below `repeats_from`.
    pub(super) fn upper_bound(
        &self,
        smaller: &[u8],
        repeats_from: u8,
    ) -> Option<(Statement, &'a Lemma)> {
        let size = self.sizes.get(smaller.len() - 1)?;
        let mut pairs = smaller[1..].iter().zip(&self.sizes);
        let serves = pairs.all(|(&ours, theirs)| ours <= theirs.bound)
            && (smaller.len() >= repeats_from.into() || !self.has_repeats(size.lemma));
        serves.then_some((size.statement, size.lemma))
    }

    /// Whether one of its lemmas is a case tree with a repeat.
    fn has_repeats(&self, lemma: &Lemma) -> bool {
        let chunks = (0..lemma.chunks()).map(|number| self.certificate.tree_chunk(lemma, number));
        chunks.map_while(Result::ok).any(|mut chunk| {
            iter::from_fn(|| Node::read(&mut chunk.steps))
                .any(|node| matches!(node, Node::Repeat(_)))
        })
    }

    /// Writes one of its lemmas.
    pub(super) fn copy(
        &self,
        lemma: &Lemma,
        sink: &mut dyn Sink,
        report: Report,
    ) -> Result<(), ProveError> {
        for number in 0..lemma.chunks() {
            report(number, lemma.chunks());
            sink.write(&self.certificate.chunk(lemma, number).map_err(unusable)?)?;
        }
        Ok(())
    }
}

fn unusable(cause: ReadError) -> ProveError {
    ProveError::Reuse(cause.to_string())
}
