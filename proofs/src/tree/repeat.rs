//! Repeats as `TdCert/Checker.lean` takes them.
//!
//! A certificate gives the symmetry alone. The Lean checker is also told which earlier case covers
//! the image, with which renaming and with which runs, so that it has nothing to find.

use tdcert_format::{Ancestor, Cut, Pattern, Side, Split, Symmetry, Word};

use super::tokens::{Tokens, WILDCARD};

/// The checker numbers earlier cases with two digits. Only a path through skips can have more: any
/// other has under 96 splits of at most 32 children.
const MOST_CASES: usize = 64 * 64;

pub struct Repeat {
    /// The word of the repeat's pattern that the earlier case's first word covers.
    pub word: Word,
    /// Whether the earlier case is read backwards.
    pub mirror: bool,
    /// The number of that case, counted from the latest.
    pub index: usize,
    /// For each label of that case, the point of the repeat's pattern that it stands for.
    pub names: Vec<u8>,
    /// For that case's first word, and its second.
    pub fits: [Fit; 2],
}

/// How a word of the earlier case covers one of the repeat's pattern.
pub struct Fit {
    /// The tokens after point 0 that go to the end of the image, and all before point 0 comes again.
    pub start: usize,
    pub tokens: usize,
    /// The tokens that each wildcard stands for.
    pub runs: Vec<usize>,
}

/// A word of the repeat's pattern, read forwards from just after the anchor up to and with it.
struct Image {
    tokens: Vec<u8>,
    start: usize,
}

/// The repeat at the end of `path`, in a tree for this size, if an earlier case covers it.
pub fn find(pattern: &Pattern, symmetry: Symmetry, path: &[Ancestor], size: u8) -> Option<Repeat> {
    let Symmetry {
        exchange,
        mirror,
        anchor,
    } = symmetry;
    let covered = |word: Word| if exchange { word.other() } else { word };
    let image = |word| Image::new(Tokens::new(pattern, covered(word)), anchor.label());
    let images = [image(Word::Current)?, image(Word::Target)?];

    let mut later: usize = path.iter().map(|above| usize::from(above.child)).sum();
    let mut names = vec![anchor.label()];
    for above in path.iter().take_while(|above| above.homes.is_none()) {
        // The split's new point, if a child has one, lies beside an older point.
        let Split(word, Cut(side, point)) = above.split;
        names.truncate(above.pattern.points());
        let older = *names.get(usize::from(point.label()))?;
        names.push(images[word as usize].beside(older, (side == Side::After) != mirror));

        for case in above
            .pattern
            .children(above.split, size)
            .take(above.child.into())
        {
            later -= 1;
            let fit =
                |word| images[word as usize].fit(&Tokens::new(&case, word).cyclic(mirror), &names);
            let fits = fit(word).and_then(|first| Some([first, fit(word.other())?]));
            if let Some(fits) = fits.filter(|_| later < MOST_CASES) {
                names.truncate(case.points());
                return Some(Repeat {
                    word: covered(word),
                    mirror,
                    index: later,
                    names,
                    fits,
                });
            }
        }
    }
    None
}

impl Image {
    fn new(word: Tokens, anchor: u8) -> Option<Self> {
        let mut tokens = word.cyclic(false);
        let start = (tokens.iter().position(|&token| token == anchor)? + 1) % tokens.len();
        tokens.rotate_left(start);
        Some(Image { tokens, start })
    }

    /// The token after a point, or before it. A wildcard has only wildcards beside it.
    fn beside(&self, point: u8, after: bool) -> u8 {
        let length = self.tokens.len();
        let step = if after { 1 } else { length - 1 };
        let position = self.tokens.iter().position(|&token| token == point);
        let position = position.filter(|_| point != WILDCARD);
        position.map_or(WILDCARD, |position| self.tokens[(position + step) % length])
    }

    /// `TdCert.covers`, for a word that has no two wildcards in a row and ends with point 0.
    fn fit(&self, general: &[u8], names: &[u8]) -> Option<Fit> {
        let (mut rest, mut runs, mut is_loose) = (self.tokens.iter(), Vec::new(), false);
        for &token in general {
            if token != WILDCARD {
                let name = Some(names[usize::from(token)]).filter(|&name| name != WILDCARD)?;
                match rest.position(|&found| found == name)? {
                    run if is_loose => runs.push(run),
                    0 => {}
                    _ => return None,
                }
            }
            is_loose = token == WILDCARD;
        }
        Some(Fit {
            start: self.start,
            tokens: self.tokens.len() - 1,
            runs,
        })
    }
}
