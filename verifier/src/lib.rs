//! Decides whether a certificate proves what it claims. SPEC.md states the rules.
//!
//! Read `pattern`, `leaf` and `tree` for the upper bounds, `permutation` and `lower_bound` for the
//! lower bounds, and `ledger` and `lemmas` for how lemmas build on one another. This file hands the
//! chunks to threads, and gives a verdict only when every chunk has been read and has passed.
//!
//! ```
//! use tdcert_verify::{Error, Options, verify};
//!
//! let outcome = verify(&b"trust me"[..], &Options::default());
//! assert!(matches!(outcome, Err(Error::Refused(_))));
//! ```

#![forbid(unsafe_code)]

mod bracelets;
mod claim;
mod diametral;
mod fields;
mod index;
mod leaf;
mod ledger;
mod lemmas;
mod linear;
mod lower_bound;
mod order;
mod parity;
mod pattern;
mod permutation;
mod reader;
mod refusal;
mod repeat;
mod sha256;
mod skip;
mod tree;

use std::io::Read;
use std::panic::catch_unwind;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;

use reader::Reader;
pub use refusal::Error;
use refusal::{Failure, require};

/// What to ask of a certificate beyond being true.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A claim that it must prove, such as `TD(16) = 9`.
    pub claim: Option<String>,
    /// The root hash that it must have, in hexadecimal.
    pub root: Option<String>,
    /// From 1 to 1024 threads; by default one for each core.
    pub threads: Option<usize>,
}

/// What an accepted certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The claim that was asked for, or else the bounds on the subject of the last lemma.
    pub claim: String,
    /// The bounds on every subject in the ledger.
    pub results: Vec<String>,
    /// The rules that the proofs rely on.
    pub rules: Vec<&'static str>,
    /// The root hash, in hexadecimal.
    pub root: String,
}

/// Checks the certificate in `input`, in one pass.
pub fn verify(input: impl Read + Send, options: &Options) -> Result<Verdict, Error> {
    let usage = |text: &str| Error::Usage(text.into());
    let unclear = || usage("cannot read the claim; write it like 'TD(16) = 9' or 'd(3 2 1) >= 2'");
    let parse = |text| claim::parse(text).ok_or_else(unclear);
    let asked = options.claim.as_deref().map(parse).transpose()?;
    let root = options.root.as_deref().map(str::to_ascii_lowercase);
    let is_hash = |text: &str| text.len() == 64 && text.bytes().all(|c| c.is_ascii_hexdigit());
    if !root.as_deref().is_none_or(is_hash) {
        return Err(usage("a root hash is 64 hexadecimal digits"));
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = options.threads.unwrap_or(cores.min(1024));
    if !(1..=1024).contains(&threads) {
        return Err(usage("use 1 to 1024 threads"));
    }

    let shared = Mutex::new(Reader::new(input).map_err(|failure| failure.error)?);
    if let Some(failure) = first_failure(&shared, threads) {
        return Err(failure.error);
    }
    let reader = shared.into_inner().map_err(|_| Failure::crash().error)?;
    let (ledger, found) = (reader.lemmas.ledger, sha256::hex(&reader.link));
    if root.is_some_and(|root| root != found) {
        return Err(Error::Refused(format!("root: the root hash is {found}")));
    }
    let show = |(subject, bounds)| claim::show(subject, bounds);
    Ok(Verdict {
        claim: ledger.conclude(asked).map_err(Error::Refused)?,
        results: ledger.best.iter().map(show).collect(),
        rules: ledger.rules.into_iter().collect(),
        root: found,
    })
}

/// Chunks are handed out in order, and one is given up only after an earlier one has failed. So the
/// first faulty chunk is always among the failures, whatever the number of threads.
fn first_failure<R: Read + Send>(shared: &Mutex<Reader<R>>, threads: usize) -> Option<Failure> {
    let failed_at = AtomicU64::new(u64::MAX);
    let guarded = || catch_unwind(|| work(shared, &failed_at)).unwrap_or(Err(Failure::crash()));
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share. This one always takes part.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, guarded);
        let others: Vec<_> = (1..threads).flat_map(spawn).collect();
        let mut outcomes = vec![guarded()];
        for other in others {
            outcomes.push(other.join().unwrap_or(Err(Failure::crash())));
        }
        let failures = outcomes.into_iter().filter_map(Result::err);
        failures.min_by_key(|failure| failure.offset)
    })
}

fn work<R: Read>(shared: &Mutex<Reader<R>>, failed_at: &AtomicU64) -> Result<(), Failure> {
    loop {
        let Some(job) = shared.lock().map_err(|_| Failure::crash())?.next_job()? else {
            return Ok(());
        };
        let is_first = || failed_at.load(Relaxed) > job.offset;
        let outcome = job.check(&|| require(is_first(), "internal: an earlier chunk failed"));
        outcome.inspect_err(|failure| _ = failed_at.fetch_min(failure.offset, Relaxed))?;
    }
}
