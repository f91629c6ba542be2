//! Lists the permutations at distance TD(n), and certifies the list (SPEC.md, "Diametral lists").
//!
//! They are the counterexamples to TD(n) ≤ TD(n) − 1, so the case tree for that false bound meets
//! them. The list comes before its tree in the file, so the tree waits in memory.

mod estimate;
mod list;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::Mutex;

use tdcert_format::{
    Chunk, Cut, Diametral, DiametralPart, Goal, Nodes, Pattern, Point, Side, Split, TreeWriter,
    Witness, Word,
};

use super::Proved;
use super::ledger::Ledger;
use crate::distance::leaf;
use crate::distance::levels::{Levels, LowerBoundError};
use crate::method::tree::{FixedSize, Tree};
use crate::method::{Prover, Tally};
use crate::permutation::anchored;
use crate::permutation::class::Packed;
use crate::run::error::ProveError;
use crate::run::options::{MAX_DIAMETRAL_LIST, MAX_DIAMETRAL_SIZE, Method, ProveOptions, Theorem};
use crate::run::progress::{Activity, Progress, Statement};
use crate::run::stream::Stream;
pub use list::{DiametralClass, DiametralList};

/// A chunk lists this many classes, each with its inverse. They share one search, which is smaller
/// than theirs apart, while separate chunks can be checked on separate threads.
const CHUNK_PAIRS: usize = 256;
/// A pattern that lacks at most this many points gets no single move. Most searches there fail, and
/// a split costs less than trying them.
const HASTY_POINTS: u8 = 4;

/// How far [`diametral`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum DiametralProgress {
    /// It is proving the diameters up to n.
    Diameters(Progress),
    /// It has grown this many subtrees, of this many. A total of 0 is not known yet.
    Tree(usize, usize),
    /// It has measured the verifier's search for this many chunks of classes, of this many.
    Classes(usize, usize),
}

/// Why there is no list.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DiametralError {
    /// The size is 0, or over [`MAX_DIAMETRAL_SIZE`].
    #[error("n must be from 1 to {MAX_DIAMETRAL_SIZE}, not {0}")]
    Size(u8),
    /// The list would be over [`MAX_DIAMETRAL_LIST`], or need too large a search. The text says which.
    #[error("{0}")]
    TooLarge(String),
    /// The diameters could not be proved.
    #[error(transparent)]
    Diameters(#[from] ProveError),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Finds all permutations at distance TD(`size`), on the threads of the current rayon pool. It writes
/// a certificate of TD(1) to TD(`size`), and of the list.
///
/// `options.at_most`, `options.method` and `options.repeats_from` have no effect.
///
/// ```
/// let mut certificate = Vec::new();
/// let list = tdcert::diametral(6, &Default::default(), &mut certificate, |_| {})?;
/// assert_eq!(list.permutations().len(), 45);
///
/// let verdict = tdcert_verify::verify(&certificate[..], &Default::default())?;
/// assert_eq!(verdict.claim, "diametral(6) = 45");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diametral(
    size: u8,
    options: &ProveOptions,
    output: impl Write,
    progress: impl Fn(DiametralProgress),
) -> Result<DiametralList, DiametralError> {
    if !(1..=MAX_DIAMETRAL_SIZE).contains(&size) {
        return Err(DiametralError::Size(size));
    }
    let report = |at: Progress| {
        progress(match at.activity {
            Activity::Proving(Statement::Exceptions { size: n, .. }) if n == size => {
                DiametralProgress::Tree(at.done, at.total)
            }
            Activity::Proving(Statement::Diametral(_)) => {
                DiametralProgress::Classes(at.done, at.total)
            }
            _ => DiametralProgress::Diameters(at),
        });
    };
    match Theorem::Diametral(size).prove(options, Stream::new(output), &report) {
        Ok(Proved::Diametral(list)) => Ok(list),
        Ok(_) => unreachable!("that is the theorem"),
        Err(ProveError::TooLarge(why)) => Err(DiametralError::TooLarge(why)),
        Err(ProveError::Io(cause)) => Err(cause.into()),
        Err(cause) => Err(cause.into()),
    }
}

/// The classes that have been met. A repeat may stand for an inverse, so each comes with its own.
#[derive(Default)]
struct Found {
    pairs: BTreeSet<[Packed; 2]>,
    /// The number of permutations in all of them.
    count: u64,
}

