module
public import TdCert.Leaves
public import TdCert.Splits

/-!
# The checker is sound

A tree is checked in pieces, each of which reduces the cases that are open before it to those that
are open after it. Pieces that lead from the root to no case at all prove the bound.
-/

@[expose] public section
namespace TdCert
open List

/-- If the ledger is true and the cases `left` are closed, then so are `cases`. -/
def Reduces (goal : Goal) (cases left : List Pattern) : Prop :=
  Sound goal.ledger → (∀ P ∈ left, Closed goal P) → ∀ P ∈ cases, Closed goal P

variable {goal : Goal} {cases middle left : List Pattern}

theorem Token.eq_of_same : ∀ t u : Token, t.same u → t = u
  | .point _, .point _, h => congrArg _ (Nat.eq_of_beq_eq_true h)
  | .run, .run, _ => rfl

theorem Pattern.eq_of_same : ∀ P Q : Pattern, P.same Q → P = Q
  | ⟨_, _, _⟩, ⟨_, _, _⟩, h => by
    simp only [Pattern.same, Bool.and_eq_true, Nat.beq_eq] at h
    rw [h.1.1, eq_of_agree Token.eq_of_same h.1.2, eq_of_agree Token.eq_of_same h.2]

theorem Reduces.of_check (nodes : List Node) (h : goal.check left cases nodes) :
    Reduces goal cases left := by
  intro sound closed
  induction nodes generalizing cases with
  | nil =>
    rw [Goal.check] at h
    exact eq_of_agree Pattern.eq_of_same h ▸ closed
  | cons node nodes ih =>
    match cases, node with
    | [], _ => exact nofun
    | P :: cases, .leaf current target =>
      rw [Goal.check, Bool.cond_false_right, Bool.and_eq_true] at h
      exact forall_mem_cons.2 ⟨closed_of_closes sound h.1, ih h.2⟩
    | P :: cases, .split split =>
      rw [Goal.check] at h
      split at h
      · exact closed_of_split ‹_› (ih h)
      · contradiction

theorem Reduces.trans (h : Reduces goal cases middle) (h' : Reduces goal middle left) :
    Reduces goal cases left :=
  fun sound closed => h sound (h' sound closed)

/-- A whole tree proves its bound. -/
theorem Reduces.pairsWithin (h : Reduces goal [root] []) (sound : Sound goal.ledger) :
    PairsWithin goal.n goal.bound :=
  fun p q pair => h sound nofun root mem_cons_self id p q pair.root

theorem Sound.nil : Sound [] := nofun

theorem Sound.cons {n bound : Nat} {ledger : List (Nat × Nat)} (h : PairsWithin n bound)
    (sound : Sound ledger) : Sound ((n, bound) :: ledger) :=
  forall_mem_cons.2 ⟨h, sound⟩

end TdCert
