//! Parts of a ring that must be sorted on their own, when no move may be wasted.
//!
//! Take some odd cycles whose gaps form at most two stretches of the ring. A move that lowers the
//! norm and cuts an odd cycle cuts no other cycle, and leaves odd ones. So it is inside the part or
//! outside. Two of its cuts then share a stretch, and all it does is carry the piece between them to
//! the third cut. That keeps the cyclic order of the other side, and adds no stretch. So if every
//! move of a sorting lowers the norm, those inside sort the part as a ring of its own.
//!
//! Only the parts that are quick to find are listed.

use crate::permutation::cycles::Cycles;
use crate::permutation::ring::Ring;
use crate::permutation::wrap;

pub(super) fn separate<const N: usize>(
    ring: &Ring<N>,
    cycles: &Cycles<N>,
) -> impl Iterator<Item = Ring<N>> {
    let odd = cycles.iter().filter(|cycle| cycle.len() % 2 == 1);
    let single = odd.clone().filter(|cycle| cycle.len() > 3);
    let together = (cycles.has_even && odd.clone().count() > 1).then_some(odd);
    let intervals = (0..ring.size()).filter_map(|start| interval(ring, start));
    intervals
        .chain(single.filter_map(|cycle| restrict(ring.size(), [cycle].into_iter())))
        .chain(
            together
                .into_iter()
                .filter_map(|odd| restrict(ring.size(), odd)),
        )
}

/// The shortest stretch from `start` whose points are consecutive numbers, the least first and the
/// greatest last, if it takes at most half of the ring and its cycles are odd.
fn interval<const N: usize>(ring: &Ring<N>, start: usize) -> Option<Ring<N>> {
    let (half, mut highest) = (ring.size() / 2, 0);
    for length in 1..=half {
        let rise = ring.rise(start, start + length);
        highest = highest.max(rise);
        if highest > half {
            break;
        }
        if rise == length && highest == length {
            let mut order = [0; N];
            for (offset, point) in order[..length].iter_mut().enumerate() {
                *point = ring.rise(start, start + offset) as u8;
            }
            return Some(Ring::new(&order[..length])).filter(|part| !part.cycles(0).has_even);
        }
    }
    None
}

/// The ring that has just these cycles, if they form one or two stretches among `size` gaps.
fn restrict<'a, const N: usize>(
    size: usize,
    cycles: impl Iterator<Item = &'a [u8]> + Clone,
) -> Option<Ring<N>> {
    let gaps = cycles.clone().flatten().map(|&gap| usize::from(gap));
    let mut is_inside = [false; N];
    gaps.clone().for_each(|gap| is_inside[gap] = true);
    let ends = gaps.filter(|gap| !is_inside[wrap(gap + 1, size)]);
    if !(1..=2).contains(&ends.take(3).count()) {
        return None;
    }

    let (mut ranks, mut length) = ([0; N], 0);
    for gap in 0..size {
        ranks[gap] = length as u8;
        length += usize::from(is_inside[gap]);
    }
    let mut next = [0; N];
    for cycle in cycles {
        for (index, &gap) in cycle.iter().enumerate() {
            let later = cycle[wrap(index + 1, cycle.len())];
            next[usize::from(ranks[usize::from(gap)])] = ranks[usize::from(later)];
        }
    }
    // From the gap after x, a cycle goes on to the gap before x + 1.
    let (mut order, mut position) = ([0; N], 0);
    for point in 1..length {
        position = wrap(usize::from(next[position]) + 1, length);
        if position == 0 {
            return None;
        }
        order[position] = point as u8;
    }
    Some(Ring::new(&order[..length]))
}
