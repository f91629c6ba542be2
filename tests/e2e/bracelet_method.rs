//! `tdcert prove --method bracelets`. "The paper" is Silva, Kowada, Rocco and Walter, arXiv 2609.17493.

use serde_json::{Value, json};
use tdcert::{Backend, InstructionSet, Method};
use tdcert_format::{Certificate, Chunk};

use crate::support::forge::chunks;
use crate::support::run::Folder;
use crate::support::{outcome, prove_with};

/// TD(0) to TD(15), from Eriksson, Eriksson, Karlander, Svensson and Wästlund (2001).
const DIAMETERS: [u8; 16] = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9];

pub fn prove(size: u8, at_most: Option<u8>, backend: Backend) -> Vec<u8> {
    prove_with(size, |options| {
        (options.method, options.at_most, options.backend) = (Method::Bracelets, at_most, backend);
    })
}

/// These fields of each row of a table.
pub fn columns(table: &Value, fields: &[&str]) -> Value {
    let pick = |row: &Value| Value::from_iter(fields.iter().map(|field| row[field].clone()));
    table.as_array().unwrap().iter().map(pick).collect()
}

fn ends_in_bracelets(bytes: Vec<u8>) -> bool {
    let certificate = Certificate::new(bytes).unwrap();
    matches!(chunks(&certificate).last(), Some(Chunk::Bracelets(_)))
}

/// Size 11 is left out for its 11,924 residuals, each an exhaustive search; 14 has a test of its own.
#[test]
fn the_verifier_accepts_each_quick_size() {
    for size in (3..=15).filter(|size| ![11, 14].contains(size)) {
        let bytes = prove(size, None, Backend::Auto);
        let diameter = DIAMETERS[usize::from(size)];
        assert_eq!(outcome(&bytes), format!("TD({size}) = {diameter}"));
        assert!(ends_in_bracelets(bytes));
    }
}

#[test]
fn size_14_takes_every_route_and_has_residuals() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 14 --method bracelets --threads 3");
    assert_eq!((run.code, run.last_line()), (0, "s VERIFIED TD(14) = 8"));

    let report = folder.run("tdcert inspect td14.tdcert --json").json();
    let tables = &report["bracelets"];
    assert!(
        tables["routes"]
            .as_array()
            .unwrap()
            .iter()
            .all(|route| route["types"] != 0)
    );
    let mut residuals = columns(&tables["successors"], &["type", "residuals"]);
    residuals.as_array_mut().unwrap().retain(|row| row[1] != 0);
    assert_eq!(residuals, json!([["9o,5o", 9], ["7o,7o", 10]]));
    assert_eq!(
        columns(
            &tables["odd_cycles"],
            &["length", "nodes", "exceptional_powers"]
        )[4],
        json!([15, 169_355, [8]])
    );
    let avoidance = &tables["avoidance"];
    assert_eq!(
        avoidance["odd_split"]["inverse_moves"],
        14 * (9 * 9 * 5 + 10 * 7 * 7)
    );
    assert_eq!(
        avoidance["even_pair"]["inverse_moves"],
        14 * (9 * (36 + 10) + 10 * (21 + 21))
    );
    assert_eq!(avoidance["classes"], avoidance["witnesses"]);

    // The large stages have several chunks, and these too are the same on one thread.
    let certificate = Certificate::new(folder.read("td14.tdcert")).unwrap();
    let is_cut = |chunk: &Chunk| matches!(chunk, Chunk::Bracelets(cases) if !cases.to.is_empty());
    assert!(chunks(&certificate).iter().any(is_cut));
    let alone = folder.run("tdcert prove 14 --method bracelets --threads 1 --no-verify --json");
    assert_eq!(alone.json()["root"], report["root"]);
}

#[test]
fn every_back_end_writes_the_same_bytes() {
    for size in [9, 10] {
        let expected = prove(size, None, Backend::Reference);
        for set in InstructionSet::available() {
            assert!(
                prove(size, None, Backend::Cpu(set)) == expected,
                "{set} at {size}"
            );
        }
    }
}

#[test]
fn at_most_proves_the_upper_bound_alone() {
    for (size, bound) in [(3, 2), (3, 255), (7, 4), (9, 5), (9, 6), (12, 7), (13, 9)] {
        let bytes = prove(size, Some(bound), Backend::Auto);
        assert_eq!(outcome(&bytes), format!("TD({size}) <= {bound}"));
        assert!(ends_in_bracelets(bytes));
    }
}

#[test]
fn a_false_bound_and_a_size_out_of_range_leave_no_file() {
    let folder = Folder::new();
    for claim in ["3 --at-most 0", "13 --at-most 7", "16 --at-most 8"] {
        let run = folder.run(&format!("tdcert prove {claim} --method bracelets"));
        run.failed(1, "the bound is false");
        assert!(run.stdout.starts_with("counterexample: "));
    }
    for size in [1, 2, 17, 31] {
        folder
            .run(&format!("tdcert prove {size} --method bracelets"))
            .failed(
                2,
                &format!("twisted bracelets need n from 3 to 16, not {size}"),
            );
    }
    assert!(folder.names().is_empty());
}

/// The bound 10 needs no successor search, and has the other stages of the bound 9.
#[test]
fn the_cheap_tables_of_size_16_are_those_of_the_paper() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 16 --at-most 10 --method bracelets");
    assert_eq!((run.code, run.last_line()), (0, "s VERIFIED TD(16) <= 10"));
    let tables = &folder.run("tdcert inspect td16.tdcert --json").json()["bracelets"];

    assert_eq!(
        (&tables["partitions"], &tables["types"]),
        (&json!(33), &json!(194))
    );
    assert_eq!(
        columns(&tables["routes"], &["route", "types"]),
        json!([["U", 33], ["T", 74], ["E9", 3], ["O", 47], ["E", 37]])
    );
    assert_eq!(tables["route_u_classes"], 3_858_884);
    assert_eq!(
        tables["route_u_classes_by_norm"],
        json!({"6": 63_364, "7": 2_182_743, "8": 1_612_777})
    );
    assert_eq!(
        columns(
            &tables["odd_cycles"],
            &["length", "nodes", "surviving_powers", "exceptional_powers"]
        ),
        json!([
            [5, 14, [3], []],
            [7, 80, [4], []],
            [9, 506, [5, 7], [5]],
            [11, 3_391, [6], []],
            [13, 23_619, [7, 10, 11], []],
            [17, 1_243_098, [9, 13, 15], []]
        ])
    );
    assert_eq!(
        columns(
            &tables["exceptional"],
            &["type", "candidates", "classes", "witnesses"]
        ),
        json!([
            ["9o,6u,2u", 20_160, 527, 527],
            ["9o,5u,3u", 40_040, 2_096, 2_096],
            ["9o,4u,4u", 25_410, 1_643, 1_643],
            ["9o,2u,2u,2u,2u", 75_950, 12_732, 12_732]
        ])
    );
}
