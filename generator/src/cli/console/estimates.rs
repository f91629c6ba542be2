//! Says what a proof is expected to take.

use std::time::Duration;

use indicatif::{DecimalBytes, HumanDuration};
use serde_json::json;
use tdcert::Estimate;

/// A line for each tree of over a megabyte, and the total; or all of them as JSON.
pub fn table(trees: &[Estimate], as_json: bool) -> String {
    if as_json {
        let row = |tree: &Estimate| {
            let [nodes, bytes] = [tree.nodes, tree.bytes].map(|count| count.round() as u64);
            json!({ "n": tree.size, "bound": tree.bound, "nodes": nodes, "bytes": bytes, "seconds": tree.seconds })
        };
        let (bytes, seconds) = totals(trees);
        let fits = trees.iter().all(Estimate::fits);
        let trees: Vec<_> = trees.iter().map(row).collect();
        return json!({ "bytes": bytes.round() as u64, "seconds": seconds, "fits": fits, "trees": trees })
            .to_string();
    }
    let row = |tree: &Estimate| {
        let (size, bound, cost) = (tree.size, tree.bound, cost(&[*tree]));
        format!("TD({size}) <= {bound}: {:.1e} nodes, {cost}\n", tree.nodes)
    };
    let rows: String = trees
        .iter()
        .filter(|tree| tree.bytes > 1e6)
        .map(row)
        .collect();
    format!("{rows}in all: {}", total(trees))
}

/// What the whole proof takes, in words.
pub fn total(trees: &[Estimate]) -> String {
    match trees.iter().find(|tree| !tree.fits()) {
        Some(Estimate { size, bound, .. }) => format!(
            "{} up to TD({size}) <= {bound}, which is more than a certificate can hold",
            cost(trees)
        ),
        None => cost(trees),
    }
}

fn cost(trees: &[Estimate]) -> String {
    let (bytes, seconds) = totals(trees);
    let time = HumanDuration(Duration::from_secs_f64(seconds.clamp(1.0, 1e18)));
    match bytes {
        ..1e18 => format!("about {} and {time}", DecimalBytes(bytes as u64)),
        _ => format!("about {bytes:.0e} bytes and {time}"),
    }
}

fn totals(trees: &[Estimate]) -> (f64, f64) {
    let sum = |part: fn(&Estimate) -> f64| trees.iter().map(part).fold(0.0, |sum, one| sum + one);
    (sum(|tree| tree.bytes), sum(|tree| tree.seconds))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_tree_too_large_for_a_file_is_named() {
        let mut trees = tdcert::estimate(3, &Default::default()).unwrap();
        assert!(super::table(&trees, true).contains(r#""fits":true"#));
        assert!(super::total(&trees).ends_with("1 second"));
        trees[2].bytes = 3e11;
        assert!(super::table(&trees, true).contains(r#""fits":false"#));
        let total = super::total(&trees);
        assert!(total.starts_with("about 300.00 GB") && total.contains("up to TD(3) <= 2, which"));
    }
}
