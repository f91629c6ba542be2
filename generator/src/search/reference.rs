//! The orders of search, written plainly. Every other back end is tested against this one.

use std::iter::repeat;

use tdcert_format::{Cut, Goal, Move, Pattern, Point, Side, Witness, Word};

use super::deep::{LATE, LOSS};
use super::{Misses, Search};

pub(crate) struct Reference;

impl Search for Reference {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        answers.extend(
            patterns
                .iter()
                .map(|pattern| self.probe(goal, pattern).ok()),
        );
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        let (mut moves, mut misses) = (Vec::new(), Misses::default());
        let found = search(
            goal,
            pattern,
            goal.wants_singles(pattern),
            &mut moves,
            &mut misses,
        );
        found.then(|| moves.into_iter().collect()).ok_or(misses)
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        let (mut moves, mut misses) = (Vec::new(), Misses::default());
        let found = search_deeply(goal, pattern, Word::Current, &mut moves, &mut misses);
        found.then(|| moves.into_iter().collect()).ok_or(misses)
    }
}

/// As [`search`], for the deep search. The word `first` is the one that has just moved.
fn search_deeply(
    goal: &Goal,
    pattern: &Pattern,
    first: Word,
    moves: &mut Vec<Move>,
    misses: &mut Misses,
) -> bool {
    if goal.is_met(moves.len(), pattern.adjacencies()) {
        return true;
    }
    misses.add(moves.len());
    let left = usize::from(goal.bound()) - moves.len();
    if left == 0 {
        return false;
    }
    let spare = (LOSS + pattern.adjacencies()).saturating_sub(2 * moves.len());
    let single_words = if moves.is_empty() { 2 } else { 1 };
    let mut attempt = |(word, step): (Word, Move), loss: usize| {
        let moved = pattern.after(step).expect("the three cuts are distinct");
        let has_double = |word| {
            View {
                pattern: &moved,
                word,
            }
            .doubles()
            .next()
            .is_some()
        };
        let goes_on =
            loss == 0 || spare > loss || left == 1 || Word::BOTH.into_iter().any(has_double);
        moves.push(step);
        let found = goes_on && search_deeply(goal, &moved, word, moves, misses);
        if !found {
            moves.pop();
        }
        found
    };
    let views = [first, first.other()]
        .map(|word| View { pattern, word })
        .into_iter();
    let mut doubles = views
        .clone()
        .flat_map(|view| repeat(view.word).zip(view.doubles()));
    let mut others = views
        .clone()
        .flat_map(|view| repeat(view.word).zip(view.any_cuts()));
    let mut singles = views
        .take(single_words)
        .flat_map(|view| repeat(view.word).zip(view.singles()));
    doubles.any(|step| attempt(step, 0))
        || spare >= 2 && others.any(|step| attempt(step, 2))
        || spare >= 1 && singles.any(|step| attempt(step, 1))
}

/// Extends `moves` to a witness, or leaves them as they were.
fn search(
    goal: &Goal,
    pattern: &Pattern,
    single_left: bool,
    moves: &mut Vec<Move>,
    misses: &mut Misses,
) -> bool {
    if goal.is_met(moves.len(), pattern.adjacencies()) {
        return true;
    }
    misses.add(moves.len());
    if let Some(list) = goal.list_for(moves.len(), pattern.adjacencies()) {
        return !pattern.matches_member(list);
    }
    let mut attempt = |step: Move, single_left: bool| {
        let moved = pattern.after(step).expect("the three cuts are distinct");
        moves.push(step);
        let found = search(goal, &moved, single_left, moves, misses);
        if !found {
            moves.pop();
        }
        found
    };
    let views = Word::BOTH.map(|word| View { pattern, word });
    let mut doubles = views.into_iter().flat_map(View::doubles);
    let mut singles = views.into_iter().flat_map(View::singles);
    doubles.any(|step| attempt(step, single_left))
        || single_left && singles.any(|step| attempt(step, false))
}

