//! Lists the permutations at distance TD(n), and certifies the list (SPEC.md, "Diametral lists").
//!
//! A list of exceptions to TD(n) − 1 finds them, and shows that there are no others. The diametral list
//! then shows that each needs all its moves.

mod estimate;
mod list;

use std::io::{self, Write};

use tdcert_format::{Chunk, Diametral, DiametralPart, Goal, Permutation};

use super::Proved;
use super::ledger::{Ledger, Stored};
use super::lists::too_long;
use crate::distance::levels::{Levels, LowerBoundError};
use crate::permutation::class::{List, Packed};
use crate::run::error::ProveError;
use crate::run::options::{MAX_DIAMETRAL_SIZE, Method, ProveOptions, Theorem};
use crate::run::progress::{Activity, Progress, Statement};
use crate::run::stream::Stream;
pub use list::{DiametralClass, DiametralList};

/// A chunk lists this many classes, each with its inverse. They share one search, which is smaller
/// than theirs apart, while separate chunks can be checked on separate threads.
const CHUNK_PAIRS: usize = 256;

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
    /// The list would be over [`MAX_DIAMETRAL_LIST`](crate::MAX_DIAMETRAL_LIST), or need too large a search. The text says which.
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

pub(super) fn write(mut ledger: Ledger, size: u8) -> Result<DiametralList, ProveError> {
    ledger.diameters(size, Method::Patterns)?;
    let (diameter, mut list) = (ledger.bounds[usize::from(size)], List::default());
    if diameter == 0 {
        // There is no bound of −1 to have exceptions. The size is 1, and so the list is the identity.
        list.add(&Permutation::new(Vec::from_iter(1..=size)).expect("it has 1 to n"));
    } else if let Some(count) =
        estimate::excess(&Goal::new(&ledger.bounds[..size.into()], diameter - 1))
    {
        return Err(too_long(
            &format!("by a random sample, about {:.0e}", count as f64),
            size,
            diameter,
        ));
    } else {
        list = ledger.enter_list(size, false)?;
    }
    let (claim, pairs) = (
        Diametral {
            size,
            diameter,
            count: list.count,
        },
        Vec::from_iter(list.pairs),
    );
    let statement = Statement::Diametral(claim);
    if ledger.is_written()
        && let Stored::Start(so_far) = ledger.stored(statement)?
    {
        ledger.search_work_left = ledger.search_work_left.saturating_sub(so_far.work);
        for (done, part) in pairs.chunks(CHUNK_PAIRS).enumerate().skip(so_far.chunks) {
            ledger.report(statement, done, pairs.len().div_ceil(CHUNK_PAIRS));
            let part = listing(claim, part, &mut ledger)?;
            ledger.write(&Chunk::Diametral(claim, part))?;
        }
        ledger.write(&Chunk::Diametral(claim, DiametralPart::Exceptions))?;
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
        // Our exact search has refuted each member, but a shard or a reused file may list more.
        LowerBoundError::Sortable => {
            ProveError::Reuse("its list of exceptions holds one that is not diametral".into())
        }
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
