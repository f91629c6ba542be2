module
public import TdCert.Statement

/-!
# Distance between two lists

`Within k p q` is symmetric and does not depend on the names of the elements. So a bound on all
pairs of lists is the same as a bound on the diameter.
-/

@[expose] public section
namespace TdCert
open List

/-- At most `k` moves turn `p` into `q`. -/
def Within : (k : Nat) → (p q : List Nat) → Prop
  | 0, p, q => p = q
  | k + 1, p, q => ∃ r, Exchange p r ∧ Within k r q

/-- Two orders of the same `n` distinct points. They leave out 0, which stands for the anchor: the
point that closes each list into a cyclic order. -/
structure Pair (n : Nat) (p q : List Nat) : Prop where
  nodup : (0 :: p).Nodup
  perm : p ~ q
  length : p.length = n

/-- Any two orders of `n` points are within `k` moves of each other. -/
def PairsWithin (n k : Nat) : Prop := ∀ p q, Pair n p q → Within k p q

variable {j k n : Nat} {p q r : List Nat}

theorem Exchange.refl (p : List Nat) : Exchange p p := ⟨p, [], [], [], by simp, by simp⟩

theorem Exchange.symm : Exchange p q → Exchange q p
  | ⟨a, b, c, d, hp, hq⟩ => ⟨a, c, b, d, hq, hp⟩

theorem Exchange.perm : Exchange p q → p ~ q := by
  rintro ⟨a, b, c, d, rfl, rfl⟩
  simpa using (perm_append_comm_assoc b c d).append_left a

theorem Within.refl (p : List Nat) : ∀ k, Within k p p
  | 0 => rfl
  | k + 1 => ⟨p, .refl p, .refl p k⟩

theorem Within.trans (h : Within j p q) (h' : Within k q r) : Within (k + j) p r := by
  induction j generalizing p with
  | zero => exact h ▸ h'
  | succ j ih => exact let ⟨s, hs, h⟩ := h; ⟨s, hs, ih h⟩

theorem Within.mono (h : Within j p q) (le : j ≤ k) : Within k p q :=
  Nat.sub_add_cancel le ▸ h.trans (.refl q (k - j))

theorem Within.symm (h : Within k p q) : Within k q p := by
  induction k generalizing p with
  | zero => exact Eq.symm h
  | succ k ih =>
    obtain ⟨r, hr, h⟩ := h
    exact Nat.add_comm 1 k ▸ (ih h).trans (k := 1) ⟨p, hr.symm, rfl⟩

/-- The same moves work when each element is replaced by a block and both lists get the same ends. -/
theorem Within.expand (h : Within k p q) (front back : List Nat) (f : Nat → List Nat) :
    Within k (front ++ p.flatMap f ++ back) (front ++ q.flatMap f ++ back) := by
  induction k generalizing p with
  | zero => exact h ▸ rfl
  | succ k ih =>
    obtain ⟨_, ⟨a, b, c, d, rfl, rfl⟩, h⟩ := h
    refine ⟨_, ?_, ih h⟩
    exact ⟨front ++ a.flatMap f, b.flatMap f, c.flatMap f, d.flatMap f ++ back, by simp, by simp⟩

theorem Within.cons (h : Within k p q) (x : Nat) : Within k (x :: p) (x :: q) := by
  simpa using h.expand [x] [] fun y => [y]

theorem Pair.symm (h : Pair n p q) : Pair n q p :=
  ⟨(h.perm.cons 0).nodup_iff.1 h.nodup, h.perm.symm, h.perm.length_eq ▸ h.length⟩

theorem Pair.exchange (h : Pair n p q) (move : Exchange p r) : Pair n r q :=
  ⟨(move.perm.cons 0).nodup_iff.1 h.nodup, move.perm.symm.trans h.perm,
    move.perm.length_eq ▸ h.length⟩

/-- One move for each element always suffices. -/
theorem within_length (h : p ~ q) : Within q.length p q := by
  induction q generalizing p with
  | nil => exact h.eq_nil
  | cons x q ih =>
    obtain ⟨a, b, rfl⟩ := append_of_mem (h.mem_iff.2 mem_cons_self)
    exact ⟨x :: (a ++ b), ⟨[], a, [x], b, by simp, by simp⟩,
      (ih (perm_middle.symm.trans h).cons_inv).cons x⟩

theorem pairsWithin_self (n : Nat) : PairsWithin n n :=
  fun _ _ h => h.symm.length ▸ within_length h.perm

theorem sortedWithin_iff : SortedWithin k p ↔ Within k p (range' 1 p.length) := by
  induction k generalizing p with
  | zero => rfl
  | succ k ih => exact exists_congr fun q => and_congr_right fun h => h.perm.length_eq ▸ ih

theorem PairsWithin.allSortedWithin (h : PairsWithin n k) : AllSortedWithin n k := by
  intro p perm
  have length : p.length = n := by simpa using perm.length_eq
  have nodup : (0 :: p).Nodup := (perm.cons 0).nodup_iff.2 (nodup_range' (s := 0) (n := n + 1))
  exact sortedWithin_iff.2 (h _ _ ⟨nodup, length ▸ perm, length⟩ |> (length ▸ ·))

theorem AllSortedWithin.mono (h : AllSortedWithin n j) (le : j ≤ k) : AllSortedWithin n k :=
  fun p perm => sortedWithin_iff.2 ((sortedWithin_iff.1 (h p perm)).mono le)

/-- `TD n` is what its definition says: the least number of moves that always suffices. -/
theorem TD_le_iff : TD n ≤ k ↔ AllSortedWithin n k := by
  have least (d : Nat) : AllSortedWithin n d →
      ∃ d, AllSortedWithin n d ∧ ∀ k, AllSortedWithin n k → d ≤ k := by
    induction d using Nat.strongRecOn with
    | ind d ih =>
      intro h
      by_cases smaller : ∃ k, k < d ∧ AllSortedWithin n k
      · exact let ⟨k, lt, hk⟩ := smaller; ih k lt hk
      · exact ⟨d, h, fun k hk => Nat.le_of_not_lt fun lt => smaller ⟨k, lt, hk⟩⟩
  have spec := Classical.epsilon_spec (least n (pairsWithin_self n).allSortedWithin)
  exact ⟨spec.1.mono, spec.2 k⟩

theorem PairsWithin.TD_le (h : PairsWithin n k) : TD n ≤ k := TD_le_iff.2 h.allSortedWithin

end TdCert
