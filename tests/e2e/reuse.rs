//! `prove --reuse`.

use serde_json::json;
use tdcert_format::{Certificate, Chunk, Writer};

use crate::resume::with_room;
use crate::support::prove;
use crate::support::run::Folder;

#[test]
fn reuse_changes_no_byte_and_saves_the_work() {
    let folder = Folder::new();
    for (earlier, wanted, reused) in [
        ("1", "5", 1),
        ("7", "9", 7),
        ("9", "9", 9),
        ("10", "8", 8),
        ("8 --method bracelets", "9", 7),
        ("9", "8 --method bracelets", 7),
        ("8 --method bracelets", "8 --method bracelets", 8),
        ("7 --repeats-from 7", "9 --repeats-from 8", 6),
        ("8 --repeats-from 7", "9 --repeats-from 7", 8),
        ("9 --at-most 5", "9 --at-most 5", 9),
    ] {
        assert_eq!(folder.run(&format!("tdcert prove {earlier} -o a")).code, 0);
        let fresh = folder.run(&format!("tdcert prove {wanted} -o b --json"));
        let run = folder.run(&format!("tdcert prove {wanted} --reuse a -o c --json"));
        let (fresh, run) = (fresh.json(), run.json());
        assert!(folder.read("b") == folder.read("c"), "{earlier}, {wanted}");
        assert_eq!(run["reused"], json!(Vec::from_iter(1..=reused)));
        let searches = [&run, &fresh].map(|report| report["searches"]["cpu"].as_u64().unwrap());
        assert!(searches[0] <= searches[1]);
        assert_eq!(searches[0] == 0, run["n"] == reused);
    }
}

#[test]
fn diameters_and_mere_upper_bounds_serve_each_other() {
    let folder = Folder::new();
    folder.write("a", &prove(9));
    let run = folder.run("tdcert prove 10 --at-most 7 --reuse a -o b --json");
    assert_eq!(run.json()["verified"], true);
    assert_eq!(run.json()["reused"], json!(Vec::from_iter(1..=9)));
    let run = folder.run("tdcert prove 10 --reuse b -o c --json");
    assert_eq!(run.json()["reused"], json!(Vec::from_iter(1..=9)));
    assert!(folder.read("c") == prove(10));
}

#[test]
fn a_certificate_can_grow_in_place_or_from_a_pipe_and_be_interrupted() {
    let folder = Folder::new();
    folder.write("c", &prove(9));
    let line = "tdcert prove 10 --reuse c -o c";
    folder.run(&with_room(4, line)).failed(2, "goes on");
    folder.run(line).failed(0, "resuming");
    assert!(folder.read("c") == prove(10));
    let run = folder.feed("tdcert prove 8 --reuse - -o d", &prove(6));
    assert!(run.stdout.contains("c took 6 upper bounds"));
    assert!(folder.read("d") == prove(8));
}

#[test]
fn an_unusable_file_is_named() {
    let (folder, whole) = (Folder::new(), prove(8));
    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 1;
    folder.write("damaged", &damaged);
    folder.write("short", &whole[..whole.len() - 1]);
    folder.write("text", b"TD(8) = 5\n");
    let sorting = include_bytes!("../../format-spec/vectors/accepted/sorting.tdcert");
    folder.write("sorting", sorting);
    assert_eq!(folder.run("tdcert prove 8 --shard 0/2 -o shard").code, 0);
    let before = folder.names();
    for (name, why) in [
        ("missing", "No such file"),
        ("damaged", "is damaged"),
        ("short", "cut short"),
        ("text", "not a tdcert certificate"),
        ("sorting", "no lemma on TD(1)"),
        ("shard", "it is a shard"),
    ] {
        let run = folder.run(&format!("tdcert prove 9 --reuse {name}"));
        run.failed(2, &format!("{name}: "));
        run.failed(2, why);
    }
    assert_eq!(folder.names(), before);
}

#[test]
fn a_false_lemma_with_true_hashes_does_not_get_into_a_new_file() {
    let (folder, earlier) = (Folder::new(), Certificate::new(prove(7)).unwrap());
    let mut writer = Writer::new(Vec::new()).unwrap();
    for lemma in earlier.lemmas() {
        let mut chunk = earlier.chunk(lemma, 0).unwrap();
        if let Chunk::Tree(tree) = &mut chunk
            && tree.size == 7
        {
            (tree.steps, tree.work) = (&[0xc0], 1);
        }
        writer.write(&chunk).unwrap();
    }
    folder.write("forged", &writer.finish().unwrap().0);
    folder
        .run("tdcert prove 8 --reuse forged")
        .failed(1, "cannot reuse forged, as the verifier refuses it");
    assert_eq!(folder.names(), ["forged"]);
}

#[test]
fn an_estimate_counts_the_trees_that_are_not_reused() {
    let folder = Folder::new();
    assert_eq!(folder.run("tdcert prove 7 --repeats-from 7 -o c").code, 0);
    let estimate = |options: &str| {
        folder.run(&format!(
            "tdcert prove 7 --reuse c --estimate --json {options}"
        ))
    };
    let nothing = estimate("--repeats-from 7");
    assert!(
        nothing.stdout.contains(r#""bytes":0,"seconds":0.0,"#),
        "{nothing:?}"
    );

    let last = estimate("--repeats-from 8").json();
    assert_eq!(last["trees"].as_array().unwrap().len(), 1);
    assert!(last["trees"][0]["n"] == 7 && last["trees"][0]["nodes"].is_u64());
    estimate("--method bracelets").failed(2, "not for --method bracelets");
}
