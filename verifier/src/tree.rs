//! The chunks of a case tree (SPEC.md, "Tree chunks").
//!
//! The walk derives every pattern itself, and leaves a split only when all its children are done.
//! In each chunk it must lead from the path `from` to the path `to`. The chunks of a lemma join up
//! from the root to the end, so together they visit the whole tree.

use super::check::{Check, Chunk, require};
use super::fields::Fields;
use super::leaf::{self, Rule};
use super::pattern::Pattern;
use super::repeat;

const SPLIT: u8 = 0xc1;
const REPEAT: u8 = 0xc3;
/// Set in the split byte of a skip.
pub const SKIP: u8 = 0x80;
const MAX_NODES: u64 = 1 << 24;

/// For an unfinished tree, the bytes of its kind and claim, and the path at which it must go on.
pub type Due = Option<[Vec<u8>; 2]>;

/// Reads the rest of a chunk whose first bytes, `head`, state `rule`.
pub fn enter<'a>(
    rule: impl Rule + 'a,
    head: &[u8],
    fields: &mut Fields<'a>,
    due: &mut Due,
) -> Check<Chunk<'a>> {
    let work = fields.number()?;
    let (from, to, steps) = (fields.bytes()?, fields.bytes()?, fields.bytes()?);
    fields.end()?;
    require(work <= MAX_NODES, "limit: over 2^24 nodes")?;
    require(!steps.is_empty(), "empty: the chunk has no node")?;
    let joins = due.take().unwrap_or([head.to_vec(), Vec::new()]) == [head, from];
    require(joins, "tiling: the chunk does not start where it must")?;
    *due = (!to.is_empty()).then(|| [head.to_vec(), to.to_vec()]);
    Ok(Chunk {
        work,
        claim: to.is_empty().then(|| rule.claim()),
        proof: Box::new(move |fields, _| {
            let mut walk = Walk::start(from, &rule)?;
            fields.rest = steps;
            let nodes = walk.check(fields, &rule)?;
            let path = walk.path().flat_map(|up| [up.split, up.child]);
            require(Vec::from_iter(path) == to, "coverage: a case has no proof")?;
            require(nodes == work, "work: the stated node count is wrong")
        }),
    })
}

/// The ancestors of the node being visited, after one that stands above the root. At the end of the
/// tree it is empty.
struct Walk(Vec<Ancestor>);

struct Ancestor {
    split: u8,
    /// The number of the child that leads on.
    child: u8,
    children: Vec<Pattern>,
}

impl Walk {
    fn start(path: &[u8], rule: &impl Rule) -> Check<Self> {
        let mut walk = Walk(Vec::new());
        walk.descend(vec![Pattern::root()], 0, 0);
        for step in path.chunks(2) {
            let (&[split, child], Some(parent)) = (step, walk.node()) else {
                return Err("coverage: the chunk starts outside the tree");
            };
            walk.descend(parent.children(split, &rule.sizes())?, split, child);
        }
        Ok(walk)
    }

    /// Checks each node in `steps`, and counts them.
    fn check(&mut self, steps: &mut Fields, rule: &impl Rule) -> Check<u64> {
        let mut nodes = 0;
        while let Some(&first) = steps.rest.first() {
            let pattern = self.node().ok_or("coverage: a step is outside the tree")?;
            nodes += 1;
            if first == SPLIT {
                let split = steps.take(2)?[1];
                self.descend(rule.children(pattern, split, steps)?, split, 0);
            } else if first == REPEAT {
                let above = self.path().take_while(|up| up.split < SKIP);
                let path = above.map(|up| (up.split, &up.children[..up.child.into()]));
                repeat::check(pattern, steps.take(2)?[1], path)?;
                self.advance();
            } else {
                leaf::check(&mut { *pattern }, steps, rule)?;
                self.advance();
            }
        }
        Ok(nodes)
    }

    fn node(&self) -> Option<&Pattern> {
        let parent = self.0.last()?;
        parent.children.get(usize::from(parent.child))
    }

    fn path(&self) -> impl Iterator<Item = &Ancestor> {
        self.0.iter().skip(1)
    }

    fn descend(&mut self, children: Vec<Pattern>, split: u8, child: u8) {
        self.0.push(Ancestor {
            split,
            child,
            children,
        });
    }

    /// Goes on from a node with no children.
    fn advance(&mut self) {
        while let Some(parent) = self.0.last_mut() {
            parent.child += 1;
            if self.node().is_some() {
                return;
            }
            self.0.pop();
        }
    }
}
