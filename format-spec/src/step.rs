//! Splits, moves and their bytes (SPEC.md, "Steps").

use arrayvec::ArrayVec;

use crate::MAX_POINTS;

const SINGLE: u8 = 0x80;
pub(crate) const NO_MOVES: u8 = 0xc0;
const SPLIT: u8 = 0xc1;
const GENERAL: u8 = 0xc2;
const REPEAT: u8 = 0xc3;
/// Marks a skip, in the byte of its split.
pub(crate) const SKIP: u8 = 0x80;
/// Marks the last move of a leaf, in that move's last byte.
const LAST: u8 = 0x40;
const MAX_MOVE_BYTES: usize = 4;

/// One of the two words of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// The order that is to be sorted.
    Current,
    /// The order that it is to reach.
    Target,
}

/// The label of a point, from 0 to 31.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point(u8);

/// A side of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Towards the next token.
    After,
    /// Towards the previous token.
    Before,
}

/// The place on one side of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut(pub Side, pub Point);

/// The question of what lies at this cut of this word, where there is a wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split(pub Word, pub Cut);

/// A move on one word of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Gives the point the successor that it has in the other word, and makes a second adjacency.
    Double(Word, Point),
    /// Gives the point the successor that it has in the other word, with this third cut.
    Single(Word, Point, Cut),
    /// Any three cuts.
    General(Word, [Cut; 3]),
}

/// Another way to read a pattern, which keeps the distance of each instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symmetry {
    /// Whether the two words change places.
    pub exchange: bool,
    /// Whether both are read backwards.
    pub mirror: bool,
    /// The point that takes the place of point 0.
    pub anchor: Point,
}

/// The moves of a leaf. It holds at least 31 moves, with no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Witness(ArrayVec<u8, { (MAX_POINTS - 1) * MAX_MOVE_BYTES }>);

/// A node of a case tree, as read from a chunk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// An inner node; the subtrees of its children follow.
    Split(Split),
    /// A leaf and its moves.
    Leaf(Vec<Move>),
    /// A node with no children, which this symmetry takes into an earlier subtree.
    Repeat(Symmetry),
    /// An inner node of a size-free tree, with the homes that [`Pattern::skip_children`] takes.
    ///
    /// [`Pattern::skip_children`]: crate::Pattern::skip_children
    Skip(Split, u32),
}

/// A [`Node`], for the crates of tdcert. A match on it needs no `_`, so the compiler shows each place
/// that does not handle a new kind of node.
#[derive(Clone, Copy, Debug)]
pub enum NodeView<'a> {
    /// A split, or with its skipped wildcards a skip.
    Inner(Split, Option<u32>),
    /// A leaf and its moves.
    Leaf(&'a [Move]),
    /// A repeat.
    Repeat(Symmetry),
}

impl Word {
    /// Both words, current first. `word as usize` is the index here.
    pub const BOTH: [Word; 2] = [Word::Current, Word::Target];

    /// The word that is not this one.
    #[inline]
    pub fn other(self) -> Word {
        Word::BOTH[1 - self as usize]
    }

    fn from_bit(byte: u8, bit: u8) -> Word {
        Word::BOTH[usize::from(byte >> bit & 1)]
    }
}

impl Point {
    /// The point with this label.
    ///
    /// # Panics
    /// If `label` is over 31.
    #[inline]
    pub fn new(label: u8) -> Self {
        assert!(usize::from(label) < MAX_POINTS, "a label is at most 31");
        Point(label)
    }

    /// Its label.
    #[inline]
    pub fn label(self) -> u8 {
        self.0
    }
}

impl Cut {
    #[inline]
    fn byte(self) -> u8 {
        (self.0 as u8) << 5 | self.1.0
    }

    fn from_byte(byte: u8) -> Option<Cut> {
        let side = [Side::After, Side::Before][usize::from(byte >> 5 & 1)];
        (byte < 0x80).then_some(Cut(side, Point(byte & 0x1f)))
    }
}

impl Split {
    pub(crate) fn step(self) -> [u8; 2] {
        [SPLIT, (self.0 as u8) << 6 | self.1.byte()]
    }

    /// The split that `byte` names in a path.
    #[doc(hidden)]
    pub fn from_byte(byte: u8) -> Option<Split> {
        Some(Split(Word::from_bit(byte, 6), Cut::from_byte(byte)?))
    }
}

impl Symmetry {
    pub(crate) fn step(self) -> [u8; 2] {
        let flags = u8::from(self.exchange) << 6 | u8::from(self.mirror) << 5;
        [REPEAT, flags | self.anchor.0]
    }

    fn from_byte(byte: u8) -> Option<Symmetry> {
        let Split(word, Cut(side, anchor)) = Split::from_byte(byte)?;
        Some(Symmetry {
            exchange: word == Word::Target,
            mirror: side == Side::Before,
            anchor,
        })
    }
}

impl Move {
    /// Takes one move from the front of `steps`, and tells whether it ends its leaf.
    fn read(steps: &mut &[u8]) -> Option<(Move, bool)> {
        let first = *steps.first()?;
        let (word, point) = (Word::from_bit(first, 5), Point(first & 0x1f));
        let (step, length) = match **steps {
            [..SINGLE, ..] => (Move::Double(word, point), 1),
            [SINGLE..NO_MOVES, cut, ..] => (Move::Single(word, point, Cut::from_byte(cut)?), 2),
            [GENERAL, x, y @ ..LAST, z, ..] => {
                let cuts = [Cut::from_byte(x)?, Cut::from_byte(y)?, Cut::from_byte(z)?];
                (Move::General(Word::from_bit(x, 6), cuts), 4)
            }
            _ => return None,
        };
        let last = steps[length - 1] & LAST != 0;
        *steps = &steps[length..];
        Some((step, last))
    }
}

