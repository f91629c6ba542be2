//! The dihedral action on anchored cycles, which keeps the transposition distance.

use std::collections::BTreeSet;

use super::Permutation;

impl Permutation {
    /// The toric rotation R_ν: adds `steps` to every symbol, modulo N.
    pub fn toric_rotation(&self, steps: usize) -> Self {
        let n = self.symbols();
        self.conjugate(&Self::from_fn(n, |x| (x + steps % n) % n))
    }

    /// The reflection F: inverts, and negates every symbol modulo N.
    pub fn toric_reflection(&self) -> Self {
        let n = self.symbols();
        self.inverse().conjugate(&Self::from_fn(n, |x| (n - x) % n))
    }

    /// The toric equivalence class: all toric rotations.
    pub fn toric_class(&self) -> BTreeSet<Self> {
        (0..self.symbols().max(1))
            .map(|steps| self.toric_rotation(steps))
            .collect()
    }

    /// The extended-toric equivalence class: all toric rotations and their reflections.
    ///
    /// ```
    /// use tdcert::bracelets::Permutation;
    ///
    /// let cycle = Permutation::from_cycles(6, &[&[0, 3, 5, 4, 1, 2]])?;
    /// assert_eq!(cycle.toric_class().len(), 6);
    /// assert_eq!(cycle.extended_toric_class().len(), 12);
    /// # Ok::<(), tdcert::bracelets::Error>(())
    /// ```
    pub fn extended_toric_class(&self) -> BTreeSet<Self> {
        let mut class = self.toric_class();
        class.extend(self.toric_reflection().toric_class());
        class
    }
}
