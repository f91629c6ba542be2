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

/// The types that start with `parts` and have `left` more points, in order.
pub fn types(parts: &[Part], left: usize) -> Vec<Vec<Part>> {
    let even_parts = parts.iter().filter(|part| part.length % 2 == 0).count();
    let mut found = Vec::from_iter((left == 0 && even_parts % 2 == 0).then(|| parts.to_vec()));
    for length in (2..=left).rev() {
        for oriented in [true, false] {
            let part = Part { length, oriented };
            if (length > 2 || !oriented) && parts.last().is_none_or(|&last| last >= part) {
                found.extend(types(&[parts, &[part]].concat(), left - length));
            }
        }
    }
    found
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
