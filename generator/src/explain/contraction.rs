//! Contracts adjacencies, and carries sortings back over them (SPEC.md, Fact 2).

use tdcert_format::{Permutation, Transposition};

/// A permutation with some adjacencies contracted.
pub struct Contracted {
    pub permutation: Permutation,
    /// The position in the whole permutation of the first item, and how many points each item holds.
    start: u16,
    lengths: Vec<u16>,
}

impl Contracted {
    /// Contracts the first `count` adjacencies, or all if there are fewer. A sorted permutation
    /// leaves nothing.
    pub fn new(permutation: &Permutation, count: usize) -> Option<Self> {
        if permutation.values().is_sorted() {
            return None;
        }
        let ranks = [&[0], permutation.values()].concat();
        let points = ranks.len();
        let is_adjacency = |&place: &usize| {
            usize::from(ranks[place % points]) == (usize::from(ranks[place - 1]) + 1) % points
        };
        let glued: Vec<usize> = (1..=points).filter(is_adjacency).take(count).collect();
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

    /// Carries a sorting of the contracted permutation over to the whole one.
    pub fn expand(mut self, moves: &[Transposition]) -> impl Iterator<Item = Transposition> {
        moves.iter().map(move |step| {
            let items = [step.i, step.j, step.k].map(|place| usize::from(place) - 1);
            let [i, j, k] = items.map(|item| self.start + self.lengths[..item].iter().sum::<u16>());
            self.lengths[items[0]..items[2]].rotate_left(items[1] - items[0]);
            Transposition { i, j, k }
        })
    }
}