pub(super) fn write(mut ledger: Ledger, size: u8) -> Result<DiametralList, ProveError> {
    ledger.diameters(size, Method::Patterns)?;
    let (smaller, diameter) = (
        &ledger.bounds[..size.into()],
        ledger.bounds[usize::from(size)],
    );
    let goal = Goal::new(smaller, diameter.saturating_sub(1)).with_repeats(true);
    let too_long = |count: String| {
        ProveError::TooLarge(format!(
            "{count} permutations are at distance TD({size}) = {diameter}, and a list has at most \
             {MAX_DIAMETRAL_LIST}"
        ))
    };
    let found = Mutex::new(Found::default());
    let settle = |goal: &Goal, pattern: &Pattern| {
        let pair = Packed::pair(&anchored(&pattern.permutation()?));
        if diameter > 0
            && !found.lock().ok()?.pairs.contains(&pair)
            && let Ok(witness) = leaf::close(goal, pattern)
        {
            return Some(witness);
        }
        let mut found = found.lock().ok()?;
        if found.pairs.insert(pair) {
            found.count += (pair[0].members(size).len() as u64) << u8::from(pair[0] != pair[1]);
        }
        (found.count <= MAX_DIAMETRAL_LIST).then(Witness::default)
    };
    let mut tree = Vec::new();
    let sink = &mut |chunk: &Chunk| {
        if let Chunk::Tree(nodes) = chunk {
            tree.push((
                nodes.work,
                [nodes.from, nodes.to, nodes.steps].map(<[u8]>::to_vec),
            ));
        }
        Ok(())
    };
    if diameter == 0 {
        // No goal has the bound −1. The size is 1, so the root's one child is the identity.
        let (mut nodes, split) = (
            Nodes::default(),
            Split(Word::Current, Cut(Side::After, Point::new(0))),
        );
        nodes.push_split(split, 1);
        for child in Pattern::root().children(split, 1) {
            nodes.push_leaf(&settle(&goal, &child).unwrap_or_default());
        }
        TreeWriter::new(sink, &goal).write(&nodes, 0..nodes.mark())?;
    } else if let Some(count) = estimate::excess(&goal) {
        return Err(too_long(format!(
            "by a random sample, about {:.0e}",
            count as f64
        )));
    } else if ledger.is_written() {
        let rule = FixedSize {
            search: ledger.search,
            goal: goal.with_doubles_from((size + 1).saturating_sub(HASTY_POINTS)),
            settle: &settle,
        };
        let statement = Statement::Exceptions {
            size,
            bound: diameter - 1,
        };
        let report = &|done, total| ledger.report(statement, done, total);
        match Tree::new(&rule, &ledger.options.cancel).write(&Tally::default(), None, sink, report)
        {
            Err(ProveError::Counterexample(_)) => {
                return Err(too_long(format!("over {MAX_DIAMETRAL_LIST}")));
            }
            outcome => outcome?,
        }
    }
    let Found { pairs, count } = found.into_inner().expect("no thread has panicked");
    let (claim, pairs) = (
        Diametral {
            size,
            diameter,
            count,
        },
        Vec::from_iter(pairs),
    );
    let total = pairs.len().div_ceil(CHUNK_PAIRS);
    for (done, pairs) in pairs.chunks(CHUNK_PAIRS).enumerate() {
        ledger.report(Statement::Diametral(claim), done, total);
        let part = listing(claim, pairs, &mut ledger)?;
        ledger.write(&Chunk::Diametral(claim, part))?;
    }
    for (work, [from, to, steps]) in &tree {
        let work = *work;
        ledger.write(&Chunk::Diametral(
            claim,
            DiametralPart::Tree {
                work,
                from,
                to,
                steps,
            },
        ))?;
    }
    Ok(DiametralList {
        claim,
        root: ledger.finish()?,
        classes: classes(&pairs),
    })
}

/// The chunk that lists `pairs`. Its search comes out of the work that `ledger` has left.
fn listing(
    claim: Diametral,
    pairs: &[[Packed; 2]],
    ledger: &mut Ledger,
) -> Result<DiametralPart<'static>, ProveError> {
    let unpack = |least: Packed| least.permutation(claim.size);
    let members: Vec<_> = classes(pairs).into_iter().map(unpack).collect();
    let measured = ledger.with_levels(|levels| {
        let levels = Levels {
            by_class: true,
            ..levels
        };
        claim
            .diameter
            .checked_sub(1)
            .map_or(Ok((0, 0)), |bound| levels.measure(&members, bound))
    })?;
    let (states, work) = measured.map_err(|error| match error {
        LowerBoundError::Sortable => unreachable!("the exact search refuted each class"),
        LowerBoundError::TooLarge => ProveError::TooLarge(
            "the list needs a larger search than a certificate may state".into(),
        ),
    })?;
    ledger.search_work_left -= work;
    Ok(DiametralPart::Classes {
        members,
        states,
        work,
    })
}

/// The classes of `pairs`, once each and in order.
fn classes(pairs: &[[Packed; 2]]) -> Vec<Packed> {
    let mut classes = pairs.as_flattened().to_vec();
    classes.sort_unstable();
    classes.dedup();
    classes
}
