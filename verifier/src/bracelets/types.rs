//! Types and their routes (SPEC.md, "Types" and "Routes").

/// The most points in an instance of this rule.
pub const MAX_POINTS: usize = 17;

/// A cycle of omega. Types list their parts in descending order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub length: usize,
    pub oriented: bool,
}

#[derive(PartialEq)]
pub enum Route {
    U,
    T,
    /// With its selected length.
    O(usize),
    /// E9 or E, which are treated alike.
    EvenPair,
}

/// The types on `points` points, in order.
pub fn types(points: usize) -> Vec<Vec<Part>> {
    let mut found = Vec::new();
    extend(Vec::new(), points, &mut found);
    found
}

fn extend(parts: Vec<Part>, left: usize, found: &mut Vec<Vec<Part>>) {
    for length in (2..=left).rev() {
        for oriented in [true, false] {
            let part = Part { length, oriented };
            if (length > 2 || !oriented) && parts.last().is_none_or(|&last| last >= part) {
                extend([&parts[..], &[part]].concat(), left - length, found);
            }
        }
    }
    let even_parts = parts.iter().filter(|part| part.length % 2 == 0).count();
    if left == 0 && even_parts % 2 == 0 {
        found.push(parts);
    }
}

/// The route of a type. The order of its parts does not matter.
pub fn route(parts: &[Part]) -> Route {
    let oriented = parts.iter().filter(|part| part.oriented);
    let lengths = oriented.map(|part| part.length);
    let (odd, even): (Vec<usize>, Vec<usize>) = lengths.partition(|length| length % 2 == 1);
    match odd.into_iter().min() {
        None if even.is_empty() => Route::U,
        Some(3) => Route::T,
        Some(9) if !even.is_empty() => Route::EvenPair,
        Some(selected) => Route::O(selected),
        None => Route::EvenPair,
    }
}

/// The cycles of omega, fixed points too, for the instance with this target. Its current order is
/// 0, 1, 2 and so on, and each cycle starts at its least point.
pub fn cycles(target: &[u8]) -> Vec<Vec<u8>> {
    let points = target.len();
    let mut omega = [None; MAX_POINTS];
    for (at, &point) in target.iter().enumerate() {
        omega[(usize::from(point) + 1) % points] = Some(target[(at + 1) % points]);
    }
    let mut cycles = Vec::new();
    for mut point in 0..points as u8 {
        let mut cycle = Vec::new();
        while let Some(next) = omega[usize::from(point)].take() {
            cycle.push(point);
            point = next;
        }
        cycles.push(cycle);
    }
    cycles.retain(|cycle| !cycle.is_empty());
    cycles
}

/// An unoriented cycle goes from its least point to its greatest, and then down.
pub fn part_of(cycle: &[u8]) -> Part {
    let (length, oriented) = (cycle.len(), !cycle[1..].iter().rev().is_sorted());
    Part { length, oriented }
}
