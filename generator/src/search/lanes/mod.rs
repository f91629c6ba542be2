//! A row of 32 bytes, one for each position of a word, in each instruction set.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
#[cfg(target_arch = "aarch64")]
pub(super) mod neon;
pub(super) mod portable;

use tdcert_format::MAX_POINTS;

pub(super) type Bytes = [u8; MAX_POINTS];

/// The operations on rows. A value of this type is proof that the processor has them.
///
/// All must be inlined into [`enable`](Lanes::enable). A mask has one bit a lane.
pub(super) trait Lanes: Copy {
    type Row: Copy;

    /// Runs `work` with the instruction set enabled. It must be a closure that is always inlined.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;

    fn load(self, bytes: &Bytes) -> Self::Row;
    fn store(self, row: Self::Row) -> Bytes;
    fn splat(self, byte: u8) -> Self::Row;
    /// `table[index % 32]` in each lane, for indices below 128.
    fn look_up(self, table: Self::Row, indices: Self::Row) -> Self::Row;
    /// The look-up of `next`, which has the position after each one in a cyclic word of so many points. The
    /// lanes past those may get any lane's value, or 0.
    #[inline(always)]
    fn of_next(self, row: Self::Row, _points: u8, next: Self::Row) -> Self::Row {
        self.look_up(row, next)
    }
    /// The same for the position before each one.
    #[inline(always)]
    fn of_previous(self, row: Self::Row, _points: u8, previous: Self::Row) -> Self::Row {
        self.look_up(row, previous)
    }
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn sub(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn and(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn or(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// The lanes where `a == b`.
    fn equal(self, a: Self::Row, b: Self::Row) -> u32;
    /// The lanes where `a < b`, for bytes below 128.
    fn less(self, a: Self::Row, b: Self::Row) -> u32;
    /// `row` in the lanes of `mask`, and 0 in the others.
    fn keep(self, mask: u32, row: Self::Row) -> Self::Row;
}
