//! One instance, together with a pattern that matches it.

use tdcert_format::{Cut, Move, Pattern, Permutation, Point, Side, Split, Transposition, Word};

#[derive(Clone)]
pub struct Instance {
    /// The current and the target order, each from point 0.
    orders: [Vec<u8>; 2],
    pattern: Pattern,
    /// The point that each label of the pattern stands for.
    labelled: Vec<u8>,
    /// Each split since the root, with the number of the child that matched.
    path: Vec<(Split, u8)>,
}

/// An instance with some adjacencies contracted.
pub struct Contracted {
    pub permutation: Permutation,
    /// The position in the whole instance of the first item, and how many points each item holds.
    start: u16,
    lengths: Vec<u16>,
}

impl Instance {
    /// `permutation` at the root of a case tree.
    pub fn new(permutation: &Permutation) -> Self {
        Instance {
            orders: orders(permutation),
            pattern: Pattern::root(),
            labelled: vec![0],
            path: Vec::new(),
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
        }
    }

    /// The current order, with each point named by its position in the target.
    pub fn permutation(&self) -> Permutation {
        ranks(&self.orders)
    }

    /// The point that has this label in the pattern.
    pub fn point(&self, label: Point) -> Option<u8> {
        self.labelled.get(usize::from(label.label())).copied()
    }

    /// Whether its node comes before that of `other` in their tree.
    pub fn precedes(&self, other: &Instance) -> bool {
        let [own, other] = [self, other].map(|one| one.path.iter().map(|&(_, child)| child));
        own.lt(other)
    }

    /// Goes on to the child that matches, and returns its number, or none if the split is not allowed.
    pub fn descend(&mut self, split: Split) -> Option<u8> {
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
        self.pattern = parent.children(split, points as u8 - 1).nth(child.into())?;
        self.path.push((split, child));
        Some(child)
    }

    /// Makes the moves of a leaf, and returns those on each order that are not empty here.
    pub fn play(&mut self, witness: &[Move]) -> Option<[Vec<Transposition>; 2]> {
        let mut played = [Vec::new(), Vec::new()];
        for &step in witness {
            let (word, cuts) = self.pattern.cuts(step)?;
            self.pattern = self.pattern.after(step)?;
            let mut places = cuts.map(|cut| self.place(word, cut));
            places.sort_unstable();
            let [i, j, k] = [places[0]?, places[1]?, places[2]?];
            if i < j && j < k {
                self.orders[word as usize][i..k].rotate_left(j - i);
                let [i, j, k] = [i, j, k].map(|place| place as u16);
                played[word as usize].push(Transposition { i, j, k });
            }
        }
        Some(played)
    }

    /// Contracts as many adjacencies as the pattern has, since a leaf cites the lemma for exactly
    /// that size. There is nothing left if the orders are equal.
    pub fn contract(&self) -> Option<Contracted> {
        let ranks = [&[0], self.permutation().values()].concat();
        let points = ranks.len();
        let is_adjacency = |&place: &usize| {
            usize::from(ranks[place % points]) == (usize::from(ranks[place - 1]) + 1) % points
        };
        if (1..=points).all(|place| is_adjacency(&place)) {
            return None;
        }
        let adjacencies = (1..=points).filter(is_adjacency);
        let glued: Vec<usize> = adjacencies.take(self.pattern.adjacencies()).collect();
        let breaks: Vec<usize> = (1..=points).filter(|p| !glued.contains(p)).collect();

        let firsts: Vec<u8> = breaks.windows(2).map(|item| ranks[item[0]]).collect();
        let value = |first| firsts.iter().filter(|&other| other <= first).count() as u8;
        let lengths = breaks.windows(2).map(|item| (item[1] - item[0]) as u16);
        Some(Contracted {
            permutation: Permutation::new(firsts.iter().map(value).collect())
                .expect("unequal orders keep three breaks, and ranks are distinct"),
            start: breaks[0] as u16,
            lengths: lengths.collect(),
        })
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

impl Contracted {
    /// Carries a sorting of the contracted permutation over to the whole instance.
    pub fn expand(mut self, moves: &[Transposition]) -> impl Iterator<Item = Transposition> {
        moves.iter().map(move |step| {
            let items = [step.i, step.j, step.k].map(|place| usize::from(place) - 1);
            let [i, j, k] = items.map(|item| self.start + self.lengths[..item].iter().sum::<u16>());
            self.lengths[items[0]..items[2]].rotate_left(items[1] - items[0]);
            Transposition { i, j, k }
        })
    }
}

/// The current and the target order of `permutation`.
pub fn orders(permutation: &Permutation) -> [Vec<u8>; 2] {
    let values = permutation.values();
    [[&[0], values].concat(), (0..=values.len() as u8).collect()]
}

/// The permutation that two orders from the same point make.
pub fn ranks([current, target]: &[Vec<u8>; 2]) -> Permutation {
    let ranks = current[1..].iter().flat_map(|&x| position(target, x));
    Permutation::new(ranks.map(|rank| rank as u8).collect())
        .expect("both orders hold the same points")
}

fn position(order: &[u8], point: u8) -> Option<usize> {
    order.iter().position(|&other| other == point)
}
