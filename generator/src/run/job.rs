//! Everything that decides the bytes of a certificate. Two runs may share work only if it is equal.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::options::{Method, ProveOptions, REPEATS_FROM, Theorem};
use super::ratio::Ratio;
use super::shards::Shard;

/// A digest of all the source code that decides the bytes, from `build.rs`.
const BUILD: &str = env!("TDCERT_SOURCE_DIGEST");

/// How an unfinished certificate or shard starts.
pub(crate) const UNFINISHED: &[u8; 4] = b"\x89TDP";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job {
    pub(crate) build: String,
    pub(crate) command: Command,
    /// The root hash of the certificate that is reused.
    pub(crate) reuse: Option<String>,
}

/// A theorem and the options that change its certificate. Its four bytes fit in the header of an
/// unfinished file, which can thus name the command that finishes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Command {
    /// The kind of theorem in the bits of `KIND`, and the other flags below.
    flags: u8,
    /// The size and `at_most`, or the two numbers of a ratio.
    numbers: [u8; 2],
    repeats_from: u8,
}

const KIND: u8 = 3;
const AT_MOST: u8 = 4;
const BRACELETS: u8 = 8;
const REUSE: u8 = 16;
const FIRST_RULES: u8 = 32;
const SHARD: u8 = 64;

impl Job {
    pub(crate) fn new(theorem: Theorem, options: &ProveOptions) -> Self {
        // No `..` here: whoever adds an option must say whether it changes the bytes.
        let ProveOptions {
            at_most,
            method,
            repeats_from,
            ref reuse,
            rules: _,
            backend: _,
            warn: _,
            cancel: _,
            note: _,
        } = *options;
        // A diametral list ends with a later rule.
        let has_first_rules =
            !options.has_later_rules() && !matches!(theorem, Theorem::Diametral(_));
        let flag = |flag: u8, is_set: bool| flag * u8::from(is_set);
        let repeats_from = repeats_from.unwrap_or(REPEATS_FROM);
        let (flags, numbers, repeats_from) = match theorem {
            Theorem::Diameters(size) => (
                flag(AT_MOST, at_most.is_some()) | flag(BRACELETS, method == Method::Bracelets),
                [size, at_most.unwrap_or(0)],
                repeats_from,
            ),
            Theorem::Bound(ratio) => (1, ratio.terms(), repeats_from),
            Theorem::Diametral(size) => (2, [size, 0], 1),
        };
        Job {
            build: BUILD.into(),
            command: Command {
                flags: flags | flag(REUSE, reuse.is_some()) | flag(FIRST_RULES, has_first_rules),
                numbers,
                repeats_from,
            },
            reuse: reuse.as_ref().map(|earlier| earlier.root().to_string()),
        }
    }

    /// What stands in place of the header of its certificate, or of one of its shards, until that file
    /// is finished: [`UNFINISHED`], the command, a digest of the whole job, and the shard.
    pub(crate) fn mark(&self, shard: Option<Shard>) -> Vec<u8> {
        let mut command = self.command;
        command.flags |= SHARD * u8::from(shard.is_some());
        let digest: [u8; 32] = Sha256::digest(encoded(self)).into();
        let part = shard.map(|shard| [shard.index(), shard.count()].map(u16::to_le_bytes));
        let part = part.as_ref().map_or(&[][..], |part| part.as_flattened());
        [UNFINISHED, &encoded(&command)[..], &digest[..4], part].concat()
    }
}

/// The command line that wrote the file which starts with the [mark](Job::mark) `start`.
pub(super) fn command_line(start: &[u8]) -> Option<String> {
    let (command, rest): (Command, _) =
        postcard::take_from_bytes(start.strip_prefix(UNFINISHED)?).ok()?;
    command.theorem()?;
    if command.flags & SHARD == 0 {
        return Some(format!("tdcert {command}"));
    }
    let number = |at: usize| Some(u16::from_le_bytes(*rest.get(at..)?.first_chunk()?));
    let shard = Shard::new(number(4)?, number(6)?)?;
    Some(format!("tdcert {command} --shard {shard}"))
}

fn encoded(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("a vector takes any bytes")
}

impl Command {
    /// There is none if the bytes are not those of a command.
    pub(crate) fn theorem(self) -> Option<Theorem> {
        let [first, second] = self.numbers;
        match self.flags & KIND {
            _ if self.flags >= 2 * SHARD || !(1..32).contains(&first) => None,
            0 => Some(Theorem::Diameters(first)),
            1 => Ratio::new(first, second).ok().map(Theorem::Bound),
            2 => Some(Theorem::Diametral(first)),
            _ => None,
        }
    }

    pub(crate) fn at_most(self) -> Option<u8> {
        (self.flags & AT_MOST != 0).then_some(self.numbers[1])
    }

    /// `options`, with those that the command holds put in.
    pub(crate) fn options(self, options: &ProveOptions) -> ProveOptions {
        ProveOptions {
            at_most: self.at_most(),
            method: [Method::Patterns, Method::Bracelets][usize::from(self.flags & BRACELETS != 0)],
            repeats_from: Some(self.repeats_from),
            rules: (self.flags & FIRST_RULES != 0).then_some(1),
            ..options.clone()
        }
    }
}

/// The arguments of `tdcert`.
impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [first, second] = self.numbers;
        match self.flags & KIND {
            0 => write!(out, "prove {first}")?,
            1 => write!(out, "bound --ratio {first}/{second}")?,
            _ => write!(out, "diametral {first}")?,
        }
        let has_repeats = self.flags & KIND == 0 && self.repeats_from != REPEATS_FROM;
        let options = [
            (self.flags & AT_MOST != 0).then(|| format!(" --at-most {second}")),
            (self.flags & BRACELETS != 0).then(|| " --method bracelets".into()),
            has_repeats.then(|| format!(" --repeats-from {}", self.repeats_from)),
            (self.flags & FIRST_RULES != 0).then(|| " --rules 1".into()),
            (self.flags & REUSE != 0).then(|| " --reuse FILE".into()),
        ];
        out.write_str(&String::from_iter(options.into_iter().flatten()))
    }
}
