//! Writes what is known of distances as lemmas (SPEC.md, "Sortings", "Lower bounds" and
//! "Parity bounds").

use std::io::{self, Write};

use tdcert_format::{Chunk, MAX_SEARCH_WORK, Writer};

use super::levels::Levels;
use super::{LARGE, Ring, Solution, anchored};

/// Writes a certificate of one distance or of several. Its verdict names the last.
pub struct Certifier<W> {
    writer: Writer<W>,
    /// The lower bounds of a file share one limit on their work.
    work_left: u64,
}

impl<W: Write> Certifier<W> {
    /// Starts a certificate.
    pub fn new(output: W) -> io::Result<Self> {
        Ok(Certifier {
            writer: Writer::new(output)?,
            work_left: MAX_SEARCH_WORK,
        })
    }

    /// Adds the sorting and a lower bound, and returns that bound. It is less than the solution's if
    /// the verifier would need a search past its limits to confirm more.
    ///
    /// For a [`Comparison`](super::Comparison), the lemmas are about the permutation that names each item
    /// by its place in the target. A circle loses its first item, and over 255 items are contracted.
    ///
    /// This runs the verifier's search, on the current rayon pool. Near the limits it takes minutes.
    pub fn add(&mut self, solution: &Solution) -> io::Result<usize> {
        let Some((permutation, moves)) = &solution.lemma else {
            let why = "a certificate takes orders with at most 256 breakpoints";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, why));
        };
        let norm = Ring::<LARGE>::new(&anchored(permutation)).cycles(0).norm;
        // The norm needs no search, and each step above it needs far more than the step before.
        let lemmas = (norm.saturating_sub(1)..solution.lower_bound).map_while(|bound| {
            let levels = Levels {
                by_parity: bound >= norm,
                ..Levels::within(self.work_left)
            };
            levels.lower_bound(permutation.clone(), bound as u8).ok()
        });
        let best = lemmas.last();
        if let Some(lemma) = &best {
            self.work_left -= lemma.work;
            self.writer.write(&lemma.chunk())?;
        }
        self.writer.write(&Chunk::Sorting {
            permutation: permutation.clone(),
            moves: moves.clone(),
        })?;
        Ok(best.map_or(0, |lemma| usize::from(lemma.bound) + 1))
    }

    /// Ends the certificate. One with no solution in it is not valid.
    pub fn finish(self) -> io::Result<()> {
        self.writer.finish().map(drop)
    }
}
