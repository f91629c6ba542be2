//! Reads the witnesses of a bracelet lemma, each with its case. The file holds no case, so those of
//! a chunk are enumerated again from the key at which it starts.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use tdcert_format::{Certificate, Chunk, Lemma, Move, Node, Pattern};

use super::avoidance::Preimages;
use super::cases::{self, Task};
use super::exceptional;
use super::plan::{Plan, Stage};
use super::tables::{TablesError, stated};
use super::target::Target;
use crate::bracelets::{AnnotatedType, Generator, Letter};
use crate::permutation::class::Packed;

pub(crate) struct BraceletWitnesses<'a> {
    certificate: &'a Certificate,
    lemma: &'a Lemma,
    plan: Plan,
    /// The stage of each chunk, and the number of its witnesses.
    chunks: Vec<(Stage, u64)>,
    residuals: Vec<Target>,
    avoidance: OnceCell<Vec<Packed>>,
}

impl<'a> BraceletWitnesses<'a> {
    /// Those of the lemma with this index, if it is a bracelet lemma.
    pub(crate) fn read(
        certificate: &'a Certificate,
        lemma: usize,
    ) -> Result<Option<Self>, TablesError> {
        let Some((plan, stages)) = stated::read_lemma(certificate, lemma)? else {
            return Ok(None);
        };
        let (mut chunks, mut residuals) = (Vec::new(), Vec::new());
        for (&stage, stated) in plan.stages.iter().zip(stages) {
            chunks.extend(stated.witnesses.iter().map(|&count| (stage, count)));
            residuals.extend(stated.residuals);
        }
        Ok(Some(BraceletWitnesses {
            certificate,
            lemma: &certificate.lemmas()[lemma],
            plan,
            chunks,
            residuals,
            avoidance: OnceCell::new(),
        }))
    }

    /// The number of witnesses in each chunk. With `only`, a chunk of no stage for that type has 0.
    pub(crate) fn counts(&self, only: Option<AnnotatedType>) -> Vec<u64> {
        let count = |&(stage, count): &(Stage, u64)| {
            let kind = match stage {
                Stage::Enumerated(kind) | Stage::Exceptional(kind, _) | Stage::Successors(kind) => {
                    Some(kind)
                }
                Stage::Survivors(_) | Stage::Avoidance => None,
            };
            if only.is_none() || only == kind {
                count
            } else {
                0
            }
        };
        self.chunks.iter().map(count).collect()
    }

    /// Visits each case of a chunk that is no residual, with its witness and the size and bound of
    /// its stage. `visit` must break at the chunk's last witness, if not before.
    pub(crate) fn visit<B>(
        &self,
        number: usize,
        mut visit: impl FnMut(&Pattern, &[Move], (u8, u8)) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, TablesError> {
        let fault = || {
            let cause = format!(
                "its chunk {} has fewer witnesses than it states",
                number + 1
            );
            TablesError::Malformed(cause)
        };
        let Chunk::Bracelets(mut chunk) = self.certificate.chunk(self.lemma, number)? else {
            return Err(fault());
        };
        let stage = self.chunks[number].0;
        let goal = self.plan.goal(stage);
        let (mut residuals, mut pattern) = (chunk.residuals.iter().peekable(), Pattern::root());
        let avoidance: &[Packed] = match stage {
            Stage::Avoidance => self
                .avoidance
                .get_or_init(|| Preimages::of(&self.residuals).union()),
            _ => &[],
        };
        let outcome = targets(&self.plan, stage, avoidance, chunk.from, &mut |target| {
            if residuals.next_if(|&&residual| residual == target).is_some() {
                return ControlFlow::Continue(());
            }
            match Node::read(&mut chunk.steps) {
                Some(Node::Leaf(moves)) if pattern.set_target(target) => {
                    visit(&pattern, &moves, goal).map_break(Some)
                }
                _ => ControlFlow::Break(None),
            }
        });
        outcome
            .break_value()
            .flatten()
            .map(ControlFlow::Break)
            .ok_or_else(fault)
    }
}

/// Visits the targets of the cases of `stage` whose keys are at least `from`. Those of the avoidance
/// stage are taken from `avoidance`.
pub(super) fn targets<B>(
    plan: &Plan,
    stage: Stage,
    avoidance: &[Packed],
    from: &[u8],
    visit: &mut impl FnMut(&[u8]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut listed = Vec::new();
    match stage {
        Stage::Enumerated(kind) | Stage::Successors(kind) => {
            return words_from(&Generator::new(kind), &mut Vec::new(), from, visit);
        }
        Stage::Exceptional(kind, power) => {
            exceptional::for_each_candidate(kind, power, |word, target| {
                listed.extend(target.filter(|_| word >= from));
            });
        }
        Stage::Survivors(_) => {
            for task in cases::tasks(plan, stage) {
                if let Task::Survivors(targets) = task {
                    listed.extend(targets.iter().filter(|target| target.order() >= from));
                }
            }
        }
        Stage::Avoidance => {
            let unpack = |packed: &Packed| Target::unpack(*packed, plan.size);
            let first = avoidance.partition_point(|packed| unpack(packed).order() < from);
            return avoidance[first..]
                .iter()
                .try_for_each(|packed| visit(unpack(packed).order()));
        }
    }
    listed.iter().try_for_each(|target| visit(target.order()))
}

/// Visits the targets of the classes whose keys are at least `from` and whose words start with
/// `prefix`, which spells the start of `from`.
fn words_from<B>(
    generator: &Generator,
    prefix: &mut Vec<Letter>,
    from: &[u8],
    visit: &mut impl FnMut(&[u8]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let kind = generator.annotated_type();
    let Some(&least) = from.get(prefix.len()) else {
        return generator.for_each(prefix, |class| visit(&class.target()[..kind.symbols()]));
    };
    if prefix.len() == kind.symbols() {
        return ControlFlow::Continue(());
    }
    for (colour, part) in (0..).zip(kind.parts()) {
        let ranks = if part.oriented { part.length } else { 1 };
        for rank in (0..ranks).map(|rank| part.oriented.then_some(rank)) {
            prefix.push(Letter { colour, rank });
            let symbol = cases::prefix_key(kind, prefix)[prefix.len() - 1];
            let is_spare = prefix
                .iter()
                .filter(|letter| letter.colour == colour)
                .count()
                <= part.length.into();
            if is_spare && symbol >= least {
                words_from(
                    generator,
                    prefix,
                    if symbol == least { from } else { &[] },
                    visit,
                )?;
            }
            prefix.pop();
        }
    }
    ControlFlow::Continue(())
}
