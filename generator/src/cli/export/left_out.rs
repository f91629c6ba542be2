//! The lemmas of a certificate that its export to Lean does not prove.

use std::ops::Range;

use serde_json::{Value, json};
use tdcert_format::{Certificate, Chunk, Claim, ReadError};
use tdcert_lean::{Theorem, reverse_bound};

use crate::cli::console::input;

/// The report names this many, and counts the rest.
const MOST_SHOWN: usize = 10;

pub struct LeftOut {
    /// Counted from 1.
    lemma: usize,
    proof: &'static str,
    claim: Claim,
}

/// Those among the first `lemmas` that `theorems` leave out.
pub fn find(
    certificate: &Certificate,
    lemmas: usize,
    theorems: &[Theorem],
) -> Result<Vec<LeftOut>, ReadError> {
    // Lean proves the bound of the reverse permutation itself, and `TD_n` rests on it.
    let is_proved = |values: &[u8], bound: u8| {
        let name = format!("TD_{}", values.len());
        values.is_sorted_by(|a, b| a > b)
            && bound < reverse_bound(values.len() as u8)
            && theorems.iter().any(|theorem| theorem.name == name)
    };
    all_but(certificate, 0..lemmas, |chunk| match chunk {
        Chunk::LowerBound {
            permutation, bound, ..
        } => is_proved(permutation.values(), *bound),
        _ => matches!(chunk, Chunk::Tree(_) | Chunk::Linear(_)),
    })
}

/// Those of `lemmas`, counted from 0, that have no witnesses for a batch.
pub fn without_witnesses(
    certificate: &Certificate,
    lemmas: Range<usize>,
) -> Result<Vec<LeftOut>, ReadError> {
    all_but(certificate, lemmas, |chunk| {
        matches!(
            chunk,
            Chunk::Tree(_) | Chunk::Bracelets(_) | Chunk::Sorting { .. }
        )
    })
}

fn all_but(
    certificate: &Certificate,
    lemmas: Range<usize>,
    is_exported: impl Fn(&Chunk) -> bool,
) -> Result<Vec<LeftOut>, ReadError> {
    let mut found = Vec::new();
    for (number, lemma) in (lemmas.start + 1..).zip(&certificate.lemmas()[lemmas]) {
        let chunk = certificate.chunk(lemma, 0)?;
        if !is_exported(&chunk) {
            found.push(LeftOut {
                lemma: number,
                proof: input::proof(&chunk),
                claim: certificate.claim(lemma)?,
            });
        }
    }
    Ok(found)
}

pub fn json(all: &[LeftOut]) -> Value {
    let row = |one: &LeftOut| json!({ "lemma": one.lemma, "claim": one.claim.to_string() });
    all.iter().map(row).collect()
}

/// Whole lines, or nothing if nothing is left out.
pub fn text(all: &[LeftOut]) -> String {
    if all.is_empty() {
        return String::new();
    }
    let mut text = String::from("left out, and so not checked by Lean:\n");
    for one in all.iter().take(MOST_SHOWN) {
        text += &format!("  lemma {} ({}): {}\n", one.lemma, one.proof, one.claim);
    }
    if all.len() > MOST_SHOWN {
        text += &format!("  and {} more; --json lists all\n", all.len() - MOST_SHOWN);
    }
    text
}
