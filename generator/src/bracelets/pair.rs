//! Cyclic-target pairs, and the moves and contractions that act on them.

use super::{AnnotatedType, Error, Permutation, Word};

/// A pair (ω, β) in which the current cycle β and the target cycle ρ = ωβ are both N-cycles.
///
/// A move is a 3-cycle (a b c), written `[a, b, c]`.
///
/// ```
/// use tdcert::bracelets::CyclicTargetPair;
///
/// let pair = CyclicTargetPair::from_one_line(&[3, 2, 1])?;
/// assert_eq!(pair.omega().to_string(), "(0 2)(1 3)");
/// let moved = pair.apply([3, 2, 1])?;
/// assert_eq!(moved.one_line(), [2, 3, 1]);
/// assert_eq!(moved.contract(3)?.one_line(), [2, 1]);
/// # Ok::<(), tdcert::bracelets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CyclicTargetPair {
    omega: Permutation,
    current: Permutation,
}

impl CyclicTargetPair {
    /// The pair with algebraic permutation `omega` and current cycle `current`.
    ///
    /// # Errors
    /// The current cycle or the target is not an N-cycle.
    pub fn new(omega: Permutation, current: Permutation) -> Result<Self, Error> {
        if omega.symbols() != current.symbols() || !current.is_one_cycle() {
            return Err(Error::NotOneCycle("current cycle"));
        }
        if !(&omega * &current).is_one_cycle() {
            return Err(Error::NotOneCycle("target"));
        }
        Ok(Self { omega, current })
    }

    /// The ordinary pair of a permutation of 1 to n. Its current cycle is (0 π₁ … πₙ).
    ///
    /// # Errors
    /// The values are not 1 to n, once each.
    pub fn from_one_line(values: &[usize]) -> Result<Self, Error> {
        let anchored = [&[0], values].concat();
        let current = Permutation::from_cycles(anchored.len(), &[&anchored])?;
        let target = Permutation::standard_cycle(anchored.len());
        Ok(Self::between(current, &target))
    }

    fn between(current: Permutation, target: &Permutation) -> Self {
        let omega = target * &current.inverse();
        Self { omega, current }
    }

    /// The algebraic permutation ω.
    pub fn omega(&self) -> &Permutation {
        &self.omega
    }

    /// The current cycle β.
    pub fn current(&self) -> &Permutation {
        &self.current
    }

    /// The target cycle ρ = ωβ.
    pub fn target(&self) -> Permutation {
        &self.omega * &self.current
    }

    /// The permutation of 1 to N − 1 that the current cycle spells after the anchor 0, once the
    /// target is renamed to (0 1 … N − 1) with 0 left in place.
    pub fn one_line(&self) -> Vec<usize> {
        let renaming = standardizing(&self.target());
        let after_anchor = self.current.orbit(0).skip(1);
        after_anchor.map(|x| renaming.image(x)).collect()
    }

    /// Whether a, b and c are distinct and in that cyclic order in the current cycle.
    pub fn is_applicable(&self, [a, b, c]: [usize; 3]) -> bool {
        let mut rest = self.current.orbit(a).skip(1);
        rest.any(|x| x == b) && rest.any(|x| x == c)
    }

    /// The pair (ωτ⁻¹, τβ) after the move τ. It has the same target.
    ///
    /// # Errors
    /// The move is not applicable.
    pub fn apply(&self, step: [usize; 3]) -> Result<Self, Error> {
        if !self.is_applicable(step) {
            return Err(Error::NotApplicable(step));
        }
        let tau = Permutation::from_cycles(self.current.symbols(), &[&step])?;
        Ok(Self {
            omega: &self.omega * &tau.inverse(),
            current: &tau * &self.current,
        })
    }

    /// The μ for which `step` is a μ-move: the change in the number of odd cycles, −2, 0 or 2.
    ///
    /// # Errors
    /// The move is not applicable.
    pub fn move_type(&self, step: [usize; 3]) -> Result<isize, Error> {
        Ok(self.apply(step)?.omega.odd_cycles() as isize - self.omega.odd_cycles() as isize)
    }

    /// Whether `step` is a qualifying 2-move: a 2-move that creates a fixed point.
    pub fn is_qualifying(&self, step @ [a, b, c]: [usize; 3]) -> bool {
        let mut arcs = [(a, b), (b, c), (c, a)].into_iter();
        arcs.any(|(x, y)| self.omega.image(x) == y) && self.move_type(step) == Ok(2)
    }

    /// Deletes a fixed point of ω from both cycles, which keeps the distance. Each greater symbol
    /// is renamed to the one below it.
    ///
    /// # Errors
    /// The symbol is not a fixed point, or is the only symbol.
    pub fn contract(&self, fixed_point: usize) -> Result<Self, Error> {
        let n = self.current.symbols();
        if n == 1 || fixed_point >= n || self.omega.image(fixed_point) != fixed_point {
            return Err(Error::NotContractible(fixed_point));
        }
        let delete = |cycle: &Permutation| {
            Permutation::from_fn(n - 1, |x| {
                let mut next = cycle.image(x + usize::from(x >= fixed_point));
                if next == fixed_point {
                    next = cycle.image(next);
                }
                next - usize::from(next > fixed_point)
            })
        };
        Ok(Self::between(
            delete(&self.current),
            &delete(&self.target()),
        ))
    }

    /// The annotated cycle type of ω relative to the current cycle.
    ///
    /// # Errors
    /// ω has a fixed point, or more than [`MAX_SYMBOLS`](super::MAX_SYMBOLS) symbols.
    pub fn annotated_type(&self) -> Result<AnnotatedType, Error> {
        Ok(self.word()?.annotated_type())
    }

    /// The least word of the pair's twisted bracelet. Two pairs have the same canonical word
    /// exactly when they are extended-torically equivalent.
    ///
    /// # Errors
    /// ω has a fixed point, or more than [`MAX_SYMBOLS`](super::MAX_SYMBOLS) symbols.
    pub fn canonical_word(&self) -> Result<Word, Error> {
        Ok(self.word()?.canonical())
    }

    /// The standardized word whose positions follow the current cycle from symbol 0.
    ///
    /// # Errors
    /// ω has a fixed point, or more than [`MAX_SYMBOLS`](super::MAX_SYMBOLS) symbols.
    pub fn word(&self) -> Result<Word, Error> {
        if let Some(x) = (0..self.omega.symbols()).find(|&x| self.omega.image(x) == x) {
            return Err(Error::FixedPoint(x));
        }
        Word::encode(&self.omega.conjugate(&standardizing(&self.current)))
    }
}

/// The renaming that fixes 0 and turns an N-cycle into (0 1 … N − 1).
fn standardizing(cycle: &Permutation) -> Permutation {
    let order: Vec<usize> = cycle.orbit(0).collect();
    Permutation::from_fn(order.len(), |index| order[index]).inverse()
}
