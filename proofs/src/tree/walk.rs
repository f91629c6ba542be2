//! Replays a tree of a certificate, and writes its nodes as the Lean checker takes them.

use std::fmt;

use tdcert_format::{Ancestor, Node, Pattern, Split, TreeReader};

use super::node::{Stream, first_word};
use super::{MAX_MOVES, repeat};
use crate::ExportError;
use crate::bits::Bits;
use crate::lemmas::Entry;

/// `TdCert.Rule.contracting`. It prints as a Lean term.
pub struct Rule {
    /// The instances have this size or, unless it is `exact`, a greater one.
    least: usize,
    exact: bool,
    /// The adjacencies that a leaf owes, by its number of moves.
    owed: Vec<u8>,
}

impl Rule {
    /// `owed` gives the adjacencies that close a leaf of that many moves, if any number does.
    pub fn new(least: usize, exact: bool, owed: impl Fn(usize) -> Option<u8>) -> Self {
        let owed = (0..=MAX_MOVES).map_while(owed).collect();
        Rule { least, exact, owed }
    }

    /// The size that its patterns are split for.
    fn size(&self) -> u8 {
        if self.exact {
            self.least as u8
        } else {
            Pattern::ANY_SIZE
        }
    }

    /// Whether the children of a split leave no instance out.
    fn allows(&self, pattern: &Pattern, Split(word, _): Split) -> bool {
        pattern.wildcards(word).count_ones() > 1 || pattern.points() <= self.least
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let table = Bits::from(self.owed.clone());
        write!(out, "(.contracting {} {} {table})", self.least, self.exact)
    }
}

pub struct Walk<'a> {
    reader: TreeReader<'a>,
    rule: &'a Rule,
    /// The lemma's number, counted from 1.
    number: usize,
    /// The ancestors of the node that is being written.
    above: Vec<Ancestor>,
}

impl<'a> Walk<'a> {
    pub fn new(entry: &Entry<'a>, rule: &'a Rule) -> Result<Self, ExportError> {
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
        match node {
            Node::Split(split) | Node::Skip(split, _) if !self.rule.allows(&pattern, split) => {
                return Err(open);
            }
            Node::Split(split) => stream.split(&pattern, first, split, None),
            Node::Skip(split, homes) => stream.split(&pattern, first, split, Some(homes)),
            Node::Leaf(moves) if moves.len() > MAX_MOVES => {
                return Err(ExportError::LongLeaf(self.number));
            }
            Node::Leaf(moves) => {
                let owed = self.rule.owed.get(moves.len());
                owed.and_then(|&owed| stream.leaf(pattern, first, &moves, owed))
                    .ok_or(open)?;
            }
            Node::Repeat(symmetry) => {
                let found = repeat::find(&pattern, symmetry, &self.above, self.rule.size());
                stream.repeat(first, &found.ok_or(ExportError::OpenRepeat(self.number))?);
            }
            _ => return Err(ExportError::UnknownNode(self.number)),
        }
        Ok(())
    }

    /// Checks that nothing follows the last node.
    pub fn finish(mut self) -> Result<(), ExportError> {
        self.reader.read()?;
        Ok(())
    }
}
