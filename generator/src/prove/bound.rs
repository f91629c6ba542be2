//! Proves a bound on TD(n) for all large n, with a size-free tree.

use tdcert_format::{Goal, Hash, Linear, Rewind};

use super::Proved;
use super::ledger::{Ledger, Stored};
use crate::method::tree::{SizeFree, Tree};
use crate::run::error::ProveError;
use crate::run::options::{MAX_SIZE, Method, ProveOptions, Theorem};
use crate::run::progress::{Activity, Progress, Statement};
use crate::run::ratio::Ratio;

/// The diameters up to this size take seconds, so they are always proved.
const EXACT: u8 = 16;

/// What the certificate of [`bound`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinearBound {
    /// The bound.
    pub claim: Linear,
    /// The inner nodes of its tree.
    pub splits: usize,
    /// The root hash.
    pub root: Hash,
}

/// How far [`bound`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum BoundProgress {
    /// It is proving a base case.
    Base(Progress),
    /// The size-free tree has about this many inner nodes so far.
    Tree(usize),
}

/// Proves that about n / `ratio` moves sort every permutation of n items, and writes the certificate.
///
/// The constant is the best that the base cases allow. Those come from TD(1) to TD(16), from any greater
/// sizes in `options.reuse`, and from small trees that spend two moves on three more items.
/// `options.at_most` and `options.method` have no effect. `output` must start empty.
///
/// ```
/// let ratio = "3/2".parse()?;
/// let proof = tdcert::bound(ratio, &Default::default(), Vec::new(), |_| {})?;
/// assert_eq!(proof.claim.to_string(), "3 TD(n) <= 2n - 3 for n >= 14");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bound(
    ratio: Ratio,
    options: &ProveOptions,
    output: impl Rewind,
    progress: impl Fn(BoundProgress) + Sync,
) -> Result<LinearBound, ProveError> {
    let report = |at: Progress| match at.activity {
        Activity::Proving(Statement::SizeFree(_)) => progress(BoundProgress::Tree(at.done)),
        _ => progress(BoundProgress::Base(at)),
    };
    match Theorem::Bound(ratio).prove(options, output, &report)? {
        Proved::Bound(bound) => Ok(bound),
        _ => unreachable!("that is the theorem"),
    }
}

pub(super) fn write(mut ledger: Ledger, ratio: Ratio) -> Result<LinearBound, ProveError> {
    ledger.diameters(EXACT, Method::Patterns)?;
    let (mut bounds, mut known) = (ledger.bounds.clone(), EXACT);
    for size in EXACT + 1..=MAX_SIZE {
        let cheap = bounds[usize::from(size) - 3] + 2;
        let offered = ledger.offered(&bounds).filter(|&bound| bound <= cheap);
        known = offered.map_or(known, |_| size);
        bounds.push(offered.unwrap_or(cheap));
    }
    let claim = ratio.best_claim(&bounds, known);
    for size in EXACT + 1..claim.first + claim.width {
        ledger.enter_upper_bound(bounds[usize::from(size)], Method::Patterns)?;
    }

    // The rules that a ratio up to 3/2 can do without stay out of its certificate.
    let goal = Goal::size_free(claim).with_repeats(2 * claim.q > 3 * claim.p);
    let rule = SizeFree::new(ledger.search, goal, &ledger.options.cancel);
    let tree = Tree::new(&rule, &ledger.options.cancel);
    let tally = match ledger.stored(Statement::SizeFree(claim))? {
        Stored::Whole(tally) => tally,
        Stored::Start(so_far) => ledger.prove(Statement::SizeFree(claim), &tree, so_far, false)?,
    };
    Ok(LinearBound {
        claim,
        splits: tally.splits,
        root: ledger.finish()?,
    })
}
