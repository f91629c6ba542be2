//! Rows in pairs of NEON registers.

#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::mem::transmute;

use super::{Bytes, Lanes};

#[derive(Clone, Copy)]
pub(in crate::search) struct Neon(());

impl Neon {
    pub(in crate::search) fn detect() -> Option<Self> {
        cfg!(all(target_feature = "neon", target_endian = "little")).then_some(Neon(()))
    }

    /// In each lane, its bit in its byte of a mask.
    #[inline(always)]
    fn bits(self) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set.
        unsafe { vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)) }
    }

    /// The mask of the lanes that hold 255. The others hold 0.
    #[inline(always)]
    fn mask(self, flags: uint8x16x2_t) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            // Adding neighbours three times gathers the bits of each eight lanes.
            let pairs = vpaddq_u8(
                vandq_u8(flags.0, self.bits()),
                vandq_u8(flags.1, self.bits()),
            );
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
    }
}

/// Applies an instruction to both halves of two rows.
macro_rules! halves {
    ($instruction:ident, $a:expr, $b:expr) => {
        // SAFETY: this is used only where a `Neon` proves the instruction set.
        unsafe { uint8x16x2_t($instruction($a.0, $b.0), $instruction($a.1, $b.1)) }
    };
}

impl Lanes for Neon {
    type Row = uint8x16x2_t;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> Self::Row {
        // SAFETY: both types are 32 bytes, with no invalid values.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn store(self, row: Self::Row) -> Bytes {
        // SAFETY: as in `load`.
        unsafe { transmute(row) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Row {
        // SAFETY: `self` proves the instruction set.
        unsafe { uint8x16x2_t(vdupq_n_u8(byte), vdupq_n_u8(byte)) }
    }

    #[inline(always)]
    fn look_up(self, table: Self::Row, indices: Self::Row) -> Self::Row {
        let indices = self.and(indices, self.splat(31));
        // SAFETY: `self` proves the instruction set.
        unsafe { uint8x16x2_t(vqtbl2q_u8(table, indices.0), vqtbl2q_u8(table, indices.1)) }
    }

    #[inline(always)]
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row {
        halves!(vaddq_u8, a, b)
    }

    #[inline(always)]
    fn sub(self, a: Self::Row, b: Self::Row) -> Self::Row {
        halves!(vsubq_u8, a, b)
    }

    #[inline(always)]
    fn and(self, a: Self::Row, b: Self::Row) -> Self::Row {
        halves!(vandq_u8, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Row, b: Self::Row) -> Self::Row {
        halves!(vorrq_u8, a, b)
    }

    #[inline(always)]
    fn equal(self, a: Self::Row, b: Self::Row) -> u32 {
        self.mask(halves!(vceqq_u8, a, b))
    }

    #[inline(always)]
    fn less(self, a: Self::Row, b: Self::Row) -> u32 {
        self.mask(halves!(vcltq_u8, a, b))
    }

    #[inline(always)]
    fn keep(self, mask: u32, row: Self::Row) -> Self::Row {
        // SAFETY: `self` proves the instruction set.
        let bytes = unsafe { vreinterpretq_u8_u32(vdupq_n_u32(mask)) };
        let eighths = self.load(&std::array::from_fn(|lane| lane as u8 / 8));
        let spread = halves!(vqtbl1q_u8, (bytes, bytes), eighths);
        let bits = (self.bits(), self.bits());
        self.and(row, halves!(vtstq_u8, spread, bits))
    }
}
