//! Rows with the byte permutes and mask registers of AVX-512.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::{Bytes, Lanes};

#[derive(Clone, Copy)]
pub(in crate::search) struct Avx512(Avx2);

impl Avx512 {
    pub(in crate::search) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi");
        Avx2::detect().filter(|_| found).map(Avx512)
    }
}

impl Lanes for Avx512 {
    type Row = __m256i;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512bw,avx512vl,avx512vbmi")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves the instruction set.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> __m256i {
        self.0.load(bytes)
    }

    #[inline(always)]
    fn store(self, row: __m256i) -> Bytes {
        self.0.store(row)
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        self.0.splat(byte)
    }

    #[inline(always)]
    fn look_up(self, table: __m256i, indices: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_permutexvar_epi8(indices, table) }
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.sub(a, b)
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.and(a, b)
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.or(a, b)
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_cmpeq_epi8_mask(a, b) }
    }

    #[inline(always)]
    fn less(self, a: __m256i, b: __m256i) -> u32 {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_cmplt_epi8_mask(a, b) }
    }

    #[inline(always)]
    fn keep(self, mask: u32, row: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_maskz_mov_epi8(mask, row) }
    }
}
