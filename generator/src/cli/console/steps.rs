//! A sorting, step by step, with the moved blocks marked.

use std::fmt::Write;
use std::io;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use tdcert::input::Order;
use tdcert_format::{Permutation, Transposition};

/// Blue and yellow stay apart for colour-blind readers, and the brackets say the same without them.
const BLOCKS: [Style; 2] = [
    AnsiColor::BrightBlue.on_default().bold(),
    AnsiColor::Yellow.on_default().bold(),
];

/// A longer order shows each stretch that no move cuts by its ends. With more stretches than this, it
/// shows its moves alone.
const MOST_COLUMNS: usize = 257;

/// How a move is written.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Moves {
    /// (i, j, k), with spaces between the moves
    #[default]
    Cuts,
    /// T[i-1,j-2,k-2], with dots between the moves
    Cayleypy,
}

impl Moves {
    pub fn spell(self, moves: &[Transposition]) -> String {
        let mut text = String::new();
        for (index, &Transposition { i, j, k }) in moves.iter().enumerate() {
            let [space, dot] = if index > 0 { [" ", "."] } else { ["", ""] };
            let _ = match self {
                Moves::Cuts => write!(text, "{space}({i}, {j}, {k})"),
                Moves::Cayleypy => write!(text, "{dot}T[{},{},{}]", i - 1, j - 2, k - 2),
            };
        }
        text
    }
}

pub struct Steps {
    styles: [Style; 2],
}

/// Neighbouring items that no move parts.
struct Stretch {
    text: String,
    length: u16,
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
        self.show_order(&permutation.into(), moves, Moves::Cuts)
    }

    pub fn show_order(&self, order: &Order, moves: &[Transposition], form: Moves) -> String {
        let mut stretches = stretches(order, moves);
        if stretches.len() > MOST_COLUMNS {
            return Vec::from_iter(moves.chunks(1).map(|step| form.spell(step))).join("\n");
        }
        let width = stretches
            .iter()
            .map(|stretch| stretch.text.chars().count())
            .max();
        let (width, mut text) = (width.unwrap_or(0), String::new());
        for &step in moves {
            let [i, j, k] = [step.i, step.j, step.k].map(|cut| {
                let mut position = 1;
                let is_before = |stretch: &&Stretch| {
                    position += stretch.length;
                    position <= cut
                };
                stretches.iter().take_while(is_before).count()
            });
            let marked = self.marked(&stretches, width, [i, j, k]);
            let _ = writeln!(text, "{marked}  {}", form.spell(&[step]));
            stretches[i..k].rotate_left(j - i);
        }
        text + self.marked(&stretches, width, [0; 3]).trim_end()
    }

    /// The stretches in columns, with brackets round the two blocks between these cuts.
    fn marked(&self, stretches: &[Stretch], width: usize, [i, j, k]: [usize; 3]) -> String {
        let (blocks, mut line) = ([i..j, j..k], String::new());
        for (column, Stretch { text, .. }) in stretches.iter().enumerate() {
            let mut blocks = blocks.iter().zip(self.styles);
            let _ = match blocks.find(|(block, _)| block.contains(&column)) {
                Some((block, style)) => {
                    let open = if column == block.start { '[' } else { ' ' };
                    let close = if column + 1 == block.end { ']' } else { ' ' };
                    write!(line, "{style}{open}{text:>width$}{close}{style:#}")
                }
                None => write!(line, " {text:>width$} "),
            };
        }
        line
    }
}

/// Each item alone, or for a long order the stretches, as `first..last`.
fn stretches(order: &Order, moves: &[Transposition]) -> Vec<Stretch> {
    let items = Vec::from_iter(
        order
            .items()
            .map(|item| item.replace(char::is_control, " ")),
    );
    let mut starts_stretch = vec![items.len() <= MOST_COLUMNS; items.len()];
    let mut now = Vec::from_iter(0..items.len());
    for step in moves {
        let [i, j, k] = [step.i, step.j, step.k].map(|cut| usize::from(cut) - 1);
        for &item in [i, j, k].iter().filter_map(|&position| now.get(position)) {
            starts_stretch[item] = true;
        }
        now[i..k].rotate_left(j - i);
    }
    now.sort_unstable();
    let stretch = |members: &[usize]| Stretch {
        text: match *members {
            [first, .., last] => format!("{}..{}", items[first], items[last]),
            _ => items[members[0]].clone(),
        },
        length: members.len() as u16,
    };
    now.chunk_by(|_, &next| !starts_stretch[next])
        .map(stretch)
        .collect()
}
