//! The lemmas of an earlier certificate, which a ledger takes in place of proving them again.
//!
//! They are checked for damage as they are copied. Whether they are true is for the verifier to say,
//! when it checks the new certificate.

use std::iter;

use tdcert_format::{Certificate, Lemma, Node, ReadError, Sink};

use crate::distance::levels::LowerBound;
use crate::method::Report;
use crate::run::error::ProveError;
use crate::run::options::{ProveOptions, REPEATS_FROM};
use crate::run::progress::Statement;

/// What a certificate proves about TD(1), TD(2) and so on, up to the first size that it lacks.
pub(super) struct Earlier<'a> {
    certificate: &'a Certificate,
    sizes: Vec<Size<'a>>,
    lists: Vec<(Statement, &'a Lemma)>,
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
        let (mut sizes, mut lists, mut lower) = (Vec::new(), Vec::new(), None);
        for lemma in certificate.lemmas() {
            let chunk = certificate.chunk(lemma, 0).map_err(unusable)?;
            let (statement, size, bound) = match Statement::of(&chunk) {
                Some(
                    found @ (Statement::Tree { size, bound, .. }
                    | Statement::Bracelets { size, bound }),
                ) => (found, size, bound),
                Some(list @ Statement::Exceptions { .. }) => {
                    lists.push((list, lemma));
                    continue;
                }
                _ => {
                    lower = LowerBound::of_chunk(&chunk);
                    continue;
                }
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
        Ok(Earlier {
            certificate,
            sizes,
            lists,
        })
    }

    /// The lower bound that settles the diameter of this size.
    pub(super) fn lower_bound(&self, size: u8) -> Option<LowerBound> {
        self.sizes.get(usize::from(size) - 1)?.lower.clone()
    }

    /// Its upper bound for the size after those of `smaller`, which starts at size 0, if that lemma serves.
    pub(super) fn upper_bound(&self, smaller: &[u8], options: &ProveOptions) -> Option<Statement> {
        let statement = self.sizes.get(smaller.len() - 1)?.statement;
        self.find(statement, smaller, options).map(|_| statement)
    }

    /// Its lemma for `statement`. There is none if that may cite a better bound than `bounds` has, or uses
    /// a rule that `options` forbid.
    pub(super) fn find(
        &self,
        statement: Statement,
        bounds: &[u8],
        options: &ProveOptions,
    ) -> Option<&'a Lemma> {
        let sizes = self.sizes.iter().map(|size| (size.statement, size.lemma));
        let (_, lemma) = sizes
            .chain(self.lists.iter().copied())
            .find(|&(one, _)| one == statement)?;
        let (size, _) = statement.size_and_bound()?;
        let mut pairs = bounds[1..size.into()].iter().zip(&self.sizes);
        let cites_fit = match statement {
            // Our list of that size is theirs only if the bounds are the same.
            Statement::Tree {
                cites: cites @ 1.., ..
            } => {
                let has_list = |&(list, _): &(Statement, _)| {
                    list.size_and_bound()
                        == Some((cites, bounds[usize::from(cites)].wrapping_sub(1)))
                };
                options.has_later_rules()
                    && cites < size.min(16)
                    && self.lists.iter().any(has_list)
                    && pairs.all(|(&ours, theirs)| ours == theirs.bound)
            }
            _ => pairs.all(|(&ours, theirs)| ours <= theirs.bound),
        };
        let may_repeat = size >= options.repeats_from.unwrap_or(REPEATS_FROM);
        (cites_fit && (may_repeat || !self.has_repeats(lemma))).then_some(lemma)
    }

    /// Whether one of its lemmas is a tree with a repeat.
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
