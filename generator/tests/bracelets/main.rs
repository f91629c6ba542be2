//! Tests of the twisted-bracelet library.
//!
//! "The paper" is Silva, Kowada, Rocco and Walter, arXiv 2609.17493.

mod brute_force;
mod commands;
mod counting;
mod description;
mod generation;
mod notation;
mod pairs;
mod published;
mod worked_examples;

use std::ops::ControlFlow;

use tdcert::bracelets::{AnnotatedType, Generator, Letter, Partition, Permutation, Word};

fn kind(text: &str) -> AnnotatedType {
    text.parse().unwrap()
}

fn word(text: &str) -> Word {
    text.parse().unwrap()
}

fn cycles(symbols: usize, cycles: &[&[usize]]) -> Permutation {
    Permutation::from_cycles(symbols, cycles).unwrap()
}

fn cycle(order: &[usize]) -> Permutation {
    cycles(order.len(), &[order])
}

/// Every annotated type of `symbols` symbols, even or odd.
fn types(symbols: usize) -> Vec<AnnotatedType> {
    let partitions = Partition::all(symbols).unwrap();
    let annotations = partitions.iter().map(|p| p.annotations().unwrap());
    annotations.flatten().collect()
}

fn generate(kind: AnnotatedType, prefix: &[Letter]) -> Vec<Word> {
    let mut words = Vec::new();
    let _: ControlFlow<()> = Generator::new(kind).for_each(prefix, |class| {
        words.push(class.word());
        ControlFlow::Continue(())
    });
    words
}

/// Calls `visit` with each permutation of 1 to `n`.
fn for_each_permutation(n: usize, mut visit: impl FnMut(&[usize])) {
    fn arrange(values: &mut [usize], from: usize, visit: &mut impl FnMut(&[usize])) {
        if from == values.len() {
            visit(values);
        }
        for other in from..values.len() {
            values.swap(from, other);
            arrange(values, from + 1, visit);
            values.swap(from, other);
        }
    }
    arrange(&mut (1..=n).collect::<Vec<_>>(), 0, &mut visit);
}
