//! Patterns, their splits and the moves on them (SPEC.md, "Case trees").

use std::fmt;

use crate::{Cut, Move, Permutation, Point, Side, Split, Word};

/// The most points that a pattern has, so case trees reach permutations of 31 items.
pub const MAX_POINTS: usize = 32;

/// One byte for each position of a word. Those past the last point are 0.
type Row = [u8; MAX_POINTS];

/// Two cyclic words over the same points, with wildcards. It prints as `0 1 * | 0 * 1 *`.
///
/// A *position* counts the points of a word from point 0. Gap `p` follows position `p`, and holds
/// one wildcard or none, since two wildcards in a row match what one does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pattern {
    labels: [Row; 2],
    partners: [Row; 2],
    wildcards: [u32; 2],
    points: u8,
}

impl Pattern {
    /// `0 * | 0 *`, which matches every instance.
    pub fn root() -> Self {
        let rows = [[0; MAX_POINTS]; 2];
        Pattern {
            labels: rows,
            partners: rows,
            wildcards: [1, 1],
            points: 1,
        }
    }

    /// The pattern with no wildcard that matches `permutation`, with its values as labels. There is
    /// none for over 31 values.
    pub fn of_permutation(permutation: &Permutation) -> Option<Self> {
        let size = permutation.values().len();
        let mut pattern = Pattern::root();
        pattern.labels[0]
            .get_mut(1..=size)?
            .copy_from_slice(permutation.values());
        for label in 0..=size {
            pattern.labels[1][label] = label as u8;
        }
        pattern.wildcards = [0, 0];
        pattern.points = size as u8 + 1;
        pattern.find_partners();
        Some(pattern)
    }

    /// Becomes the pattern with no wildcard whose current word is 0 1 2 … and whose target word is
    /// `target`, and tells whether there is one: whether `target` is an order of those points, 32 at
    /// most, that starts with 0. If not, it becomes the root.
    ///
    /// It works in place because moving a pattern that was just written costs more than writing it.
    #[inline]
    #[must_use]
    #[doc(hidden)]
    pub fn set_target(&mut self, target: &[u8]) -> bool {
        *self = Pattern::root();
        if target.len() > MAX_POINTS || target.first() != Some(&0) {
            return false;
        }
        // Blocks of eight keep the loads and the plain copies few, beside the stores that invert.
        let (blocks, rest) = target.as_chunks::<8>();
        let mut seen = 0;
        for (number, &block) in blocks.iter().enumerate() {
            seen |= self.set_target_block(8 * number, block);
        }
        for (position, &label) in (8 * blocks.len()..).zip(rest) {
            seen |= self.set_target_block(position, [label]);
        }
        (self.wildcards, self.points) = ([0, 0], target.len() as u8);
        let is_order = seen == (1 << target.len()) - 1;
        if !is_order {
            *self = Pattern::root();
        }
        is_order
    }

    /// The one permutation that a pattern with no wildcard matches.
    pub fn permutation(&self) -> Option<Permutation> {
        if self.wildcards != [0, 0] {
            return None;
        }
        Permutation::new(self.partners[0][1..self.points()].to_vec()).ok()
    }

    /// The number of points.
    #[inline]
    pub fn points(&self) -> usize {
        self.points.into()
    }

    /// The label at each position of `word`.
    #[inline]
    #[doc(hidden)]
    pub fn labels(&self, word: Word) -> &[u8; MAX_POINTS] {
        &self.labels[word as usize]
    }

    /// For each position of `word`, the position of the same point in the other word.
    #[inline]
    #[doc(hidden)]
    pub fn partners(&self, word: Word) -> &[u8; MAX_POINTS] {
        &self.partners[word as usize]
    }

    /// Bit `p` is set if gap `p` of `word` holds a wildcard.
    #[inline]
    #[doc(hidden)]
    pub fn wildcards(&self, word: Word) -> u32 {
        self.wildcards[word as usize]
    }

