//! The limit on the number of chunks. A file that reaches it takes a minute to write and check, so this
//! test takes the verifier's index alone. `limits.rs` has the whole file, in an ignored test.

#![allow(dead_code, reason = "the verifier uses the rest")]

#[path = "../../verifier/src/check.rs"]
mod check;
#[path = "../../verifier/src/error.rs"]
mod error;
#[path = "../../verifier/src/fields.rs"]
mod fields;
#[path = "../../verifier/src/index.rs"]
mod index;
#[path = "../../verifier/src/ledger.rs"]
mod ledger;
#[path = "../../verifier/src/memory.rs"]
mod memory;
#[path = "../../verifier/src/order.rs"]
mod order;
#[path = "../../verifier/src/word.rs"]
mod word;

#[test]
fn the_index_takes_at_most_2_to_the_22_chunks() {
    let mut index = index::Index::default();
    (0..1 << 22).for_each(|_| index.add(1, 0, false).unwrap());
    assert_eq!(index.add(1, 0, true), Err("limit: over 2^22 chunks"));
}
