//! Goals, questions and answers as the shader lays them out.

use bytemuck::{Pod, Zeroable};
use tdcert_format::{Goal, MAX_POINTS, Pattern, Witness, Word};

use crate::Error;
use crate::replay::{Replay, Third};
use crate::shader::{
    CLOSED, CONTROL_BYTES, EXHAUSTED, LANES, MAX_MOVES, NO_SINGLE, PARAMETERS_BYTES, PASSES,
    PAUSED, QUESTION_BYTES,
};

/// What the device found for a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The first witness in the order of search. The host has replayed it.
    Closed(Witness),
    /// The search has no witness. That proves nothing about the pattern.
    Open,
    /// The search is among the longest of its batch, and is left to the caller: a few lanes at work
    /// would hold up the whole device. At most one search in 200 is.
    Unfinished,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Question {
    positions: [u32; 5],
    wildcards: [u32; 2],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Reply([u32; 4]);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Parameters {
    pub(crate) number: u32,
    pub(crate) steps: u32,
    pub(crate) first: u32,
    pub(crate) stragglers: u32,
    pub(crate) capacity: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tally {
    pub(crate) workgroups: [u32; 3],
    pub(crate) searches: u32,
    pub(crate) steps: u32,
    pub(crate) longest: u32,
}

pub(crate) type Tallies = [Tally; PASSES as usize + 1];

/// The control buffer, up to its queues.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Control {
    tallies: Tallies,
    closing: [u32; MAX_MOVES as usize + 1],
    most_moves: u32,
}

const _: () = {
    assert!(size_of::<Question>() == QUESTION_BYTES);
    assert!(size_of::<Parameters>() == PARAMETERS_BYTES);
    assert!(size_of::<Control>() + size_of::<u32>() == CONTROL_BYTES);
};

impl Control {
    /// For a submission that starts with this many searches.
    pub(crate) fn new(goal: &Goal, searches: u32) -> Self {
        let idle = Tally {
            workgroups: [0, 1, 1],
            ..Tally::zeroed()
        };
        let mut tallies = [idle; PASSES as usize + 1];
        tallies[0].workgroups[0] = searches.div_ceil(LANES);
        tallies[0].searches = searches;
        let closing = std::array::from_fn(|moves| {
            let bit = |adjacencies| u32::from(goal.is_met(moves, adjacencies)) << (adjacencies - 1);
            (1..=MAX_POINTS).map(bit).sum()
        });
        Control {
            tallies,
            closing,
            most_moves: MAX_MOVES.min(goal.bound().into()),
        }
    }
}

impl Question {
    pub(crate) fn new(pattern: &Pattern) -> Self {
        let mut positions = [0; 5];
        let (octets, _) = pattern.partners(Word::Current).as_chunks();
        for (number, &octet) in octets.iter().enumerate() {
            for (bit, plane) in positions.iter_mut().enumerate() {
                // The product gathers the low bit of each byte in its top byte.
                let low_bits = u64::from_le_bytes(octet) >> bit & 0x0101_0101_0101_0101;
                *plane |=
                    ((low_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32) << (8 * number);
            }
        }
        Question {
            positions,
            wildcards: Word::BOTH.map(|word| pattern.wildcards(word)),
        }
    }
}

impl Reply {
    pub(crate) fn is_paused(&self) -> bool {
        self.0[0] & 3 == PAUSED
    }

    pub(crate) fn answer(&self, goal: &Goal, pattern: &Pattern) -> Result<Answer, Error> {
        match self.0[0] & 3 {
            CLOSED => self
                .replay(goal, pattern)
                .map(Answer::Closed)
                .ok_or(Error::WrongAnswer(
                    "a witness that does not close its pattern",
                )),
            EXHAUSTED => Ok(Answer::Open),
            PAUSED => Ok(Answer::Unfinished),
            _ => Err(Error::WrongAnswer("no answer to a search")),
        }
    }

    /// The witness, if each of its moves can be made and together they meet the goal.
    fn replay(&self, goal: &Goal, start: &Pattern) -> Option<Witness> {
        let header = self.0[0];
        let (length, single) = (header >> 2 & 31, header >> 7 & 31);
        if length > MAX_MOVES || (single != NO_SINGLE && single >= length) {
            return None;
        }
        let third = Third {
            t: (header >> 12 & 31) as u8,
            late: header >> 17 & 1 == 1,
        };
        let (mut replay, mut witness) = (Replay::new(start), Witness::default());
        for index in 0..length {
            let place = index as usize + 3;
            let field = self.0[place / 5] >> (6 * (place % 5));
            let (word, u) = (Word::BOTH[field as usize >> 5 & 1], (field & 31) as u8);
            witness.push(replay.make(word, u, (index == single).then_some(third))?);
        }
        goal.is_met(length as usize, replay.adjacencies())
            .then_some(witness)
    }
}

#[cfg(test)]
mod tests {
    use tdcert_format::{Move, Permutation, Point};

    use super::*;

    #[test]
    fn only_a_marked_reply_with_a_true_witness_is_an_answer() {
        // With TD(2) = 1, the two adjacencies of the pattern would close it with no move.
        let goal = Goal::new(&[0, 0, 2, 2], 1);
        let pattern =
            Pattern::of_permutation(&Permutation::new(vec![1, 3, 4, 2]).unwrap()).unwrap();
        let answer = |header| Reply([header, 0, 0, 0]).answer(&goal, &pattern);
        let doubles = |length: u32, u: u32| CLOSED | length << 2 | NO_SINGLE << 7 | u << 18;

        let witness = [Move::Double(Word::Current, Point::new(1))]
            .into_iter()
            .collect();
        assert_eq!(answer(doubles(1, 1)), Ok(Answer::Closed(witness)));
        assert_eq!(answer(EXHAUSTED), Ok(Answer::Open));
        assert_eq!(answer(0), Err(Error::WrongAnswer("no answer to a search")));
        // Too few moves, a move at an adjacency, a point that is not there, and too many moves.
        for header in [doubles(0, 0), doubles(1, 0), doubles(1, 5), doubles(31, 1)] {
            assert!(
                answer(header)
                    .unwrap_err()
                    .to_string()
                    .contains("does not close")
            );
        }
    }
}
