use std::fs::File;

use tdcert_format::MAX_SEARCH_WORK;

use super::*;
use crate::distance::levels::Levels;
use crate::permutation::hard;
use crate::search::Tuned;

/// Goes through a ledger after the bytes `written`. `adjust` may take away its guesses, so that most
/// bounds are first tried too low.
fn run(
    size: u8,
    options: &ProveOptions,
    mode: Mode,
    written: &[u8],
    adjust: impl FnOnce(&mut Ledger),
) -> Result<(Proof, Vec<u8>), ProveError> {
    let (search, mut bytes) = (Tuned::fastest(), written.to_vec());
    let mut ledger = Ledger::open(&search, options, mode, written, &mut bytes, &|_| {})?;
    adjust(&mut ledger);
    Ok((diameters::write(ledger, size)?, bytes))
}

fn no_guesses(ledger: &mut Ledger) {
    ledger.guess = |_, _| None;
}

fn without_guesses(
    size: u8,
    at_most: Option<u8>,
    threads: usize,
) -> Result<(Proof, Vec<u8>), ProveError> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let options = ProveOptions {
        at_most,
        ..ProveOptions::default()
    };
    pool.unwrap()
        .install(|| run(size, &options, Mode::Whole, &[], no_guesses))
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
    assert!(Levels::within(MAX_SEARCH_WORK).lower_bound(one, 4).is_ok());
}

#[test]
fn bounds_that_do_not_meet_are_certified_as_an_interval() {
    for guess in [hard::guess, |_, _| None] {
        // Only the norm is left to give lower bounds, and it gives 3 for the reverse of 6.
        let starve = |ledger: &mut Ledger| (ledger.guess, ledger.search_work_left) = (guess, 0);
        let (proof, bytes) = run(6, &Default::default(), Mode::Whole, &[], starve).unwrap();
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
            diameters::prove(size, &Default::default(), Vec::new(), |_| {}),
            Err(ProveError::Size(_))
        ));
    }
}

#[test]
fn a_run_goes_on_after_bounds_that_were_raised() {
    let (_, whole) = without_guesses(6, None, 1).unwrap();
    for cut in (0..whole.len()).step_by(67) {
        let resumed = run(
            6,
            &Default::default(),
            Mode::Whole,
            &whole[..cut],
            no_guesses,
        );
        assert!(resumed.unwrap().1 == whole, "after {cut} bytes");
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
        let write = |index: u16| {
            let (job, shard) = (
                Job::new(Theorem::Diameters(size), &options),
                Shard::new(index, count),
            );
            let path = folder.path().join(index.to_string());
            let mut file = File::create(&path).unwrap();
            let mut writer =
                ShardWriter::open(job, shard.unwrap(), io::empty(), &mut file).unwrap();
            run(size, &options, Mode::Shard(&mut writer), &[], no_guesses).unwrap();
            writer.finish().unwrap();
            path
        };
        let shards = Shards::open(&Vec::from_iter((0..count).map(write))).unwrap();
        let [one, merged] = [Mode::Whole, Mode::Merge(&shards)]
            .map(|mode| run(size, &options, mode, &[], no_guesses).unwrap().1);
        assert!(one == merged, "{method:?}");
    }
}

#[test]
fn an_estimate_expects_the_bounds_that_are_then_proved() {
    for at_most in [None, Some(6), Some(8)] {
        let options = ProveOptions {
            at_most,
            ..Default::default()
        };
        let expected = estimate(10, &options)
            .unwrap()
            .into_iter()
            .map(|tree| tree.bound);
        let proof = diameters::prove(10, &options, Vec::new(), |_| {}).unwrap();
        assert_eq!(Vec::from_iter(expected), proof.bounds);
    }
}
