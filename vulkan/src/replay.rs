//! The host's replay of a witness.
//!
//! It is most of what a search costs the host, so it works on linked lists, where a move changes three
//! links. It accepts only moves of the shape that the search makes. As in the shader, a point is named
//! by its position in the current word before any move.

use tdcert_format::{Cut, MAX_POINTS, Move, Pattern, Point, Side, Word};

/// One byte for each name.
#[derive(Clone, Copy)]
struct Row([u8; MAX_POINTS]);

struct Order {
    next: Row,
    previous: Row,
    positions: Row,
    /// The points that a wildcard follows.
    wild: u32,
}

pub(crate) struct Replay<'a> {
    start: &'a Pattern,
    orders: [Order; 2],
}

/// The third cut of a single move: in the gap after `t`, and if `late`, after any wildcard there.
#[derive(Clone, Copy)]
pub(crate) struct Third {
    pub(crate) t: u8,
    pub(crate) late: bool,
}

impl Row {
    fn get(&self, name: u8) -> u8 {
        self.0[usize::from(name) % MAX_POINTS]
    }

    fn set(&mut self, name: u8, value: u8) {
        self.0[usize::from(name) % MAX_POINTS] = value;
    }
}

impl Order {
    fn link(&mut self, left: u8, right: u8) {
        self.next.set(left, right);
        self.previous.set(right, left);
    }

    fn is_wild(&self, name: u8) -> bool {
        self.wild >> name & 1 == 1
    }

    /// Cuts after three points and exchanges two arcs, if the points are distinct and in cyclic order.
    fn exchange(&mut self, [u, e, t]: [u8; 3]) -> Option<()> {
        let [x, y, z] = [u, e, t].map(|name| self.positions.get(name));
        if u8::from(x < y) + u8::from(y < z) + u8::from(z < x) != 2 {
            return None;
        }
        let [after_u, after_e, after_t] = [u, e, t].map(|name| self.next.get(name));
        self.link(u, after_e);
        self.link(e, after_t);
        self.link(t, after_u);

        let (i, k) = (x.min(y).min(z), x.max(y).max(z));
        let j = x ^ y ^ z ^ i ^ k;
        let (forth, back) = (k.wrapping_sub(j), j.wrapping_sub(i));
        for position in &mut self.positions.0 {
            let raise = if (i < *position) & (*position <= j) {
                forth
            } else {
                0
            };
            let lower = if (j < *position) & (*position <= k) {
                back
            } else {
                0
            };
            *position = position.wrapping_add(raise).wrapping_sub(lower);
        }
        Some(())
    }
}

impl<'a> Replay<'a> {
    pub(crate) fn new(start: &'a Pattern) -> Self {
        let last = start.points() as u8 - 1;
        let counted = |first: u8| Row(std::array::from_fn(|name| first.wrapping_add(name as u8)));
        let mut current = Order {
            next: counted(1),
            previous: counted(u8::MAX),
            positions: counted(0),
            wild: start.wildcards(Word::Current),
        };
        current.link(last, 0);

        // A name that no point has gets different successors in the two words.
        let mut target = Order {
            next: counted(0),
            previous: counted(0),
            positions: Row(*start.partners(Word::Current)),
            wild: 0,
        };
        let names = Row(*start.partners(Word::Target));
        let mut left = names.get(last);
        for &name in &names.0[..start.points()] {
            target.link(left, name);
            left = name;
        }
        target.wild =
            members(start.wildcards(Word::Target)).fold(0, |wild, gap| wild | 1 << names.get(gap));
        Replay {
            start,
            orders: [current, target],
        }
    }

    /// Makes the single move from `u` with this third cut, or the double move if there is none. Gives
    /// the move as a certificate spells it, or none if it cannot be made.
    pub(crate) fn make(&mut self, word: Word, u: u8, third: Option<Third>) -> Option<Move> {
        let labels = &self.start.labels(Word::Current)[..self.start.points()];
        let point = |name: u8| {
            labels
                .get(usize::from(name))
                .map(|&label| Point::new(label))
        };
        let [this, other] = self
            .orders
            .get_disjoint_mut([word as usize, word.other() as usize])
            .ok()?;
        let first = point(u).filter(|_| !other.is_wild(u))?;
        let e = this.previous.get(other.next.get(u));
        let (step, Third { t, late }) = match third {
            Some(third) => {
                let mut cut = Cut(Side::After, point(third.t)?);
                if third.late {
                    cut = Cut(Side::Before, point(this.next.get(third.t))?);
                }
                (Move::Single(word, first, cut), third)
            }
            None if this.is_wild(e) || other.is_wild(e) => return None,
            None => (
                Move::Double(word, first),
                Third {
                    t: this.previous.get(other.next.get(e)),
                    late: true,
                },
            ),
        };

        // If u is e, the first two cuts enclose a wildcard, and it alone moves.
        if u != e {
            this.exchange([u, e, t])?;
        } else if t == u || !this.is_wild(u) {
            return None;
        }
        let (after_u, after_t) = (this.is_wild(u), this.is_wild(t));
        this.wild &= !(1 << t);
        this.wild |= u32::from(after_t && !late) << e | u32::from(after_u || after_t && late) << t;
        this.wild &= !(1 << u);
        Some(step)
    }

    pub(crate) fn adjacencies(&self) -> usize {
        let [current, target] = &self.orders;
        let pairs = current.next.0.iter().zip(&target.next.0);
        let shared = pairs.fold(0_u8, |count, (one, other)| {
            count.wrapping_add(u8::from(one == other))
        });
        let parted = members(current.wild | target.wild)
            .filter(|&name| current.next.get(name) == target.next.get(name));
        usize::from(shared) - parted.count()
    }
}

fn members(mut set: u32) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(lowest)
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use tdcert_format::Split;

    use super::*;

    fn random_pattern(random: &mut Rng) -> Pattern {
        let (size, mut pattern) = (random.u8(1..32), Pattern::root());
        for _ in 0..random.usize(0..8 * usize::from(size)) {
            let point = Point::new(random.u8(0..pattern.points() as u8));
            let cut = Cut([Side::After, Side::Before][random.usize(0..2)], point);
            let children: Vec<Pattern> = pattern
                .children(Split(Word::BOTH[random.usize(0..2)], cut), size)
                .collect();
            let pick = if random.bool() {
                children.first()
            } else {
                random.choice(&children)
            };
            pattern = pick.copied().unwrap_or(pattern);
        }
        pattern
    }

    #[test]
    fn each_move_that_it_accepts_does_what_the_format_says() {
        let (mut random, mut doubles, mut singles) = (Rng::with_seed(1), 0, 0);
        for _ in 0..2000 {
            let start = random_pattern(&mut random);
            let (mut replay, mut pattern) = (Replay::new(&start), start);
            assert_eq!(replay.adjacencies(), pattern.adjacencies(), "{start}");
            let names = 0..=(start.points() as u8).min(31);
            for _ in 0..30 {
                let third = random.bool().then(|| Third {
                    t: random.u8(names.clone()),
                    late: random.bool(),
                });
                let word = Word::BOTH[random.usize(0..2)];
                let Some(step) = replay.make(word, random.u8(names.clone()), third) else {
                    continue;
                };
                *(if third.is_some() {
                    &mut singles
                } else {
                    &mut doubles
                }) += 1;
                pattern = pattern.after(step).expect("the format allows the move");
                assert_eq!(
                    replay.adjacencies(),
                    pattern.adjacencies(),
                    "{start}: {step:?}"
                );
            }
        }
        assert!(doubles > 1000 && singles > 1000, "{doubles} and {singles}");
    }
}
