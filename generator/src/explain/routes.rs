//! Follows a permutation through a bracelet lemma, as the proof of soundness in SPEC.md, "Stages",
//! does. The file is not trusted, but the paper's lemmas are: a move that they promise is there.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use tdcert_format::{Permutation, Transposition};

use super::claims::Citation;
use super::cycles::Cycles;
use super::explanation::Step;
use super::instance::Instance;
use super::{CompletionError, Moves, Sorter};
use crate::method::bracelets::{CaseIndex, Stage, Treatment};
use crate::permutation::image::Image;

/// One permutation on its way through one lemma.
struct Walk<'s, 'a> {
    sorter: &'s mut Sorter<'a>,
    index: Arc<CaseIndex<'a>>,
    proof: Citation,
}

impl Sorter<'_> {
    pub(super) fn follow_routes(&mut self, proof: Citation, permutation: &Permutation) -> Moves {
        let index = match self.bracelets.entry(proof.lemma) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Arc::new(CaseIndex::open(self.certificate, proof.lemma)?))
            }
        };
        let mut walk = Walk {
            index: Arc::clone(index),
            sorter: self,
            proof,
        };
        walk.route(permutation)
    }
}

impl Walk<'_, '_> {
    fn route(&mut self, permutation: &Permutation) -> Moves {
        let cycles = Cycles::new(permutation);
        let Ok(word) = cycles.pair.word() else {
            return self.sorter.cite(self.proof, permutation, 1);
        };
        let kind = word.annotated_type();
        let treatment = self.index.plan.treatment(kind);
        self.sorter.trace.note(|| Step::kind(&word, treatment));
        match treatment {
            Treatment::Enumerated => self.witnessed(Stage::Enumerated(kind), permutation),
            Treatment::Closed => self.clear_3_cycle(self.proof, permutation),
            Treatment::Reduced => {
                let step = cycles.even_pair_reduction();
                let step = step.expect("routes E and E9 have two even cycles");
                self.reduce(permutation, "even-pair reduction", step)
            }
            Treatment::Inspected(length) => {
                let cycle = cycles.oriented(length).expect("the type has this part");
                if let Some(step) = cycles.qualifying_move(cycle) {
                    return self.reduce(permutation, "qualifying move", step);
                }
                let local = cycles.local(cycle);
                let Some(own) = &local.permutation else {
                    self.sorter.trace.note(|| Step::Exceptional {
                        cycle: cycle.to_vec(),
                        power: local.power,
                    });
                    return self.witnessed(Stage::Exceptional(kind, local.power), permutation);
                };
                self.sorter.trace.note(|| Step::Survivor {
                    cycle: cycle.to_vec(),
                    permutation: own.clone(),
                });
                let moves = self.witnessed(Stage::Survivors(length), own)?;
                self.clear_survivor(permutation, cycles.lift(&local, &moves), length)
            }
        }
    }

    fn clear_3_cycle(&mut self, proof: Citation, permutation: &Permutation) -> Moves {
        let cycles = Cycles::new(permutation);
        let step = cycles.oriented(3).and_then(|c| cycles.qualifying_move(c));
        let step = step.expect("the type has the part 3o");
        let moved = self.make(permutation, "oriented 3-cycle", step);
        let rest = self.sorter.cite(proof.after(1)?, &moved, 3)?;
        Ok([vec![step], rest].concat())
    }

    /// Goes on after `moves`, which turn the points of a survivor into fixed points.
    fn clear_survivor(
        &mut self,
        permutation: &Permutation,
        moves: Vec<Transposition>,
        length: u8,
    ) -> Moves {
        let cleared = after(permutation, &moves);
        let proof = self.proof;
        self.sorter
            .trace
            .note(|| Step::lift(proof.lemma, &moves, &cleared));
        let rest = proof.after(moves.len())?;
        let rest = self.sorter.cite(rest, &cleared, length.into())?;
        Ok([moves, rest].concat())
    }

