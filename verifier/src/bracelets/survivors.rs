//! The odd-cycle search (SPEC.md, "Lemmas of the paper").
//!
//! It lists every oriented k-cycle that has no qualifying move by P3. A prefix is dropped only if
//! three of its points meet P3, or if it fails the half-turn test, which P3 implies.

use std::{array::from_fn, iter::successors};

use super::super::check::{Check, require};
use super::super::class::Padded;

/// The survivors of one length.
#[derive(Default)]
pub struct Survivors {
    /// The targets of those that are not exceptional, in order.
    pub targets: Vec<Padded>,
    /// The exponents of those that are, in order.
    pub exceptional: Vec<usize>,
}

pub fn survivors(k: usize) -> Check<Survivors> {
    let (mut cycles, mut found) = (Vec::new(), Survivors::default());
    extend(&mut vec![0], k as u8, &mut cycles);
    // The unoriented cycle goes from 0 to the greatest point, and then down.
    cycles.retain(|cycle| !cycle[1..].iter().rev().is_sorted());
    for cycle in cycles {
        let mut image = vec![0; k];
        for at in 0..k {
            image[usize::from(cycle[at])] = cycle[(at + 1) % k];
        }
        let rho = |&point: &u8| Some(image[(usize::from(point) + 1) % k]).filter(|&next| next != 0);
        let target: Vec<u8> = successors(Some(0), rho).collect();
        if target.len() == k {
            let padded = from_fn(|at| *target.get(at).unwrap_or(&0));
            found.targets.push(padded);
        } else {
            let power = usize::from(image[0]);
            let is_power = (0..k).all(|point| usize::from(image[point]) == (point + power) % k);
            require(is_power, "uncovered: an exceptional survivor is no power")?;
            found.exceptional.push(power);
        }
    }
    found.targets.sort();
    Ok(found)
}

fn extend(cycle: &mut Vec<u8>, k: u8, found: &mut Vec<Vec<u8>>) {
    let ahead = |from: u8, to: u8| if to < from { to + k - from } else { to - from };
    // Whether the points at places i, i + 1 and j of the cycle lie in this order round the circle.
    let qualifies = |cycle: &[u8], i: usize, j: usize| {
        let [a, b, c] = [i, i + 1, j].map(|place| cycle[place % usize::from(k)]);
        ahead(a, b) < ahead(a, c)
    };
    let (last, whole) = (cycle.len() - 1, usize::from(k));
    let ends_last = |m: usize| qualifies(cycle, last - m, last);
    if (2..=last).step_by(2).any(ends_last) {
        return;
    }
    if cycle.len() == whole {
        let at = |i: usize| (2..whole).step_by(2).any(|m| qualifies(cycle, i, i + m));
        found.extend((!(0..whole).any(at)).then(|| cycle.clone()));
    }
    for next in 1..k {
        if ahead(cycle[last], next) > k / 2 && !cycle.contains(&next) {
            cycle.push(next);
            extend(cycle, k, found);
            cycle.pop();
        }
    }
}
