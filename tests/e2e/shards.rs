//! `prove --shard` and `merge`.

use fastrand::Rng;

use crate::resume::with_room;
use crate::support::prove;
use crate::support::run::Folder;

/// Writes the shards of `tdcert prove ARGUMENTS` as NAME0, NAME1 and so on, and gives their searches.
fn shards(folder: &Folder, arguments: &str, count: usize, name: &str) -> Vec<u64> {
    let searches = |index| {
        let shard = format!("--shard {index}/{count} -o {name}{index}");
        let threads = format!("--backend cpu --threads {}", 1 + index % 2);
        let run = folder.run(&format!(
            "tdcert prove {arguments} {shard} {threads} --json"
        ));
        assert_eq!(run.code, 0, "{run:?}");
        run.json()["searches"]["cpu"].as_u64().unwrap()
    };
    (0..count).map(searches).collect()
}

#[test]
fn merged_shards_equal_one_run() {
    for (arguments, count) in [
        ("1", 2),
        ("9", 1),
        ("10", 7),
        ("12 --repeats-from 5", 2),
        ("11 --at-most 6 --repeats-from 5", 1),
        ("7 --method bracelets", 24),
        ("9 --method bracelets", 3),
        ("12 --at-most 8 --method bracelets --repeats-from 5", 2),
    ] {
        let folder = Folder::new();
        let one = folder.run(&format!("tdcert prove {arguments} -o c"));
        let whole = folder.read("c");
        shards(&folder, arguments, count, "s");
        let merged = folder.run("rm c; tdcert merge $(ls -r s*) -o c");
        assert_eq!((merged.code, merged.stdout), (0, one.stdout), "{arguments}");
        assert!(!merged.stderr.contains("warning"));
        assert!(folder.read("c") == whole, "{arguments}");
    }
}

#[test]
fn merged_shards_of_a_bound_or_a_list_equal_one_run() {
    let folder = Folder::new();
    folder.write("earlier", &prove(16));
    for (line, name) in [
        ("bound --reuse earlier", "bound"),
        ("diametral 9 --reuse earlier", "diametral9"),
    ] {
        let one = folder.run(&format!("tdcert {line} && mv {name}.tdcert c"));
        let parts = format!("for i in 0 1 2; do tdcert {line} --shard $i/3 >/dev/null; done");
        let merged = folder.run(&format!(
            "{parts}; tdcert merge {name}-*-of-3.tdshard --reuse earlier"
        ));
        assert_eq!((merged.code, merged.stdout), (0, one.stdout), "{line}");
        assert!(folder.read("c") == folder.read(&format!("{name}.tdcert")));
        let estimate = folder
            .run(&format!("tdcert {line} --estimate --json"))
            .json();
        assert_eq!(estimate["fits"], true);
    }
}

#[test]
fn a_large_lemma_is_shared_out_though_it_is_not_the_last() {
    // Nearly all the work for 12 is in the tree for 11.
    let folder = Folder::new();
    let one = folder.run("tdcert prove 12 --backend cpu --json").json();
    let one = one["searches"]["cpu"].as_u64().unwrap();
    let searches = shards(&folder, "12", 2, "s");
    assert_eq!(
        folder
            .run("tdcert merge s0 s1 -o c && cmp c td12.tdcert")
            .code,
        0
    );
    assert!(
        searches.iter().all(|&part| part < one * 3 / 4),
        "{searches:?} of {one}"
    );
}

#[test]
fn killed_shards_go_on_and_merge_into_the_same_bytes() {
    let mut random = Rng::with_seed(3);
    for arguments in [
        "11 --repeats-from 5",
        "12 --method bracelets --repeats-from 5",
    ] {
        let folder = Folder::new();
        shards(&folder, arguments, 2, "s");
        let whole = folder.read("s1");
        let line = format!("tdcert prove {arguments} --shard 1/2 -o t1");
        let room = whole.len() / 1024 / 3;
        folder.run(&with_room(room, &line)).failed(2, "goes on");
        for _ in 0..2 {
            let bytes = random.u64(whole.len() as u64 / 3..whole.len() as u64);
            folder.interrupt(&line, "KILL", "t1.partial", bytes);
        }
        let was_cut = folder.path("t1.partial").exists();
        let run = folder.run(&line);
        assert_eq!((run.code, run.stderr.contains("resuming")), (0, was_cut));
        assert!(folder.read("t1") == whole, "{arguments}");

        let one = format!("tdcert prove {arguments} --no-verify -o -");
        let merge = "tdcert merge s0 t1 --no-verify -o -";
        assert_eq!(folder.run(&format!("cmp <({one}) <({merge})")).code, 0);
    }
}

