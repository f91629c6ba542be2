//! The test vectors for repeats, size-free trees and skips.

use tdcert_format::{Chunk, Linear, LinearChunk};

use crate::support::Vector;
use crate::support::forge::*;

/// Joins 0 to 1 in the target.
const JOIN: &[u8] = &[0xa0, 0x41];
const VERDICT: &str = "1 TD(n) <= 1n - 1 for n >= 1";
/// Skips the target's one wildcard. Its only child is `0 * 1 | 0 * 1 *`.
const SKIP: &[u8] = &[0xc1, 0x80, 1, 0, 0, 0];
/// The same from the other end. Its only child is `0 1 * | 0 * 1 *`.
const SKIP_BACK: &[u8] = &[0xc1, 0xa0, 1, 0, 0, 0];

/// TD(3) <= 2, with `0 1 * | 0 1 *` as an earlier case, and then these nodes for `0 1 * 2 | 0 2 * 1 *`,
/// `0 1 2 3 | 0 2 3 1` and `0 1 2 3 | 0 2 1 3`.
fn td3(last: [&[u8]; 3]) -> Vec<u8> {
    let steps = [
        &[0xc1, 0x00, 0xc1, 0x40, 0xc0, 0xc1, 0x02],
        &last.concat()[..],
    ]
    .concat();
    after_easy_bounds(2, &[tree(3, 2, 7, &steps)])
}

fn linear_part<'a>(
    claim: Linear,
    work: u64,
    [from, to]: [&'a [u8]; 2],
    steps: &'a [u8],
) -> Chunk<'a> {
    Chunk::Linear(LinearChunk {
        claim,
        work,
        from,
        to,
        steps,
    })
}

fn linear(claim: Linear, work: u64, steps: &[u8]) -> Vec<u8> {
    after_easy_bounds(1, &[linear_part(claim, work, [&[], &[]], steps)])
}

/// A size-free tree in two chunks, of which the first has the root alone.
fn halves(root: &[u8], leaf: &[u8], second: Linear) -> Vec<u8> {
    let path = [root[1], 0];
    let parts = [
        linear_part(EASY, 1, [&[], &path], root),
        linear_part(second, 1, [&path, &[]], leaf),
    ];
    after_easy_bounds(1, &parts)
}

/// Splits the current word after each of its first `points` points.
fn row(points: u8) -> Vec<u8> {
    (0..points).flat_map(|point| [0xc1, point]).collect()
}

/// A size-free tree that reaches a pattern of 30 points, with 30 wildcards in the target and two in the
/// current word. Its skip of `homes` of those 30 has (`homes` + 1)(31 - `homes`) children.
fn wide_skip(homes: usize) -> Vec<u8> {
    let mut nodes = vec![
        vec![0xc1, 0x00],
        vec![0xc1, 0x81, 1, 0, 0, 0],
        JOIN.to_vec(),
    ];
    let mut open = 1 + (homes + 1) * (31 - homes);
    for points in 4..30 {
        nodes.extend([vec![0xc1, points - 1], JOIN.to_vec()]);
        open += usize::from(points) - 1;
    }
    nodes.push(
        [
            &[0xc1, 0x80 | 29][..],
            &((1_u32 << homes) - 1).to_le_bytes(),
        ]
        .concat(),
    );
    nodes.extend(vec![JOIN.to_vec(); open]);
    linear(EASY, nodes.len() as u64, &nodes.concat())
}

pub fn accepted() -> Vec<Vector> {
    vec![
        ("repeat", "TD(3) <= 2", td3([JOIN, &[0xc3, 0x02], JOIN])),
        (
            "repeat-backwards",
            "TD(3) <= 2",
            td3([JOIN, JOIN, &[0xc3, 0x20]]),
        ),
        (
            "repeat-exchanged",
            "TD(3) <= 2",
            td3([JOIN, JOIN, &[0xc3, 0x43]]),
        ),
        ("size-free", VERDICT, linear(EASY, 2, ONE_MORE)),
        (
            "size-free-no-constant",
            "1 TD(n) <= 1n for n >= 1",
            linear(Linear { c: 0, ..EASY }, 2, ONE_MORE),
        ),
        (
            "size-free-in-two-chunks",
            VERDICT,
            halves(&[0xc1, 0x00], JOIN, EASY),
        ),
        (
            "word-ends-in-the-window",
            VERDICT,
            linear(EASY, 4, &[&row(2), JOIN, JOIN].concat()),
        ),
        (
            "skip",
            VERDICT,
            linear(EASY, 2, &[SKIP, &[0xa1, 0x40]].concat()),
        ),
        (
            "skip-backwards",
            VERDICT,
            linear(EASY, 2, &[SKIP_BACK, JOIN].concat()),
        ),
        ("skip-with-255-children", VERDICT, wide_skip(14)),
    ]
}

