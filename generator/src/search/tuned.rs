//! The tuned back end: chooses an instruction set at run time, and runs the kernel in it.

use std::fmt;
use std::sync::LazyLock;

use tdcert_format::{Goal, Pattern, Witness};

use super::lanes::Lanes;
#[cfg(target_arch = "aarch64")]
use super::lanes::neon::Neon;
use super::lanes::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::lanes::{avx2::Avx2, avx512::Avx512};
use super::{Misses, Search, deep, greedy, kernel};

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
    /// NEON, on 64-bit ARM.
    Neon,
}

impl InstructionSet {
    /// Those that this processor has, fastest first. The last is always `Portable`.
    pub fn available() -> Vec<InstructionSet> {
        let all = [
            InstructionSet::Avx512,
            InstructionSet::Avx2,
            InstructionSet::Neon,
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
            InstructionSet::Neon => "neon",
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
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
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
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => Detected::Neon(Neon::detect()?),
            #[cfg(not(target_arch = "aarch64"))]
            InstructionSet::Neon => return None,
            InstructionSet::Portable => Detected::Portable,
        }))
    }

    /// The search in the fastest instruction set that this processor has.
    pub(crate) fn fastest() -> Self {
        Tuned::new(InstructionSet::fastest()).unwrap_or(Tuned(Detected::Portable))
    }
}

/// Evaluates `$work` with the instruction set enabled, and `$lanes` as the proof of it. The patterns have at
/// most `$points` points.
macro_rules! with_lanes {
    ($portable:expr, $lanes:ident => $work:expr) => {{
        let $lanes = $portable;
        $work
    }};
    ($tuned:expr, $points:expr, $lanes:ident => $work:expr) => {
        match $tuned.0 {
            #[cfg(target_arch = "x86_64")]
            Detected::Avx512($lanes) => $lanes.enable(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Detected::Avx2($lanes) => $lanes.enable(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Detected::Neon($lanes) => $lanes.enable(
                #[inline(always)]
                || $work,
            ),
            Detected::Portable => match $points {
                ..=12 => with_lanes!(Portable::<12, 2>, $lanes => $work),
                13..=16 => with_lanes!(Portable::<16, 2>, $lanes => $work),
                17..=20 => with_lanes!(Portable::<20, 3>, $lanes => $work),
                21.. => with_lanes!(Portable::<32, 4>, $lanes => $work),
            },
        }
    };
}

impl Search for Tuned {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        with_lanes!(self, goal.size() + 1, lanes => greedy::close(lanes, goal, patterns, answers));
    }

    fn probe(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        with_lanes!(self, pattern.points(), lanes => kernel::probe(lanes, goal, pattern))
    }

    fn probe_deeply(&self, goal: &Goal, pattern: &Pattern) -> Result<Witness, Misses> {
        with_lanes!(self, pattern.points(), lanes => deep::probe(lanes, goal, pattern))
    }
}
