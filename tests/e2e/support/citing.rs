//! Certificates whose verdict hangs on one leaf that cites a list, and what brute force says of that leaf.

use fastrand::Rng;
use tdcert_format::{
    Chunk, Cut, Goal, Move, Pattern, Permutation, Point, Side, Split, TreeChunk, Witness, Word,
};

use super::forge::{ONE_MORE, after_easy_bounds, permutation, tree};

/// The bound of the last tree, which leaves room for any moves.
pub const BOUND: u8 = 20;

/// The tokens of both words from point 0, where a wildcard is none.
pub type Words = [Vec<Option<u8>>; 2];

/// A leaf at the end of a random path, with random moves.
pub struct Leaf {
    pub size: u8,
    /// The pattern after its moves.
    pub moved: Pattern,
    /// Whether a move has put two wildcards side by side.
    pub joins_wildcards: bool,
    /// The whole tree. Each other leaf has one move at most.
    steps: Vec<u8>,
    nodes: u64,
}

pub fn list<'a>(members: &[&[u8]], cites: u8, chunk: Chunk<'a>) -> Chunk<'a> {
    Chunk::Exceptions {
        members: members.iter().map(|member| permutation(member)).collect(),
        cites,
        tree: chunk.tree().unwrap(),
    }
}

pub fn citing(cites: u8, chunk: Chunk) -> Chunk {
    let tree: TreeChunk = chunk.tree().unwrap();
    Chunk::CitingTree { cites, tree }
}

fn cuts(pattern: &Pattern) -> Vec<Cut> {
    let points = (0..pattern.points() as u8).map(Point::new);
    Vec::from_iter(points.flat_map(|point| [Cut(Side::After, point), Cut(Side::Before, point)]))
}

fn singles(pattern: &Pattern) -> Vec<Move> {
    let (cuts, points) = (cuts(pattern), (0..pattern.points() as u8).map(Point::new));
    let starts = points.flat_map(|u| Word::BOTH.map(|word| (word, u)));
    let moves =
        starts.flat_map(|(word, u)| cuts.iter().map(move |&cut| Move::Single(word, u, cut)));
    Vec::from_iter(moves.filter(|&step| pattern.after(step).is_some()))
}

fn wildcards(pattern: &Pattern) -> u32 {
    Word::BOTH
        .map(|word| pattern.wildcards(word).count_ones())
        .iter()
        .sum()
}

impl Leaf {
    /// There is none if the other leaves would need the size that its moves leave.
    pub fn random(size: u8, random: &mut Rng) -> Option<Self> {
        // The nodes before the leaf and, from the last, those after it: steps, or a pattern to close.
        let (mut pattern, mut before, mut after) = (Pattern::root(), Vec::new(), Vec::new());
        for _ in 0..random.u8(2..3 * size) {
            let splits =
                Word::BOTH.map(|word| cuts(&pattern).into_iter().map(move |cut| Split(word, cut)));
            let splits = splits
                .into_iter()
                .flatten()
                .filter(|&split| pattern.children(split, size).len() > 0);
            let Some(split @ Split(word, Cut(side, point))) = random.choice(Vec::from_iter(splits))
            else {
                break;
            };
            let children = Vec::from_iter(pattern.children(split, size));
            let next = random.usize(..children.len());
            before.push(Ok(vec![
                0xc1,
                (word as u8) << 6 | (side as u8) << 5 | point.label(),
            ]));
            before.extend(children[..next].iter().copied().map(Err));
            after.extend(children[next + 1..].iter().rev().copied().map(Err));
            pattern = children[next];
        }
        let (mut moved, mut witness) = (pattern, Witness::default());
        for _ in 0..random.u8(..4) {
            if let Some(step) = random.choice(singles(&moved)) {
                witness.push(step);
                moved = moved.after(step)?;
            }
        }
        let adjacencies = moved.adjacencies();
        if adjacencies == 1 || adjacencies + 2 > size.into() {
            return None;
        }
        // The other leaves may use the bound of any size but the one that this leaf leaves.
        let known = (0..size).map(|m| {
            if usize::from(size - m) == adjacencies {
                u8::MAX
            } else {
                0
            }
        });
        let goal = Goal::new(&Vec::from_iter(known), 1);
        let close = |pattern: Pattern| {
            let all = singles(&pattern)
                .into_iter()
                .map(|step| Witness::from_iter([step]));
            let mut all = [Witness::default()].into_iter().chain(all);
            Some(
                all.find(|witness| goal.is_closed_by(&pattern, witness))?
                    .steps()
                    .to_vec(),
            )
        };
        let nodes = before
            .into_iter()
            .chain([Ok(witness.steps().to_vec())])
            .chain(after.into_iter().rev());
        let nodes: Vec<Vec<u8>> = nodes
            .map(|node| node.map_or_else(close, Some))
            .collect::<Option<_>>()?;
        Some(Leaf {
            size,
            moved,
            joins_wildcards: wildcards(&moved) < wildcards(&pattern),
            nodes: nodes.len() as u64,
            steps: nodes.concat(),
        })
    }

