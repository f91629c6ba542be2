//! `tdcert export lean`: what it writes and what it refuses. `tests/lean/check.py` runs Lean itself.

use fastrand::Rng;
use serde_json::json;
use tdcert::{CompletionError, Witnesses};
use tdcert_format::{Certificate, Chunk, Linear, LinearChunk};
use tdcert_lean::{
    DiameterOptions, ExportError, Project, Reason, Report, export, export_diameters,
};

use crate::support::citing::{citing, list, shuffled};
use crate::support::forge::{self, EASY, ONE_MORE, after_easy_bounds, sorting, tree, write};
use crate::support::run::Folder;
use crate::support::{outcome, prove};

fn with_certificate(bytes: &[u8]) -> Folder {
    let folder = Folder::new();
    folder.write("c", bytes);
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn case_trees_and_lower_bounds_become_diameters() {
    let folder = with_certificate(&prove(13));
    let row = |name, statement, checker| json!({ "name": name, "statement": statement, "checker": checker });
    let report = folder.run("tdcert export lean c -o out --json").json();
    assert_eq!(report["theorems"][1], row("TD_2", "TD 2 = 1", "kernel"));
    assert_eq!(report["theorems"][12], row("TD_13", "TD 13 = 8", "kernel"));
    let hardest = report["theorems"][13]["statement"].as_str().unwrap();
    assert!(hardest.starts_with("distance [") && hardest.ends_with("] = 8"));
    assert_eq!(report["left_out"], json!([]));
    assert!(text(&folder, "out/Theorems.lean").contains("theorem TD_13_le : TD 13 ≤ 8 :="));
    assert_eq!(folder.run("grep -rl 'by native_decide' out").stdout, "");
    assert_eq!(folder.names(), ["c", "out"]);

    let report = folder
        .run("tdcert export lean c -o mixed --kernel-nodes 1000 --json")
        .json();
    assert_eq!(report["theorems"][4], row("TD_5", "TD 5 = 3", "kernel"));
    // Its own tree is tiny, but it cites a large one.
    assert_eq!(
        report["theorems"][11],
        row("TD_12", "TD 12 = 7", "native_decide")
    );
    assert_eq!(report["theorems"][13]["checker"], "native_decide");
    assert!(
        text(&folder, "mixed/README.md").contains("| `TD_13` | `TD 13 = 8` | `native_decide` |")
    );
    assert!(text(&folder, "mixed/Axioms.lean").contains("checkAxioms standard `TdCert.TD_5\n"));

    let early = folder
        .run("tdcert export lean - -o early --lemma 9 --json < c")
        .json();
    assert_eq!(early["theorems"].as_array().unwrap().len(), 5);
}

#[test]
fn a_search_past_the_limit_is_left_out_and_the_upper_bound_stays() {
    let (certificate, mut options) = (
        Certificate::new(prove(13)).unwrap(),
        DiameterOptions::default(),
    );
    options.search_limit = 1000;
    let report = export(&certificate, Project::single_file(), &options, |_| {}).unwrap();
    assert_eq!(report.theorems.last().unwrap().statement, "TD 13 ≤ 8");
    let [left_out] = &report.left_out[..] else {
        panic!("{:?}", report.left_out);
    };
    assert_eq!(left_out.reason, Reason::LargeSearch);
    let line = format!("`{}`, because its search is too large.", left_out.claim);
    assert!(report.text.unwrap().contains(&line));
}

#[test]
fn a_single_file_goes_to_a_file_or_a_pipe() {
    let folder = with_certificate(&prove(5));
    let report = folder
        .run("tdcert export lean c --single-file -o TD5.lean --json")
        .json();
    assert_eq!(report["file"], "TD5.lean");
    let file = text(&folder, "TD5.lean");
    assert!(file.ends_with("#print axioms TdCert.TD_5\n") && !file.contains("\npublic import"));
    // It holds only the modules that its theorems need.
    assert!(file.contains("def TD ") && !file.contains("def byParity"));
    let piped = folder.run("tdcert export lean c --single-file -o -");
    assert_eq!(
        (piped.stdout, piped.stderr.contains("TD 5 = 3")),
        (file, true)
    );
    assert_eq!(folder.names(), ["TD5.lean", "c"]);
}

#[test]
fn a_repeat_is_exported_exactly_if_the_verifier_accepts_it() {
    let folder = Folder::new();
    assert_eq!(folder.run("tdcert prove 7 --repeats-from 1 -o c").code, 0);
    let report = folder.run("tdcert export lean c -o out --json").json();
    assert_eq!(report["theorems"][6]["statement"], "TD 7 = 4");

    let bytes = folder.read("c");
    let certificate = Certificate::new(bytes.clone()).unwrap();
    let last = certificate.lemmas().last().unwrap();
    let steps = certificate.tree_chunk(last, 0).unwrap().steps;
    let (mut after, mut exported, mut refused) = (steps.len(), 0, 0);
    let mut symmetries = (0..4)
        .flat_map(|flags| (0..9).map(move |point| flags << 5 | point))
        .cycle();
    for node in forge::nodes(steps) {
        after -= node.len();
        for symmetry in symmetries
            .by_ref()
            .take(if node[0] == 0xc3 { 7 } else { 0 })
        {
            let edited = forge::rechain(&bytes, |payloads| {
                let tree = payloads.iter_mut().nth_back(1).unwrap();
                *tree.iter_mut().nth_back(after).unwrap() = symmetry;
            });
            let is_valid = outcome(&edited) == "TD(7) = 4";
            let (edited, scratch) = (Certificate::new(edited).unwrap(), Folder::new());
            let options = DiameterOptions::default();
            match export_diameters(&edited, &scratch.path("out"), &options, |_| {}) {
                Ok(_) if is_valid => exported += 1,
                Err(ExportError::OpenRepeat(13)) if !is_valid => refused += 1,
                other => panic!("{other:?} for {symmetry:#x}, {after} bytes before the end"),
            }
        }
    }
    assert!(exported > 0 && refused > 0);
}

fn single_file(bytes: Vec<u8>) -> Result<Report, ExportError> {
    let (certificate, options) = (Certificate::new(bytes).unwrap(), DiameterOptions::default());
    export(&certificate, Project::single_file(), &options, |_| {})
}

#[test]
fn a_list_becomes_a_theorem_and_its_diametral_lemma_is_left_out() {
    let folder = Folder::new();
    assert_eq!(folder.run("tdcert diametral 6 -o c").code, 0);
    let report = folder.run("tdcert export lean c -o out --json").json();
    let statement = "∃ few : List (List Nat), few.length = 45 ∧ \
                     ∀ p, p.Perm (List.range' 1 6) → distance p ≤ 3 ∨ p ∈ few";
    assert_eq!(
        report["theorems"][6],
        json!({ "name": "exceptions_12", "statement": statement, "checker": "native_decide" })
    );
    assert_eq!(report["theorems"][5]["checker"], "kernel");
    assert_eq!(report["left_out"][0]["claim"], "diametral(6) = 45");
    assert!(text(&folder, "out/lakefile.toml").contains("precompileModules = true"));
    // Only a list needs a C compiler.
    let line = "tdcert export lean c -o early --lemma 11 --kernel-nodes 0";
    assert_eq!(folder.run(line).code, 0);
    assert!(!text(&folder, "early/lakefile.toml").contains("precompile"));

    let certificate = Certificate::new(folder.read("c")).unwrap();
    let mut chunks = forge::chunks(&certificate);
    for chunk in &mut chunks {
        if let Chunk::Exceptions { members, .. } = chunk {
            members.truncate(1);
        }
    }
    let lacking = single_file(write(&chunks));
    assert!(matches!(lacking, Err(ExportError::OpenLeaf(12))));
}

#[test]
fn a_leaf_that_cites_is_exported_exactly_if_the_verifier_accepts_it() {
    let lists = include_bytes!("../../format-spec/vectors/accepted/version-1-tight-lists.tdcert");
    let certificate = Certificate::new(lists.to_vec()).unwrap();
    let (mut random, mut counts) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..200 {
        // With a further member the list at 6 is still true, but a leaf of the tree at 7 may match it.
        let mut chunks = forge::chunks(&certificate);
        let Chunk::Exceptions { members, .. } = &mut chunks[7] else {
            panic!("lemma 8 is a list");
        };
        members.push(shuffled(6, &mut random));
        let bytes = write(&chunks);
        let matches = outcome(&bytes) == "match";
        match single_file(bytes) {
            Ok(report) if !matches => assert_eq!(report.theorems[6].statement, "TD 7 = 4"),
            Err(ExportError::OpenLeaf(10)) if matches => {}
            other => panic!("{:?} for {:?}", other.err(), chunks[7]),
        }
        counts[usize::from(matches)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}

#[test]
fn a_list_past_the_limit_is_left_out() {
    let mut random = Rng::with_seed(2);
    let long = Vec::from_iter((0..2100).map(|_| shuffled(15, &mut random)));
    let members = Vec::from_iter(long.iter().map(|member| member.values()));
    let easy = |size| tree(size, size - 1, 2, ONE_MORE);
    let lemmas = [list(&members, 0, easy(15)), citing(15, easy(16))];
    let report = single_file(after_easy_bounds(15, &lemmas)).unwrap();
    let reasons = Vec::from_iter(report.left_out.iter().map(|one| (one.lemma, one.reason)));
    assert_eq!(reasons, [(16, Reason::LongList)]);
    assert_eq!(report.theorems.last().unwrap().statement, "TD 16 ≤ 15");
}

#[test]
fn a_false_bound_on_the_reverse_is_left_out() {
    let lemmas = [1, 2].map(|bound| forge::lower_bound(&[3, 2, 1], bound, 0, 0));
    let folder = with_certificate(&after_easy_bounds(3, &lemmas));
    let report = folder.run("tdcert export lean c -o out --json").json();
    assert_eq!(
        report["left_out"],
        json!([{ "lemma": 5, "claim": "d(3 2 1) > 2", "reason": "it is false" }])
    );
}

#[test]
fn a_size_free_tree_is_exported_exactly_if_the_verifier_accepts_it() {
    let skip = [0xc1, 0xa0, 1, 0, 0, 0, 0xa0, 0x41];
    for (claim, steps, expected) in [
        (EASY, ONE_MORE, Ok("∀ n ≥ 1, 1 * TD n + 1 ≤ 1 * n")),
        (
            Linear { c: 2, ..EASY },
            &skip,
            Ok("∀ n ≥ 1, 1 * TD n ≤ 1 * n + 2"),
        ),
        (Linear { c: -2, ..EASY }, ONE_MORE, Err("needs a base case")),
        (
            Linear { width: 4, ..EASY },
            ONE_MORE,
            Err("needs a base case"),
        ),
        (
            Linear { width: 0, ..EASY },
            ONE_MORE,
            Err("needs a base case"),
        ),
        (Linear { q: 2, ..EASY }, ONE_MORE, Err("has a leaf")),
        (EASY, &[0xc1, 0x00, 0xc0], Err("has a leaf")),
    ] {
        let tree = Chunk::Linear(LinearChunk {
            claim,
            work: 2,
            from: &[],
            to: &[],
            steps,
        });
        let bytes = after_easy_bounds(3, &[tree]);
        assert_eq!(outcome(&bytes).contains("TD(n)"), expected.is_ok());
        let run = with_certificate(&bytes).run("tdcert export lean c -o out --json");
        match expected {
            Ok(statement) => {
                let theorem =
                    json!({ "name": "TD_linear_4", "statement": statement, "checker": "kernel" });
                assert_eq!(run.json()["theorems"][3], theorem);
                assert_eq!(run.json()["left_out"], json!([]));
            }
            Err(why) => run.failed(1, why),
        }
    }
}

#[test]
fn the_report_names_the_lemmas_that_are_left_out() {
    let claim = "d(2 3 1) > 1";
    let folder = with_certificate(&after_easy_bounds(
        3,
        &vec![forge::lower_bound(&[2, 3, 1], 1, 0, 0); 12],
    ));
    let report = folder.run("tdcert export lean c -o json --json").json();
    assert_eq!(report["theorems"][2]["statement"], "TD 3 = 2");
    assert_eq!(
        report["left_out"][11],
        json!({ "lemma": 15, "claim": claim, "reason": "it is false" })
    );
    let report = folder.run("tdcert export lean c -o text").stdout;
    assert!(report.contains(&format!(
        "not checked by Lean:\n  lemma 4 (lower bound): {claim}, because it is false\n"
    )));
    assert!(report.contains("and 2 more"));
    let report = folder.run("tdcert export lean c -o early --lemma 3").stdout;
    assert!(report.contains("TD 3 = 2") && !report.contains("left out"));
    assert_eq!(
        folder
            .run("tdcert export lean c -o cases --batches --json")
            .json()["cases"],
        3
    );

    assert_eq!(folder.run("tdcert prove 8 --method bracelets -o b").code, 0);
    let report = folder
        .run("tdcert export lean b -o trees --kernel-nodes 0")
        .stdout;
    assert!(report.contains("TD 7 = 4") && report.contains("(bracelets): TD(8) <= 5"));
}

#[test]
fn a_range_and_a_sample_choose_among_the_same_cases() {
    let folder = with_certificate(&prove(7));
    let cases = |name: &str, options: &str| {
        let run = folder.run(&format!(
            "tdcert export lean c -o {name} --batch-size 1 {options}"
        ));
        assert_eq!(run.code, 0, "{run:?}");
        let part = text(&folder, &format!("{name}/Theorems/Part1.lean"));
        let cases = part.split("∀ p ∈").skip(1);
        Vec::from_iter(cases.map(|case| case.split("theorem").next().unwrap().to_owned()))
    };
    let all = cases("all", "");
    assert_eq!(cases("range", "--range 40..42")[..2], all[39..41]);
    let sample = cases("a", "--range 1..99 --sample 9 --seed 3");
    assert_eq!(sample.len(), 9);
    assert!(sample[..8].iter().all(|case| all[..99].contains(case)));
    assert_eq!(cases("b", "--range 1..99 --sample 9 --seed 3"), sample);
    assert_ne!(cases("d", "--range 1..99 --sample 9 --seed 4"), sample);
    assert_eq!(cases("e", "--sample 100000"), all);
    assert!(text(&folder, "all/README.md").contains("prove their own cases, and not coverage"));
}

#[test]
fn a_long_export_has_several_parts_and_imports_each() {
    let folder = with_certificate(&prove(9));
    let report = folder
        .run("tdcert export lean c -o out --lemma 17 --range 1..2001 --json")
        .json();
    assert_eq!(
        (&report["cases"], &report["theorems"]),
        (&json!(2001), &json!(101))
    );
    assert_eq!(
        folder.run("ls out/Theorems").stdout,
        "Part1.lean\nPart2.lean\nPart3.lean\n"
    );
    assert!(text(&folder, "out/Theorems.lean").contains("public import Theorems.Part3\n"));
}

#[test]
fn long_sortings_get_a_theorem_each() {
    let rotated: Vec<u8> = (121..=255).chain(1..=120).collect();
    let long = sorting(&rotated, &[[1, 2, 256]; 135]);
    let folder = with_certificate(&write(&[long.clone(), long]));
    let report = folder.run("tdcert export lean c -o out --json").json();
    assert_eq!([&report["cases"], &report["theorems"]], [2, 2]);
}

#[test]
fn other_proofs_become_batches() {
    let folder = with_certificate(&write(&[sorting(&[3, 2, 1], &[[1, 2, 3], [1, 3, 4]])]));
    assert_eq!(
        folder.run("tdcert export lean c -o one --json").json()["cases"],
        1
    );
    assert!(
        text(&folder, "one/Theorems/Part1.lean").contains("[[3, 2, 1]],\n    SortedWithin 2 p")
    );

    assert_eq!(folder.run("tdcert prove 8 --method bracelets -o b").code, 0);
    assert_eq!(
        folder.run("tdcert export lean b -o two --json").json()["kind"],
        "batches"
    );
    assert_eq!(
        folder
            .run("tdcert export lean b -o type --type '(3u^3)' --json")
            .json()["cases"],
        4
    );
    let run = folder.run("tdcert export lean b -o none --type 5u,5u");
    run.failed(2, "no witness of type 5u,5u");
}

#[test]
fn a_certified_distance_is_a_theorem() {
    let folder = Folder::new();
    let statements = |permutation: &str| {
        let line = format!(
            "tdcert sort {permutation} -o c >&2 && rm -rf out && tdcert export lean c -o out --json"
        );
        let report = folder.run(&line).json();
        assert_eq!(
            (&report["kind"], &report["left_out"]),
            (&json!("batches"), &json!([]))
        );
        report["distances"][0]["statement"].clone()
    };
    assert_eq!(statements("1 2 3"), "distance [1, 2, 3] = 0");
    assert_eq!(statements("3 2 1"), "distance [3, 2, 1] = 2");

    let report = folder.run("tdcert export lean c -o text --batches").stdout;
    assert!(report.contains("): d(3 2 1) > 1, because it has no witness\n"));
    assert!(text(&folder, "text/README.md").contains("`d(3 2 1) > 1`, because"));

    let detour = sorting(&[2, 1], &[[1, 2, 3]; 3]);
    let far = forge::lower_bound(&[2, 1], 0, 0, 0);
    for (name, lemmas, statement) in [
        ("upper", vec![detour.clone()], "distance [2, 1] ≤ 3"),
        ("lower", vec![far.clone()], "1 ≤ distance [2, 1]"),
        (
            "both",
            vec![far, detour],
            "1 ≤ distance [2, 1] ∧ distance [2, 1] ≤ 3",
        ),
    ] {
        folder.write("c", &write(&lemmas));
        let report = folder
            .run(&format!("tdcert export lean c -o {name} --json"))
            .json();
        assert_eq!(report["distances"][0]["statement"], statement);
    }
}

#[test]
fn own_permutations_are_read_or_named_by_line() {
    let folder = with_certificate(&prove(5));
    let export =
        |input: &[u8]| folder.feed("tdcert export lean c -o out --json --permutations -", input);
    export(b"2 1\n\n1 1 3\n").failed(2, "line 3: the value 1 is repeated");
    export(b"2 -1\n").failed(2, "line 1: \"-1\" has a sign");
    export(b"2 1\n6 5 4 3 2 1\n").failed(2, "line 2: no lemma covers the permutations of size 6");
    export(b"\xff\xfe2\0").failed(2, "line 1: the value 1 is missing");
    export(&vec![b' '; 1 << 21]).failed(2, "too long");
    export(b"# none\n").failed(2, "nothing to export");
    assert_eq!(folder.names(), ["c"]);
    assert_eq!(
        export("\u{feff}[5, 4, 3, 2, 1]\r\n2\t1 # -/ end\r\n1".as_bytes()).json()["cases"],
        3
    );
    assert!(
        text(&folder, "out/Theorems/Part1.lean").contains("[[5, 4, 3, 2, 1]],\n    SortedWithin 3")
    );
}

#[test]
fn a_huge_export_asks_for_a_choice() {
    let folder = with_certificate(&prove(11));
    folder
        .run("tdcert export lean c -o out --batches")
        .failed(2, "MB of Lean; choose some with");
    folder.write(
        "vast",
        &write(&[tree(1, 0, 5_000_001, &[0xc1, 0x00, 0xc0])]),
    );
    folder
        .run("tdcert export lean vast -o out")
        .failed(2, "5000001 nodes, about 71 MB");
    assert_eq!(folder.names(), ["c", "vast"]);
    assert_eq!(folder.run("tdcert export lean vast -o out --all").code, 0);
    let report = folder
        .run("tdcert export lean c -o every --batches --all --json")
        .json();
    assert!(report["cases"].as_u64().unwrap() > 10_000);
}

#[test]
fn wrong_usage_is_named_and_writes_nothing() {
    let folder = with_certificate(&prove(5));
    for (options, cause) in [
        ("c -o out --lemma 10", "there is no lemma 10"),
        ("c -o out --lemma 2 --batches", "lemma 2 has no witness"),
        ("c -o out --range 1..999", "there is no case 999"),
        ("c -o out --range 5..4", "FIRST..LAST"),
        ("c -o out --range 0..4", "FIRST..LAST"),
        ("c -o out --batch-size 201", "1 to 200"),
        ("c -o out --seed 1", "--sample"),
        (
            "c -o out --sample 1 --kernel-nodes 1",
            "cannot be used with",
        ),
        ("c -o out --permutations absent", "cannot read absent"),
        ("- -o out --permutations -", "both come from standard input"),
        ("c -o -", "is a folder"),
        ("c -o c --single-file", "ends in .lean"),
        (
            "c -o absent/a.lean --single-file",
            "cannot write absent/a.lean",
        ),
        ("c -o c", "cannot write c"),
        ("c -o .", "not empty"),
        ("absent -o out", "cannot read absent"),
    ] {
        folder
            .run(&format!("tdcert export lean {options}"))
            .failed(2, cause);
        assert_eq!(folder.names(), ["c"], "{options}");
    }
}

#[test]
fn an_empty_folder_is_filled_in_place() {
    let folder = with_certificate(&prove(3));
    let run =
        folder.run("mkdir here && cd here && tdcert export lean ../c -o . >&2 && LC_ALL=C ls -A");
    let names = "Axioms.lean README.md TdCert TdCert.lean Theorems Theorems.lean lake-manifest.json lakefile.toml lean-toolchain";
    assert_eq!(run.stdout.trim().replace('\n', " "), names);
}

#[test]
fn a_failed_write_leaves_no_project() {
    let folder = with_certificate(&prove(9));
    let run = folder.run("trap '' XFSZ; ulimit -f 20; tdcert export lean c -o out --batches");
    run.failed(2, "cannot write out");
    let run =
        folder.run("trap '' XFSZ; ulimit -f 20; tdcert export lean c -o out.lean --single-file");
    run.failed(2, "cannot write out.lean");
    assert_eq!(folder.names(), ["c"]);
}

#[test]
fn a_signal_leaves_no_project() {
    let folder = with_certificate(&prove(3));
    // The command waits for more permutations, with its first part written.
    let start = "mkfifo in; tdcert export lean c -o out --permutations - <in & exec 3>in";
    let wait = "until test -e tdcert-export.*/project/Theorems/Part1.lean; do sleep 0.01; done";
    let run = folder.run(&format!(
        "{start}; yes 2 1 | head -n 50000 >&3; {wait}; kill $!; wait $!"
    ));
    assert_eq!(
        (run.code, folder.names()),
        (143, vec!["c".into(), "in".into()])
    );
}

#[test]
fn a_false_certificate_is_refused() {
    let folder = with_certificate(&after_easy_bounds(2, &[tree(3, 1, 2, ONE_MORE)]));
    folder
        .run("tdcert export lean c -o out")
        .failed(1, "lemma 3 has a leaf");
    folder.write("c", &write(&[sorting(&[3, 2, 1], &[[1, 2, 3]])]));
    folder
        .run("tdcert export lean c -o out")
        .failed(1, "do not sort it");
    assert_eq!(folder.names(), ["c"]);
}

/// With the hash chain mended, the edits reach the tree reader and the replay of witnesses.
#[test]
fn no_edited_certificate_causes_a_panic_or_exports_a_false_tree() {
    let folder = Folder::new();
    assert_eq!(folder.run("tdcert prove 6 --method bracelets -o c").code, 0);
    let bytes = folder.read("c");
    let payloads = forge::payloads(&bytes);
    let (mut exported, mut refused) = (0, 0);
    for (chunk, payload) in payloads.iter().enumerate() {
        for bit in 0..8 * payload.len() {
            let edited = forge::rechain(&bytes, |payloads| {
                payloads[chunk][bit / 8] ^= 1 << (bit % 8)
            });
            let Ok(certificate) = Certificate::new(edited.clone()) else {
                continue;
            };
            if let Ok(mut all) = Witnesses::new(&certificate, 0..certificate.lemmas().len(), None) {
                let _ = all.complete(0..all.count(), |sorting| {
                    assert!(sorting.moves.len() <= sorting.bound);
                    Ok::<(), CompletionError>(())
                });
            }
            let (scratch, options) = (Folder::new(), DiameterOptions::default());
            if let Ok(theorems) =
                export_diameters(&certificate, &scratch.path("out"), &options, |_| {})
            {
                // A tree whose edited size has a better bound already is passed over, unread.
                let was_read = payload[0] == 1 && theorems.len() == 5;
                let broken = outcome(&edited);
                assert!(!was_read || !["move", "split", "step"].contains(&broken.as_str()));
                exported += 1;
            } else {
                assert!(scratch.names().is_empty());
                refused += 1;
            }
        }
    }
    assert!(exported > 0 && refused > 0);
}
