//! A pattern with its path, from which it can tell whether it repeats an earlier case (SPEC.md, "Repeats").
//!
//! A pattern can be read from any anchor, in either direction, with either word first. Each reading
//! is put to the splits on the pattern's own path. If one gives the path's answers for a while and
//! then an earlier answer, it falls into a subtree that is already proved. So of all the readings of
//! an instance, the tree need only hold the first.

use tdcert_format::{Cut, MAX_POINTS, Pattern, Point, Side, Split, Symmetry, Word};

/// Readings rarely agree for more splits than this.
const LENGTH: usize = 14;

/// A pattern that needs proof, and the start of its path.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub(super) pattern: Pattern,
    /// Whether the rule of its tree can neither close it nor split it.
    pub(super) is_blocked: bool,
    /// The binary logarithm of the expected nodes of its subtree, in sixteenths.
    pub(super) weight: u16,
    /// How late among their siblings the cases on its path come, in the first and the second half of the
    /// trail. The more cases are earlier, the more repeats its subtree has.
    pub(super) lateness: [u8; 2],
    trail: [Turn; LENGTH],
    length: u8,
    /// The greatest length, which is 0 in a tree that has no repeats.
    room: u8,
}

/// A split, and the child that the path takes. The fields after `side` are labels.
#[derive(Clone, Copy)]
struct Turn {
    word: Word,
    side: Side,
    point: u8,
    /// The point at the far end of the wildcard.
    beyond: u8,
    /// The points of the other word that the new point lies between, unless the run is empty.
    between: Option<[u8; 2]>,
}

impl Case {
    pub(super) fn root(with_repeats: bool) -> Self {
        let blank = Turn {
            word: Word::Current,
            side: Side::After,
            point: 0,
            beyond: 0,
            between: None,
        };
        Case {
            pattern: Pattern::root(),
            is_blocked: false,
            weight: rough_weight(&Pattern::root()),
            lateness: [0; 2],
            trail: [blank; LENGTH],
            length: 0,
            room: if with_repeats { LENGTH as u8 } else { 0 },
        }
    }

    pub(super) fn blocked(&self) -> Case {
        Case {
            is_blocked: true,
            ..*self
        }
    }

    /// The expected nodes of its subtree, in sixteenths.
    pub(super) fn expected_cost(&self) -> u64 {
        super::model::cost(self.weight)
    }

    /// The case of `child`, which has this number among this many children under `split`.
    pub(super) fn child(
        &self,
        split: Split,
        child: &Pattern,
        (number, count): (usize, usize),
    ) -> Case {
        let mut case = Case {
            pattern: *child,
            weight: rough_weight(child),
            ..*self
        };
        if self.length < self.room {
            case.trail[usize::from(self.length)] = Turn::new(&self.pattern, split, child);
            case.lateness[2 * usize::from(self.length) / LENGTH] += (8 * number / count) as u8;
            case.length += 1;
        }
        case
    }

    /// The case of `child`, which is a child of this pattern under a skip. The trail ends there.
    pub(super) fn below_skip(&self, child: &Pattern) -> Case {
        Case {
            pattern: *child,
            weight: rough_weight(child),
            room: self.length,
            ..*self
        }
    }

    /// The splits on its trail, and whether more may follow.
    pub(super) fn trail(&self) -> (u8, bool) {
        (self.length, self.length < self.room)
    }

    /// What follows the pattern in a question of `kernel_split.wgsl` that tries this many candidates.
    pub(super) fn question(&self, tried: u8) -> [u32; LENGTH + 2] {
        std::array::from_fn(|word| match word {
            0 => u32::from_le_bytes([tried, self.length, self.room, 0]),
            1 => u16::from_le_bytes(self.lateness).into(),
            _ => self.trail[word - 2].bits(),
        })
    }

    /// The first symmetry that takes the pattern into an earlier subtree, if one does.
    pub(super) fn repeat(&self) -> Option<Symmetry> {
        let trail = &self.trail[..self.length.into()];
        if trail.is_empty() {
            return None;
        }
        for (exchange, mirror) in [(false, false), (false, true), (true, false), (true, true)] {
            let reading = Reading::new(&self.pattern, exchange, mirror);
            let mut anchors = 0..self.pattern.points() as u8;
            if let Some(at) = anchors.find(|&at| reading.is_earlier(at, trail)) {
                let first = Word::BOTH[usize::from(exchange)];
                let anchor = Point::new(self.pattern.labels(first)[usize::from(at)]);
                return Some(Symmetry {
                    exchange,
                    mirror,
                    anchor,
                });
            }
        }
        None
    }
}

