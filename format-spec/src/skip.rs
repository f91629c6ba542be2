//! Splits that skip the points of some wildcards (SPEC.md, "Skips").

use crate::{Cut, MAX_POINTS, Pattern, Point, Side, Split, Word};

impl Pattern {
    /// The size at which [`Pattern::children`] keeps all wildcards, as it must in a size-free tree.
    pub const ANY_SIZE: u8 = u8::MAX;

    /// The children of a skip in a size-free tree. Bit z of `homes` skips the wildcard of the other
    /// word that follows point z. It gives none for a skip past the limits of the format.
    pub fn skip_children(&self, split: Split, homes: u32) -> Option<Vec<Pattern>> {
        if self.points() + 2 > MAX_POINTS {
            return None;
        }
        let Split(word, cut) = split;
        let x = Point::new(self.points() as u8);
        let is_skipped = |child: &Pattern, new: usize| {
            let home = child.home(word.other(), new, self.points());
            home.is_some_and(|point| homes >> point.label() & 1 == 1)
        };
        let mut children = Vec::new();
        for child in self.children(split, Self::ANY_SIZE) {
            if is_skipped(&child, self.points()) {
                let marked = child.with_wildcard(word, cut);
                let after_x = marked.children(Split(word, Cut(cut.0, x)), Self::ANY_SIZE);
                children.extend(after_x.filter(|child| !is_skipped(child, marked.points())));
            } else {
                children.push(child);
            }
        }
        (children.len() <= u8::MAX.into()).then_some(children)
    }

    /// The last of the first `old` points that `word` has before the point with the label `new`, or
    /// none if there is no such label.
    #[doc(hidden)]
    pub fn home(&self, word: Word, new: usize, old: usize) -> Option<Point> {
        let new = (new < self.points()).then(|| Point::new(new as u8))?;
        let before = &self.labels(word)[..self.gap(word, Cut(Side::After, new))?];
        let label = before.iter().rfind(|&&label| usize::from(label) < old)?;
        Some(Point::new(*label))
    }
}
