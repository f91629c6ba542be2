//! What the targets for certificates share: the mutators, and the verifier with its oracle.

use libfuzzer_sys::{fuzz_crossover, fuzz_mutator, fuzzer_mutate};
use tdcert_verify::{Error, Options, Verdict, verify};

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    tdcert_fuzz::mutate(data, size, most, seed, fuzzer_mutate)
});

fuzz_crossover!(|one: &[u8], other: &[u8], out: &mut [u8], seed: u32| {
    tdcert_fuzz::cross(one, other, out, seed)
});

/// The verdict on `file`, or why it is refused.
pub fn check(file: &[u8], threads: usize) -> Result<Verdict, String> {
    let mut options = Options::default();
    options.threads = Some(threads);
    match verify(file, &options) {
        Ok(verdict) => {
            for claim in verdict.results.iter().chain([&verdict.claim]) {
                assert!(
                    !tdcert_fuzz::is_false(claim),
                    "accepted, but false: {claim}"
                );
            }
            Ok(verdict)
        }
        Err(Error::Refused(why)) if !why.contains("internal:") => Err(why),
        Err(other) => panic!("not a refusal by a rule: {other}"),
    }
}
