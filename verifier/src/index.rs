//! The trailer (SPEC.md, "Trailer").
//!
//! No proof uses the index. It is checked so that tools which jump to a chunk see the same lemmas
//! as the verifier did.

use super::check::{Check, require};
use super::fields::Fields;
use super::memory::room_to_grow;

const MAX_CHUNKS: usize = 1 << 22;

#[derive(Default)]
pub struct Index {
    /// The number of lemmas that are finished.
    pub lemmas: usize,
    /// For each chunk: its length, its work, and whether it ends a lemma.
    chunks: Vec<(u32, u64, bool)>,
}

impl Index {
    pub fn add(&mut self, length: usize, work: u64, ends_lemma: bool) -> Check {
        room_to_grow(self.chunks.len(), 32)?;
        self.chunks.push((length as u32, work, ends_lemma));
        self.lemmas += usize::from(ends_lemma);
        require(self.chunks.len() <= MAX_CHUNKS, "limit: over 2^22 chunks")
    }

    /// Checks the trailer that starts at byte `offset` of the file.
    pub fn check_trailer(&self, fields: &mut Fields, offset: u64) -> Check {
        const WRONG: &str = "index: the trailer does not describe this file";
        require(self.lemmas > 0, "empty: there is no lemma")?;
        let mut expect = |number: u64| require(fields.number()? == number, WRONG);
        expect(self.lemmas as u64)?;
        for lemma in self.chunks.split_inclusive(|&(.., ends_lemma)| ends_lemma) {
            expect(lemma.iter().map(|&(_, work, _)| work).sum())?;
            expect(lemma.len() as u64)?;
            lemma.iter().try_for_each(|chunk| expect(chunk.0.into()))?;
        }
        require(fields.take(8)? == offset.to_le_bytes(), WRONG)?;
        fields.end()
    }
}
