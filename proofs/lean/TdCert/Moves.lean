module
public import TdCert.Checker
public import TdCert.Distance

/-!
# Replaying moves

What the checker's list functions compute, and the theorem behind each batch of witnesses.
-/

@[expose] public section
namespace TdCert
open List

variable {α β : Type}

@[simp] theorem takeOnto_eq (k : Nat) (l rest : List α) : takeOnto k l rest = l.take k ++ rest := by
  induction k generalizing l <;> cases l <;> simp_all [takeOnto]

@[simp] theorem skip_eq (k : Nat) (l : List α) : skip k l = l.drop k := by
  induction k generalizing l <;> cases l <;> simp_all [skip]

@[simp] theorem mapOnto_eq (f : α → β) (l : List α) (rest : List β) :
    mapOnto f l rest = l.map f ++ rest := by
  induction l <;> simp_all [mapOnto]

@[simp] theorem reverseOnto_eq (l rest : List α) : reverseOnto l rest = l.reverse ++ rest := by
  induction l generalizing rest <;> simp_all [reverseOnto]

@[simp] theorem lengthFrom_eq (k : Nat) (l : List α) : lengthFrom k l = k + l.length := by
  induction l generalizing k <;> simp_all [lengthFrom]; omega

theorem eq_of_agree {same : α → α → Bool} (sound : ∀ x y, same x y → x = y) :
    ∀ {l m : List α}, agree same l m → l = m
  | [], [], _ => rfl
  | x :: _, y :: _, h => by
    simp only [agree, Bool.and_eq_true] at h
    rw [sound x y h.1, eq_of_agree sound h.2]

theorem Token.eq_of_same : ∀ t u : Token, t.same u → t = u
  | .point _, .point _, h => congrArg _ (Nat.eq_of_beq_eq_true h)
  | .run, .run, _ => rfl

/-- Whatever its three numbers, a move exchanges two neighbouring blocks. -/
theorem Move.blocks (move : Move) (l : List α) :
    ∃ a b c d, l = a ++ b ++ c ++ d ∧ move.apply l = a ++ c ++ b ++ d := by
  let b := l.drop move.offset
  let c := b.drop move.first
  refine ⟨l.take move.offset, b.take move.first, c.take move.second, c.drop move.second, ?_, ?_⟩
  · simp only [append_assoc, take_append_drop, b, c]
  · simp only [Move.apply, takeOnto_eq, skip_eq, append_assoc, b, c]

/-- Whether at most `k` moves (i, j, l) sort `p`. Such a move exchanges the positions i, ..., j - 1
with j, ..., l - 1, counted from 1. -/
noncomputable def sorts : (k : Nat) → (p : List Nat) → List (Nat × Nat × Nat) → Bool
  | _, p, [] => agree Nat.beq p (range' 1 p.length)
  | 0, _, _ :: _ => false
  | k + 1, p, (i, j, l) :: moves => sorts k (Move.apply ⟨i - 1, j - i, l - j⟩ p) moves

theorem sortedWithin_of_sorts {k : Nat} {p : List Nat} (moves : List (Nat × Nat × Nat))
    (h : sorts k p moves) : SortedWithin k p := by
  induction moves generalizing k p with
  | nil =>
    have sorted : agree Nat.beq p (range' 1 p.length) := by cases k <;> exact h
    exact sortedWithin_iff.2 (eq_of_agree (fun _ _ => Nat.eq_of_beq_eq_true) sorted ▸ .refl p k)
  | cons move moves ih =>
    cases k with
    | zero => contradiction
    | succ k => exact ⟨_, Move.blocks _ p, ih h⟩

/-- Whether each permutation is sorted by the witness at the same place. -/
noncomputable def sortsAll (k : Nat) : List (List Nat) → List (List (Nat × Nat × Nat)) → Bool
  | [], _ => true
  | _ :: _, [] => false
  | p :: batch, moves :: witnesses => sorts k p moves && sortsAll k batch witnesses

theorem sortedWithin_of_witnesses {k : Nat} {batch : List (List Nat)}
    (witnesses : List (List (Nat × Nat × Nat))) (h : sortsAll k batch witnesses) :
    ∀ p ∈ batch, SortedWithin k p := by
  induction batch generalizing witnesses with
  | nil => exact nofun
  | cons p batch ih =>
    cases witnesses with
    | nil => contradiction
    | cons moves witnesses =>
      have ⟨head, tail⟩ := Bool.and_eq_true_iff.1 h
      exact forall_mem_cons.2 ⟨sortedWithin_of_sorts moves head, ih witnesses tail⟩

end TdCert
