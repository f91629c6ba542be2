//! Every documented item of the five libraries in the first release, as rustdoc lists them.
//!
//! It is enough that this compiles. No line may change or go; a release adds those of its new items.

#![allow(dead_code, unused_variables, unreachable_patterns, clippy::all)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::ControlFlow;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use tdcert::{bracelets, distance, format, input};
use {tdcert_lean as lean, tdcert_verify as verify, tdcert_vulkan as vulkan};

/// The function takes these arguments, and gives this.
macro_rules! call {
    ($function:path [$($generics:tt)*] ($($name:ident: $type:ty),*) -> $result:ty) => {
        const _: () = {
            fn call<$($generics)*>($($name: $type),*) -> $result {
                $function($($name),*)
            }
        };
    };
}

/// The type has these traits.
macro_rules! has {
    ($type:ty: $($traits:tt)*) => {
        const _: () = {
            const fn has<T: $($traits)*>() {}
            has::<$type>()
        };
    };
}

/// These patterns cover the type, and its fields have these types.
macro_rules! parts {
    ($type:ty: $($pattern:pat => ($($field:ident: $field_type:ty),*)),*) => {
        const _: fn($type) = |value| match value {
            $($pattern => {
                $(let _: &$field_type = &$field;)*
            })*
        };
    };
}

