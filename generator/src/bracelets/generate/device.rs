//! What `kernel_bracelets.wgsl` needs to do the walk on a device: its table, and many short prefixes.

use super::Generator;
use super::alphabet::{Content, members};
use crate::bracelets::Letter;

/// The most symbols of a word on a device.
const SYMBOLS: usize = 17;
/// A prefix is cut into this many parts at least, to fill the lanes of a GPU.
const PARTS: usize = 1 << 10;
/// But it is cut no further once a part has so few words on average.
const FEWEST_WORDS: u128 = 1 << 10;

/// A standardized prefix, as the shader reads it: its length, and then its symbols.
#[derive(Clone, Copy)]
pub(crate) struct Prefix([u8; SYMBOLS + 3]);

impl Prefix {
    pub(crate) fn question(&self) -> [u32; 5] {
        std::array::from_fn(|word| u32::from_le_bytes(self.0.as_chunks().0[word]))
    }

    fn then(mut self, symbol: u8) -> Self {
        self.0[0] += 1;
        self.0[usize::from(self.0[0])] = symbol;
        self
    }
}

impl Generator {
    /// The kernel's table.
    pub(crate) fn table(&self) -> Vec<u32> {
        self.alphabet.table()
    }

    /// The symbols of `prefix` and what they leave, unless no standardized word starts with it.
    fn spell(&self, prefix: &[Letter]) -> Option<(Prefix, Content)> {
        let alphabet = &self.alphabet;
        let then = |(part, content): (Prefix, Content), letter: &Letter| {
            let mut choices = members(alphabet.choices(content));
            let symbol = choices.find(|&symbol| alphabet.letter[symbol] == *letter)?;
            Some((part.then(symbol), alphabet.take(content, symbol)))
        };
        prefix
            .iter()
            .try_fold((Prefix([0; SYMBOLS + 3]), alphabet.whole), then)
    }

    /// About how many parts `prefix` has if it is cut as finely as [`parts`](Self::parts) ever cuts.
    pub(crate) fn most_parts(&self, prefix: &[Letter]) -> usize {
        let words = |(_, content)| self.alphabet.completions(content);
        (self.spell(prefix).map_or(0, words) / FEWEST_WORDS) as usize
    }

    /// Longer prefixes that share out the words of `prefix`, in order, and the number of those words.
    pub(crate) fn parts(&self, prefix: &[Letter]) -> (Vec<Prefix>, u128) {
        let alphabet = &self.alphabet;
        let children = |&(part, content): &(Prefix, Content)| {
            let child = move |symbol| (part.then(symbol), alphabet.take(content, symbol));
            members(alphabet.choices(content)).map(child)
        };
        let mut level = Vec::from_iter(self.spell(prefix));
        let words = level
            .first()
            .map_or(0, |&(_, content)| alphabet.completions(content));
        while (1..PARTS).contains(&level.len())
            && words > FEWEST_WORDS * level.len() as u128
            && level[0].1.unused != 0
        {
            level = level.iter().flat_map(children).collect();
        }
        (level.into_iter().map(|(part, _)| part).collect(), words)
    }

    pub(crate) fn letters(&self, Prefix(part): &Prefix) -> Vec<Letter> {
        let symbols = &part[1..=part[0].into()];
        Vec::from_iter(symbols.iter().map(|&symbol| self.alphabet.letter[symbol]))
    }
}
