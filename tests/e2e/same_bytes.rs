//! A certificate does not depend on the back end, the instruction set or the number of threads.

use tdcert::{Backend, InstructionSet};

use crate::support::prove_with;

fn prove(size: u8, backend: Backend, threads: usize) -> Vec<u8> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    pool.install(|| prove_with(size, |options| options.backend = backend))
}

#[test]
fn every_instruction_set_gives_the_bytes_of_the_reference() {
    let expected = prove(10, Backend::Reference, 1);
    for set in InstructionSet::available() {
        for threads in [1, 2, 7] {
            assert!(
                prove(10, Backend::Cpu(set), threads) == expected,
                "{set} on {threads} threads"
            );
        }
    }
}

/// The tree for TD(11) is wide enough to be grown in rounds, whose width depends on the threads.
#[test]
fn rounds_do_not_change_the_bytes() {
    let fastest = Backend::Cpu(InstructionSet::fastest());
    let [one, many] = [1, 16].map(|threads| prove(11, fastest.clone(), threads));
    assert!(one == many);
}
