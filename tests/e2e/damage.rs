//! Files that are cut short or damaged, and input that fails.

use std::io::{self, Read};

use tdcert_format::{Certificate, ReadError};
use tdcert_verify::{Error, Options, verify};

use crate::support::{outcome, prove};

fn opens_whole(bytes: &[u8]) -> Result<(), ReadError> {
    let certificate = Certificate::new(bytes.to_vec())?;
    for lemma in certificate.lemmas() {
        for number in 0..lemma.chunks() {
            certificate.chunk(lemma, number)?;
        }
    }
    Ok(())
}

#[test]
fn every_truncation_is_refused() {
    let bytes = prove(6);
    assert_eq!(outcome(&bytes), "TD(6) = 4");
    for length in 0..bytes.len() {
        assert_eq!(
            outcome(&bytes[..length]),
            if length < 8 { "magic" } else { "truncated" }
        );
        assert!(opens_whole(&bytes[..length]).is_err(), "{length} bytes");
    }
}

#[test]
fn every_flipped_bit_is_refused() {
    let bytes = prove(6);
    opens_whole(&bytes).unwrap();
    for bit in 0..8 * bytes.len() {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let reason = outcome(&damaged);
        assert!(
            ["magic", "version", "limit", "truncated", "hash"].contains(&reason.as_str()),
            "bit {bit}: {reason}"
        );
        assert!(opens_whole(&damaged).is_err(), "bit {bit}");
    }
}

/// Gives one byte at a time, and calls `at_end` in place of reporting the end.
struct Trickle<'a>(&'a [u8], fn() -> io::Result<usize>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            self.1()
        } else {
            self.0.read(&mut buffer[..1])
        }
    }
}

#[test]
fn short_reads_are_no_end() {
    let verdict = verify(Trickle(&prove(6), || Ok(0)), &Options::default());
    assert_eq!(verdict.unwrap().claim, "TD(6) = 4");
}

#[test]
fn a_read_error_is_no_verdict_even_after_the_trailer() {
    let verdict = verify(
        Trickle(&prove(6), || Err(io::Error::other("bad disk"))),
        &Options::default(),
    );
    assert!(matches!(verdict, Err(Error::Io(cause)) if cause.to_string() == "bad disk"));
}

#[test]
fn a_thread_that_panics_is_a_refusal() {
    let bytes = prove(6);
    for (threads, length) in [(1, 100), (4, 100), (4, bytes.len())] {
        let mut options = Options::default();
        options.threads = Some(threads);
        let verdict = verify(Trickle(&bytes[..length], || panic!("on purpose")), &options);
        assert!(matches!(verdict, Err(Error::Refused(why)) if why.starts_with("internal")));
    }
}
