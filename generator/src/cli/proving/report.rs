//! What a run reports, as text or as JSON.

use std::io::{self, BufWriter, Write};
use std::iter::zip;

use serde_json::{Value, json};
use tdcert::{
    DiametralList, Estimate, LinearBound, Proof, Proved, Searches, Shard, Theorem, Written,
};
use tdcert_format::{Hash, Permutation};

use super::{Run, searches};
use crate::cli::console::{self, Failure, output};

/// The part of a report that depends on the theorem.
struct Summary {
    /// The claim, as the verifier would state it.
    claim: String,
    root: Hash,
    text: String,
    fields: Value,
}

impl Run<'_> {
    pub(super) fn report(
        &self,
        written: &Written<(Proved, Searches)>,
        host_time: Option<f64>,
    ) -> Result<(), Failure> {
        let (proved, searches) = &written.value;
        let (summary, list) = match proved {
            Proved::Diameters(proof) => (self.diameters(proof), None),
            Proved::Bound(bound) => (linear(bound), None),
            Proved::Diametral(list) => (diametral(list), Some(list)),
            _ => unreachable!("the command line asks for no other theorem"),
        };
        let verdict = written.verdict.as_ref();
        let claim = verdict.map_or(summary.claim, |verdict| verdict.claim.clone());
        let report = if self.files.flags.json {
            let verdict = json!({ "claim": claim, "verified": verdict.is_some(), "root": summary.root.to_string() });
            joined([
                summary.fields,
                verdict,
                self.file_fields(written.bytes, searches, host_time),
            ])
        } else {
            let status = verdict.map_or("UNCHECKED", |_| "VERIFIED");
            let ending = format!("c root {}\ns {status} {claim}", summary.root);
            let lines = [summary.text]
                .into_iter()
                .chain(searches::comment(searches));
            Vec::from_iter(lines.chain([output::comment(&self.path, written), ending])).join("\n")
        };
        match list {
            Some(list) => self.print_with_list(&report, list),
            None => self.print(report),
        }
    }

    /// The list takes the report's place, and goes to standard error if the certificate has standard output.
    fn print_with_list(&self, report: &str, list: &DiametralList) -> Result<(), Failure> {
        let (name, stream): (_, Box<dyn Write + Send>) = match output::is_stdout(&self.path) {
            true => ("standard error", Box::new(io::stderr())),
            false => ("standard output", Box::new(io::stdout())),
        };
        let mut out = BufWriter::new(stream);
        let mut print = || {
            if self.files.flags.json {
                write!(out, "{},", &report[..report.len() - 1])?;
                self.write_field(&mut out, list)?;
                writeln!(out, "}}")?;
                return out.flush();
            }
            self.write_lines(&mut out, list)?;
            out.flush().map(|()| console::note(report))
        };
        self.files
            .flags
            .threads
            .run(|| print().map_err(|cause| Failure::writing(name, &cause)))
    }

    fn diameters(&self, proof: &Proof) -> Summary {
        let (size, is_exact) = (proof.bounds.len(), self.options.at_most.is_none());
        let relation = if is_exact { "=" } else { "<=" };
        let pairs: Vec<(u8, u8)> = zip(proof.lower_bounds.clone(), proof.bounds.clone()).collect();
        let entry = |&(lower, upper): &(u8, u8)| match is_exact && lower < upper {
            true => format!("{lower}..{upper}"),
            false => upper.to_string(),
        };
        let mut text = format!(
            "TD(1..{size}) {relation} {}",
            Vec::from_iter(pairs.iter().map(entry)).join(" ")
        );
        if let Some(earlier) = &self.files.reuse {
            text += &format!(
                "\nc took {} upper bounds from {earlier:?}",
                proof.reused.len()
            );
        }
        let diameters = pairs
            .iter()
            .map(|&(lower, upper)| (lower == upper).then_some(upper));
        let diameters = is_exact.then(|| Vec::from_iter(diameters));
        Summary {
            claim: match pairs[size - 1] {
                (lower, upper) if is_exact && lower < upper => {
                    format!("{lower} <= TD({size}) <= {upper}")
                }
                (_, upper) => format!("TD({size}) {relation} {upper}"),
            },
            root: proof.root,
            text,
            fields: json!({ "n": size, "diameters": diameters, "bounds": pairs, "reused": proof.reused }),
        }
    }

    pub(super) fn shard_report(
        &self,
        shard: Shard,
        written: &Written<Searches>,
        host_time: Option<f64>,
    ) -> String {
        if self.files.flags.json {
            let part = json!({ "n": self.size(), "shard": shard.index(), "shards": shard.count() });
            return joined([
                part,
                self.file_fields(written.bytes, &written.value, host_time),
            ]);
        }
        let mut lines = Vec::from_iter(searches::comment(&written.value));
        lines.extend([
            output::comment(&self.path, written),
            format!("c shard {shard} proves nothing alone; join all shards with tdcert merge"),
        ]);
        lines.join("\n")
    }

    pub(super) fn refutation(&self, permutation: &Permutation) -> String {
        let claim = self.at_most().unwrap_or("a base case".into());
        if self.files.flags.json {
            let report = json!({ "n": self.size(), "claim": claim, "verified": false, "counterexample": permutation });
            return report.to_string();
        }
        let moves = self
            .options
            .at_most
            .map_or(String::new(), |bound| format!("than {bound} "));
        format!(
            "counterexample: {permutation}\n\
             c {claim} is false: this permutation needs more {moves}moves\n\
             s NOT VERIFIED"
        )
    }

    fn size(&self) -> Option<u8> {
        match self.theorem {
            Theorem::Diameters(size) | Theorem::Diametral(size) => Some(size),
            _ => None,
        }
    }

    fn file_fields(&self, bytes: u64, searches: &Searches, host_time: Option<f64>) -> Value {
        json!({
            "file": self.path.to_string_lossy(),
            "bytes": bytes,
            "searches": searches::counts(searches),
            "device": searches::device(searches, host_time),
        })
    }
}

