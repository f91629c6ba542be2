//! A sorting: one row for each permutation on the way, with ribbons that follow the moved blocks.

use tdcert_format::Transposition;

use super::svg::{self, GREY, INK, Panel};
use crate::input::Order;

const ROW: f64 = 22.0;
const RIBBON: f64 = 26.0;

/// The fill and the outline's dashes for the two blocks. Their ribbons tell them apart without these.
const BLOCKS: [(&str, &str); 2] = [("#9fd3f2", "none"), ("#f5ec85", "3 2")];

pub fn draw(order: &Order, moves: &[Transposition], lower_bound: usize) -> Panel {
    let items = Vec::from_iter(order.items());
    let size = items.len();
    // Letters may be wider than digits.
    let room = |item: &String| match item.parse::<u8>() {
        Ok(_) => 16.0 + 5.0 * item.len() as f64,
        Err(_) => 12.0 + svg::text_width(item, 13.0).ceil(),
    };
    let cell = items.iter().map(room).fold(0.0, f64::max);
    // The left side of a position, counted from 1.
    let x = |position: u16| 1.0 + cell * f64::from(position - 1);
    let y = |row: usize| 1.0 + (ROW + RIBBON) * row as f64;
    let label = |Transposition { i, j, k }| format!("({i}, {j}, {k})");
    let labels = moves
        .iter()
        .map(|&step| svg::text_width(&label(step), 12.0));
    let margin = x(size as u16 + 1) + 10.0;
    let width = margin + labels.fold(0.0, f64::max);
    let mut panel = Panel::new(width, y(moves.len()) + ROW + 1.0);

    let mut rows = vec![Vec::from_iter(&items)];
    for (row, &step) in moves.iter().enumerate() {
        let Transposition { i, j, k } = step;
        let (top, from, to) = (y(row), y(row) + ROW, y(row + 1));
        let middle = from.midpoint(to);
        let blocks = [(i, j, i + k - j), (j, k, i)];
        for ((start, end, landing), (fill, dashes)) in blocks.into_iter().zip(BLOCKS) {
            let [a, b, c, d] = [start, end, landing, landing + end - start].map(x);
            panel.add(format_args!(
                r#"<path d="M{a} {from}C{a} {middle} {c} {middle} {c} {to}H{d}C{d} {middle} {b} {middle} {b} {from}z" fill="{fill}" fill-opacity="0.6" stroke="{GREY}" stroke-width="0.6" stroke-dasharray="{dashes}"/>"#
            ));
            let (left, width) = (a + 0.5, b - a - 1.0);
            panel.add(format_args!(
                r#"<rect x="{left}" y="{top}" width="{width}" height="{ROW}" rx="2" fill="{fill}" stroke="{INK}" stroke-dasharray="{dashes}"/>"#
            ));
        }
        let style = format!(r#" text-anchor="start" fill="{GREY}""#);
        panel.text([margin, middle], 12.0, &style, label(step));
        let mut next = rows[row].clone();
        next[usize::from(i - 1)..usize::from(k - 1)].rotate_left((j - i).into());
        rows.push(next);
    }
    for (row, now) in rows.iter().enumerate() {
        for (position, item) in (1..).zip(now) {
            let centre = [x(position) + cell / 2.0, y(row) + ROW / 2.0];
            panel.text(centre, 13.0, "", svg::escape(item));
        }
    }

    let (lower, upper) = (lower_bound, moves.len());
    if lower == upper {
        panel.titled("A shortest sorting", &format!("distance {upper}"))
    } else {
        panel.titled("A sorting", &format!("distance {lower} to {upper}"))
    }
}
