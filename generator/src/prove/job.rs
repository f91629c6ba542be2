//! Everything that decides the bytes of a certificate. Two runs may share work only if it is equal.

use std::fmt;
use std::io;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::earlier::Earlier;
use super::{Method, ProveError, ProveOptions, REPEATS_FROM};
use crate::{Backend, InstructionSet};

/// The trees up to this size take milliseconds, and differ if the search or the splits do.
const SAMPLE_SIZE: u8 = 8;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    /// The version of tdcert, and the root hash of a small proof by it.
    pub(crate) build: (String, String),
    pub(crate) size: u8,
    pub(crate) at_most: Option<u8>,
    bracelets: bool,
    repeats_from: u8,
    /// The root hash of the certificate that is reused.
    pub(crate) reuse: Option<String>,
}

impl Job {
    /// The job, or why these arguments make none.
    pub(crate) fn new(size: u8, options: &ProveOptions) -> Result<Self, ProveError> {
        // No `..` here: whoever adds an option must say whether it changes the bytes.
        let ProveOptions {
            at_most,
            method,
            repeats_from,
            ref reuse,
            backend: _,
            warn: _,
            note: _,
        } = *options;
        super::check_size(size, method)?;
        reuse.as_deref().map(Earlier::open).transpose()?;
        let sample = ProveOptions {
            backend: Backend::Cpu(InstructionSet::fastest()),
            repeats_from: Some(SAMPLE_SIZE - 1),
            ..ProveOptions::default()
        };
        let sample = super::prove(SAMPLE_SIZE, &sample, io::sink(), |_| {})?.root;
        Ok(Job {
            build: (env!("CARGO_PKG_VERSION").into(), sample.to_string()),
            size,
            at_most,
            bracelets: method == Method::Bracelets,
            repeats_from: repeats_from.unwrap_or(REPEATS_FROM),
            reuse: reuse.as_ref().map(|earlier| earlier.root().to_string()),
        })
    }

    /// `options`, with those that the job holds put in.
    pub(crate) fn options(&self, options: &ProveOptions) -> ProveOptions {
        ProveOptions {
            at_most: self.at_most,
            method: [Method::Patterns, Method::Bracelets][usize::from(self.bracelets)],
            repeats_from: Some(self.repeats_from),
            ..options.clone()
        }
    }

    pub(crate) fn stamp(&self) -> [u8; 8] {
        let bytes = postcard::to_stdvec(self).expect("a vector takes any bytes");
        std::array::from_fn(|place| Sha256::digest(&bytes)[place])
    }
}

/// The command that does the job.
impl fmt::Display for Job {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "prove {}", self.size)?;
        if let Some(bound) = self.at_most {
            write!(out, " --at-most {bound}")?;
        }
        if self.bracelets {
            write!(out, " --method bracelets")?;
        }
        if self.repeats_from != REPEATS_FROM {
            write!(out, " --repeats-from {}", self.repeats_from)?;
        }
        if let Some(root) = &self.reuse {
            write!(out, " --reuse (root {root})")?;
        }
        Ok(())
    }
}
