//! How tangled the paths of a pattern's cycle graph are.
//!
//! A *link* is a gap with no wildcard. Its two points are apart in the other word, and so give a chord
//! there. Patterns whose chords do not cross seem never to beat two moves for three adjacencies, however
//! many points they have. So a split is worth what its children add to the crossing paths.

use tdcert_format::{MAX_POINTS, Pattern, Word};

/// A path counts for no more links than this, since a longer one rarely closes more.
const USEFUL_LINKS: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The genus of the chords, summed over both words.
    pub(super) genus: u32,
    /// The most useful links in a set of paths that crossings connect.
    pub(super) tangle: u32,
}

/// Sets of links. The link in gap g of word w has the number 32 w + g.
struct Sets([u8; 2 * MAX_POINTS]);

impl Shape {
    pub(super) fn of(pattern: &Pattern) -> Self {
        let mut sets = Sets(std::array::from_fn(|link| link as u8));
        let points = pattern.points();
        for (gap, ends) in chords(pattern, Word::Current) {
            for next in [ends[0], (ends[1] + points - 1) % points] {
                if pattern.wildcards(Word::Target) >> next & 1 == 0 {
                    sets.join(gap, MAX_POINTS + next);
                }
            }
        }
        let mut links = [0; 2 * MAX_POINTS];
        for word in Word::BOTH {
            for (gap, _) in chords(pattern, word) {
                links[sets.find(word as usize * MAX_POINTS + gap)] += 1;
            }
        }

        let mut ranks = 0;
        for word in Word::BOTH {
            let (crossings, first) = (crossings(pattern, word), word as usize * MAX_POINTS);
            for (gap, crossed) in crossings.iter().enumerate().take(points) {
                for earlier in (0..gap).filter(|earlier| crossed >> earlier & 1 == 1) {
                    sets.join(first + gap, first + earlier);
                }
            }
            ranks += rank(crossings);
        }
        let mut tangles = [0; 2 * MAX_POINTS];
        for (path, &count) in links.iter().enumerate() {
            tangles[sets.find(path)] += USEFUL_LINKS.min(count);
        }
        Shape {
            genus: ranks / 2,
            tangle: tangles.into_iter().max().unwrap_or(0),
        }
    }
}

impl Sets {
    fn find(&self, mut link: usize) -> usize {
        while usize::from(self.0[link]) != link {
            link = self.0[link].into();
        }
        link
    }

    fn join(&mut self, one: usize, other: usize) {
        self.0[self.find(one)] = self.find(other) as u8;
    }
}

/// Each link of `word`: its gap, and the positions of its left and right point in the other word.
fn chords(pattern: &Pattern, word: Word) -> impl Iterator<Item = (usize, [usize; 2])> {
    let partner = move |at: usize| usize::from(pattern.partners(word)[at % pattern.points()]);
    (0..pattern.points())
        .filter(move |gap| pattern.wildcards(word) >> gap & 1 == 0)
        .map(move |gap| (gap, [partner(gap), partner(gap + 1)]))
}

/// For each gap of `word`, the gaps whose chords cross its chord.
fn crossings(pattern: &Pattern, word: Word) -> [u32; MAX_POINTS] {
    // A chord runs from just after its left point to just before its right one.
    let mut ends = [0; 2 * MAX_POINTS + 1];
    for (gap, [left, right]) in chords(pattern, word) {
        (ends[2 * left + 2], ends[2 * right + 1]) = (1 << gap, 1 << gap);
    }
    for place in 1..ends.len() {
        ends[place] ^= ends[place - 1];
    }
    let mut crossings = [0; MAX_POINTS];
    for (gap, [left, right]) in chords(pattern, word) {
        crossings[gap] = (ends[2 * left + 2] ^ ends[2 * right + 1]) & !(1 << gap);
    }
    crossings
}

/// The rank of a matrix of bits, modulo 2.
fn rank(rows: [u32; MAX_POINTS]) -> u32 {
    let mut basis = [0; MAX_POINTS];
    for mut row in rows {
        while row != 0 {
            let pivot = &mut basis[row.trailing_zeros() as usize];
            if *pivot == 0 {
                *pivot = row;
            }
            row ^= *pivot;
        }
    }
    basis.iter().filter(|&&row| row != 0).count() as u32
}
