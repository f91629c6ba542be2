module
public import TdCert.Distance
public import TdCert.Lists

/-!
# Replaying moves

The theorem behind each sorting, and each batch of witnesses.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- Whatever its three numbers, a move exchanges two neighbouring blocks. -/
theorem exchange_moved (l : List Nat) (i j k : Nat) : Exchange l (moved l i j k) :=
  ⟨l.take i, (l.drop i).take j, ((l.drop i).drop j).take k, ((l.drop i).drop j).drop k,
    by simp only [append_assoc, take_append_drop], by simp [moved]⟩

/-- Whether at most `k` moves (i, j, l) sort `p`. Such a move exchanges the positions i, ..., j - 1
with j, ..., l - 1, counted from 1. -/
def sorts : (k : Nat) → (p : List Nat) → List (Nat × Nat × Nat) → Bool
  | _, p, [] => Quick.equal p (Quick.sorted (Quick.length p))
  | 0, _, _ :: _ => false
  | k + 1, p, (i, j, l) :: moves => sorts k (moved p (i - 1) (j - i) (l - j)) moves

theorem sortedWithin_of_sorts {k : Nat} {p : List Nat} (moves : List (Nat × Nat × Nat))
    (h : sorts k p moves) : SortedWithin k p := by
  fun_induction sorts k p moves with
  | case1 k p => exact SortedWithin.mono (j := 0) (by simpa [SortedWithin] using h) (Nat.zero_le k)
  | case2 => contradiction
  | case3 k p i j l moves ih => exact ⟨_, exchange_moved .., ih h⟩

/-- Whether each permutation is sorted by the witness at the same place. -/
def sortsAll (k : Nat) : List (List Nat) → List (List (Nat × Nat × Nat)) → Bool
  | [], _ => true
  | _ :: _, [] => false
  | p :: batch, moves :: witnesses => sorts k p moves && sortsAll k batch witnesses

theorem sortedWithin_of_witnesses {k : Nat} {batch : List (List Nat)}
    (witnesses : List (List (Nat × Nat × Nat))) (h : sortsAll k batch witnesses) :
    ∀ p ∈ batch, SortedWithin k p := by
  fun_induction sortsAll k batch witnesses with
  | case1 => exact nofun
  | case2 => contradiction
  | case3 p batch moves witnesses ih =>
    have ⟨head, tail⟩ := Bool.and_eq_true_iff.1 h
    exact forall_mem_cons.2 ⟨sortedWithin_of_sorts moves head, ih tail⟩

end TdCert
