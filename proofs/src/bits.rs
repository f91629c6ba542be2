//! Hints for the Lean checkers, which take them as long numbers.

use std::fmt;

/// A number that is written from its lowest bit up. It prints as a Lean literal.
#[derive(Clone, Default)]
pub struct Bits {
    bytes: Vec<u8>,
    length: usize,
}

impl Bits {
    /// Adds `value`, which must fit in `width` bits.
    pub fn push(&mut self, value: u64, width: usize) {
        assert!(width <= 56 && value >> width == 0, "a hint fits its field");
        let start = self.length / 8;
        let shifted = (value << (self.length % 8)).to_le_bytes();
        self.length += width;
        self.bytes.resize(self.length.div_ceil(8), 0);
        for (byte, new) in self.bytes[start..].iter_mut().zip(shifted) {
            *byte |= new;
        }
    }

    /// Its digits, with no leading zero unless that is all.
    pub fn hexadecimal(&self) -> String {
        let nibbles = self
            .bytes
            .iter()
            .rev()
            .flat_map(|byte| [byte >> 4, byte & 15]);
        let digits = nibbles.skip_while(|&nibble| nibble == 0);
        let text: String = digits
            .map(|nibble| char::from(b"0123456789abcdef"[usize::from(nibble)]))
            .collect();
        format!("{text:0>1}")
    }

    /// The number as a raw Lean literal. Lean would write a plain numeral in decimal too, to have an
    /// error message at hand, and for a long one that takes more time than to read it.
    pub fn raw(&self) -> String {
        format!("(nat_lit {self})")
    }
}

impl From<Vec<u8>> for Bits {
    fn from(bytes: Vec<u8>) -> Self {
        let length = 8 * bytes.len();
        Bits { bytes, length }
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "0x{}", self.hexadecimal())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_fields_are_higher() {
        let mut bits = Bits::default();
        assert_eq!(bits.to_string(), "0x0");
        for (value, width) in [(1, 3), (0x3f, 6), (0, 3), (0xab_cdef_0123_4567, 56), (0, 9)] {
            bits.push(value, width);
        }
        assert_eq!(bits.to_string(), "0xabcdef012345671f9");
    }
}
