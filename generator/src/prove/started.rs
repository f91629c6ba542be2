//! Several proofs on one back end.

use std::io;

use tdcert_format::Rewind;

use super::diameters::{self, Proof};
use super::ledger::{Ledger, Mode};
use crate::run::error::ProveError;
use crate::run::options::{ProveOptions, Theorem};
use crate::search::{Backend, Search};

/// A back end that serves several proofs, so that its device is opened and its kernels are compiled once.
pub struct Started(Box<dyn Search>);

impl Started {
    /// Starts `backend`. `warn` hears of a fault that the work goes on after.
    pub fn new(backend: &Backend, warn: fn(&str)) -> Result<Self, ProveError> {
        backend
            .start(Some(warn))
            .map(Started)
            .map_err(ProveError::Backend)
    }

    /// As [`prove`](crate::prove()), but on this back end. The proof's counts include those of earlier calls.
    pub fn prove(
        &self,
        size: u8,
        options: &ProveOptions,
        mut output: impl Rewind,
    ) -> Result<Proof, ProveError> {
        let options = &Theorem::Diameters(size).checked(options)?;
        let ledger = Ledger::open(
            &*self.0,
            options,
            Mode::Whole,
            io::empty(),
            &mut output,
            &|_| {},
        )?;
        diameters::write(ledger, size)
    }
}
