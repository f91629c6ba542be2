//! The Lean library, of which every export holds a copy.

use std::collections::BTreeSet;

macro_rules! modules {
    ($($name:literal),+) => {
        &[$(($name, include_str!(concat!("../lean/", $name, ".lean")))),+]
    };
}

/// The path and the source of each module, after all that it imports.
pub const MODULES: &[(&str, &str)] = modules!(
    "TdCert/Statement",
    "TdCert/Distance",
    "TdCert/Bijections",
    "TdCert/Reverse",
    "TdCert/Contraction",
    "TdCert/Symmetry",
    "TdCert/Program",
    "TdCert/Checker",
    "TdCert/Text",
    "TdCert/Matching",
    "TdCert/Packing",
    "TdCert/Leaves",
    "TdCert/Splits",
    "TdCert/Cases",
    "TdCert/Wildcards",
    "TdCert/Children",
    "TdCert/Repeats",
    "TdCert/Soundness",
    "TdCert/Bounds",
    "TdCert/ListChecker",
    "TdCert/Members",
    "TdCert/Matcher",
    "TdCert/Exceptions",
    "TdCert/Lists",
    "TdCert/Batches",
    "TdCert/SearchChecker",
    "TdCert/Cycles",
    "TdCert/Parts",
    "TdCert/Parity",
    "TdCert/Elimination",
    "TdCert/Search",
    "TdCert"
);

/// The modules that some Lean text imports, as paths.
fn imports(text: &str) -> impl Iterator<Item = String> {
    let names = text
        .lines()
        .filter_map(|line| line.strip_prefix("public import "));
    names.map(|name| name.replace('.', "/"))
}

/// All that these import lines need of the library, as one text with a plain section for each module.
pub fn joined(import_lines: &str) -> String {
    let mut needed: BTreeSet<String> = imports(import_lines).collect();
    for &(name, source) in MODULES.iter().rev() {
        if needed.contains(name) {
            needed.extend(imports(source));
        }
    }
    let mut text = String::new();
    for (_, source) in MODULES.iter().filter(|&&(name, _)| needed.contains(name)) {
        for line in source.lines() {
            if line != "module" && !line.starts_with("public import ") {
                text += line.trim_start_matches("@[expose] public ");
                text.push('\n');
            }
        }
        text += "end\n";
    }
    text
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;

    #[test]
    fn every_module_is_embedded_after_its_imports() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("lean/TdCert");
        assert_eq!(fs::read_dir(folder).unwrap().count() + 1, MODULES.len());
        for (place, (name, source)) in MODULES.iter().enumerate() {
            for import in imports(source) {
                let is_import = |(earlier, _): &(&str, &str)| *earlier == import;
                assert!(
                    MODULES[..place].iter().any(is_import),
                    "{name} imports {import}"
                );
            }
        }
    }
}
