//! Whatever the text of `--claim`, a verdict is true, and can be asked for in its own words.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tdcert_verify::{Error, Options, verify};

macro_rules! accepted {
    ($($name:literal),*) => {
        [$(include_bytes!(concat!("../../format-spec/vectors/accepted/", $name, ".tdcert"))),*]
    };
}

/// Together they have every kind of subject.
const FILES: [&[u8]; 4] = accepted!(
    "interval",
    "exact-distance",
    "size-free",
    "diametral-by-exceptions"
);

fn ask(file: &[u8], claim: &str) -> Option<String> {
    let mut options = Options::default();
    (options.claim, options.threads) = (Some(claim.into()), Some(1));
    match verify(file, &options) {
        Ok(verdict) => Some(verdict.claim),
        Err(Error::Usage(_)) => None,
        Err(Error::Refused(why)) if why.starts_with("claim: ") => None,
        Err(other) => panic!("a sound file is refused: {other}"),
    }
}

fuzz_target!(|text: &[u8]| {
    for file in FILES {
        if let Some(verdict) = ask(file, &String::from_utf8_lossy(text)) {
            assert!(!tdcert_fuzz::is_false(&verdict), "accepted: {verdict}");
            assert_eq!(ask(file, &verdict), Some(verdict));
        }
    }
});
