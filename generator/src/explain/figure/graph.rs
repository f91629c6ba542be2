//! The cycle graph, as Bafna and Pevzner define it and the paper draws it.
//!
//! The vertices are +0, then −x and +x for each item x, then −(n + 1). Thick black edges join
//! neighbouring items, and an arched grey edge joins +x to −(x + 1). Both take their cycle's colour.

use tdcert_format::Permutation;

use super::beads::Bead;
use super::svg::{GREY, Panel};
use crate::bracelets::Letter;

const ADJACENCY: &str = "#999999";

pub fn draw(permutation: &Permutation, edges: &[Option<Letter>]) -> Panel {
    let beads = Vec::from_iter(edges.iter().map(|letter| letter.map(Bead)));
    let size = permutation.values().len();
    let values = permutation.values().iter().map(|&value| value.into());
    let items: Vec<usize> = [0].into_iter().chain(values).chain([size + 1]).collect();
    let mut positions = vec![0; size + 2];
    for (position, &item) in items.iter().enumerate() {
        positions[item] = position;
    }
    let pitch = 19.0 + 6.0 * (size + 1).to_string().len() as f64;
    let x = |vertex: usize| pitch * (vertex as f64 + 0.5);
    // The ends of the grey edge that leaves each black edge from its left, and its rise.
    let arch = |edge: usize| {
        let [from, to] = [2 * edge, 2 * positions[items[edge] + 1] - 1].map(x);
        (from, to, 2.4 * (to - from).abs().powf(0.7))
    };
    // A cubic curve reaches three quarters of the height of its control points.
    let base = 2.0 + 0.75 * (0..=size).map(|edge| arch(edge).2).fold(0.0, f64::max);
    let mut panel = Panel::new(pitch * (2 * size + 2) as f64, base + 42.0);

    for (edge, bead) in beads.iter().enumerate() {
        let (colour, dashes) = bead.map_or((ADJACENCY, "none"), |b| (b.colour(), b.dashes()));
        let (from, to, rise) = arch(edge);
        let (top, right) = (base - rise, x(2 * edge + 1));
        panel.add(format_args!(
            r#"<path d="M{from:.1} {base:.1}C{from:.1} {top:.1} {to:.1} {top:.1} {to:.1} {base:.1}" fill="none" stroke="{colour}" stroke-width="1.6" stroke-dasharray="{dashes}"/>"#
        ));
        panel.add(format_args!(
            r#"<path d="M{from:.1} {base:.1}H{right:.1}" stroke="{colour}" stroke-width="4.5" stroke-linecap="round"/>"#
        ));
        let (below, grey) = (base + 15.0, format!(r#" fill="{GREY}""#));
        panel.text([from, below], 12.0, &grey, format!("+{}", items[edge]));
        panel.text([right, below], 12.0, &grey, format!("−{}", items[edge + 1]));
        if let Some(bead) = bead {
            let middle = [from.midpoint(right), base + 33.0];
            panel.text(middle, 13.0, r#" font-weight="bold""#, bead.markup());
        }
    }

    let cycles = beads.iter().flatten().map(|bead| bead.0.colour).max();
    let cycles = cycles.map_or(0, |last| usize::from(last) + 1);
    let adjacencies = beads.iter().filter(|bead| bead.is_none()).count();
    let mut note = format!("{cycles} cycle{}", if cycles == 1 { "" } else { "s" });
    if adjacencies > 0 {
        let ending = if adjacencies == 1 { "y" } else { "ies" };
        note += &format!(", and {adjacencies} adjacenc{ending} with no letter");
    }
    panel.titled(&format!("Cycle graph of [{permutation}]"), &note)
}
