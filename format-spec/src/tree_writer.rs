//! Cuts a case tree into chunks (SPEC.md, "Tree chunks").

use std::io;
use std::ops::Range;

use crate::step::{NO_MOVES, SKIP};
use crate::{
    Chunk, Goal, LinearChunk, Permutation, Shadow, Sink, Split, Symmetry, TreeChunk, Witness,
};

/// A chunk ends with the node that brings it to this many bytes of steps. The cuts thus depend on
/// the tree alone, and not on how the work was shared out.
const CHUNK_STEPS: usize = 1 << 16;

/// Nodes in preorder, on their way to a [`TreeWriter`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Nodes(
    /// For each node: its number of children, the length of its steps, and the steps. A listed leaf has
    /// its permutation after its step.
    Vec<u8>,
);

impl Nodes {
    /// Adds an inner node, whose `children` subtrees must follow.
    #[inline]
    pub fn push_split(&mut self, split: Split, children: usize) {
        self.push(children as u8, &split.step());
    }

    /// Adds a skip of these `homes`, whose `children` subtrees must follow.
    pub fn push_skip(&mut self, split: Split, homes: u32, children: usize) {
        let ([step, split], [a, b, c, d]) = (split.step(), homes.to_le_bytes());
        self.push(children as u8, &[step, SKIP | split, a, b, c, d]);
    }

    /// Adds a leaf.
    #[inline]
    pub fn push_leaf(&mut self, witness: &Witness) {
        self.push(0, witness.steps());
    }

    /// Adds a leaf that puts its permutation on the list of exceptions.
    pub fn push_listed(&mut self, permutation: &Permutation) {
        self.push(0, &[&[NO_MOVES], permutation.values()].concat());
    }

    /// Adds a repeat.
    #[inline]
    pub fn push_repeat(&mut self, symmetry: Symmetry) {
        self.push(0, &symmetry.step());
    }

    /// The number of nodes, and the bytes of their steps.
    pub fn size(&self) -> (usize, usize) {
        let (mut nodes, mut mark) = (0, 0);
        while let Some(&length) = self.0.get(mark + 1) {
            (nodes, mark) = (nodes + 1, mark + 2 + usize::from(length));
        }
        (nodes, mark - 2 * nodes)
    }

    /// Removes every node.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Marks the place after the nodes so far.
    #[inline]
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Adds the nodes of `source` that lie between two of its marks.
    #[inline]
    pub fn extend_from(&mut self, source: &Nodes, marks: Range<usize>) {
        self.0.extend_from_slice(&source.0[marks]);
    }

    /// The nodes as bytes, which [`Nodes::subtree`] reads.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The nodes that gave these bytes, if they make exactly one subtree.
    pub fn subtree(bytes: Vec<u8>) -> Option<Self> {
        let (mut rest, mut wanted) = (&bytes[..], 1_usize);
        while let [children, length, tail @ ..] = rest {
            wanted = wanted.checked_sub(1)? + usize::from(*children);
            rest = tail.get(usize::from(*length)..)?;
            if *children > 0 && *length < 2 {
                return None;
            }
        }
        (rest.is_empty() && wanted == 0).then_some(Nodes(bytes))
    }

    #[inline]
    fn push(&mut self, children: u8, steps: &[u8]) {
        self.0.extend_from_slice(&[children, steps.len() as u8]);
        self.0.extend_from_slice(steps);
    }
}

/// Writes one case tree. The lemma is complete once the tree's last node is written.
pub struct TreeWriter<'a> {
    sink: &'a mut dyn Sink,
    goal: Goal,
    /// The path to the first node of the chunk being filled.
    from: Vec<u8>,
    /// The path to the next node, and the number of children of each ancestor on it.
    path: Vec<[u8; 2]>,
    children: Vec<u8>,
    steps: Vec<u8>,
    members: Vec<Permutation>,
    nodes: u64,
    /// Whether the next node lies before `from`, and so is in the file already.
    is_behind: bool,
}

