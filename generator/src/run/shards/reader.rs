//! Checks that some files are all the shards of one proof, and reads their tasks.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tdcert_format::Permutation;

use super::Shard;
use super::record::{Attempt, Break, Chain, MAGIC, Record, read_array};
use crate::run::error::ProveError;
use crate::run::job::{Job, UNFINISHED};
use crate::run::options::{ProveOptions, Theorem};

/// Shards with a lower index stay open during the merge. Systems limit the open files, so the others
/// are opened for each task.
const OPEN_FILES: u16 = 128;

/// All the shards of one proof, each whole and undamaged.
pub struct Shards {
    /// In the order of their indices.
    files: Vec<ShardFile>,
}

struct ShardFile {
    path: PathBuf,
    file: Option<File>,
    shard: Shard,
    job: Job,
    attempts: Vec<Stored>,
    /// What is wrong after its first record, if anything is.
    fault: Option<String>,
}

/// One shard's part in an attempt.
struct Stored {
    attempt: Attempt,
    tasks: usize,
    /// The number, the offset and the length of each solved task.
    solved: Vec<(usize, u64, usize)>,
    refuted: Option<(usize, Permutation)>,
}

/// The tasks of one lemma, as its shards have solved them.
pub(crate) struct Solved<'a> {
    shards: &'a Shards,
    /// For each task in order: its shard, its offset and its length.
    tasks: Vec<(&'a ShardFile, u64, usize)>,
}

impl Shards {
    /// Reads the files at `paths`, in any order, on the threads of the current rayon pool. If they are
    /// not the shards of one proof, [`ProveError::Shards`] has a line for each fault.
    pub fn open(paths: &[PathBuf]) -> Result<Self, ProveError> {
        let scans: Vec<_> = paths.par_iter().map(|path| scan(path)).collect();
        let (mut files, mut faults) = (Vec::new(), Vec::new());
        for (path, scan) in paths.iter().zip(scans) {
            match scan.map_err(|cause| unreadable(path, cause))? {
                Ok(file) => files.push(file),
                Err(why) => faults.push(format!("{} {why}", path.display())),
            }
        }
        // The proof that most files belong to is the one that was meant, and else the first.
        let votes = |one: &&ShardFile| files.iter().filter(|other| one.is_with(other)).count();
        match files.iter().rev().max_by_key(votes) {
            Some(meant) => faults.extend(faults_among(&files, meant)),
            None if faults.is_empty() => faults.push("no shard is given".into()),
            None => {}
        }
        if !faults.is_empty() {
            return Err(ProveError::Shards(faults.join("\n")));
        }
        files.sort_by_key(|file| file.shard.index);
        Ok(Shards { files })
    }

    /// What the shards were made to prove.
    pub fn theorem(&self) -> Theorem {
        let theorem = self.files[0].job.command.theorem();
        theorem.expect("a shard with no theorem is damaged")
    }

    /// Their [`ProveOptions::at_most`].
    pub fn at_most(&self) -> Option<u8> {
        self.files[0].job.command.at_most()
    }

    /// `options`, with those of the shards that decide the bytes. Its reused certificate must be theirs.
    pub(crate) fn options(&self, options: &ProveOptions) -> Result<ProveOptions, ProveError> {
        let theirs = &self.files[0].job;
        let options = theirs.command.options(options);
        let ours = Job::new(self.theorem(), &options);
        if ours.build != theirs.build {
            return Err(other_build());
        }
        if ours.reuse != theirs.reuse {
            return Err(ProveError::Reuse(match &theirs.reuse {
                Some(root) => format!("the shards reuse the certificate with root {root}"),
                None => "the shards were made without --reuse".into(),
            }));
        }
        Ok(options)
    }

