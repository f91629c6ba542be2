//! A sorting, step by step, with the moved blocks marked.

use std::fmt::Write;
use std::io;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use tdcert_format::{Permutation, Transposition};

/// Blue and yellow stay apart for colour-blind readers, and the brackets say the same without them.
const BLOCKS: [Style; 2] = [
    AnsiColor::BrightBlue.on_default().bold(),
    AnsiColor::Yellow.on_default().bold(),
];

pub struct Steps {
    styles: [Style; 2],
}

impl Steps {
    pub fn plain() -> Self {
        let styles = [Style::new(); 2];
        Steps { styles }
    }

    /// In colour, if standard output takes it.
    pub fn for_stdout() -> Self {
        match AutoStream::choice(&io::stdout()) {
            ColorChoice::Never => Steps::plain(),
            _ => Steps { styles: BLOCKS },
        }
    }

    /// A line for each move, and one for the result.
    pub fn show(&self, permutation: &Permutation, moves: &[Transposition]) -> String {
        let (mut text, mut now) = (String::new(), permutation.clone());
        for &step in moves {
            let Transposition { i, j, k } = step;
            let _ = writeln!(text, "{}  ({i}, {j}, {k})", self.marked(&now, Some(step)));
            now = now.after(step).expect("the move is within the permutation");
        }
        text + self.marked(&now, None).trim_end()
    }

    /// The values in columns, with brackets round the two blocks that the move exchanges.
    fn marked(&self, permutation: &Permutation, step: Option<Transposition>) -> String {
        let width = permutation.values().len().to_string().len();
        let blocks = step.map_or([0..0, 0..0], |Transposition { i, j, k }| [i..j, j..k]);
        let mut text = String::new();
        for (position, value) in (1..).zip(permutation.values()) {
            let block = blocks
                .iter()
                .zip(self.styles)
                .find(|(block, _)| block.contains(&position));
            let _ = match block {
                Some((block, style)) => {
                    let open = if position == block.start { '[' } else { ' ' };
                    let close = if position + 1 == block.end { ']' } else { ' ' };
                    write!(text, "{style}{open}{value:width$}{close}{style:#}")
                }
                None => write!(text, " {value:width$} "),
            };
        }
        text
    }
}
