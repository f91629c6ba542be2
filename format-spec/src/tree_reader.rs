//! Walks a case tree in preorder, and derives the pattern of each node (SPEC.md, "Tree chunks").

use std::ops::Range;

use crate::skip::ANY_SIZE;
use crate::{Certificate, Chunk, Lemma, MAX_POINTS, Node, Pattern, ReadError, Split, TreeChunk};

/// An inner node on the path to another node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ancestor {
    /// Its pattern.
    pub pattern: Pattern,
    /// Its split.
    pub split: Split,
    /// The number of the child that leads on.
    pub child: u8,
}

/// Reads the nodes of a case tree or a size-free tree. It checks that they form a tree, but not that
/// leaves are closed.
pub struct TreeReader<'a> {
    certificate: &'a Certificate,
    lemma: &'a Lemma,
    /// The chunk being read, and those after it.
    chunks: Range<usize>,
    /// That chunk, less the steps that have been read.
    chunk: TreeChunk<'a>,
    path: Vec<Ancestor>,
    /// For each ancestor, its homes if it is a skip.
    homes: Vec<Option<u32>>,
    /// The pattern of the next node, or none after the last node of the tree.
    pattern: Option<Pattern>,
}

impl<'a> TreeReader<'a> {
    /// Reads these chunks of `lemma`. For the whole tree they are `0..lemma.chunks()`.
    ///
    /// # Panics
    /// If the lemma lacks one of the chunks.
    pub fn new(
        certificate: &'a Certificate,
        lemma: &'a Lemma,
        chunks: Range<usize>,
    ) -> Result<Self, ReadError> {
        let chunk = nodes(certificate, lemma, chunks.start)?;
        let first = nodes(certificate, lemma, 0)?;
        if (chunk.size, chunk.bound) != (first.size, first.bound) || !first.from.is_empty() {
            return Err(lemma.malformed(chunks.start));
        }
        let mut reader = TreeReader {
            certificate,
            lemma,
            chunks,
            chunk,
            path: Vec::new(),
            homes: Vec::new(),
            pattern: Some(Pattern::root()),
        };
        let mut started = chunk.from.chunks(2).map(|step| match *step {
            [split, child] => reader.descend(Split::from_byte(split)?, None, child),
            _ => None,
        });
        if started.all(|step| step.is_some()) {
            Ok(reader)
        } else {
            Err(reader.malformed())
        }
    }

    /// The ancestors of the next node, from the root down.
    pub fn path(&self) -> &[Ancestor] {
        &self.path
    }

    /// The next node and its pattern, or none after the last.
    pub fn read(&mut self) -> Result<Option<(Pattern, Node)>, ReadError> {
        if self.chunk.steps.is_empty() && !self.next_chunk()? {
            return Ok(None);
        }
        self.step().map(Some).ok_or_else(|| self.malformed())
    }

    fn step(&mut self) -> Option<(Pattern, Node)> {
        let (pattern, node) = (self.pattern?, Node::read(&mut self.chunk.steps)?);
        match node {
            Node::Split(split) => self.descend(split, None, 0)?,
            Node::Skip(split, homes) => self.descend(split, Some(homes), 0)?,
            Node::Leaf(_) | Node::Repeat(_) => self.leave_leaf(),
        }
        Some((pattern, node))
    }

    fn descend(&mut self, split: Split, homes: Option<u32>, child: u8) -> Option<()> {
        let pattern = self.pattern?;
        let may_skip = self.chunk.size == ANY_SIZE && pattern.points() + 2 <= MAX_POINTS;
        self.pattern = Some(match homes {
            None => pattern.children(split, self.chunk.size).nth(child.into())?,
            Some(homes) if may_skip => {
                let children = pattern.skip_children(split, homes);
                *children
                    .get(usize::from(child))
                    .filter(|_| children.len() <= u8::MAX.into())?
            }
            Some(_) => return None,
        });
        self.homes.push(homes);
        self.path.push(Ancestor {
            pattern,
            split,
            child,
        });
        Some(())
    }

    fn leave_leaf(&mut self) {
        while let Some(parent) = self.path.pop() {
            self.pattern = Some(parent.pattern);
            let homes = self.homes.pop().flatten();
            if self
                .descend(parent.split, homes, parent.child + 1)
                .is_some()
            {
                return;
            }
        }
        self.pattern = None;
    }

    /// Ends this chunk, and tells whether there is another.
    fn next_chunk(&mut self) -> Result<bool, ReadError> {
        let TreeChunk {
            size, bound, to, ..
        } = self.chunk;
        let path = self.path.iter();
        let path = path.flat_map(|ancestor| [ancestor.split.step()[1], ancestor.child]);
        let is_last = self.chunks.start + 1 == self.lemma.chunks();
        if !path.eq(to.iter().copied()) || is_last != self.pattern.is_none() {
            return Err(self.malformed());
        }
        if self.chunks.len() <= 1 {
            return Ok(false);
        }
        self.chunks.start += 1;
        self.chunk = nodes(self.certificate, self.lemma, self.chunks.start)?;
        if (self.chunk.size, self.chunk.bound, self.chunk.from) != (size, bound, to) {
            return Err(self.malformed());
        }
        Ok(true)
    }

    fn malformed(&self) -> ReadError {
        self.lemma.malformed(self.chunks.start)
    }
}

/// A chunk of either kind of tree. A size-free tree splits as one of the greatest size would.
fn nodes<'a>(
    certificate: &'a Certificate,
    lemma: &Lemma,
    number: usize,
) -> Result<TreeChunk<'a>, ReadError> {
    match certificate.chunk(lemma, number)? {
        Chunk::Linear(chunk) => Ok(TreeChunk {
            size: ANY_SIZE,
            bound: 0,
            work: chunk.work,
            from: chunk.from,
            to: chunk.to,
            steps: chunk.steps,
        }),
        other => case_tree(other).ok_or(lemma.malformed(number)),
    }
}

fn case_tree(chunk: Chunk<'_>) -> Option<TreeChunk<'_>> {
    match chunk {
        Chunk::Tree(chunk) if (1..MAX_POINTS).contains(&chunk.size.into()) => Some(chunk),
        _ => None,
    }
}

impl Certificate {
    /// The chunk of `lemma` with this number, which must be part of a case tree.
    ///
    /// # Panics
    /// If the lemma has no such chunk.
    pub fn tree_chunk(&self, lemma: &Lemma, number: usize) -> Result<TreeChunk<'_>, ReadError> {
        case_tree(self.chunk(lemma, number)?).ok_or(lemma.malformed(number))
    }
}
