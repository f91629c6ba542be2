//! Rows as plain arrays, for any processor.

use std::array::from_fn;

use super::{Bytes, Lanes};

#[derive(Clone, Copy)]
pub(in crate::search) struct Portable;

#[inline(always)]
fn mask(test: impl Fn(usize) -> bool) -> u32 {
    let flags: Bytes = from_fn(|lane| test(lane).into());
    // The product gathers the low bits of eight bytes in its top byte.
    let gather = |eight: &[u8; 8]| {
        (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    u32::from_le_bytes(from_fn(|part| gather(&flags.as_chunks().0[part])))
}

impl Lanes for Portable {
    type Row = Bytes;

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> Bytes {
        *bytes
    }

    #[inline(always)]
    fn store(self, row: Bytes) -> Bytes {
        row
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Bytes {
        [byte; 32]
    }

    #[inline(always)]
    fn look_up(self, table: Bytes, indices: Bytes) -> Bytes {
        from_fn(|lane| table[usize::from(indices[lane] % 32)])
    }

    #[inline(always)]
    fn add(self, a: Bytes, b: Bytes) -> Bytes {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(always)]
    fn sub(self, a: Bytes, b: Bytes) -> Bytes {
        from_fn(|lane| a[lane].wrapping_sub(b[lane]))
    }

    #[inline(always)]
    fn and(self, a: Bytes, b: Bytes) -> Bytes {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(always)]
    fn or(self, a: Bytes, b: Bytes) -> Bytes {
        from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> u32 {
        mask(|lane| a[lane] == b[lane])
    }

    #[inline(always)]
    fn less(self, a: Bytes, b: Bytes) -> u32 {
        mask(|lane| a[lane] < b[lane])
    }

    #[inline(always)]
    fn keep(self, mask: u32, row: Bytes) -> Bytes {
        let parts = mask.to_le_bytes().map(|part| [part; 8]);
        from_fn(|lane| {
            if parts[lane / 8][lane % 8] >> (lane % 8) & 1 == 1 {
                row[lane]
            } else {
                0
            }
        })
    }
}
