//! Proves TD(1) to TD(n): the options, the errors and the ways in.

pub(crate) mod diametral;
mod earlier;
mod estimate;
mod job;
mod kept;
mod ledger;
pub(crate) mod linear;

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use tdcert_format::{
    BRACELET_SIZES, Certificate, Hash, MAX_POINTS, Pattern, Permutation, Rewind, Writer,
};

use crate::search::{Backend, Search, Searches};
pub use estimate::estimate;
pub(crate) use job::Job;
use kept::Kept;
pub(crate) use ledger::{Ledger, Role};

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
    /// An earlier certificate, whose lemmas are copied where they serve. If it came from [`prove`]
    /// with default options, the result has the bytes of a run without it. Its proofs are not checked.
    pub reuse: Option<Arc<Certificate>>,
    /// Hears that the work goes on from an interrupted run, or why it does not.
    #[doc(hidden)]
    pub note: Option<fn(&str)>,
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
    /// The upper bounds on TD(1) to TD(n).
    pub bounds: Vec<u8>,
    /// The lower bounds, which are 0 with `at_most`. Without it they meet the upper bounds, unless that
    /// needs a larger search than a certificate may state.
    pub lower_bounds: Vec<u8>,
    /// The root hash.
    pub root: Hash,
    /// Which back ends found it. Unlike the certificate, this may differ from run to run.
    pub searches: Searches,
    /// The sizes whose upper bounds this call copied from [`ProveOptions::reuse`].
    pub reused: Vec<u8>,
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
    /// A size-free tree does not end: this pattern is open and has no room for more points.
    #[error(
        "the tree does not end at this ratio, which does not make the bound false; this pattern resists:\n{0}"
    )]
    Resisting(Box<Pattern>),
    /// The back end cannot run here. The text says why.
    #[error("{0}")]
    Backend(String),
    /// The certificate in [`ProveOptions::reuse`] does not serve. The text says why.
    #[error("{0}")]
    Reuse(String),
    /// The files are not the shards of one proof. The text has a line for each fault.
    #[error("{0}")]
    #[doc(hidden)]
    Shards(String),
    /// The system could not read this shard.
    #[error("cannot read {}: {}", .0.display(), .1)]
    #[doc(hidden)]
    UnreadableShard(PathBuf, io::Error),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Proves TD(1) to TD(`size`) and writes the certificate, on the threads of the current rayon pool.
///
/// No diameter is known in advance. Each starts as the distance of the hardest permutation so far,
/// and is raised if its proof meets a counterexample; `output` then takes that proof back, so it must
/// start empty.
pub fn prove(
    size: u8,
    options: &ProveOptions,
    output: impl Rewind,
    progress: impl Fn(Progress),
) -> Result<Proof, ProveError> {
    check_size(size, options.method)?;
    let search = start(options)?;
    play(Role::Alone, &*search, size, options, output, &progress)
}

/// Goes on with an interrupted [`prove`], and ends with the bytes that it would have written.
///
/// `written` reads what `output` holds already. That must come from a call with the same [`stamp`].
/// The work goes on after its last whole chunk, so it may be torn or damaged at any place.
pub fn resume(
    size: u8,
    options: &ProveOptions,
    written: impl Read,
    output: impl Rewind,
    progress: impl Fn(Progress),
) -> Result<Proof, ProveError> {
    check_size(size, options.method)?;
    let search = start(options)?;
    let mut kept = Kept::default();
    let writer = Writer::resume(output, written, |chunk, start| {
        kept.take(chunk, start, size).is_some()
    })?;
    if let Some((note, message)) = options.note.zip(kept.message()) {
        note(&message);
    }
    let mut ledger = Ledger::new(&*search, writer, options, &progress)?;
    ledger.go_on_after(kept);
    ledger.prove(size, options)
}

/// A digest of all that decides the bytes of a certificate: these arguments and this build of tdcert.
/// It refuses a size or a reused certificate as [`prove`] would.
pub fn stamp(size: u8, options: &ProveOptions) -> Result<[u8; 8], ProveError> {
    Ok(Job::new(size, options)?.stamp())
}

/// Goes through the whole ledger in this role.
pub(crate) fn play<'a>(
    role: Role<'a>,
    search: &'a dyn Search,
    size: u8,
    options: &'a ProveOptions,
    output: impl Rewind,
    progress: &'a dyn Fn(Progress),
) -> Result<Proof, ProveError> {
    let ledger = Ledger::new(search, Writer::new(output)?, options, progress)?;
    ledger.in_role(role).prove(size, options)
}

pub(crate) fn start(options: &ProveOptions) -> Result<Box<dyn Search>, ProveError> {
    let search = options.backend.start(options.warn);
    search.map_err(ProveError::Backend)
}

fn check_size(size: u8, method: Method) -> Result<(), ProveError> {
    if method == Method::Bracelets && !BRACELET_SIZES.contains(&size) {
        return Err(ProveError::BraceletSize(size));
    }
    if !(1..=MAX_SIZE).contains(&size) {
        return Err(ProveError::Size(size));
    }
    Ok(())
}
