//! When a leaf is closed (SPEC.md, "Leaves").

use std::sync::Arc;

use crate::{Linear, MAX_POINTS, Pattern, Shadow, Witness};

/// The claim TD(n) ≤ B, together with the upper bounds that its leaves may cite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    size: u8,
    bound: u8,
    /// The most moves that a leaf may use, by the number of adjacencies that it leaves.
    allowed: [Option<u8>; MAX_POINTS + 1],
    /// The claim of a size-free tree, which takes the place of the size and the bound.
    linear: Option<Linear>,
    repeats: bool,
    doubles_from: u8,
    /// Whether it is the goal of a list of exceptions.
    has_exceptions: bool,
    /// The list that leaves may cite, and the most moves of such a leaf.
    cited: Option<(Arc<Shadow>, u8)>,
}

impl Goal {
    /// The goal TD(n) ≤ `bound`, where `smaller[m]` bounds TD(m) for each m from 0 to n − 1.
    ///
    /// # Panics
    /// If n, the length of `smaller`, is not from 1 to 31.
    pub fn new(smaller: &[u8], bound: u8) -> Self {
        let size = smaller.len();
        assert!(
            (1..MAX_POINTS).contains(&size),
            "a case tree has a size from 1 to 31"
        );
        let allowed = std::array::from_fn(|adjacencies| {
            bound.checked_sub(*smaller.get(size.saturating_sub(adjacencies))?)
        });
        Goal {
            size: size as u8,
            bound,
            allowed,
            linear: None,
            repeats: false,
            doubles_from: u8::MAX,
            has_exceptions: false,
            cited: None,
        }
    }

    /// The goal of a size-free tree. Its size is the greatest that a pattern can serve, and its
    /// bound is the most moves of a leaf.
    ///
    /// # Panics
    /// If `claim.q` is 0.
    #[doc(hidden)]
    pub fn size_free(claim: Linear) -> Self {
        let moves = |adjacencies: usize| {
            let paid = adjacencies.min(claim.width.into()) * usize::from(claim.p);
            u8::try_from(paid / usize::from(claim.q)).unwrap_or(u8::MAX)
        };
        Goal {
            size: MAX_POINTS as u8 - 1,
            bound: moves(MAX_POINTS),
            allowed: std::array::from_fn(|count| (count > 0).then(|| moves(count))),
            linear: Some(claim),
            repeats: false,
            doubles_from: u8::MAX,
            has_exceptions: false,
            cited: None,
        }
    }

    /// The same goal, for a tree that may or may not have repeats.
    #[must_use]
    #[doc(hidden)]
    pub fn with_repeats(self, repeats: bool) -> Self {
        Goal { repeats, ..self }
    }

    /// Whether the tree may have repeats. By default it has none.
    #[doc(hidden)]
    pub fn has_repeats(&self) -> bool {
        self.repeats
    }

    /// The same goal, with the advice to try only double moves on patterns of this many points or more.
    #[doc(hidden)]
    #[must_use]
    pub fn with_doubles_from(self, doubles_from: u8) -> Self {
        Goal {
            doubles_from,
            ..self
        }
    }

    /// The fewest points of a pattern that is to get double moves alone.
    #[doc(hidden)]
    pub fn doubles_from(&self) -> u8 {
        self.doubles_from
    }

    /// Whether single moves are worth trying on `pattern`. By default they are.
    #[doc(hidden)]
    #[inline]
    pub fn wants_singles(&self, pattern: &Pattern) -> bool {
        pattern.points() < self.doubles_from.into()
    }

    /// The same goal, for a tree that lists the permutations which refute it.
    #[must_use]
    pub fn with_exceptions(self) -> Self {
        Goal {
            has_exceptions: true,
            ..self
        }
    }

    /// Whether its tree lists the permutations that refute it.
    pub fn has_exceptions(&self) -> bool {
        self.has_exceptions
    }

    /// The same goal, for a tree whose leaves may cite the list of the exceptions to `bound`.
    #[must_use]
    pub fn citing(self, list: Arc<Shadow>, bound: u8) -> Self {
        let cited = self.bound.checked_sub(bound).map(|moves| (list, moves));
        Goal { cited, ..self }
    }

    /// The list that its leaves may cite.
    pub fn cited(&self) -> Option<&Shadow> {
        self.cited.as_ref().map(|(list, _)| &**list)
    }

    /// The list that closes a leaf of this many moves and adjacencies, if it matches no member.
    #[inline]
    pub fn list_for(&self, moves: usize, adjacencies: usize) -> Option<&Shadow> {
        let (list, most) = self.cited.as_ref()?;
        let has_its_size = adjacencies + usize::from(list.size()) == self.size.into();
        (has_its_size && moves <= (*most).into()).then_some(list)
    }

    /// The claim, if this is the goal of a size-free tree.
    #[doc(hidden)]
    pub fn linear(&self) -> Option<Linear> {
        self.linear
    }

    /// The size n of the permutations.
    pub fn size(&self) -> u8 {
        self.size
    }

    /// The bound B.
    pub fn bound(&self) -> u8 {
        self.bound
    }

    /// Whether a leaf of this many moves, which leave this many adjacencies, is closed.
    #[inline]
    pub fn is_met(&self, moves: usize, adjacencies: usize) -> bool {
        matches!(self.allowed.get(adjacencies), Some(&Some(most)) if moves <= most.into())
    }

    /// Replays `witness` on `pattern`, and tells whether it makes a closed leaf. The tests of the searches
    /// and of the verifier share it as their oracle. The prover replays no witness.
    pub fn is_closed_by(&self, pattern: &Pattern, witness: &Witness) -> bool {
        let end = witness
            .moves()
            .try_fold(*pattern, |pattern, step| pattern.after(step));
        end.is_some_and(|end| {
            let (moves, adjacencies) = (witness.moves().count(), end.adjacencies());
            let list = self.list_for(moves, adjacencies);
            self.is_met(moves, adjacencies) || list.is_some_and(|list| !end.matches_member(list))
        })
    }
}