    /// The point directly on one side of a point, or none if a wildcard is there.
    pub fn neighbour(&self, word: Word, cut: Cut) -> Option<Point> {
        let gap = self
            .gap(word, cut)
            .filter(|&gap| !self.has_wildcard(word, gap))?;
        let position = match cut.0 {
            Side::After => (gap + 1) % self.points(),
            Side::Before => gap,
        };
        Some(Point::new(self.labels(word)[position]))
    }

    /// The number of points that have the same point next in both words.
    pub fn adjacencies(&self) -> usize {
        self.adjacent_gaps(Word::Current).count_ones() as usize
    }

    /// Bit `p` is set if gap `p` of `word` is an adjacency.
    pub(crate) fn adjacent_gaps(&self, word: Word) -> u32 {
        let is_adjacency = |&gap: &usize| {
            let [here, next] =
                [gap, (gap + 1) % self.points()].map(|p| usize::from(self.partners(word)[p]));
            next == (here + 1) % self.points()
                && !self.has_wildcard(word, gap)
                && !self.has_wildcard(word.other(), here)
        };
        (0..self.points())
            .filter(is_adjacency)
            .map(|gap| 1 << gap)
            .sum()
    }

    /// The children under `split`, in order, for permutations of `size` items. There are none if
    /// the split names no wildcard, or the pattern has too many points for that size.
    #[inline]
    pub fn children(&self, split: Split, size: u8) -> impl ExactSizeIterator<Item = Pattern> + '_ {
        let Split(word, cut) = split;
        let has_room = self.points <= size && self.points() < MAX_POINTS;
        let gap = self
            .gap(word, cut)
            .filter(|&gap| has_room && self.has_wildcard(word, gap));
        // Number 0 is the empty run. Number h puts the new point in the other word's h-th wildcard.
        let first = u32::from(self.wildcards(word).count_ones() == 1);
        let end = gap.map_or(first, |_| 1 + self.wildcards(word.other()).count_ones());
        Children {
            parent: self,
            split,
            gap: gap.unwrap_or(0),
            size,
            numbers: first..end,
        }
    }

    /// The pattern after a move, or none if the move is not one that a leaf may make.
    pub fn after(&self, step: Move) -> Option<Pattern> {
        let (word, cuts) = self.cuts(step)?;
        // In place of tokens, take two slots for each position: the point, and the gap after it.
        let mut places = [0; 3];
        for (place, cut) in places.iter_mut().zip(cuts) {
            let gap = self.gap(word, cut)?;
            *place =
                2 * gap + 1 + usize::from(cut.0 == Side::Before && self.has_wildcard(word, gap));
        }
        places.sort_unstable();
        let [i, j, k] = places;
        if i == j || j == k {
            return None;
        }

        let mut moved = *self;
        moved.wildcards[word as usize] = 0;
        let mut position = 0;
        for slot in (1..i).chain(j..k).chain(i..j).chain(k..2 * self.points()) {
            if slot % 2 == 0 {
                position += 1;
                moved.labels[word as usize][position] = self.labels(word)[slot / 2];
            } else if self.has_wildcard(word, slot / 2) {
                moved.wildcards[word as usize] |= 1 << position;
            }
        }
        moved.find_partners();
        Some(moved)
    }

    /// The word and the three cuts that a move spells, or none if it needs a point where there is
    /// a wildcard.
    pub fn cuts(&self, step: Move) -> Option<(Word, [Cut; 3])> {
        let (word, u) = match step {
            Move::Double(word, u) | Move::Single(word, u, _) => (word, u),
            Move::General(word, cuts) => return Some((word, cuts)),
        };
        let b = self.neighbour(word.other(), Cut(Side::After, u))?;
        let third = if let Move::Single(_, _, cut) = step {
            cut
        } else {
            let e = self.neighbour(word, Cut(Side::Before, b))?;
            Cut(
                Side::Before,
                self.neighbour(word.other(), Cut(Side::After, e))?,
            )
        };
        Some((word, [Cut(Side::After, u), Cut(Side::Before, b), third]))
    }

    /// The gap of `word` that holds `cut`, or none if the pattern lacks that point.
    #[inline]
    #[doc(hidden)]
    pub fn gap(&self, word: Word, Cut(side, point): Cut) -> Option<usize> {
        let labels = &self.labels(word)[..self.points()];
        let position = labels.iter().position(|&label| label == point.label())?;
        Some(match side {
            Side::After => position,
            Side::Before => position.checked_sub(1).unwrap_or(self.points() - 1),
        })
    }

    /// The pattern with a wildcard at `cut`, which must name one of its points.
    pub(crate) fn with_wildcard(mut self, word: Word, cut: Cut) -> Pattern {
        self.wildcards[word as usize] |= 1 << self.gap(word, cut).expect("the cut names a point");
        self
    }

    #[inline]
    fn has_wildcard(&self, word: Word, gap: usize) -> bool {
        self.wildcards(word) >> gap & 1 == 1
    }

    /// Writes the positions from `start` on for [`set_target`](Self::set_target), and gives a bit for
    /// each label. One that is too great sets a bit past those of the points.
    #[inline(always)]
    fn set_target_block<const LENGTH: usize>(&mut self, start: usize, block: [u8; LENGTH]) -> u64 {
        let positions: [u8; LENGTH] = std::array::from_fn(|offset| (start + offset) as u8);
        self.labels[0][start..][..LENGTH].copy_from_slice(&positions);
        self.labels[1][start..][..LENGTH].copy_from_slice(&block);
        self.partners[1][start..][..LENGTH].copy_from_slice(&block);
        let mut seen =
            u64::from(block.iter().fold(0, |bits, label| bits | label) >> 5) << MAX_POINTS;
        for (label, position) in block.into_iter().zip(positions) {
            let label = usize::from(label) % MAX_POINTS;
            self.partners[0][label] = position;
            seen |= 1 << label;
        }
        seen
    }

    fn find_partners(&mut self) {
        let mut in_target = [0; MAX_POINTS];
        for position in 0..self.points {
            in_target[usize::from(self.labels[1][usize::from(position)])] = position;
        }
        for position in 0..self.points {
            let partner = in_target[usize::from(self.labels[0][usize::from(position)])];
            self.partners[0][usize::from(position)] = partner;
            self.partners[1][usize::from(partner)] = position;
        }
    }

    /// Puts the next label into `gap` of `word`, given its gap in the other word and whether a
    /// wildcard stays before it and after it.
    #[inline]
    fn insert(&mut self, word: Word, gap: usize, other_gap: usize, [before, after]: [bool; 2]) {
        let side = word as usize;
        let renumbered = self.partners[side].map(|p| p + u8::from(p > other_gap as u8));
        self.partners[side] = inserted(&renumbered, gap, other_gap as u8 + 1);
        self.labels[side] = inserted(&self.labels[side], gap, self.points);
        let (old, new) = (
            self.wildcards[side],
            u32::from(before) | u32::from(after) << 1,
        );
        self.wildcards[side] = old & ((1 << gap) - 1) | new << gap | (old >> gap >> 1) << 2 << gap;
    }
}

