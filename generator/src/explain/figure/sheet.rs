//! All the realizable bracelets of some types, in rows, each above a permutation of its class.

use std::ops::ControlFlow;

use super::bracelet;
use super::svg::{self, Panel};
use crate::bracelets::{AnnotatedType, Generator, Representative};

/// The most bracelets on a sheet.
pub const MAX_BRACELETS: usize = 1000;

/// The room below a bracelet for its permutation.
const CAPTION: f64 = 24.0;

/// A page with a section for each type, unless they have over [`MAX_BRACELETS`] classes together.
pub fn sheet(kinds: &[AnnotatedType], title: &str) -> Option<String> {
    let (mut sections, mut total) = (Vec::new(), 0);
    for &kind in kinds {
        let mut cells = Vec::new();
        let flow = Generator::new(kind).for_each(&[], |class| {
            if total == MAX_BRACELETS {
                return ControlFlow::Break(());
            }
            total += 1;
            cells.push(cell(class));
            ControlFlow::Continue(())
        });
        flow.continue_value()?;
        sections.push((kind, cells));
    }
    // About as many columns as rows, and a short list in one row.
    let columns = total.isqrt().max(6);
    let section = |(kind, cells): (AnnotatedType, Vec<Panel>)| {
        let note = match cells.len() {
            0 => "no class".into(),
            1 => "1 class, with a permutation of it".into(),
            count => format!("{count} classes, each with a permutation of it"),
        };
        let mut cells = cells.into_iter();
        let rows = 0..cells.len().div_ceil(columns);
        let rows = rows.map(|_| Panel::row(cells.by_ref().take(columns)));
        Panel::column(rows).titled(&format!("Twisted bracelets of type {kind}"), &note)
    };
    Some(Panel::column(sections.into_iter().map(section)).into_page(title))
}

/// The cells of one type have one size.
fn cell(class: &Representative) -> Panel {
    let ring = bracelet::ring(class.word().letters());
    let values = Vec::from_iter(class.permutation().iter().map(usize::to_string));
    let caption = values.join(" ");
    let width = ring.width.max(svg::text_width(&caption, 12.0));
    let mut cell = Panel::new(width, ring.height + CAPTION);
    let left = (width - ring.width) / 2.0;
    cell.place(ring, [left, 0.0]);
    cell.text([width / 2.0, cell.height - 8.0], 12.0, "", caption);
    cell
}
