//! The trailer (SPEC.md, "Trailer").
//!
//! No proof uses the index. It is checked so that tools which jump to a chunk see the same lemmas
//! as the verifier did.

use super::fields::Fields;
use super::refusal::{Check, require};

const MAX_CHUNKS: usize = 1 << 22;

#[derive(Default)]
pub struct Index {
    lemmas: Vec<Entry>,
    open: Entry,
    chunks: usize,
}

#[derive(Default)]
struct Entry {
    work: u64,
    lengths: Vec<u64>,
}

impl Index {
    pub fn add_chunk(&mut self, length: usize, work: u64) -> Check {
        self.chunks += 1;
        self.open.work += work;
        self.open.lengths.push(length as u64);
        require(
            self.chunks <= MAX_CHUNKS,
            "limit: there are over 2^22 chunks",
        )
    }

    pub fn end_lemma(&mut self) {
        self.lemmas.push(std::mem::take(&mut self.open));
    }

    pub fn lemmas(&self) -> usize {
        self.lemmas.len()
    }

    /// Checks the trailer that starts at byte `offset` of the file.
    pub fn check_trailer(&self, fields: &mut Fields, offset: u64) -> Check {
        const WRONG: &str = "index: the trailer does not describe this file";
        require(!self.lemmas.is_empty(), "empty: there is no lemma")?;
        let mut expect = |value: u64| require(fields.number()? == value, WRONG);
        expect(self.lemmas.len() as u64)?;
        for entry in &self.lemmas {
            expect(entry.work)?;
            expect(entry.lengths.len() as u64)?;
            entry
                .lengths
                .iter()
                .try_for_each(|&length| expect(length))?;
        }
        require(fields.take(8)? == offset.to_le_bytes(), WRONG)?;
        fields.end()
    }
}