/// A weight for rules that have no better one: points make a subtree smaller, and wildcards larger.
fn rough_weight(pattern: &Pattern) -> u16 {
    let wildcards = Word::BOTH.map(|word| pattern.wildcards(word).count_ones() as u16);
    4 * (4 * (MAX_POINTS - pattern.points()) as u16 + wildcards[0] + wildcards[1])
}

impl Turn {
    /// As `repeat.wgsl` reads it.
    fn bits(self) -> u32 {
        let [left, right] = self.between.unwrap_or_default().map(u32::from);
        let labels = u32::from(self.point) << 2 | u32::from(self.beyond) << 7;
        let between = u32::from(self.between.is_some()) << 12 | left << 13 | right << 18;
        self.word as u32 | (self.side as u32) << 1 | labels | between
    }

    fn new(parent: &Pattern, Split(word, cut): Split, child: &Pattern) -> Self {
        let around = |word: Word, pattern: &Pattern, left: usize, right: usize| {
            [left, right % pattern.points()].map(|at| pattern.labels(word)[at])
        };
        let gap = parent.gap(word, cut).expect("the split names a point");
        let [left, right] = around(word, parent, gap, gap + 1);
        let between = (child.points() > parent.points()).then(|| {
            let new = Cut(Side::After, Point::new(parent.points() as u8));
            let at = child.gap(word.other(), new).expect("the child has it");
            around(word.other(), child, at - 1, at + 1)
        });
        Turn {
            word,
            side: cut.0,
            point: cut.1.label(),
            beyond: if cut.0 == Side::After { right } else { left },
            between,
        }
    }
}

/// A pattern with its words in a chosen order and direction. Positions are the pattern's own.
struct Reading<'a> {
    partners: [&'a [u8; MAX_POINTS]; 2],
    wildcards: [u32; 2],
    points: u8,
    mirror: bool,
}

impl<'a> Reading<'a> {
    fn new(pattern: &'a Pattern, exchange: bool, mirror: bool) -> Self {
        let words = [exchange, !exchange].map(|second| Word::BOTH[usize::from(second)]);
        Reading {
            partners: words.map(|word| pattern.partners(word)),
            wildcards: words.map(|word| pattern.wildcards(word)),
            points: pattern.points() as u8,
            mirror,
        }
    }

    /// Whether the reading from this position of the first word leaves `trail` for an earlier child.
    #[inline]
    fn is_earlier(&self, anchor: u8, trail: &[Turn]) -> bool {
        // For each word, the position of the point that stands for each label on the trail.
        let mut places = [[0; LENGTH + 2]; 2];
        (places[0][0], places[1][0]) = (anchor, self.partner(0, anchor));
        let mut labels = 1;
        for turn in trail {
            let (word, other) = (turn.word as usize, turn.word.other() as usize);
            let place = |word: usize, label: u8| places[word][usize::from(label) % (LENGTH + 2)];
            let Some(found) = self.neighbour(word, place(word, turn.point), turn.side) else {
                return false;
            };
            let is_empty = found == place(word, turn.beyond);
            let [left, right] = match turn.between {
                None if is_empty => continue,
                Some(between) if !is_empty => between,
                _ => return is_empty,
            };
            let partner = self.partner(word, found);
            let steps = |to: u8| self.steps(places[other][0], to);
            if steps(partner) < steps(place(other, left)) {
                return true;
            }
            if right != 0 && steps(partner) > steps(place(other, right)) {
                return false;
            }
            (places[word][labels], places[other][labels]) = (found, partner);
            labels += 1;
        }
        false
    }

    fn partner(&self, word: usize, at: u8) -> u8 {
        self.partners[word][usize::from(at) % MAX_POINTS]
    }

    /// The position on this side of `at`, or none if a wildcard is there.
    fn neighbour(&self, word: usize, at: u8, side: Side) -> Option<u8> {
        let (gap, found) = if (side == Side::After) != self.mirror {
            (at, if at + 1 == self.points { 0 } else { at + 1 })
        } else {
            let previous = (if at == 0 { self.points } else { at }) - 1;
            (previous, previous)
        };
        (self.wildcards[word] >> gap & 1 == 0).then_some(found)
    }

    /// A number that grows as the reading goes round from `from` to `to`.
    fn steps(&self, from: u8, to: u8) -> u8 {
        if self.mirror {
            from.wrapping_sub(to)
        } else {
            to.wrapping_sub(from)
        }
    }
}