impl Witness {
    /// Adds a move at the end.
    ///
    /// # Panics
    /// If there is no room for it.
    #[inline(always)]
    pub fn push(&mut self, step: Move) {
        if let Some(end) = self.0.last_mut() {
            *end &= !LAST;
        }
        match step {
            Move::Double(word, u) => self.0.push(LAST | (word as u8) << 5 | u.0),
            Move::Single(word, u, cut) => {
                self.0.push(SINGLE | (word as u8) << 5 | u.0);
                self.0.push(LAST | cut.byte());
            }
            Move::General(word, [x, y, z]) => {
                self.0.extend([
                    GENERAL,
                    (word as u8) << 6 | x.byte(),
                    y.byte(),
                    LAST | z.byte(),
                ]);
            }
        }
    }

    /// Takes one leaf from the front of `steps`. It gives none if they do not start with a whole leaf, or
    /// there is no room for that.
    #[inline]
    pub fn read(steps: &mut &[u8]) -> Option<Witness> {
        let (all, mut witness) = (*steps, Witness::default());
        if let [NO_MOVES, rest @ ..] = all {
            *steps = rest;
            return Some(witness);
        }
        while !Move::read(steps)?.1 {}
        let leaf = &all[..all.len() - steps.len()];
        witness.0.try_extend_from_slice(leaf).ok()?;
        Some(witness)
    }

    /// The moves in order.
    pub fn moves(&self) -> impl Iterator<Item = Move> + '_ {
        let mut steps = self.0.as_slice();
        std::iter::from_fn(move || Some(Move::read(&mut steps)?.0))
    }

    /// The steps of the leaf.
    #[inline]
    pub fn steps(&self) -> &[u8] {
        if self.0.is_empty() {
            &[NO_MOVES]
        } else {
            &self.0
        }
    }
}

impl FromIterator<Move> for Witness {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Move>>(moves: I) -> Self {
        let mut witness = Witness::default();
        moves.into_iter().for_each(|step| witness.push(step));
        witness
    }
}

impl Node {
    /// The node, in a form that can be matched in full.
    #[doc(hidden)]
    pub fn view(&self) -> NodeView<'_> {
        match *self {
            Node::Split(split) => NodeView::Inner(split, None),
            Node::Skip(split, skipped) => NodeView::Inner(split, Some(skipped)),
            Node::Leaf(ref moves) => NodeView::Leaf(moves),
            Node::Repeat(symmetry) => NodeView::Repeat(symmetry),
        }
    }

    /// Takes one node from the front of `steps`. It gives none if they do not start with a whole node.
    pub fn read(steps: &mut &[u8]) -> Option<Node> {
        let mut moves = Vec::new();
        match *steps {
            [SPLIT, split @ SKIP..=u8::MAX, a, b, c, d, rest @ ..] => {
                *steps = rest;
                let homes = u32::from_le_bytes([*a, *b, *c, *d]);
                return Some(Node::Skip(Split::from_byte(split - SKIP)?, homes));
            }
            [SPLIT, split, rest @ ..] => {
                *steps = rest;
                return Split::from_byte(*split).map(Node::Split);
            }
            [REPEAT, symmetry, rest @ ..] => {
                *steps = rest;
                return Symmetry::from_byte(*symmetry).map(Node::Repeat);
            }
            [NO_MOVES, rest @ ..] => *steps = rest,
            _ => loop {
                let (step, last) = Move::read(steps)?;
                moves.push(step);
                if last {
                    break;
                }
            },
        }
        Some(Node::Leaf(moves))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_have_the_bytes_of_the_spec() {
        let (after, before) = (Cut(Side::After, Point(3)), Cut(Side::Before, Point(31)));
        let moves = vec![
            Move::Single(Word::Target, Point(1), before),
            Move::General(Word::Target, [after, before, after]),
            Move::Double(Word::Current, Point(2)),
        ];
        let witness: Witness = moves.iter().copied().collect();
        assert_eq!(witness.steps(), [0xa1, 0x3f, 0xc2, 0x43, 0x3f, 0x03, 0x42]);
        assert_eq!(Node::read(&mut witness.steps()), Some(Node::Leaf(moves)));
        for leaf in [witness, Witness::default()] {
            let mut steps = &[leaf.steps(), &[SPLIT]].concat()[..];
            assert_eq!(
                (Witness::read(&mut steps), steps),
                (Some(leaf), &[SPLIT][..])
            );
        }

        let split = Split(Word::Target, before);
        assert_eq!(split.step(), [0xc1, 0x7f]);
        assert_eq!(Node::read(&mut &split.step()[..]), Some(Node::Split(split)));
        assert_eq!(
            Node::read(&mut Witness::default().steps()),
            Some(Node::Leaf(vec![]))
        );
    }

    #[test]
    fn broken_nodes_are_not_read() {
        for mut steps in [
            &[][..],
            &[0x01],
            &[0x01, 0xc0],
            &[0xc1],
            &[0xc1, 0x80],
            &[0xc3],
            &[0xc2, 0, 0x41, 0x42],
        ] {
            assert_eq!(Witness::read(&mut { steps }), None);
            assert_eq!(Node::read(&mut steps), None);
        }
        let too_long = [&[0; 124][..], &[LAST]].concat();
        assert_eq!(Witness::read(&mut &too_long[..]), None);
    }
}
