//! The part of a tree that is not written yet, grown from the left.
//!
//! Each round takes the first open patterns in preorder and grows them by a few levels. So however
//! large a subtree is, memory stays small, and a kill loses only the last rounds.

use std::iter;
use std::ops::Range;
use std::rc::Rc;

use tdcert_format::Nodes;

use super::case::Case;
use super::forest::{Forest, Subtree};

/// What comes next in preorder.
pub(super) enum Next {
    /// The finished nodes between two marks.
    Nodes(Rc<Nodes>, Range<usize>),
    /// An open pattern. It stays until it is grown or dropped.
    Open,
    /// The end of one of the subtrees that the frontier started with.
    EndOfTask,
}

/// Two stacks, each with its first member on top. There is a pattern for each [`Next::Open`].
pub(super) struct Frontier {
    items: Vec<Next>,
    open: Vec<Case>,
}

impl Frontier {
    /// The whole tree that starts with `top`, with a task for each of its open patterns.
    pub(super) fn of_tree(mut top: Forest) -> Self {
        let (nodes, mut items, mut mark) = (Rc::new(top.nodes), Vec::new(), 0);
        for hole in top.holes {
            let before = Next::Nodes(nodes.clone(), mark..hole);
            items.extend([before, Next::Open, Next::EndOfTask]);
            mark = hole;
        }
        items.push(Next::Nodes(nodes.clone(), mark..nodes.mark()));
        items.reverse();
        top.open.reverse();
        let open = top.open;
        Frontier { items, open }
    }

    /// A task for each of these patterns.
    pub(super) fn of_tasks(mut open: Vec<Case>) -> Self {
        let items = open.iter().flat_map(|_| [Next::EndOfTask, Next::Open]);
        let items = items.collect();
        open.reverse();
        Frontier { items, open }
    }

    pub(super) fn next(&mut self) -> Option<Next> {
        match self.items.last()? {
            Next::Open => Some(Next::Open),
            _ => self.items.pop(),
        }
    }

    /// Gives up the open pattern that comes next.
    pub(super) fn drop_first(&mut self) {
        self.items.pop();
        self.open.pop();
    }

    /// Takes the first `width` open patterns, or those before the first that is blocked. That one is
    /// the error if none comes before it.
    pub(super) fn take(&mut self, width: usize) -> Result<Vec<Case>, Box<Case>> {
        let next = iter::from_fn(|| self.open.pop_if(|case| !case.is_blocked));
        let cases = Vec::from_iter(next.take(width));
        match self.open.last() {
            Some(blocked) if cases.is_empty() => Err(Box::new(*blocked)),
            _ => Ok(cases),
        }
    }

    /// Puts the subtrees of `parts` in the places of the patterns that were taken.
    pub(super) fn put_back(&mut self, parts: Vec<Forest>) {
        for part in parts.iter().rev() {
            self.open.extend(part.open.iter().rev());
        }
        let mut grown = Vec::new();
        for mut part in parts {
            let nodes = Rc::new(std::mem::take(&mut part.nodes));
            let finished = |marks: Range<usize>| {
                (!marks.is_empty()).then(|| Next::Nodes(nodes.clone(), marks))
            };
            for Subtree { mut marks, holes } in part.subtrees() {
                let before = iter::from_fn(|| self.items.pop());
                grown.extend(before.take_while(|item| !matches!(item, Next::Open)));
                for &hole in &part.holes[holes] {
                    grown.extend(finished(marks.start..hole));
                    grown.push(Next::Open);
                    marks.start = hole;
                }
                grown.extend(finished(marks));
            }
        }
        self.items.extend(grown.into_iter().rev());
    }
}
