//! The tuned back end: chooses an instruction set at run time, and runs the kernel in it.

#![allow(unsafe_code)]

use std::fmt;

use tdcert_format::{Goal, Pattern, Witness};

use super::lanes::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::lanes::{avx2::Avx2, avx512::Avx512};
use super::{Search, greedy};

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
}

impl Search for Tuned {
    fn close(&self, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `lanes` proves that the processor has the features that the function enables.
            Detected::Avx512(lanes) => unsafe { with_avx512(lanes, goal, patterns, answers) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Detected::Avx2(lanes) => unsafe { with_avx2(lanes, goal, patterns, answers) },
            Detected::Portable => greedy::close(Portable, goal, patterns, answers),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512bw,avx512vl,avx512vbmi")]
fn with_avx512(
    lanes: Avx512,
    goal: &Goal,
    patterns: &[Pattern],
    answers: &mut Vec<Option<Witness>>,
) {
    greedy::close(lanes, goal, patterns, answers);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2(lanes: Avx2, goal: &Goal, patterns: &[Pattern], answers: &mut Vec<Option<Witness>>) {
    greedy::close(lanes, goal, patterns, answers);
}
