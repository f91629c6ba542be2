//! Where an export goes: a Lake project, which is moved into place when it is whole, or one file.

use std::fmt::Display;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tdcert_format::Hash;
use tempfile::TempDir;

use crate::library;
use crate::report::{Report, Stated};

/// The kernel limits its depth by `maxRecDepth`. Lake checks parts in parallel, so within one part
/// threads only cost time and memory.
const PART_OPTIONS: &str = "set_option maxRecDepth 100000\nset_option Elab.async false\n";

/// An export that is being written. Dropping it removes all that was written.
pub struct Project {
    /// None for a single file.
    folder: Option<Folder>,
    /// The theorems of the open part or, for a single file, of all parts.
    text: String,
    /// Their import lines.
    imports: String,
    /// The modules `Theorems.Part1` and so on that are finished.
    parts: u64,
    /// The work that a part may hold, and that the open one holds, in nodes for `native_decide`.
    pub(crate) part_limit: u64,
    part_work: u64,
    /// Whether Lake is to compile the checker to machine code.
    precompiles: bool,
}

struct Folder {
    scratch: TempDir,
    path: PathBuf,
    /// Whether `path` was there already, empty. The scratch folder is then inside it.
    existed: bool,
}

/// All that goes into an export after its parts.
pub(crate) struct Summary<'a> {
    pub root: Hash,
    /// What the README says of this kind of export.
    pub about: &'a str,
    /// The lines that import what the theorems need of the library, beyond what the parts import.
    pub imports: &'a str,
    /// Lemmas that the theorems rest on.
    pub lemmas: &'a str,
    pub theorems: Vec<Stated>,
    /// The report, without its theorems and its text.
    pub report: Report,
}

impl Project {
    pub(crate) const PART_LIMIT: u64 = 100_000;

    /// Starts a Lake project that will be at `path`, which must be a new or empty folder.
    pub fn folder(path: &Path) -> io::Result<Self> {
        let folder = Some(Folder::create(path)?);
        Ok(Project {
            folder,
            ..Project::single_file()
        })
    }

    /// Starts one file with the library and the theorems, which the export's [`Report`] will hold.
    pub fn single_file() -> Self {
        Project {
            folder: None,
            text: String::new(),
            imports: String::new(),
            parts: 0,
            part_limit: Project::PART_LIMIT,
            part_work: 0,
            precompiles: false,
        }
    }

    /// The folder that holds an unfinished Lake project, for a signal handler to remove.
    pub fn scratch(&self) -> Option<&Path> {
        Some(self.folder.as_ref()?.scratch.path())
    }

    /// Adds a theorem to the open part, which must import these lines, and tells whether that filled it.
    pub(crate) fn write(
        &mut self,
        imports: &str,
        theorem: impl Display,
        work: u64,
    ) -> io::Result<bool> {
        self.add(imports, &format!("theorem {theorem}"));
        self.part_work = self.part_work.saturating_add(work);
        let is_full = self.room() == 0;
        if is_full {
            self.end_part()?;
        }
        Ok(is_full)
    }

    /// Writes some declarations as a whole part, and gives the name of its module.
    pub(crate) fn write_part(&mut self, imports: &str, text: &str) -> io::Result<String> {
        self.end_part()?;
        self.add(imports, text);
        self.end_part()?;
        Ok(format!("Theorems.Part{}", self.parts))
    }

    fn add(&mut self, imports: &str, text: &str) {
        for line in imports.split_inclusive('\n') {
            if !self.imports.contains(line) {
                self.imports += line;
            }
        }
        self.text += &format!("\n{text}\n");
    }

    /// Adds the module `CompiledChecker`, for which Lake needs a C compiler. A single file is interpreted.
    pub(crate) fn precompile(&mut self) {
        self.precompiles = true;
    }

    /// The work that the open part can still take.
    pub(crate) fn room(&self) -> u64 {
        self.part_limit.saturating_sub(self.part_work)
    }

    /// The line that imports the last part that is finished.
    pub(crate) fn import_of_last_part(&self) -> String {
        format!("public import Theorems.Part{}\n", self.parts)
    }

    pub(crate) fn end_part(&mut self) -> io::Result<()> {
        self.part_work = 0;
        let Some(folder) = self.folder.as_ref().filter(|_| !self.text.is_empty()) else {
            return Ok(());
        };
        self.parts += 1;
        let (imports, text) = (
            std::mem::take(&mut self.imports),
            std::mem::take(&mut self.text),
        );
        folder.write(
            &format!("Theorems/Part{}.lean", self.parts),
            &module(&imports, &text),
        )
    }

