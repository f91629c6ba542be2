//! A Lake project, written in a scratch folder and moved into place when it is whole.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

macro_rules! embedded {
    ($folder:literal: $($name:literal),+) => {
        [$(($name, include_str!(concat!("../", $folder, "/", $name)))),+]
    };
}

const LIBRARY: [(&str, &str); 16] = embedded!("lean":
    "TdCert.lean",
    "TdCert/Checker.lean",
    "TdCert/Contraction.lean",
    "TdCert/Distance.lean",
    "TdCert/Leaves.lean",
    "TdCert/Linear.lean",
    "TdCert/LinearChecker.lean",
    "TdCert/Matching.lean",
    "TdCert/Moves.lean",
    "TdCert/Repeats.lean",
    "TdCert/Reverse.lean",
    "TdCert/Skips.lean",
    "TdCert/Soundness.lean",
    "TdCert/Splits.lean",
    "TdCert/Statement.lean",
    "TdCert/Symmetry.lean"
);
const LAKE: [(&str, &str); 2] = embedded!("templates": "lakefile.toml", "lean-toolchain");

/// Dropping it before `publish` removes all that was written.
pub struct Project {
    scratch: TempDir,
    folder: PathBuf,
    /// Whether `folder` was there already, empty. The scratch folder is then inside it.
    existed: bool,
    /// The modules `Theorems.Part1` and so on that have been started.
    parts: u64,
}

/// A Lean module that is being written.
pub struct Module(BufWriter<File>);

impl Project {
    /// Starts a project that will be at `folder`, which must be new or empty.
    pub fn create(folder: &Path) -> io::Result<Self> {
        let folder = std::path::absolute(folder)?;
        let existed = match fs::read_dir(&folder).map(|mut entries| entries.next()) {
            Ok(None) => true,
            Ok(Some(_)) => {
                let why = "the folder is not empty; remove it or name another";
                return Err(io::Error::new(ErrorKind::DirectoryNotEmpty, why));
            }
            Err(cause) if cause.kind() == ErrorKind::NotFound => false,
            Err(cause) => return Err(cause),
        };
        let home = folder.parent().filter(|_| !existed).unwrap_or(&folder);
        fs::create_dir_all(home)?;
        let project = Project {
            scratch: TempDir::with_prefix_in("tdcert-export.partial-", home)?,
            folder,
            existed,
            parts: 0,
        };
        for name in ["TdCert", "Theorems"] {
            fs::create_dir_all(project.path(name))?;
        }
        for (name, text) in LIBRARY.iter().chain(&LAKE) {
            fs::write(project.path(name), text)?;
        }
        Ok(project)
    }

    /// Starts the next part, which imports one module of the library. Lake checks parts in parallel.
    pub fn part(&mut self, import: &str) -> io::Result<Module> {
        self.parts += 1;
        let path = self.path(&format!("Theorems/Part{}.lean", self.parts));
        Module::create(&path, [import])
    }

    /// Adds the module `Theorems`, which imports every part and holds `theorems`, and the README.
    /// `checks` are the commands that end the axiom check. Then the project takes its name.
    pub fn publish(self, theorems: &str, checks: &str, readme: &str) -> io::Result<()> {
        let parts = (1..=self.parts).map(|part| format!("Theorems.Part{part}"));
        let imports = ["TdCert".to_owned()].into_iter().chain(parts);
        let mut root = Module::create(&self.path("Theorems.lean"), imports)?;
        root.write(theorems)?;
        root.finish()?;
        let axioms = include_str!("../templates/Axioms.lean");
        fs::write(self.path("Axioms.lean"), [axioms, checks].concat())?;
        fs::write(self.path("README.md"), readme)?;

        if !self.existed {
            return fs::rename(self.path(""), &self.folder);
        }
        // Renaming over the folder would strand a shell that is in it. Without the lakefile, which
        // goes last, the folder is no project.
        let mut entries = fs::read_dir(self.path(""))?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name() == "lakefile.toml");
        entries
            .iter()
            .try_for_each(|entry| fs::rename(entry.path(), self.folder.join(entry.file_name())))
    }

    /// The project is one level down, as only its owner may read a scratch folder.
    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join("project").join(name)
    }
}

impl Module {
    fn create(path: &Path, imports: impl IntoIterator<Item: Display>) -> io::Result<Self> {
        let mut module = Module(BufWriter::new(File::create(path)?));
        module.write("module\n")?;
        for import in imports {
            // `native_decide` can run only the code of a `meta` import.
            module.write(format_args!(
                "public import {import}\nmeta import {import}\n"
            ))?;
        }
        module.write("\npublic section\nnamespace TdCert\n")?;
        Ok(module)
    }

    pub fn write(&mut self, text: impl Display) -> io::Result<()> {
        write!(self.0, "{text}")
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write("\nend TdCert\n")?;
        self.0.flush()
    }
}

/// The items as a Lean list, with `separator` after each comma.
pub fn list(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(&format!(",{separator}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_module_of_the_library_is_embedded() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("lean/TdCert");
        let name = |entry: io::Result<fs::DirEntry>| entry.unwrap().file_name();
        let mut found: Vec<String> = fs::read_dir(folder)
            .unwrap()
            .map(|entry| format!("TdCert/{}", name(entry).display()))
            .collect();
        found.sort();
        assert_eq!(found, LIBRARY.map(|(name, _)| name)[1..]);
    }

    #[test]
    fn an_unfinished_project_leaves_nothing() {
        let home = tempfile::tempdir().unwrap();
        for folder in [home.path().join("new"), home.path().to_owned()] {
            let mut project = Project::create(&folder).unwrap();
            project.part("TdCert").unwrap().finish().unwrap();
            assert!(!folder.join("lakefile.toml").exists());
            drop(project);
            assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
        }
    }
}
