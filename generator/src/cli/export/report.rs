//! The report of an export, as text or as JSON.

use std::path::Path;

use serde_json::{Value, json};
use tdcert_format::{Certificate, ReadError};
use tdcert_lean::{LeftOut, Reason, Report, Theorem};

use crate::cli::console::input;

/// The text names this many lemmas that are left out, and counts the rest.
const MOST_SHOWN: usize = 10;

/// A finished export.
pub struct Export {
    pub report: Report,
    /// The number of witnesses, if it is of batches.
    pub cases: Option<usize>,
}

fn checker(theorem: &Theorem) -> &'static str {
    if theorem.by_kernel {
        "kernel"
    } else {
        "native_decide"
    }
}

impl Export {
    pub fn json(&self, output: &Path) -> Value {
        let Report {
            theorems,
            batches,
            left_out,
            text,
            ..
        } = &self.report;
        let theorem = |one: &Theorem| json!({ "name": one.name, "statement": one.statement, "checker": checker(one) });
        let lemma = |one: &LeftOut| json!({ "lemma": one.lemma, "claim": one.claim.to_string(), "reason": one.reason.to_string() });
        let (theorems, left_out) = (
            Value::from_iter(theorems.iter().map(theorem)),
            Value::from_iter(left_out.iter().map(lemma)),
        );
        let (place, output) = (
            if text.is_some() { "file" } else { "folder" },
            output.to_string_lossy(),
        );
        match self.cases {
            None => {
                json!({ place: output, "kind": "diameters", "theorems": theorems, "left_out": left_out })
            }
            Some(cases) => json!({
                place: output, "kind": "batches", "cases": cases, "theorems": batches,
                "distances": theorems, "left_out": left_out
            }),
        }
    }

    pub fn text(&self, certificate: &Certificate, output: &Path) -> Result<String, ReadError> {
        let Report {
            theorems,
            batches,
            left_out,
            ..
        } = &self.report;
        let mut text = String::new();
        if let Some(cases @ 1..) = self.cases {
            text += &format!(
                "cases: {cases}, theorems: {batches}; batches prove their own cases, and not coverage\n"
            );
        }
        for theorem in theorems {
            text += &format!("{:<12}  {}\n", theorem.statement, checker(theorem));
        }
        if !left_out.is_empty() {
            text += "left out, and so not checked by Lean:\n";
        }
        for LeftOut {
            lemma,
            claim,
            reason,
            ..
        } in left_out.iter().take(MOST_SHOWN)
        {
            let proof = input::proof(&certificate.chunk(&certificate.lemmas()[lemma - 1], 0)?);
            let remedy = if *reason == Reason::LargeSearch {
                " without --all"
            } else {
                ""
            };
            text += &format!("  lemma {lemma} ({proof}): {claim}, because {reason}{remedy}\n");
        }
        if left_out.len() > MOST_SHOWN {
            text += &format!(
                "  and {} more; --json lists all\n",
                left_out.len() - MOST_SHOWN
            );
        }
        let check = if self.report.text.is_some() {
            "with `lean`"
        } else {
            "there with `lake build`"
        };
        Ok(format!("{text}wrote {output:?}; check it {check}"))
    }
}