    /// Every task of `attempt`, or else its first counterexample as the error. It is none if some of
    /// the shards never made that attempt.
    pub(crate) fn solved(&self, attempt: &Attempt) -> Result<Option<Solved<'_>>, ProveError> {
        let attempts = self.files.iter().map(|file| {
            let stored = file.attempts.iter().find(|one| one.attempt == *attempt);
            Some((file, stored?))
        });
        let Some(attempts) = Option::<Vec<_>>::from_iter(attempts) else {
            return Ok(None);
        };
        let refutations = attempts.iter().flat_map(|(_, attempt)| &attempt.refuted);
        if let Some((_, counterexample)) = refutations.min() {
            return Err(ProveError::Counterexample(counterexample.clone()));
        }
        let mut tasks = Vec::new();
        for &(file, attempt) in &attempts {
            let dealt = (0..attempt.tasks).filter(|&task| file.shard.has(task));
            let is_whole = dealt.eq(attempt.solved.iter().map(|&(number, ..)| number));
            if !is_whole || attempt.tasks != attempts[0].1.tasks {
                return Err(file.misfit());
            }
            tasks.extend(attempt.solved.iter().map(|&task| (task, file)));
        }
        tasks.sort_unstable_by_key(|&(task, _)| task);
        let tasks = tasks.into_iter();
        Ok(Some(Solved {
            shards: self,
            tasks: Vec::from_iter(tasks.map(|((_, offset, length), file)| (file, offset, length))),
        }))
    }
}

impl Solved<'_> {
    /// The number of shards.
    pub(crate) fn shards(&self) -> usize {
        self.shards.files.len()
    }

    /// Checks that the shards cut the proof into as many tasks as the merge does.
    pub(crate) fn expect(&self, tasks: usize) -> Result<(), ProveError> {
        (tasks == self.tasks.len())
            .then_some(())
            .ok_or_else(other_build)
    }

    /// What `parse` makes of the solution of `task`.
    pub(crate) fn read<T>(
        &self,
        task: usize,
        parse: impl FnOnce(Vec<u8>) -> Option<T>,
    ) -> Result<T, ProveError> {
        let (shard, offset, length) = self.tasks[task];
        let mut bytes = vec![0; length];
        let mut read = |mut file: &File| {
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(&mut bytes)
        };
        match &shard.file {
            Some(file) => read(file),
            None => File::open(&shard.path).and_then(|file| read(&file)),
        }
        .map_err(|cause| unreadable(&shard.path, cause))?;
        parse(bytes).ok_or_else(|| shard.misfit())
    }
}

impl ShardFile {
    fn is_with(&self, other: &ShardFile) -> bool {
        (self.shard.count, &self.job) == (other.shard.count, &other.job)
    }

    fn misfit(&self) -> ProveError {
        let (path, shard) = (self.path.display(), self.shard);
        ProveError::Shards(format!(
            "{path} (shard {shard}) is foreign: its tasks do not fit this proof"
        ))
    }

    /// Reads the records after the first. `chain` stays before the one at fault.
    fn read(&mut self, chain: &mut Chain, input: &mut impl Read) -> Result<(), Break> {
        let mut buffer = Vec::new();
        loop {
            match (chain.read(input, &mut buffer)?, self.attempts.last_mut()) {
                (Record::Attempt { attempt, tasks }, _) => self.attempts.push(Stored {
                    attempt,
                    tasks,
                    solved: Vec::new(),
                    refuted: None,
                }),
                (Record::Task { number, bytes }, Some(attempt)) => {
                    let task = (number, chain.start_of(bytes), bytes.len());
                    attempt.solved.push(task);
                }
                (
                    Record::Refuted {
                        task,
                        counterexample,
                    },
                    Some(attempt),
                ) => attempt.refuted = Some((task, counterexample)),
                (Record::End, _) => {
                    return match read_array::<1>(input) {
                        Ok(_) => Err(Break::Damaged),
                        Err(Break::CutShort) => Ok(()),
                        Err(other) => Err(other),
                    };
                }
                _ => return Err(Break::Damaged),
            }
        }
    }
}

