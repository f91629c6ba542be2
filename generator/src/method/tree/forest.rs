//! Parts of a tree, and how they are put together.

use std::ops::Range;

use tdcert_format::Nodes;

use super::case::Case;

/// Subtrees in preorder, some of whose nodes are still open.
#[derive(Default)]
pub(crate) struct Forest {
    pub(super) nodes: Nodes,
    /// The open patterns, in order, and the mark in `nodes` at which each one's subtree belongs.
    pub(super) open: Vec<Case>,
    pub(super) holes: Vec<usize>,
    /// Where each subtree ends: the mark in `nodes`, and the number of holes before it.
    ends: Vec<(usize, usize)>,
}

/// One subtree of a forest.
pub(super) struct Subtree {
    /// Its nodes, as marks.
    pub(super) marks: Range<usize>,
    /// The numbers of its holes.
    pub(super) holes: Range<usize>,
}

impl Forest {
    /// One subtree, which is still open.
    pub(super) fn of_case(case: Case) -> Self {
        let mut forest = Forest::default();
        forest.push_open(case);
        forest.end_subtree();
        forest
    }

    /// The subtrees of all `parts`, in order.
    pub(super) fn joined(parts: &[Forest]) -> Self {
        let mut whole = Forest::with_room(parts.iter().map(|part| part.open.len()).sum());
        for part in parts {
            for subtree in part.subtrees() {
                whole.append(part, subtree);
                whole.end_subtree();
            }
        }
        whole
    }

    /// An empty forest with room for this many open patterns, which are large to move.
    pub(super) fn with_room(open: usize) -> Self {
        Forest {
            open: Vec::with_capacity(open),
            ..Forest::default()
        }
    }

    pub(super) fn subtrees(&self) -> impl Iterator<Item = Subtree> {
        let starts = [&(0, 0)].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(start, end)| Subtree {
            marks: start.0..end.0,
            holes: start.1..end.1,
        })
    }

    /// Puts the subtrees of `parts`, in order, into the holes.
    pub(super) fn fill(&self, parts: &[Forest]) -> Forest {
        self.fill_some(|_| true, parts)
    }

    /// Puts the subtrees of `parts`, in order, into the holes of the cases that `is_grown` picks.
    pub(super) fn fill_some(&self, is_grown: impl Fn(&Case) -> bool, parts: &[Forest]) -> Forest {
        let mut grown = parts
            .iter()
            .flat_map(|part| part.subtrees().map(move |subtree| (part, subtree)));
        let kept = self.open.iter().filter(|case| !is_grown(case)).count();
        let added: usize = parts.iter().map(|part| part.open.len()).sum();
        let mut whole = Forest::with_room(kept + added);
        for Subtree { mut marks, holes } in self.subtrees() {
            for (&place, case) in self.holes[holes.clone()].iter().zip(&self.open[holes]) {
                whole.nodes.extend_from(&self.nodes, marks.start..place);
                marks.start = place;
                match is_grown(case).then(|| grown.next()).flatten() {
                    Some((part, subtree)) => whole.append(part, subtree),
                    None => whole.push_open(*case),
                }
            }
            whole.nodes.extend_from(&self.nodes, marks);
            whole.end_subtree();
        }
        whole
    }

    /// Adds all of `part` to the subtree being built.
    pub(super) fn append_all(&mut self, part: &Forest) {
        part.subtrees()
            .for_each(|subtree| self.append(part, subtree));
    }

    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.open.clear();
        self.holes.clear();
        self.ends.clear();
    }

    /// Adds a subtree of `part` to the one being built.
    fn append(&mut self, part: &Forest, Subtree { marks, holes }: Subtree) {
        let base = self.nodes.mark();
        let moved = |place: &usize| base + place - marks.start;
        self.holes
            .extend(part.holes[holes.clone()].iter().map(moved));
        self.open.extend_from_slice(&part.open[holes]);
        self.nodes.extend_from(&part.nodes, marks);
    }

    pub(super) fn push_open(&mut self, case: Case) {
        self.open.push(case);
        self.holes.push(self.nodes.mark());
    }

    pub(super) fn end_subtree(&mut self) {
        self.ends.push((self.nodes.mark(), self.holes.len()));
    }
}
