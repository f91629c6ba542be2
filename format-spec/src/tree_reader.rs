//! Walks a case tree in preorder, and derives the pattern of each node (SPEC.md, "Tree chunks").

use std::ops::Range;

use crate::{Certificate, Chunk, Lemma, MAX_POINTS, Node, Pattern, ReadError, Split, TreeChunk};

/// An inner node on the path to another node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ancestor {
    /// Its pattern.
    pub pattern: Pattern,
    /// Its split.
    pub split: Split,
    /// If the split is a skip, the homes that [`Pattern::skip_children`] takes.
    pub homes: Option<u32>,
    /// The number of the child that leads on.
    pub child: u8,
}

/// Reads the nodes of a case tree, a list of exceptions or a size-free tree. It checks that they form a tree, but not that
/// leaves are closed.
pub struct TreeReader<'a> {
    certificate: &'a Certificate,
    lemma: &'a Lemma,
    /// The chunk being read, and those after it.
    chunks: Range<usize>,
    /// That chunk, less the steps that have been read.
    chunk: TreeChunk<'a>,
    path: Vec<Ancestor>,
    /// The pattern of the next node, or none after the last node of the tree.
    pattern: Option<Pattern>,
}

impl<'a> TreeReader<'a> {
    /// Reads these chunks of `lemma`. For the whole tree they are `0..lemma.chunks()`.
    ///
    /// # Panics
    /// If the range is empty, or the lemma lacks one of the chunks.
    pub fn new(
        certificate: &'a Certificate,
        lemma: &'a Lemma,
        chunks: Range<usize>,
    ) -> Result<Self, ReadError> {
        assert!(!chunks.is_empty(), "a reader needs a chunk");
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
        self.pattern = Some(match homes {
            None => pattern.children(split, self.chunk.size).nth(child.into())?,
            Some(homes) if self.chunk.size == Pattern::ANY_SIZE => *pattern
                .skip_children(split, homes)?
                .get(usize::from(child))?,
            Some(_) => return None,
        });
        self.path.push(Ancestor {
            pattern,
            split,
            homes,
            child,
        });
        Some(())
    }

    fn leave_leaf(&mut self) {
        while let Some(parent) = self.path.pop() {
            self.pattern = Some(parent.pattern);
            if self
                .descend(parent.split, parent.homes, parent.child + 1)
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
            size: Pattern::ANY_SIZE,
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
    chunk
        .tree()
        .filter(|tree| (1..MAX_POINTS).contains(&tree.size.into()))
}

impl Certificate {
    /// The chunk of `lemma` with this number, which must be part of a case tree or of a list of
    /// exceptions.
    ///
    /// # Panics
    /// If the lemma has no such chunk.
    pub fn tree_chunk(&self, lemma: &Lemma, number: usize) -> Result<TreeChunk<'_>, ReadError> {
        case_tree(self.chunk(lemma, number)?).ok_or(lemma.malformed(number))
    }
}
