//! `tdcert inspect` on bracelet certificates, whole and malformed.

use tdcert::{Backend, BraceletTables};
use tdcert_format::{BraceletChunk, Certificate, Chunk, MAX_RESIDUALS};

use crate::bracelet_method::{columns, prove};
use crate::support::forge::{chunks, write};
use crate::support::run::Folder;

#[test]
fn the_text_has_the_rows_of_the_json() {
    let folder = Folder::new();
    folder.write("c", &prove(9, None, Backend::Auto));
    let report = folder.run("tdcert inspect c --json").json();
    assert_eq!(
        report["lemmas"].as_array().unwrap().last().unwrap()["proof"],
        "bracelets"
    );

    let text = folder.run("tdcert inspect c").stdout;
    let lines: Vec<Vec<&str>> = text
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    for (table, fields) in [
        ("routes", &["route", "types"][..]),
        ("enumerated", &["type", "route", "norm", "classes"]),
        ("successors", &["type", "classes", "residuals"]),
    ] {
        let rows = columns(&report["bracelets"][table], fields);
        assert!(rows[0].is_array(), "{table}");
        for row in rows.as_array().unwrap() {
            let cells = row.as_array().unwrap().iter();
            let cells: Vec<String> = cells
                .map(|cell| cell.to_string().replace('"', ""))
                .collect();
            let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
            assert!(lines.iter().any(|line| line.starts_with(&cells)), "{row}");
        }
    }
    let union = report["bracelets"]["avoidance"]["classes"].to_string();
    assert!(union != "0" && lines.contains(&vec!["union", &union, &union]));
}

#[test]
fn a_case_tree_has_no_tables() {
    let certificate = Certificate::new(crate::support::prove(6)).unwrap();
    assert!(BraceletTables::read(&certificate).unwrap().is_none());
}

#[test]
fn a_malformed_lemma_is_an_error_that_names_the_fault() {
    type Edit = fn(&mut BraceletChunk);
    fn in_residuals(chunk: &mut BraceletChunk, order: &'static [u8]) {
        chunk.residuals.fill(order);
    }
    let faults: [(Edit, &str); 12] = [
        (|chunk| chunk.size = 0, "0 is no size"),
        (|chunk| chunk.size = 255, "255 is no size"),
        (|chunk| chunk.size = 16, "no earlier lemma covers"),
        (|chunk| chunk.bound = 0, "no earlier lemma covers"),
        (
            |chunk| chunk.bound += u8::from(chunk.later == 1),
            "belongs to another proof",
        ),
        (|chunk| chunk.later *= 2, "not of the stage that is due"),
        (|chunk| chunk.work = u64::MAX, "more cases or residuals"),
        (
            |chunk| chunk.residuals.resize(MAX_RESIDUALS + 1, &[]),
            "more cases or residuals",
        ),
        (
            |chunk| chunk.residuals.push(&[0, 2, 1]),
            "no successor of its stage",
        ),
        (
            |chunk| in_residuals(chunk, &[0; 200]),
            "no successor of its stage",
        ),
        (
            |chunk| in_residuals(chunk, &[0, 1, 2, 3, 4, 5, 255]),
            "no successor of its stage",
        ),
        (
            |chunk| in_residuals(chunk, &[0, 1, 2, 3, 4, 5, 6]),
            "no successor of its stage",
        ),
    ];
    let certificate = Certificate::new(prove(7, None, Backend::Auto)).unwrap();
    let folder = Folder::new();
    for (edit, message) in faults {
        let mut edited = chunks(&certificate);
        for chunk in &mut edited {
            if let Chunk::Bracelets(cases) = chunk {
                edit(cases);
            }
        }
        folder.write("c", &write(&edited));
        folder.run("tdcert inspect c").failed(2, message);
    }
}
