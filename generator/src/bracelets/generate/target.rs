//! The target cycle of a generated word, as an order of its positions.

use super::{
    alphabet::{Alphabet, Table},
    tail::Order,
    walk::Spelling,
};
use crate::bracelets::MAX_SYMBOLS;

/// 0, ρ(0), ρ²(0) and so on for `spelling` with its tail put in `order`, and then zeros.
#[inline]
#[allow(unsafe_code)]
pub(super) fn target(alphabet: &Alphabet, spelling: &Spelling, order: &Order) -> [u8; MAX_SYMBOLS] {
    #[cfg(target_arch = "x86_64")]
    if alphabet.size <= 16 && is_x86_feature_detected!("sse4.1") {
        // SAFETY: the processor has SSE4.1, which is all that the function requires.
        return unsafe { by_shuffles(alphabet, spelling, order) };
    }
    portable(alphabet, &order.arrange(&spelling.word, alphabet.size))
}

#[inline(never)]
fn portable(alphabet: &Alphabet, word: &Table<u8>) -> [u8; MAX_SYMBOLS] {
    let (mut position, mut rho) = (Table::default(), Table::default());
    for here in 0..alphabet.size {
        position[word[here]] = here;
    }
    let mut previous = alphabet.size - 1;
    for here in 0..alphabet.size {
        rho[previous] = position[alphabet.omega[word[here]]];
        previous = here;
    }
    let mut target = [0; MAX_SYMBOLS];
    let mut here = 0;
    for entry in &mut target[1..usize::from(alphabet.size)] {
        here = rho[here];
        *entry = here;
    }
    target
}

/// The same for up to 16 symbols, with each permutation held in one register.
#[cfg(target_arch = "x86_64")]
#[inline]
#[target_feature(enable = "sse4.1")]
#[allow(unsafe_code)]
fn by_shuffles(alphabet: &Alphabet, spelling: &Spelling, order: &Order) -> [u8; MAX_SYMBOLS] {
    use std::{arch::x86_64::*, mem::transmute};

    // SAFETY: both types are 16 bytes, and any bytes are valid for either.
    let load = |bytes: [u8; 16]| unsafe { transmute::<[u8; 16], __m128i>(bytes) };
    let table = |table: &Table<u8>| load(table.first_lanes());
    let compose = |second, first| _mm_shuffle_epi8(second, first);
    let lanes = load([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    let size = _mm_set1_epi8(alphabet.size as i8);

    // A negative index selects 0, so the positions before the tail stay where they are.
    let start = _mm_subs_epu8(size, _mm_set1_epi8(super::tail::TAIL as i8));
    let on_positions = |slots: [u8; 8]| {
        let slots = _mm_cvtsi64_si128(i64::from_le_bytes(slots));
        _mm_add_epi8(
            compose(slots, _mm_sub_epi8(lanes, start)),
            _mm_min_epu8(lanes, start),
        )
    };
    let word = compose(table(&spelling.word), on_positions(order.slots));
    let position = compose(on_positions(order.places), table(&spelling.position));
    let next = _mm_add_epi8(lanes, _mm_set1_epi8(1));
    let beta = _mm_and_si128(next, _mm_cmplt_epi8(next, size));
    let mut power = compose(
        compose(position, table(&alphabet.omega)),
        compose(word, beta),
    );

    // Lane k applies ρ, ρ², ρ⁴ and ρ⁸ to 0 as the bits of k say.
    let mut target = _mm_setzero_si128();
    for bit in 0..4 {
        let bit = _mm_set1_epi8(1 << bit);
        let chosen = _mm_cmpeq_epi8(_mm_and_si128(lanes, bit), bit);
        target = _mm_blendv_epi8(target, compose(power, target), chosen);
        power = compose(power, power);
    }
    let target = _mm_and_si128(target, _mm_cmplt_epi8(lanes, size));
    let mut padded = [0; MAX_SYMBOLS];
    // SAFETY: as for `load`.
    padded[..16].copy_from_slice(&unsafe { transmute::<__m128i, [u8; 16]>(target) });
    padded
}
