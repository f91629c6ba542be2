//! Lists, the trees that cite them, and parity bounds agree with breadth-first search.

#![no_main]

mod common;

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|file: &[u8]| -> Corpus {
    if tdcert_fuzz::is_slow(file) {
        return Corpus::Reject;
    }
    if common::check(file, 1).is_ok() {
        assert!(!tdcert_fuzz::has_false_list(file), "accepted a false list");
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
