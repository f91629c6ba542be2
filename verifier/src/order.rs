//! The norm of a permutation, and its contraction (SPEC.md, Facts 2 and 4).
//!
//! An order is a permutation with 0 before it. It stands for the instance with that current order,
//! and with the target 0, 1, 2 and so on.

/// The cycles of sigma, which sends each point x to the point before x + 1.
pub struct Cycles {
    /// For each point, the least point of its cycle. That is the cycle's name.
    names: [u8; 256],
    /// For each name, the length of its cycle.
    lengths: [u16; 256],
    /// The sum of half the length, rounded down, of each cycle.
    pub norm: usize,
}

impl Cycles {
    pub fn new(order: &[u8]) -> Self {
        let mut sigma = [None; 256];
        for pair in order.windows(2) {
            sigma[usize::from(pair[1] - 1)] = Some(pair[0]);
        }
        sigma[order.len() - 1] = order.last().copied();

        let (mut names, mut lengths, mut norm) = ([0; 256], [0; 256], 0);
        for (name, length) in lengths[..order.len()].iter_mut().enumerate() {
            let mut x = name;
            while let Some(next) = sigma[x].take() {
                names[x] = name as u8;
                *length += 1;
                x = next.into();
            }
            norm += usize::from(*length / 2);
        }
        Cycles {
            names,
            lengths,
            norm,
        }
    }

    pub fn name(&self, point: u8) -> usize {
        self.names[usize::from(point)].into()
    }

    pub fn is_odd(&self, point: u8) -> bool {
        self.lengths[self.name(point)] % 2 == 1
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
