//! The test vectors for parity bounds.

use crate::support::Vector;
use crate::support::forge::*;

/// Its norm is 2, and its parity number 3.
const REVERSE: &[u8] = &[4, 3, 2, 1];

fn lemma(values: &[u8], bound: u8, states: u64, work: u64) -> Vec<u8> {
    write(&[parity_bound(values, bound, states, work)])
}

pub fn accepted() -> Vec<Vector> {
    vec![
        ("parity-by-norm", "d(4 3 2 1) >= 2", lemma(REVERSE, 1, 0, 0)),
        ("parity", "d(4 3 2 1) >= 3", lemma(REVERSE, 2, 1, 125)),
        (
            "parity-of-a-part",
            "d(4 3 2 1 5 8 7 6) >= 5",
            lemma(&[4, 3, 2, 1, 5, 8, 7, 6], 4, 1, 729),
        ),
        (
            "parity-after-a-move",
            "d(8 7 6 5 4 3 2 1) >= 5",
            lemma(&[8, 7, 6, 5, 4, 3, 2, 1], 4, 4, 5940),
        ),
        (
            "part-sorted-first",
            "d(8 7 6 5 4 3 2 1 9 12 11 10) >= 7",
            lemma(&[8, 7, 6, 5, 4, 3, 2, 1, 9, 12, 11, 10], 6, 4, 13156),
        ),
    ]
}

pub fn refused() -> Vec<Vector> {
    let ample = |values: &[u8], bound| lemma(values, bound, 1 << 20, 1 << 30);
    let both = [
        lower_bound(REVERSE, 2, 1, 50),
        parity_bound(REVERSE, 2, 1, (1 << 36) - 49),
    ];
    vec![
        ("parity-with-a-spare-move", "sortable", ample(REVERSE, 3)),
        ("parity-on-identity", "sortable", ample(&[1, 2, 3], 0)),
        ("parity-that-fits", "sortable", ample(&[2, 3, 1], 1)),
        // Each of these two is "proved" by a verifier that takes such a set for a part.
        (
            "part-with-three-stretches",
            "sortable",
            ample(&[3, 2, 5, 4, 1], 2),
        ),
        ("part-with-an-even-cycle", "sortable", ample(&[3, 2, 1], 2)),
        ("parity-states-too-low", "work", lemma(REVERSE, 2, 0, 125)),
        ("parity-states-too-high", "work", lemma(REVERSE, 2, 2, 125)),
        ("parity-work-too-low", "work", lemma(REVERSE, 2, 1, 124)),
        ("parity-work-too-high", "work", lemma(REVERSE, 2, 1, 126)),
        ("parity-past-the-work-of-a-file", "limit", write(&both)),
    ]
}
