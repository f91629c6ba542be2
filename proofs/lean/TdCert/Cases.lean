module
public import TdCert.Checker
public import TdCert.Packing

/-!
# Open cases and earlier cases

A case is settled if it is closed once its earlier cases are. Siblings that are all settled are closed
one after the other, and then so is their parent. The root has no earlier case.
-/

@[expose] public noncomputable section
namespace TdCert

variable (n : Nat) (good : List Nat → List Nat → Prop)

/-- Each earlier case is a closed pattern. -/
def Proved : Earlier → Prop
  | .nil => True
  | .cons first second rest =>
    (∃ P : Pattern, P.Valid ∧ first = code P.current ∧ second = code P.target ∧ Closed n good P) ∧
      Proved rest

/-- Each case is closed once its earlier cases are. -/
def Settled : Cases → Prop
  | .nil => True
  | .cons first second fresh earlier rest =>
    ∀ P : Pattern, P.Valid → first = code P.current → second = code P.target → fresh = 4 * P.size + 10 →
      (Proved n good earlier → Closed n good P) ∧ Settled rest

/-- `add` puts some siblings before later ones. If all are settled, then `claim` holds. -/
def Gives (add : Siblings → Siblings) (claim : Prop) : Prop :=
  ∀ later earlier, Settled n good (add later earlier) → ∃ more, Settled n good (later more) ∧
    (Proved n good earlier → Proved n good more ∧ claim)

variable {n good} {add add' : Siblings → Siblings} {claim claim' : Prop}

theorem Gives.none (holds : claim) : Gives n good (fun later => later) claim :=
  fun _ earlier settled => ⟨earlier, settled, fun proved => ⟨proved, holds⟩⟩

theorem Gives.imp (h : Gives n good add claim) (weaken : claim → claim') : Gives n good add claim' :=
  fun later earlier settled =>
    let ⟨more, settled, h⟩ := h later earlier settled
    ⟨more, settled, fun proved => (h proved).imp id weaken⟩

theorem Gives.and (h : Gives n good add claim) (h' : Gives n good add' claim') :
    Gives n good (fun later => add (add' later)) (claim ∧ claim') := by
  intro later earlier settled
  obtain ⟨middle, settled, first⟩ := h _ earlier settled
  obtain ⟨more, settled, second⟩ := h' later middle settled
  exact ⟨more, settled, fun proved =>
    have ⟨proved, holds⟩ := first proved
    (second proved).imp id (⟨holds, ·⟩)⟩

theorem Pattern.Valid.gives {size fresh : Nat} {u w : Word} (valid : Valid ⟨size, u, w⟩)
    (token : fresh = 4 * size + 10) :
    Gives n good (sibling (code u) (code w) fresh) (Closed n good ⟨size, u, w⟩) :=
  fun _ _ settled =>
    have ⟨closed, rest⟩ := settled _ valid rfl rfl token
    ⟨_, rest, fun proved => ⟨⟨⟨_, valid, rfl, rfl, closed proved⟩, proved⟩, closed proved⟩⟩

end TdCert
