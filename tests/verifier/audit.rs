//! The verifier stays small, and the reading list in docs/auditing.md stays true.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::verify;

/// These call the code of every rule, but only for a chunk of its kind.
const DISPATCHERS: [&str; 2] = ["lib.rs", "lemmas.rs"];

type Names = BTreeSet<String>;

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// The lines of each source file that are neither blank nor comments.
fn sources() -> BTreeMap<String, Vec<String>> {
    let (top, mut files) = (root().join("verifier/src"), BTreeMap::new());
    let mut paths = vec![top.clone()];
    while let Some(path) = paths.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.lines().map(str::trim);
        let code = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
        let name = path.strip_prefix(&top).unwrap().display().to_string();
        files.insert(name, code.map(String::from).collect());
    }
    files
}

/// The files in the tables under each third-level heading of the reading list.
fn reading_list() -> BTreeMap<String, Names> {
    let text = fs::read_to_string(root().join("docs/auditing.md")).unwrap();
    let section = |text: &str| {
        let (heading, body) = text.split_once('\n').unwrap();
        let rows = body.lines().take_while(|line| !line.starts_with("## "));
        let cells = rows.filter_map(|row| row.strip_prefix("| ")?.split(" |").next());
        let names = cells.flat_map(|cell| cell.split('`').filter(|name| name.ends_with(".rs")));
        (heading.to_lowercase(), names.map(String::from).collect())
    };
    text.split("\n### ").skip(1).map(section).collect()
}

/// The other files that the code of `file` names, by a path such as `word::` or in a list of modules.
fn uses(file: &str, sources: &BTreeMap<String, Vec<String>>) -> Names {
    let is_used = |other: &&String| {
        let path = other.trim_end_matches(".rs").trim_end_matches("/mod");
        let module = path.rsplit('/').next().unwrap();
        sources[file].iter().any(|line| {
            let words = || line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
            let is_path = words().any(|word| word.rsplit("::").skip(1).any(|one| one == module));
            is_path || line.starts_with("use ") && words().any(|word| word == module)
        })
    };
    sources.keys().filter(is_used).cloned().collect()
}

#[test]
fn the_verifier_has_at_most_2400_lines_and_td16_needs_at_most_1000() {
    let sources = sources();
    let all: usize = sources.values().map(Vec::len).sum();
    let files = &reading_list()["td(16)"];
    let core: usize = files.iter().map(|file| sources[file].len()).sum();
    assert!(
        all <= 2400 && core <= 1000,
        "{all} in all, {core} for TD(16)"
    );
}

#[test]
fn the_reading_list_names_every_file_and_every_rule() {
    let list = reading_list();
    let named: Names = list.values().flatten().cloned().collect();
    assert_eq!(named, sources().into_keys().collect());
    let version = verify(&["--version"], &[]);
    for rule in version.last_line()["rules: ".len()..].split(", ") {
        let is_core = ["case trees", "exhaustive lower bounds"].contains(&rule);
        assert!(is_core || list.contains_key(rule), "no section for {rule}");
    }
}

#[test]
fn each_section_names_every_file_that_its_files_use() {
    let (sources, list) = (sources(), reading_list());
    let (core, untrusted) = (&list["td(16)"], &list["no theorem depends on these"]);
    for (heading, files) in list.iter().filter(|&(_, files)| files != untrusted) {
        for file in files
            .iter()
            .filter(|file| !DISPATCHERS.contains(&&file[..]))
        {
            for used in uses(file, &sources) {
                let is_listed = [files, core, untrusted]
                    .iter()
                    .any(|set| set.contains(&used));
                assert!(is_listed, "{heading}: {file} uses {used}");
            }
        }
    }
    assert!(uses("diametral.rs", &sources).contains("class.rs"));
}
