//! Takes permutations from arguments, files and pipes, and says how they were read.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use tdcert::input::{self, Entry, Error, Item, Reader, Reading};
use tdcert_format::Permutation;

use super::input::unreadable;
use super::{Failure, note};

/// Reads a permutation that the shell may have split into several arguments.
pub fn from_arguments(arguments: &[String]) -> Result<Permutation, Failure> {
    let (permutation, reading) =
        input::parse(&arguments.join(" ")).map_err(|why| Failure::Unusable(why.to_string()))?;
    if let Some(how) = describe(reading) {
        note(format_args!("read as {how}: {permutation}"));
    }
    Ok(permutation)
}

fn describe(reading: Reading) -> Option<&'static str> {
    match reading {
        Reading::ZeroBased => Some("zero-based, with 1 added to each value"),
        Reading::AnchoredCycle => Some("an anchored cycle, without its 0"),
        _ => None,
    }
}

/// A file with one permutation on each line.
pub struct PermutationFile {
    path: Box<Path>,
    reader: Reader<BufReader<Box<dyn Read + Send>>>,
    /// The readings that the user has been told of.
    noted: Vec<Reading>,
}

impl PermutationFile {
    /// Opens the file at `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let (path, input): (_, Box<dyn Read + Send>) = if path == Path::new("-") {
            (Path::new("standard input"), Box::new(io::stdin()))
        } else {
            let file = File::open(path).map_err(|cause| unreadable(path, &cause))?;
            (path, Box::new(file))
        };
        Ok(PermutationFile {
            path: path.into(),
            reader: Reader::new(BufReader::new(input)),
            noted: Vec::new(),
        })
    }

    /// The next permutation, or none at the end.
    pub fn read(&mut self) -> Result<Option<Entry>, Failure> {
        loop {
            match self.reader.next() {
                None => return Ok(None),
                Some(Ok(Item::Entry(entry))) => {
                    self.note_reading(&entry);
                    return Ok(Some(entry));
                }
                Some(Ok(Item::Header { line, text, .. })) => {
                    note(self.at(line, format_args!("skipped {text:?} as a header")));
                }
                Some(Ok(_)) => {}
                Some(Err(Error::Line { line, cause, .. })) => return Err(self.fault(line, cause)),
                Some(Err(cause)) => return Err(unreadable(&self.path, &cause)),
            }
        }
    }

    pub fn fault(&self, line: u64, why: impl Display) -> Failure {
        Failure::Unusable(self.at(line, why))
    }

    fn note_reading(&mut self, entry: &Entry) {
        if let Some(how) = describe(entry.reading).filter(|_| !self.noted.contains(&entry.reading))
        {
            self.noted.push(entry.reading);
            let text = format_args!("read as {how}; so are later lines of this form");
            note(self.at(entry.line, text));
        }
    }

    fn at(&self, line: u64, text: impl Display) -> String {
        format!("{}, line {line}: {text}", self.path.display())
    }
}
