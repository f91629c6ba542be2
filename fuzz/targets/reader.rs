//! The reader of `tdcert-format` takes any file without a panic, and reads all that the verifier
//! accepts. The writer gives those files back byte for byte.

#![no_main]

mod common;

use libfuzzer_sys::{Corpus, fuzz_target};
use tdcert_format::{Certificate, Chunk, Node, ReadError, TreeReader, Writer};

fuzz_target!(|file: &[u8]| -> Corpus {
    if tdcert_fuzz::is_slow(file) {
        return Corpus::Reject;
    }
    let read = read_all(file);
    let resumed = Writer::resume(file.to_vec(), file, |_, _| true).and_then(Writer::finish);
    if let Ok(verdict) = common::check(file, 1) {
        read.expect("the verifier accepts it");
        let (bytes, root) = resumed.expect("a vector takes any bytes");
        assert!(bytes == file && root.to_string() == verdict.root);
    }
    Corpus::Keep
});

fn read_all(file: &[u8]) -> Result<(), ReadError> {
    let certificate = Certificate::new(file.to_vec())?;
    let mut outcomes = vec![certificate.check_layout()];
    for lemma in certificate.lemmas() {
        outcomes.push(
            certificate
                .claim(lemma)
                .map(|claim| drop(claim.to_string())),
        );
        for number in 0..lemma.chunks() {
            outcomes.push(certificate.peek(lemma, number).map(drop));
            let has_nodes =
                |chunk: Chunk| chunk.tree().is_some() || matches!(chunk, Chunk::Linear(_));
            if certificate.chunk(lemma, number).is_ok_and(has_nodes) {
                let chunks = number..lemma.chunks().min(number + 2);
                outcomes.push(TreeReader::new(&certificate, lemma, chunks).and_then(replay));
            }
        }
    }
    outcomes.into_iter().collect()
}

fn replay(mut reader: TreeReader) -> Result<(), ReadError> {
    while let Some((pattern, node)) = reader.read()? {
        if let Node::Leaf(moves) = node {
            let end = moves.iter().try_fold(pattern, |now, &step| now.after(step));
            std::hint::black_box(end.map(|end| (end.adjacencies(), end.permutation())));
        }
    }
    Ok(())
}
