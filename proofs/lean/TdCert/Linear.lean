module
public import TdCert.Skips
public import TdCert.Soundness

/-!
# A size-free tree bounds every diameter

The claim is q · TD(n) + `minus` ≤ p · n + `plus`. Past the base cases, each leaf contracts adjacencies
that pay for its moves. That leads to a smaller size, so induction on n does the rest.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The checker accepts some tree for this slope. -/
def Slope.HasTree (slope : Slope) : Prop := ∃ nodes, slope.check [root] nodes

/-- The goal's bound allows any moves that from 1 to `width` adjacencies pay for. -/
def Slope.Pays (slope : Slope) (goal : Goal) : Prop :=
  ∀ k a, 1 ≤ a → a ≤ slope.width → slope.q * k ≤ slope.p * a →
    ∃ b, PairsWithin (goal.n - a) b ∧ k + b ≤ goal.bound

variable {slope : Slope} {goal : Goal} {P : Pattern} {cases : List Case}

theorem Slope.closed_of_closes {current target : List Move} (pays : slope.Pays goal)
    (closes : slope.closes P current target) : Closed goal P := by
  intro f p q h
  obtain ⟨p', onCurrent, h⟩ := h.play current
  obtain ⟨q', onTarget, h⟩ := h.swap.play target
  have counted : Pattern.adjacencies ⟨P.size, play current P.current, play target P.target⟩ ≤ _ :=
    h.swap.adjacencies_le
  simp only [Slope.closes, lengthFrom_eq, Bool.and_eq_true, Nat.ble_eq] at closes
  generalize Pattern.adjacencies ⟨P.size, play current P.current, play target P.target⟩ = found
    at closes counted
  have least : (bif Nat.ble found slope.width then found else slope.width) = min found slope.width := by
    simp [cond_eq_ite, Nat.min_def]
  rw [least] at closes
  obtain ⟨b, smaller, fits⟩ := pays _ _ closes.1 (Nat.min_le_right ..) closes.2
  have rest := within_of_countP h.swap.pair (Nat.le_trans (Nat.min_le_left ..) counted) smaller
  exact ((onCurrent.trans rest).trans onTarget.symm).mono (by omega)

theorem Slope.settled (large : slope.first + slope.width ≤ goal.n) (pays : slope.Pays goal)
    (nodes : List Node) (h : slope.check cases nodes) : ∀ C ∈ cases, Settled goal C := by
  have inner {split homes P earlier children cases} (applied : slope.children split homes P = some children)
      (settled : ∀ C ∈ enqueue true cases earlier children, Settled goal C) :
      ∀ C ∈ ⟨P, earlier⟩ :: cases, Settled goal C := by
    refine forall_mem_cons.2 ⟨fun proved f p q found => ?_, fun C mem => settled C (mem_enqueue mem)⟩
    obtain ⟨labelled, C, mem, g, found⟩ := found.slopeChild large applied
    exact closed_of_settled settled proved labelled C mem g p q found
  induction nodes generalizing cases with
  | nil =>
    rw [Slope.check] at h
    cases eq_of_agree Case.eq_of_same h
    exact nofun
  | cons node nodes ih =>
    match cases, node with
    | [], _ => exact nofun
    | ⟨P, earlier⟩ :: cases, .leaf current target =>
      rw [Slope.check, Bool.cond_false_right, Bool.and_eq_true] at h
      exact forall_mem_cons.2 ⟨fun _ => Slope.closed_of_closes pays h.1, ih h.2⟩
    | ⟨P, earlier⟩ :: cases, .repeat reading =>
      rw [Slope.check, Bool.cond_false_right, Bool.and_eq_true] at h
      exact forall_mem_cons.2 ⟨closed_of_repeat h.1, ih h.2⟩
    | ⟨P, earlier⟩ :: cases, .split split | ⟨P, earlier⟩ :: cases, .skip split homes =>
      rw [Slope.check] at h
      split at h
      · exact inner ‹_› (ih h)
      · contradiction

/-- A tree, and a true ledger that meets the claim at the base cases, prove it for all greater n. -/
theorem Slope.HasTree.bound {ledger : List (Nat × Nat)} (tree : slope.HasTree) (minus plus : Nat)
    (sound : Sound ledger) (positive : 0 < slope.q ∧ 0 < slope.width)
    (base : ∀ m < slope.first + slope.width, slope.first ≤ m →
      slope.q * upperBound m ledger + minus ≤ slope.p * m + plus)
    (n : Nat) (large : slope.first ≤ n) : slope.q * TD n + minus ≤ slope.p * n + plus := by
  suffices ∃ b, PairsWithin n b ∧ slope.q * b + minus ≤ slope.p * n + plus by
    obtain ⟨b, within, fits⟩ := this
    have := Nat.mul_le_mul_left slope.q within.TD_le
    omega
  induction n using Nat.strongRecOn with
  | ind n ih =>
    by_cases small : n < slope.first + slope.width
    · exact ⟨_, sound.upperBound n, base n small large⟩
    let goal : Goal := ⟨n, (slope.p * n + plus - minus) / slope.q, true, []⟩
    have pays : slope.Pays goal := by
      intro k a one most paid
      obtain ⟨b, within, fits⟩ := ih (n - a) (by omega) (by omega)
      refine ⟨b, within, (Nat.le_div_iff_mul_le positive.1).2 ?_⟩
      have : slope.p * (n - a) + slope.p * a = slope.p * n := by
        rw [← Nat.mul_add, Nat.sub_add_cancel (by omega)]
      rw [Nat.mul_comm, Nat.mul_add]
      omega
    obtain ⟨nodes, accepted⟩ := tree
    have settled := Slope.settled (goal := goal) (Nat.le_of_not_lt small) pays nodes accepted
    refine ⟨(slope.p * n + plus - minus) / slope.q,
      fun p q pair => settled root mem_cons_self nofun id p q pair.root, ?_⟩
    obtain ⟨_, _, fits⟩ := ih (n - 1) (by omega) (by omega)
    have := Nat.mul_le_mul_left slope.p (Nat.sub_le n 1)
    have := Nat.mul_div_le (slope.p * n + plus - minus) slope.q
    omega

end TdCert
