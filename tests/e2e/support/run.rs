//! Runs the two commands in a scratch folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn last_line(&self) -> &str {
        self.stdout.lines().last().unwrap_or("")
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Asserts the exit code, and that standard error says `text`.
    #[track_caller]
    pub fn failed(&self, code: i32, text: &str) {
        assert!(self.code == code && self.stderr.contains(text), "{self:?}");
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Run {
            code: output.status.code().expect("no signal ended the command"),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

fn binaries() -> &'static Path {
    let folder = Path::new(env!("CARGO_BIN_EXE_tdcert-verify"))
        .parent()
        .unwrap();
    assert!(
        env!("CARGO_CRATE_NAME") == "verifier" || folder.join("tdcert").exists(),
        "tdcert is not built; test the whole workspace"
    );
    folder
}

impl Folder {
    pub fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A line of bash, to run in this folder with both commands on the path.
    pub fn command(&self, line: &str) -> Command {
        let path = format!(
            "{}:{}",
            binaries().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-c", line])
            .current_dir(&self.0)
            .env("PATH", path);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.feed(line, &[])
    }

    /// Starts `line`, and sends it `signal` once the file `name` has this many bytes. It gives
    /// standard error, or none if the command succeeds first.
    pub fn interrupt(&self, line: &str, signal: &str, name: &str, bytes: u64) -> Option<String> {
        let mut child = self.command(&format!("exec {line}")).spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if self
                .path(name)
                .metadata()
                .is_ok_and(|found| found.len() >= bytes)
            {
                assert_eq!(self.run(&format!("kill -{signal} {}", child.id())).code, 0);
                break;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let output = child.wait_with_output().unwrap();
        assert!(matches!(output.status.code(), None | Some(0)), "{output:?}");
        (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into())
    }

    /// Runs `line` with `input` on a pipe. The command need not read it all.
    pub fn feed(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        let _ = child.stdin.take().unwrap().write_all(input);
        child.wait_with_output().unwrap().into()
    }
}
