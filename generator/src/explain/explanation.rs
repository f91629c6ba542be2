//! The record of a permutation's way through a certificate, as JSON and as text.

use std::fmt;

use serde::{Serialize, Serializer, ser::SerializeStruct};
use tdcert_format::{Claim, Permutation, Point, Side, Split, Transposition, Word};

use super::Sorting;
use super::claims::{Citation, ProofKind};
use super::instance::{Instance, Turn};
use crate::bracelets;
use crate::method::bracelets::{FoundCase, Route, Stage, Treatment};

/// The cases that a permutation falls into, and the sorting that they give.
///
/// It prints the cases, one a line, and serializes to what `tdcert explain --json` prints.
#[derive(Clone, Debug)]
pub struct Explanation {
    sorting: Sorting,
    steps: Vec<Step>,
}

impl Explanation {
    pub(super) fn new(sorting: Sorting, steps: Vec<Step>) -> Self {
        Explanation { sorting, steps }
    }

    /// The sorting, and the bound that it keeps.
    pub fn sorting(&self) -> &Sorting {
        &self.sorting
    }
}

/// The steps so far, if anyone has asked for them.
#[derive(Default)]
pub struct Trace(Option<Vec<Step>>);

impl Trace {
    pub fn start(&mut self) {
        self.0 = Some(Vec::new());
    }

    pub fn note(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step());
        }
    }

    pub fn finish(&mut self) -> Vec<Step> {
        self.0.take().unwrap_or_default()
    }
}

/// docs/explain.md gives the meaning of each step and field. A `permutation` is the one that the next
/// step works on, and points are named by the values of the permutation in hand.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "step", rename_all = "snake_case")]
pub enum Step {
    Lemma {
        lemma: usize,
        claim: String,
        proof: &'static str,
        permutation: Permutation,
    },
    Split {
        order: &'static str,
        side: &'static str,
        point: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        skips: Option<Vec<u8>>,
        child: u8,
        pattern: String,
    },
    Repeat {
        exchange: bool,
        mirror: bool,
        anchor: u8,
        permutation: Permutation,
    },
    Leaf {
        witness: Vec<Played>,
        permutation: Permutation,
    },
    Contract {
        adjacencies: usize,
        permutation: Permutation,
    },
    Sorted,
    Type {
        r#type: String,
        word: String,
        route: String,
        treatment: &'static str,
    },
    Move {
        rule: &'static str,
        r#move: [u16; 3],
        permutation: Permutation,
    },
    Successor {
        r#type: String,
        word: String,
    },
    Survivor {
        cycle: Vec<usize>,
        permutation: Permutation,
    },
    Exceptional {
        cycle: Vec<usize>,
        power: u8,
    },
    Class {
        stage: &'static str,
        word: String,
        chunk: usize,
        case: u64,
        mirror: bool,
        anchor: u8,
        permutation: Permutation,
    },
    Residual,
    Lift {
        lemma: usize,
        moves: Vec<[u16; 3]>,
        permutation: Permutation,
    },
}

/// A move of a witness. There is none if one of its arcs is empty in this instance.
#[derive(Clone, Debug, Serialize)]
pub struct Played {
    pub order: &'static str,
    pub r#move: Option<[u16; 3]>,
}

impl Step {
    pub fn lemma(proof: Citation, permutation: &Permutation) -> Self {
        let (size, bound) = (permutation.values().len() as u8, proof.bound as u8);
        let diameter = Claim::DiameterAtMost { size, bound };
        let (claim, name) = match proof.method {
            ProofKind::Tree => (diameter, "case tree"),
            ProofKind::Exceptions => (Claim::Exceptions { size, bound }, "exceptions"),
            ProofKind::Bracelets => (diameter, "bracelets"),
            ProofKind::SizeFree(claim) => (Claim::Linear(claim), "size-free tree"),
        };
        Step::Lemma {
            lemma: proof.lemma + 1,
            claim: claim.to_string(),
            proof: name,
            permutation: permutation.clone(),
        }
    }

