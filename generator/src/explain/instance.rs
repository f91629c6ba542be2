//! One instance, together with a pattern that matches it.

use tdcert_format::{Cut, Move, Pattern, Permutation, Point, Side, Split, Transposition, Word};

use crate::permutation::image::{orders, ranks};

#[derive(Clone)]
pub struct Instance {
    /// The current and the target order, each from point 0.
    orders: [Vec<u8>; 2],
    pattern: Pattern,
    /// The point that each label of the pattern stands for.
    labelled: Vec<u8>,
    path: Vec<Turn>,
    /// The size that its tree is about. A size-free tree has the greatest, and so keeps its wildcards.
    tree_size: u8,
}

/// An inner node on the way from the root, and the number of its child that matched.
#[derive(Clone, Copy)]
pub struct Turn {
    pub split: Split,
    /// Those of a skip.
    pub skipped_wildcards: Option<u32>,
    pub child: u8,
}

impl Instance {
    /// `permutation` at the root of a tree.
    pub fn new(permutation: &Permutation, is_size_free: bool) -> Self {
        let size = permutation.values().len() as u8;
        Instance {
            orders: orders(permutation),
            pattern: Pattern::root(),
            labelled: vec![0],
            path: Vec::new(),
            tree_size: if is_size_free {
                Pattern::ANY_SIZE
            } else {
                size
            },
        }
    }

    /// An instance of `size` items that `pattern` matches. The unlabelled points are dealt to the
    /// wildcards in turn, upwards in one word and downwards in the other, so that few are adjacencies.
    pub fn of_pattern(pattern: Pattern, size: u8) -> Self {
        let points = pattern.points();
        let orders = Word::BOTH.map(|word| {
            let labels = pattern.labels(word)[..points].iter();
            let mut runs: Vec<Vec<u8>> = labels.map(|&label| vec![label]).collect();
            let wildcards = (0..points).filter(|gap| pattern.wildcards(word) >> gap & 1 == 1);
            let mut unlabelled = Vec::from_iter(points as u8..=size);
            if word == Word::Target {
                unlabelled.reverse();
            }
            for (point, gap) in unlabelled.into_iter().zip(wildcards.cycle()) {
                runs[gap].push(point);
            }
            runs.concat()
        });
        Instance {
            orders,
            pattern,
            labelled: (0..points as u8).collect(),
            path: Vec::new(),
            tree_size: size,
        }
    }

    /// The current order, with each point named by its position in the target.
    pub fn permutation(&self) -> Permutation {
        ranks(&self.orders)
    }

    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    pub fn path(&self) -> &[Turn] {
        &self.path
    }

    /// The pattern as it prints, with each label replaced by its point.
    pub fn named_pattern(&self) -> String {
        let name = |token: &str| {
            let label = token.parse::<usize>().ok();
            let point = label.and_then(|label| self.labelled.get(label));
            point.map_or(token.into(), u8::to_string)
        };
        let tokens: Vec<String> = self.pattern.to_string().split(' ').map(name).collect();
        tokens.join(" ")
    }

    /// The point that has this label in the pattern.
    pub fn point(&self, label: Point) -> Option<u8> {
        self.labelled.get(usize::from(label.label())).copied()
    }

    /// Whether its node comes before that of `other` in their tree.
    pub fn precedes(&self, other: &Instance) -> bool {
        let [own, other] = [self, other].map(|one| one.path.iter().map(|turn| turn.child));
        own.lt(other)
    }

    /// Goes on to the child that matches, and returns its number, or none if the split is not allowed.
    /// With `skipped_wildcards` it is a skip.
    pub fn descend(&mut self, split: Split, skipped_wildcards: Option<u32>) -> Option<u8> {
        let child = match skipped_wildcards {
            Some(skipped_wildcards) => self.skip(split, skipped_wildcards)?,
            None => self.split(split)?,
        };
        self.path.push(Turn {
            split,
            skipped_wildcards,
            child,
        });
        Some(child)
    }

