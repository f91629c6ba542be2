//! The stages that the verifier derives for a bracelet lemma, and how many cases each has.
//!
//! A verifier that drops a case accepts too much, and only a file with that case shows it. These files
//! are cheap even for large sizes: the ledger has the bound already, so each witness needs no moves.

use tdcert_format::{BraceletChunk, Chunk, Cut, Move, Pattern, Point, Side, Split, Witness, Word};

use crate::support::forge::{ONE_MORE, after_easy_bounds, tree, write};
use crate::support::outcome;

/// A lemma for TD(size) <= size - 1 whose stages have these numbers of cases.
fn lemma(size: u8, counts: &[usize]) -> Vec<Chunk<'static>> {
    static NO_MOVES: [u8; 1 << 15] = [0xc0; 1 << 15];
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
            steps: &NO_MOVES[..count],
        })
    });
    chunks.collect()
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
            outcome(&after_easy_bounds(size, &lemma(size, counts))),
            format!("TD({size}) <= {}", size - 1)
        );
    }
}

/// The nodes of a tree for TD(4) <= 3 that cites no lemma: it sorts each permutation to the end.
fn sort_all(pattern: Pattern, nodes: &mut Vec<Vec<u8>>) {
    let after = |label| Cut(Side::After, Point::new(label));
    if pattern.permutation().is_none() {
        let newest = pattern.points() as u8 - 1;
        nodes.push(vec![0xc1, newest]);
        let children = pattern.children(Split(Word::Current, after(newest)), 4);
        return children.for_each(|child| sort_all(child, nodes));
    }
    let (mut now, mut witness) = (pattern, Witness::default());
    while now.adjacencies() < 5 {
        let moves = (0..125)
            .map(|at| Move::General(Word::Current, [at % 5, at / 5 % 5, at / 25].map(after)));
        let results = moves.filter_map(|step| Some((step, now.after(step)?)));
        let (step, best) = results
            .max_by_key(|(_, result)| result.adjacencies())
            .unwrap();
        witness.push(step);
        now = best;
    }
    nodes.push(witness.steps().to_vec());
}

/// Route T would cite TD(2). Without that, `3o,3o` and `3o,3u` get stages, of two cases and of one.
#[test]
fn route_t_closes_nothing_that_the_ledger_does_not_pay_for() {
    let mut nodes = Vec::new();
    sort_all(Pattern::root(), &mut nodes);
    let steps = nodes.concat();
    let ledger = [
        tree(4, 3, nodes.len() as u64, &steps),
        tree(5, 4, 2, ONE_MORE),
    ];
    let with = |counts| outcome(&write(&[&ledger[..], &lemma(5, counts)].concat()));
    assert_eq!(with(&[0, 2, 1, 1, 0]), "TD(5) <= 4");
    assert_eq!(with(&[0, 1, 0]), "tiling");
}
