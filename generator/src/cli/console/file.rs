//! An output file that takes its name only when it is whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tdcert_format::Rewind;

/// How the partial file of a `prove` starts.
pub(super) const MARK: &[u8] = b"\x89TDP";

/// `NAME.partial`, locked. Dropping it before `publish` leaves `NAME` as it was, and removes it
/// unless it is kept.
pub struct PartialFile {
    file: File,
    partial: PathBuf,
    path: PathBuf,
    is_kept: bool,
    has_failed: bool,
}

impl PartialFile {
    /// Starts a new version of the file at `path`, or of the file that it links to. It does not
    /// write over the work of an interrupted `prove`.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (mut partial, mut start) = (PartialFile::open(path)?, [0; MARK.len()]);
        if partial.file.read_exact(&mut start).is_ok() && start == MARK {
            partial.keep(true);
            return Err(io::Error::other(format!(
                "{} holds an unfinished `tdcert prove`; finish that, or delete it",
                partial.name().display()
            )));
        }
        partial.rewind_to(0)?;
        Ok(partial)
    }

    /// As `create`, but it leaves the bytes that an earlier run has written.
    pub fn open(path: &Path) -> io::Result<Self> {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
        let mut partial = path.clone().into_os_string();
        partial.push(".partial");
        let partial = PathBuf::from(partial);
        if fs::symlink_metadata(&partial).is_ok_and(|found| !found.is_file()) {
            return Err(io::Error::other(format!(
                "{} is in the way",
                partial.display()
            )));
        }

        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&partial)?;
        // Some network file systems have no locks. Writing there unguarded beats not writing.
        let is_free = !matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        // A run that held the lock a moment ago may have renamed this very file since.
        let is_ours =
            Handle::from_path(&partial).ok() == Some(Handle::from_file(file.try_clone()?)?);
        if !(is_free && is_ours) {
            return Err(io::Error::other("another run is writing it"));
        }
        Ok(PartialFile {
            file,
            partial,
            path,
            is_kept: false,
            has_failed: false,
        })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    /// Its present name.
    pub fn name(&self) -> &Path {
        &self.partial
    }

    /// Whether a write through it has failed.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Says whether it is to stay if it is dropped.
    pub fn keep(&mut self, is_kept: bool) {
        self.is_kept = is_kept;
    }

    /// Writes over its first bytes.
    pub fn write_start(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.rewind()?;
        self.write_all(bytes)
    }

    /// Gives the file its name, once its bytes are on the disk.
    pub fn publish(&mut self) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(&self.partial, &self.path)?;
        // The old name may be another run's by the time that this is dropped.
        self.is_kept = true;
        Ok(())
    }
}

impl Write for PartialFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes);
        self.has_failed |= written.is_err();
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Rewind for PartialFile {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        self.file.rewind_to(length)
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        if !self.is_kept {
            // If it stays, the next run writes over it.
            let _ = fs::remove_file(&self.partial);
        }
    }
}
