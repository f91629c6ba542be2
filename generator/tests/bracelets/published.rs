//! Counts that Silva, Kowada, Rocco and Walter publish: totals in arXiv 2609.17493, and figures
//! for each type in the checker's log at github.com/luizaugustogarcia/td16.

use tdcert::bracelets::{Census, Partition};

use crate::{kind, types};

/// The unoriented types of 17 symbols that have classes.
const ROUTE_U: &[(&str, u128)] = &[
    ("8u,7u,2u", 7),
    ("8u,6u,3u", 21),
    ("8u,5u,4u", 35),
    ("7u,7u,3u", 37),
    ("7u,6u,4u", 185),
    ("7u,5u,5u", 146),
    ("7u,4u,2u,2u,2u", 4_800),
    ("7u,3u,3u,2u,2u", 10_896),
    ("6u,6u,5u", 253),
    ("6u,5u,2u,2u,2u", 16_500),
    ("6u,4u,3u,2u,2u", 119_000),
    ("6u,3u,3u,3u,2u", 61_200),
    ("5u,5u,3u,2u,2u", 99_948),
    ("5u,4u,4u,2u,2u", 155_344),
    ("5u,4u,3u,3u,2u", 485_968),
    ("5u,3u,3u,3u,3u", 63_364),
    ("5u,2u,2u,2u,2u,2u,2u", 65_752),
    ("4u,4u,4u,3u,2u", 254_430),
    ("4u,4u,3u,3u,3u", 199_054),
    ("4u,3u,2u,2u,2u,2u,2u", 996_450),
    ("3u,3u,3u,2u,2u,2u,2u", 1_325_494),
];

/// The successor searches with up to 20 million classes.
const SUCCESSORS: &[(&str, u128)] = &[
    ("13u,3u", 0),
    ("11u,5u", 0),
    ("11u,5o", 0),
    ("11o,5u", 14_976_176),
    ("9u,7u", 0),
    ("9u,7o", 0),
    ("9o,7u", 30_624),
    ("9u,3u,2u,2u", 0),
    ("8u,3u,3u,2u", 0),
    ("7u,5u,2u,2u", 240),
    ("7u,5o,2u,2u", 5_280),
    ("7o,5u,2u,2u", 3_052_152),
    ("7u,4u,3u,2u", 900),
    ("7u,4o,3u,2u", 4_500),
    ("7o,4u,3u,2u", 16_910_100),
    ("7u,3u,3u,3u", 243),
    ("7o,3u,3u,3u", 4_657_685),
    ("6u,5u,3u,2u", 3_700),
    ("6u,5o,3u,2u", 151_700),
    ("6o,5u,3u,2u", 2_094_620),
    ("6u,4u,3u,3u", 4_260),
    ("6u,4o,3u,3u", 26_626),
    ("6o,4u,3u,3u", 2_868_805),
    ("5u,5u,4u,2u", 4_890),
    ("5u,5u,4o,2u", 30_811),
    ("5o,5u,4u,2u", 459_990),
    ("5o,5u,4o,2u", 3_663_006),
    ("5o,5o,4u,2u", 16_123_356),
    ("5u,5u,3u,3u", 3_959),
    ("5o,5u,3u,3u", 372_456),
    ("5o,5o,3u,3u", 13_496_745),
    ("5u,4u,4u,3u", 11_908),
    ("5u,4o,4u,3u", 159_996),
    ("5u,4o,4o,3u", 604_712),
    ("5o,4u,4u,3u", 619_800),
    ("5o,4o,4u,3u", 10_352_352),
    ("5u,3u,2u,2u,2u,2u", 68_352),
    ("5o,3u,2u,2u,2u,2u", 5_150_104),
    ("4u,3u,3u,2u,2u,2u", 362_768),
    ("4o,3u,3u,2u,2u,2u", 3_241_841),
    ("3u,3u,3u,3u,2u,2u", 147_022),
];

#[test]
fn seventeen_symbols_have_33_even_partitions_and_194_annotated_types() {
    let partitions = Partition::all(17).unwrap();
    assert_eq!(partitions.iter().filter(|p| p.is_even()).count(), 33);
    assert_eq!(types(17).iter().filter(|kind| kind.is_even()).count(), 194);
}

#[test]
fn route_u() {
    let mut total = 0;
    for unoriented in types(17) {
        if unoriented.parts().iter().all(|part| !part.oriented) {
            let row = ROUTE_U.iter().find(|row| kind(row.0) == unoriented);
            let classes = Census::take(unoriented, |_| {}).classes;
            assert_eq!(classes, row.map_or(0, |row| row.1), "{unoriented}");
            total += classes;
        }
    }
    assert_eq!(total, 3_858_884);
}

#[test]
fn successor_searches() {
    for &(text, classes) in SUCCESSORS {
        assert_eq!(Census::take(kind(text), |_| {}).classes, classes, "{text}");
    }
}
