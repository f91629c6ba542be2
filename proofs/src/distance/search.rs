//! Proves a lower bound again, in the form that Lean checks fastest.
//!
//! A certificate holds no step of its search. This one uses the norm, the parity number and parts
//! (SPEC.md, "Parity bounds") for both kinds of lower bound. Where the distance would have to equal the
//! norm, it goes on with a part alone or with the rest alone: if both can be sorted in their norms, so
//! can the whole. It tries every move only where none of that applies, and once for each class.

use std::collections::{BTreeSet, HashMap};

use super::hint::{self, End, Refutation};
use super::order::{Cycle, Order, Points, View, norm};
use super::parity;
use crate::Reason;

/// About how much work the kernel takes for one theorem, beyond which it slows down.
const PIECE_WORK: u64 = 3000;
/// How many times longer than the norm the kernel takes over the parity, or over a view.
const STEP_WORK: u64 = 4;

pub struct Search {
    limit: u64,
    /// The work that this lower bound may still take.
    left: u64,
    /// For each least image and number of moves, its place in `refuted`, or none if they sort it.
    asked: HashMap<(Order, usize), Option<usize>>,
    pub refuted: Vec<Refuted>,
}

/// A permutation that `moves` moves do not sort, since each first move is refuted.
pub struct Refuted {
    pub order: Order,
    pub moves: usize,
    pub pieces: Vec<Piece>,
}

/// The moves with some consecutive starts, for `TdCert.refutesMoves`.
#[derive(Default)]
pub struct Piece {
    /// The start after its last.
    pub end: usize,
    pub hint: Vec<u8>,
    /// The searches that its refutations end in.
    pub cited: BTreeSet<usize>,
    /// In the unit of the limit, but with more for the dearer refutations.
    pub work: u64,
}

impl Search {
    pub fn new(limit: u64) -> Self {
        Search {
            limit,
            left: limit,
            asked: HashMap::new(),
            refuted: Vec::new(),
        }
    }

    /// The proof that `moves` moves do not sort `order`.
    pub fn start(&mut self, order: &Order, moves: usize) -> Result<Refutation, Reason> {
        self.left = self.limit;
        let refutation = self.refute(order, moves)?.ok_or(Reason::False)?;
        refutation.hint()?;
        Ok(refutation)
    }

    /// It gives none if they do.
    fn refute(&mut self, order: &Order, moves: usize) -> Result<Option<Refutation>, Reason> {
        let cycles = order.cycles();
        if norm(&cycles) > moves {
            return Ok(Some(Refutation::by_norm(order, &cycles)));
        }
        self.refute_within_norm(order, &cycles, moves)
    }

    fn refute_within_norm(
        &mut self,
        order: &Order,
        cycles: &[Cycle],
        moves: usize,
    ) -> Result<Option<Refutation>, Reason> {
        // One move for each item sorts any permutation.
        if moves >= order.values().len() {
            return Ok(None);
        }
        if let Some(rounds) = parity::rounds(order, moves) {
            return Ok(Some(End::Parity(rounds).into()));
        }
        let parts = if norm(cycles) == moves {
            order.parts(cycles)
        } else {
            Vec::new()
        };
        if !parts.is_empty() {
            return self.refute_by_parts(order, cycles, &parts);
        }
        let Some(view) = order.least_view() else {
            return Ok(None);
        };
        let (least, names) = order.image(view);
        let views = vec![hint::view(view, names, None)?];
        let found = self.refute_each_move(least, moves)?;
        Ok(found.map(|place| Refutation {
            views,
            end: End::Known(place),
        }))
    }

