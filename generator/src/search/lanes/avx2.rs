//! Rows in AVX2 registers.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Bytes, Lanes};

#[derive(Clone, Copy)]
pub(in crate::search) struct Avx2(());

impl Avx2 {
    pub(in crate::search) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Avx2(()))
    }
}

impl Lanes for Avx2 {
    type Row = __m256i;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves the instruction set.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> __m256i {
        // SAFETY: `self` proves the instruction set, and `bytes` is 32 readable bytes.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, row: __m256i) -> Bytes {
        // SAFETY: both types are 32 bytes, with no invalid values.
        unsafe { std::mem::transmute(row) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn look_up(self, table: __m256i, indices: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            // A byte shuffle stays within 16 lanes, so look in both halves and choose by bit 4.
            let low = _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x00>(table, table), indices);
            let high =
                _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x11>(table, table), indices);
            _mm256_blendv_epi8(low, high, _mm256_slli_epi16::<3>(indices))
        }
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_add_epi8(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32 }
    }

    #[inline(always)]
    fn less(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_movemask_epi8(_mm256_cmpgt_epi8(b, a)) as u32 }
    }

    #[inline(always)]
    fn keep(self, mask: u32, row: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            const ONES: i64 = 0x0101_0101_0101_0101;
            let parts = _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES);
            let spread = _mm256_shuffle_epi8(_mm256_set1_epi32(mask as i32), parts);
            let bits = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            _mm256_and_si256(row, _mm256_cmpeq_epi8(_mm256_and_si256(spread, bits), bits))
        }
    }
}
