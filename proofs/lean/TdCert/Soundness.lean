module
public import TdCert.Leaves
public import TdCert.Repeats
public import TdCert.Splits

/-!
# The checker is sound

A tree is checked in pieces, each of which reduces the cases that are open before it to those that
are open after it. Pieces that lead from the root to no case at all prove the bound.

A case is settled if it is closed once its earlier cases are. Siblings that are all settled are closed
one after the other, and then so is their parent. The root has no earlier case.
-/

@[expose] public section
namespace TdCert
open List

/-- The case is closed if its earlier cases are. -/
def Settled (goal : Goal) (C : Case) : Prop := Proved goal C.earlier → Closed goal C.pattern

/-- If the ledger is true and the cases `left` are settled, then so are `cases`. -/
def Reduces (goal : Goal) (cases left : List Case) : Prop :=
  Sound goal.ledger → (∀ C ∈ left, Settled goal C) → ∀ C ∈ cases, Settled goal C

variable {goal : Goal} {cases middle left : List Case}

theorem Pattern.eq_of_same : ∀ P Q : Pattern, P.same Q → P = Q
  | ⟨_, _, _⟩, ⟨_, _, _⟩, h => by
    simp only [Pattern.same, Bool.and_eq_true, Nat.beq_eq] at h
    rw [h.1.1, eq_of_agree Token.eq_of_same h.1.2, eq_of_agree Token.eq_of_same h.2]

theorem Case.eq_of_same : ∀ C D : Case, C.same D → C = D
  | ⟨_, _⟩, ⟨_, _⟩, h => by
    simp only [Case.same, Bool.and_eq_true] at h
    rw [Pattern.eq_of_same _ _ h.1, eq_of_agree Pattern.eq_of_same h.2]

theorem mem_enqueue {repeats : Bool} {earlier siblings : List Pattern} {C : Case} (mem : C ∈ cases) :
    C ∈ enqueue repeats cases earlier siblings := by
  induction siblings generalizing earlier with
  | nil => exact mem
  | cons _ _ ih => exact mem_cons_of_mem _ ih

theorem closed_of_settled {repeats : Bool} {earlier siblings : List Pattern}
    (settled : ∀ C ∈ enqueue repeats cases earlier siblings, Settled goal C)
    (proved : Proved goal earlier) (labelled : ∀ P ∈ siblings, P.Labelled) :
    ∀ P ∈ siblings, Closed goal P := by
  induction siblings generalizing earlier with
  | nil => exact nofun
  | cons P siblings ih =>
    have ⟨first, settled⟩ := forall_mem_cons.1 settled
    have ⟨labels, labelled⟩ := forall_mem_cons.1 labelled
    refine forall_mem_cons.2 ⟨first proved, ih settled ?_ labelled⟩
    cases repeats
    · exact proved
    · exact forall_mem_cons.2 ⟨⟨labels, first proved⟩, proved⟩

theorem Reduces.of_check (nodes : List Node) (h : goal.check left cases nodes) :
    Reduces goal cases left := by
  intro sound settled
  induction nodes generalizing cases with
  | nil =>
    rw [Goal.check] at h
    exact eq_of_agree Case.eq_of_same h ▸ settled
  | cons node nodes ih =>
    match cases, node with
    | [], _ => exact nofun
    | ⟨P, earlier⟩ :: cases, .leaf current target =>
      rw [Goal.check, Bool.cond_false_right, Bool.and_eq_true] at h
      exact forall_mem_cons.2 ⟨fun _ => closed_of_closes sound h.1, ih h.2⟩
    | ⟨P, earlier⟩ :: cases, .repeat reading =>
      rw [Goal.check, Bool.cond_false_right, Bool.and_eq_true] at h
      exact forall_mem_cons.2 ⟨closed_of_repeat h.1, ih h.2⟩
    | ⟨P, earlier⟩ :: cases, .split split =>
      rw [Goal.check] at h
      split at h
      · rename_i children applied
        refine forall_mem_cons.2 ⟨fun proved f p q found => ?_, fun C mem => ih h C (mem_enqueue mem)⟩
        have labelled := labelled_of_split applied ⟨found.current.labels, found.target.labels⟩
        exact closed_of_split applied (closed_of_settled (ih h) proved labelled) f p q found
      · contradiction
    | _ :: _, .skip _ _ => simp [Goal.check] at h

theorem Reduces.trans (h : Reduces goal cases middle) (h' : Reduces goal middle left) :
    Reduces goal cases left :=
  fun sound closed => h sound (h' sound closed)

/-- A whole tree proves its bound. -/
theorem Reduces.pairsWithin (h : Reduces goal [root] []) (sound : Sound goal.ledger) :
    PairsWithin goal.n goal.bound :=
  fun p q pair => h sound nofun root mem_cons_self nofun id p q pair.root

theorem Sound.nil : Sound [] := nofun

theorem Sound.cons {n bound : Nat} {ledger : List (Nat × Nat)} (h : PairsWithin n bound)
    (sound : Sound ledger) : Sound ((n, bound) :: ledger) :=
  forall_mem_cons.2 ⟨h, sound⟩

end TdCert
