//! The norm of a permutation, and its contraction (SPEC.md, Facts 2 and 4).
//!
//! An order is a permutation with 0 before it. It stands for the instance with that current order,
//! and with the target 0, 1, 2 and so on.

pub fn is_permutation(values: &[u8]) -> bool {
    let size = u8::try_from(values.len()).unwrap_or(0);
    size > 0 && (1..=size).all(|value| values.contains(&value))
}

/// Where a point lies among the cycles of sigma, which sends each x to the point before x + 1.
#[derive(Clone, Copy, Default)]
pub struct OnCycle {
    /// The least point of its cycle.
    pub name: usize,
    pub length: usize,
    /// The steps from that least point to this one.
    pub index: usize,
}

/// The place of each point, and the norm: the sum of half the length, rounded down, of each cycle.
pub fn cycles(order: &[u8]) -> (Vec<OnCycle>, usize) {
    let (mut sigma, mut before) = (vec![0; order.len()], order[order.len() - 1]);
    for &point in order {
        sigma[point.checked_sub(1).map_or(order.len() - 1, usize::from)] = before;
        before = point;
    }
    let (mut places, mut norm) = (vec![OnCycle::default(); order.len()], 0);
    for name in 0..order.len() {
        if places[name].length == 0 {
            let next = |&x: &usize| Some(sigma[x].into()).filter(|&next| next != name);
            let cycle = std::iter::successors(Some(name), next);
            let length = cycle.clone().count();
            for (index, x) in cycle.enumerate() {
                (places[x].name, places[x].length, places[x].index) = (name, length, index);
            }
            norm += length / 2;
        }
    }
    (places, norm)
}

/// The norm after the move that cuts after x, y and z, which are in their current order.
#[inline(always)]
pub fn norm_after(norm: usize, [x, y, z]: [&OnCycle; 3]) -> usize {
    // Turn the three so that, if just two share a cycle, they are x and y.
    let (x, y, z) = match (y.name == z.name, z.name == x.name) {
        (true, false) => (y, z, x),
        (false, true) => (z, x, y),
        _ => (x, y, z),
    };
    let turn = |a: &OnCycle, b: &OnCycle| if b.index < a.index { a.length } else { 0 };
    let arc = |a: &OnCycle, b: &OnCycle| b.index + turn(a, b) - a.index;
    if x.name != y.name {
        // Three cycles are joined.
        norm + (x.length % 2 + y.length % 2 + z.length % 2) / 2
    } else if x.name != z.name {
        // The arc from x to y becomes a cycle, and the rest joins the cycle of z.
        norm + arc(x, y) / 2 + (arc(y, x) + z.length) / 2 - x.length / 2 - z.length / 2
    } else {
        // If sigma meets them in this order, the three arcs become cycles. If not, no length changes.
        let split = norm + arc(x, y) / 2 + arc(y, z) / 2 + arc(z, x) / 2 - x.length / 2;
        if arc(x, y) < arc(x, z) { split } else { norm }
    }
}

/// Contracts every adjacency. Nothing is left of a sorted order.
pub fn reduce(order: &[u8]) -> Vec<u8> {
    // A run of consecutive values lives on as its last point.
    let (mut kept, mut ranks) = (Vec::with_capacity(order.len()), [0; 257]);
    for (at, &point) in order.iter().enumerate() {
        let next = order.get(at + 1).map_or(order.len(), |&next| next.into());
        if next != usize::from(point) + 1 {
            kept.push(point);
            ranks[usize::from(point) + 1] = 1_u16;
        }
    }
    for point in 1..order.len() {
        ranks[point] += ranks[point - 1];
    }
    for point in &mut kept {
        *point = ranks[usize::from(*point)] as u8;
    }
    kept
}
