//! An interrupted run goes on, and ends with the bytes of a run that was left alone.

use fastrand::Rng;
use tdcert::{Cancel, Method, Proof, ProveError, ProveOptions, Proved, Theorem};
use tdcert_format::Certificate;

use crate::support::prove;
use crate::support::run::Folder;

/// Cancels a run as it comes to size 2, which leaves `c.partial`.
fn cancel_early(folder: &Folder, theorem: Theorem, options: &ProveOptions) {
    let mut options = options.clone();
    options.cancel = Cancel::default();
    let outcome = theorem.write(&options, &folder.path("c"), None, |at| {
        if at.size == 2 {
            options.cancel.cancel();
        }
    });
    let Err(ProveError::Interrupted(cause, partial)) = outcome else {
        panic!("{outcome:?}")
    };
    assert!(matches!(*cause, ProveError::Cancelled) && partial == folder.path("c.partial"));
}

/// Goes on after a run that has written the chunks of `written`.
fn resume_any(theorem: Theorem, options: &ProveOptions, written: &[u8]) -> (Proved, Vec<u8>) {
    let folder = Folder::new();
    cancel_early(&folder, theorem, options);
    let chunks = written.get(12..).unwrap_or_default();
    folder.write(
        "c.partial",
        &[&folder.read("c.partial")[..12], chunks].concat(),
    );
    let proved = theorem.write(options, &folder.path("c"), None, |_| {});
    (proved.unwrap().value, folder.read("c"))
}

fn resume(size: u8, options: &ProveOptions, written: &[u8]) -> (Proof, Vec<u8>) {
    match resume_any(Theorem::Diameters(size), options, written) {
        (Proved::Diameters(proof), bytes) => (proof, bytes),
        other => panic!("{other:?}"),
    }
}

fn searches(proof: &Proof) -> u64 {
    proof.searches.cpu + proof.searches.vulkan
}

/// Where each chunk before the trailer ends.
fn chunk_ends(bytes: &[u8]) -> Vec<usize> {
    let next = |&end: &usize| {
        let length = u32::from_le_bytes(*bytes[end..].first_chunk()?);
        Some(end + 36 + length as usize).filter(|&end| end < bytes.len())
    };
    std::iter::successors(Some(12), next).collect()
}

#[test]
fn a_small_proof_goes_on_after_each_of_its_chunks() {
    for (method, at_most) in [
        (Method::Patterns, None),
        (Method::Patterns, Some(5)),
        (Method::Bracelets, None),
    ] {
        let mut options = ProveOptions::default();
        (options.method, options.at_most) = (method, at_most);
        let (proof, whole) = resume(7, &options, &[]);
        for end in chunk_ends(&whole).into_iter().chain([5, whole.len()]) {
            let (resumed, bytes) = resume(7, &options, &whole[..end]);
            assert!(bytes == whole, "{method:?} {at_most:?} after {end} bytes");
            assert_eq!((&resumed.bounds, resumed.root), (&proof.bounds, proof.root));
        }
        assert_eq!(searches(&resume(7, &options, &whole).0), 0);
    }
}

#[test]
fn a_tree_goes_on_inside_a_lemma_and_does_not_grow_again_what_is_written() {
    let mut options = ProveOptions::default();
    options.repeats_from = Some(12);
    let (proof, whole) = resume(11, &options, &[]);
    let certificate = Certificate::new(whole.clone()).unwrap();
    let tree = certificate.lemmas().last().unwrap().bytes();
    let mut ends = chunk_ends(&whole);
    ends.retain(|&end| tree.start < end && end < tree.end);
    assert!(ends.len() >= 2);
    let mut before = searches(&proof);
    for end in ends {
        let (resumed, bytes) = resume(11, &options, &whole[..end]);
        assert!(bytes == whole, "after {end} bytes");
        assert!(searches(&resumed) < before);
        before = searches(&resumed);
    }
}

#[test]
fn a_bound_and_a_list_go_on_after_each_of_their_last_chunks() {
    let mut options = ProveOptions::default();
    options.reuse = Some(Certificate::new(prove(16)).unwrap().into());
    for theorem in [
        Theorem::Bound("3/2".parse().unwrap()),
        Theorem::Diametral(9),
    ] {
        let (proved, whole) = resume_any(theorem, &options, &[]);
        for end in chunk_ends(&whole).into_iter().rev().take(5) {
            let (resumed, bytes) = resume_any(theorem, &options, &whole[..end]);
            assert!(bytes == whole, "{theorem:?} after {end} bytes");
            assert_eq!(format!("{resumed:?}"), format!("{proved:?}"));
        }
    }
}

#[test]
fn a_torn_or_damaged_tail_is_proved_again() {
    let (whole, mut random) = (prove(9), Rng::with_seed(1));
    for round in 0..30 {
        let mut written = whole[..random.usize(1..=whole.len())].to_vec();
        let place = random.usize(..written.len());
        match round % 3 {
            0 => written[place] ^= 1 << random.u8(..8),
            1 => written[place..].fill(0),
            _ => written.extend((0..whole.len()).map(|_| random.u8(..))),
        }
        assert!(resume(9, &ProveOptions::default(), &written).1 == whole);
    }
}