    /// Makes a move that gains an adjacency or two, and goes on from there. If that leads to a
    /// residual, the avoidance stage has another way.
    fn reduce(
        &mut self,
        permutation: &Permutation,
        rule: &'static str,
        step: Transposition,
    ) -> Moves {
        let moved = self.make(permutation, rule, step);
        let left = self.proof.after(1)?;
        let cycles = Cycles::new(&moved).pair.omega().cycles();
        let gained = cycles.iter().filter(|cycle| cycle.len() == 1).count();
        let rest = if self.index.plan.suffice(1, 1) {
            self.sorter.cite(left, &moved, 1)?
        } else if gained > 1 {
            self.sorter.cite(left, &moved, 2)?
        } else {
            let contracted = self.sorter.contract(&moved, 1);
            let contracted = contracted.expect("one adjacency does not sort three items");
            match self.successor(left, &contracted.permutation)? {
                Some(moves) => contracted.expand(&moves).collect(),
                None => return self.witnessed(Stage::Avoidance, permutation),
            }
        };
        Ok([vec![step], rest].concat())
    }

    /// The sorting of a successor, or none if it is a residual.
    fn successor(
        &mut self,
        proof: Citation,
        permutation: &Permutation,
    ) -> Result<Option<Vec<Transposition>>, CompletionError> {
        let word = Cycles::new(permutation).pair.word();
        let word = word.expect("the one adjacency is contracted");
        self.sorter.trace.note(|| Step::successor(&word));
        let stage = Stage::Successors(word.annotated_type());
        if self.index.plan.stages.contains(&stage) {
            self.case(stage, permutation)
        } else {
            self.clear_3_cycle(proof, permutation).map(Some)
        }
    }

    /// The sorting of a permutation whose case may not be a residual.
    fn witnessed(&mut self, stage: Stage, permutation: &Permutation) -> Moves {
        self.case(stage, permutation)?.ok_or_else(|| {
            CompletionError::Malformed("it lists a residual that is no successor".into())
        })
    }

    /// The sorting that the case of `permutation` in `stage` gives, or none if that is a residual.
    fn case(
        &mut self,
        stage: Stage,
        permutation: &Permutation,
    ) -> Result<Option<Vec<Transposition>>, CompletionError> {
        let pair = Cycles::new(permutation).pair;
        let word = pair.canonical_word().expect("a case has no adjacency");
        let case = self.index.find(stage, permutation, &word)?;
        let (size, bound) = self.index.plan.goal(stage);
        let instance = Instance::of_pattern(case.pattern, size);
        let member = instance.permutation();

        let readings = [false, true].map(|mirror| (0..=size).map(move |anchor| (mirror, anchor)));
        let image = |(mirror, anchor)| Image::new(permutation, false, mirror, anchor);
        let mut readings = readings.into_iter().flatten();
        let reading = readings.find(|&reading| image(reading).permutation() == member);
        let reading = reading.expect("the case is in the class of the permutation");
        let trace = &mut self.sorter.trace;
        trace.note(|| Step::class(stage, &word, &case, reading, member));

        let Some(witness) = case.witness else {
            trace.note(|| Step::Residual);
            return Ok(None);
        };
        let bound = bound.into();
        let proof = Citation {
            bound,
            ..self.proof
        };
        let moves = self.sorter.complete(proof, instance, &witness)?;
        Ok(Some(image(reading).carry_back(&moves)))
    }

    fn make(&mut self, from: &Permutation, rule: &'static str, step: Transposition) -> Permutation {
        let moved = after(from, &[step]);
        self.sorter.trace.note(|| Step::made(rule, step, &moved));
        moved
    }
}

fn after(permutation: &Permutation, moves: &[Transposition]) -> Permutation {
    let mut moves = moves.iter();
    let moved = moves.try_fold(permutation.clone(), |now, &step| now.after(step));
    moved.expect("the moves cut before three of its points")
}
