//! Lists the permutations at distance TD(n), and certifies the list (SPEC.md, "Diametral lists").
//!
//! They are the counterexamples to TD(n) ≤ TD(n) − 1, so the case tree for that false bound meets
//! them. The list comes before its tree in the file, so the tree waits in memory.

mod class;
mod collector;
mod estimate;
mod list;

use std::io::{self, Write};

use tdcert_format::{
    Certificate, Chunk, Cut, Diametral, DiametralPart, Goal, MAX_SEARCH_WORK, Nodes, Point, Side,
    Split, TreeWriter, Witness, Word, Writer,
};

use crate::distance::exact::{self, LowerBoundError};
use crate::search::{Backend, InstructionSet, Search};
use crate::{Method, Progress, ProveError, ProveOptions, method::tree as case_tree};
use class::Packed;
use collector::{Collector, Found};
pub use list::{DiametralClass, DiametralList};

/// The greatest n that [`diametral`] takes.
pub const MAX_DIAMETRAL_SIZE: u8 = 16;
/// The most permutations that [`diametral`] lists.
pub const MAX_DIAMETRAL_LIST: u64 = 1 << 25;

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
/// The back end and the reused certificate of `options` serve for the diameters. `options.at_most`,
/// `options.method` and `options.repeats_from` have no effect.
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
    let options = ProveOptions {
        repeats_from: Some(1),
        at_most: None,
        method: Method::Patterns,
        ..options.clone()
    };
    let mut ledger = Vec::new();
    let report = |state| progress(DiametralProgress::Diameters(state));
    let mut smaller = crate::prove(size, &options, &mut ledger, report)?.bounds;
    smaller.insert(0, 0);
    let diameter = smaller.pop().expect("the size is at least 1");

    let backend = Backend::Cpu(InstructionSet::fastest());
    let search = backend.start(None).map_err(ProveError::Backend)?;
    progress(DiametralProgress::Tree(0, 0));
    let report = |done, total| progress(DiametralProgress::Tree(done, total));
    let (found, tree) = grow(&*search, &smaller, diameter, &report)?;
    let claim = Diametral {
        size,
        diameter,
        count: found.count,
    };

    let (mut writer, mut work_left) = (Writer::new(output)?, MAX_SEARCH_WORK);
    each_chunk(ledger, |chunk| {
        if let Chunk::LowerBound { work, .. } = chunk {
            work_left -= work;
        }
        writer.write(&chunk)
    })?;
    let pairs = Vec::from_iter(found.pairs);
    let total = pairs.len().div_ceil(CHUNK_PAIRS);
    for (done, pairs) in pairs.chunks(CHUNK_PAIRS).enumerate() {
        progress(DiametralProgress::Classes(done, total));
        let part = listing(claim, pairs, &mut work_left)?;
        writer.write(&Chunk::Diametral(claim, part))?;
    }
    each_chunk(tree, |chunk| {
        let Chunk::Tree(nodes) = chunk else {
            unreachable!("it holds one case tree");
        };
        let part = DiametralPart::Tree {
            work: nodes.work,
            from: nodes.from,
            to: nodes.to,
            steps: nodes.steps,
        };
        writer.write(&Chunk::Diametral(claim, part))
    })?;
    Ok(DiametralList {
        claim,
        root: writer.finish()?.1,
        classes: classes(&pairs),
    })
}

/// The classes that need `diameter` moves, and a file with the tree for all other permutations.
/// `smaller` holds the diameters from size 0.
fn grow(
    search: &dyn Search,
    smaller: &[u8],
    diameter: u8,
    progress: &dyn Fn(usize, usize),
) -> Result<(Found, Vec<u8>), DiametralError> {
    let goal = Goal::new(smaller, diameter.saturating_sub(1)).with_repeats(true);
    let too_long = |count: String| {
        DiametralError::TooLarge(format!(
            "{count} permutations are at distance TD({}) = {diameter}, and a list has at most \
             {MAX_DIAMETRAL_LIST}",
            goal.size()
        ))
    };
    let hasty = goal
        .clone()
        .with_doubles_from((goal.size() + 1).saturating_sub(HASTY_POINTS));
    let (collector, mut writer) = (Collector::new(search), Writer::new(Vec::new())?);
    if diameter == 0 {
        // No goal has the bound −1. The size is 1, so the root's one child is the identity.
        let mut nodes = Nodes::default();
        nodes.push_split(Split(Word::Current, Cut(Side::After, Point::new(0))), 1);
        nodes.push_leaf(&Witness::default());
        TreeWriter::new(&mut writer, &goal).write(&nodes, 0..nodes.mark())?;
        collector.found().add(&[1]);
    } else if let Some(count) = estimate::excess(&goal) {
        let count = format!("by a random sample, about {:.0e}", count as f64);
        return Err(too_long(count));
    } else if case_tree::prove(&collector, &hasty, &[], &mut writer, progress)?.is_err() {
        return Err(too_long(format!("over {MAX_DIAMETRAL_LIST}")));
    }
    let found = std::mem::take(&mut *collector.found());
    Ok((found, writer.finish()?.0))
}

/// The chunk that lists `pairs`. Its search comes out of `work_left`.
fn listing(
    claim: Diametral,
    pairs: &[[Packed; 2]],
    work_left: &mut u64,
) -> Result<DiametralPart<'static>, DiametralError> {
    let unpack = |least: Packed| least.permutation(claim.size);
    let members: Vec<_> = classes(pairs).into_iter().map(unpack).collect();
    let name = |values: &mut [u8]| class::pair(values)[0].unpack(values);
    let measured = claim.diameter.checked_sub(1).map_or(Ok((0, 0)), |bound| {
        exact::measure(&members, bound, *work_left, name)
    });
    let (states, work) = measured.map_err(|error| match error {
        LowerBoundError::Sortable => unreachable!("the exact search refuted each class"),
        LowerBoundError::TooLarge => DiametralError::TooLarge(
            "the list needs a larger search than a certificate may state".into(),
        ),
    })?;
    *work_left -= work;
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

/// Visits the chunks of a certificate that was written to memory.
fn each_chunk(bytes: Vec<u8>, mut visit: impl FnMut(Chunk) -> io::Result<()>) -> io::Result<()> {
    let certificate = Certificate::new(bytes).map_err(io::Error::other)?;
    for lemma in certificate.lemmas() {
        for number in 0..lemma.chunks() {
            visit(certificate.chunk(lemma, number).map_err(io::Error::other)?)?;
        }
    }
    Ok(())
}
