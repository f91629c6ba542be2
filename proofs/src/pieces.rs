//! Cuts case trees into pieces, each a theorem that Lean checks apart from all the others.

use std::io;
use std::ops::RangeInclusive;

use tdcert_format::Ancestor;

use crate::node::{LeanNode, LeanSplit};
use crate::project::{Module, Project, list};

/// The kernel's memory and recursion grow with the size of a theorem, so its pieces are small.
const KERNEL_PIECE_NODES: u64 = 32;
/// The kernel takes about as long over one node as `native_decide` does over this many.
const KERNEL_NODE_COST: u64 = 200;
const LINE_BYTES: usize = 80;

/// Writes the pieces of all trees, `piece1` and so on, into the parts of a project.
pub struct Pieces<'a> {
    project: &'a mut Project,
    part: Option<Module>,
    /// The work that a part may hold, and that this one holds, in nodes for `native_decide`.
    part_limit: u64,
    part_work: u64,
    count: u64,
}

/// Writes the pieces of one tree.
pub struct Tree<'a, 'b> {
    pieces: &'a mut Pieces<'b>,
    goal: &'a str,
    size: u8,
    repeats: bool,
    by_kernel: bool,
    first: u64,
    /// The open cases before this piece, as a Lean term.
    cases: String,
    nodes: u64,
    text: Text,
}

/// The nodes of one piece.
#[derive(Default)]
pub struct Text {
    text: String,
    line_start: usize,
}

impl Text {
    /// Adds a node for `TdCert.decode`.
    pub fn encode(&mut self, node: &LeanNode) {
        if self.text.len() - self.line_start >= LINE_BYTES {
            self.text.push('\n');
            self.line_start = self.text.len();
        }
        node.encode(&mut self.text);
    }
}

impl<'b> Pieces<'b> {
    pub fn new(project: &'b mut Project, part_limit: u64) -> Self {
        Pieces {
            project,
            part: None,
            part_limit,
            part_work: 0,
            count: 0,
        }
    }

    /// Starts the tree for `goal`, a Lean term, whose permutations have `size` items.
    pub fn tree<'a>(
        &'a mut self,
        goal: &'a str,
        size: u8,
        repeats: bool,
        by_kernel: bool,
    ) -> Tree<'a, 'b> {
        Tree {
            first: self.count + 1,
            pieces: self,
            goal,
            size,
            repeats,
            by_kernel,
            cases: "[root]".into(),
            nodes: 0,
            text: Text::default(),
        }
    }

    /// Writes a size-free tree for `slope`, a Lean term, as one piece, and gives that piece's number.
    pub fn size_free(
        &mut self,
        slope: &str,
        nodes: u64,
        Text { text, .. }: Text,
    ) -> io::Result<u64> {
        self.part_work += nodes;
        self.write(format_args!(
            "Slope.HasTree {slope} :=\n  ⟨decode r\"\n{text}\", by native_decide⟩"
        ))?;
        Ok(self.count)
    }

    pub fn finish(self) -> io::Result<()> {
        self.part.map_or(Ok(()), Module::finish)
    }

    fn is_full(&self) -> bool {
        self.part_work >= self.part_limit
    }

    fn write(&mut self, theorem: std::fmt::Arguments) -> io::Result<()> {
        let mut part = match self.part.take() {
            Some(part) => part,
            None => self.project.part("TdCert.Linear")?,
        };
        self.count += 1;
        part.write(format_args!("\ntheorem piece{} : {theorem}\n", self.count))?;
        if self.is_full() {
            self.part_work = 0;
            return part.finish();
        }
        self.part = Some(part);
        Ok(())
    }
}

impl Tree<'_, '_> {
    /// Adds a node. `next` is the path to the node after it, and is empty after the last.
    pub fn push(&mut self, node: &LeanNode, next: &[Ancestor]) -> io::Result<()> {
        if self.by_kernel {
            let separator = if self.nodes == 0 { "" } else { ",\n     " };
            self.text.text += &format!("{separator}{node}");
            self.pieces.part_work += KERNEL_NODE_COST;
        } else {
            self.text.encode(node);
            self.pieces.part_work += 1;
        }
        self.nodes += 1;
        let is_long = self.by_kernel && self.nodes == KERNEL_PIECE_NODES;
        if next.is_empty() || is_long || self.pieces.is_full() {
            self.end_piece(next)?;
        }
        Ok(())
    }

    /// The numbers of the tree's pieces.
    pub fn finish(self) -> RangeInclusive<u64> {
        self.first..=self.pieces.count
    }

    fn end_piece(&mut self, next: &[Ancestor]) -> io::Result<()> {
        let step = |above: &Ancestor| {
            let split = LeanSplit::new(&above.pattern, above.split);
            format!("({split}, {})", above.child)
        };
        let left = match next {
            [] => "[]".into(),
            _ => {
                let path = list(next.iter().map(step), " ");
                format!("(descend {} {} {path} [root])", self.size, self.repeats)
            }
        };
        let (open, close) = if self.by_kernel {
            ("[", "]\n    (by decide +kernel)")
        } else {
            ("(decode r\"\n", "\")\n    (by native_decide)")
        };
        self.pieces.write(format_args!(
            "Reduces {}\n    {}\n    {left} :=\n  .of_check\n    {open}{}{close}",
            self.goal, self.cases, self.text.text
        ))?;
        self.cases = left;
        (self.nodes, self.text) = (0, Text::default());
        Ok(())
    }
}

/// Lean terms for a ledger of sizes with their bounds, and for the proof that it is sound.
pub fn ledger_terms(cited: &[(u8, u8)]) -> [String; 2] {
    let entries = list(cited.iter().map(|entry| format!("{entry:?}")), " ");
    let cite = |(size, bound): &(u8, u8)| format!(".cons tree_{size}_{bound} <| ");
    [entries, cited.iter().map(cite).collect::<String>() + ".nil"]
}
