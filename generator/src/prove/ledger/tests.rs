use std::fs::File;
use std::io;

use super::*;
use crate::prove::Job;
use crate::{Backend, MAX_SIZE, Shard, prove};

fn without_guesses(
    size: u8,
    at_most: Option<u8>,
    threads: usize,
) -> Result<(Proof, Vec<u8>), ProveError> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    pool.install(|| {
        let (search, mut bytes) = (Backend::Auto.start(None).unwrap(), Vec::new());
        let options = ProveOptions {
            at_most,
            ..ProveOptions::default()
        };
        let mut ledger = Ledger::new(&*search, Writer::new(&mut bytes)?, &options, &|_| {})?;
        ledger.guess = |_, _| None;
        let proof = ledger.prove(size, &options)?;
        Ok((proof, bytes))
    })
}

#[test]
fn the_trees_alone_find_the_diameters() {
    let (proof, bytes) = without_guesses(8, None, 1).unwrap();
    // Eriksson et al. (2001).
    assert_eq!(proof.bounds, [0, 1, 2, 3, 3, 4, 4, 5]);
    assert_eq!(
        tdcert_verify::verify(&bytes[..], &Default::default())
            .unwrap()
            .claim,
        "TD(8) = 5"
    );
    assert!(without_guesses(8, None, 5).unwrap().1 == bytes);
}

#[test]
fn the_tree_for_a_false_bound_meets_one_true_counterexample_on_any_threads() {
    let [one, many] = [1, 5].map(|threads| match without_guesses(8, Some(4), threads) {
        Err(ProveError::Counterexample(permutation)) => permutation,
        other => panic!("{other:?}"),
    });
    assert_eq!(one, many);
    assert!(exact::lower_bound(one, 4, MAX_SEARCH_WORK).is_ok());
}

#[test]
fn bounds_that_do_not_meet_are_certified_as_an_interval() {
    let (search, options) = (Backend::Auto.start(None).unwrap(), ProveOptions::default());
    for guess in [hard::guess, |_, _| None] {
        let mut bytes = Vec::new();
        let mut ledger = Ledger::new(
            &*search,
            Writer::new(&mut bytes).unwrap(),
            &options,
            &|_| {},
        )
        .unwrap();
        // Only the norm is left to give lower bounds, and it gives 3 for the reverse of 6.
        (ledger.guess, ledger.search_work_left) = (guess, 0);
        let proof = ledger.prove(6, &options).unwrap();
        let lower = proof.lower_bounds[5];
        assert!(
            proof.bounds == [0, 1, 2, 3, 3, 4] && (2..4).contains(&lower),
            "{proof:?}"
        );
        let verdict = tdcert_verify::verify(&bytes[..], &Default::default());
        assert_eq!(verdict.unwrap().claim, format!("{lower} <= TD(6) <= 4"));
    }
}

#[test]
fn a_size_out_of_range_is_an_error() {
    for size in [0, MAX_SIZE + 1] {
        assert!(matches!(
            prove(size, &Default::default(), Vec::new(), |_| {}),
            Err(ProveError::Size(_))
        ));
    }
}

/// Goes through a ledger with no guesses, so that most bounds are first tried too low.
fn unguessed<W: Rewind>(size: u8, method: Method, role: Role, writer: Writer<W>, kept: Kept) {
    let options = ProveOptions {
        method,
        ..ProveOptions::default()
    };
    let search = Backend::Auto.start(None).unwrap();
    let mut ledger = Ledger::new(&*search, writer, &options, &|_| {}).unwrap();
    ledger.guess = |_, _| None;
    ledger.go_on_after(kept);
    ledger.in_role(role).prove(size, &options).unwrap();
}

#[test]
fn a_run_goes_on_after_bounds_that_were_raised() {
    let (_, whole) = without_guesses(6, None, 1).unwrap();
    for cut in (0..whole.len()).step_by(67) {
        let (mut bytes, mut kept) = (whole[..cut].to_vec(), Kept::default());
        let writer = Writer::resume(&mut bytes, &whole[..cut], |chunk, start| {
            kept.take(chunk, start, 6).is_some()
        });
        unguessed(6, Method::Patterns, Role::Alone, writer.unwrap(), kept);
        assert!(bytes == whole, "after {cut} bytes");
    }
}

#[test]
fn shards_that_meet_counterexamples_merge_into_the_bytes_of_one_run() {
    let folder = tempfile::tempdir().unwrap();
    for (size, method, count) in [(8, Method::Patterns, 2), (6, Method::Bracelets, 5)] {
        let options = ProveOptions {
            method,
            ..ProveOptions::default()
        };
        let write = |index| {
            let (job, shard) = (Job::new(size, &options).unwrap(), Shard::new(index, count));
            let path = folder.path().join(index.to_string());
            let mut file = File::create(&path).unwrap();
            let shard = ShardWriter::open(job, shard.unwrap(), io::empty(), &mut file, None);
            let (role, sink) = (Role::Shard(shard.unwrap()), Writer::new(io::sink()));
            unguessed(size, method, role, sink.unwrap(), Kept::default());
            path
        };
        let shards = Shards::open(&Vec::from_iter((0..count).map(write))).unwrap();
        let [one, merged] = [Role::Alone, Role::Merge(&shards)].map(|role| {
            let mut bytes = Vec::new();
            let writer = Writer::new(&mut bytes).unwrap();
            unguessed(size, method, role, writer, Kept::default());
            bytes
        });
        assert!(one == merged, "{method:?}");
    }
}
