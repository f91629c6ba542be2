//! Writes what is known of distances as lemmas (SPEC.md, "Sortings", "Lower bounds" and
//! "Parity bounds").

use std::io::{self, Write};

use tdcert_format::{Chunk, MAX_SEARCH_WORK, Writer};

use super::{LARGE, Ring, Solution, anchored, parity_bound};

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
    /// This runs the verifier's search, on the calling thread. Near the limits it takes minutes.
    pub fn add(&mut self, solution: &Solution) -> io::Result<usize> {
        let permutation = &solution.permutation;
        let ring = Ring::<LARGE>::new(&anchored(permutation));
        let norm = ring.cycles(0).norm;
        // The norm needs no search, and each step above it needs far more than the step before.
        let mut lemma = norm.checked_sub(1).map(|bound| Chunk::LowerBound {
            permutation: permutation.clone(),
            bound: bound as u8,
            states: 0,
            work: 0,
        });
        let (mut certified, mut spent) = (norm, 0);
        while certified < solution.lower_bound
            && let Some((states, work)) = parity_bound::measure(&ring, certified, self.work_left)
        {
            lemma = Some(Chunk::ParityBound {
                permutation: permutation.clone(),
                bound: certified as u8,
                states,
                work,
            });
            (certified, spent) = (certified + 1, work);
        }
        if let Some(lemma) = &lemma {
            self.work_left -= spent;
            self.writer.write(lemma)?;
        }
        self.writer.write(&Chunk::Sorting {
            permutation: permutation.clone(),
            moves: solution.moves.clone(),
        })?;
        Ok(certified)
    }

    /// Ends the certificate. One with no solution in it is not valid.
    pub fn finish(self) -> io::Result<()> {
        self.writer.finish().map(drop)
    }
}