    pub fn stored(lemma: usize, sorting: &Sorting) -> Self {
        let claim = Claim::DistanceAtMost {
            permutation: sorting.permutation.clone(),
            bound: sorting.bound,
        };
        Step::Lemma {
            lemma: lemma + 1,
            claim: claim.to_string(),
            proof: "sorting",
            permutation: sorting.permutation.clone(),
        }
    }

    /// `turn`, which has led to `reached`.
    pub fn split(turn: Turn, reached: &Instance) -> Self {
        let Split(word, cut) = turn.split;
        let points = |skipped_wildcards: u32| {
            let labels = (0..32).filter(|label| skipped_wildcards >> label & 1 == 1);
            labels
                .filter_map(|label| reached.point(Point::new(label)))
                .collect()
        };
        Step::Split {
            order: order(word),
            side: match cut.0 {
                Side::After => "after",
                Side::Before => "before",
            },
            point: reached.point(cut.1).expect("the split was allowed"),
            skips: turn.skipped_wildcards.map(points),
            child: turn.child,
            pattern: reached.named_pattern(),
        }
    }

    pub fn leaf(played: &[(Word, Option<Transposition>)], reached: &Permutation) -> Self {
        let witness = played.iter().map(|&(word, step)| Played {
            order: order(word),
            r#move: step.map(triple),
        });
        Step::Leaf {
            witness: witness.collect(),
            permutation: reached.clone(),
        }
    }

    pub fn kind(word: &bracelets::Word, treatment: Treatment) -> Self {
        Step::Type {
            r#type: word.annotated_type().to_string(),
            word: word.to_string(),
            route: format!("{:?}", Route::of(word.annotated_type())),
            treatment: treatment.name(),
        }
    }

    pub fn made(rule: &'static str, step: Transposition, reached: &Permutation) -> Self {
        Step::Move {
            rule,
            r#move: triple(step),
            permutation: reached.clone(),
        }
    }

    pub fn successor(word: &bracelets::Word) -> Self {
        Step::Successor {
            r#type: word.annotated_type().to_string(),
            word: word.to_string(),
        }
    }

    pub fn class(
        stage: Stage,
        least: &bracelets::Word,
        case: &FoundCase,
        (mirror, anchor): (bool, u8),
        member: Permutation,
    ) -> Self {
        Step::Class {
            stage: match stage {
                Stage::Survivors(_) => "survivors",
                Stage::Enumerated(_) => "enumerated",
                Stage::Exceptional(..) => "exceptional",
                Stage::Successors(_) => "successors",
                Stage::Avoidance => "avoidance",
            },
            word: least.to_string(),
            chunk: case.chunk + 1,
            case: case.number + 1,
            mirror,
            anchor,
            permutation: member,
        }
    }

    pub fn lift(lemma: usize, moves: &[Transposition], reached: &Permutation) -> Self {
        Step::Lift {
            lemma: lemma + 1,
            moves: moves.iter().copied().map(triple).collect(),
            permutation: reached.clone(),
        }
    }
}

fn order(word: Word) -> &'static str {
    match word {
        Word::Current => "current",
        Word::Target => "target",
    }
}

fn triple(Transposition { i, j, k }: Transposition) -> [u16; 3] {
    [i, j, k]
}

impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let moves: Vec<_> = self.sorting.moves.iter().copied().map(triple).collect();
        let mut fields = serializer.serialize_struct("Explanation", 4)?;
        fields.serialize_field("permutation", &self.sorting.permutation)?;
        fields.serialize_field("bound", &self.sorting.bound)?;
        fields.serialize_field("moves", &moves)?;
        fields.serialize_field("steps", &self.steps)?;
        fields.end()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = self.steps.iter().flat_map(super::text::lines).collect();
        out.write_str(&lines.join("\n"))
    }
}
