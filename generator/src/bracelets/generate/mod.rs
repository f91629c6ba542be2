//! Direct generation: the least word of each realizable twisted bracelet, with no set of seen
//! orbits.
//!
//! The walk extends standardized fixed-content prefixes. It drops a prefix when a twisted
//! comparison finds a smaller reading, when an oriented colour is bound to descend cyclically, or
//! when the forced target arcs close a proper cycle. The comparisons that read forwards include
//! the prenecklace test.

mod alphabet;
mod compare;
mod device;
mod tail;
mod target;
mod walk;

use std::ops::ControlFlow;

use rayon::prelude::*;

pub(crate) use self::device::Prefix;
use self::{
    alphabet::{Alphabet, members},
    compare::Comparisons,
    tail::{Order, TAIL},
    walk::{Spelling, Walk},
};
use super::{AnnotatedType, Letter, MAX_SYMBOLS, Word};

/// The tasks that [`Generator::map_in_order`] has in hand for each thread.
const TASKS_PER_THREAD: usize = 32;

/// The random descents behind [`Generator::estimate`].
const PROBES: u32 = 4000;

/// Streams the least word of each realizable twisted bracelet of one type.
///
/// # Order
///
/// Colours are the parts in the paper's order. Letters are ordered by colour and then by rank, and
/// words lexicographically from position 0. A word is visited exactly when it is realizable and is
/// the least of its twisted bracelet, and the words come in ascending order.
///
/// ```
/// use std::ops::ControlFlow;
/// use tdcert::bracelets::Generator;
///
/// let mut words = Vec::new();
/// let _ = Generator::new("3u,3u,3u".parse()?).for_each(&[], |class| {
///     words.push(class.word().to_string());
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(words, ["ABABCACBC", "ABABCBCAC", "ABACBACBC", "ABCABCABC"]);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    alphabet: Alphabet,
}

impl Generator {
    /// A generator for one type. An odd type has no classes.
    pub fn new(kind: AnnotatedType) -> Self {
        Self {
            alphabet: Alphabet::new(kind),
        }
    }

    /// The type whose classes are generated.
    pub fn annotated_type(&self) -> AnnotatedType {
        self.alphabet.kind
    }

    /// Visits, on this thread and in order, each class whose least word starts with `prefix`,
    /// until `visit` breaks. Any letters may be given: a prefix of no least word has no classes.
    pub fn for_each<B>(
        &self,
        prefix: &[Letter],
        mut visit: impl FnMut(&Representative) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut walk = Walk::new(&self.alphabet);
        match walk.go_to(prefix) {
            Some(node) => walk.run(&node, &mut visit),
            None => ControlFlow::Continue(()),
        }
    }

    /// Splits the enumeration into prefixes, lazily and in ascending order. Each least word starts
    /// with exactly one of them. Some may have no class, and none has more than `words`, or than
    /// one if that is 0.
    ///
    /// A prefix is extended while more than `words` standardized words start with it, realizable
    /// or not. The result depends on nothing but the type and `words`.
    pub fn split(&self, words: u64) -> impl Iterator<Item = Vec<Letter>> + Send {
        let alphabet = &self.alphabet;
        let (mut walk, mut stack) = (Walk::new(alphabet), vec![Vec::new()]);
        std::iter::from_fn(move || {
            loop {
                let prefix = stack.pop()?;
                let Some(node) = walk.go_to(&prefix) else {
                    continue;
                };
                if alphabet.completions(node.content) <= words.max(1).into() {
                    return Some(prefix);
                }
                let first = stack.len();
                for symbol in members(walk.choices(&node)) {
                    stack.push([&prefix[..], &[alphabet.letter[symbol]]].concat());
                }
                stack[first..].reverse();
            }
        })
    }

