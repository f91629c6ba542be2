//! Cuts trees into pieces, each a theorem that the kernel or `native_decide` checks by itself.

use std::collections::BTreeMap;

use crate::lemmas::Entry;
use crate::project::list;
use crate::{ExportError, Project};

use super::list::List;
use super::node::{Stream, path_hint};
use super::rule::Rule;
use super::walk::Walk;

/// The nodes in one number. The checker takes at most 71, and copies the number at each step.
const STREAM_NODES: u64 = 32;
const PROGRESS_NODES: u64 = 1 << 16;

/// The nodes of a theorem for the kernel, which keeps all that it computes for one, and slows down once
/// that outgrows the cache.
const KERNEL_NODES: u64 = 512;
/// About how long the kernel takes for a node, against `native_decide`.
const KERNEL_WORK: u64 = 6;
/// The streams in a stretch for `native_decide`, whose stack grows with the nodes of one.
const STRETCH_STREAMS: u64 = 128;

const LIST_IMPORTS: &str =
    "public import TdCert.Exceptions\nmeta import TdCert.Exceptions\nimport CompiledChecker\n";

/// Writes the pieces of all trees, `piece1` and so on, into the parts of a project.
pub struct Pieces<'a> {
    project: &'a mut Project,
    progress: &'a mut dyn FnMut(u64),
    pieces: u64,
    nodes: u64,
    /// The module that defines each list, by the number of its lemma.
    list_modules: BTreeMap<usize, String>,
}

impl<'a> Pieces<'a> {
    pub fn new(project: &'a mut Project, progress: &'a mut dyn FnMut(u64)) -> Self {
        Pieces {
            project,
            progress,
            pieces: 0,
            nodes: 0,
            list_modules: BTreeMap::new(),
        }
    }

    /// Writes the definition of a list as a part of its own, with the theorem `closedL` that the
    /// symmetries keep it and `countL` of its size.
    pub fn write_list(&mut self, list: &List) -> Result<(), ExportError> {
        let (number, name, size, count) = (list.number, list.name(), list.size, list.count());
        let text = format!(
            "{}\n\ntheorem closed{number} : {name}.isClosed {size} := by native_decide\n\n\
             theorem count{number} : {name}.size = {count} := by native_decide",
            list.definition()
        );
        self.project.precompile();
        let module = self.project.write_part(LIST_IMPORTS, &text)?;
        self.list_modules.insert(number, module);
        Ok(())
    }

    /// Writes a tree, and gives the Lean proof that joins its pieces. Each piece extends the one before
    /// it in its part, so that proof names one piece for each part.
    pub fn write_tree(
        &mut self,
        entry: &Entry,
        rule: &Rule,
        by_kernel: bool,
    ) -> Result<String, ExportError> {
        let imports = self.imports(rule, by_kernel);
        let mut walk = Walk::new(entry, rule)?;
        let mut proof = String::from("by");
        // The open cases where the tree enters this part, and whether it has a piece here yet.
        let (mut start, mut has_piece) = (String::from("root"), false);
        loop {
            let (check, work) = match by_kernel {
                true => self.kernel_piece(&mut walk, has_piece)?,
                false => self.native_piece(&mut walk)?,
            };
            let left = match walk.path() {
                [] => ".nil".into(),
                path => format!("(Rule.descend {rule} {})", path_hint(path)),
            };
            self.pieces += 1;
            let number = self.pieces;
            let theorem =
                format!("piece{number} : Reduces {rule}\n    {start}\n    {left} :=\n  {check}");
            has_piece = !self.project.write(&imports, theorem, work)?;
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

    fn imports(&self, rule: &Rule, by_kernel: bool) -> String {
        if by_kernel {
            return "public import TdCert.Bounds\n".into();
        }
        if !rule.has_lists() {
            return for_native("TdCert.Bounds");
        }
        let modules = rule.lists().map(|list| &self.list_modules[&list.number]);
        LIST_IMPORTS.to_owned() + &String::from_iter(modules.map(|name| for_native(name)))
    }

    /// The proof of the next piece, and its work.
    fn kernel_piece(
        &mut self,
        walk: &mut Walk,
        extends: bool,
    ) -> Result<(String, u64), ExportError> {
        let most = KERNEL_NODES.min(self.project.room().div_ceil(KERNEL_WORK));
        let (streams, nodes) = self.read(walk, most)?;
        let step = if extends {
            format!("piece{}.extend", self.pieces)
        } else {
            ".of_check".into()
        };
        let streams = list(streams, "\n     ");
        let proof = format!("{step}\n    {streams}\n    (by decide +kernel)");
        Ok((proof, nodes * KERNEL_WORK))
    }

    /// The same for `native_decide`, where one piece fills the part or ends the tree.
    fn native_piece(&mut self, walk: &mut Walk) -> Result<(String, u64), ExportError> {
        let (mut text, mut work, room) = (String::new(), 0, self.project.room());
        loop {
            let most = (STRETCH_STREAMS * STREAM_NODES).min(room - work);
            let (streams, nodes) = self.read(walk, most)?;
            text.extend(streams.iter().map(Stream::line));
            work += nodes;
            if work == room || walk.path().is_empty() {
                return Ok((format!(".of_text \"\n{text}\" (by native_decide)"), work));
            }
            text += &format!(";{}", path_hint(walk.path()).line());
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

/// The lines that import a module for `native_decide`, which can run only the code of a `meta` import.
fn for_native(module: &str) -> String {
    format!("public import {module}\nmeta import {module}\n")
}
