module
public import TdCert.Cases
public import TdCert.Splits

/-!
# The loops over a word's wildcards

`strip` and `eachRun` jump from one wildcard to the next, by the lowest bit of a mask.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The mask of a word's wildcards. -/
@[simp] def flags : Word → Nat
  | [] => 0
  | .run :: w => 1 + 256 * flags w
  | .point _ :: w => 256 * flags w

/-- The tokens that count towards a position. -/
def counted (bare : Bool) (w : Word) : Word := if bare then dropRuns w else w

variable {n d : Nat} {w done : Word} {good : List Nat → List Nat → Prop}

theorem flags_eq_zero : flags w = 0 ↔ .run ∉ w := by
  fun_induction flags w <;> simp [Nat.mul_eq_zero, *]

theorem runs_eq (small : Small w) (short : w.length ≤ 72) : runs (pack w) = flags w := by
  have ones : 256 ^ 72 / 255 = flags (replicate 72 .run) := by decide +kernel
  suffices ∀ k, w.length ≤ k → pack w &&& flags (replicate k .run) = flags w from
    (congrArg (pack w &&& ·) ones).trans (this 72 short)
  clear short ones
  induction w with
  | nil => simp
  | cons t w ih =>
    intro k short
    obtain _ | k := k
    · simp at short
    have ⟨byte, rest⟩ := small_cons.1 small
    have ih := ih rest k (by simpa using short)
    rw [← Nat.mod_add_div (_ &&& _) (2 ^ 8), Nat.and_mod_two_pow, Nat.and_div_two_pow,
      show pack (t :: w) / 2 ^ 8 = pack w by simp; omega,
      show flags (replicate (k + 1) .run) / 2 ^ 8 = flags (replicate k .run) by simp [replicate]; omega,
      show flags (replicate (k + 1) .run) % 2 ^ 8 = 1 by simp [replicate], ih, Nat.and_one_is_mod]
    cases t <;> simp <;> omega

theorem lowest_bit (short : d ≤ 72) (rest : Nat) :
    Nat.gcd (256 ^ d * (1 + 256 * rest)) (256 ^ 72) = 256 ^ d := by
  have odd : Nat.Coprime (1 + 256 * rest) 256 := by simp [Nat.Coprime]
  rw [← Nat.pow_sub_mul_pow 256 short,
    Nat.mul_comm _ (256 ^ d), Nat.gcd_mul_left, (odd.pow_right _).gcd_eq_one, Nat.mul_one]

theorem past_lowest (unit rest : Nat) : unit * (1 + 256 * rest) - unit = 256 * (unit * rest) := by
  grind

theorem strip_eq (small : Small w) (short : w.length ≤ 71) :
    strip (runs (pack w)) (pack w) = pack (dropRuns w) := by
  rw [runs_eq small (by omega)]
  suffices ∀ w done, w.length < 72 → done.length + w.length ≤ 72 → Small (done ++ w) →
      strip (256 ^ done.length * flags w) (pack (done ++ w)) = pack (done ++ dropRuns w) by
    simpa only [length_nil, Nat.pow_zero, Nat.one_mul, nil_append] using
      this w [] (by omega) (by simp; omega) small
  refine loop_induction (step := stripStep) (last := fun _ word => word)
    (fun rounds again => ∀ w done, w.length < rounds →
    done.length + w.length ≤ 72 → Small (done ++ w) →
    again (256 ^ done.length * flags w) (pack (done ++ w)) = pack (done ++ dropRuns w)) nofun ?_
  intro rounds again ih w
  induction w with
  | nil => intro done; simp [stripStep]
  | cons t w further =>
    intro done enough short small
    simp only [length_cons] at enough short
    cases t with
    | point x =>
      have := further (done ++ [.point x]) (by omega) (by simp; omega) (by simpa using small)
      rwa [length_append, length_singleton, Nat.pow_succ, Nat.mul_assoc, append_assoc,
        append_assoc] at this
    | run =>
      have ⟨before, rest⟩ := small_append.1 small
      unfold_program [stripStep, flags, lowest_bit (show done.length ≤ 72 by omega), past_lowest,
        before.pack_div, before.pack_mod, rest.tail]
      rw [if_neg (by simp [Nat.mul_eq_zero]), Nat.mul_comm (pack w), ← pack_append, Nat.shiftRight_eq_div_pow,
        Nat.mul_div_cancel_left _ (by decide)]
      exact ih w done (by omega) (by omega) (by simpa using small)

