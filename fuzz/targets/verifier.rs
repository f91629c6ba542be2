//! The verifier accepts nothing false, and says the same on one thread and on several.

#![no_main]

mod common;

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|file: &[u8]| -> Corpus {
    if tdcert_fuzz::is_slow(file) {
        return Corpus::Reject;
    }
    let outcome = common::check(file, 1);
    // Starting threads costs more than most files do.
    if file.last().is_some_and(|byte| byte % 32 == 0) {
        assert_eq!(outcome, common::check(file, 3));
    }
    Corpus::Keep
});
