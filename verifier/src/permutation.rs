//! Permutations, and lemmas that give a sorting (SPEC.md, "Sortings").
//!
//! If k moves sort a permutation, its distance is at most k.

use super::fields::Fields;
use super::refusal::{Check, require};

pub fn is_permutation(values: &[u8]) -> bool {
    let size = u8::try_from(values.len()).unwrap_or(0);
    size > 0 && (1..=size).all(|value| values.contains(&value))
}

pub fn read<'a>(fields: &mut Fields<'a>) -> Check<&'a [u8]> {
    let values = fields.bytes()?;
    let valid = is_permutation(values);
    require(valid, "permutation: it must list 1 to n <= 255")?;
    Ok(values)
}

/// Checks a sorting lemma, and returns its permutation and its number of moves.
pub fn check_sorting(fields: &mut Fields) -> Check<(Vec<u8>, u64)> {
    let permutation = read(fields)?;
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
    Ok((permutation.to_vec(), moves))
}
