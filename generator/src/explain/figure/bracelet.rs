//! The twisted bracelet: the word clockwise round a circle, from a dashed radius at position 0.

use std::f64::consts::TAU;

use super::beads::Bead;
use super::svg::{GREY, Panel};
use crate::bracelets::{Letter, description};

/// How far the dashed radius reaches past the first bead.
const OVERHANG: f64 = 8.0;

/// `remark` goes after the type, in the note.
pub fn draw(letters: &[Letter], remark: &str) -> Panel {
    const HEADING: &str = "Twisted bracelet";
    if letters.is_empty() {
        return Panel::new(0.0, 0.0).titled(HEADING, "none: the permutation is sorted");
    }
    let note = format!("type {}{remark}", description::annotated_type(letters));
    ring(letters).titled(HEADING, &note)
}

/// The beads alone.
pub fn ring(letters: &[Letter]) -> Panel {
    let beads = Vec::from_iter(letters.iter().copied().map(Bead));
    let digits = |bead: &Bead| bead.0.rank?.checked_ilog10();
    let bead_radius = 15.0 + 3.0 * f64::from(beads.iter().filter_map(digits).max().unwrap_or(0));
    let radius = (beads.len() as f64 * (2.0 * bead_radius + 8.0) / TAU).max(66.0);
    let outer = radius + bead_radius + 1.0;
    let [x, y] = [outer, outer + OVERHANG];
    let mut panel = Panel::new(x + outer, y + outer);
    panel.add(format_args!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="none" stroke="{GREY}"/>"#
    ));
    panel.add(format_args!(
        r#"<path d="M{x:.1} 0V{y:.1}" stroke="{GREY}" stroke-dasharray="4 3"/>"#
    ));
    for (position, bead) in beads.iter().enumerate() {
        let (sin, cos) = (TAU * position as f64 / beads.len() as f64).sin_cos();
        let (x, y, colour) = (x + radius * sin, y - radius * cos, bead.colour());
        panel.add(format_args!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{bead_radius}" fill="{colour}"/>"#
        ));
        let style = format!(r#" font-weight="bold" fill="{}""#, bead.text_colour());
        panel.text([x, y], 14.0, &style, bead.markup());
    }
    panel
}
