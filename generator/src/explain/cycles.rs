//! The moves that the paper's lemmas find in the cycles of ω (SPEC.md, "Lemmas of the paper").

use tdcert_format::{Permutation, Transposition};

use crate::bracelets::{self, CyclicTargetPair};

/// The cycles of one permutation. Its points are 0 and its values.
pub struct Cycles {
    pub pair: CyclicTargetPair,
    /// The current order, from 0.
    order: Vec<usize>,
    cycles: Vec<Vec<usize>>,
}

/// One cycle with the points outside it deleted (P4).
pub struct Local {
    /// The points of the cycle, in the current order.
    points: Vec<usize>,
    /// The place in `points` of the image of the first. For a power of the current cycle, this is
    /// its exponent.
    pub power: u8,
    /// The instance on those points, or none if the cycle is exceptional.
    pub permutation: Option<Permutation>,
}

impl Cycles {
    pub fn new(permutation: &Permutation) -> Self {
        let values = permutation.values().iter().map(|&value| value.into());
        let order: Vec<usize> = [0].into_iter().chain(values).collect();
        let pair = CyclicTargetPair::from_one_line(&order[1..]).expect("it is a permutation");
        let cycles = pair.omega().cycles();
        Cycles {
            pair,
            order,
            cycles,
        }
    }

    /// The first oriented cycle of this length.
    pub fn oriented(&self, length: u8) -> Option<&[usize]> {
        let is_oriented = |cycle: &[usize]| {
            let mut pairs = cycle[1..].windows(2);
            pairs.any(|two| self.pair.is_applicable([cycle[0], two[0], two[1]]))
        };
        let mut cycles = self.cycles.iter().map(Vec::as_slice);
        cycles.find(|cycle| cycle.len() == length.into() && is_oriented(cycle))
    }

    /// The first qualifying move of an odd cycle (P3). That of a 3-cycle clears it (P1).
    pub fn qualifying_move(&self, cycle: &[usize]) -> Option<Transposition> {
        let k = cycle.len();
        let thirds = |a| (2..k).step_by(2).map(move |m| [a, a + 1, a + m]);
        let triples = (0..k).flat_map(thirds);
        self.first_applicable(triples.map(|triple| triple.map(|index| cycle[index % k])))
    }

    /// A move that turns the first two even cycles into a fixed point and one odd cycle (P2).
    pub fn even_pair_reduction(&self) -> Option<Transposition> {
        let mut even = self.cycles.iter().filter(|cycle| cycle.len() % 2 == 0);
        let (first, other) = (even.next()?, even.next()?[0]);
        self.first_applicable(
            first
                .iter()
                .map(|&a| [a, self.pair.omega().image(a), other]),
        )
    }

    pub fn local(&self, cycle: &[usize]) -> Local {
        let mut points = self.order.clone();
        points.retain(|point| cycle.contains(point));
        let renamed: Vec<usize> = cycle.iter().map(|&point| place(&points, point)).collect();
        let omega = bracelets::Permutation::from_cycles(cycle.len(), &[&renamed])
            .expect("the places are distinct");
        let power = omega.image(0) as u8;
        let current = bracelets::Permutation::standard_cycle(cycle.len());
        let permutation = CyclicTargetPair::new(omega, current).ok().and_then(|pair| {
            let values = pair.one_line().into_iter();
            Permutation::new(values.map(|value| value as u8).collect()).ok()
        });
        Local {
            points,
            power,
            permutation,
        }
    }

    /// The moves on the whole permutation that cut before the same points as `moves` do in `local`.
    pub fn lift(&self, local: &Local, moves: &[Transposition]) -> Vec<Transposition> {
        let (mut points, mut order) = (local.points.clone(), self.order.clone());
        let lift = |&step: &Transposition| {
            let cuts = [step.i, step.j, step.k].map(|at| points[usize::from(at) % points.len()]);
            let lifted = cutting_before(&order, cuts);
            for (order, step) in [(&mut points, step), (&mut order, lifted)] {
                order[step.i.into()..step.k.into()].rotate_left((step.j - step.i).into());
            }
            lifted
        };
        moves.iter().map(lift).collect()
    }

    fn first_applicable(&self, mut all: impl Iterator<Item = [usize; 3]>) -> Option<Transposition> {
        let points = all.find(|&points| self.pair.is_applicable(points))?;
        Some(cutting_before(&self.order, points))
    }
}

/// The move that cuts `order` before three of its points. The cut before its first is at its end.
fn cutting_before(order: &[usize], points: [usize; 3]) -> Transposition {
    let mut places = points.map(|point| 1 + place(&order[1..], point) as u16);
    places.sort_unstable();
    let [i, j, k] = places;
    Transposition { i, j, k }
}

/// The number of points before `point`, which is all of them if it is not there.
fn place(order: &[usize], point: usize) -> usize {
    order.iter().take_while(|&&other| other != point).count()
}
