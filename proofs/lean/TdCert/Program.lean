module

/-!
# Programs that the kernel runs quickly

The kernel computes `Nat.add`, `Nat.shiftRight` and their like on literals in one step, however long
they are. All else is slow: a type class, a `match`, or a round of `Nat.rec` costs as much as several
such steps. So the checkers keep their data in numbers, and are written as `program`s.

A `program` is a definition whose operators stand for those functions of `Nat`, and whose `if` and
`&&` stand for `Bool.rec`. Lean cannot compile a recursor, so each has a twin with `casesOn`, which
is proved equal to it and which `native_decide` runs. Nothing here has to be trusted.

Each call copies the body of its program, with the branches that are not taken, so programs are
short. `letI` names a term without a step; the kernel remembers what it has computed.
-/

@[expose] public section
namespace TdCert

namespace Operators
scoped macro_rules
  | `($n:num) => `(nat_lit $n)
  | `($a + $b) => `(Nat.add $a $b)
  | `($a - $b) => `(Nat.sub $a $b)
  | `($a * $b) => `(Nat.mul $a $b)
  | `($a / $b) => `(Nat.div $a $b)
  | `($a % $b) => `(Nat.mod $a $b)
  | `($a ^ $b) => `(Nat.pow $a $b)
  | `($a &&& $b) => `(Nat.land $a $b)
  | `($a ||| $b) => `(Nat.lor $a $b)
  | `($a ^^^ $b) => `(Nat.xor $a $b)
  | `($a <<< $b) => `(Nat.shiftLeft $a $b)
  | `($a >>> $b) => `(Nat.shiftRight $a $b)
  | `($a == $b) => `(Nat.beq $a $b)
  | `($a ≤ $b) => `(Nat.ble $a $b)
  | `($a && $b) => `((if $a then $b else false : Bool))
end Operators

namespace ForKernel
scoped macro_rules | `(if $c then $a else $b) => `(Bool.rec (motive := fun _ => _) $b $a $c)
end ForKernel

namespace ForCompiler
scoped macro_rules | `(if $c then $a else $b) => `(Bool.casesOn (motive := fun _ => _) $c $b $a)
end ForCompiler

open Lean in
macro doc:docComment "program " name:ident binders:bracketedBinder* " : " type:term " := " body:term :
    command => do
  let twin := mkIdent (name.getId.str "compiled")
  let same := mkIdent (name.getId.str "eq_compiled")
  `(open scoped Operators ForKernel in
    $doc:docComment noncomputable def $name $binders* : $type := $body
    open scoped Operators ForCompiler in
    def $twin $binders* : $type := $body
    @[csimp] theorem $same : @$name = @$twin := rfl)

/-- `loop step last` is `step (step (... last))`, written out 72 times, which is more than a word has
tokens. The kernel goes round it six times as fast as round `Nat.rec`, if `step` has no variable. -/
macro "loop " step:term:max last:term:max : term =>
  Nat.repeat (fun inner => do `($step $(← inner))) 72 (pure last)

/-- What each round of a loop keeps holds of the loop. -/
theorem loop_induction {α : Type} {step : α → α} {last : α} (holds : Nat → α → Prop)
    (zero : holds 0 last) (succ : ∀ rounds next, holds rounds next → holds (rounds + 1) (step next)) :
    holds 72 (loop step last) :=
  Nat.rec (motive := fun rounds => holds rounds (Nat.repeat step rounds last)) zero (succ · _) 72

/-- `List.foldr`, as one recursor. -/
noncomputable def fold {α β : Type} (step : α → β → β) (last : β) (list : List α) : β :=
  List.rec last (fun x _ => step x) list

def fold.compiled {α β : Type} (step : α → β → β) (last : β) (list : List α) : β :=
  list.foldr step last

theorem fold_eq {α β : Type} (step : α → β → β) (last : β) (list : List α) :
    fold step last list = list.foldr step last := by
  induction list with
  | nil => rfl
  | cons x _ ih => exact congrArg (step x) ih

@[csimp] theorem fold.eq_compiled : @fold = @fold.compiled := by
  funext _ _ step last list
  exact fold_eq step last list

/-! ## Programs in proofs -/

theorem rec_eq_ite {α : Type} (c : Bool) (a b : α) :
    Bool.rec (motive := fun _ => α) b a c = if c then a else b := by
  cases c <;> rfl

theorem operators (a b : Nat) : a.div b = a / b ∧ a.mod b = a % b ∧ a.shiftLeft b = a <<< b ∧
    a.shiftRight b = a >>> b := ⟨rfl, rfl, rfl, rfl⟩

open Lean.Parser.Tactic in
/-- `simp only` with these rules, and with those that put a program into the usual notation. -/
macro "unfold_program" "[" rules:simpLemma,* "]" place:(location)? : tactic =>
  `(tactic| simp only [operators, rec_eq_ite, fold_eq, Nat.add_eq, Nat.sub_eq, Nat.mul_eq, Nat.pow_eq,
    Nat.land_eq, Nat.lor_eq, Nat.xor_eq, Nat.beq_eq, Nat.ble_eq, Bool.if_false_right, Bool.and_eq_true,
    decide_eq_true_eq, $rules,*] $[$place]?)

end TdCert
