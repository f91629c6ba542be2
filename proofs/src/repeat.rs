//! Repeats as `TdCert/Checker.lean` takes them.
//!
//! A certificate gives the symmetry alone. The Lean checker is also told which earlier case covers
//! the image, and with which renaming, so that it has nothing to find.

use std::fmt;

use tdcert_format::{Ancestor, Certificate, Cut, Lemma, Node, Pattern, ReadError};
use tdcert_format::{Side, Split, Symmetry, Word};

use crate::project::list;
use crate::tokens::{Tokens, WILDCARD};

/// A repeat. It prints as a Lean term.
pub struct LeanRepeat {
    pub exchange: bool,
    pub mirror: bool,
    /// The number of the earlier case, counted from the latest. It must be below 64², which only a
    /// path through skips can pass: any other has under 96 splits of at most 32 children.
    pub index: usize,
    /// For each label of that case, the point of the repeat's pattern that it stands for.
    pub names: Vec<u8>,
}

impl LeanRepeat {
    /// The repeat at the end of `path`, in a tree for this size, if an earlier case covers it.
    pub fn find(
        pattern: &Pattern,
        symmetry: Symmetry,
        path: &[Ancestor],
        size: u8,
    ) -> Option<Self> {
        let (exchange, mirror) = (symmetry.exchange, symmetry.mirror);
        let anchor = symmetry.anchor.label();
        let read = |word| Tokens::new(pattern, word).read_from(anchor, mirror);
        let mut image = [read(Word::Current)?, read(Word::Target)?];
        image.rotate_left(exchange.into());

        let mut later: usize = path.iter().map(|above| usize::from(above.child)).sum();
        let mut names = vec![anchor];
        for above in path.iter().take_while(|above| above.homes.is_none()) {
            // The split's new point, if a child has one, lies beside an older point.
            let Split(word, Cut(side, point)) = above.split;
            names.truncate(above.pattern.points());
            let older = *names.get(usize::from(point.label()))?;
            names.push(beside(&image[word as usize], side, older));

            let children = above.pattern.children(above.split, size);
            for case in children.take(above.child.into()) {
                later -= 1;
                let fits = |word| covers(&case, word, &names, &image[word as usize]);
                if later < 64 * 64 && Word::BOTH.into_iter().all(fits) {
                    names.truncate(case.points());
                    return Some(LeanRepeat {
                        exchange,
                        mirror,
                        index: later,
                        names,
                    });
                }
            }
        }
        None
    }
}

/// The token on one side of a point in a cyclic word. A wildcard has only wildcards beside it.
fn beside(word: &[u8], side: Side, point: u8) -> u8 {
    let step = match side {
        Side::After => 1,
        Side::Before => word.len() - 1,
    };
    let position = word.iter().position(|&token| token == point);
    let position = position.filter(|_| point != WILDCARD);
    position.map_or(WILDCARD, |position| word[(position + step) % word.len()])
}

/// `TdCert.Repeat.covers`, for one word of `case`. `image` starts with its anchor.
fn covers(case: &Pattern, word: Word, names: &[u8], image: &[u8]) -> bool {
    let mut rest = image.iter();
    let mut loose = false;
    for (position, &label) in case.labels(word)[..case.points()].iter().enumerate() {
        let name = names[usize::from(label)];
        let passed = rest.position(|&token| token == name);
        if name == WILDCARD || passed.is_none_or(|passed| passed > 0 && !loose) {
            return false;
        }
        loose = case.wildcards(word) >> position & 1 == 1;
    }
    loose || rest.next().is_none()
}

/// Whether the case tree of `lemma` has a repeat.
pub fn has_repeats(certificate: &Certificate, lemma: &Lemma) -> Result<bool, ReadError> {
    for number in 0..lemma.chunks() {
        let mut steps = certificate.tree_chunk(lemma, number)?.steps;
        let mut nodes = std::iter::from_fn(|| Node::read(&mut steps));
        if nodes.any(|node| matches!(node, Node::Repeat(_))) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl fmt::Display for LeanRepeat {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (exchange, mirror, index) = (self.exchange, self.mirror, self.index);
        let names = list(&self.names, " ");
        write!(out, "⟨{exchange}, {mirror}, {index}, {names}⟩")
    }
}
