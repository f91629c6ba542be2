//! The generator's modules import one another in one direction only (docs/architecture.md).

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 10] = [
    "permutation",
    "input",
    "bracelets",
    "distance",
    "search",
    "run",
    "method",
    "prove",
    "explain",
    "cli",
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../generator/src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// The faults of the file or folder at `path`, which is `depth` modules deep in the layer with this number.
fn faults(path: &Path, layer: usize, depth: usize) -> Vec<String> {
    if path.is_dir() {
        let below = |entry: &PathBuf| {
            faults(
                entry,
                layer,
                depth + usize::from(!entry.ends_with("mod.rs")),
            )
        };
        return entries(path).iter().flat_map(below).collect();
    }
    // Tests may use anything, and so may the links in comments.
    let text = fs::read_to_string(path).unwrap();
    let code = text
        .split("#[cfg(test)]\nmod tests {")
        .next()
        .unwrap()
        .lines();
    let code =
        code.filter(|line| !path.ends_with("tests.rs") && !line.trim_start().starts_with("//"));
    let is_allowed = |rest: &str| {
        LAYERS[..=layer].iter().any(|name| {
            rest.strip_prefix(name)
                .is_some_and(|rest| rest.starts_with([':', ';', ')']))
        })
    };
    let is_faulty = |line: &&str| {
        !line.split("crate::").skip(1).all(is_allowed) || line.contains(&"super::".repeat(depth))
    };
    code.filter(is_faulty)
        .map(|line| format!("{}: {line}", path.display()))
        .collect()
}

#[test]
fn there_are_no_modules_but_the_layers() {
    for entry in entries(&source()) {
        let name = entry.file_stem().unwrap().to_str().unwrap();
        assert!(
            LAYERS.contains(&name) || ["lib", "main"].contains(&name),
            "{name}"
        );
    }
}

#[test]
fn each_module_imports_only_those_above_it_and_by_their_own_paths() {
    let of_layer = |(layer, name)| faults(&source().join(name), layer, 1);
    let faults = Vec::from_iter(LAYERS.iter().enumerate().flat_map(of_layer));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
