//! A split that skips the points of some wildcards (SPEC.md, "Skips").
//!
//! If the run at the cut starts with points that the other word has in those wildcards, let x be the
//! last of them. What follows x is the end of the run, or a point of another wildcard.

use super::check::{Check, require};
use super::pattern::{Cut, Pattern, Sizes};
use super::word::wildcard;

/// The children under the split byte `split`. Bit z of `homes` skips the wildcard after point z.
pub fn children(parent: &Pattern, split: u8, homes: u32, sizes: &Sizes) -> Check<Vec<Pattern>> {
    let (in_target, cut) = Cut::with_flag(split)?;
    let (side, x) = (usize::from(in_target), parent.points);
    require(x <= 30, "limit: a skip needs room for two points")?;
    let is_skipped = |child: &Pattern, new: u8| {
        // Go back to a point of the parent, if the child has the new point at all.
        let mut z = new;
        while new < child.points && z >= x {
            z = child.words[1 - side].previous(z);
        }
        z < x && homes >> z & 1 == 1
    };
    let mut children = Vec::new();
    for mut child in parent.children(split, sizes)? {
        if !is_skipped(&child, x) {
            children.push(child);
            continue;
        }
        let word = &mut child.words[side];
        word.insert(cut.place(word), wildcard(x));
        let after_x = child.children(split - cut.point + x, sizes)?.into_iter();
        children.extend(after_x.filter(|child| !is_skipped(child, x + 1)));
    }
    require(children.len() <= 255, "limit: a skip has over 255 children")?;
    Ok(children)
}
