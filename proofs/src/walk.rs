//! Replays a tree of a certificate, and gives its nodes as the Lean checkers take them.

use std::io;

use tdcert_format::{Ancestor, Certificate, Lemma, Node, TreeReader};

use crate::ExportError;
use crate::node::{LeanNode, LeanSplit, MAX_MOVES};
use crate::repeat::LeanRepeat;

/// A case tree or a size-free tree.
pub struct Walk<'a> {
    pub certificate: &'a Certificate,
    pub lemma: &'a Lemma,
    /// The lemma's number, counted from 1.
    pub number: usize,
    /// The size that its patterns are split for.
    pub size: u8,
    /// Whether it may have repeats.
    pub repeats: bool,
}

impl Walk<'_> {
    /// Hands `take` each node, with the path to the next. `closes` tells whether a number of moves
    /// that leave a number of adjacencies close a leaf.
    pub fn each_node(
        &self,
        closes: impl Fn(usize, usize) -> bool,
        mut take: impl FnMut(&LeanNode, &[Ancestor]) -> io::Result<()>,
    ) -> Result<(), ExportError> {
        let mut reader = TreeReader::new(self.certificate, self.lemma, 0..self.lemma.chunks())?;
        // The ancestors of the node that is read next. Only repeats need them.
        let mut path = Vec::new();
        while let Some((pattern, node)) = reader.read()? {
            let node = match node {
                Node::Split(split) => Some(LeanNode::Split(LeanSplit::new(&pattern, split))),
                Node::Skip(split, homes) => {
                    let homes = (0..pattern.points() as u8).filter(|point| homes >> point & 1 == 1);
                    Some(LeanNode::Skip(
                        LeanSplit::new(&pattern, split),
                        homes.collect(),
                    ))
                }
                Node::Leaf(moves) if moves.len() > MAX_MOVES => {
                    return Err(ExportError::LongLeaf(self.number));
                }
                Node::Leaf(moves) => LeanNode::leaf(pattern, &moves)
                    .filter(|&(_, adjacencies)| closes(moves.len(), adjacencies))
                    .map(|(leaf, _)| leaf),
                Node::Repeat(symmetry) => {
                    let repeat = LeanRepeat::find(&pattern, symmetry, &path, self.size);
                    Some(LeanNode::Repeat(
                        repeat.ok_or(ExportError::OpenRepeat(self.number))?,
                    ))
                }
                _ => None,
            };
            take(
                &node.ok_or(ExportError::OpenLeaf(self.number))?,
                reader.path(),
            )?;
            if self.repeats {
                reader.path().clone_into(&mut path);
            }
        }
        Ok(())
    }
}
