//! Programs that use only what the first release offers. They must never need a change.

#[rustfmt::skip]
mod signatures;

use std::io::{self, Write};

use tdcert::bracelets::{AnnotatedType, Census};
use tdcert::format::{Certificate, Rewind};
use tdcert::{Backend, Method, ProveError, ProveOptions, Sorter};

/// A user's own output.
#[derive(Default)]
struct Output(Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Rewind for Output {
    fn rewind_to(&mut self, length: u64) -> io::Result<()> {
        self.0.truncate(length as usize);
        Ok(())
    }
}

fn verdict(bytes: &[u8]) -> String {
    let verdict = tdcert_verify::verify(bytes, &Default::default());
    verdict.unwrap().claim
}

#[test]
fn a_program_proves_reads_explains_and_exports() {
    let (mut options, mut output) = (ProveOptions::default(), Output::default());
    options.backend = Backend::Reference;
    let proof = tdcert::prove(7, &options, &mut output, |_| {}).unwrap();
    assert_eq!(proof.bounds, [0, 1, 2, 3, 3, 4, 4]);
    assert_eq!(verdict(&output.0), "TD(7) = 4");

    let certificate = Certificate::read(&output.0[..]).unwrap();
    assert_eq!(certificate.root(), proof.root);
    let (permutation, _) = tdcert::input::parse("4 3 7 2 6 1 5").unwrap();
    let mut sorter = Sorter::new(&certificate).unwrap();
    assert!(sorter.sort(permutation, None).unwrap().moves.len() <= 4);

    let folder = tempfile::tempdir().unwrap();
    let export =
        tdcert_lean::export_diameters(&certificate, folder.path(), &Default::default(), |_| {});
    assert!(
        export
            .unwrap()
            .iter()
            .any(|one| one.statement == "TD 7 = 4")
    );

    options.reuse = Some(certificate.into());
    options.method = Method::Bracelets;
    let proof = tdcert::prove(8, &options, Vec::new(), |_| {}).unwrap();
    assert_eq!(proof.reused, [1, 2, 3, 4, 5, 6, 7]);
    options.at_most = Some(4);
    let refuted = tdcert::prove(8, &options, Vec::new(), |_| {});
    assert!(matches!(refuted, Err(ProveError::Counterexample(_))));
}

#[test]
fn a_program_bounds_lists_estimates_sorts_and_counts() {
    let (options, mut bytes) = (ProveOptions::default(), Vec::new());
    tdcert::bound("3/2".parse().unwrap(), &options, &mut bytes, |_| {}).unwrap();
    assert_eq!(verdict(&bytes), "3 TD(n) <= 2n - 3 for n >= 14");

    bytes.clear();
    let list = tdcert::diametral(6, &options, &mut bytes, |_| {}).unwrap();
    assert_eq!((list.permutations().len(), list.classes().len()), (45, 8));
    assert_eq!(verdict(&bytes), "diametral(6) = 45");
    assert!(!tdcert::estimate(9, &options).unwrap().is_empty());

    let (permutation, _) = tdcert::input::parse("4 3 2 1").unwrap();
    let solution = tdcert::distance::sort(&permutation, None);
    assert!(solution.is_optimal() && solution.moves().len() == 3);

    let kind: AnnotatedType = "5o,3u,3u".parse().unwrap();
    assert_eq!(Census::take(kind, |_| {}).classes, 479);
}
