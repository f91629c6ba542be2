//! Proves a bound on TD(n) for all large n, with a size-free tree.

mod grow;
mod ratio;
mod shape;

use std::sync::atomic::{AtomicUsize, Ordering};

use tdcert_format::{Goal, Hash, Linear, Rewind, TreeWriter, Writer};

use crate::prove::{self, Ledger};
use crate::{MAX_SIZE, Method, Progress, ProveError, ProveOptions};
use grow::Grower;
pub use ratio::{Ratio, RatioError};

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
    /// The size-free tree has this many inner nodes so far.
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
    let search = prove::start(options)?;
    let base = |at| progress(BoundProgress::Base(at));
    let mut ledger = Ledger::new(&*search, Writer::new(output)?, options, &base)?;
    ledger.diameters(EXACT, Method::Patterns)?;

    let mut bounds = ledger.bounds().to_vec();
    let mut known = EXACT;
    for size in EXACT + 1..=MAX_SIZE {
        let cheap = bounds[usize::from(size) - 3] + 2;
        let offered = ledger.offered(&bounds).filter(|&bound| bound <= cheap);
        known = offered.map_or(known, |_| size);
        bounds.push(offered.unwrap_or(cheap));
    }
    let claim = ratio.best_claim(&bounds, known);

    // The rules that a ratio up to 3/2 can do without stay out of its certificate.
    let is_steep = 2 * claim.q > 3 * claim.p;
    let goal = Goal::size_free(claim).with_repeats(is_steep);
    let splits = AtomicUsize::new(0);
    let count = || {
        progress(BoundProgress::Tree(
            splits.fetch_add(1, Ordering::Relaxed) + 1,
        ))
    };
    let nodes = Grower::new(&goal, &count).tree();
    let nodes = nodes.map_err(ProveError::Resisting)?;

    for size in EXACT + 1..claim.first + claim.width {
        let outcome = ledger.upper_bound(bounds[usize::from(size)], Method::Patterns)?;
        outcome.map_err(ProveError::Counterexample)?;
    }
    let mut writer = ledger.into_writer();
    TreeWriter::new(&mut writer, &goal).write(&nodes, 0..nodes.mark())?;
    Ok(LinearBound {
        claim,
        splits: splits.into_inner(),
        root: writer.finish()?.1,
    })
}
