//! Replays a tree of a certificate, and writes its nodes as the Lean checker takes them.

use tdcert_format::{Ancestor, NodeView, TreeReader};

use super::node::{Stream, first_word};
use super::rule::Rule;
use super::{MAX_MOVES, repeat};
use crate::ExportError;
use crate::lemmas::Entry;

pub struct Walk<'a> {
    reader: TreeReader<'a>,
    rule: &'a Rule<'a>,
    /// The lemma's number, counted from 1.
    number: usize,
    /// The ancestors of the node that is being written.
    above: Vec<Ancestor>,
}

impl<'a> Walk<'a> {
    pub fn new(entry: &Entry<'a>, rule: &'a Rule<'a>) -> Result<Self, ExportError> {
        let reader = TreeReader::new(entry.certificate, entry.lemma, 0..entry.lemma.chunks())?;
        Ok(Walk {
            reader,
            rule,
            number: entry.number,
            above: Vec::new(),
        })
    }

    /// The ancestors of the next node. There are none before the first node, and after the last.
    pub fn path(&self) -> &[Ancestor] {
        self.reader.path()
    }

    /// Writes the next node, if it is closed or covered as it must be.
    pub fn write_node(&mut self, stream: &mut Stream) -> Result<(), ExportError> {
        self.reader.path().clone_into(&mut self.above);
        let (first, open) = (first_word(&self.above), ExportError::OpenLeaf(self.number));
        let Some((pattern, node)) = self.reader.read()? else {
            return Err(open);
        };
        match node.view() {
            NodeView::Inner(split, _) if !self.rule.allows(&pattern, split) => return Err(open),
            NodeView::Inner(split, homes) => stream.split(&pattern, first, split, homes),
            NodeView::Leaf(moves) if moves.len() > MAX_MOVES => {
                return Err(ExportError::LongLeaf(self.number));
            }
            NodeView::Leaf(moves) => stream.leaf(pattern, first, moves, self.rule).ok_or(open)?,
            NodeView::Repeat(symmetry) => {
                let found = repeat::find(&pattern, symmetry, &self.above, self.rule.size());
                stream.repeat(first, &found.ok_or(ExportError::OpenRepeat(self.number))?);
            }
        }
        Ok(())
    }

    /// Checks that nothing follows the last node.
    pub fn finish(mut self) -> Result<(), ExportError> {
        self.reader.read()?;
        Ok(())
    }
}
