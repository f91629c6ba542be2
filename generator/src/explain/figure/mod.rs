//! Figures as SVG: the cycle graph, the twisted bracelet, a sorting, and all the bracelets of a type.

mod beads;
mod bracelet;
mod graph;
mod sheet;
mod steps;
mod svg;

use tdcert_format::{Permutation, Transposition};

use crate::bracelets::{Letter, Word, description};
use crate::distance::Solution;
use crate::input::Order;
pub use sheet::{MAX_BRACELETS, sheet};
use svg::Panel;

/// A permutation or a word, to be drawn.
pub struct Subject {
    /// The title of its figure.
    pub name: String,
    /// A word that is not realizable has none.
    pub permutation: Option<Permutation>,
    edges: Vec<Option<Letter>>,
}

/// The panels that a figure has, if its subject allows them.
pub struct Panels {
    /// The cycle graph.
    pub graph: bool,
    /// The twisted bracelet.
    pub bracelet: bool,
    /// A sorting of the subject's permutation.
    pub steps: Option<Solution>,
}

impl From<Permutation> for Subject {
    fn from(permutation: Permutation) -> Self {
        Subject {
            name: format!("The permutation {permutation}"),
            edges: description::edges(&permutation),
            permutation: Some(permutation),
        }
    }
}

impl From<Word> for Subject {
    fn from(word: Word) -> Self {
        // A pair's anchor is its position 0, but the first edge lies before the first item.
        let pair = word.rotate(word.letters().len() - 1).pair().ok();
        let permutation = pair.map(|pair| {
            let values = pair.one_line().into_iter().map(|value| value as u8);
            Permutation::new(values.collect()).expect("a word has 2 to 24 letters")
        });
        Subject {
            name: format!("The word {word}"),
            permutation,
            edges: word.letters().iter().copied().map(Some).collect(),
        }
    }
}

impl Subject {
    /// A page with the graph above, and the bracelet and the steps side by side.
    pub fn draw(&self, panels: &Panels) -> String {
        let permutation = self.permutation.as_ref();
        let graph = permutation.filter(|_| panels.graph);
        let graph = graph.map(|permutation| graph::draw(permutation, &self.edges));
        let bracelet = panels.bracelet.then(|| {
            let letters = Vec::from_iter(self.edges.iter().flatten().copied());
            let remark = match permutation {
                None => "; not realizable",
                Some(_) if letters.len() < self.edges.len() => ", after contraction",
                Some(_) => "",
            };
            bracelet::draw(&letters, remark)
        });
        let steps = permutation.zip(panels.steps.as_ref());
        let steps = steps.map(|(permutation, solution)| {
            steps::draw(
                &permutation.into(),
                solution.moves(),
                solution.lower_bound(),
            )
        });
        let below = Panel::row(bracelet.into_iter().chain(steps));
        Panel::column(graph.into_iter().chain([below])).into_page(&self.name)
    }
}

/// A page with the steps of a sorting, unless the order has over 255 items or a move does not fit it.
pub fn sorting(order: &Order, moves: &[Transposition], lower_bound: usize) -> Option<String> {
    let fits = |&Transposition { i, j, k }: &Transposition| {
        0 < i && i < j && j < k && usize::from(k) <= order.size() + 1
    };
    let title = format!("A sorting of {order}");
    let page = || steps::draw(order, moves, lower_bound).into_page(&title);
    (order.size() <= 255 && moves.iter().all(fits)).then(page)
}
