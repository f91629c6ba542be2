//! The classes of a type whose selected cycle is an exceptional survivor.
//!
//! That cycle is a power of its current cycle, so every reading gives its t-th point the same rank.
//! It is the longest part, and the routing leaves its companions unoriented. So the colours alone
//! fix a word and order the words, and there are far fewer of them than words of the type.

use super::target::{MAX_POINTS, Row, Target};
use crate::bracelets::{AnnotatedType, Part};

/// Visits the least word of each candidate bracelet of `kind` whose first part is β to the `power`,
/// in ascending order, with its target if it is realizable.
pub(super) fn for_each_candidate(
    kind: AnnotatedType,
    power: u8,
    visit: impl FnMut(&[u8], Option<Target>),
) {
    let mut walk = Walk {
        parts: kind.parts(),
        points: kind.symbols(),
        power,
        colours: Row::from_iter([0]),
        used: [0; MAX_POINTS],
        visit,
    };
    walk.used[0] = 1;
    walk.extend();
}

struct Walk<'a, F> {
    parts: &'a [Part],
    points: usize,
    power: u8,
    colours: Row,
    /// How often each colour occurs so far.
    used: [u8; MAX_POINTS],
    visit: F,
}

impl<F: FnMut(&[u8], Option<Target>)> Walk<'_, F> {
    fn extend(&mut self) {
        if self.colours.len() == self.points {
            if self.is_least() {
                let word = self.word();
                let target = self.target(&word);
                (self.visit)(&word, target);
            }
            return;
        }
        for (colour, part) in self.parts.iter().enumerate() {
            let must_wait =
                colour > 0 && self.parts[colour - 1] == *part && self.used[colour - 1] == 0;
            if self.used[colour] < part.length && !must_wait {
                self.used[colour] += 1;
                self.colours.push(colour as u8);
                self.extend();
                self.colours.pop();
                self.used[colour] -= 1;
            }
        }
    }

    fn is_least(&self) -> bool {
        let mut starts = (0..self.points).filter(|&start| self.colours[start] == 0);
        starts.all(|start| {
            let (before, after) = self.colours.split_at(start);
            let (through, rest) = self.colours.split_at(start + 1);
            (start == 0 || !self.precedes(after.iter().chain(before)))
                && !self.precedes(rest.iter().chain(through).rev())
        })
    }

    /// Whether the reading that meets these colours in turn comes before the word.
    fn precedes<'c>(&self, met: impl Iterator<Item = &'c u8>) -> bool {
        let (mut names, mut taken) = ([None; MAX_POINTS], [0; MAX_POINTS]);
        let reading = met.map(|&colour| {
            *names[usize::from(colour)].get_or_insert_with(|| {
                let part = self.parts[usize::from(colour)];
                let first_alike = self.parts.partition_point(|other| *other < part);
                taken[first_alike] += 1;
                first_alike as u8 + taken[first_alike] - 1
            })
        });
        reading.lt(self.colours.iter().copied())
    }

    /// The first symbol of `colour`, and the number of its symbols.
    fn run(&self, colour: u8) -> (u8, u8) {
        let earlier = self.parts[..colour.into()].iter();
        let base = earlier.map(|part| part.length).sum();
        (base, self.parts[usize::from(colour)].length)
    }

    fn word(&self) -> Row {
        let k = self.parts[0].length;
        let mut ranks = [0; MAX_POINTS];
        for rank in 0..k {
            ranks[usize::from(rank) * usize::from(self.power) % usize::from(k)] = rank;
        }
        let mut met = [0; MAX_POINTS];
        let symbol = |&colour: &u8| {
            let earlier = met[usize::from(colour)];
            met[usize::from(colour)] += 1;
            match colour {
                0 => ranks[usize::from(earlier)],
                _ => self.run(colour).0 + earlier,
            }
        };
        self.colours.iter().map(symbol).collect()
    }

    fn target(&self, word: &[u8]) -> Option<Target> {
        let mut positions = [0; MAX_POINTS];
        for (position, &symbol) in (0..).zip(word) {
            positions[usize::from(symbol)] = position;
        }
        let image = |(&symbol, &colour): (&u8, &u8)| {
            let (base, length) = self.run(colour);
            let step = if colour == 0 { 1 } else { length - 1 };
            positions[usize::from(base + (symbol - base + step) % length)]
        };
        let omega: Row = word.iter().zip(&self.colours).map(image).collect();
        Target::of_omega(&omega)
    }
}