#[test]
fn a_shard_goes_on_after_any_cut() {
    let (folder, mut random) = (Folder::new(), Rng::with_seed(4));
    shards(&folder, "9 --method bracelets", 2, "s");
    let whole = folder.read("s0");
    let line = "tdcert prove 9 --method bracelets --shard 0/2 -o t";
    folder.run(&with_room(1, line)).failed(2, "kept");
    let mark = &folder.read("t.partial")[..16];
    let cuts = [16, 20, whole.len() - 1, whole.len()].into_iter();
    for cut in cuts.chain((0..6).map(|_| random.usize(16..whole.len()))) {
        folder.write("t.partial", &[mark, &whole[16..cut]].concat());
        let run = folder.run(line);
        assert!(run.code == 0 && folder.read("t") == whole, "{cut}: {run:?}");
    }
}

#[test]
fn a_missing_repeated_damaged_or_foreign_shard_is_named() {
    let (folder, mut random) = (Folder::new(), Rng::with_seed(5));
    shards(&folder, "9", 3, "s");
    shards(&folder, "9", 2, "half");
    shards(&folder, "8", 3, "eight");
    shards(&folder, "9 --method bracelets", 3, "other");
    let whole = folder.read("s1");
    folder.write("copy", &whole);
    folder.write("short", &whole[..whole.len() - 1]);
    folder.write("long", &[&whole[..], b"\n"].concat());
    folder.write("certificate", &prove(9));
    folder.write("c", b"an earlier file");
    assert_eq!(folder.run("tdcert prove 3 --shard 1/90 -o lone").code, 0);
    for (files, message) in [
        ("s0 s2", "shard 1/3 is missing"),
        ("s1", "shard 0/3 is missing\ntdcert: shard 2/3 is missing"),
        ("lone", "shards 2/90 to 89/90 are missing"),
        ("s0 s1 s2 copy", "shard 1/3 is repeated: in s1 and copy"),
        ("s0 short s2", "short (shard 1/3) is cut short"),
        ("s0 long s2", "long (shard 1/3) is damaged"),
        ("half1 s0 s2", "half1 is foreign: it is shard 1/2"),
        (
            "s0 eight1 s2",
            "eight1 is foreign: it is shard 1/3 of `prove 8`",
        ),
        ("other0 s1 s2", "other0 is foreign"),
        ("s0 s1 s2 certificate", "certificate is not a shard"),
    ] {
        let run = folder.run(&format!("tdcert merge {files} -o c"));
        run.failed(1, message);
    }
    for round in 0..30 {
        let place = random.usize(..[200, whole.len()][round % 2]);
        let mut damaged = whole.clone();
        damaged[place] ^= 1 << random.u8(..8);
        folder.write("bad", &damaged);
        let run = folder.run("tdcert merge s0 bad s2 -o c");
        run.failed(1, "tdcert: bad ");
    }
    for (line, message) in [
        ("tdcert merge s0 s1 s3 -o c", "cannot read s3: No such file"),
        ("tdcert merge s0 s1 . -o c", "must be a plain file"),
        ("tdcert merge s0 s1 s2 -o s1", "s1 is one of the shards"),
        ("tdcert prove 9 --shard 3/3", "I from 0 to K - 1"),
        ("tdcert prove 9 --shard 0/4097", "K from 1 to 4096"),
        ("tdcert prove 9 --shard 2", "write I/K"),
    ] {
        folder.run(line).failed(2, message);
    }
    assert_eq!(folder.read("c"), b"an earlier file");
    assert!(folder.read("s1") == whole && !folder.path("c.partial").exists());
}

#[test]
fn a_lone_shard_is_no_certificate() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 6 --shard 0/1");
    assert!(run.code == 0 && !run.stdout.contains("VERIFIED"));
    let run = folder.run("tdcert-verify td6-0-of-1.tdshard");
    run.failed(1, "this is a shard");
    assert_eq!(run.last_line(), "s NOT VERIFIED");
    assert_eq!(folder.run("tdcert merge *.tdshard").code, 0);
    assert!(folder.read("td6.tdcert") == prove(6));
}

#[test]
fn shards_and_their_merge_reuse_one_certificate() {
    let folder = Folder::new();
    folder.write("earlier", &prove(8));
    folder.write("other", &prove(7));
    shards(&folder, "10 --reuse earlier", 2, "s");
    folder
        .run("tdcert merge s0 s1")
        .failed(2, "name it with --reuse");
    folder
        .run("tdcert merge s0 s1 --reuse other")
        .failed(2, "cannot reuse other: the shards reuse");
    assert_eq!(folder.run("tdcert merge s0 s1 --reuse earlier").code, 0);
    assert!(folder.read("td10.tdcert") == prove(10));
}

#[test]
fn a_shard_reports_a_false_bound() {
    let folder = Folder::new();
    let run = folder.run("tdcert prove 9 --at-most 4 --shard 1/2");
    assert_eq!((run.code, run.last_line()), (1, "s NOT VERIFIED"));
    assert!(run.stdout.starts_with("counterexample: ") && folder.names().is_empty());
}
