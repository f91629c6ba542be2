//! A node that repeats an earlier case (SPEC.md, "Repeats").
//!
//! An instance keeps its distance if both orders are read backwards, if they change places, or if
//! the points are renamed. The earlier siblings of a node and of its ancestors are proved before it.
//! So if one of those matches all that the node matches, read in such a way, the node is proved.

use super::check::Check;
use super::pattern::{Cut, Pattern};
use super::word::{MAX_POINTS, Token, Word, is_point};

/// Checks that the byte `symmetry` takes `pattern` into an earlier case. `path` gives the
/// split of each ancestor from the root down, with those of its children that are done.
pub fn check<'a>(
    pattern: &Pattern,
    symmetry: u8,
    path: impl Iterator<Item = (u8, &'a [Pattern])>,
) -> Check {
    let (exchange, Cut { before, point }) = Cut::with_flag(symmetry)?;
    pattern.has(point)?;
    let read = |side| pattern.words[usize::from(side)].read_from(point, before);
    let image = [read(exchange), read(!exchange)];

    // `names[x]` is the point of the image that takes the label x. Soundness rests on `covers` alone.
    let (mut names, mut named) = (Vec::with_capacity(MAX_POINTS), 1_u64 << point);
    names.push(point);
    for (split, earlier) in path {
        let (in_target, Cut { before, point }) = Cut::with_flag(split)?;
        let Some(&point) = names.get(usize::from(point)) else {
            break;
        };
        let found = Cut { before, point }.across(&image[usize::from(in_target)]);
        if is_point(found) && named >> found & 1 == 0 {
            names.push(found);
            named |= 1 << found;
        }
        // The word that was not split tells the siblings apart, so it goes first.
        let side = usize::from(in_target);
        let covers = |case: &Pattern, side: usize| covers(&case.words[side], &image[side], &names);
        let is_named = |case: &&Pattern| names.len() == case.points.into();
        let mut cases = earlier.iter().filter(is_named);
        if cases.any(|case| covers(case, 1 - side) && covers(case, side)) {
            return Ok(());
        }
    }
    Err("repeat: no earlier case covers the node")
}

/// Whether `special` is `general` with each point x renamed `names[x]`, and each wildcard replaced
/// by a run of tokens. It is if the points keep their order, and their neighbours that are points.
fn covers(general: &Word, special: &Word, names: &[Token]) -> bool {
    let name = |x: Token| names[usize::from(x)];
    (0..names.len() as u8).rev().all(|x| {
        let (next, second) = (general.next(x), general.next(general.next(x)));
        let y = if is_point(next) { next } else { second };
        let is_in_order = y == 0 || special.rank(name(x)) < special.rank(name(y));
        is_in_order && (y != next || special.next(name(x)) == name(y))
    })
}
