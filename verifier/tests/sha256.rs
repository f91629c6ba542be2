//! The verifier's own SHA-256.

#[path = "../src/sha256.rs"]
mod sha256;

use sha256::{hex, sha256};

/// The example messages that NIST publishes for SHA-256.
#[test]
fn nist_vectors() {
    let vectors = [
        (
            String::new(),
            "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
        ),
        (
            "abc".to_string(),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
        ),
        (
            "abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq".to_string(),
            "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1",
        ),
        (
            "a".repeat(1_000_000),
            "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0",
        ),
    ];
    for (message, digest) in vectors {
        assert_eq!(hex(&sha256(message.as_bytes())), digest);
    }
}

/// Lengths 0 to 200 cross each boundary of the padding. The digest is from Python's hashlib.
#[test]
fn every_length_of_padding() {
    let digests: Vec<u8> = (0..=200).flat_map(|n| sha256(&vec![n as u8; n])).collect();
    let expected = "29b8bfb16048ea8637507378655acc7e2a9885f925dd36246a6018f158034601";
    assert_eq!(hex(&sha256(&digests)), expected);
}
