//! Rows in 64-bit words, for any processor.
//!
//! Arithmetic works on eight lanes at once. A look-up goes lane by lane and is most of the work, so there is
//! a type for each of a few widths.

use std::array::from_fn;

use super::{Bytes, Lanes};

/// For patterns of up to `LANES` points, in `WORDS` words. It has no further lanes, and their bits in a
/// mask are 0.
#[derive(Clone, Copy)]
pub(in crate::search) struct Portable<const LANES: usize, const WORDS: usize>;

/// The lowest bit of each byte, its highest, and all but its highest.
const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = ONES << 7;
const LOW: u64 = !HIGH;

/// For each byte, a word with 255 in the place of each of its bits.
static SPREAD: [u64; 256] = {
    let (mut words, mut bit) = ([0; 256], 0);
    while bit < 8 * 256 {
        words[bit / 8] |= ((bit as u64 / 8) >> (bit % 8) & 1) * (255 << (8 * (bit % 8)));
        bit += 1;
    }
    words
};

/// The mask of the lanes whose highest bit is clear.
#[inline(always)]
fn mask<const WORDS: usize>(flags: [u64; WORDS]) -> u32 {
    // The product gathers the highest bits of eight bytes in its top byte.
    let gather =
        |word: usize| ((!flags[word] & HIGH).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32;
    (0..WORDS).fold(0, |mask, word| mask | gather(word) << (8 * word))
}

impl<const LANES: usize, const WORDS: usize> Lanes for Portable<LANES, WORDS> {
    type Row = [u64; WORDS];

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes) -> Self::Row {
        from_fn(|word| u64::from_le_bytes(bytes.as_chunks().0[word]))
    }

    #[inline(always)]
    fn store(self, row: Self::Row) -> Bytes {
        let mut bytes = [0; 32];
        for (eight, word) in bytes.as_chunks_mut().0.iter_mut().zip(row) {
            *eight = word.to_le_bytes();
        }
        bytes
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Row {
        [ONES * u64::from(byte); WORDS]
    }

    #[inline(always)]
    fn look_up(self, table: Self::Row, indices: Self::Row) -> Self::Row {
        let (table, mut row) = (self.store(table), [0; WORDS]);
        for lane in 0..LANES {
            let (word, shift) = (lane / 8, 8 * (lane % 8));
            row[word] |= u64::from(table[(indices[word] >> shift) as usize % 32]) << shift;
        }
        row
    }

    #[inline(always)]
    fn of_next(self, row: Self::Row, points: u8, _: Self::Row) -> Self::Row {
        let above = |word: usize| row.get(word + 1).map_or(0, |next| next << 56);
        let last = self.keep(1 << (points - 1), [!0; WORDS]);
        let first = self.splat(row[0] as u8);
        from_fn(|word| (row[word] >> 8 | above(word)) & !last[word] | first[word] & last[word])
    }

    #[inline(always)]
    fn of_previous(self, row: Self::Row, points: u8, _: Self::Row) -> Self::Row {
        let last = u64::from(self.store(row)[usize::from(points - 1) % 32]);
        from_fn(|word| row[word] << 8 | word.checked_sub(1).map_or(last, |below| row[below] >> 56))
    }

    #[inline(always)]
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row {
        from_fn(|word| ((a[word] & LOW) + (b[word] & LOW)) ^ (a[word] ^ b[word]) & HIGH)
    }

    #[inline(always)]
    fn sub(self, a: Self::Row, b: Self::Row) -> Self::Row {
        from_fn(|word| ((a[word] | HIGH) - (b[word] & LOW)) ^ (a[word] ^ !b[word]) & HIGH)
    }

    #[inline(always)]
    fn and(self, a: Self::Row, b: Self::Row) -> Self::Row {
        from_fn(|word| a[word] & b[word])
    }

    #[inline(always)]
    fn or(self, a: Self::Row, b: Self::Row) -> Self::Row {
        from_fn(|word| a[word] | b[word])
    }

    #[inline(always)]
    fn equal(self, a: Self::Row, b: Self::Row) -> u32 {
        let differences: Self::Row = from_fn(|word| a[word] ^ b[word]);
        mask(differences.map(|bits| ((bits & LOW) + LOW) | bits))
    }

    #[inline(always)]
    fn less(self, a: Self::Row, b: Self::Row) -> u32 {
        mask::<WORDS>(from_fn(|word| (a[word] | HIGH).wrapping_sub(b[word])))
    }

    #[inline(always)]
    fn keep(self, mask: u32, row: Self::Row) -> Self::Row {
        from_fn(|word| row[word] & SPREAD[usize::from(mask.to_le_bytes()[word])])
    }
}
