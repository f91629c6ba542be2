//! A short cut through the order of search, for patterns with no wildcard.
//!
//! The search first follows the first double move of the current word, again and again. Where that
//! path meets the goal it is the first witness, and it nearly always does for the cases of a bracelet
//! proof. It needs no stack, no wildcards and no target word, and its last move need not be made.

use tdcert_format::{Goal, Move, Pattern, Point, Witness, Word};

use super::kernel;
use super::lanes::Lanes;
use super::positions::Positions;

/// Appends the answer of [`kernel::probe`] for each of `patterns`, by the short cut where it applies.
#[inline(always)]
pub(super) fn close<L: Lanes>(
    lanes: L,
    goal: &Goal,
    patterns: &[Pattern],
    answers: &mut Vec<Option<Witness>>,
) {
    let whole = Positions::new(lanes, goal.size() + 1);
    for pattern in patterns {
        let applies = goal.cited().is_none()
            && pattern.points() == whole.points.into()
            && pattern.wildcards(Word::Current) | pattern.wildcards(Word::Target) == 0;
        // The witness is built where it stays, as it is large to move.
        answers.push(Some(Witness::default()));
        if let Some(answer) = answers.last_mut()
            && let Some(witness) = answer
            && !(applies && whole.follow(goal, pattern, witness))
        {
            *answer = kernel::probe(lanes, goal, pattern).ok();
        }
    }
}

impl<L: Lanes> Positions<L> {
    /// Writes the path into `witness`, and tells whether it meets the goal.
    #[inline(always)]
    fn follow(self, goal: &Goal, pattern: &Pattern, witness: &mut Witness) -> bool {
        let l = self.lanes;
        let mut labels = l.load(pattern.labels(Word::Current));
        // Lane u of `b`, `e` and `f` is the position of that point of the double move for u.
        let target_successors = l.look_up(l.load(pattern.partners(Word::Target)), self.next);
        let mut b = l.look_up(target_successors, l.load(pattern.partners(Word::Current)));
        let mut moves = 0;
        loop {
            let adjacencies = (l.equal(b, self.next) & self.all()).count_ones() as usize;
            if goal.is_met(moves, adjacencies) {
                return true;
            }
            let e = l.look_up(self.previous, b);
            let f = l.look_up(b, e);
            let doubles = l.less(self.steps_to(b), self.steps_to(f)) & self.all();
            if doubles == 0 {
                return false;
            }
            let u = doubles.trailing_zeros() as usize;
            witness.push(Move::Double(Word::Current, Point::new(l.store(labels)[u])));
            moves += 1;
            // The move gains two adjacencies, or three.
            if goal.is_met(moves, adjacencies + 2) && goal.is_met(moves, adjacencies + 3) {
                return true;
            }
            let (second, third) = (l.store(e)[u], l.store(l.look_up(self.previous, f))[u]);
            let (sources, destinations) = self.exchange([u as u8, second, third]);
            labels = l.look_up(labels, sources);
            b = l.look_up(destinations, l.look_up(b, sources));
        }
    }
}

#[cfg(test)]
mod tests {
    use tdcert_format::{Goal, Pattern, Permutation};

    use crate::search::Search;
    use crate::search::reference::Reference;
    use crate::search::tuned::{InstructionSet, Tuned};

    #[test]
    fn the_short_cut_gives_the_answers_of_the_reference() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut shuffled = |size: u8| {
            let mut values: Vec<u8> = (1..=size).collect();
            random.shuffle(&mut values);
            Pattern::of_permutation(&Permutation::new(values).unwrap()).unwrap()
        };
        let (mut lengths, mut open) = (0_u32, 0);
        for (size, bound) in [(1, 0), (4, 2), (7, 3), (8, 4), (15, 8), (16, 9), (31, 19)] {
            let smaller: Vec<u8> = (0..size).map(|m: u8| (2 * m).div_ceil(3)).collect();
            let goal = Goal::new(&smaller, bound);
            let patterns: Vec<Pattern> = (0..200).map(|_| shuffled(size)).collect();
            let mut expected = Vec::new();
            Reference.close(&goal, &patterns, &mut expected);
            for set in InstructionSet::available() {
                let mut found = Vec::new();
                Tuned::new(set).unwrap().close(&goal, &patterns, &mut found);
                assert_eq!(found, expected, "{set} at size {size}");
            }
            for answer in &expected {
                match answer {
                    Some(witness) => lengths |= 1 << witness.moves().count(),
                    None => open += 1,
                }
            }
        }
        assert!(
            open > 0 && lengths & 0b11111 == 0b11111,
            "{open} {lengths:b}"
        );
    }
}
