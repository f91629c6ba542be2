//! Finds the leaf or repeat of a tree that a permutation falls into, reading one chunk of the tree.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use tdcert_format::{Certificate, Chunk, Node, NodeView, ReadError, Split, TreeReader};

use super::instance::Instance;

/// Once this many nodes are held, they are all forgotten.
const HELD_NODES: usize = 1 << 21;

/// The index of a lemma, and the number of one of its chunks.
type Key = (usize, usize);

pub struct Lookup<'a> {
    certificate: &'a Certificate,
    /// The path at which each chunk starts.
    starts: HashMap<Key, &'a [u8]>,
    chunks: HashMap<Key, Vec<Row>>,
}

/// A node of a chunk.
struct Row {
    node: Node,
    /// Its depth, and its number among the children of its parent.
    place: (usize, u8),
    /// The row after its subtree, which is past the last if the subtree ends in a later chunk.
    end: usize,
}

/// How far an instance follows the path at which a chunk starts.
struct Fork {
    instance: Instance,
    /// The place of the last node that it reached. Unless that is the path's end, it is off the path.
    place: (usize, u8),
    /// Whether its leaf comes before the chunk.
    is_earlier: bool,
}

impl<'a> Lookup<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        Lookup {
            certificate,
            starts: HashMap::new(),
            chunks: HashMap::new(),
        }
    }

    /// The instance at the end of its path in the tree of this lemma, and the node there.
    pub fn end(&mut self, lemma: usize, root: &Instance) -> Result<(Instance, Node), ReadError> {
        let entry = &self.certificate.lemmas()[lemma];
        let malformed = || ReadError::Malformed(entry.bytes().start);
        let mut found = Fork::new(root, &[]).ok_or_else(malformed)?;
        let (mut chunk, mut beyond) = (0, entry.chunks());
        while chunk + 1 < beyond {
            let middle = chunk.midpoint(beyond);
            let fork = Fork::new(root, self.start((lemma, middle))?).ok_or_else(malformed)?;
            if fork.is_earlier {
                beyond = middle;
            } else {
                (chunk, found) = (middle, fork);
            }
        }
        let rows = self.rows((lemma, chunk))?;
        found.finish(rows).ok_or_else(malformed)
    }

    fn start(&mut self, key: Key) -> Result<&'a [u8], ReadError> {
        let lemma = &self.certificate.lemmas()[key.0];
        Ok(match self.starts.entry(key) {
            Entry::Occupied(known) => known.get(),
            Entry::Vacant(new) => new.insert(match self.certificate.chunk(lemma, key.1)? {
                Chunk::Linear(chunk) => chunk.from,
                other => {
                    other
                        .tree()
                        .ok_or(ReadError::Malformed(lemma.bytes().start))?
                        .from
                }
            }),
        })
    }

    fn rows(&mut self, key: Key) -> Result<&[Row], ReadError> {
        if !self.chunks.contains_key(&key) {
            if self.chunks.values().map(Vec::len).sum::<usize>() > HELD_NODES {
                self.chunks.clear();
            }
            self.chunks.insert(key, read_rows(self.certificate, key)?);
        }
        Ok(&self.chunks[&key])
    }
}

impl Fork {
    fn new(root: &Instance, path: &[u8]) -> Option<Self> {
        let mut fork = Fork {
            instance: root.clone(),
            place: (0, 0),
            is_earlier: false,
        };
        for &[split, child] in path.as_chunks().0 {
            let taken = fork.instance.descend(Split::from_byte(split)?, None)?;
            fork.place = (fork.place.0 + 1, taken);
            if taken != child {
                fork.is_earlier = taken < child;
                break;
            }
        }
        Some(fork)
    }

    /// Goes on from the start of the chunk to the end of the path.
    fn finish(mut self, rows: &[Row]) -> Option<(Instance, Node)> {
        let mut next = 0;
        loop {
            let row = rows.get(next)?;
            if row.place != self.place {
                next = row.end;
                continue;
            }
            let child = match row.node.view() {
                NodeView::Inner(split, skipped) => self.instance.descend(split, skipped)?,
                NodeView::Leaf(_) | NodeView::Repeat(_) => {
                    return Some((self.instance, row.node.clone()));
                }
            };
            (self.place, next) = ((self.place.0 + 1, child), next + 1);
        }
    }
}

fn read_rows(certificate: &Certificate, (lemma, chunk): Key) -> Result<Vec<Row>, ReadError> {
    let mut reader = TreeReader::new(certificate, &certificate.lemmas()[lemma], chunk..chunk + 1)?;
    let (mut rows, mut open) = (Vec::<Row>::new(), Vec::<usize>::new());
    loop {
        let path = reader.path();
        let place = (path.len(), path.last().map_or(0, |parent| parent.child));
        let Some((_, node)) = reader.read()? else {
            rows.shrink_to_fit();
            return Ok(rows);
        };
        while let Some(done) = open.pop_if(|&mut row| rows[row].place.0 >= place.0) {
            rows[done].end = rows.len();
        }
        open.push(rows.len());
        let end = usize::MAX;
        rows.push(Row { node, place, end });
    }
}
