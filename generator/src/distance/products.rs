//! A lower bound on the distance from the parity of inversions.
//!
//! For a set x of items, let q(x) be the number of inversions within x, modulo 2. This is a quadratic
//! form over GF(2), which is 0 once the items are sorted. A move that exchanges blocks A and B adds
//! |x ∩ A| · |x ∩ B| to it, a product of two linear forms. So the distance is at least the fewest
//! such products that add up to q.
//!
//! If q has rank 2h, that takes h products or more. With exactly h, their 2h factors are independent,
//! so q is 0 on its radical and has Arf invariant 0. Any other q takes h + 1.
//!
//! This is one more than the norm for about half of the permutations whose cycles are all odd, where
//! a search would have to try every order of moves to find that out.

/// A set of points, in so many words.
type Bits<const WORDS: usize> = [u64; WORDS];

fn has<const WORDS: usize>(bits: &Bits<WORDS>, point: usize) -> bool {
    bits[point / 64 % WORDS] >> (point % 64) & 1 == 1
}

fn flip<const WORDS: usize>(bits: &mut Bits<WORDS>, point: usize) {
    bits[point / 64 % WORDS] ^= 1 << (point % 64);
}

fn add_if<const WORDS: usize>(bits: &mut Bits<WORDS>, condition: bool, other: &Bits<WORDS>) {
    let mask = u64::from(condition).wrapping_neg();
    for (word, other) in bits.iter_mut().zip(other) {
        *word ^= other & mask;
    }
}

/// The fewest products for an order of the points from 0, of which there are at most `N`.
pub(super) fn fewest<const N: usize>(order: &[u8]) -> usize {
    if N <= 64 {
        fewest_in::<N, 1>(order)
    } else {
        fewest_in::<N, 4>(order)
    }
}

fn fewest_in<const N: usize, const WORDS: usize>(order: &[u8]) -> usize {
    // Row a holds each b for which q has the term ab: those before a or below it, but not both.
    let mut rows = [[0_u64; WORDS]; N];
    let rows = &mut rows[..order.len()];
    let (mut before, mut below) = ([0; WORDS], [0; WORDS]);
    for (rank, &point) in order.iter().enumerate() {
        add_if(&mut rows[usize::from(point)], true, &before);
        add_if(&mut rows[rank], true, &below);
        flip(&mut before, point.into());
        flip(&mut below, rank);
    }

    // With A and B free of a and b, ab + aA + bB = (a + B)(b + A) + AB. Each round takes out one
    // such product, and leaves AB. The constant terms of A and B are the bits a and b of `linear`.
    let (mut products, mut linear, mut arf) = (0, [0; WORDS], false);
    for a in 0..rows.len() {
        let Some(word) = rows[a].iter().position(|&word| word != 0) else {
            continue;
        };
        let b = 64 * word + rows[a][word].trailing_zeros() as usize;
        let (with_a, with_b) = (rows[a], rows[b]);
        let (alone_a, alone_b) = (has(&linear, a), has(&linear, b));
        // As `with_a` holds b and `with_b` holds a, these sums also clear a and b everywhere.
        for (c, row) in rows.iter_mut().enumerate().skip(a) {
            add_if(row, has(&with_a, c), &with_b);
            add_if(row, has(&with_b, c), &with_a);
        }
        let squares = std::array::from_fn(|word| with_a[word] & with_b[word]);
        add_if(&mut linear, true, &squares);
        add_if(&mut linear, alone_a, &with_b);
        add_if(&mut linear, alone_b, &with_a);
        arf ^= alone_a && alone_b;
        products += 1;
    }
    products + usize::from(arf || linear != [0; WORDS])
}
