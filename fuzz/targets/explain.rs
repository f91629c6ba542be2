//! What `inspect` and `explain` do with an untrusted file. A sorting that they give must sort within
//! its bound, and they must give one wherever the verifier accepts a bound.

#![no_main]

mod common;

use libfuzzer_sys::{Corpus, fuzz_target};
use tdcert::{BraceletTables, Sorter};
use tdcert_format::{Certificate, Claim, Permutation};

fuzz_target!(|file: &[u8]| -> Corpus {
    if tdcert_fuzz::is_slow(file) {
        return Corpus::Reject;
    }
    if let Err(why) = follow(file) {
        assert!(common::check(file, 1).is_err(), "verified, but {why}");
    }
    Corpus::Keep
});

fn follow(file: &[u8]) -> Result<(), Box<dyn std::error::Error>> {
    let certificate = Certificate::new(file.to_vec())?;
    let tables = BraceletTables::read(&certificate).map(|tables| tables.map(|one| one.to_string()));
    let mut sorter = Sorter::new(&certificate)?;
    let mut rng = fastrand::Rng::with_seed(0);
    for lemma in certificate.lemmas().iter().rev().take(2) {
        for _ in 0..6 {
            let size = match certificate.claim(lemma)? {
                Claim::DiameterAtMost { size, .. } => size,
                Claim::Linear(claim) => {
                    let least = claim.first.saturating_add(claim.width);
                    least.saturating_add(rng.u8(..8))
                }
                Claim::DistanceAtMost { permutation, .. } => {
                    explain(&mut sorter, permutation)?;
                    break;
                }
                _ => break,
            };
            let mut values: Vec<u8> = (1..=size).collect();
            rng.shuffle(&mut values);
            explain(&mut sorter, Permutation::new(values)?)?;
        }
    }
    Ok(tables.map(drop)?)
}

fn explain(sorter: &mut Sorter, start: Permutation) -> Result<(), Box<dyn std::error::Error>> {
    let explanation = sorter.explain(start.clone())?;
    let sorting = explanation.sorting();
    let mut moves = sorting.moves.iter();
    let end = moves.try_fold(start, |now, &step| now.after(step));
    let is_sorted = end.is_some_and(|end| end.values().is_sorted());
    let text = explanation.to_string();
    assert!(is_sorted && sorting.moves.len() <= sorting.bound, "{text}");
    Ok(())
}