    /// Labels the last point of the run that lies in `skipped_wildcards` and the point beyond, where there are such.
    fn skip(&mut self, split: Split, skipped_wildcards: u32) -> Option<u8> {
        let Split(word, cut) = split;
        let children = self.pattern.skip_children(split, skipped_wildcards)?;
        let (order, other) = (
            &self.orders[word as usize],
            &self.orders[word.other() as usize],
        );
        let (before, after) = order.split_at(self.place(word, cut)?);
        let mut run = match cut.0 {
            Side::After => after.to_vec(),
            Side::Before => before.iter().rev().copied().collect(),
        };
        let free = run
            .iter()
            .take_while(|point| !self.labelled.contains(point));
        run.truncate(free.count());
        let is_skipped = |&point: &&u8| {
            let before = self
                .labels(other.iter().take_while(|&one| one != point))
                .last();
            before.is_some_and(|label| skipped_wildcards >> label & 1 == 1)
        };
        let skipped = run.iter().take_while(is_skipped).count();
        let new = run.iter().take(skipped + 1).skip(skipped.saturating_sub(1));
        self.labelled.extend(new);

        let fits = |child: &Pattern| {
            Word::BOTH.iter().all(|&word| {
                let labels = child.labels(word)[..child.points()].iter().copied();
                labels.eq(self.labels(self.orders[word as usize].iter()))
            })
        };
        let child = children.iter().position(fits)?;
        self.pattern = children[child];
        child.try_into().ok()
    }

    /// The labels of those of `points` that have one.
    fn labels<'a>(&'a self, points: impl Iterator<Item = &'a u8>) -> impl Iterator<Item = u8> {
        points.filter_map(|&point| Some(position(&self.labelled, point)? as u8))
    }

    fn split(&mut self, split: Split) -> Option<u8> {
        let Split(word, cut) = split;
        let (parent, points) = (self.pattern, self.orders[0].len());
        let place = self.place(word, cut)?;
        let next = self.orders[word as usize][match cut.0 {
            Side::After => place % points,
            Side::Before => place - 1,
        }];
        let mut child = 0;
        if !self.labelled.contains(&next) {
            let other = self.orders[word.other() as usize][1..].iter();
            let before = other.take_while(|&&point| point != next);
            let gap = before.filter(|point| self.labelled.contains(point)).count();
            let earlier = (parent.wildcards(word.other()) & ((1 << gap) - 1)).count_ones();
            child = earlier as u8 + u8::from(parent.wildcards(word).count_ones() > 1);
            self.labelled.push(next);
        }
        self.pattern = parent.children(split, self.tree_size).nth(child.into())?;
        Some(child)
    }

    /// Makes the moves of a leaf, and returns them. One with an empty arc here is no move.
    pub fn make_moves(&mut self, witness: &[Move]) -> Option<Vec<(Word, Option<Transposition>)>> {
        let mut played = Vec::new();
        for &step in witness {
            let (word, cuts) = self.pattern.cuts(step)?;
            self.pattern = self.pattern.after(step)?;
            let mut places = cuts.map(|cut| self.place(word, cut));
            places.sort_unstable();
            let [i, j, k] = [places[0]?, places[1]?, places[2]?];
            let made = (i < j && j < k).then(|| {
                self.orders[word as usize][i..k].rotate_left(j - i);
                let [i, j, k] = [i, j, k].map(|place| place as u16);
                Transposition { i, j, k }
            });
            played.push((word, made));
        }
        Some(played)
    }

    /// The position, from 1 to N, of the point that follows a cut.
    fn place(&self, word: Word, Cut(side, label): Cut) -> Option<usize> {
        let order = &self.orders[word as usize];
        Some(match (side, position(order, self.point(label)?)?) {
            (Side::After, position) => position + 1,
            (Side::Before, 0) => order.len(),
            (Side::Before, position) => position,
        })
    }
}

fn position(order: &[u8], point: u8) -> Option<usize> {
    order.iter().position(|&other| other == point)
}
