//! Lists of exceptions, as `TdCert/ListChecker.lean` takes them (SPEC.md, "Lists of exceptions").

use std::cell::OnceCell;
use std::collections::HashSet;

use tdcert_format::{Chunk, Pattern, Permutation, ReadError, Shadow};

use crate::lemmas::Entry;

/// The most permutations of a list, which is also the most that a tree may cite.
const MAX_MEMBERS: usize = 1 << 17;

/// It holds every permutation of its size that needs more than `bound` moves.
pub struct List {
    /// The lemma's number, counted from 1.
    pub number: usize,
    pub size: u8,
    pub bound: u8,
    /// One of each class, for a class and that of its inverse together.
    classes: Vec<Permutation>,
    /// Each with point 0 in front.
    members: HashSet<Vec<u8>>,
    /// None inside if the list is too large to cite.
    shadow: OnceCell<Option<Shadow>>,
}

impl List {
    /// The list of a lemma, or none if it is too long.
    pub fn read(entry: &Entry, size: u8, bound: u8) -> Result<Option<Self>, ReadError> {
        let (mut classes, mut all) = (Vec::new(), HashSet::new());
        for number in 0..entry.lemma.chunks() {
            let Chunk::Exceptions { members, .. } = entry.certificate.chunk(entry.lemma, number)?
            else {
                continue;
            };
            for member in members {
                if member.values().len() == size.into() && !all.contains(&anchored(&member)) {
                    all.extend(images(&anchored(&member)));
                    classes.push(member);
                }
                if all.len() > MAX_MEMBERS {
                    return Ok(None);
                }
            }
        }
        Ok(Some(List {
            number: entry.number,
            size,
            bound,
            classes,
            members: all,
            shadow: OnceCell::new(),
        }))
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    /// The name of its Lean definition.
    pub fn name(&self) -> String {
        format!("list{}", self.number)
    }

    /// That definition.
    pub fn definition(&self) -> String {
        let (name, size) = (self.name(), self.size);
        let mut text = format!("def {name} : Members := .ofClasses {size} \"\n");
        for member in &self.classes {
            text.extend(member.values().iter().map(|value| format!("{value:02x}")));
            text.push('\n');
        }
        text + "\""
    }

    /// Whether `pattern` has no wildcard, and the one permutation that it matches is listed.
    pub fn has_whole(&self, pattern: &Pattern) -> bool {
        let whole = pattern.permutation();
        whole.is_some_and(|whole| self.members.contains(&anchored(&whole)))
    }

    /// Whether a tree may cite the list, and `pattern` matches no member once it is contracted.
    pub fn is_avoided_by(&self, pattern: &Pattern) -> bool {
        let build = || Shadow::citable(self.size, self.classes.iter().cloned());
        let shadow = self.shadow.get_or_init(build).as_ref();
        shadow.is_some_and(|shadow| !pattern.matches_member(shadow))
    }
}

fn anchored(member: &Permutation) -> Vec<u8> {
    [&[0], member.values()].concat()
}

/// The class of `order` and that of its inverse, perhaps with repeats.
fn images(order: &[u8]) -> Vec<Vec<u8>> {
    let points = order.len();
    let mut inverse = vec![0; points];
    for (position, &value) in (0..).zip(order) {
        inverse[usize::from(value)] = position;
    }
    let mut images = Vec::new();
    for order in [order, &inverse] {
        // A step of `points - 1` goes backwards.
        for (start, step) in (0..points).flat_map(|start| [(start, 1), (start, points - 1)]) {
            let value = |count: usize| {
                let [here, first] = [order[(start + count * step) % points], order[start]];
                ((usize::from(here) + points - usize::from(first)) * step % points) as u8
            };
            images.push((0..points).map(value).collect());
        }
    }
    images
}
