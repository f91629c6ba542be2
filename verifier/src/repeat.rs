//! A node that repeats an earlier case (SPEC.md, "Repeats").
//!
//! An instance keeps its distance if both orders are read backwards, if they change places, or if
//! the points are renamed. The earlier siblings of a node and of its ancestors are proved before it.
//! So if one of those matches all that the node matches, read in such a way, the node is proved.

use super::pattern::{Cut, Pattern, Token, WILDCARD, next, position, previous};
use super::refusal::Check;

/// Checks that the byte `symmetry` takes `pattern` into an earlier case. `path` gives the split of
/// each ancestor from the root down, with those of its children that are done.
pub fn check<'a>(
    pattern: &Pattern,
    symmetry: u8,
    path: impl Iterator<Item = (u8, &'a [Pattern])>,
) -> Check {
    let (exchange, anchor) = Cut::with_flag(symmetry)?;
    let mut image = pattern.words.clone();
    image.rotate_left(exchange.into());
    for word in &mut image {
        if anchor.before {
            word.reverse();
        }
        let start = position(word, anchor.point)?;
        word.rotate_left(start);
    }

    // `names[x]` is the point of the image that takes the label x. Soundness rests on `covers` alone.
    let mut names = vec![anchor.point];
    for (split, earlier) in path {
        let (in_target, cut) = Cut::with_flag(split)?;
        let word = &image[usize::from(in_target)];
        let Some(&point) = names.get(usize::from(cut.point)) else {
            break;
        };
        let side = if cut.before { previous } else { next };
        let found = word[side(word, position(word, point)?)];
        if found != WILDCARD && !names.contains(&found) {
            names.push(found);
        }
        let is_cover = |case: &Pattern| (0..2).all(|w| covers(&case.words[w], &image[w], &names));
        if earlier.iter().any(is_cover) {
            return Ok(());
        }
    }
    Err("repeat: no earlier case covers the node")
}

/// Whether `special` is `general` with each point x renamed `names[x]`, and each wildcard replaced
/// by a run of tokens that are not in `names`.
fn covers(general: &[Token], special: &[Token], names: &[Token]) -> bool {
    let mut rest = special.iter().peekable();
    for &token in general {
        if token == WILDCARD {
            while rest.next_if(|token| !names.contains(token)).is_some() {}
        } else if rest
            .next()
            .is_none_or(|found| names.get(usize::from(token)) != Some(found))
        {
            return false;
        }
    }
    rest.next().is_none()
}
