//! A lemma that gives a sorting (SPEC.md, "Sortings").
//!
//! If k moves sort a permutation, its distance is at most k.

use super::check::{Check, Chunk, checked, require};
use super::fields::Fields;
use super::ledger::{Subject, at_most};

/// Checks the whole lemma, which leaves its proof nothing to do.
pub fn enter<'a>(fields: &mut Fields) -> Check<Chunk<'a>> {
    let permutation = fields.permutation()?;
    let mut values = permutation.to_vec();
    let moves = fields.number()?;
    for _ in 0..moves {
        let (i, j, k) = (fields.number()?, fields.number()?, fields.number()?);
        let valid = 1 <= i && i < j && j < k && k <= values.len() as u64 + 1;
        require(valid, "move: it needs 1 <= i < j < k <= n + 1")?;
        values[i as usize - 1..k as usize - 1].rotate_left((j - i) as usize);
    }
    fields.end()?;
    require(values.is_sorted(), "unsorted: the moves do not sort it")?;
    let subject = Subject::Distance(permutation.to_vec());
    Ok(checked((subject, at_most(moves))))
}