pub fn refused() -> Vec<Vector> {
    let wide = Linear { first: 31, ..EASY };
    // The skip has no wildcard to skip, so its children are those of the same split.
    let below_skip = [
        0xc1, 0x00, 0xc1, 0xc0, 0, 0, 0, 0, 0xc0, 0xc1, 0x02, 0xa0, 0x41, 0xc1, 0x42,
    ];
    let below_skip = [&below_skip[..], &[0xc3, 0x02]].concat();
    // A whole tree, with no fault but a skip that skips nothing on a pattern of 31 points.
    let late_skip = [row(30), vec![0xc1, 0x80 | 30, 0, 0, 0, 0], JOIN.repeat(466)].concat();
    vec![
        (
            "repeat-of-itself",
            "repeat",
            td3([JOIN, &[0xc3, 0x00], JOIN]),
        ),
        (
            "repeat-at-the-root",
            "repeat",
            after_easy_bounds(2, &[tree(3, 0, 1, &[0xc3, 0x00])]),
        ),
        (
            "repeat-not-covered",
            "repeat",
            td3([JOIN, &[0xc3, 0x22], JOIN]),
        ),
        (
            "repeat-with-a-wildcard-too-many",
            "repeat",
            td3([&[0xc3, 0x02], JOIN, JOIN]),
        ),
        // `0 1 2 * | 0 * 1 * 2 *` is not its earlier sibling `0 1 2 * | 0 * 2 * 1 *`.
        (
            "repeat-in-another-order",
            "repeat",
            after_easy_bounds(
                2,
                &[tree(3, 2, 4, &[&row(2), JOIN, &[0xc3, 0x00]].concat())],
            ),
        ),
        (
            "repeat-from-no-point",
            "point",
            td3([JOIN, &[0xc3, 0x04], JOIN]),
        ),
        (
            "repeat-with-reserved-bit",
            "step",
            td3([JOIN, &[0xc3, 0x82], JOIN]),
        ),
        (
            "missing-base-case",
            "citation",
            linear(Linear { width: 2, ..EASY }, 2, ONE_MORE),
        ),
        (
            "constant-too-good",
            "base",
            linear(Linear { c: -2, ..EASY }, 2, ONE_MORE),
        ),
        (
            "ratio-too-good",
            "leaf-open",
            linear(Linear { q: 2, ..EASY }, 2, ONE_MORE),
        ),
        (
            "no-moves-and-no-gain",
            "leaf-open",
            linear(EASY, 1, &[0xc0]),
        ),
        (
            "no-base-case",
            "limit",
            linear(Linear { width: 0, ..EASY }, 2, ONE_MORE),
        ),
        (
            "factor-of-zero",
            "limit",
            linear(Linear { p: 0, ..EASY }, 2, ONE_MORE),
        ),
        (
            "word-ends-past-the-window",
            "split",
            linear(EASY, 3, &row(3)),
        ),
        (
            "too-many-points",
            "limit",
            after_easy_bounds(31, &[linear_part(wide, 32, [&[], &[]], &row(32))]),
        ),
        (
            "claim-changes-between-chunks",
            "tiling",
            halves(&[0xc1, 0x00], JOIN, Linear { c: 0, ..EASY }),
        ),
        (
            "skip-at-one-size",
            "step",
            after_easy_bounds(2, &[tree(3, 2, 2, &[SKIP, &[0xa1, 0x40]].concat())]),
        ),
        (
            "skip-on-31-points",
            "limit",
            after_easy_bounds(31, &[linear_part(wide, 497, [&[], &[]], &late_skip)]),
        ),
        ("skip-with-256-children", "limit", wide_skip(15)),
        (
            "skip-backwards-without-its-wildcard",
            "move",
            linear(EASY, 2, &[SKIP_BACK, &[0xa1, 0x40]].concat()),
        ),
        ("skip-with-no-child", "coverage", linear(EASY, 1, SKIP)),
        (
            "chunk-starts-below-a-skip",
            "step",
            halves(SKIP, &[0xa1, 0x40], EASY),
        ),
        (
            "path-spells-a-skip-as-a-split",
            "coverage",
            after_easy_bounds(
                1,
                &[
                    linear_part(EASY, 1, [&[], &[0, 0]], SKIP),
                    linear_part(EASY, 1, [&[0, 0], &[]], JOIN),
                ],
            ),
        ),
        (
            "repeat-below-a-skip",
            "repeat",
            linear(EASY, 7, &below_skip),
        ),
    ]
}
