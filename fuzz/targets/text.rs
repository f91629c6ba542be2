//! The parsers of permutations, files, cycle types, words and ratios. What they read must print as
//! text that reads the same, a file must read the same in every encoding, and the moves between two of
//! its orders must lead from one to the other.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use tdcert::Ratio;
use tdcert::bracelets::{AnnotatedType, CycleType, Partition, Word};
use tdcert::distance::{Against, Limits, Pairing};
use tdcert::input::{Found, Item, Notation, Options, Order, Orders, Reader, parse};

fuzz_target!(|bytes: &[u8]| {
    std::hint::black_box(items(bytes));
    let text = String::from_utf8_lossy(bytes);
    check_encodings(&text);
    check_orders(bytes);
    if let Ok((permutation, _)) = parse(&text) {
        assert_eq!(parse(&permutation.to_string()).unwrap().0, permutation);
    }
    if let Some(kind) = read::<AnnotatedType>(&text) {
        assert!(kind.auxiliary_classes() <= kind.raw_words());
    }
    if let Some(word) = read::<Word>(&text) {
        assert_eq!(word.pair().is_ok(), word.is_realizable());
        assert_eq!(word.rotate(1).reflect().canonical(), word.canonical());
    }
    read::<Partition>(&text);
    let _ = (text.parse::<CycleType>(), text.parse::<Ratio>());
});

fn read<T: FromStr + Display + Debug + PartialEq>(text: &str) -> Option<T> {
    let value: T = text.parse().ok()?;
    assert_eq!(value.to_string().parse().ok().as_ref(), Some(&value));
    Some(value)
}

fn items(file: &[u8]) -> Vec<Result<Item, String>> {
    let items = Reader::new(file).map(|item| item.map_err(|why| why.to_string()));
    items.collect()
}

/// The length of the file chooses the options.
fn check_orders(file: &[u8]) {
    let mut options = Options::default();
    options.compares = file.len() & 1 == 1;
    match file.len() % 16 / 2 {
        0 => options.notation = Some(Notation::Cycles),
        1 => options.notation = Some(Notation::Anchored),
        2 => options.columns = Some("2-".into()),
        3 => options.circular = true,
        4 => options.header = Some(true),
        _ => {}
    }
    let mut pairing = Pairing::new(if options.compares {
        Against::Next
    } else {
        Against::Sorted
    });
    let mut limits = Limits::default();
    limits.time = Some(Duration::ZERO);
    for found in Orders::new(file, options).flatten() {
        let Found::Record(record) = found else {
            continue;
        };
        if record.order.values().is_some() {
            let again = Order::parse(&record.order.to_string(), &Options::default()).unwrap();
            assert_eq!(again.to_string(), record.order.to_string());
        }
        let Ok(Some(question)) = pairing.add(record) else {
            continue;
        };
        let comparison = question.comparison;
        let mut items = Vec::from_iter(comparison.order().items());
        for step in comparison.solve(&limits).moves() {
            let [i, j, k] = [step.i, step.j, step.k].map(usize::from);
            items[i - 1..k - 1].rotate_left(j - i);
        }
        match comparison.target() {
            Some(target) => assert_eq!(items, Vec::from_iter(target.items())),
            None => assert!(
                items
                    .iter()
                    .zip(1..)
                    .all(|(item, value)| item.parse() == Ok(value))
            ),
        }
    }
}

fn check_encodings(text: &str) {
    let text = format!("\u{feff}{text}");
    let expected = items(text.as_bytes());
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let file: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        assert_eq!(items(&file), expected);
    }
}
