//! Moves, contraction, the norm and classes, each straight from its definition in SPEC.md.

pub fn is_permutation(values: &[u8]) -> bool {
    let size = u8::try_from(values.len()).unwrap_or(0);
    size > 0 && (1..=size).all(|value| values.contains(&value))
}

/// Each move, with positions counted from 0.
pub fn cuts(size: usize) -> impl Iterator<Item = (usize, usize, usize)> {
    let pairs = (0..=size).flat_map(|k| (0..k).map(move |j| (j, k)));
    pairs.flat_map(|(j, k)| (0..j).map(move |i| (i, j, k)))
}

/// The result of each move.
pub fn moves(values: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let blocks = |(i, j, k)| [&values[..i], &values[j..k], &values[i..j], &values[k..]];
    cuts(values.len()).map(move |cut| blocks(cut).concat())
}

/// Contracts every adjacency, one at a time.
pub fn reduce(values: &[u8]) -> Vec<u8> {
    let mut order = [&[0], values].concat();
    while let Some(at) = (1..order.len()).find(|&at| order[at] - 1 == order[at - 1]) {
        let gone = order.remove(at);
        let above = order.iter_mut().filter(|value| **value > gone);
        above.for_each(|value| *value -= 1);
    }
    if usize::from(order[order.len() - 1]) == order.len() - 1 {
        order.pop();
    }
    order.into_iter().skip(1).collect()
}

pub fn norm(values: &[u8]) -> usize {
    let (order, places) = ([&[0], values].concat(), inverse(values));
    let sigma = |x: usize| order[places.get(x).map_or(x, |&at| usize::from(at) - 1)].into();
    let (mut seen, mut norm) = (vec![false; order.len()], 0);
    for start in 0..order.len() {
        let (mut x, mut length) = (start, 0);
        while !std::mem::replace(&mut seen[x], true) {
            (x, length) = (sigma(x), length + 1);
        }
        norm += length / 2;
    }
    norm
}

pub fn inverse(values: &[u8]) -> Vec<u8> {
    let mut places = values.to_vec();
    for (place, &value) in (1..=u8::MAX).zip(values) {
        places[usize::from(value) - 1] = place;
    }
    places
}

/// The extended-toric class, in ascending order.
pub fn class(values: &[u8]) -> Vec<Vec<u8>> {
    let points = values.len() + 1;
    let order: Vec<usize> = [0].iter().chain(values).map(|&x| x.into()).collect();
    let mirror = order.iter().rev().map(|x| points - x).collect();
    let mut members = Vec::new();
    for order in [order, mirror] {
        for start in 0..points {
            let value = |at| (points + order[(start + at) % points] - order[start]) % points;
            members.push((1..points).map(|at| value(at) as u8).collect());
        }
    }
    members.sort();
    members.dedup();
    members
}
