//! The letter of each black edge, and how a cycle looks.
//!
//! Edge p lies just before item p + 1, and belongs to the cycle of that item under ω. The first
//! edge is position 0 of the word.

use std::cmp::Reverse;

use tdcert::bracelets::{CyclicTargetPair, Letter, MAX_SYMBOLS, Part};
use tdcert_format::Permutation;

use super::svg::INK;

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

/// A letter of a word. Unlike a word of the library, a row of these may be of any length.
#[derive(Clone, Copy)]
pub struct Bead(pub Letter);

impl Bead {
    /// The bead of each edge of `permutation`. An adjacency has none.
    pub fn of_edges(permutation: &Permutation) -> Vec<Option<Bead>> {
        let values = permutation.values().iter().map(|&value| value.into());
        let mut points: Vec<usize> = values.collect();
        let pair = CyclicTargetPair::from_one_line(&points).expect("it is a permutation");
        points.push(0);
        let mut edges = vec![0; points.len()];
        for (edge, &point) in points.iter().enumerate() {
            edges[point] = edge;
        }

        let mut cycles = Vec::new();
        for cycle in pair.omega().cycles().iter().filter(|one| one.len() > 1) {
            let mut cycle: Vec<usize> = cycle.iter().map(|&point| edges[point]).collect();
            let first = (0..cycle.len()).min_by_key(|&rank| cycle[rank]);
            cycle.rotate_left(first.unwrap_or(0));
            let oriented = !cycle[1..].is_sorted_by(|a, b| a > b);
            cycles.push((oriented, cycle));
        }
        cycles.sort_by_key(|(oriented, cycle)| (Reverse((cycle.len(), *oriented)), cycle[0]));

        let mut beads = vec![None; points.len()];
        for (colour, (oriented, cycle)) in (0..).zip(cycles) {
            for (rank, edge) in (0..=u8::MAX).zip(cycle) {
                let rank = oriented.then_some(rank);
                beads[edge] = Some(Bead(Letter { colour, rank }));
            }
        }
        beads
    }

    pub fn colour(self) -> &'static str {
        COLOURS[usize::from(self.0.colour) % COLOURS.len()].0
    }

    pub fn text_colour(self) -> &'static str {
        COLOURS[usize::from(self.0.colour) % COLOURS.len()].1
    }

    pub fn dashes(self) -> &'static str {
        DASHES[usize::from(self.0.colour) % DASHES.len()]
    }

    /// The letter, with its rank as a subscript. After Z come AA, AB and so on.
    pub fn markup(self) -> String {
        let (round, last) = (self.0.colour / 26, self.0.colour % 26);
        let letters = round.checked_sub(1).into_iter().chain([last]);
        let name: String = letters.map(|letter| char::from(b'A' + letter)).collect();
        match self.0.rank {
            Some(rank) => format!(r#"{name}<tspan dy="3" font-size="75%">{rank}</tspan>"#),
            None => name,
        }
    }
}

/// The type of a row of beads, as in `5o,3u`, with powers if it has more parts than a word can.
pub fn annotated_type(beads: &[Bead]) -> String {
    let part = |colour| {
        let mut own = beads.iter().filter(|bead| bead.0.colour == colour);
        let oriented = own.next()?.0.rank.is_some();
        let length = u8::try_from(1 + own.count()).expect("a cycle of all 256 points is odd");
        Some(Part { length, oriented })
    };
    let parts: Vec<Part> = (0..).map_while(part).collect();
    let runs = parts.chunk_by(Part::eq).map(|run| match run.len() {
        copies @ 2.. if parts.len() > MAX_SYMBOLS / 2 => format!("{}^{copies}", run[0]),
        copies => vec![run[0].to_string(); copies].join(","),
    });
    runs.collect::<Vec<_>>().join(",")
}