/// One word of a pattern. Every `usize` here is a position in it.
#[derive(Clone, Copy)]
struct View<'a> {
    pattern: &'a Pattern,
    word: Word,
}

impl View<'_> {
    fn doubles(self) -> impl Iterator<Item = Move> {
        self.breakpoints().filter_map(move |(u, b)| {
            let e = self.previous(b);
            let f = self.due_after(e).filter(|_| !self.wild_after(e))?;
            let in_order = self.round(b, u).any(|left| self.next(left) == f);
            in_order.then(|| Move::Double(self.word, self.point(u)))
        })
    }

    fn singles(self) -> impl Iterator<Item = Move> {
        self.breakpoints().flat_map(move |(u, b)| {
            let gaps = self
                .round(b, u)
                .filter(move |&left| !self.is_adjacency(left));
            let cuts = gaps.flat_map(move |left| {
                let late = self.wild_after(left) && !self.wild_after(self.previous(b));
                let early = !(late && self.wild_after(u));
                [
                    early.then(|| Cut(Side::After, self.point(left))),
                    late.then(|| Cut(Side::Before, self.point(self.next(left)))),
                ]
            });
            cuts.flatten()
                .map(move |cut| Move::Single(self.word, self.point(u), cut))
        })
    }

    /// The moves that cut three different gaps and break no adjacency.
    fn any_cuts(self) -> impl Iterator<Item = Move> {
        let from =
            move |first| (first..self.pattern.points()).filter(move |&gap| !self.is_adjacency(gap));
        let pairs = from(0).flat_map(move |i| from(i + 1).map(move |j| (i, j)));
        let triples = pairs.flat_map(move |(i, j)| from(j + 1).map(move |k| [i, j, k]));
        triples.flat_map(move |gaps| {
            let wild = (0..3).map(|bit| usize::from(self.wild_after(gaps[bit])) << bit);
            LATE[wild.sum::<usize>()].iter().map(move |late| {
                let cut = |bit: usize| match late >> bit & 1 {
                    0 => Cut(Side::After, self.point(gaps[bit])),
                    _ => Cut(Side::Before, self.point(self.next(gaps[bit]))),
                };
                Move::General(self.word, [0, 1, 2].map(cut))
            })
        })
    }

    /// Each u and b such that b directly follows u in the other word, and not in this one.
    fn breakpoints(self) -> impl Iterator<Item = (usize, usize)> {
        let positions = (0..self.pattern.points()).filter(move |&u| !self.is_adjacency(u));
        positions.filter_map(move |u| Some((u, self.due_after(u)?)))
    }

    fn is_adjacency(self, position: usize) -> bool {
        !self.wild_after(position) && self.due_after(position) == Some(self.next(position))
    }

    /// The point that directly follows this one in the other word, if no wildcard does.
    fn due_after(self, position: usize) -> Option<usize> {
        let other = View {
            word: self.word.other(),
            ..self
        };
        let there = self.partner(position);
        (!other.wild_after(there)).then(|| other.partner(other.next(there)))
    }

    /// The positions from `first` on, going round, up to but without `end`.
    fn round(self, first: usize, end: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), move |&at| Some(self.next(at)))
            .take_while(move |&at| at != end)
    }

    fn next(self, position: usize) -> usize {
        if position + 1 == self.pattern.points() {
            0
        } else {
            position + 1
        }
    }

    fn previous(self, position: usize) -> usize {
        position.checked_sub(1).unwrap_or(self.pattern.points() - 1)
    }

    fn wild_after(self, position: usize) -> bool {
        self.pattern.wildcards(self.word) >> position & 1 == 1
    }

    fn partner(self, position: usize) -> usize {
        self.pattern.partners(self.word)[position].into()
    }

    fn point(self, position: usize) -> Point {
        Point::new(self.pattern.labels(self.word)[position])
    }
}