    fn refute_by_parts(
        &mut self,
        order: &Order,
        cycles: &[Cycle],
        parts: &[Points],
    ) -> Result<Option<Refutation>, Reason> {
        let fails_by_parity = |&&part: &&Points| {
            let (image, _) = order.image(View::of(part));
            parity::rounds(&image, norm(&image.cycles())).is_some()
        };
        let part = *parts.iter().find(fails_by_parity).unwrap_or(&parts[0]);
        let rest = part ^ order.points().iter().copied().collect();
        for view in [part, rest].map(View::of) {
            let (image, names) = order.image(view);
            let own = image.cycles();
            if let Some(mut refutation) = self.refute_within_norm(&image, &own, norm(&own))? {
                refutation
                    .views
                    .push(hint::view(view, names, Some(cycles))?);
                return Ok(Some(refutation));
            }
        }
        Ok(None)
    }

    /// `order` must not be sorted, and its norm must be at most `moves`.
    fn refute_each_move(&mut self, order: Order, moves: usize) -> Result<Option<usize>, Reason> {
        let question = (order, moves);
        if let Some(&answer) = self.asked.get(&question) {
            return Ok(answer);
        }
        let answer = self.pieces(&question.0, moves - 1)?.map(|pieces| {
            self.refuted.push(Refuted {
                order: question.0.clone(),
                moves,
                pieces,
            });
            self.refuted.len() - 1
        });
        self.asked.insert(question, answer);
        Ok(answer)
    }

    /// It gives none if `moves` moves sort `order` after some move.
    fn pieces(&mut self, order: &Order, moves: usize) -> Result<Option<Vec<Piece>>, Reason> {
        let (size, points) = (order.values().len(), order.points().len() as u64);
        let (mut pieces, mut piece, mut starts) = (Vec::new(), Piece::default(), Vec::new());
        for start in 0..size * size {
            let (stay, first) = (start / size, start % size + 1);
            let mut hints = Vec::new();
            for second in (1..=size.saturating_sub(stay + first)).rev() {
                self.left = self.left.checked_sub(points).ok_or(Reason::LargeSearch)?;
                let Some(refutation) = self.refute(&order.moved(stay, first, second), moves)?
                else {
                    return Ok(None);
                };
                let steps =
                    refutation.views.len() + usize::from(matches!(refutation.end, End::Parity(_)));
                piece.work += points * (1 + STEP_WORK * steps as u64);
                if let End::Known(place) = refutation.end {
                    piece.cited.insert(place);
                }
                hints.push(refutation.hint()?);
            }
            starts.push(hint::sequence(hints)?);
            if piece.work >= PIECE_WORK || start + 1 == size * size {
                (piece.end, piece.hint) = (start + 1, hint::sequence(starts.drain(..).rev())?);
                pieces.push(std::mem::take(&mut piece));
            }
        }
        Ok(Some(pieces))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_true_bounds_are_refuted() {
        for size in 1..=7 {
            let mut level = vec![Order::new(&Vec::from_iter(1..=size as u8))];
            let mut seen = BTreeSet::from_iter(level.clone());
            let mut search = Search::new(u64::MAX);
            for distance in 0..size {
                let mut next = Vec::new();
                for order in &level {
                    assert_eq!(search.start(order, distance).err(), Some(Reason::False));
                    assert!(distance == 0 || search.start(order, distance - 1).is_ok());
                    for stay in 0..size {
                        for first in 1..size - stay {
                            let moved = (1..=size - stay - first)
                                .map(|second| order.moved(stay, first, second));
                            next.extend(moved.filter(|moved| seen.insert(moved.clone())));
                        }
                    }
                }
                level = next;
            }
            assert_eq!(seen.len(), (1..=size).product());
        }
    }

    #[test]
    fn a_search_stops_at_its_limit() {
        let hard = Order::new(&[4, 3, 2, 1, 5, 13, 12, 11, 10, 9, 8, 7, 6]);
        let mut search = Search::new(u64::MAX);
        assert!(search.start(&hard, 7).is_ok());
        let work = u64::MAX - search.left;
        assert!(Search::new(work).start(&hard, 7).is_ok());
        assert_eq!(
            Search::new(work - 1).start(&hard, 7).err(),
            Some(Reason::LargeSearch)
        );
    }
}
