//! The counts that only enumeration gives.

use std::ops::ControlFlow;

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::{AnnotatedType, Generator, Letter, matchings};

/// The most words below one prefix. Such a task takes some tens of milliseconds at most.
const TASK_WORDS: u64 = 1 << 26;

/// The realizable twisted bracelets of a type, and the fixed sets of Burnside's lemma.
///
/// ```
/// use tdcert::bracelets::Census;
///
/// let census = Census::take("5o,3u,3u".parse()?, |_| {});
/// assert_eq!(census.classes, 479);
/// assert_eq!(census.realizable_auxiliary_classes(), 9702);
/// assert_eq!(census.fixed_by_reflection, [76; 11]);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The number of realizable twisted bracelets, which is that of extended-toric classes.
    pub classes: u128,
    /// For each ν, how many realizable auxiliary classes the rotation r_ν fixes.
    pub fixed_by_rotation: Vec<u128>,
    /// For each ν, how many realizable auxiliary classes the reflection r_ν s fixes.
    pub fixed_by_reflection: Vec<u128>,
}

impl Census {
    /// Enumerates the type on rayon's threads. They call `progress` with the number of classes in
    /// each finished task; [`Generator::estimate`] tells what total to expect.
    ///
    /// A type whose parts are all 2 takes no time, as only its symmetric words are enumerated.
    pub fn take(kind: AnnotatedType, progress: impl Fn(u64) + Sync) -> Self {
        let go_on = |classes| {
            progress(classes);
            true
        };
        Self::take_while(kind, go_on).expect("it is never stopped")
    }

    /// As [`take`](Self::take), but gives up once `progress` returns false.
    #[doc(hidden)]
    pub fn take_while(kind: AnnotatedType, progress: impl Fn(u64) -> bool + Sync) -> Option<Self> {
        let report = |part: Self| progress(part.classes as u64).then_some(part);
        if let Some(partition) = kind.matching() {
            return report(matchings::census(&partition));
        }
        let generator = Generator::new(kind);
        let empty = || Self::empty(kind.symbols());
        generator
            .split(TASK_WORDS)
            .par_bridge()
            .map(|prefix| report(Self::below(&generator, &prefix)))
            .try_reduce(empty, |one, other| Some(one.merge(other)))
    }

    /// The number |V/A| of realizable auxiliary classes: the fixed set of the identity. It is
    /// also the number of permutations of 1 to N − 1 that have this type.
    pub fn realizable_auxiliary_classes(&self) -> u128 {
        self.fixed_by_rotation.first().copied().unwrap_or(0)
    }

    fn empty(symbols: usize) -> Self {
        Self {
            classes: 0,
            fixed_by_rotation: vec![0; symbols],
            fixed_by_reflection: vec![0; symbols],
        }
    }

    fn below(generator: &Generator, prefix: &[Letter]) -> Self {
        let n = generator.annotated_type().symbols();
        let mut census = Self::empty(n);
        let mut asymmetric = 0u64;
        let _ = generator.for_each(prefix, |class| {
            match class.symmetries() {
                (0, 0) => asymmetric += 1,
                (rotations, mirrors) => census.add_symmetric(rotations | 1, mirrors),
            }
            ControlFlow::<()>::Continue(())
        });
        census.classes += u128::from(asymmetric);
        census.fixed_by_rotation[0] += 2 * n as u128 * u128::from(asymmetric);
        census
    }

    /// Adds one orbit. Its least word reads the same forwards from each position in `rotations`
    /// and backwards from each in `mirrors`.
    #[cold]
    fn add_symmetric(&mut self, rotations: u32, mirrors: u32) {
        let n = self.fixed_by_rotation.len();
        let period = n / rotations.count_ones() as usize;
        let orbit = if mirrors == 0 { 2 * period } else { period };
        self.classes += 1;
        // A rotation that fixes one member fixes them all.
        for steps in (0..n).step_by(period) {
            self.fixed_by_rotation[steps] += orbit as u128;
        }
        // r_ν s reads backwards from position −ν, and rotating the word by one moves that by two.
        for start in (0..n).filter(|start| mirrors >> start & 1 == 1) {
            for steps in 0..period {
                self.fixed_by_reflection[(n - start + 2 * steps) % n] += 1;
            }
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.classes += other.classes;
        for steps in 0..self.fixed_by_rotation.len() {
            self.fixed_by_rotation[steps] += other.fixed_by_rotation[steps];
            self.fixed_by_reflection[steps] += other.fixed_by_reflection[steps];
        }
        self
    }
}
