//! Builds the ledger for TD(1) to TD(n).

use std::io;

use tdcert_format::{
    BRACELET_SIZES, Goal, Hash, MAX_POINTS, MAX_SEARCH_WORK, Permutation, Rewind, Writer,
};

use crate::exact::{self, LowerBound, LowerBoundError};
use crate::search::{Backend, Search, Searches};
use crate::{bracelet_proof, case_tree, hard};

/// The greatest n that a case tree can have.
pub const MAX_SIZE: u8 = MAX_POINTS as u8 - 1;

/// Smaller trees take seconds without repeats.
const REPEATS_FROM: u8 = 17;

/// How to prove.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProveOptions {
    /// Prove only that the diameter is at most this.
    pub at_most: Option<u8>,
    /// The back end of the witness search. It has no effect on the certificate.
    pub backend: Backend,
    /// Hears of a fault that the proof goes on after, such as a lost GPU. Any thread may call it.
    pub warn: Option<fn(&str)>,
    /// The proof of the last upper bound. The others are case trees.
    pub method: Method,
    /// The least size whose case tree may have repeats, which close a case by its symmetry with an
    /// earlier one. By default it is 17, so that smaller trees need one rule fewer.
    pub repeats_from: Option<u8>,
}

/// A way to prove an upper bound on a diameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A case tree.
    #[default]
    Patterns,
    /// The twisted bracelets of Silva, Kowada, Rocco and Walter, for n from 3 to 16.
    Bracelets,
}

/// What a certificate holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The upper bounds on TD(1) to TD(n). Without `at_most`, they are the diameters.
    pub bounds: Vec<u8>,
    /// The root hash.
    pub root: Hash,
    /// Which back ends found it. Unlike the certificate, this may differ from run to run.
    pub searches: Searches,
}

/// How far a proof has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The n whose diameter is being worked on.
    pub size: u8,
    /// The upper bound that is being proved, or none during the search for a lower bound.
    pub bound: Option<u8>,
    /// The parts of that proof that are done.
    pub done: usize,
    /// The number of its parts, or 0 while that is not known.
    pub total: usize,
}

/// Why there is no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The bound `at_most` is false: an exhaustive search shows that this permutation needs more.
    #[error("the bound is false: {0} needs more moves")]
    Counterexample(Permutation),
    /// The size is 0, or over [`MAX_SIZE`].
    #[error("n must be from 1 to {MAX_SIZE}, not {0}")]
    Size(u8),
    /// The size is not one that [`Method::Bracelets`] takes.
    #[error("twisted bracelets need n from {} to {}, not {n}; a case tree takes 1 to {MAX_SIZE}", BRACELET_SIZES.start(), BRACELET_SIZES.end(), n = .0)]
    BraceletSize(u8),
    /// Twisted bracelets neither prove nor refute the bound. The text says why.
    #[error("twisted bracelets do not settle this bound, as {0}; use a case tree")]
    Unsettled(String),
    /// The back end cannot run here. The text says why.
    #[error("{0}")]
    Backend(String),
    /// The lower bound for this size needs a larger search than a certificate may state.
    #[error("the lower bound for TD({0}) needs a larger search than a certificate may state")]
    LowerBoundTooLarge(u8),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Proves TD(1) to TD(`size`) and writes the certificate, on the threads of the current rayon pool.
///
/// No diameter is known in advance. Each starts as the distance of the hardest permutation so far,
/// and is raised if its proof meets a counterexample; `output` then takes that proof back.
pub fn prove(
    size: u8,
    options: &ProveOptions,
    output: impl Rewind,
    progress: impl Fn(Progress),
) -> Result<Proof, ProveError> {
    if options.method == Method::Bracelets && !BRACELET_SIZES.contains(&size) {
        return Err(ProveError::BraceletSize(size));
    }
    if !(1..=MAX_SIZE).contains(&size) {
        return Err(ProveError::Size(size));
    }
    let search = options
        .backend
        .start(options.warn)
        .map_err(ProveError::Backend)?;
    Ledger::new(&*search, output, hard::guess, &progress)?.prove(size, options)
}

type Guess = fn(u8, u8) -> Option<Permutation>;

struct Ledger<'a, W> {
    search: &'a dyn Search,
    guess: Guess,
    progress: &'a dyn Fn(Progress),
    writer: Writer<W>,
    /// The upper bound for each size so far, from size 0.
    bounds: Vec<u8>,
    search_work_left: u64,
    repeats_from: u8,
}

impl<'a, W: Rewind> Ledger<'a, W> {
    fn new(
        search: &'a dyn Search,
        output: W,
        guess: Guess,
        progress: &'a dyn Fn(Progress),
    ) -> io::Result<Self> {
        let writer = Writer::new(output)?;
        Ok(Ledger {
            search,
            guess,
            progress,
            writer,
            bounds: vec![0],
            search_work_left: MAX_SEARCH_WORK,
            repeats_from: REPEATS_FROM,
        })
    }

    fn prove(mut self, size: u8, options: &ProveOptions) -> Result<Proof, ProveError> {
        self.repeats_from = options.repeats_from.unwrap_or(REPEATS_FROM);
        match options.at_most {
            Some(bound) => self.upper_bounds(size, bound, options.method)?,
            None => self.diameters(size, options.method)?,
        }
        let (_, root) = self.writer.finish()?;
        Ok(Proof {
            bounds: self.bounds.split_off(1),
            root,
            searches: self.search.searches(),
        })
    }

