module

/-!
# What the theorems mean

Sorting by transpositions. Every exported theorem is stated with the definitions of this file and
of core Lean alone. `List.range' 1 n` is the list 1, 2, ..., n, and `p.Perm q` says that `p` is a
rearrangement of `q`.
-/

@[expose] public section
namespace TdCert

/-- One move: two neighbouring blocks `b` and `c` change places. An empty block wastes the move. -/
def Exchange (p q : List Nat) : Prop :=
  ∃ a b c d, p = a ++ b ++ c ++ d ∧ q = a ++ c ++ b ++ d

/-- At most `k` moves turn `p` into 1, 2, ..., n, where n is its length. -/
def SortedWithin : (k : Nat) → (p : List Nat) → Prop
  | 0, p => p = List.range' 1 p.length
  | k + 1, p => ∃ q, Exchange p q ∧ SortedWithin k q

/-- Every permutation of 1, 2, ..., n is sorted within `k` moves. -/
def AllSortedWithin (n k : Nat) : Prop :=
  ∀ p : List Nat, p.Perm (List.range' 1 n) → SortedWithin k p

/-- The transposition distance of a permutation of 1, 2, ..., n: the fewest moves that sort it.
`Classical.epsilon` reads "the `d` such that"; `distance_le_iff` proves that there is one. -/
noncomputable def distance (p : List Nat) : Nat :=
  Classical.epsilon fun d => SortedWithin d p ∧ ∀ k, SortedWithin k p → d ≤ k

/-- The transposition diameter: the least `d` such that `d` moves sort every permutation of
1, 2, ..., n. `TD_le_iff` proves that there is one. -/
noncomputable def TD (n : Nat) : Nat :=
  Classical.epsilon fun d => AllSortedWithin n d ∧ ∀ k, AllSortedWithin n k → d ≤ k

/-- A bijection of 0, ..., n - 1 as the permutation f 0 + 1, ..., f (n - 1) + 1 of 1, ..., n. -/
def oneLine {n : Nat} (f : Fin n → Fin n) : List Nat := List.ofFn fun i => (f i).val + 1

end TdCert
