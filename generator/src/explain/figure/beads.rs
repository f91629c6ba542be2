//! How a letter and its cycle look.

use super::svg::INK;
use crate::bracelets::Letter;

/// Colours of Okabe and Ito's palette, each with that of text on it. The first three are the paper's.
const COLOURS: [(&str, &str); 7] = [
    ("#0072b2", "#ffffff"),
    ("#d55e00", "#ffffff"),
    ("#009e73", "#ffffff"),
    ("#cc79a7", INK),
    ("#333333", "#ffffff"),
    ("#e69f00", INK),
    ("#56b4e9", INK),
];
/// With the colours, these tell 35 cycles apart.
const DASHES: [&str; 5] = ["none", "7 3", "1.5 3", "9 3 1.5 3", "3.5 3.5"];

/// A letter of a word.
#[derive(Clone, Copy)]
pub struct Bead(pub Letter);

impl Bead {
    pub fn colour(self) -> &'static str {
        COLOURS[usize::from(self.0.colour) % COLOURS.len()].0
    }

    pub fn text_colour(self) -> &'static str {
        COLOURS[usize::from(self.0.colour) % COLOURS.len()].1
    }

    pub fn dashes(self) -> &'static str {
        DASHES[usize::from(self.0.colour) % DASHES.len()]
    }

    /// The letter, with its rank as a subscript.
    pub fn markup(self) -> String {
        let (colour, rank) = (self.0.colour, None);
        let name = Letter { colour, rank }.to_string();
        match self.0.rank {
            Some(rank) => format!(r#"{name}<tspan dy="3" font-size="75%">{rank}</tspan>"#),
            None => name,
        }
    }
}
