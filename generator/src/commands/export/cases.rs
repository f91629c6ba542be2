//! The cases of a certificate that witness batches can hold, and the user's choice among them.
//!
//! Each kind of proof that stores witnesses has an arm in `sources`, which counts its cases, and
//! one in `visit`, which turns the chosen ones into sortings.

use std::num::NonZero;
use std::ops::RangeInclusive;

use tdcert::Sorter;
use tdcert_format::{
    Certificate, Chunk, Node, Pattern, Permutation, ReadError, Transposition, TreeReader, Word,
};

use super::lean::Stop;

/// A chunk with witnesses.
pub struct Source {
    /// The index of its lemma, and its number in that lemma.
    lemma: usize,
    chunk: usize,
    cases: u64,
}

/// A permutation that `moves` sort, and the number of moves that its lemma allows.
pub struct Sorting {
    pub permutation: Permutation,
    pub moves: Vec<Transposition>,
    pub bound: usize,
}

/// Decides for each case in turn whether it is exported.
pub struct Choice {
    /// How many cases are still to come before the range, and in it.
    before: u64,
    inside: u64,
    wanted: u64,
    random: fastrand::Rng,
}

impl Source {
    pub fn cases(&self) -> u64 {
        self.cases
    }
}

impl Choice {
    /// All of `range`, counted from 1, or a uniform sample of it.
    pub fn new(range: RangeInclusive<u64>, sample: Option<NonZero<u64>>, seed: u64) -> Self {
        let before = range.start() - 1;
        let inside = range.end() - before;
        Choice {
            before,
            inside,
            wanted: sample.map_or(inside, |sample| inside.min(sample.get())),
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// How many cases it has yet to take.
    pub fn count(&self) -> u64 {
        self.wanted
    }

    fn takes_next(&mut self) -> bool {
        if self.before > 0 || self.wanted == 0 {
            self.before = self.before.saturating_sub(1);
            return false;
        }
        let taken = self.random.u64(..self.inside) < self.wanted;
        self.inside -= 1;
        self.wanted -= u64::from(taken);
        taken
    }
}

/// The chunks with witnesses, of one lemma counted from 1 or of all.
pub fn sources(
    certificate: &Certificate,
    only: Option<NonZero<usize>>,
) -> Result<Vec<Source>, ReadError> {
    let mut sources = Vec::new();
    for (lemma, entry) in certificate.lemmas().iter().enumerate() {
        if only.is_some_and(|only| only.get() != lemma + 1) {
            continue;
        }
        for chunk in 0..entry.chunks() {
            let cases = match certificate.chunk(entry, chunk)? {
                Chunk::Tree(_) => {
                    let mut reader = TreeReader::new(certificate, entry, chunk..chunk + 1)?;
                    let mut leaves = 0;
                    while let Some((_, node)) = reader.read()? {
                        leaves += u64::from(matches!(node, Node::Leaf(_)));
                    }
                    leaves
                }
                Chunk::Sorting { .. } => 1,
                _ => break,
            };
            sources.push(Source {
                lemma,
                chunk,
                cases,
            });
        }
    }
    Ok(sources)
}

/// Hands `export` the sorting of each chosen case, in order.
pub fn visit(
    certificate: &Certificate,
    sources: &[Source],
    mut choice: Choice,
    sorter: &mut Sorter,
    mut export: impl FnMut(Sorting) -> Result<(), Stop>,
) -> Result<(), Stop> {
    for source in sources {
        let taken: Vec<bool> = (0..source.cases).map(|_| choice.takes_next()).collect();
        if !taken.contains(&true) {
            continue;
        }
        let (entry, chunk) = (&certificate.lemmas()[source.lemma], source.chunk);
        match certificate.chunk(entry, chunk)? {
            Chunk::Tree(head) => {
                let mut reader = TreeReader::new(certificate, entry, chunk..chunk + 1)?;
                let mut taken = taken.into_iter();
                while let Some((pattern, node)) = reader.read()? {
                    if matches!(node, Node::Leaf(_)) && taken.next() == Some(true) {
                        let permutation = instance(&pattern, head.size);
                        let (moves, bound) = sorter.sort(&permutation, Some(source.lemma + 1))?;
                        export(Sorting {
                            permutation,
                            moves,
                            bound: bound.into(),
                        })?;
                    }
                }
            }
            Chunk::Sorting { permutation, moves } => export(Sorting {
                permutation,
                bound: moves.len(),
                moves,
            })?,
            _ => {}
        }
    }
    Ok(())
}

/// A permutation of `size` items that `pattern` matches. The unlabelled points are dealt to the
/// wildcards in turn, upwards in one word and downwards in the other, so that few are adjacencies.
fn instance(pattern: &Pattern, size: u8) -> Permutation {
    let points = pattern.points();
    let [current, target] = Word::BOTH.map(|word| {
        let mut gaps: Vec<Vec<u8>> = (0..points).map(|p| vec![pattern.labels(word)[p]]).collect();
        let wildcards = (0..points).filter(|gap| pattern.wildcards(word) >> gap & 1 == 1);
        let mut unlabelled = Vec::from_iter(points as u8..=size);
        if word == Word::Target {
            unlabelled.reverse();
        }
        for (point, gap) in unlabelled.into_iter().zip(wildcards.cycle()) {
            gaps[gap].push(point);
        }
        gaps.concat()
    });
    let rank = |point| target.iter().position(|other| other == point);
    let values = current[1..].iter().flat_map(rank).map(|rank| rank as u8);
    Permutation::new(values.collect()).expect("a word that lacks points has a wildcard")
}
