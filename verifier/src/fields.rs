//! The fields of a payload (SPEC.md, "Layout"). No read passes the end of its input.

use super::refusal::{Check, require};

/// The bytes that are still unread.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn take(&mut self, count: u64) -> Check<&'a [u8]> {
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let taken = self.0.split_off(..count);
        taken.ok_or("payload: a field runs past the end of the chunk")
    }

    pub fn byte(&mut self) -> Check<u8> {
        Ok(self.take(1)?[0])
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

    pub fn end(&self) -> Check {
        require(self.0.is_empty(), "payload: bytes follow the last field")
    }
}