    fn diameters(&mut self, last: u8, method: Method) -> Result<(), ProveError> {
        let mut hardest: Option<LowerBound> = None;
        for size in 1..=last {
            let method = if size == last {
                method
            } else {
                Method::Patterns
            };
            // The diameter stays or grows by one. If it stays, the last size's permutation still serves.
            let bound = self.bounds[usize::from(size) - 1];
            hardest = match (self.guess_above(size, bound)?, hardest) {
                (None, Some(earlier)) => match self.guess_above(size, earlier.bound)? {
                    None => self.above(hard::padded(&earlier.permutation), earlier.bound)?,
                    guessed => guessed,
                },
                (harder, _) => harder,
            };
            loop {
                let checkpoint = self.writer.checkpoint();
                let mut bound = 0;
                if let Some(lemma) = &hardest {
                    self.writer.write(&lemma.chunk())?;
                    bound = lemma.bound + 1;
                }
                let Err(harder) = self.upper_bound(bound, method)? else {
                    break;
                };
                self.writer.rewind(checkpoint)?;
                hardest = Some(
                    self.above(harder, bound)?
                        .expect("the exact search refuted it"),
                );
            }
            self.search_work_left -= hardest.as_ref().map_or(0, |lemma| lemma.work);
        }
        Ok(())
    }

    fn upper_bounds(&mut self, last: u8, wanted: u8, method: Method) -> Result<(), ProveError> {
        if let Some(lemma) = self.guess_above(last, wanted)? {
            return Err(ProveError::Counterexample(lemma.permutation));
        }
        let mut bound = 0;
        for size in 1..last {
            // A tree is tiny if it may spend two moves on three items. So a smaller size needs no
            // bound below that slope, and the true diameter only where it lies above.
            // Bracelets round the other way: one move to spare saves them every successor search.
            let enough = wanted.saturating_sub(match method {
                Method::Patterns => 2 * (last - size) / 3,
                Method::Bracelets => (2 * (last - size)).div_ceil(3),
            });
            bound = bound.max(enough.min(size - 1));
            bound += u8::from(self.guess_above(size, bound)?.is_some());
            let checkpoint = self.writer.checkpoint();
            while self.upper_bound(bound, Method::Patterns)?.is_err() {
                self.writer.rewind(checkpoint)?;
                bound += 1;
            }
        }
        // A bound below the last one is false. Bracelets have no case for that, and a tree finds one.
        let method = if wanted < bound {
            Method::Patterns
        } else {
            method
        };
        self.upper_bound(wanted, method)?
            .map_err(ProveError::Counterexample)
    }

    fn guess_above(&self, size: u8, bound: u8) -> Result<Option<LowerBound>, ProveError> {
        (self.guess)(size, bound).map_or(Ok(None), |guess| self.above(guess, bound))
    }

    /// The lemma that `bound` moves do not sort `permutation`, or none if they do.
    fn above(&self, permutation: Permutation, bound: u8) -> Result<Option<LowerBound>, ProveError> {
        let size = permutation.values().len() as u8;
        (self.progress)(Progress {
            size,
            bound: None,
            done: 0,
            total: 0,
        });
        match exact::lower_bound(permutation, bound, self.search_work_left) {
            Ok(lemma) => Ok(Some(lemma)),
            Err(LowerBoundError::Sortable) => Ok(None),
            Err(LowerBoundError::TooLarge) => Err(ProveError::LowerBoundTooLarge(size)),
        }
    }

    /// Tries to prove `bound` for the next size.
    fn upper_bound(
        &mut self,
        bound: u8,
        method: Method,
    ) -> Result<Result<(), Permutation>, ProveError> {
        let goal = Goal::new(&self.bounds, bound)
            .with_repeats(self.bounds.len() >= self.repeats_from.into());
        let report = |done, total| {
            (self.progress)(Progress {
                size: goal.size(),
                bound: Some(bound),
                done,
                total,
            })
        };
        report(0, 0);
        let outcome = match method {
            Method::Patterns => case_tree::prove(self.search, &goal, &mut self.writer, &report)?,
            Method::Bracelets => {
                bracelet_proof::prove(self.search, &self.bounds, bound, &mut self.writer, &report)?
            }
        };
        if outcome.is_ok() {
            self.bounds.push(bound);
        }
        Ok(outcome)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_guesses(
        size: u8,
        at_most: Option<u8>,
        threads: usize,
    ) -> Result<(Proof, Vec<u8>), ProveError> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let (search, mut bytes) = (Backend::Auto.start(None).unwrap(), Vec::new());
            let options = ProveOptions {
                at_most,
                ..ProveOptions::default()
            };
            let proof =
                Ledger::new(&*search, &mut bytes, |_, _| None, &|_| {})?.prove(size, &options)?;
            Ok((proof, bytes))
        })
    }

    #[test]
    fn the_trees_alone_find_the_diameters() {
        let (proof, bytes) = without_guesses(10, None, 1).unwrap();
        // Eriksson et al. (2001).
        assert_eq!(proof.bounds, [0, 1, 2, 3, 3, 4, 4, 5, 5, 6]);
        assert_eq!(
            tdcert_verify::verify(&bytes[..], &Default::default())
                .unwrap()
                .claim,
            "TD(10) = 6"
        );
        assert!(without_guesses(10, None, 5).unwrap().1 == bytes);
    }

    #[test]
    fn the_tree_for_a_false_bound_meets_one_true_counterexample_on_any_threads() {
        let [one, many] = [1, 5].map(|threads| match without_guesses(10, Some(5), threads) {
            Err(ProveError::Counterexample(permutation)) => permutation,
            other => panic!("{other:?}"),
        });
        assert_eq!(one, many);
        assert!(exact::lower_bound(one, 5, MAX_SEARCH_WORK).is_ok());
    }

    #[test]
    fn a_size_out_of_range_is_an_error() {
        for size in [0, MAX_SIZE + 1] {
            assert!(matches!(
                prove(size, &Default::default(), Vec::new(), |_| {}),
                Err(ProveError::Size(_))
            ));
        }
    }
}
