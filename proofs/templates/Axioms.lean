import Lean
import Theorems

/-!
# The axiom check

After `lake build`, run `lake env lean Axioms.lean`. It prints the axioms of each theorem, and fails
if one of them is not allowed. A `sorry` anywhere in a proof counts as an axiom.
-/

open Lean

/-- Lean's three standard axioms. -/
def standard : Array Name := #[``propext, ``Classical.choice, ``Quot.sound]

/-- `native_decide` also trusts Lean's compiler and interpreter. -/
def withCompiler : Array Name := (standard.push `Lean.ofReduceBool).push `Lean.trustCompiler

def checkAxioms (allowed : Array Name) (name : Name) : CoreM Unit := do
  discard (getConstInfo name)
  let used ← collectAxioms name
  for found in used do
    unless allowed.contains found do
      throwError "{name} depends on the axiom {found}"
  logInfo m!"{name}: {used}"

