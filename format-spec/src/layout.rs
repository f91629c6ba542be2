//! Checks all that a certificate must meet before any of its proofs is read.

use std::mem::discriminant;

use crate::chunk::MAX_CHUNKS;
use crate::{
    BRACELET_SIZES, Certificate, Chunk, DiametralPart, Lemma, MAX_POINTS, MAX_RESIDUALS,
    MAX_SEARCH_STATES, MAX_SEARCH_WORK, Permutation, ReadError,
};

/// The most nodes or cases in one chunk.
const MAX_WORK: u64 = 1 << 24;
/// Nine bytes hold no more.
const MAX_NUMBER: u64 = (1 << 63) - 1;

/// A place in a lemma: the number of stages after it, and a path or a key.
type Place<'a> = (u64, &'a [u8]);

/// What the chunks so far add up to.
#[derive(Default)]
struct Totals {
    chunks: usize,
    search_work: u64,
    /// Those of the lemma being read.
    residuals: usize,
}

impl Certificate {
    /// Reads the whole file, and refuses it as the verifier does for any fault of layout: in the hash
    /// chain, the fields, the stated limits, the way that chunks join, or the index.
    ///
    /// It reads no steps, and so derives no pattern and no stage.
    pub fn check_layout(&self) -> Result<(), ReadError> {
        if self.lemmas().is_empty() {
            return Err(ReadError::Layout(self.size(), "there is no lemma"));
        }
        let mut totals = Totals::default();
        let mut lemmas = self.lemmas().iter();
        lemmas.try_for_each(|lemma| self.check_lemma(lemma, &mut totals))
    }

    fn check_lemma(&self, lemma: &Lemma, totals: &mut Totals) -> Result<(), ReadError> {
        let first = self.chunk(lemma, 0)?;
        let (claim, mut work) = (first.clone().claim(), 0);
        let mut due: Place = (span(&first)[0].0, &[]);
        totals.residuals = 0;
        for number in 0..lemma.chunks() {
            let fault = |why| ReadError::Layout(lemma.offset(number), why);
            let require = |holds: bool, why| holds.then_some(()).ok_or(fault(why));
            let chunk = self.chunk(lemma, number)?;
            require(totals.admit(&chunk), "a field is out of its range")?;

            let [from, to] = span(&chunk);
            let is_same =
                discriminant(&chunk) == discriminant(&first) && chunk.cites() == first.cites();
            let joins = is_same && chunk.clone().claim() == claim && from == due;
            require(joins, "the chunk does not start where it must")?;
            due = to;

            work += chunk.work();
            let is_last = number + 1 == lemma.chunks();
            let is_indexed = chunk.ends_lemma() == is_last && (!is_last || work == lemma.work());
            require(is_indexed, "the index does not describe this lemma")?;
        }
        Ok(())
    }
}

/// Where a chunk starts, and where the next chunk of its lemma must.
fn span<'a>(chunk: &Chunk<'a>) -> [Place<'a>; 2] {
    match *chunk {
        Chunk::Tree(tree) | Chunk::Exceptions { tree, .. } | Chunk::CitingTree { tree, .. } => {
            [(0, tree.from), (0, tree.to)]
        }
        Chunk::Linear(tree) => [(0, tree.from), (0, tree.to)],
        Chunk::Diametral(_, DiametralPart::Tree { from, to, .. }) => [(0, from), (0, to)],
        Chunk::Bracelets(ref cases) => {
            let later = cases.later.saturating_sub(cases.to.is_empty().into());
            [(cases.later, cases.from), (later, cases.to)]
        }
        Chunk::Diametral(_, DiametralPart::Classes { .. } | DiametralPart::Exceptions)
        | Chunk::Trailer(_)
        | Chunk::Sorting { .. }
        | Chunk::LowerBound { .. }
        | Chunk::ParityBound { .. } => [(0, &[]); 2],
    }
}

impl Totals {
    /// Counts `chunk`, and tells whether its fields and the totals are within their limits.
    fn admit(&mut self, chunk: &Chunk) -> bool {
        let is_size = |size: u8| (1..MAX_POINTS).contains(&size.into());
        let have_size = |members: &[Permutation], size: u8| {
            members.iter().all(|one| one.values().len() == size.into())
        };
        let is_tree = |steps: &[u8]| chunk.work() <= MAX_WORK && !steps.is_empty();
        let mut is_search = |states: u64| {
            self.search_work = self.search_work.saturating_add(chunk.work());
            states <= MAX_SEARCH_STATES && self.search_work <= MAX_SEARCH_WORK
        };
        let fits = match chunk {
            Chunk::Trailer(_) => false,
            Chunk::Tree(tree) | Chunk::CitingTree { tree, .. } => {
                is_size(tree.size) && is_tree(tree.steps)
            }
            Chunk::Exceptions { members, tree, .. } => {
                have_size(members, tree.size) && is_size(tree.size) && is_tree(tree.steps)
            }
            Chunk::Linear(tree) => {
                let claim = tree.claim;
                ![claim.q, claim.p, claim.first, claim.width].contains(&0) && is_tree(tree.steps)
            }
            Chunk::Sorting { permutation, moves } => {
                let end = permutation.values().len() as u16 + 1;
                let mut cuts = moves
                    .iter()
                    .map(|step| [0, step.i, step.j, step.k, end + 1]);
                cuts.all(|cuts| cuts.is_sorted_by(|a, b| a < b))
            }
            Chunk::LowerBound { states, .. } | Chunk::ParityBound { states, .. } => {
                is_search(*states)
            }
            Chunk::Diametral(claim, part) => {
                let part_fits = match part {
                    DiametralPart::Tree { steps, .. } => is_tree(steps),
                    DiametralPart::Classes {
                        members, states, ..
                    } => have_size(members, claim.size) && is_search(*states),
                    DiametralPart::Exceptions => true,
                };
                is_size(claim.size) && (1..=MAX_NUMBER).contains(&claim.count) && part_fits
            }
            Chunk::Bracelets(cases) => {
                self.residuals += cases.residuals.len();
                BRACELET_SIZES.contains(&cases.size)
                    && cases.later <= MAX_NUMBER
                    && cases.work <= MAX_WORK
                    && (cases.to.is_empty() || cases.from < cases.to)
                    && self.residuals <= MAX_RESIDUALS
            }
        };
        self.chunks += 1;
        fits && self.chunks <= MAX_CHUNKS
    }
}
