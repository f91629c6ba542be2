//! Splits that skip the points of some wildcards (SPEC.md, "Skips").

use crate::{Cut, MAX_POINTS, Pattern, Point, Side, Split, Word};

/// The size at which a split keeps all wildcards, as it must in a size-free tree.
pub(crate) const ANY_SIZE: u8 = u8::MAX;

impl Pattern {
    /// The children of a skip in a size-free tree. Bit z of `homes` skips the wildcard of the other
    /// word that follows point z.
    ///
    /// # Panics
    /// If the pattern has over 30 points.
    pub fn skip_children(&self, split: Split, homes: u32) -> Vec<Pattern> {
        assert!(self.points() + 2 <= MAX_POINTS, "a skip adds two points");
        let Split(word, cut) = split;
        let x = Point::new(self.points() as u8);
        let is_skipped = |child: &Pattern, new: usize| {
            let home = child.home(word.other(), new, self.points());
            home.is_some_and(|point| homes >> point.label() & 1 == 1)
        };
        let mut children = Vec::new();
        for child in self.children(split, ANY_SIZE) {
            if is_skipped(&child, self.points()) {
                let marked = child.with_wildcard(word, cut);
                let after_x = marked.children(Split(word, Cut(cut.0, x)), ANY_SIZE);
                children.extend(after_x.filter(|child| !is_skipped(child, marked.points())));
            } else {
                children.push(child);
            }
        }
        children
    }

    /// The last of the first `old` points that `word` has before the point with the label `new`, or
    /// none if there is no such label.
    pub fn home(&self, word: Word, new: usize, old: usize) -> Option<Point> {
        let new = (new < self.points()).then(|| Point::new(new as u8))?;
        let before = &self.labels(word)[..self.gap(word, Cut(Side::After, new))?];
        let label = before.iter().rfind(|&&label| usize::from(label) < old)?;
        Some(Point::new(*label))
    }
}