    /// Runs `work` on each prefix of [`split(words)`](Self::split) on rayon's threads, and hands
    /// the results to `sink` in order, until it breaks. At most 32 results for each thread are
    /// held at once.
    ///
    /// ```
    /// use std::ops::ControlFlow::{self, Continue};
    /// use tdcert::bracelets::Generator;
    ///
    /// let generator = Generator::new("5o,3u,3u".parse()?);
    /// let mut words = Vec::new();
    /// let _: ControlFlow<()> = generator.map_in_order(
    ///     1000,
    ///     |prefix| {
    ///         let mut found = Vec::new();
    ///         let _: ControlFlow<()> =
    ///             generator.for_each(prefix, |class| Continue(found.push(class.word())));
    ///         found
    ///     },
    ///     |found| Continue(words.extend(found)),
    /// );
    /// assert_eq!(words.len(), 479);
    /// assert!(words.is_sorted());
    /// # Ok::<(), tdcert::bracelets::Error>(())
    /// ```
    pub fn map_in_order<T: Send, B>(
        &self,
        words: u64,
        work: impl Fn(&[Letter]) -> T + Sync,
        mut sink: impl FnMut(T) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut prefixes = self.split(words);
        loop {
            let tasks = TASKS_PER_THREAD * rayon::current_num_threads();
            let batch: Vec<_> = prefixes.by_ref().take(tasks).collect();
            if batch.is_empty() {
                return ControlFlow::Continue(());
            }
            let tasks = batch.par_iter().with_max_len(1);
            let results: Vec<T> = tasks.map(|prefix| work(prefix)).collect();
            results.into_iter().try_for_each(&mut sink)?;
        }
    }

    /// Estimates the number of classes in a fraction of a second, by Knuth's method of random
    /// descents with a fixed seed. It is for progress reports, and is poor where classes are rare.
    pub fn estimate(&self) -> f64 {
        let mut random = fastrand::Rng::with_seed(0);
        let probes = (0..PROBES).filter_map(|_| self.probe(&mut random));
        probes.fold(0.0, |sum, classes| sum + classes) / f64::from(PROBES)
    }

    /// The classes below one random prefix, times the odds against choosing it.
    fn probe(&self, random: &mut fastrand::Rng) -> Option<f64> {
        let mut walk = Walk::new(&self.alphabet);
        let mut node = walk.go_to(&[])?;
        let mut odds = 1.0;
        while usize::from(self.alphabet.size - node.length) > TAIL {
            let choices: Vec<u8> = members(walk.choices(&node)).collect();
            odds *= choices.len() as f64;
            let symbol = random.choice(choices)?;
            let child = walk.child(&node, symbol)?;
            walk.link(&node, symbol);
            node = child;
        }
        let mut classes = 0.0;
        let _ = walk.run(&node, &mut |_| {
            classes += odds;
            ControlFlow::<()>::Continue(())
        });
        Some(classes)
    }
}

/// One class, as generation meets it. Its current cycle is β = (0 1 … N − 1).
#[derive(Clone, Copy, Debug)]
pub struct Representative<'a> {
    alphabet: &'a Alphabet,
    spelling: &'a Spelling,
    order: &'a Order,
    symmetries: Comparisons,
}

impl Representative<'_> {
    /// The least word of the class.
    pub fn word(&self) -> Word {
        let word = self.order.arrange(&self.spelling.word, self.alphabet.size);
        Word::from_fn(self.alphabet.kind, |position| {
            self.alphabet.letter[word[position as u8]]
        })
    }

    /// The target cycle as an order: 0, ρ(0), ρ²(0) and so on. Entries from N on are 0.
    ///
    /// This allocates nothing, and on x86-64 it takes a few byte shuffles for up to 16 symbols.
    #[inline]
    #[doc(hidden)]
    pub fn target(&self) -> [u8; MAX_SYMBOLS] {
        target::target(self.alphabet, self.spelling, self.order)
    }

    /// A permutation of 1 to N − 1 in the class: the [`one_line`](super::CyclicTargetPair::one_line)
    /// form of the word's pair.
    pub fn permutation(&self) -> Vec<usize> {
        let n = usize::from(self.alphabet.size);
        let mut values = vec![0; n - 1];
        for (value, &position) in self.target()[..n].iter().enumerate().skip(1) {
            values[usize::from(position) - 1] = value;
        }
        values
    }

    /// The positions from which the word reads the same forwards, 0 aside, and backwards.
    #[inline]
    pub(super) fn symmetries(&self) -> (u32, u32) {
        (self.symmetries.forwards, self.symmetries.backwards)
    }
}
