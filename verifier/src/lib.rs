//! Decides whether a certificate proves what it claims. SPEC.md states the rules, and
//! docs/auditing.md gives an order in which to read this crate.
//!
//! ```
//! use tdcert_verify::{Error, Options, verify};
//!
//! let outcome = verify(&b"trust me"[..], &Options::default());
//! assert!(matches!(outcome, Err(Error::Refused(_))));
//! ```

#![forbid(unsafe_code)]

mod arguments;
mod bracelets;
mod check;
mod claim;
mod class;
mod command;
mod diametral;
mod error;
mod exceptions;
mod fields;
mod index;
mod jobs;
mod leaf;
mod ledger;
mod lemmas;
mod linear;
mod list;
mod lower_bound;
mod memory;
mod order;
mod parity;
mod pattern;
mod reader;
mod repeat;
mod sha256;
mod shadow;
mod skip;
mod sorting;
mod tree;
mod word;

use std::io::Read;

pub use command::command;
pub use error::Error;

/// What to ask of a certificate beyond being true.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A claim that it must prove, such as `TD(16) = 9`.
    pub claim: Option<String>,
    /// The root hash that it must have, in hexadecimal.
    pub root: Option<String>,
    /// From 1 to 1024 threads; by default one for each core. Fewer run if memory is short.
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
    let asked = options.claim.as_deref().map(claim::parse).transpose()?;
    let root = options.root.as_deref().map(str::to_ascii_lowercase);
    let is_hash = |text: &str| text.len() == 64 && text.bytes().all(|c| c.is_ascii_hexdigit());
    if !root.as_deref().is_none_or(is_hash) {
        return Err(Error::Usage("a root hash is 64 hexadecimal digits".into()));
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = options.threads.unwrap_or(cores.min(1024));
    if !(1..=1024).contains(&threads) {
        return Err(Error::Usage("use 1 to 1024 threads".into()));
    }

    let (ledger, found) = jobs::check_all(input, threads).map_err(|failure| failure.error)?;
    if root.is_some_and(|root| root != found) {
        return Err(Error::Refused(format!("root: the root hash is {found}")));
    }
    let mut results = Vec::new();
    for subject in &ledger.best {
        memory::room_to_grow(results.len(), 64).or(Err(Error::Memory))?;
        results.push(ledger::show(subject));
    }
    Ok(Verdict {
        claim: asked.map_or(Ok(ledger.verdict()), |asked| claim::check(&ledger, asked))?,
        results,
        rules: ledger.rules.into_iter().collect(),
        root: found,
    })
}