fn linear(bound: &LinearBound) -> Summary {
    let claim = bound.claim;
    Summary {
        claim: claim.to_string(),
        root: bound.root,
        text: format!("c the size-free tree has {} splits", bound.splits),
        fields: json!({ "q": claim.q, "p": claim.p, "c": claim.c, "first": claim.first, "splits": bound.splits }),
    }
}

fn diametral(list: &DiametralList) -> Summary {
    let (claim, classes) = (list.claim(), list.classes().len());
    let (size, diameter, count) = (claim.size, claim.diameter, claim.count);
    Summary {
        claim: format!("diametral({size}) = {count}"),
        root: list.root(),
        text: format!(
            "c TD({size}) = {diameter}; permutations at that distance: {count}; their classes: {classes}"
        ),
        fields: json!({ "n": size, "diameter": diameter, "count": count, "class_count": classes }),
    }
}

/// One object with the fields of all `objects`.
fn joined<const N: usize>(objects: [Value; N]) -> String {
    let fields = objects
        .iter()
        .flat_map(Value::as_object)
        .flat_map(Clone::clone);
    Value::Object(fields.collect()).to_string()
}

/// A line for each tree of over a megabyte, and the total; or all of them as JSON.
pub(super) fn estimates(trees: &[Estimate], as_json: bool) -> String {
    if as_json {
        let row = |tree: &Estimate| {
            let [nodes, bytes] = [tree.nodes, tree.bytes].map(|count| count.round() as u64);
            let (n, bound) = (tree.size > 0).then_some((tree.size, tree.bound)).unzip();
            json!({ "n": n, "bound": bound, "claim": tree.claim(), "nodes": nodes, "bytes": bytes, "seconds": tree.seconds })
        };
        let sum =
            |part: fn(&Estimate) -> f64| trees.iter().map(part).fold(0.0, |sum, one| sum + one);
        let report = json!({
            "bytes": sum(|tree| tree.bytes).round() as u64,
            "seconds": sum(|tree| tree.seconds),
            "fits": trees.iter().all(Estimate::fits),
            "trees": Vec::from_iter(trees.iter().map(row)),
        });
        return report.to_string();
    }
    let row = |tree: &Estimate| {
        format!(
            "{}: {:.1e} nodes, {}\n",
            tree.claim(),
            tree.nodes,
            Estimate::total(&[*tree])
        )
    };
    let rows = String::from_iter(trees.iter().filter(|tree| tree.bytes > 1e6).map(row));
    format!("{rows}in all: {}", Estimate::total(trees))
}
