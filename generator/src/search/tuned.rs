//! The tuned back end: chooses an instruction set at run time, and runs the kernel in it.

use std::fmt;
use std::sync::LazyLock;

use tdcert_format::{Goal, Pattern, Witness};

use super::lanes::Lanes;
use super::lanes::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::lanes::{avx2::Avx2, avx512::Avx512};
use super::{Search, deep, greedy};

/// The vector instructions that the tuned search can use. All give the same certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// AVX-512 with byte permutes (VBMI).
    Avx512,
    /// AVX2.
    Avx2,
    /// Plain code for any processor.
    Portable,
}

impl InstructionSet {
    /// Those that this processor has, fastest first. The last is always `Portable`.
    pub fn available() -> Vec<InstructionSet> {
        let all = [
            InstructionSet::Avx512,
            InstructionSet::Avx2,
            InstructionSet::Portable,
        ];
        all.into_iter()
            .filter(|&set| Tuned::new(set).is_some())
            .collect()
    }

    /// The fastest that this processor has.
    pub fn fastest() -> InstructionSet {
        static FASTEST: LazyLock<InstructionSet> = LazyLock::new(|| InstructionSet::available()[0]);
        *FASTEST
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            InstructionSet::Avx512 => "avx512",
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Portable => "portable",
        })
    }
}

pub(crate) struct Tuned(Detected);

enum Detected {
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    Portable,
}

impl Tuned {
    /// None if this processor lacks the instruction set.
    pub(crate) fn new(set: InstructionSet) -> Option<Self> {
        Some(Tuned(match set {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => Detected::Avx512(Avx512::detect()?),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => Detected::Avx2(Avx2::detect()?),
            #[cfg(not(target_arch = "x86_64"))]
            InstructionSet::Avx512 | InstructionSet::Avx2 => return None,
            InstructionSet::Portable => Detected::Portable,
        }))
    }

    /// The search in the fastest instruction set that this processor has.
    pub(crate) fn fastest() -> Self {
        Tuned::new(InstructionSet::fastest()).unwrap_or(Tuned(Detected::Portable))
    }
}

impl Search for Tuned {
    fn close_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, deep::Misses> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Detected::Avx512(lanes) => deep::close(lanes, goal, pattern),
            #[cfg(target_arch = "x86_64")]
            Detected::Avx2(lanes) => deep::close(lanes, goal, pattern),
            Detected::Portable => deep::close(Portable, goal, pattern),
        }
    }

    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Detected::Avx512(lanes) => close(lanes, goal, patterns, answers),
            #[cfg(target_arch = "x86_64")]
            Detected::Avx2(lanes) => close(lanes, goal, patterns, answers),
            Detected::Portable => close(Portable, goal, patterns, answers),
        }
    }
}

fn close(lanes: impl Lanes, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
    lanes.enable(
        #[inline(always)]
        || greedy::close(lanes, goal, patterns, answers),
    );
}
