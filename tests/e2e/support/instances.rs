//! Matching by brute force, straight from the definition.

use tdcert_format::{Pattern, Word};

/// The current and the target order, each from the anchor.
pub type Orders = [Vec<u8>; 2];

/// Every instance of this size.
pub fn all(size: u8) -> Vec<Orders> {
    let mut orders = vec![vec![0]];
    for value in 1..=size {
        let put = |order: Vec<u8>| {
            (1..=order.len()).map(move |at| [&order[..at], &[value], &order[at..]].concat())
        };
        orders = orders.into_iter().flat_map(put).collect();
    }
    orders
        .into_iter()
        .map(|current| [current, (0..=size).collect()])
        .collect()
}

/// Whether `pattern` matches, with point 0 at the anchor.
pub fn matches(pattern: &Pattern, orders: &Orders) -> bool {
    let (points, length) = (pattern.points(), orders[0].len());
    let choices = (1..1_u32 << length).step_by(2);
    choices
        .filter(|chosen| chosen.count_ones() as usize == points)
        .any(|chosen| {
            let mut values = [0; 32];
            let places = (0..length).filter(|place| chosen >> place & 1 == 1);
            for (&label, place) in pattern.labels(Word::Current).iter().zip(places) {
                values[usize::from(label)] = orders[0][place];
            }
            Word::BOTH.into_iter().all(|word| {
                let place = |at: usize| {
                    let value = values[usize::from(pattern.labels(word)[at % points])];
                    let found = orders[word as usize]
                        .iter()
                        .position(|&other| other == value);
                    if at == points { length } else { found.unwrap() }
                };
                (0..points).all(|gap| match pattern.wildcards(word) >> gap & 1 {
                    0 => place(gap) + 1 == place(gap + 1),
                    _ => place(gap) < place(gap + 1),
                })
            })
        })
}
