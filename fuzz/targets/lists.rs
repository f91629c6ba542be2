//! Lists, the trees that cite them, and parity bounds agree with breadth-first search.

#![no_main]

mod common;

use libfuzzer_sys::{Corpus, fuzz_target};

/// Panics if the file is accepted and false.
fn is_accepted(file: &[u8]) -> bool {
    let is_accepted = common::check(file, 1).is_ok();
    assert!(
        !(is_accepted && tdcert_fuzz::has_false_list(file)),
        "accepted a false list"
    );
    is_accepted
}

fuzz_target!(|file: &[u8]| -> Corpus {
    if tdcert_fuzz::is_slow(file) {
        return Corpus::Reject;
    }
    if is_accepted(file) {
        for shorter in tdcert_fuzz::shorter_lists(file) {
            is_accepted(&shorter);
        }
    }
    for (lemma, is_true) in tdcert_fuzz::parity_questions(file) {
        let why = common::check(&lemma, 1).expect_err("it states too much work");
        let reason = if is_true {
            "smaller than stated"
        } else {
            "sortable"
        };
        assert!(why.contains(reason), "{why}");
    }
    Corpus::Keep
});
