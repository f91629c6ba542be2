//! A list of permutations that is a union of classes (SPEC.md, "Diametral lists").

use std::collections::BTreeSet;

use super::check::{Check, require};
use super::class::{Padded, class};
use super::memory::room_to_grow;
use super::pattern::Pattern;
use super::word::is_point;

/// The least member of each listed class, and the number of permutations in them.
#[derive(Clone, Default)]
pub struct List {
    pub classes: BTreeSet<Padded>,
    pub count: u64,
}

impl List {
    /// Adds the class of `order`, and tells whether it is new.
    pub fn add(&mut self, order: &[u8]) -> Check<bool> {
        room_to_grow(self.classes.len(), 0)?;
        let (least, size) = class(order);
        let is_new = self.classes.insert(least);
        self.count += size as u64 * u64::from(is_new);
        Ok(is_new)
    }

    pub fn has(&self, order: &[u8]) -> bool {
        self.classes.contains(&class(order).0)
    }

    /// Whether `pattern` has no wildcard, and the one permutation that it matches is listed.
    pub fn has_whole(&self, pattern: &Pattern) -> bool {
        let [current, target] = &pattern.words;
        let value = |x| target.tail().take_while(|&y| y != x).count() as u8 + 1;
        let order = || Vec::from_iter([0].into_iter().chain(current.tail().map(value)));
        current.tail().chain(target.tail()).all(is_point) && self.has(&order())
    }
}

/// The order of a member of a list for this size.
pub fn anchored(member: &[u8], size: u8) -> Check<Vec<u8>> {
    let fits = member.len() == size.into();
    require(fits, "permutation: it has another size")?;
    Ok([&[0], member].concat())
}

pub fn inverse(order: &[u8]) -> Vec<u8> {
    let mut places = order.to_vec();
    for (place, &value) in (0..).zip(order) {
        places[usize::from(value)] = place;
    }
    places
}
