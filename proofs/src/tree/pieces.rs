//! Cuts trees into pieces, each a theorem that the kernel or `native_decide` checks by itself.

use crate::lemmas::Entry;
use crate::project::list;
use crate::{ExportError, Project};

use super::node::{Stream, path_hint};
use super::walk::{Rule, Walk};

/// The nodes in one number. The checker takes at most 71, and copies the number at each step.
const STREAM_NODES: u64 = 32;
const PROGRESS_NODES: u64 = 1 << 16;

/// A way to run the checker.
struct Checker {
    tactic: &'static str,
    imports: &'static str,
    /// The nodes in one theorem.
    piece_nodes: u64,
    /// About how long a node takes, against `native_decide`.
    node_work: u64,
}

/// The kernel keeps all that it computes for a theorem, and slows down once that outgrows the cache.
const KERNEL: Checker = Checker {
    tactic: "decide +kernel",
    imports: "public import TdCert.Bounds\n",
    piece_nodes: 512,
    node_work: 6,
};

/// It can run only the code of a `meta` import. Its stack grows with the nodes of a theorem.
const NATIVE: Checker = Checker {
    tactic: "native_decide",
    imports: "public import TdCert.Bounds\nmeta import TdCert.Bounds\n",
    piece_nodes: 4096,
    node_work: 1,
};

/// Writes the pieces of all trees, `piece1` and so on, into the parts of a project.
pub struct Pieces<'a> {
    project: &'a mut Project,
    progress: &'a mut dyn FnMut(u64),
    pieces: u64,
    nodes: u64,
}

impl<'a> Pieces<'a> {
    pub fn new(project: &'a mut Project, progress: &'a mut dyn FnMut(u64)) -> Self {
        Pieces {
            project,
            progress,
            pieces: 0,
            nodes: 0,
        }
    }

    /// Writes a tree, and gives the Lean proof that joins its pieces. Each piece extends the one before
    /// it in its part, so that proof names one piece for each part.
    pub fn write_tree(
        &mut self,
        entry: &Entry,
        rule: &Rule,
        by_kernel: bool,
    ) -> Result<String, ExportError> {
        let checker = if by_kernel { KERNEL } else { NATIVE };
        let mut walk = Walk::new(entry, rule)?;
        let mut proof = String::from("by");
        // The open cases where the tree enters this part, and whether it has a piece here yet.
        let (mut start, mut has_piece) = (String::from("root"), false);
        loop {
            let room = self.project.room().div_ceil(checker.node_work);
            let (streams, nodes) = self.read(&mut walk, checker.piece_nodes.min(room))?;
            let left = match walk.path() {
                [] => ".nil".into(),
                path => format!("(Rule.descend {rule} {})", path_hint(path)),
            };
            let step = if has_piece {
                format!("piece{}.extend", self.pieces)
            } else {
                ".of_check".into()
            };
            self.pieces += 1;
            let (number, streams, tactic) = (self.pieces, list(streams, "\n     "), checker.tactic);
            let theorem = format!(
                "piece{number} : Reduces {rule}\n    {start}\n    {left} :=\n  {step}\n    {streams}\n    (by {tactic})"
            );
            has_piece = !self
                .project
                .write(checker.imports, theorem, nodes * checker.node_work)?;
            if walk.path().is_empty() {
                walk.finish()?;
                return Ok(format!("{proof}\n  exact piece{number}"));
            }
            if !has_piece {
                proof += &format!("\n  refine piece{number}.trans ?_");
                start = left;
            }
        }
    }

    /// The next `most` nodes, or those up to the end of the tree, and their number.
    fn read(&mut self, walk: &mut Walk, most: u64) -> Result<(Vec<Stream>, u64), ExportError> {
        let mut streams = Vec::new();
        for count in 0..most {
            if count % STREAM_NODES == 0 {
                streams.push(Stream::default());
            }
            walk.write_node(&mut streams[(count / STREAM_NODES) as usize])?;
            self.nodes += 1;
            if self.nodes.is_multiple_of(PROGRESS_NODES) {
                (self.progress)(self.nodes);
            }
            if walk.path().is_empty() {
                return Ok((streams, count + 1));
            }
        }
        Ok((streams, most))
    }
}