/-- `eachRun` gives what the children at all wildcards give. -/
theorem eachRun_gives {children : Nat → Siblings → Siblings} {claim : Word → Word → Prop} (bare : Bool)
    (small : Small w) (short : w.length ≤ 69) (gives : ∀ l r, w = l ++ .run :: r →
      Gives n good (children (256 ^ (.point 0 :: counted bare l).length)) (claim l r)) :
    Gives n good (eachRun children (if bare then 8 else 0) (runs (code w)))
      (∀ l r, w = l ++ .run :: r → claim l r) := by
  have whole : runs (code w) = 256 ^ 1 * flags w := by
    rw [code, runs_eq (small_anchored.2 small) (by simp [anchored]; omega), anchored, flags]
    clear small short gives
    congr 1
    fun_induction flags w <;> simp [*]
  rw [whole]
  refine loop_induction (step := eachRunStep) (last := fun _ _ _ later => later) (fun rounds again =>
    ∀ (w : Word) (d : Nat) (claim : Word → Word → Prop), w.length < rounds → d + w.length ≤ 72 →
    (∀ l r, w = l ++ .run :: r → Gives n good (children (256 ^ ((counted bare l).length + d))) (claim l r)) →
    Gives n good (again children (if bare then 8 else 0) (256 ^ d * flags w))
      (∀ l r, w = l ++ .run :: r → claim l r)) nofun ?_ w 1 claim (by omega) (by omega) gives
  intro rounds again ih w
  induction w with
  | nil => exact fun _ _ _ _ _ => .none (by simp)
  | cons t w further =>
    intro d claim enough short gives
    simp only [length_cons] at enough short
    have later (l r) (same : w = l ++ .run :: r) := gives (t :: l) r (by rw [same]; rfl)
    cases t with
    | point x =>
      rw [flags, ← Nat.mul_assoc, ← Nat.pow_succ]
      refine (further (d + 1) (fun l => claim (.point x :: l)) (by omega) (by omega) fun l r same => ?_).imp ?_
      · cases bare <;> simpa [counted, Nat.add_assoc, Nat.add_comm 1] using later l r same
      · rintro all (_ | ⟨_, l⟩) r ⟨⟩
        exact all l r rfl
    | run =>
      have rest := ih w (if bare then d else d + 1) (fun l => claim (.run :: l)) (by omega)
        (by split <;> omega) fun l r same => by
          cases bare <;> simpa [counted, Nat.add_assoc, Nat.add_comm 1] using later l r same
      have shift : (256 * (256 ^ d * flags w)) >>> (if bare then 8 else 0) =
          256 ^ (if bare then d else d + 1) * flags w := by
        cases bare <;> simp [Nat.shiftRight_eq_div_pow, Nat.pow_succ', Nat.mul_assoc]
      have first : Gives n good (children (256 ^ d)) (claim [] w) := by
        simpa [counted] using gives [] w rfl
      show Gives n good (fun later => eachRunStep _ _ _ _ later) _
      unfold_program [eachRunStep, flags, lowest_bit (show d ≤ 72 by omega), past_lowest, shift,
        if_neg (show 256 ^ d * (1 + 256 * flags w) ≠ 0 by simp [Nat.mul_eq_zero])]
      refine (first.and rest).imp ?_
      rintro ⟨here, all⟩ (_ | ⟨_, l⟩) r ⟨⟩
      · exact here
      · exact all l r rfl

end TdCert
