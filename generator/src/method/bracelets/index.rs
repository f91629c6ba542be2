//! Finds one case of a bracelet lemma: its chunk by binary search, and its place there by enumerating
//! that chunk's cases again. The file is not trusted.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use tdcert_format::{
    BraceletChunk, Certificate, Chunk, Lemma, MAX_RESIDUALS, Move, Node, Pattern, Permutation,
};

use super::avoidance::Preimages;
use super::cases;
use super::plan::{Plan, Stage};
use super::tables::{TablesError, stated};
use super::target::{Row, Target};
use super::witnesses::targets;
use crate::bracelets::Word;
use crate::permutation::class::Packed;

pub(crate) struct CaseIndex<'a> {
    certificate: &'a Certificate,
    lemma: &'a Lemma,
    pub plan: Plan,
    avoidance: OnceLock<Vec<Packed>>,
}

/// A case, and where it is. Chunks and the cases of each are counted from 0.
pub(crate) struct FoundCase {
    pub pattern: Pattern,
    pub chunk: usize,
    pub number: u64,
    /// A residual has none.
    pub witness: Option<Vec<Move>>,
}

impl<'a> CaseIndex<'a> {
    /// Opens the bracelet lemma with this index.
    pub(crate) fn open(certificate: &'a Certificate, lemma: usize) -> Result<Self, TablesError> {
        let plan = stated::plan(certificate, lemma)?;
        Ok(CaseIndex {
            certificate,
            lemma: &certificate.lemmas()[lemma],
            plan: plan.ok_or_else(|| fault(0, "belongs to another proof"))?,
            avoidance: OnceLock::new(),
        })
    }

    /// The case of `stage` that stands for `permutation`, whose class has the least word `word`.
    pub(crate) fn find(
        &self,
        stage: Stage,
        permutation: &Permutation,
        word: &Word,
    ) -> Result<FoundCase, TablesError> {
        let (key, target) = key_and_target(stage, permutation, word);
        let (number, chunk) = self.chunk_with(stage, &key)?;
        let avoidance = match stage {
            Stage::Avoidance => self.avoidance()?,
            _ => &[],
        };
        let (mut residuals, mut steps) = (chunk.residuals.iter().peekable(), chunk.steps);
        let mut earlier = 0;
        let found = targets(&self.plan, stage, avoidance, chunk.from, &mut |met| {
            let witness = if residuals.next_if(|&&residual| residual == met).is_some() {
                None
            } else if let Some(Node::Leaf(moves)) = Node::read(&mut steps) {
                Some(moves)
            } else {
                return ControlFlow::Break(None);
            };
            if met == target.order() {
                return ControlFlow::Break(Some(witness));
            }
            earlier += 1;
            ControlFlow::Continue(())
        });
        let mut pattern = Pattern::root();
        match found.break_value().flatten() {
            Some(witness) if pattern.set_target(target.order()) => Ok(FoundCase {
                pattern,
                chunk: number,
                number: earlier,
                witness,
            }),
            _ => Err(fault(number, &format!("lacks the case of {word}"))),
        }
    }

    /// The chunk of `stage` whose range holds `key`, after its number.
    fn chunk_with(
        &self,
        stage: Stage,
        key: &[u8],
    ) -> Result<(usize, BraceletChunk<'a>), TablesError> {
        let stages = self.plan.stages.iter().rev();
        let later = stages.take_while(|&&other| other != stage).count() as u64;
        let (mut first, mut beyond) = (0, self.lemma.chunks());
        while first + 1 < beyond {
            let middle = first.midpoint(beyond);
            let chunk = self.own(middle, self.certificate.chunk(self.lemma, middle)?)?;
            if chunk.later > later || (chunk.later == later && chunk.from <= key) {
                first = middle;
            } else {
                beyond = middle;
            }
        }
        let chunk = self.own(first, self.certificate.chunk(self.lemma, first)?)?;
        if chunk.later != later || key < chunk.from || (!chunk.to.is_empty() && chunk.to <= key) {
            return Err(fault(first, "is not the one that is due"));
        }
        Ok((first, chunk))
    }

    /// The cases of the avoidance stage, which follow from the residuals of all chunks. Checking the
    /// links of those would read the whole file. A damaged residual can only put the wrong witness
    /// beside a case, and a witness is replayed.
    fn avoidance(&self) -> Result<&[Packed], TablesError> {
        if let Some(known) = self.avoidance.get() {
            return Ok(known);
        }
        let mut residuals = Vec::new();
        for number in 0..self.lemma.chunks() {
            let chunk = self.own(number, self.certificate.peek(self.lemma, number)?)?;
            let later = usize::try_from(chunk.later).unwrap_or(usize::MAX);
            let stage = self.plan.stages.iter().nth_back(later);
            for order in chunk.residuals {
                let residual = stage.and_then(|&stage| stated::residual(order, stage));
                let residual = residual.filter(|_| residuals.len() < MAX_RESIDUALS);
                residuals.push(residual.ok_or_else(|| fault(number, "lists a wrong residual"))?);
            }
        }
        Ok(self
            .avoidance
            .get_or_init(|| Preimages::of(&residuals).union()))
    }

    fn own(&self, number: usize, chunk: Chunk<'a>) -> Result<BraceletChunk<'a>, TablesError> {
        let claim = (self.plan.size, self.plan.bound);
        match chunk {
            Chunk::Bracelets(chunk) if (chunk.size, chunk.bound) == claim => Ok(chunk),
            _ => Err(fault(number, "belongs to another proof")),
        }
    }
}

fn key_and_target(stage: Stage, permutation: &Permutation, word: &Word) -> (Row, Target) {
    let size = permutation.values().len() as u8;
    let target = match stage {
        Stage::Survivors(_) => target_of(permutation.values().iter().map(|&value| value.into())),
        Stage::Avoidance => {
            let own = target_of(permutation.values().iter().map(|&value| value.into()));
            Target::unpack(own.least_of_class(), size)
        }
        Stage::Enumerated(_) | Stage::Exceptional(..) | Stage::Successors(_) => {
            let pair = word.pair().expect("a permutation has a realizable word");
            return (cases::key(word), target_of(pair.one_line().into_iter()));
        }
    };
    (target.order().iter().copied().collect(), target)
}

/// The target of the permutation with these values, which lists the position of each.
fn target_of(values: impl ExactSizeIterator<Item = usize>) -> Target {
    let mut order = vec![0; values.len() + 1];
    for (position, value) in (1..).zip(values) {
        order[value] = position;
    }
    Target::new(&order)
}

fn fault(chunk: usize, what: &str) -> TablesError {
    TablesError::Malformed(format!("its chunk {} {what}", chunk + 1))
}
