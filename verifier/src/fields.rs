//! The fields of a payload (SPEC.md, "Layout"). No read passes the end of its input.

use super::check::{Check, require};
use super::order::is_permutation;

const SHORT: &str = "payload: a field runs past the end of the chunk";

pub struct Fields<'a> {
    pub payload: &'a [u8],
    /// The end of the payload that is still unread.
    pub rest: &'a [u8],
}

impl<'a> Fields<'a> {
    pub fn new(payload: &'a [u8]) -> Self {
        let rest = payload;
        Fields { payload, rest }
    }

    /// The bytes that have been read.
    pub fn head(&self) -> &'a [u8] {
        &self.payload[..self.payload.len() - self.rest.len()]
    }

    pub fn take(&mut self, count: u64) -> Check<&'a [u8]> {
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        self.rest.split_off(..count).ok_or(SHORT)
    }

    pub fn byte(&mut self) -> Check<u8> {
        self.rest.split_off_first().copied().ok_or(SHORT)
    }

    /// Nine bytes hold 63 bits, so the value cannot wrap.
    pub fn number(&mut self) -> Check<u64> {
        let mut value = 0;
        for place in 0..9 {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << (7 * place);
            if byte < 0x80 {
                require(byte != 0 || place == 0, "number: it is padded with zeros")?;
                return Ok(value);
            }
        }
        Err("number: it has more than nine bytes")
    }

    pub fn bytes(&mut self) -> Check<&'a [u8]> {
        let count = self.number()?;
        self.take(count)
    }

    pub fn permutation(&mut self) -> Check<&'a [u8]> {
        let values = Some(self.bytes()?).filter(|values| is_permutation(values));
        values.ok_or("permutation: it must list 1 to n <= 255")
    }

    pub fn permutations(&mut self) -> Check<Vec<&'a [u8]>> {
        (0..self.number()?).map(|_| self.permutation()).collect()
    }

    pub fn end(&self) -> Check {
        require(self.rest.is_empty(), "payload: bytes follow the last field")
    }
}
