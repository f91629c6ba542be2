//! Unfinished files and folders that no later run could go on with.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static SCRAPS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file or folder that is removed when this is dropped, or by [`Scrap::remove_all`].
pub struct Scrap(PathBuf);

impl Scrap {
    /// Takes charge of `path`, which this process has made.
    pub fn new(path: &Path) -> Self {
        scraps().push(path.into());
        Scrap(path.into())
    }

    /// Gives the finished file or folder its final name.
    pub fn rename(&self, to: &Path) -> std::io::Result<()> {
        let mut scraps = scraps();
        fs::rename(&self.0, to)?;
        scraps.retain(|path| *path != self.0);
        Ok(())
    }

    /// Removes every scrap of a process that is about to end. From then on, a thread that makes,
    /// renames or drops one waits for that end.
    pub fn remove_all() {
        let scraps = scraps();
        scraps.iter().for_each(|path| remove(path));
        std::mem::forget(scraps);
    }
}

impl Drop for Scrap {
    fn drop(&mut self) {
        let mut scraps = scraps();
        let mine = scraps.extract_if(.., |path| *path == self.0);
        mine.for_each(|path| remove(&path));
    }
}

fn scraps() -> MutexGuard<'static, Vec<PathBuf>> {
    SCRAPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Another thread may still be adding files to a folder, so this tries a few times.
fn remove(path: &Path) {
    let _ = (0..8).find(|_| fs::remove_file(path).is_ok() || fs::remove_dir_all(path).is_ok());
}
