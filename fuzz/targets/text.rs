//! The parsers of permutations, files, cycle types, words and ratios. What they read must print as
//! text that reads the same, and a file must read the same in every encoding.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use libfuzzer_sys::fuzz_target;
use tdcert::Ratio;
use tdcert::bracelets::{AnnotatedType, CycleType, Partition, Word};
use tdcert::input::{Item, Reader, parse};

fuzz_target!(|bytes: &[u8]| {
    std::hint::black_box(items(bytes));
    let text = String::from_utf8_lossy(bytes);
    check_encodings(&text);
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

fn check_encodings(text: &str) {
    let text = format!("\u{feff}{text}");
    let expected = items(text.as_bytes());
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let file: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        assert_eq!(items(&file), expected);
    }
}