/// `row` with `value` put into `gap`. It has no branch, so that it compiles to vector instructions.
#[inline(always)]
fn inserted(row: &Row, gap: usize, value: u8) -> Row {
    let mut shifted = [0; MAX_POINTS];
    shifted[1..].copy_from_slice(&row[..MAX_POINTS - 1]);
    let at = gap as u8 + 1;
    std::array::from_fn(|position| {
        let (kept, moved) = (row[position], shifted[position]);
        let old = if (position as u8) < at { kept } else { moved };
        if position as u8 == at { value } else { old }
    })
}

struct Children<'a> {
    parent: &'a Pattern,
    split: Split,
    gap: usize,
    size: u8,
    numbers: std::ops::Range<u32>,
}

impl Iterator for Children<'_> {
    type Item = Pattern;

    #[inline]
    fn next(&mut self) -> Option<Pattern> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Pattern> {
        let number = self.numbers.nth(skipped)?;
        let Split(word, Cut(side, _)) = self.split;
        let mut child = *self.parent;
        if number == 0 {
            child.wildcards[word as usize] ^= 1 << self.gap;
            return Some(child);
        }
        let later = (1..number).fold(child.wildcards(word.other()), |bits, _| bits & (bits - 1));
        let home = later.trailing_zeros() as usize;
        child.insert(
            word,
            self.gap,
            home,
            [side == Side::Before, side == Side::After],
        );
        child.insert(word.other(), home, self.gap, [true, true]);
        child.points += 1;
        if child.points > self.size {
            child.wildcards = [0, 0];
        }
        Some(child)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl ExactSizeIterator for Children<'_> {}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [current, target] = Word::BOTH.map(|word| {
            let token = |position: usize| {
                let wildcard = if self.has_wildcard(word, position) {
                    " *"
                } else {
                    ""
                };
                format!("{}{wildcard}", self.labels(word)[position])
            };
            (0..self.points()).map(token).collect::<Vec<_>>().join(" ")
        });
        write!(out, "{current} | {target}")
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Side::*, Word::*};

    fn cut(side: Side, label: u8) -> Cut {
        Cut(side, Point::new(label))
    }

    fn children(pattern: &Pattern, split: Split, size: u8) -> Vec<String> {
        pattern
            .children(split, size)
            .map(|child| child.to_string())
            .collect()
    }

    fn two_points() -> Pattern {
        Pattern::root()
            .children(Split(Current, cut(After, 0)), 9)
            .next()
            .unwrap()
    }

    #[test]
    fn the_split_in_the_spec() {
        assert_eq!(two_points().to_string(), "0 1 * | 0 * 1 *");
        let split = Split(Target, cut(After, 0));
        assert_eq!(
            children(&two_points(), split, 9),
            ["0 1 * | 0 1 *", "0 1 * 2 * | 0 2 * 1 *"]
        );
        assert_eq!(
            children(&two_points(), split, 2),
            ["0 1 * | 0 1 *", "0 1 2 | 0 2 1"]
        );
    }

    #[test]
    fn the_last_wildcard_of_a_word_is_never_empty() {
        let found = children(&two_points(), Split(Current, cut(Before, 0)), 9);
        assert_eq!(found, ["0 1 * 2 | 0 * 2 * 1 *", "0 1 * 2 | 0 * 1 * 2 *"]);
    }

    #[test]
    fn a_split_needs_a_wildcard_and_a_point() {
        assert!(children(&two_points(), Split(Current, cut(After, 0)), 9).is_empty());
        assert!(children(&two_points(), Split(Current, cut(After, 2)), 9).is_empty());
    }

    #[test]
    fn a_move_can_carry_a_wildcard_alone() {
        let moved = two_points()
            .after(Move::Single(Target, Point::new(0), cut(After, 1)))
            .unwrap();
        assert_eq!(
            (moved.to_string().as_str(), moved.adjacencies()),
            ("0 1 * | 0 1 *", 1)
        );
        assert_eq!(
            two_points().after(Move::Single(Target, Point::new(0), cut(After, 0))),
            None
        );
    }

    #[test]
    fn a_target_is_an_order_of_the_points_from_0() {
        let mut pattern = two_points();
        assert!(pattern.set_target(&[0, 2, 3, 1]));
        assert_eq!(pattern.to_string(), "0 1 2 3 | 0 2 3 1");
        assert_eq!(pattern.permutation().unwrap().values(), [3, 1, 2]);
        let many: Vec<u8> = (0..=32).collect();
        assert!(pattern.set_target(&many[..32]));
        for wrong in [
            &[][..],
            &[1, 0],
            &[0, 2],
            &[0, 1, 1],
            &[0, 33],
            &[0, 65],
            &many,
        ] {
            assert!(!pattern.set_target(wrong), "{wrong:?}");
            assert_eq!(pattern, Pattern::root());
        }
    }

    #[test]
    fn permutations_of_up_to_31_items_are_patterns() {
        let reverse = |size: u8| Permutation::new((1..=size).rev().collect()).unwrap();
        assert_eq!(
            Pattern::of_permutation(&reverse(31)).unwrap().permutation(),
            Some(reverse(31))
        );
        assert_eq!(Pattern::of_permutation(&reverse(32)), None);
    }
}
