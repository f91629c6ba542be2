//! One proof on many machines.
//!
//! Every shard goes through the whole ledger. The proof of each lemma is cut into numbered
//! tasks, and a shard solves and stores those that are dealt to it. The merge goes through the ledger
//! once more, and reads each task where a single run would solve it. So it writes the same bytes.

mod reader;
mod record;
mod writer;

use std::fmt;
use std::str::FromStr;

pub use reader::Shards;
pub(crate) use reader::Solved;
pub(crate) use record::{Attempt, MAGIC, encode};
pub(crate) use writer::{ShardWriter, Share};

/// The most shards of one proof.
const MAX_SHARDS: u16 = 4096;

/// Part I of K, counted from 0. It is parsed from `I/K`, and prints so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u16,
    count: u16,
}

impl Shard {
    /// Part `index` of `count`, if there is such a part and `count` is at most 4096.
    pub fn new(index: u16, count: u16) -> Option<Self> {
        (index < count && count <= MAX_SHARDS).then_some(Shard { index, count })
    }

    /// I.
    pub fn index(self) -> u16 {
        self.index
    }

    /// K.
    pub fn count(self) -> u16 {
        self.count
    }

    /// Whether `task` is dealt to this shard. Neighbouring tasks tend to be alike, so each K in a row
    /// go to the K shards. The turn starts elsewhere each time, as sizes also repeat among siblings.
    fn has(self, task: usize) -> bool {
        let (task, count) = (task as u64, u64::from(self.count));
        let first = (task / count).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (first + task) % count == self.index.into()
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = |(index, count): (&str, &str)| {
            Shard::new(index.trim().parse().ok()?, count.trim().parse().ok()?)
        };
        text.split_once('/').and_then(parse).ok_or_else(|| {
            format!("write I/K, with K from 1 to {MAX_SHARDS} and I from 0 to K - 1")
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