    /// The size that its moves leave.
    pub fn left(&self) -> u8 {
        self.size - self.moved.adjacencies() as u8
    }

    /// The last tree, which cites a list of this size.
    pub fn tree(&self, cites: u8) -> Chunk<'_> {
        citing(cites, tree(self.size, BOUND, self.nodes, &self.steps))
    }

    /// Bounds for each size below the leaf's but the one that it leaves, and then `rest`.
    pub fn certificate(&self, rest: &[Chunk]) -> Vec<u8> {
        let (left, easy) = (self.left(), |size| tree(size, size - 1, 2, ONE_MORE));
        let mut chunks = Vec::new();
        if left < self.size {
            // An empty list stands in for the bound of its size.
            chunks.extend([list(&[], 0, easy(left)), citing(left, easy(left + 1))]);
            chunks.extend((left + 2..self.size).map(easy));
        }
        after_easy_bounds(left - 1, &[&chunks, rest].concat())
    }

    /// The certificate in which the leaf cites the list of `members`.
    pub fn citing(&self, members: &[&[u8]]) -> Vec<u8> {
        let left = self.left();
        self.certificate(&[
            list(members, 0, tree(left, left - 1, 2, ONE_MORE)),
            self.tree(left),
        ])
    }

    /// Its words after the moves, with the second point of each adjacency deleted.
    pub fn contracted(&self) -> Words {
        let after = |word, label| {
            self.moved
                .neighbour(word, Cut(Side::After, Point::new(label)))
        };
        let joined = |label| {
            after(Word::Current, label).filter(|&next| after(Word::Target, label) == Some(next))
        };
        let gone = Vec::from_iter(
            (0..self.moved.points() as u8)
                .filter_map(joined)
                .map(Point::label),
        );
        let text = self.moved.to_string();
        let (current, target) = text.split_once(" | ").unwrap();
        [current, target].map(|word| {
            let tokens = word.split(' ').map(|token| token.parse().ok());
            tokens
                .filter(|token| token.is_none_or(|label| !gone.contains(&label)))
                .collect()
        })
    }
}

/// The points of the permutation `values` that can take the first label of `words` in a match.
pub fn anchors(words: &Words, values: &[u8]) -> Vec<u8> {
    let orders = [
        [&[0], values].concat(),
        Vec::from_iter(0..=values.len() as u8),
    ];
    let labels = Vec::from_iter(words[0].iter().flatten().copied());
    let size = orders[0].len();
    let fits = |names: &[u8; 32]| {
        words.iter().zip(&orders).all(|(word, order)| {
            let place = |label: u8| {
                order
                    .iter()
                    .position(|&point| point == names[usize::from(label)])
                    .unwrap()
            };
            let points = Vec::from_iter((0..word.len()).filter(|&at| word[at].is_some()));
            let steps = points
                .iter()
                .zip(points.iter().cycle().skip(1))
                .map(|(&at, &next)| {
                    let step = (place(word[next].unwrap()) + size - 1 - place(word[at].unwrap()))
                        % size
                        + 1;
                    (step == 1 || word[(at + 1) % word.len()].is_none()).then_some(step)
                });
            steps.sum::<Option<usize>>() == Some(size)
        })
    };
    let sets = (0..1_u32 << size).filter(|set| set.count_ones() as usize == labels.len());
    let tries = sets.flat_map(|set| (0..labels.len()).map(move |turn| (set, turn)));
    let found = tries.filter_map(|(set, turn)| {
        let (points, mut names) = ((0..size).filter(|at| set >> at & 1 == 1), [0; 32]);
        for (&label, at) in labels.iter().zip(points.cycle().skip(turn)) {
            names[usize::from(label)] = orders[0][at];
        }
        fits(&names).then_some(names[usize::from(labels[0])])
    });
    found.collect()
}

/// `values`, its mirror image, its inverse, and the mirror image of that.
pub fn images(values: &[u8]) -> [Vec<u8>; 4] {
    let top = values.len() as u8 + 1;
    let mirror = |values: &[u8]| Vec::from_iter(values.iter().rev().map(|value| top - value));
    let place = |value| values.iter().position(|&one| one == value).unwrap() as u8 + 1;
    let inverse = Vec::from_iter((1..top).map(place));
    [
        values.to_vec(),
        mirror(values),
        inverse.clone(),
        mirror(&inverse),
    ]
}

pub fn shuffled(size: u8, random: &mut Rng) -> Permutation {
    let mut values = Vec::from_iter(1..=size);
    random.shuffle(&mut values);
    permutation(&values)
}
