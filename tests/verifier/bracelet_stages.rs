//! The stages that the verifier derives for a bracelet lemma, and how many cases each has.
//!
//! A verifier that drops a case accepts too much, and only a file with that case shows it. These files
//! are cheap even for large sizes: the ledger has the bound already, so each witness needs no moves.

use tdcert_format::{BraceletChunk, Chunk};

use crate::support::forge::after_easy_bounds;
use crate::support::outcome;

/// A lemma for TD(size) <= size - 1 whose stages have these numbers of cases.
fn with_cases(size: u8, counts: &[usize]) -> String {
    let steps = vec![0xc0; counts.iter().sum()];
    let stages = counts.iter().zip((0..counts.len() as u64).rev());
    let chunks = stages.map(|(&count, later)| {
        Chunk::Bracelets(BraceletChunk {
            size,
            bound: size - 1,
            later,
            work: count as u64,
            from: &[],
            to: &[],
            residuals: vec![],
            steps: &steps[..count],
        })
    });
    outcome(&after_easy_bounds(size, &Vec::from_iter(chunks)))
}

/// The counts are those of `tdcert prove N --at-most N-1 --method bracelets`, which shares no code with
/// the verifier. Size 11 is the first with an exceptional cycle, and 14 the first with route E9.
#[test]
fn each_stage_has_the_cases_that_the_generator_finds() {
    for (size, counts) in [
        (4, &[1, 0, 0][..]),
        (5, &[0, 1, 0]),
        (6, &[1, 0, 2, 0]),
        (7, &[1, 0, 0, 1, 4, 0]),
        (8, &[1, 1, 0, 0, 0, 3, 4, 0]),
        (11, &[1, 1, 1, 0, 3, 0, 0, 0, 1, 0, 72, 86, 266, 53, 82, 0]),
        (
            12,
            &[
                1, 1, 1, 3, 0, 24, 0, 0, 0, 0, 5, 10, 18, 29, 144, 1815, 1649, 0,
            ],
        ),
        (
            14,
            &[
                1, 1, 1, 1, 0, 0, 0, 0, 0, 269, 235, 0, 0, 0, 0, 6, 15, 14, 0, 27, 100, 1822, 42,
                6188, 15481, 26159, 28483, 2418, 15126, 0,
            ],
        ),
    ] {
        assert_eq!(
            with_cases(size, counts),
            format!("TD({size}) <= {}", size - 1)
        );
    }
}