/// Reads a whole file. If even its first record is not there, the text says why.
fn scan(path: &Path) -> io::Result<Result<ShardFile, String>> {
    // Opening a named pipe could wait for ever.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("a shard must be a plain file"));
    }
    let mut input = BufReader::new(File::open(path)?);
    let (mut chain, mut buffer) = (Chain::START, Vec::new());
    let start = match read_array(&mut input) {
        Ok(magic) if magic != *MAGIC && magic.starts_with(UNFINISHED) => Err(Break::CutShort),
        Ok(magic) if magic != *MAGIC && magic.starts_with(&MAGIC[..8]) => {
            return Ok(Err("is damaged, or from another version of tdcert".into()));
        }
        Ok(magic) if magic != *MAGIC => return Ok(Err("is not a shard".into())),
        Ok(_) => chain.read(&mut input, &mut buffer),
        Err(fault) => Err(fault),
    };
    let (shard, job) = match start {
        Ok(Record::Start { index, count, job }) => (Shard::new(index, count), job),
        Ok(_) => return describe(Break::Damaged, &chain).map(Err),
        Err(fault) => return describe(fault, &chain).map(Err),
    };
    let (Some(shard), Some(_)) = (shard, job.command.theorem()) else {
        return describe(Break::Damaged, &Chain::START).map(Err);
    };
    let mut file = ShardFile {
        path: path.into(),
        file: None,
        shard,
        job,
        attempts: Vec::new(),
        fault: None,
    };
    if let Err(fault) = file.read(&mut chain, &mut input) {
        file.fault = Some(describe(fault, &chain)?);
    }
    file.file = (shard.index < OPEN_FILES).then(|| input.into_inner());
    Ok(Ok(file))
}

fn describe(fault: Break, chain: &Chain) -> io::Result<String> {
    match fault {
        Break::CutShort => Ok("is cut short, or its run is not finished".into()),
        Break::Damaged => Ok(format!("is damaged after byte {}", chain.offset)),
        Break::Io(cause) => Err(cause),
    }
}

/// A line for each of `files` that is foreign to `meant`, faulty or repeated, and for what is missing.
fn faults_among(files: &[ShardFile], meant: &ShardFile) -> Vec<String> {
    let (mut faults, count) = (Vec::new(), meant.shard.count);
    let mut seen: Vec<Option<&Path>> = vec![None; count.into()];
    for file in files {
        let (path, shard, job) = (file.path.display(), file.shard, &file.job);
        if !file.is_with(meant) {
            let (other, ours, theirs) = (meant.path.display(), meant.job.command, job.command);
            let why = if job.build != meant.job.build {
                format!("another build of tdcert wrote it than wrote {other}")
            } else if (theirs, shard.count) == (ours, count) {
                format!("it reuses another certificate than {other} does")
            } else {
                format!("it is shard {shard} of `{theirs}`, and not one of the {count} of `{ours}`")
            };
            faults.push(format!("{path} is foreign: {why}"));
            continue;
        }
        if let Some(fault) = &file.fault {
            faults.push(format!("{path} (shard {shard}) {fault}"));
        }
        if let Some(first) = seen[usize::from(shard.index)].replace(&file.path) {
            let first = first.display();
            faults.push(format!("shard {shard} is repeated: in {first} and {path}"));
        }
    }
    let missing = Vec::from_iter((0..count).filter(|&index| seen[usize::from(index)].is_none()));
    for run in missing.chunk_by(|&one, &next| next == one + 1) {
        match *run {
            [first, _, _, _, .., last] => {
                faults.push(format!(
                    "shards {first}/{count} to {last}/{count} are missing"
                ));
            }
            _ => faults.extend(
                run.iter()
                    .map(|index| format!("shard {index}/{count} is missing")),
            ),
        }
    }
    faults
}

fn unreadable(path: &Path, cause: io::Error) -> ProveError {
    ProveError::UnreadableShard(path.into(), cause)
}

fn other_build() -> ProveError {
    ProveError::Shards("another build of tdcert wrote the shards; merge them with that one".into())
}
