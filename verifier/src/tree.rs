//! One chunk of a case tree (SPEC.md, "Tree chunks").
//!
//! The walk derives every pattern itself, and leaves a split only when all its children are done.
//! It must lead from the path `from` to the path `to`. `lemmas` checks that the chunks of a lemma
//! join up from the root to the end, so together they visit the whole tree.

use super::fields::Fields;
use super::leaf::{self, Rule};
use super::pattern::Pattern;
use super::refusal::{Check, require};
use super::{repeat, skip};

const SPLIT: u8 = 0xc1;
const REPEAT: u8 = 0xc3;
const MAX_NODES: u64 = 1 << 24;

pub struct TreeChunk<'a> {
    pub work: u64,
    pub from: &'a [u8],
    pub to: &'a [u8],
    steps: &'a [u8],
}

impl<'a> TreeChunk<'a> {
    pub fn parse(fields: &mut Fields<'a>) -> Check<Self> {
        let chunk = TreeChunk {
            work: fields.number()?,
            from: fields.bytes()?,
            to: fields.bytes()?,
            steps: fields.bytes()?,
        };
        fields.end()?;
        require(chunk.work <= MAX_NODES, "limit: over 2^24 nodes")?;
        require(!chunk.steps.is_empty(), "empty: the chunk has no node")?;
        Ok(chunk)
    }
}

/// Checks the chunk in `fields`, whose claim has been read as `rule`.
pub fn check(rule: &impl Rule, fields: &mut Fields) -> Check {
    let (chunk, sizes) = (TreeChunk::parse(fields)?, &rule.sizes());
    let mut walk = Walk::default();
    let mut node = Some(Pattern::root());
    for step in chunk.from.chunks(2) {
        let (&[split, child], Some(parent)) = (step, node) else {
            return Err("coverage: the chunk starts outside the tree");
        };
        node = walk.descend(parent.children(split, sizes)?, split, child);
    }

    // The steps end the payload, so what is left of `fields` still locates a fault.
    fields.0 = chunk.steps;
    let mut nodes = 0;
    while let Some(&first) = fields.0.first() {
        let pattern = node.ok_or("coverage: a step lies outside the tree")?;
        nodes += 1;
        node = if first == SPLIT {
            let split = fields.take(2)?[1];
            walk.descend(rule.children(&pattern, split, fields)?, split, 0)
        } else if first == REPEAT {
            let above = walk.0.iter().take_while(|up| up.split < skip::FLAG);
            let path = above.map(|up| (up.split, &up.children[..up.child.into()]));
            repeat::check(&pattern, fields.take(2)?[1], path)?;
            walk.advance()
        } else {
            leaf::check(pattern, fields, rule)?;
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
    children: Vec<Pattern>,
}

impl Walk {
    fn descend(&mut self, children: Vec<Pattern>, split: u8, child: u8) -> Option<Pattern> {
        let node = children.get(usize::from(child)).cloned();
        self.0.push(Ancestor {
            split,
            child,
            children,
        });
        node
    }

    /// The next node after a leaf, or none if the tree is done.
    fn advance(&mut self) -> Option<Pattern> {
        loop {
            let parent = self.0.last_mut()?;
            parent.child += 1;
            if let Some(sibling) = parent.children.get(usize::from(parent.child)) {
                return Some(sibling.clone());
            }
            self.0.pop();
        }
    }

    fn path(&self) -> Vec<u8> {
        self.0.iter().flat_map(|up| [up.split, up.child]).collect()
    }
}
