//! The classes of orders of up to 32 points (SPEC.md, "Diametral lists").
//!
//! The members of a class are the 2N readings of an order and of its mirror: one from each point,
//! which is renamed 0. Each member is read equally often.

use super::word::MAX_POINTS;

/// An order, followed by zeros.
pub type Padded = [u8; MAX_POINTS];

/// The least member of the class of `order`, and the size of that class.
pub fn class(order: &[u8]) -> (Padded, usize) {
    let (size, points) = (order.len(), order.len() as u8);
    let mut twice = [[0; 2 * MAX_POINTS]; 2];
    for (at, &x) in order.iter().enumerate() {
        [twice[0][at], twice[0][size + at]] = [x; 2];
        [twice[1][size - 1 - at], twice[1][2 * size - 1 - at]] = [points - 1 - x; 2];
    }
    // A difference that has wrapped below 0 is large, and adding `points` wraps it back.
    let modulo = |difference: u8| difference.min(difference.wrapping_add(points));
    let renamed = |first: u8, x: u8| modulo(x.wrapping_sub(first));
    let second = |reading: &[u8]| renamed(reading[0], reading[1]);
    // The mirror has the same second points, and only a reading with the least can be the least.
    let least_second = twice[0][..=size].windows(2).map(second).min();
    let (mut least, mut ties) = ([u8::MAX; MAX_POINTS], 0);
    for both in &twice {
        let readings = both.windows(MAX_POINTS).take(size);
        for reading in readings.filter(|reading| Some(second(reading)) == least_second) {
            let (mut member, first) = (Padded::default(), reading[0]);
            for (at, (new, &x)) in member.iter_mut().zip(reading).enumerate() {
                *new = renamed(first, x) * u8::from((at as u8) < points);
            }
            if member < least {
                (least, ties) = (member, 0);
            }
            ties += usize::from(member == least);
        }
    }
    (least, 2 * size / ties)
}