// tdcert
has!(bracelets::AnnotatedType: Send + Sync + Copy + Ord + Hash + Debug + FromStr + Display);
call!(bracelets::AnnotatedType::new [] (a: &[bracelets::Part]) -> Result<bracelets::AnnotatedType, bracelets::Error>);
call!(bracelets::AnnotatedType::parts [] (a: &bracelets::AnnotatedType) -> &[bracelets::Part]);
call!(bracelets::AnnotatedType::symbols [] (a: &bracelets::AnnotatedType) -> usize);
call!(bracelets::AnnotatedType::is_even [] (a: &bracelets::AnnotatedType) -> bool);
call!(bracelets::AnnotatedType::raw_words [] (a: &bracelets::AnnotatedType) -> u128);
call!(bracelets::AnnotatedType::auxiliary_classes [] (a: &bracelets::AnnotatedType) -> u128);
has!(bracelets::Part: Send + Sync + Copy + Debug + Default + Hash + Ord + Display);
parts!(bracelets::Part: bracelets::Part { length, oriented } => (length: u8, oriented: bool));
has!(bracelets::Census: Send + Sync + Clone + Debug + Eq);
parts!(bracelets::Census: bracelets::Census { classes, fixed_by_rotation, fixed_by_reflection, .. } => (classes: u128, fixed_by_rotation: Vec<u128>, fixed_by_reflection: Vec<u128>));
call!(bracelets::Census::take [] (a: bracelets::AnnotatedType, b: impl Fn(u64) + Sync) -> bracelets::Census);
call!(bracelets::Census::realizable_auxiliary_classes [] (a: &bracelets::Census) -> u128);
has!(bracelets::Error: Send + Sync + Clone + Eq + Error);
parts!(bracelets::Error:
    bracelets::Error::Empty => (),
    bracelets::Error::UnreadablePart(a) => (a: String),
    bracelets::Error::ShortPart(a) => (a: String),
    bracelets::Error::OrientedTwoCycle => (),
    bracelets::Error::MissingOrientation(a) => (a: usize),
    bracelets::Error::TooManySymbols(a) => (a: usize),
    bracelets::Error::UnreadableLetter(a) => (a: String),
    bracelets::Error::LoneColour(a) => (a: char),
    bracelets::Error::WrongRanks { colour, length } => (colour: char, length: usize),
    bracelets::Error::DescendingRanks(a) => (a: char),
    bracelets::Error::NotAuxiliary => (),
    bracelets::Error::NotAPermutation(a) => (a: usize),
    bracelets::Error::OddPermutation => (),
    bracelets::Error::NotOneCycle(a) => (a: &'static str),
    bracelets::Error::NotApplicable(a) => (a: [usize; 3]),
    bracelets::Error::FixedPoint(a) => (a: usize),
    bracelets::Error::NotContractible(a) => (a: usize),
    _ => ());
has!(bracelets::Generator: Send + Sync + Clone + Debug);
call!(bracelets::Generator::new [] (a: bracelets::AnnotatedType) -> bracelets::Generator);
call!(bracelets::Generator::annotated_type [] (a: &bracelets::Generator) -> bracelets::AnnotatedType);
call!(bracelets::Generator::for_each [B] (a: &bracelets::Generator, b: &[bracelets::Letter], c: impl FnMut(&bracelets::Representative<'_>) -> ControlFlow<B>) -> ControlFlow<B>);
call!(bracelets::Generator::split [] (a: &bracelets::Generator, b: u64) -> impl Iterator<Item = Vec<bracelets::Letter>> + Send);
call!(bracelets::Generator::map_in_order [T: Send, B] (a: &bracelets::Generator, b: u64, c: impl Fn(&[bracelets::Letter]) -> T + Sync, d: impl FnMut(T) -> ControlFlow<B>) -> ControlFlow<B>);
call!(bracelets::Generator::estimate [] (a: &bracelets::Generator) -> f64);
has!(bracelets::Representative<'static>: Send + Sync + Copy + Debug);
call!(bracelets::Representative::word [] (a: &bracelets::Representative<'_>) -> bracelets::Word);
call!(bracelets::Representative::permutation [] (a: &bracelets::Representative<'_>) -> Vec<usize>);
has!(bracelets::CycleType: Send + Sync + Clone + Debug + Eq + FromStr);
parts!(bracelets::CycleType:
    bracelets::CycleType::Annotated(a) => (a: bracelets::AnnotatedType),
    bracelets::CycleType::Plain(a) => (a: bracelets::Partition));
has!(bracelets::CyclicTargetPair: Send + Sync + Clone + Debug + Eq + Hash);
call!(bracelets::CyclicTargetPair::new [] (a: bracelets::Permutation, b: bracelets::Permutation) -> Result<bracelets::CyclicTargetPair, bracelets::Error>);
call!(bracelets::CyclicTargetPair::from_one_line [] (a: &[usize]) -> Result<bracelets::CyclicTargetPair, bracelets::Error>);
call!(bracelets::CyclicTargetPair::omega [] (a: &bracelets::CyclicTargetPair) -> &bracelets::Permutation);
call!(bracelets::CyclicTargetPair::current [] (a: &bracelets::CyclicTargetPair) -> &bracelets::Permutation);
call!(bracelets::CyclicTargetPair::target [] (a: &bracelets::CyclicTargetPair) -> bracelets::Permutation);
call!(bracelets::CyclicTargetPair::one_line [] (a: &bracelets::CyclicTargetPair) -> Vec<usize>);
call!(bracelets::CyclicTargetPair::is_applicable [] (a: &bracelets::CyclicTargetPair, b: [usize; 3]) -> bool);
call!(bracelets::CyclicTargetPair::apply [] (a: &bracelets::CyclicTargetPair, b: [usize; 3]) -> Result<bracelets::CyclicTargetPair, bracelets::Error>);
call!(bracelets::CyclicTargetPair::move_type [] (a: &bracelets::CyclicTargetPair, b: [usize; 3]) -> Result<isize, bracelets::Error>);
call!(bracelets::CyclicTargetPair::is_qualifying [] (a: &bracelets::CyclicTargetPair, b: [usize; 3]) -> bool);
call!(bracelets::CyclicTargetPair::contract [] (a: &bracelets::CyclicTargetPair, b: usize) -> Result<bracelets::CyclicTargetPair, bracelets::Error>);
call!(bracelets::CyclicTargetPair::annotated_type [] (a: &bracelets::CyclicTargetPair) -> Result<bracelets::AnnotatedType, bracelets::Error>);
call!(bracelets::CyclicTargetPair::canonical_word [] (a: &bracelets::CyclicTargetPair) -> Result<bracelets::Word, bracelets::Error>);
call!(bracelets::CyclicTargetPair::word [] (a: &bracelets::CyclicTargetPair) -> Result<bracelets::Word, bracelets::Error>);
has!(bracelets::Partition: Send + Sync + FromStr + Display + Clone + Debug + Eq + Hash);
call!(bracelets::Partition::new [] (a: &[usize]) -> Result<bracelets::Partition, bracelets::Error>);
call!(bracelets::Partition::all [] (a: usize) -> Result<Vec<bracelets::Partition>, bracelets::Error>);
call!(bracelets::Partition::parts [] (a: &bracelets::Partition) -> &[usize]);
call!(bracelets::Partition::symbols [] (a: &bracelets::Partition) -> usize);
call!(bracelets::Partition::is_even [] (a: &bracelets::Partition) -> bool);
call!(bracelets::Partition::annotations [] (a: &bracelets::Partition) -> Result<Vec<bracelets::AnnotatedType>, bracelets::Error>);
call!(bracelets::Partition::doignon_labarre [] (a: &bracelets::Partition) -> num_bigint::BigUint);
has!(bracelets::Permutation: Send + Sync + Clone + Debug + Ord + Hash + Display);
call!(bracelets::Permutation::from_cycles [] (a: usize, b: &[&[usize]]) -> Result<bracelets::Permutation, bracelets::Error>);
call!(bracelets::Permutation::standard_cycle [] (a: usize) -> bracelets::Permutation);
call!(bracelets::Permutation::symbols [] (a: &bracelets::Permutation) -> usize);
call!(bracelets::Permutation::image [] (a: &bracelets::Permutation, b: usize) -> usize);
call!(bracelets::Permutation::inverse [] (a: &bracelets::Permutation) -> bracelets::Permutation);
call!(bracelets::Permutation::conjugate [] (a: &bracelets::Permutation, b: &bracelets::Permutation) -> bracelets::Permutation);
call!(bracelets::Permutation::cycles [] (a: &bracelets::Permutation) -> Vec<Vec<usize>>);
call!(bracelets::Permutation::three_norm [] (a: &bracelets::Permutation) -> Result<usize, bracelets::Error>);
call!(bracelets::Permutation::toric_rotation [] (a: &bracelets::Permutation, b: usize) -> bracelets::Permutation);
call!(bracelets::Permutation::toric_reflection [] (a: &bracelets::Permutation) -> bracelets::Permutation);
call!(bracelets::Permutation::toric_class [] (a: &bracelets::Permutation) -> std::collections::BTreeSet<bracelets::Permutation>);
call!(bracelets::Permutation::extended_toric_class [] (a: &bracelets::Permutation) -> std::collections::BTreeSet<bracelets::Permutation>);
has!(bracelets::Letter: Send + Sync + Display + Copy + Debug + Default + Ord + Hash);
parts!(bracelets::Letter: bracelets::Letter { colour, rank } => (colour: u8, rank: Option<u8>));
has!(bracelets::Word: Send + Sync + FromStr + Display + Copy + Ord + Hash + Debug);
call!(bracelets::Word::new [] (a: &[bracelets::Letter]) -> Result<bracelets::Word, bracelets::Error>);
call!(bracelets::Word::encode [] (a: &bracelets::Permutation) -> Result<bracelets::Word, bracelets::Error>);
call!(bracelets::Word::annotated_type [] (a: &bracelets::Word) -> bracelets::AnnotatedType);
call!(bracelets::Word::letters [] (a: &bracelets::Word) -> &[bracelets::Letter]);
call!(bracelets::Word::decode [] (a: &bracelets::Word) -> bracelets::Permutation);
call!(bracelets::Word::is_realizable [] (a: &bracelets::Word) -> bool);
call!(bracelets::Word::pair [] (a: &bracelets::Word) -> Result<bracelets::CyclicTargetPair, bracelets::Error>);
call!(bracelets::Word::rotate [] (a: &bracelets::Word, b: usize) -> bracelets::Word);
call!(bracelets::Word::reflect [] (a: &bracelets::Word) -> bracelets::Word);
call!(bracelets::Word::auxiliary [] (a: &bracelets::Word, b: &[bracelets::Letter]) -> Result<bracelets::Word, bracelets::Error>);
call!(bracelets::Word::standardize [] (a: &bracelets::Word) -> bracelets::Word);
call!(bracelets::Word::canonical [] (a: &bracelets::Word) -> bracelets::Word);
const _: usize = bracelets::MAX_SYMBOLS;
const _: usize = bracelets::MAX_PARTITION_SYMBOLS;
has!(distance::Certifier<Vec<u8>>: Send + Sync);
call!(distance::Certifier::new [W: io::Write] (a: W) -> io::Result<distance::Certifier<W>>);
call!(distance::Certifier::add [W: io::Write] (a: &mut distance::Certifier<W>, b: &distance::Solution) -> io::Result<usize>);
call!(distance::Certifier::finish [W: io::Write] (a: distance::Certifier<W>) -> io::Result<()>);
has!(distance::Solution: Send + Sync + Clone + Debug + Eq);
call!(distance::Solution::moves [] (a: &distance::Solution) -> &[format::Transposition]);
call!(distance::Solution::lower_bound [] (a: &distance::Solution) -> usize);
call!(distance::Solution::is_optimal [] (a: &distance::Solution) -> bool);
call!(distance::sort [] (a: &format::Permutation, b: Option<std::time::Duration>) -> distance::Solution);
has!(input::ParseError: Send + Sync + Clone + Eq + Error);
has!(input::Reading: Send + Sync + Copy + Debug + Eq);
parts!(input::Reading:
    input::Reading::OneBased => (),
    input::Reading::ZeroBased => (),
    input::Reading::AnchoredCycle => (),
    _ => ());
call!(input::parse [] (a: &str) -> Result<(format::Permutation, input::Reading), input::ParseError>);
has!(input::Item: Send + Sync + Clone + Debug + Eq);
parts!(input::Item:
    input::Item::Entry(a) => (a: input::Entry),
    input::Item::Header { line, text, .. } => (line: u64, text: String),
    _ => ());
has!(input::Entry: Send + Sync + Clone + Debug + Eq);
parts!(input::Entry: input::Entry { permutation, reading, line, name, .. } => (permutation: format::Permutation, reading: input::Reading, line: u64, name: Option<String>));
has!(input::Error: Send + Sync + Error + From<io::Error>);
parts!(input::Error:
    input::Error::Io(a) => (a: io::Error),
    input::Error::Line { line, cause, .. } => (line: u64, cause: input::ParseError),
    _ => ());
has!(input::Reader<&'static [u8]>: Send + Sync + Iterator);
call!(input::Reader::new [R: io::BufRead] (a: R) -> input::Reader<R>);
has!(tdcert::Estimate: Send + Sync + Copy + Debug + PartialEq);
parts!(tdcert::Estimate: tdcert::Estimate { size, bound, nodes, bytes, seconds, .. } => (size: u8, bound: u8, nodes: f64, bytes: f64, seconds: f64));
call!(tdcert::Estimate::fits [] (a: &tdcert::Estimate) -> bool);
has!(tdcert::CompletionError: Send + Sync + Error + From<format::ReadError> + From<tdcert::TablesError>);
parts!(tdcert::CompletionError:
    tdcert::CompletionError::Read(a) => (a: format::ReadError),
    tdcert::CompletionError::Uncovered { size, covered, .. } => (size: usize, covered: String),
    tdcert::CompletionError::OpenLeaf(a) => (a: usize),
    tdcert::CompletionError::FalseRepeat(a) => (a: usize),
    tdcert::CompletionError::FalseSorting(a) => (a: usize),
    tdcert::CompletionError::Malformed(a) => (a: String),
    _ => ());
has!(tdcert::Explanation: Send + Sync + Clone + Debug + Serialize + Display);
call!(tdcert::Explanation::sorting [] (a: &tdcert::Explanation) -> &tdcert::Sorting);
has!(tdcert::Sorter<'static>: Send + Sync);
call!(tdcert::Sorter::new ['a] (a: &'a format::Certificate) -> Result<tdcert::Sorter<'a>, format::ReadError>);
call!(tdcert::Sorter::sort ['a] (a: &mut tdcert::Sorter<'a>, b: format::Permutation, c: Option<usize>) -> Result<tdcert::Sorting, tdcert::CompletionError>);
call!(tdcert::Sorter::explain ['a] (a: &mut tdcert::Sorter<'a>, b: format::Permutation) -> Result<tdcert::Explanation, tdcert::CompletionError>);
has!(tdcert::Sorting: Send + Sync + Clone + Debug + Eq);
parts!(tdcert::Sorting: tdcert::Sorting { permutation, moves, bound, .. } => (permutation: format::Permutation, moves: Vec<format::Transposition>, bound: usize));
has!(tdcert::Witnesses<'static>: Send);
call!(tdcert::Witnesses::new ['a] (a: &'a format::Certificate, b: std::ops::Range<usize>, c: Option<bracelets::AnnotatedType>) -> Result<tdcert::Witnesses<'a>, tdcert::CompletionError>);
call!(tdcert::Witnesses::count ['a] (a: &tdcert::Witnesses<'a>) -> u64);
call!(tdcert::Witnesses::complete ['a, E: From<tdcert::CompletionError>] (a: &mut tdcert::Witnesses<'a>, b: impl IntoIterator<Item = u64>, c: impl FnMut(tdcert::Sorting) -> Result<(), E>) -> Result<(), E>);
has!(tdcert::DiametralClass: Send + Sync + Clone + Debug + Eq);
parts!(tdcert::DiametralClass: tdcert::DiametralClass { permutation, size, annotated_type, .. } => (permutation: format::Permutation, size: usize, annotated_type: String));
has!(tdcert::DiametralError: Send + Sync + Error + From<tdcert::ProveError> + From<io::Error>);
parts!(tdcert::DiametralError:
    tdcert::DiametralError::Size(a) => (a: u8),
    tdcert::DiametralError::TooLarge(a) => (a: String),
    tdcert::DiametralError::Diameters(a) => (a: tdcert::ProveError),
    tdcert::DiametralError::Io(a) => (a: io::Error),
    _ => ());
has!(tdcert::DiametralList: Send + Sync + Clone + Debug);
call!(tdcert::DiametralList::claim [] (a: &tdcert::DiametralList) -> format::Diametral);
call!(tdcert::DiametralList::root [] (a: &tdcert::DiametralList) -> format::Hash);
call!(tdcert::DiametralList::classes [] (a: &tdcert::DiametralList) -> impl ExactSizeIterator<Item = tdcert::DiametralClass>);
call!(tdcert::DiametralList::permutations [] (a: &tdcert::DiametralList) -> impl ExactSizeIterator<Item = format::Permutation>);
has!(tdcert::DiametralProgress: Send + Sync + Copy + Debug);
parts!(tdcert::DiametralProgress:
    tdcert::DiametralProgress::Diameters(a) => (a: tdcert::Progress),
    tdcert::DiametralProgress::Tree(a, b) => (a: usize, b: usize),
    tdcert::DiametralProgress::Classes(a, b) => (a: usize, b: usize),
    _ => ());
const _: u64 = tdcert::MAX_DIAMETRAL_LIST;
const _: u8 = tdcert::MAX_DIAMETRAL_SIZE;
call!(tdcert::diametral [] (a: u8, b: &tdcert::ProveOptions, c: impl io::Write, d: impl Fn(tdcert::DiametralProgress)) -> Result<tdcert::DiametralList, tdcert::DiametralError>);
has!(tdcert::BoundProgress: Send + Sync + Copy + Debug);
parts!(tdcert::BoundProgress:
    tdcert::BoundProgress::Base(a) => (a: tdcert::Progress),
    tdcert::BoundProgress::Tree(a) => (a: usize),
    _ => ());
has!(tdcert::LinearBound: Send + Sync + Clone + Debug + Eq);
parts!(tdcert::LinearBound: tdcert::LinearBound { claim, splits, root, .. } => (claim: format::Linear, splits: usize, root: format::Hash));
has!(tdcert::Ratio: Send + Sync + Copy + Debug + Eq + FromStr);
has!(tdcert::RatioError: Send + Sync + Eq + Error);
parts!(tdcert::RatioError:
    tdcert::RatioError::Form => (),
    tdcert::RatioError::BelowOne(a, b) => (a: u8, b: u8),
    tdcert::RatioError::NearTwo => (),
    _ => ());
call!(tdcert::bound [] (a: tdcert::Ratio, b: &tdcert::ProveOptions, c: impl format::Rewind, d: impl Fn(tdcert::BoundProgress) + Sync) -> Result<tdcert::LinearBound, tdcert::ProveError>);
const _: u8 = tdcert::MAX_SIZE;
has!(tdcert::Method: Send + Sync + Copy + Debug + Default + Eq);
parts!(tdcert::Method:
    tdcert::Method::Patterns => (),
    tdcert::Method::Bracelets => (),
    _ => ());
has!(tdcert::Progress: Send + Sync + Copy + Debug);
parts!(tdcert::Progress: tdcert::Progress { size, bound, done, total, .. } => (size: u8, bound: Option<u8>, done: usize, total: usize));
has!(tdcert::Proof: Send + Sync + Clone + Debug + Eq);
parts!(tdcert::Proof: tdcert::Proof { bounds, lower_bounds, root, searches, reused, .. } => (bounds: Vec<u8>, lower_bounds: Vec<u8>, root: format::Hash, searches: tdcert::Searches, reused: Vec<u8>));
has!(tdcert::ProveError: Send + Sync + Error + From<io::Error>);
parts!(tdcert::ProveError:
    tdcert::ProveError::Counterexample(a) => (a: format::Permutation),
    tdcert::ProveError::Size(a) => (a: u8),
    tdcert::ProveError::BraceletSize(a) => (a: u8),
    tdcert::ProveError::Unsettled(a) => (a: String),
    tdcert::ProveError::Resisting(a) => (a: Box<format::Pattern>),
    tdcert::ProveError::Backend(a) => (a: String),
    tdcert::ProveError::Reuse(a) => (a: String),
    tdcert::ProveError::Io(a) => (a: io::Error),
    _ => ());
has!(tdcert::ProveOptions: Send + Sync + Clone + Debug + Default);
parts!(tdcert::ProveOptions: tdcert::ProveOptions { at_most, backend, warn, method, repeats_from, reuse, .. } => (at_most: Option<u8>, backend: tdcert::Backend, warn: Option<fn(&str)>, method: tdcert::Method, repeats_from: Option<u8>, reuse: Option<std::sync::Arc<format::Certificate>>));
call!(tdcert::estimate [] (a: u8, b: &tdcert::ProveOptions) -> Result<Vec<tdcert::Estimate>, tdcert::ProveError>);
call!(tdcert::prove [] (a: u8, b: &tdcert::ProveOptions, c: impl format::Rewind, d: impl Fn(tdcert::Progress)) -> Result<tdcert::Proof, tdcert::ProveError>);
has!(tdcert::Backend: Send + Sync + Clone + Debug + Default + Eq);
parts!(tdcert::Backend:
    tdcert::Backend::Auto => (),
    tdcert::Backend::Cpu(a) => (a: tdcert::InstructionSet),
    tdcert::Backend::Reference => (),
    tdcert::Backend::Vulkan(a) => (a: Option<String>),
    _ => ());
has!(tdcert::InstructionSet: Send + Sync + Copy + Debug + Eq + Display);
parts!(tdcert::InstructionSet:
    tdcert::InstructionSet::Avx512 => (),
    tdcert::InstructionSet::Avx2 => (),
    tdcert::InstructionSet::Portable => (),
    _ => ());
call!(tdcert::InstructionSet::available [] () -> Vec<tdcert::InstructionSet>);
call!(tdcert::InstructionSet::fastest [] () -> tdcert::InstructionSet);
has!(tdcert::Searches: Send + Sync + Clone + Debug + Default + Eq);
parts!(tdcert::Searches: tdcert::Searches { cpu, reference, vulkan, .. } => (cpu: u64, reference: u64, vulkan: u64));

// tdcert-format
has!(format::Hash: Send + Sync + Copy + Debug + Eq + Display);
const _: std::ops::RangeInclusive<u8> = format::BRACELET_SIZES;
has!(format::BraceletChunk<'static>: Send + Sync + Clone + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::BraceletChunk<'static>: format::BraceletChunk { size, bound, later, work, from, to, residuals, steps } => (size: u8, bound: u8, later: u64, work: u64, from: &'static [u8], to: &'static [u8], residuals: Vec<&'static [u8]>, steps: &'static [u8]));
has!(format::Chunk<'static>: Send + Sync + Clone + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::Chunk<'static>:
    format::Chunk::Tree(a) => (a: format::TreeChunk<'static>),
    format::Chunk::Sorting { permutation, moves } => (permutation: format::Permutation, moves: Vec<format::Transposition>),
    format::Chunk::LowerBound { permutation, bound, states, work } => (permutation: format::Permutation, bound: u8, states: u64, work: u64),
    format::Chunk::Bracelets(a) => (a: format::BraceletChunk<'static>),
    format::Chunk::Linear(a) => (a: format::LinearChunk<'static>),
    format::Chunk::Diametral(a, b) => (a: format::Diametral, b: format::DiametralPart<'static>),
    _ => ());
has!(format::Claim: Send + Sync + Clone + Debug + Eq + Display);
parts!(format::Claim:
    format::Claim::DiameterAtMost { size, bound } => (size: u8, bound: u8),
    format::Claim::DistanceAtMost { permutation, bound } => (permutation: format::Permutation, bound: usize),
    format::Claim::DistanceAbove { permutation, bound } => (permutation: format::Permutation, bound: u8),
    format::Claim::Linear(a) => (a: format::Linear),
    format::Claim::Diametral(a) => (a: format::Diametral),
    _ => ());
has!(format::Diametral: Send + Sync + Copy + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::Diametral: format::Diametral { size, diameter, count } => (size: u8, diameter: u8, count: u64));
has!(format::DiametralPart<'static>: Send + Sync + Clone + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::DiametralPart<'static>:
    format::DiametralPart::Classes { members, states, work } => (members: Vec<format::Permutation>, states: u64, work: u64),
    format::DiametralPart::Tree { work, from, to, steps } => (work: u64, from: &'static [u8], to: &'static [u8], steps: &'static [u8]),
    _ => ());
has!(format::Linear: Send + Sync + Copy + Debug + Eq + Serialize + Deserialize<'static> + Display);
parts!(format::Linear: format::Linear { q, p, c, first, width } => (q: u8, p: u8, c: i8, first: u8, width: u8));
has!(format::LinearChunk<'static>: Send + Sync + Copy + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::LinearChunk<'static>: format::LinearChunk { claim, work, from, to, steps } => (claim: format::Linear, work: u64, from: &'static [u8], to: &'static [u8], steps: &'static [u8]));
const _: usize = format::MAX_RESIDUALS;
const _: u64 = format::MAX_SEARCH_STATES;
const _: u64 = format::MAX_SEARCH_WORK;
has!(format::TreeChunk<'static>: Send + Sync + Copy + Debug + Eq + Serialize + Deserialize<'static>);
parts!(format::TreeChunk<'static>: format::TreeChunk { size, bound, work, from, to, steps } => (size: u8, bound: u8, work: u64, from: &'static [u8], to: &'static [u8], steps: &'static [u8]));
const _: u32 = format::VERSION;
const _: usize = format::MAX_POINTS;
has!(format::Pattern: Send + Sync + Copy + Eq + Display + Debug);
call!(format::Pattern::root [] () -> format::Pattern);
call!(format::Pattern::of_permutation [] (a: &format::Permutation) -> Option<format::Pattern>);
call!(format::Pattern::permutation [] (a: &format::Pattern) -> Option<format::Permutation>);
call!(format::Pattern::points [] (a: &format::Pattern) -> usize);
call!(format::Pattern::neighbour [] (a: &format::Pattern, b: format::Word, c: format::Cut) -> Option<format::Point>);
call!(format::Pattern::adjacencies [] (a: &format::Pattern) -> usize);
call!(format::Pattern::children [] (a: &format::Pattern, b: format::Split, c: u8) -> impl ExactSizeIterator<Item = format::Pattern> + '_);
call!(format::Pattern::after [] (a: &format::Pattern, b: format::Move) -> Option<format::Pattern>);
call!(format::Pattern::cuts [] (a: &format::Pattern, b: format::Move) -> Option<(format::Word, [format::Cut; 3])>);
const _: u8 = format::Pattern::ANY_SIZE;
call!(format::Pattern::skip_children [] (a: &format::Pattern, b: format::Split, c: u32) -> Option<Vec<format::Pattern>>);
has!(format::Permutation: Send + Sync + Clone + Debug + Ord + Hash + Serialize + Deserialize<'static> + TryFrom<Vec<u8>> + Display);
call!(format::Permutation::new [] (a: Vec<u8>) -> Result<format::Permutation, format::PermutationError>);
call!(format::Permutation::values [] (a: &format::Permutation) -> &[u8]);
call!(format::Permutation::after [] (a: &format::Permutation, b: format::Transposition) -> Option<format::Permutation>);
has!(format::PermutationError: Send + Sync + Copy + Eq + Error);
parts!(format::PermutationError:
    format::PermutationError::Size(a) => (a: usize),
    format::PermutationError::Missing(a) => (a: u8),
    _ => ());
has!(format::Transposition: Send + Sync + Copy + Debug + Eq + Hash + Serialize + Deserialize<'static>);
parts!(format::Transposition: format::Transposition { i, j, k } => (i: u16, j: u16, k: u16));
has!(format::Certificate: Send + Sync + Debug);
call!(format::Certificate::open [] (a: &Path) -> Result<format::Certificate, format::ReadError>);
call!(format::Certificate::read [] (a: impl io::Read) -> Result<format::Certificate, format::ReadError>);
call!(format::Certificate::new [] (a: impl std::ops::Deref<Target = [u8]> + Send + Sync + 'static) -> Result<format::Certificate, format::ReadError>);
call!(format::Certificate::size [] (a: &format::Certificate) -> usize);
call!(format::Certificate::root [] (a: &format::Certificate) -> format::Hash);
call!(format::Certificate::lemmas [] (a: &format::Certificate) -> &[format::Lemma]);
call!(format::Certificate::claim [] (a: &format::Certificate, b: &format::Lemma) -> Result<format::Claim, format::ReadError>);
call!(format::Certificate::chunk ['a] (a: &'a format::Certificate, b: &format::Lemma, c: usize) -> Result<format::Chunk<'a>, format::ReadError>);
call!(format::Certificate::tree_chunk ['a] (a: &'a format::Certificate, b: &format::Lemma, c: usize) -> Result<format::TreeChunk<'a>, format::ReadError>);
has!(format::Lemma: Send + Sync + Clone + Debug + Eq);
call!(format::Lemma::work [] (a: &format::Lemma) -> u64);
call!(format::Lemma::chunks [] (a: &format::Lemma) -> usize);
call!(format::Lemma::bytes [] (a: &format::Lemma) -> std::ops::Range<usize>);
has!(format::ReadError: Send + Sync + Error + From<io::Error>);
parts!(format::ReadError:
    format::ReadError::Io(a) => (a: io::Error),
    format::ReadError::Foreign(a) => (a: &'static str),
    format::ReadError::Version(a) => (a: u32),
    format::ReadError::Trailer => (),
    format::ReadError::Damaged(a) => (a: usize),
    format::ReadError::Malformed(a) => (a: usize),
    _ => ());
has!(format::Cut: Send + Sync + Copy + Debug + Eq);
parts!(format::Cut: format::Cut(a, b) => (a: format::Side, b: format::Point));
has!(format::Move: Send + Sync + Copy + Debug + Eq);
parts!(format::Move:
    format::Move::Double(a, b) => (a: format::Word, b: format::Point),
    format::Move::Single(a, b, c) => (a: format::Word, b: format::Point, c: format::Cut),
    format::Move::General(a, b) => (a: format::Word, b: [format::Cut; 3]),
    _ => ());
has!(format::Node: Send + Sync + Clone + Debug + Eq);
parts!(format::Node:
    format::Node::Split(a) => (a: format::Split),
    format::Node::Leaf(a) => (a: Vec<format::Move>),
    format::Node::Repeat(a) => (a: format::Symmetry),
    format::Node::Skip(a, b) => (a: format::Split, b: u32),
    _ => ());
call!(format::Node::read [] (a: &mut &[u8]) -> Option<format::Node>);
has!(format::Point: Send + Sync + Copy + Debug + Ord);
call!(format::Point::new [] (a: u8) -> format::Point);
call!(format::Point::label [] (a: format::Point) -> u8);
has!(format::Side: Send + Sync + Copy + Debug + Eq);
parts!(format::Side:
    format::Side::After => (),
    format::Side::Before => ());
has!(format::Split: Send + Sync + Copy + Debug + Eq);
parts!(format::Split: format::Split(a, b) => (a: format::Word, b: format::Cut));
has!(format::Symmetry: Send + Sync + Copy + Debug + Eq);
parts!(format::Symmetry: format::Symmetry { exchange, mirror, anchor } => (exchange: bool, mirror: bool, anchor: format::Point));
has!(format::Word: Send + Sync + Copy + Debug + Eq);
parts!(format::Word:
    format::Word::Current => (),
    format::Word::Target => ());
const _: [format::Word; 2] = format::Word::BOTH;
call!(format::Word::other [] (a: format::Word) -> format::Word);
has!(format::Ancestor: Send + Sync + Copy + Debug + Eq);
parts!(format::Ancestor: format::Ancestor { pattern, split, homes, child, .. } => (pattern: format::Pattern, split: format::Split, homes: Option<u32>, child: u8));
has!(format::TreeReader<'static>: Send + Sync);
call!(format::TreeReader::new ['a] (a: &'a format::Certificate, b: &'a format::Lemma, c: std::ops::Range<usize>) -> Result<format::TreeReader<'a>, format::ReadError>);
call!(format::TreeReader::path ['a, 'b] (a: &'b format::TreeReader<'a>) -> &'b [format::Ancestor]);
call!(format::TreeReader::read ['a] (a: &mut format::TreeReader<'a>) -> Result<Option<(format::Pattern, format::Node)>, format::ReadError>);
has!(format::Writer<Vec<u8>>: Send + Sync);
call!(format::Writer::new [W: io::Write] (a: W) -> io::Result<format::Writer<W>>);
call!(format::Writer::write [W: io::Write] (a: &mut format::Writer<W>, b: &format::Chunk<'_>) -> io::Result<()>);
call!(format::Writer::finish [W: io::Write] (a: format::Writer<W>) -> io::Result<(W, format::Hash)>);

// tdcert-verify
has!(verify::Error: Send + Sync + Error);
parts!(verify::Error:
    verify::Error::Refused(a) => (a: String),
    verify::Error::Io(a) => (a: io::Error),
    verify::Error::Usage(a) => (a: String),
    _ => ());
has!(verify::Options: Send + Sync + Clone + Debug + Default);
parts!(verify::Options: verify::Options { claim, root, threads, .. } => (claim: Option<String>, root: Option<String>, threads: Option<usize>));
has!(verify::Verdict: Send + Sync + Clone + Debug + Eq);
parts!(verify::Verdict: verify::Verdict { claim, results, rules, root, .. } => (claim: String, results: Vec<String>, rules: Vec<&'static str>, root: String));
call!(verify::verify [] (a: impl io::Read + Send, b: &verify::Options) -> Result<verify::Verdict, verify::Error>);

// tdcert-lean
has!(lean::Batches: Send + Sync);
const _: usize = lean::Batches::MAX_SIZE;
call!(lean::Batches::create [] (a: &Path, b: format::Hash, c: std::num::NonZero<usize>) -> Result<lean::Batches, lean::ExportError>);
call!(lean::Batches::push [] (a: &mut lean::Batches, b: &format::Permutation, c: &[format::Transposition], d: usize) -> Result<(), lean::ExportError>);
call!(lean::Batches::finish [] (a: lean::Batches) -> Result<u64, lean::ExportError>);
has!(lean::DiameterOptions: Send + Sync + Clone + Debug + Default);
parts!(lean::DiameterOptions: lean::DiameterOptions { lemmas, kernel_nodes, piece_size, .. } => (lemmas: Option<usize>, kernel_nodes: u64, piece_size: std::num::NonZero<u64>));
has!(lean::Theorem: Send + Sync + Clone + Debug + Eq);
parts!(lean::Theorem: lean::Theorem { name, statement, by_kernel, .. } => (name: String, statement: String, by_kernel: bool));
call!(lean::export_diameters [] (a: &format::Certificate, b: &Path, c: &lean::DiameterOptions, d: impl FnMut(u64)) -> Result<Vec<lean::Theorem>, lean::ExportError>);
has!(lean::ExportError: Send + Sync + Error + From<format::ReadError> + From<io::Error>);
parts!(lean::ExportError:
    lean::ExportError::Read(a) => (a: format::ReadError),
    lean::ExportError::Write(a) => (a: io::Error),
    lean::ExportError::Empty => (),
    lean::ExportError::OpenLeaf(a) => (a: usize),
    lean::ExportError::LongLeaf(a) => (a: usize),
    lean::ExportError::Unsorted(a) => (a: format::Permutation),
    lean::ExportError::OpenRepeat(a) => (a: usize),
    lean::ExportError::OpenBase(a) => (a: usize),
    _ => ());

// tdcert-vulkan
has!(vulkan::Device: Send + Sync + Clone + Debug + Eq);
parts!(vulkan::Device: vulkan::Device { name, kind, .. } => (name: String, kind: vulkan::Kind));
has!(vulkan::Kind: Send + Sync + Copy + Debug + Ord + Display);
parts!(vulkan::Kind:
    vulkan::Kind::Discrete => (),
    vulkan::Kind::Integrated => (),
    vulkan::Kind::Virtual => (),
    vulkan::Kind::Software => (),
    _ => ());
call!(vulkan::devices [] () -> Result<Vec<vulkan::Device>, vulkan::Error>);
has!(vulkan::Error: Send + Sync + Clone + Eq + Error);
parts!(vulkan::Error:
    vulkan::Error::NoLibrary(a) => (a: String),
    vulkan::Error::NoDevice => (),
    vulkan::Error::NoSuchDevice { wanted, listed, .. } => (wanted: String, listed: String),
    vulkan::Error::Call { call, cause, .. } => (call: &'static str, cause: String),
    vulkan::Error::WrongAnswer(a) => (a: &'static str),
    _ => ());
has!(vulkan::Statistics: Send + Sync + Copy + Debug + Default + Eq + std::ops::AddAssign);
parts!(vulkan::Statistics: vulkan::Statistics { batches, searches, pauses, steps, lane_steps, bytes, most_in_flight, .. } => (batches: u64, searches: u64, pauses: u64, steps: u64, lane_steps: u64, bytes: u64, most_in_flight: u64));
