//! What `prove` and `merge` report, as text or as JSON.

use std::iter::zip;
use std::time::Duration;

use serde_json::json;
use tdcert::{Proof, Searches, Shard};
use tdcert_format::Permutation;

use super::output::Written;
use super::proving::{AtMost, Run};
use super::searches;

pub fn diameters(run: &Run, written: &Written<Proof>, host_time: Option<Duration>) -> String {
    let (proof, size) = (&written.value, written.value.bounds.len());
    let is_exact = run.at_most.is_none();
    let relation = if is_exact { "=" } else { "<=" };
    let pairs: Vec<(u8, u8)> = zip(proof.lower_bounds.clone(), proof.bounds.clone()).collect();
    let unchecked = match pairs[size - 1] {
        (lower, upper) if is_exact && lower < upper => format!("{lower} <= TD({size}) <= {upper}"),
        (_, upper) => format!("TD({size}) {relation} {upper}"),
    };
    if run.flags.json {
        let diameters = pairs
            .iter()
            .map(|&(lower, upper)| (lower == upper).then_some(upper));
        let report = json!({
            "n": size,
            "claim": written.claim(unchecked),
            "verified": written.verdict.is_some(),
            "diameters": is_exact.then(|| Vec::from_iter(diameters)),
            "bounds": pairs,
            "file": run.path.to_string_lossy(),
            "bytes": written.bytes,
            "root": proof.root.to_string(),
            "reused": proof.reused,
            "searches": searches::counts(&proof.searches),
            "device": searches::device(&proof.searches, host_time),
        });
        return report.to_string();
    }
    let entry = |&(lower, upper): &(u8, u8)| match is_exact && lower < upper {
        true => format!("{lower}..{upper}"),
        false => upper.to_string(),
    };
    let table: Vec<String> = pairs.iter().map(entry).collect();
    let mut lines = vec![format!("TD(1..{size}) {relation} {}", table.join(" "))];
    lines.extend(searches::comment(&proof.searches));
    if let Some(earlier) = run.reuse {
        let count = proof.reused.len();
        lines.push(format!("c took {count} upper bounds from {earlier:?}"));
    }
    lines.push(written.ending(run.path, proof.root, unchecked));
    lines.join("\n")
}

pub fn shard(
    run: &Run,
    size: u8,
    shard: Shard,
    written @ Written { value, bytes, .. }: &Written<Searches>,
    host_time: Option<Duration>,
) -> String {
    if run.flags.json {
        let report = json!({
            "n": size,
            "shard": shard.index(),
            "shards": shard.count(),
            "file": run.path.to_string_lossy(),
            "bytes": bytes,
            "searches": searches::counts(value),
            "device": searches::device(value, host_time),
        });
        return report.to_string();
    }
    let mut lines = Vec::from_iter(searches::comment(value));
    lines.extend([
        written.comment(run.path),
        format!("c shard {shard} proves nothing alone; join all shards with tdcert merge"),
    ]);
    lines.join("\n")
}

pub fn refutation(claim: AtMost, permutation: &Permutation, as_json: bool) -> String {
    if as_json {
        let report = json!({
            "n": claim.size,
            "claim": claim.to_string(),
            "verified": false,
            "counterexample": permutation.values(),
        });
        return report.to_string();
    }
    format!(
        "counterexample: {permutation}\n\
         c {claim} is false: this permutation needs more than {} moves\n\
         s NOT VERIFIED",
        claim.bound
    )
}
