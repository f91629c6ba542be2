//! The Lean checker's `Rule`: which splits a tree may make, and what closes its leaves.

use std::fmt;

use tdcert_format::{Move, Pattern, Split};

use super::MAX_MOVES;
use super::list::List;
use crate::bits::Bits;

/// It prints as a Lean term.
pub struct Rule<'a> {
    /// The instances have this size or, unless it is `exact`, a greater one.
    least: usize,
    exact: bool,
    /// The adjacencies that a leaf owes, by its number of moves.
    owed: Vec<u8>,
    /// The tree's own list of exceptions.
    pub listed: Option<&'a List>,
    /// The list that its leaves may cite, and the most moves of such a leaf.
    pub cited: Option<(&'a List, u8)>,
}

/// What closes a leaf.
#[derive(Clone, Copy)]
pub enum Closing {
    /// The bound for the size that is left when this many adjacencies are contracted.
    Contraction(u8),
    /// The cited list, whose size is left when all adjacencies are contracted.
    Citation,
    Listed,
}

impl<'a> Rule<'a> {
    /// `owed` gives the adjacencies that close a leaf of that many moves, if any number does.
    pub fn new(least: usize, exact: bool, owed: impl Fn(usize) -> Option<u8>) -> Self {
        Rule {
            least,
            exact,
            owed: (0..=MAX_MOVES).map_while(owed).collect(),
            listed: None,
            cited: None,
        }
    }

    /// Its own list and the cited one, as far as it has them.
    pub fn lists(&self) -> impl Iterator<Item = &'a List> {
        self.listed
            .into_iter()
            .chain(self.cited.map(|(list, _)| list))
    }

    pub fn has_lists(&self) -> bool {
        self.lists().next().is_some()
    }

    /// The size that its patterns are split for.
    pub fn size(&self) -> u8 {
        if self.exact {
            self.least as u8
        } else {
            Pattern::ANY_SIZE
        }
    }

    /// Whether the children of a split leave no instance out.
    pub fn allows(&self, pattern: &Pattern, Split(word, _): Split) -> bool {
        pattern.wildcards(word).count_ones() > 1 || pattern.points() <= self.least
    }

    /// What closes the leaf whose `moves` lead to the pattern `end`, if anything does.
    pub fn closing(&self, moves: &[Move], end: &Pattern) -> Option<Closing> {
        let (moves, adjacencies) = (moves.len(), end.adjacencies());
        let serves = |(list, most): (&List, u8)| {
            let is_its_size = adjacencies + usize::from(list.size) == self.least;
            is_its_size && moves <= most.into() && list.is_avoided_by(end)
        };
        match self.owed.get(moves) {
            Some(&owed) if adjacencies >= owed.into() => Some(Closing::Contraction(owed)),
            _ if moves == 0 && self.listed.is_some_and(|list| list.has_whole(end)) => {
                Some(Closing::Listed)
            }
            _ => self.cited.is_some_and(serves).then_some(Closing::Citation),
        }
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (least, table) = (self.least, Bits::from(self.owed.clone()));
        if !self.has_lists() {
            return write!(out, "(.contracting {least} {} {table})", self.exact);
        }
        let listed = self.listed.map_or("#[]".into(), List::name);
        let cited = self.cited.map_or("0 #[] 0".into(), |(list, moves)| {
            format!("{} {} {moves}", list.size, list.name())
        });
        write!(out, "(.listing {least} {table} {listed} {cited})")
    }
}
