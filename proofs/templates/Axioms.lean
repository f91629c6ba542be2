import Lean
import Theorems

/-!
# The axiom check

After `lake build`, run `lake env lean Axioms.lean`. It prints the axioms of each theorem, and fails
if one of them is not allowed. A `sorry` anywhere in a proof counts as an axiom.
-/

open Lean

/-- Lean's three standard axioms. -/
def standard (axiomName : Name) : Bool := axiomName ∈ [``propext, ``Classical.choice, ``Quot.sound]

/-- Also those by which `native_decide` trusts Lean's compiler and interpreter: one for each use. -/
def withCompiler : Name → Bool
  | .str (.str (.str _ "_native") "native_decide") last => last.startsWith "ax_"
  | axiomName => standard axiomName

def checkAxioms (allowed : Name → Bool) (name : Name) : CoreM Unit := do
  discard (getConstInfo name)
  let used ← collectAxioms name
  for found in used do
    unless allowed found do
      throwError "{name} depends on the axiom {found}"
  let (usual, native) := used.partition standard
  logInfo m!"{name}: {usual}{if native.isEmpty then "" else s!", and {native.size} from native_decide"}"

