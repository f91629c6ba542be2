//! Digests the source code that decides the bytes of a certificate.
//!
//! An interrupted run or a shard can be taken up only by a build that would have written the same bytes.
//! No small proof shows every change to a large one, so the code itself is compared.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// In a package the format crate is not beside this one, and is named by an exact version.
const FOLDERS: [&str; 8] = [
    "src/permutation",
    "src/bracelets",
    "src/distance",
    "src/search",
    "src/run",
    "src/method",
    "src/prove",
    "../format-spec/src",
];

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for folder in FOLDERS
        .map(Path::new)
        .into_iter()
        .filter(|folder| folder.is_dir())
    {
        println!("cargo::rerun-if-changed={}", folder.display());
        sources(folder, &mut files)?;
    }
    // FNV-1a, which is the same on every system and compiler. Line ends differ between checkouts.
    let mut digest = 0xcbf2_9ce4_8422_2325_u64;
    for file in files {
        for byte in fs::read(file)?.into_iter().filter(|&byte| byte != b'\r') {
            digest = (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
    let version = env!("CARGO_PKG_VERSION");
    println!("cargo::rustc-env=TDCERT_SOURCE_DIGEST={version} {digest:016x}");
    Ok(())
}

/// Appends the Rust files below `folder`, in the order of their names.
fn sources(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<PathBuf>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            sources(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}
