//! The upper bounds that a certificate claims, and the choice among them.

use std::collections::{BTreeMap, HashMap};

use tdcert_format::{Certificate, Chunk, Linear, Permutation, ReadError, Transposition};

use super::{CompletionError, Sorting};

/// How a lemma bounds the distance of every permutation of a size.
#[derive(Clone, Copy)]
pub enum ProofKind {
    Tree,
    /// A list of exceptions, for a permutation that it does not list.
    Exceptions,
    Bracelets,
    SizeFree(Linear),
}

/// A lemma, and the moves that it may still spend on the permutation in hand.
#[derive(Clone, Copy)]
pub struct Citation {
    /// Its index among the lemmas.
    pub lemma: usize,
    pub method: ProofKind,
    pub bound: usize,
}

impl Citation {
    pub fn open(self) -> CompletionError {
        CompletionError::OpenLeaf(self.lemma + 1)
    }

    /// What is left after this many moves.
    pub fn after(self, moves: usize) -> Result<Self, CompletionError> {
        let bound = self.bound.checked_sub(moves).ok_or(self.open())?;
        Ok(Citation { bound, ..self })
    }
}

#[derive(Default)]
pub struct Claims {
    /// For each size, the lemmas that are better than all before them.
    diameters: BTreeMap<usize, Vec<Citation>>,
    size_free: Vec<(usize, Linear)>,
    /// For each size, the last list of exceptions so far.
    lists: HashMap<u8, Citation>,
    /// For the index of each lemma that cites a list, the size of that list and its lemma.
    cited_lists: HashMap<usize, (usize, Citation)>,
    /// The shortest stored sorting of each permutation, after the index of its lemma.
    sortings: HashMap<Permutation, (usize, Vec<Transposition>)>,
}

impl Claims {
    pub fn read(certificate: &Certificate) -> Result<Self, ReadError> {
        let mut claims = Claims::default();
        for (lemma, entry) in certificate.lemmas().iter().enumerate() {
            let chunk = certificate.chunk(entry, 0)?;
            let list = claims.lists.get(&chunk.cites());
            claims
                .cited_lists
                .extend(list.map(|&list| (lemma, (chunk.cites().into(), list))));
            match chunk {
                Chunk::Exceptions { tree, .. } => {
                    let (method, bound) = (ProofKind::Exceptions, tree.bound.into());
                    claims.lists.insert(
                        tree.size,
                        Citation {
                            lemma,
                            method,
                            bound,
                        },
                    );
                }
                Chunk::Tree(head) | Chunk::CitingTree { tree: head, .. } => {
                    claims.add(lemma, ProofKind::Tree, head.size, head.bound)
                }
                Chunk::Bracelets(head) => {
                    claims.add(lemma, ProofKind::Bracelets, head.size, head.bound);
                }
                Chunk::Linear(head) if head.claim.p == 0 || head.claim.q == 0 => {
                    return Err(ReadError::Malformed(entry.bytes().start));
                }
                Chunk::Linear(head) => claims.size_free.push((lemma, head.claim)),
                Chunk::Sorting { permutation, moves } => {
                    let earlier = claims.sortings.get(&permutation);
                    if earlier.is_none_or(|(_, best)| moves.len() < best.len()) {
                        claims.sortings.insert(permutation, (lemma, moves));
                    }
                }
                _ => {}
            }
        }
        Ok(claims)
    }

    fn add(&mut self, lemma: usize, method: ProofKind, size: u8, bound: u8) {
        let (earlier, bound) = (self.diameters.entry(size.into()).or_default(), bound.into());
        if earlier.last().is_none_or(|best| bound < best.bound) {
            earlier.push(Citation {
                lemma,
                method,
                bound,
            });
        }
    }

    /// The proof with the least bound for `size` among the first `lemmas` lemmas.
    pub fn best(&self, size: usize, lemmas: usize) -> Result<Citation, CompletionError> {
        let trees = self.size_free.iter().filter(|one| one.0 < lemmas);
        let trees = trees.filter_map(|&(lemma, claim)| by_induction(lemma, claim, size));
        let all = self.diameter(size, lemmas).into_iter().chain(trees);
        all.min_by_key(|proof| proof.bound)
            .ok_or_else(|| CompletionError::Uncovered {
                size,
                covered: self.covered(lemmas),
            })
    }

    /// A stored sorting of `permutation` that beats the lemmas for its size, after its index.
    pub fn shorter_sorting(&self, permutation: &Permutation) -> Option<(usize, Sorting)> {
        let (lemma, moves) = self.sortings.get(permutation)?;
        let general = self.best(permutation.values().len(), usize::MAX).ok();
        let sorting = Sorting {
            permutation: permutation.clone(),
            moves: moves.clone(),
            bound: moves.len(),
        };
        let is_shorter = general.is_none_or(|proof| moves.len() < proof.bound);
        is_shorter.then_some((*lemma, sorting))
    }

    /// The proof that `proof` cites when `size` of its `whole` items are left, if that is within
    /// its bound. A chain of citations ends, since each is for fewer items or of an earlier lemma.
    pub fn cited(&self, proof: Citation, size: usize, whole: usize) -> Option<Citation> {
        let itself = match proof.method {
            ProofKind::SizeFree(claim) if size < whole => by_induction(proof.lemma, claim, size),
            _ => None,
        };
        let fits = |cited: &Citation| cited.bound <= proof.bound;
        let list = self
            .cited_lists
            .get(&proof.lemma)
            .filter(|list| list.0 == size);
        let cited = itself.or_else(|| self.diameter(size, proof.lemma));
        cited.filter(fits).or(list.map(|list| list.1).filter(fits))
    }

    fn diameter(&self, size: usize, lemmas: usize) -> Option<Citation> {
        let proofs = self.diameters.get(&size)?;
        proofs.iter().rfind(|proof| proof.lemma < lemmas).copied()
    }

    /// The sizes that the first `lemmas` lemmas cover, in words.
    fn covered(&self, lemmas: usize) -> String {
        let trees = self.size_free.iter().filter(|one| one.0 < lemmas);
        let onwards = trees.map(|&(_, claim)| least_size(claim)).min();
        let sizes = self.diameters.keys().copied();
        let sizes: Vec<usize> = sizes
            .filter(|&size| self.diameter(size, lemmas).is_some())
            .collect();
        let runs = sizes.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        });
        let runs: Vec<String> = runs
            .chain(onwards.map(|size| format!("{size} and up")))
            .collect();
        match (&runs[..], &sizes[..]) {
            ([], _) => "no size".into(),
            ([_], [size]) => format!("size {size}"),
            _ => format!("sizes {}", runs.join(", ")),
        }
    }
}

/// The adjacencies that a leaf of this many moves owes in a size-free tree.
pub fn owed(claim: Linear, moves: usize) -> usize {
    let owed = (moves * usize::from(claim.q)).div_ceil(claim.p.into());
    owed.max(1)
}

/// The least size that is no base case.
fn least_size(claim: Linear) -> usize {
    usize::from(claim.first) + usize::from(claim.width)
}

fn by_induction(lemma: usize, claim: Linear, size: usize) -> Option<Citation> {
    let scaled = (usize::from(claim.p) * size).checked_add_signed(claim.c.into())?;
    (size >= least_size(claim)).then_some(Citation {
        lemma,
        method: ProofKind::SizeFree(claim),
        bound: scaled / usize::from(claim.q),
    })
}
