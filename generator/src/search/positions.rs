//! The positions of a cyclic word, as the lanes of a row.

use tdcert_format::MAX_POINTS;

use super::lanes::{Bytes, Lanes};

#[repr(align(32))]
struct Table<const ROWS: usize>([Bytes; ROWS]);

/// Row `32 * gap + value` has `value` in the lanes after `gap`, and 0 in the others.
static RAMPS: Table<{ MAX_POINTS * MAX_POINTS }> = {
    let mut rows = [[0; MAX_POINTS]; MAX_POINTS * MAX_POINTS];
    let mut cell = 0;
    while cell < rows.len() * MAX_POINTS {
        let (row, lane) = (cell / MAX_POINTS, cell % MAX_POINTS);
        if lane > row / MAX_POINTS {
            rows[row][lane] = (row % MAX_POINTS) as u8;
        }
        cell += 1;
    }
    Table(rows)
};

const POSITIONS: Bytes = {
    let mut row = [0; MAX_POINTS];
    let mut lane = 0;
    while lane < MAX_POINTS {
        row[lane] = lane as u8;
        lane += 1;
    }
    row
};

/// The rows that depend on the number of points alone.
#[derive(Clone, Copy)]
pub(super) struct Positions<L: Lanes> {
    pub(super) lanes: L,
    pub(super) points: u8,
    pub(super) next: L::Row,
    pub(super) previous: L::Row,
}

impl<L: Lanes> Positions<L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, points: u8) -> Self {
        let (positions, one, all) = (lanes.load(&POSITIONS), lanes.splat(1), lanes.splat(points));
        let next = lanes.sub(
            lanes.add(positions, one),
            lanes.keep(1 << (points - 1), all),
        );
        let previous = lanes.add(lanes.sub(positions, one), lanes.keep(1, all));
        Positions {
            lanes,
            points,
            next,
            previous,
        }
    }

    /// For each u, a number below 32 that grows on the way round from u to the position in its lane.
    #[inline(always)]
    pub(super) fn steps_to(self, row: L::Row) -> L::Row {
        let l = self.lanes;
        // Counting modulo 32 keeps the cyclic order, whatever the number of points.
        l.and(
            l.sub(row, l.add(l.load(&POSITIONS), l.splat(1))),
            l.splat(31),
        )
    }

    /// For the move that cuts these gaps: where each position comes from, and where each goes.
    #[inline(always)]
    pub(super) fn exchange(self, gaps: [u8; 3]) -> (L::Row, L::Row) {
        let [i, j, k] = sorted(gaps);
        (self.shift(i, j - i, k - j), self.shift(i, k - j, j - i))
    }

    /// The mask of the lanes in use.
    #[inline(always)]
    pub(super) fn all(self) -> u32 {
        u32::MAX >> (32 - self.points)
    }

    /// Each position, with the `back` lanes after `gap` raised by `forth` and the next `forth`
    /// lanes lowered by `back`.
    #[inline(always)]
    fn shift(self, gap: u8, forth: u8, back: u8) -> L::Row {
        let l = self.lanes;
        let raised = l.add(l.load(&POSITIONS), self.ramp(gap, forth));
        let lowered = l.sub(
            self.ramp(gap + forth + back, back),
            self.ramp(gap + back, forth + back),
        );
        l.add(raised, lowered)
    }

    #[inline(always)]
    fn ramp(self, gap: u8, value: u8) -> L::Row {
        self.lanes
            .load(&RAMPS.0[(usize::from(gap) * MAX_POINTS + usize::from(value)) % RAMPS.0.len()])
    }

    #[inline(always)]
    pub(super) fn before(self, position: u8) -> u8 {
        (if position == 0 { self.points } else { position }) - 1
    }

    #[inline(always)]
    pub(super) fn after(self, position: u8) -> u8 {
        if position + 1 == self.points {
            0
        } else {
            position + 1
        }
    }
}

#[inline(always)]
pub(super) fn sorted([a, b, c]: [u8; 3]) -> [u8; 3] {
    let (least, most) = (a.min(b).min(c), a.max(b).max(c));
    [least, a + b + c - least - most, most]
}
