//! An output file that takes its name only when it is whole.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

/// `NAME.partial`, locked. Dropping it before `publish` removes it and leaves `NAME` as it was.
pub struct PartialFile {
    file: File,
    partial: PathBuf,
    path: PathBuf,
    published: bool,
}

impl PartialFile {
    /// Starts a new version of the file at `path`, or of the file that it links to.
    pub fn create(path: &Path) -> io::Result<Self> {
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
        file.set_len(0)?;
        Ok(PartialFile {
            file,
            partial,
            path,
            published: false,
        })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    /// Gives the file its name, once its bytes are on the disk.
    pub fn publish(mut self) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(&self.partial, &self.path)?;
        self.published = true;
        Ok(())
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        if !self.published {
            // If it stays, the next run writes over it.
            let _ = fs::remove_file(&self.partial);
        }
    }
}
