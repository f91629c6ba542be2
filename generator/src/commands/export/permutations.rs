//! A text file with one permutation of 1 to n on each line.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use tdcert_format::Permutation;

use crate::console::Failure;

const LINE_BYTES: u64 = 1 << 16;

pub struct PermutationFile<'a> {
    path: &'a Path,
    input: Box<dyn BufRead>,
    line: u64,
}

impl<'a> PermutationFile<'a> {
    /// Opens the file at `path`, or standard input for `-`.
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        let input: Box<dyn BufRead> = if path == Path::new("-") {
            Box::new(io::stdin().lock())
        } else {
            let file = File::open(path).map_err(|cause| {
                Failure::Unusable(format!("cannot read {}: {cause}", path.display()))
            })?;
            Box::new(BufReader::new(file))
        };
        let line = 0;
        Ok(PermutationFile { path, input, line })
    }

    /// The next permutation, or none at the end. Blank lines and `#` comments are passed over.
    pub fn read(&mut self) -> Result<Option<Permutation>, Failure> {
        loop {
            self.line += 1;
            let mut text = String::new();
            let length = (&mut self.input).take(LINE_BYTES).read_line(&mut text);
            match length.map_err(|cause| self.fault(cause))? as u64 {
                0 => return Ok(None),
                LINE_BYTES => return Err(self.fault("it is too long")),
                _ => {}
            }
            let values = values(&text).map_err(|why| self.fault(why))?;
            if !values.is_empty() {
                let permutation = Permutation::new(values);
                return permutation.map(Some).map_err(|why| self.fault(why));
            }
        }
    }

    /// A fault in the line that was read last.
    pub fn fault(&self, why: impl Display) -> Failure {
        let (name, line) = (self.path.display(), self.line);
        Failure::Unusable(format!("{name}, line {line}: {why}"))
    }
}

fn values(line: &str) -> Result<Vec<u8>, String> {
    let data = line.split('#').next().unwrap_or(line);
    data.split(|c: char| c.is_whitespace() || ",;[]\"\u{feff}".contains(c))
        .filter(|word| !word.is_empty())
        .map(|word| {
            let value = word.parse().ok().filter(|_| !word.starts_with(['+', '0']));
            value.ok_or_else(|| format!("{word:?} is not a number from 1 to 255"))
        })
        .collect()
}
