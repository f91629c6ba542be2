//! Panels of SVG, and the page that holds them. Lengths are in pixels.

use std::fmt::{Display, Write};

pub const INK: &str = "#1a1a1a";
/// For notes and guide lines.
pub const GREY: &str = "#666666";

const MARGIN: f64 = 20.0;
const GAP: f64 = 28.0;
/// The room for a panel's heading and note.
const HEAD: f64 = 46.0;

/// A drawing whose top left corner is the origin.
pub struct Panel {
    pub width: f64,
    pub height: f64,
    body: String,
}

impl Panel {
    pub fn new(width: f64, height: f64) -> Self {
        let body = String::new();
        Panel {
            width,
            height,
            body,
        }
    }

    pub fn add(&mut self, element: impl Display) {
        let _ = writeln!(self.body, "{element}");
    }

    /// Centres a line of text on a point. `attributes` may be empty, or must start with a space.
    pub fn text(&mut self, [x, y]: [f64; 2], size: f64, attributes: &str, markup: impl Display) {
        let y = y + 0.36 * size;
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}"{attributes}>{markup}</text>"#
        ));
    }

    /// The panel below a heading and a note.
    pub fn titled(self, heading: &str, note: &str) -> Panel {
        let width = text_width(heading, 15.0).max(text_width(note, 12.0));
        let mut head = Panel::new(width, HEAD);
        let (bold, grey) = (r#" font-weight="bold""#, format!(r#" fill="{GREY}""#));
        for (y, size, style, line) in [(8.0, 14.0, bold, heading), (27.0, 12.0, &grey, note)] {
            let attributes = format!(r#" text-anchor="start"{style}"#);
            head.text([0.0, y], size, &attributes, escape(line));
        }
        head.place(self, [0.0, HEAD]);
        head
    }

    pub fn row(panels: impl IntoIterator<Item = Panel>) -> Panel {
        Panel::join(panels, |row| [row.width + GAP, 0.0])
    }

    pub fn column(panels: impl IntoIterator<Item = Panel>) -> Panel {
        Panel::join(panels, |column| [0.0, column.height + GAP])
    }

    /// Puts each panel that is not empty at the `corner` of those before it.
    fn join(panels: impl IntoIterator<Item = Panel>, corner: fn(&Panel) -> [f64; 2]) -> Panel {
        let shown = panels.into_iter().filter(|panel| !panel.body.is_empty());
        let joined = shown.reduce(|mut all, next| {
            all.place(next, corner(&all));
            all
        });
        joined.unwrap_or(Panel::new(0.0, 0.0))
    }

    /// A whole file. It has its own white ground, so it reads the same on a dark page.
    pub fn into_page(self, title: &str) -> String {
        let [width, height] = [self.width, self.height].map(|side| (side + 2.0 * MARGIN).ceil());
        let (title, body) = (escape(title), self.body);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{title}</title>
<rect width="{width}" height="{height}" rx="8" fill="#ffffff"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="{INK}">
{body}</g>
</svg>
"##
        )
    }

    pub fn place(&mut self, other: Panel, [x, y]: [f64; 2]) {
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
        let body = other.body;
        self.add(format_args!(
            "<g transform=\"translate({x:.1} {y:.1})\">\n{body}</g>"
        ));
    }
}

/// Enough room for a line of text in any common sans-serif font.
pub fn text_width(text: &str, size: f64) -> f64 {
    0.58 * size * text.chars().count() as f64
}

/// `text` as markup that shows it. Characters that XML forbids become spaces.
pub fn escape(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}