    /// Adds the theorems, the axiom check and the README. Then a project takes its name.
    pub(crate) fn publish(mut self, summary: Summary) -> io::Result<Report> {
        self.end_part()?;
        let Summary {
            root,
            about,
            imports,
            lemmas,
            theorems,
            mut report,
        } = summary;
        let (mut text, mut checks, mut prints) = (lemmas.to_owned(), String::new(), String::new());
        for Stated {
            theorem,
            proof,
            is_listed,
        } in theorems
        {
            let (name, statement, checker) = (&theorem.name, &theorem.statement, theorem.checker());
            let gap = if statement.contains('\n') {
                "\n    "
            } else {
                " "
            };
            let axioms = if theorem.by_kernel {
                "standard"
            } else {
                "withCompiler"
            };
            text += &format!(
                "\n/-- Checked by {checker}. -/\ntheorem {name} :{gap}{statement} :=\n  {proof}\n"
            );
            checks += &format!("#eval checkAxioms {axioms} `TdCert.{name}\n");
            if is_listed {
                prints += &format!("#print axioms TdCert.{name}\n");
                report.theorems.push(theorem);
            }
        }
        if let batches @ 1.. = report.batches {
            checks += &format!(
                "#eval show CoreM Unit from do\n  for index in List.range {batches} do\n    \
                 checkAxioms standard (.str `TdCert s!\"batch{{index + 1}}\")\n"
            );
        }
        let fill = |template: &str| {
            let about = about.to_owned() + &report.markdown();
            template
                .replace("{root}", &root.to_string())
                .replace("{about}", &about)
        };
        let Some(folder) = self.folder else {
            let (head, library) = (
                fill(include_str!("../templates/single-file.txt")),
                library::joined(&(self.imports + imports)),
            );
            let parts = self.text;
            report.text = Some(format!(
                "{head}{library}\nnamespace TdCert\n{PART_OPTIONS}{parts}{text}\nend TdCert\n\n{prints}"
            ));
            return Ok(report);
        };
        let parts = (1..=self.parts).map(|part| format!("public import Theorems.Part{part}\n"));
        let imports = imports.to_owned() + &parts.collect::<String>();
        folder.write("Theorems.lean", &module(&imports, &text))?;
        folder.write(
            "Axioms.lean",
            &[include_str!("../templates/Axioms.lean"), &checks].concat(),
        )?;
        folder.write("README.md", &fill(include_str!("../templates/README.md")))?;
        let mut lakefile = String::from(include_str!("../templates/lakefile.toml"));
        if self.precompiles {
            lakefile += include_str!("../templates/compiled.toml");
            let module = include_str!("../templates/CompiledChecker.lean");
            folder.write("CompiledChecker.lean", module)?;
        }
        folder.write("lakefile.toml", &lakefile)?;
        folder.publish()?;
        Ok(report)
    }
}

fn module(imports: &str, theorems: &str) -> String {
    format!(
        "module\n{imports}\npublic section\nnamespace TdCert\n{PART_OPTIONS}{theorems}\nend TdCert\n"
    )
}

impl Folder {
    fn create(path: &Path) -> io::Result<Self> {
        let path = std::path::absolute(path)?;
        let existed = match fs::read_dir(&path).map(|mut entries| entries.next()) {
            Ok(None) => true,
            Ok(Some(_)) => {
                let why = "the folder is not empty; remove it or name another";
                return Err(io::Error::new(ErrorKind::DirectoryNotEmpty, why));
            }
            Err(cause) if cause.kind() == ErrorKind::NotFound => false,
            Err(cause) => return Err(cause),
        };
        let home = path.parent().filter(|_| !existed).unwrap_or(&path);
        fs::create_dir_all(home)?;
        let scratch = TempDir::with_prefix_in("tdcert-export.partial-", home)?;
        let folder = Folder {
            scratch,
            path,
            existed,
        };
        for name in ["TdCert", "Theorems"] {
            fs::create_dir_all(folder.unfinished().join(name))?;
        }
        Ok(folder)
    }

    /// The project is one level down, as only its owner may read a scratch folder.
    fn unfinished(&self) -> PathBuf {
        self.scratch.path().join("project")
    }

    fn write(&self, name: &str, text: &str) -> io::Result<()> {
        fs::write(self.unfinished().join(name), text)
    }

    fn publish(self) -> io::Result<()> {
        for (name, source) in library::MODULES {
            self.write(&format!("{name}.lean"), source)?;
        }
        self.write(
            "lean-toolchain",
            include_str!("../templates/lean-toolchain"),
        )?;
        self.write(
            "lake-manifest.json",
            include_str!("../templates/lake-manifest.json"),
        )?;
        if !self.existed {
            return fs::rename(self.unfinished(), &self.path);
        }
        // Renaming over the folder would strand a shell that is in it. Without the lakefile, which
        // goes last, the folder is no project.
        let mut entries = fs::read_dir(self.unfinished())?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name() == "lakefile.toml");
        entries
            .iter()
            .try_for_each(|entry| fs::rename(entry.path(), self.path.join(entry.file_name())))
    }
}

/// The items as a Lean list, with `separator` after each comma.
pub fn list(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(&format!(",{separator}")))
}

/// The Lean proof of a statement about each member of a list, from the proof for each.
pub fn each(proofs: impl IntoIterator<Item: Display>) -> String {
    let steps = proofs.into_iter().map(|proof| format!(".cons {proof} <| "));
    format!("({}.nil)", steps.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_project_leaves_nothing() {
        let home = tempfile::tempdir().unwrap();
        for folder in [home.path().join("new"), home.path().to_owned()] {
            let mut project = Project::folder(&folder).unwrap();
            assert!(
                project
                    .write("", "one : True := trivial", u64::MAX)
                    .unwrap()
            );
            assert!(!folder.join("lakefile.toml").exists());
            drop(project);
            assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
        }
    }
}