impl<'a> TreeWriter<'a> {
    /// Starts the tree for `goal`.
    pub fn new(sink: &'a mut dyn Sink, goal: &Goal) -> Self {
        TreeWriter::resume(sink, goal, &[])
    }

    /// Goes on with the tree for `goal`, whose last chunk has the path `from` as its `to`. It takes
    /// the nodes from the root on, and writes none before that path.
    pub fn resume(sink: &'a mut dyn Sink, goal: &Goal, from: &[u8]) -> Self {
        TreeWriter {
            sink,
            from: from.to_vec(),
            goal: goal.clone(),
            path: Vec::new(),
            children: Vec::new(),
            steps: Vec::new(),
            members: Vec::new(),
            nodes: 0,
            is_behind: !from.is_empty(),
        }
    }

    /// Whether the next node is in the file already.
    pub fn is_behind(&self) -> bool {
        self.is_behind
    }

    /// Passes over the subtree of the next node if all of it is in the file, and tells whether it is.
    pub fn pass_subtree(&mut self) -> io::Result<bool> {
        if !self.is_behind || self.from.starts_with(self.path.as_flattened()) {
            return Ok(false);
        }
        self.leave_leaf();
        self.catch_up().map(|()| true)
    }

    fn catch_up(&mut self) -> io::Result<()> {
        let path = self.path.as_flattened();
        if path.is_empty() || path > &self.from[..] {
            let why = "it holds the start of another tree, as from another build of tdcert";
            return Err(io::Error::new(io::ErrorKind::InvalidData, why));
        }
        self.is_behind = path != self.from;
        self.steps.clear();
        self.members.clear();
        self.nodes = 0;
        Ok(())
    }

    /// Writes the next nodes of the tree: those of `nodes` between two of its marks.
    pub fn write(&mut self, nodes: &Nodes, marks: Range<usize>) -> io::Result<()> {
        let mut rest = &nodes.0[marks];
        while let [children, length, tail @ ..] = rest {
            let mut steps;
            (steps, rest) = tail.split_at((*length).into());
            if let [NO_MOVES, values @ ..] = steps
                && !values.is_empty()
            {
                self.members
                    .push(Permutation::new(values.to_vec()).map_err(io::Error::other)?);
                steps = &[NO_MOVES];
            }
            self.steps.extend_from_slice(steps);
            self.nodes += 1;
            if *children > 0 {
                self.path.push([steps[1], 0]);
                self.children.push(*children);
            } else {
                self.leave_leaf();
            }
            if self.is_behind {
                self.catch_up()?;
            } else if self.path.is_empty() || self.is_full() {
                self.end_chunk()?;
            }
        }
        Ok(())
    }

    /// Whether the chunk may end, which it cannot below a skip.
    fn is_full(&self) -> bool {
        self.steps.len() >= CHUNK_STEPS && self.path.iter().all(|&[split, _]| split < SKIP)
    }

    fn leave_leaf(&mut self) {
        while let Some([_, child]) = self.path.last_mut() {
            *child += 1;
            if Some(&*child) != self.children.last() {
                return;
            }
            self.path.pop();
            self.children.pop();
        }
    }

    fn end_chunk(&mut self) -> io::Result<()> {
        let to = self.path.as_flattened();
        let (work, from, steps) = (self.nodes, &self.from, &self.steps);
        let (size, bound) = (self.goal.size(), self.goal.bound());
        let tree = TreeChunk {
            size,
            bound,
            work,
            from,
            to,
            steps,
        };
        let (cites, members) = (
            self.goal.cited().map_or(0, Shadow::size),
            std::mem::take(&mut self.members),
        );
        self.sink.write(&match self.goal.linear() {
            Some(claim) => Chunk::Linear(LinearChunk {
                claim,
                work,
                from,
                to,
                steps,
            }),
            None if self.goal.has_exceptions() => Chunk::Exceptions {
                members,
                cites,
                tree,
            },
            None if cites > 0 => Chunk::CitingTree { cites, tree },
            None => Chunk::Tree(tree),
        })?;
        self.from = to.to_vec();
        self.steps.clear();
        self.nodes = 0;
        Ok(())
    }
}
