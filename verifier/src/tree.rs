//! One chunk of a case tree (SPEC.md, "Tree chunks").
//!
//! The walk derives every pattern itself, and leaves a split only when all its children are done.
//! It must lead from the path `from` to the path `to`. `lemmas` checks that the chunks of a lemma
//! join up from the root to the end, so together they visit the whole tree.

use std::vec::IntoIter;

use super::fields::Fields;
use super::leaf::{self, Goal};
use super::ledger::Known;
use super::pattern::{MAX_POINTS, Pattern};
use super::refusal::{Check, require};

const SPLIT: u8 = 0xc1;
const MAX_NODES: u64 = 1 << 24;

pub struct TreeChunk<'a> {
    pub size: u8,
    pub bound: u8,
    pub work: u64,
    pub from: &'a [u8],
    pub to: &'a [u8],
    steps: &'a [u8],
}

impl<'a> TreeChunk<'a> {
    pub fn parse(fields: &mut Fields<'a>) -> Check<Self> {
        let chunk = TreeChunk {
            size: fields.byte()?,
            bound: fields.byte()?,
            work: fields.number()?,
            from: fields.bytes()?,
            to: fields.bytes()?,
            steps: fields.bytes()?,
        };
        fields.end()?;
        let fits = (1..MAX_POINTS).contains(&chunk.size.into());
        require(fits, "limit: a case tree needs a size from 1 to 31")?;
        require(chunk.work <= MAX_NODES, "limit: over 2^24 nodes")?;
        require(!chunk.steps.is_empty(), "empty: the chunk has no node")?;
        Ok(chunk)
    }
}

/// Checks the chunk in `fields`, given the upper bounds `known` from earlier lemmas.
pub fn check(fields: &mut Fields, known: Known) -> Check {
    let chunk = TreeChunk::parse(fields)?;
    let (size, bound) = (chunk.size, chunk.bound);
    let goal = Goal { size, bound, known };

    let mut walk = Walk::default();
    let mut node = Some(Pattern::root());
    for step in chunk.from.chunks(2) {
        let (&[split, child], Some(parent)) = (step, node) else {
            return Err("coverage: the chunk starts outside the tree");
        };
        node = walk.descend(parent.children(split, size)?, split, child);
    }

    // The steps end the payload, so what is left of `fields` still locates a fault.
    fields.0 = chunk.steps;
    let mut nodes = 0;
    while let Some(&first) = fields.0.first() {
        let pattern = node.ok_or("coverage: a step lies outside the tree")?;
        nodes += 1;
        node = if first == SPLIT {
            let split = fields.take(2)?[1];
            walk.descend(pattern.children(split, size)?, split, 0)
        } else {
            leaf::check(pattern, fields, &goal)?;
            walk.advance()
        };
    }
    require(walk.path() == chunk.to, "coverage: a case has no proof")?;
    require(nodes == chunk.work, "work: the stated node count is wrong")
}

/// The ancestors of the node being visited. There are none at the root, and none after the end.
#[derive(Default)]
struct Walk(Vec<Ancestor>);

struct Ancestor {
    split: u8,
    child: u8,
    later_children: IntoIter<Pattern>,
}

impl Walk {
    fn descend(&mut self, children: Vec<Pattern>, split: u8, child: u8) -> Option<Pattern> {
        let mut later_children = children.into_iter();
        let node = later_children.nth(child.into());
        self.0.push(Ancestor {
            split,
            child,
            later_children,
        });
        node
    }

    /// The next node after a leaf, or none if the tree is done.
    fn advance(&mut self) -> Option<Pattern> {
        loop {
            let parent = self.0.last_mut()?;
            if let Some(sibling) = parent.later_children.next() {
                parent.child += 1;
                return Some(sibling);
            }
            self.0.pop();
        }
    }

    fn path(&self) -> Vec<u8> {
        self.0.iter().flat_map(|up| [up.split, up.child]).collect()
    }
}
