//! The type, the word and the class of one permutation of any length.

use std::cmp::Reverse;

use super::{CyclicTargetPair, Letter, MAX_COLOURS, Part, Partition, Permutation, notation};

/// What `tdcert describe` says of a permutation. Adjacencies have no part in its annotated type and no
/// letter in its bracelet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The annotated type, which is empty for a sorted permutation.
    pub annotated_type: String,
    /// The lengths of all cycles, with a 1 for each adjacency.
    pub partition: Partition,
    /// The 3-norm, which no sorting is shorter than.
    pub norm: usize,
    /// The least word of the twisted bracelet.
    pub bracelet: String,
    /// The lexicographically least permutation of the extended-toric class.
    pub least_member: Vec<usize>,
    /// The number of permutations in that class.
    pub class_size: usize,
}

impl Description {
    /// Describes a permutation, in time that grows with the square of its size.
    pub fn new(permutation: &tdcert_format::Permutation) -> Self {
        let pair = pair(permutation);
        let class = pair.current().extended_toric_class();
        let one_line = |member: &Permutation| Vec::from_iter(member.orbit(0).skip(1));
        let members = Vec::from_iter(class.iter().map(one_line));
        // The members spell the rotations and the twisted reflections of one word.
        let word = |values: &Vec<usize>| {
            let pair = CyclicTargetPair::from_one_line(values).expect("it is a permutation");
            Vec::from_iter(edges_of_pair(&pair).into_iter().flatten())
        };
        let least_word = members.iter().map(word).min().unwrap_or_default();
        let lengths = Vec::from_iter(pair.omega().cycles().iter().map(Vec::len));
        Description {
            annotated_type: annotated_type(&least_word),
            partition: Partition::new(&lengths).expect("there are 2 to 256 points"),
            norm: pair.omega().three_norm().expect("ω is even"),
            bracelet: notation::spell(&least_word),
            class_size: members.len(),
            least_member: members.into_iter().min().unwrap_or_default(),
        }
    }
}

fn pair(permutation: &tdcert_format::Permutation) -> CyclicTargetPair {
    let values = Vec::from_iter(permutation.values().iter().map(|&value| value.into()));
    CyclicTargetPair::from_one_line(&values).expect("it is a permutation")
}

/// The letter of each black edge. An adjacency has none, and the others spell a standardized word, which
/// may be longer than a [`Word`](super::Word).
///
/// Edge p lies just before item p + 1, and belongs to the cycle of that item under ω.
pub(crate) fn edges(permutation: &tdcert_format::Permutation) -> Vec<Option<Letter>> {
    edges_of_pair(&pair(permutation))
}

fn edges_of_pair(pair: &CyclicTargetPair) -> Vec<Option<Letter>> {
    let mut edges = vec![0; pair.current().symbols()];
    for (edge, point) in pair.current().orbit(pair.current().image(0)).enumerate() {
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

    let mut letters = vec![None; edges.len()];
    for (colour, (oriented, cycle)) in (0..).zip(cycles) {
        for (rank, edge) in (0..=u8::MAX).zip(cycle) {
            let rank = oriented.then_some(rank);
            letters[edge] = Some(Letter { colour, rank });
        }
    }
    letters
}

/// The type of a row of letters, as in `5o,3u`, with powers if it has more parts than a word can.
pub(crate) fn annotated_type(letters: &[Letter]) -> String {
    let part = |colour| {
        let mut own = letters.iter().filter(|letter| letter.colour == colour);
        let oriented = own.next()?.rank.is_some();
        let length = u8::try_from(1 + own.count()).expect("a cycle of all 256 points is odd");
        Some(Part { length, oriented })
    };
    let parts: Vec<Part> = (0..).map_while(part).collect();
    let runs = parts.chunk_by(Part::eq).map(|run| match run.len() {
        copies @ 2.. if parts.len() > MAX_COLOURS => format!("{}^{copies}", run[0]),
        copies => vec![run[0].to_string(); copies].join(","),
    });
    runs.collect::<Vec<_>>().join(",")
}
