//! An output file that takes its name only when it is whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::job::{self, UNFINISHED};
use super::scraps::Scrap;

/// The names that an unfinished `FILE` can have: `FILE.partial`, and `FILE.2.partial` and so on if the
/// user has files of the earlier names.
const NAMES: usize = 16;
/// The most links that lead to an output, as in Linux.
const LINKS: usize = 40;

/// The new version of a file, locked, under a name of its own. The old version stays as it is until
/// [`publish`](Self::publish).
pub struct PartialFile {
    /// Removes a file that cannot be resumed. It comes first, so that the lock is still held then.
    scrap: Option<Scrap>,
    file: File,
    name: PathBuf,
    final_name: PathBuf,
}

impl PartialFile {
    /// Starts a new version of the file at `path`, or of the file that it links to. Dropping it before
    /// it is published removes it.
    pub fn create(path: &Path) -> io::Result<Self> {
        let mut partial = PartialFile::open(path, None)?;
        partial.discard_on_drop();
        Ok(partial)
    }

    /// Opens the unfinished version of `path` that starts with `mark`, or else an empty one. Another
    /// command's unfinished work is an error, and any other file is left alone.
    pub(super) fn open(path: &Path, mark: Option<&[u8]>) -> io::Result<Self> {
        let final_name = link_target(path)?;
        let replaced = writable(&final_name)?;
        let is_resumable = |start: &[u8]| mark.is_some_and(|mark| start.starts_with(mark));
        let mut free = None;
        for number in 1..=NAMES {
            let mut name = final_name.clone().into_os_string();
            name.push(match number {
                1 => ".partial".into(),
                _ => format!(".{number}.partial"),
            });
            let name = PathBuf::from(name);
            match start_of(&name)? {
                Some(start) if start.is_empty() => free = free.or(Some(name)),
                Some(start) if is_resumable(&start) => {
                    free = Some(name);
                    break;
                }
                Some(start) if start.starts_with(UNFINISHED) => {
                    return Err(other_work(&name, &start, mark));
                }
                None if number == 1 => break,
                Some(_) | None => {}
            }
        }
        let in_the_way = || format!("{}.partial is in the way", final_name.display());
        let name = free.ok_or_else(|| io::Error::other(in_the_way()))?;
        let mut access = File::options();
        let file = access.read(true).write(true).create(true).open(&name)?;
        // A run that held the lock a moment ago may have written or renamed this very file since.
        let is_ours = !is_locked(&file)
            && Handle::from_path(&name).ok() == Some(Handle::from_file(file.try_clone()?)?)
            && read_start(&file).is_ok_and(|start| start.is_empty() || is_resumable(&start));
        if !is_ours {
            return Err(busy());
        }
        if let Some(replaced) = replaced {
            // Only root may give a file away, and some file systems have no modes.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, None, Some(replaced.gid()));
                let _ = fchown(&file, Some(replaced.uid()), None);
            }
            let _ = file.set_permissions(replaced.permissions());
        }
        Ok(PartialFile {
            scrap: None,
            file,
            name,
            final_name,
        })
    }

    /// The open file.
    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    /// Its present name.
    pub(super) fn name(&self) -> &Path {
        &self.name
    }

    pub(super) fn discard_on_drop(&mut self) {
        self.scrap.get_or_insert_with(|| Scrap::new(&self.name));
    }

    /// Writes over its first bytes.
    pub(super) fn write_start(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.rewind()?;
        self.file.write_all(bytes)
    }

    /// Gives the file its name, once its bytes are on the disk.
    pub fn publish(&mut self) -> io::Result<()> {
        sync(&self.file)?;
        match &self.scrap {
            Some(scrap) => scrap.rename(&self.final_name)?,
            None => fs::rename(&self.name, &self.final_name)?,
        }
        // The file has its name by now. Not every system lets a folder be opened or synced.
        let folder = self.final_name.with_file_name(".");
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// Waits until `file` is on the disk, where the file system can tell. SMB on macOS cannot.
pub(super) fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        #[cfg(unix)]
        Err(cause) if matches!(cause.raw_os_error(), Some(libc::ENOTSUP | libc::ENOTTY)) => Ok(()),
        Err(cause)
            if matches!(
                cause.kind(),
                ErrorKind::Unsupported | ErrorKind::InvalidInput
            ) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}

/// The file that `path` names once its links are followed, even if there is no such file yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..=LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name("").join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// The owner and the mode of the file at `path`, if there is one and the user may write it.
fn writable(path: &Path) -> io::Result<Option<fs::Metadata>> {
    let found = match File::options().write(true).open(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        opened => opened?.metadata()?,
    };
    if found.permissions().readonly() {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    Ok(Some(found))
}

/// The first bytes under `name`, which are none if the name is free. It gives none at all for what is
/// not a plain file that can be read.
fn start_of(name: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = match fs::symlink_metadata(name) {
        Err(_) => return Ok(Some(Vec::new())),
        Ok(found) if found.is_file() => File::open(name),
        Ok(_) => return Ok(None),
    };
    match file {
        Ok(file) if matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)) => Err(busy()),
        Ok(file) => read_start(&file).map(Some),
        Err(cause) => Ok((cause.kind() == ErrorKind::NotFound).then(Vec::new)),
    }
}

fn read_start(file: &File) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    file.take(32).read_to_end(&mut start)?;
    Ok(start)
}

/// Some network file systems have no locks. Writing there unguarded beats not writing.
fn is_locked(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

fn busy() -> io::Error {
    io::Error::new(ErrorKind::ResourceBusy, "another run is writing it")
}

/// The error for the unfinished file `name`, which starts with `start` and not with `mark`.
fn other_work(name: &Path, start: &[u8], mark: Option<&[u8]>) -> io::Error {
    let theirs = job::command_line(start);
    let (whose, way_on) = match theirs {
        Some(line) if Some(&line) == mark.and_then(job::command_line).as_ref() => (
            format!("`{line}` by another build of tdcert, or with another reused certificate"),
            "run that again",
        ),
        Some(line) => (format!("`{line}`"), "run that command again"),
        None => (
            "run of another version of tdcert".into(),
            "use that version",
        ),
    };
    let why = format!(
        "{} holds an unfinished {whose}.\nTo resume it, {way_on} with the same output. \
         To discard it, delete that file. To leave it, name another output.",
        name.display()
    );
    io::Error::new(ErrorKind::AlreadyExists, why)
}