#[test]
fn kills_at_random_points_change_no_byte() {
    let mut random = Rng::with_seed(2);
    // No smaller size has several chunks in one bracelet stage, and residuals.
    for arguments in [
        "prove 11",
        "prove 14 --method bracelets --repeats-from 5",
        "bound",
        "diametral 13",
    ] {
        let line = format!("tdcert {arguments} --no-verify");
        let folder = Folder::new();
        assert_eq!(folder.run(&format!("{line} -o whole")).code, 0);
        let whole = folder.read("whole");
        let mut points =
            Vec::from_iter((0..4).map(|_| random.u64(1000..whole.len() as u64 * 7 / 10)));
        points.sort_unstable();
        let mut kills = 0;
        for (round, bytes) in points.into_iter().enumerate() {
            if folder.path("c").exists() {
                break;
            }
            let line = format!("{line} -o c --threads {}", 1 + round % 2);
            // The shell of a background job may have Ctrl-C ignored, so TERM stands for it.
            let signal = ["KILL", "TERM"][round % 2];
            if folder
                .interrupt(&line, signal, "c.partial", bytes)
                .is_none()
            {
                break;
            }
            kills += 1;
        }
        assert!(kills > 0);
        if !folder.path("c").exists() {
            let last = folder.run(&format!("{line} -o c"));
            last.failed(0, "tdcert: resuming ");
        }
        assert!(folder.read("c") == whole, "{line}");
        assert_eq!(folder.names(), ["c", "whole"]);
    }
}

/// With the signal ignored, a write past this many KiB fails as it does on a full disk.
pub fn with_room(kibibytes: usize, line: &str) -> String {
    format!("trap '' XFSZ; ulimit -f {kibibytes}; {line}")
}

#[test]
fn the_same_command_goes_on_after_a_full_disk() {
    let (folder, line) = (Folder::new(), "tdcert prove 9 -o c");
    folder
        .run(&with_room(4, line))
        .failed(2, "the same command goes on");
    folder
        .run("tdcert inspect c.partial")
        .failed(2, "its run is not finished");
    assert_eq!(folder.run("tdcert-verify c.partial").code, 1);
    // A mistake in an option that does not change the bytes loses nothing.
    folder
        .run("tdcert prove 9 -o c --device 'no such device'")
        .failed(2, "kept in");
    let run = folder.run(line);
    run.failed(0, "tdcert: resuming after the proof of TD(8) <= 5");
    assert_eq!(run.last_line(), "s VERIFIED TD(9) = 5");
    assert!(folder.read("c") == prove(9));
    assert_eq!(folder.names(), ["c"]);
}

#[test]
fn the_work_of_another_command_is_kept_and_that_command_is_named() {
    let folder = Folder::new();
    folder.write("earlier", &prove(5));
    let lines = [
        "prove 9",
        "prove 10",
        "prove 9 --at-most 5",
        "prove 9 --method bracelets",
        "prove 9 --repeats-from 9",
        "prove 9 --reuse earlier",
        "prove 9 --method bracelets --shard 0/2",
        "prove 9 --method bracelets --shard 1/2",
        "diametral 8",
        "bound --ratio 3/2",
    ];
    for (number, arguments) in lines.iter().enumerate() {
        let line = format!("tdcert {arguments} -o c");
        folder.run(&with_room(1, &line)).failed(2, "kept");
        let work = folder.read("c.partial");
        let named = format!(
            "c.partial holds an unfinished `tdcert {}`",
            arguments.replace("earlier", "FILE")
        );
        for other in [lines[(number + 1) % lines.len()], "sort 2 1", "draw 2 1"] {
            let run = folder.run(&format!("tdcert {other} -o c"));
            run.failed(2, &named);
            run.failed(2, "To discard it, delete that file");
        }
        assert!(folder.read("c.partial") == work);
        folder.run(&line).failed(0, "resuming");
    }
}

#[test]
fn the_work_of_another_build_is_kept_and_not_used() {
    let folder = Folder::new();
    cancel_early(&folder, Theorem::Diameters(9), &Default::default());
    let mut work = folder.read("c.partial");
    work[11] ^= 1;
    folder.write("c.partial", &work);
    folder
        .run("tdcert prove 9 -o c")
        .failed(2, "by another build");
    assert_eq!(folder.read("c.partial"), work);
}

#[test]
fn runs_that_race_for_one_output_leave_it_whole() {
    let folder = Folder::new();
    let start = |_| folder.command("tdcert prove 10 -o c").spawn().unwrap();
    for child in Vec::from_iter((0..4).map(start)) {
        let run: crate::support::run::Run = child.wait_with_output().unwrap().into();
        if run.code != 0 {
            run.failed(2, "another run is writing it");
        }
    }
    assert!(folder.read("c") == prove(10));
    assert_eq!(folder.names(), ["c"]);
}
