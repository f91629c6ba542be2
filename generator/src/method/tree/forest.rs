//! Parts of a case tree, and how they are put together.

use std::ops::Range;

use tdcert_format::Nodes;

use super::trail::Case;

/// Subtrees in preorder, some of whose nodes are still open.
#[derive(Default)]
pub(super) struct Forest {
    pub(super) nodes: Nodes,
    /// The open patterns, in order, and the mark in `nodes` at which each one's subtree belongs.
    pub(super) open: Vec<Case>,
    pub(super) holes: Vec<usize>,
    /// Where each subtree ends: the mark in `nodes`, and the number of holes before it.
    ends: Vec<(usize, usize)>,
}

impl Forest {
    /// The root alone, still open.
    pub(super) fn root(with_repeats: bool) -> Self {
        Forest {
            nodes: Nodes::default(),
            open: vec![Case::root(with_repeats)],
            holes: vec![0],
            ends: vec![(0, 1)],
        }
    }

    /// The nodes of each subtree, as marks in `nodes`.
    pub(super) fn subtrees(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.ends.iter().map(|&(end, _)| end);
        [0].into_iter()
            .chain(ends.clone())
            .zip(ends)
            .map(|(start, end)| start..end)
    }

    /// Puts the subtrees of `parts`, in order, into the holes.
    pub(super) fn fill(&self, parts: &[Forest]) -> Forest {
        let mut subtrees = parts
            .iter()
            .flat_map(|part| (0..part.ends.len()).map(move |tree| (part, tree)));
        let mut whole = Forest::default();
        let (mut mark, mut hole) = (0, 0);
        for &(end, holes) in &self.ends {
            for &place in &self.holes[hole..holes] {
                whole.nodes.extend_from(&self.nodes, mark..place);
                let (part, tree) = subtrees.next().expect("each hole has a subtree");
                whole.append(part, tree);
                mark = place;
            }
            whole.nodes.extend_from(&self.nodes, mark..end);
            whole.end_subtree();
            (mark, hole) = (end, holes);
        }
        whole
    }

    /// Adds the subtree of `part` with this number to the one being built.
    pub(super) fn append(&mut self, part: &Forest, tree: usize) {
        let (start, first) = tree
            .checked_sub(1)
            .map_or((0, 0), |before| part.ends[before]);
        let (end, last) = part.ends[tree];
        let base = self.nodes.mark();
        self.holes.extend(
            part.holes[first..last]
                .iter()
                .map(|place| base + place - start),
        );
        self.open.extend_from_slice(&part.open[first..last]);
        self.nodes.extend_from(&part.nodes, start..end);
    }

    pub(super) fn push_open(&mut self, case: Case) {
        self.open.push(case);
        self.holes.push(self.nodes.mark());
    }

    pub(super) fn end_subtree(&mut self) {
        self.ends.push((self.nodes.mark(), self.holes.len()));
    }
}
