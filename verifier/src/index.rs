//! The trailer (SPEC.md, "Trailer").
//!
//! No proof uses the index. It is checked so that tools which jump to a chunk see the same lemmas
//! as the verifier did.

use super::fields::Fields;
use super::refusal::{Check, require};

const MAX_CHUNKS: usize = 1 << 22;

#[derive(Default)]
pub struct Index {
    /// The entries of the finished lemmas, as the numbers that the trailer must hold.
    numbers: Vec<u64>,
    lemmas: usize,
    chunks: usize,
    /// The work and the chunk lengths of the lemma being read.
    work: u64,
    lengths: Vec<u64>,
}

impl Index {
    /// The lemma being read, counted from 1.
    pub fn lemma(&self) -> usize {
        self.lemmas + 1
    }

    pub fn add(&mut self, length: usize, work: u64, ends_lemma: bool) -> Check {
        self.chunks += 1;
        self.work += work;
        self.lengths.push(length as u64);
        if ends_lemma {
            self.lemmas += 1;
            self.numbers.push(std::mem::take(&mut self.work));
            self.numbers.push(self.lengths.len() as u64);
            self.numbers.append(&mut self.lengths);
        }
        require(self.chunks <= MAX_CHUNKS, "limit: over 2^22 chunks")
    }

    /// Checks the trailer that starts at byte `offset` of the file.
    pub fn check_trailer(&self, fields: &mut Fields, offset: u64) -> Check {
        const WRONG: &str = "index: the trailer does not describe this file";
        require(self.lemmas > 0, "empty: there is no lemma")?;
        require(fields.number()? == self.lemmas as u64, WRONG)?;
        for &number in &self.numbers {
            require(fields.number()? == number, WRONG)?;
        }
        require(fields.take(8)? == offset.to_le_bytes(), WRONG)?;
        fields.end()
    }
}
