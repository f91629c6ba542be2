//! A permutation under a symmetry, and the way back for its sortings (SPEC.md, Fact 5).

use tdcert_format::{Permutation, Transposition};

use super::anchored;

/// An instance that is read in another way.
pub(crate) struct Image {
    /// The two orders as they are read. Their points keep their names.
    orders: [Vec<u8>; 2],
    exchange: bool,
    mirror: bool,
}

impl Image {
    /// `permutation`, read from the point `anchor`, which is 0 or one of its values.
    pub(crate) fn new(permutation: &Permutation, exchange: bool, mirror: bool, anchor: u8) -> Self {
        let mut orders = orders(permutation).map(|order| read(order, mirror, anchor));
        orders.rotate_left(exchange.into());
        Image {
            orders,
            exchange,
            mirror,
        }
    }

    pub(crate) fn permutation(&self) -> Permutation {
        ranks(&self.orders)
    }

    /// Turns a sorting of the image into one of the original, with as many moves.
    pub(crate) fn carry_back(&self, moves: &[Transposition]) -> Vec<Transposition> {
        let mut order = self.orders[0].clone();
        let mut path = vec![read(order.clone(), self.mirror, 0)];
        for step in moves {
            let [i, j, k] = [step.i, step.j, step.k].map(usize::from);
            order[i..k].rotate_left(j - i);
            path.push(read(order.clone(), self.mirror, 0));
        }
        if self.exchange {
            path.reverse();
        }
        let steps = path.windows(2).map(|two| move_between(&two[0], &two[1]));
        steps
            .collect::<Option<_>>()
            .expect("a move changes the order")
    }
}

/// The current and the target order of `permutation`.
pub(crate) fn orders(permutation: &Permutation) -> [Vec<u8>; 2] {
    [
        anchored(permutation),
        (0..=permutation.values().len() as u8).collect(),
    ]
}

/// The permutation that two orders from the same point make.
pub(crate) fn ranks([current, target]: &[Vec<u8>; 2]) -> Permutation {
    let ranks = current[1..]
        .iter()
        .flat_map(|point| target.iter().position(|other| other == point));
    Permutation::new(ranks.map(|rank| rank as u8).collect())
        .expect("both orders hold the same points")
}

fn read(mut order: Vec<u8>, backwards: bool, start: u8) -> Vec<u8> {
    if backwards {
        order.reverse();
    }
    let before = order.iter().take_while(|&&point| point != start).count();
    order.rotate_left(before);
    order
}

/// The move that links two orders, which start with the same point and are one move apart.
fn move_between(before: &[u8], after: &[u8]) -> Option<Transposition> {
    let differs = |&position: &usize| before[position] != after[position];
    let i = (0..before.len()).find(differs)?;
    let j = before.iter().position(|&point| point == after[i])?;
    let k = (0..before.len()).rfind(differs)? + 1;
    let [i, j, k] = [i, j, k].map(|place| place as u16);
    Some(Transposition { i, j, k })
}
