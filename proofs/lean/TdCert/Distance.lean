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

/-- A move that does something has two blocks that are not empty. -/
theorem Exchange.eq_or_blocks (h : Exchange p q) :
    p = q ∨ ∃ a b c d, b ≠ [] ∧ c ≠ [] ∧ p = a ++ b ++ c ++ d ∧ q = a ++ c ++ b ++ d := by
  obtain ⟨a, b, c, d, rfl, rfl⟩ := h
  by_cases empty : b = [] ∨ c = []
  · rcases empty with rfl | rfl <;> simp
  · exact .inr ⟨a, b, c, d, (not_or.1 empty).1, (not_or.1 empty).2, rfl, rfl⟩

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

theorem SortedWithin.mono (h : SortedWithin j p) (le : j ≤ k) : SortedWithin k p :=
  sortedWithin_iff.2 ((sortedWithin_iff.1 h).mono le)

theorem Within.perm (h : Within k p q) : p ~ q := by
  induction k generalizing p with
  | zero => exact h ▸ .refl _
  | succ k ih => exact let ⟨_, move, h⟩ := h; move.perm.trans (ih h)

theorem SortedWithin.perm (h : SortedWithin k p) : p ~ range' 1 p.length := (sortedWithin_iff.1 h).perm

/-- If some number is `enough`, and so is any greater one, then `Classical.epsilon` gives the least. -/
theorem least_le_iff {enough : Nat → Prop} (some : enough n)
    (mono : ∀ {j k}, enough j → j ≤ k → enough k) :
    (Classical.epsilon fun d => enough d ∧ ∀ k, enough k → d ≤ k) ≤ k ↔ enough k := by
  have least : ∃ d, enough d ∧ ∀ k, enough k → d ≤ k := by
    induction n using Nat.strongRecOn with
    | ind d ih =>
      by_cases smaller : ∃ k, k < d ∧ enough k
      · exact let ⟨k, lt, hk⟩ := smaller; ih k lt hk
      · exact ⟨d, some, fun k hk => Nat.le_of_not_lt fun lt => smaller ⟨k, lt, hk⟩⟩
  have spec := Classical.epsilon_spec least
  exact ⟨mono spec.1, spec.2 k⟩

/-- `TD n` is what its definition says: the least number of moves that always suffices. -/
theorem TD_le_iff : TD n ≤ k ↔ AllSortedWithin n k :=
  least_le_iff (pairsWithin_self n).allSortedWithin fun h le p perm => (h p perm).mono le

/-- And `distance p` is the least number of moves that sorts `p`. -/
theorem distance_le_iff (perm : p ~ range' 1 n) : distance p ≤ k ↔ SortedWithin k p :=
  least_le_iff (enough := (SortedWithin · p)) ((pairsWithin_self n).allSortedWithin p perm) .mono

theorem SortedWithin.distance_le (h : SortedWithin k p) : distance p ≤ k := (distance_le_iff h.perm).2 h

theorem lt_distance (perm : p ~ range' 1 n) (far : ¬ SortedWithin k p) : k < distance p :=
  Nat.lt_of_not_le (mt (distance_le_iff perm).1 far)

theorem distance_le_TD (perm : p ~ range' 1 n) : distance p ≤ TD n :=
  (TD_le_iff.1 (Nat.le_refl _) p perm).distance_le

theorem lt_TD (perm : p ~ range' 1 n) (far : ¬ SortedWithin k p) : k < TD n :=
  Nat.lt_of_lt_of_le (lt_distance perm far) (distance_le_TD perm)

/-- The diameter is the greatest distance. -/
theorem exists_distance_eq_TD (n : Nat) : ∃ p, p ~ range' 1 n ∧ distance p = TD n := by
  refine Classical.byContradiction fun none => ?_
  have lt (p) (perm : p ~ range' 1 n) : distance p < TD n :=
    Nat.lt_of_le_of_ne (distance_le_TD perm) fun same => none ⟨p, perm, same⟩
  have := lt _ (.refl _)
  have : TD n ≤ TD n - 1 :=
    TD_le_iff.2 fun p perm => (distance_le_iff perm).1 (Nat.le_sub_one_of_lt (lt p perm))
  omega

/-- A list with no repeats is a rearrangement of any list that holds it and is no longer. -/
theorem perm_of_subset (nodup : p.Nodup) (subset : p ⊆ q) (length : q.length ≤ p.length) : p ~ q := by
  induction p generalizing q with
  | nil => simpa using length
  | cons x p ih =>
    have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
    have ⟨mem, subset⟩ := cons_subset.1 subset
    refine ((ih nodup (fun y hy => ?_) ?_).cons x).trans (perm_cons_erase mem).symm
    · exact (mem_erase_of_ne fun (same : y = x) => fresh (same ▸ hy)).2 (subset hy)
    · simpa [mem] using length

theorem PairsWithin.TD_le (h : PairsWithin n k) : TD n ≤ k := TD_le_iff.2 h.allSortedWithin

end TdCert
