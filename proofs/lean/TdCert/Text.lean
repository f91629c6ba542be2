module
public import TdCert.Checker

/-!
# Hints as text

For `native_decide` the hints of a whole module are one string, which Lean reads much more quickly than
a list of numbers. Any reading of it is sound, as the checker tests every hint.
-/

@[expose] public section
namespace TdCert

/-- Reads hexadecimal digits. `low` gathers them behind a leading 1, while it fits a machine word. -/
def hexadecimal (digits : String) : Nat :=
  let (high, low) := digits.foldl (init := (0, 1)) fun (high, low) c =>
    let digit := if c ≤ '9' then c.toNat - 48 else c.toNat - 87
    if low < 2 ^ 56 then (high, 16 * low + digit) else (high <<< 56 + (low - 2 ^ 56), 16 + digit)
  high <<< low.log2 + (low - 2 ^ low.log2)

/-- The numbers of a text that has one on each line. -/
def numbers (text : String) : List Nat :=
  (text.split '\n').fold (init := []) (fun read line =>
    if line.isEmpty then read else hexadecimal line.copy :: read) |>.reverse

/-- Checks some stretches of a tree, each with a stack of its own. A stretch is the path to its start,
and then its streams. The first starts at `cases`, and is given by its `streams` alone. -/
def Rule.checkStretches (rule : Rule) (cases left : Cases) (streams : List Nat) : List (List Nat) → Bool
  | [] => rule.check cases left streams
  | stretch :: later =>
    let middle := rule.descend (stretch.headD 0)
    rule.check cases middle streams && rule.checkStretches middle left stretch.tail later

/-- The same, for a text with a semicolon between stretches. -/
def Rule.checkText (rule : Rule) (cases left : Cases) (text : String) : Bool :=
  let stretches := (text.split ';').toList.map (numbers ·.copy)
  rule.checkStretches cases left (stretches.headD []) stretches.tail

end TdCert
