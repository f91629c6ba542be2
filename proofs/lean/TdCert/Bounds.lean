module
public import TdCert.Leaves
public import TdCert.Soundness

/-!
# Trees bound diameters

In both kinds of tree a leaf makes moves and contracts adjacencies. A case tree then cites the ledger.
A size-free tree claims q · TD(n) + `minus` ≤ p · n + `plus`. Past the base cases, each of its leaves
contracts adjacencies that pay for its moves. That leads to a smaller size, so induction on n does the rest.
-/

@[expose] public section
namespace TdCert
open List

/-- The rule whose leaves of k moves owe as many adjacencies as byte k of `table` says. -/
def Rule.contracting (least : Nat) (exact : Bool) (table : Nat) : Rule := ⟨least, exact, play adjacent table⟩

/-- Each pair (m, b) in the ledger is a true bound TD(m) ≤ b. -/
def Sound (ledger : List (Nat × Nat)) : Prop := ∀ entry ∈ ledger, PairsWithin entry.1 entry.2

/-- The first bound on TD(m) in the ledger, or else m. -/
def upperBound (m : Nat) : List (Nat × Nat) → Nat
  | [] => m
  | (n, bound) :: ledger => if n = m then bound else upperBound m ledger

variable {n bound least table : Nat} {exact : Bool} {ledger : List (Nat × Nat)}

theorem Sound.nil : Sound [] := nofun

theorem Sound.cons (h : PairsWithin n bound) (sound : Sound ledger) : Sound ((n, bound) :: ledger) :=
  forall_mem_cons.2 ⟨h, sound⟩

theorem Sound.upperBound (sound : Sound ledger) (m : Nat) : PairsWithin m (upperBound m ledger) := by
  fun_induction TdCert.upperBound m ledger with
  | case1 => exact pairsWithin_self m
  | case2 => exact sound _ mem_cons_self
  | case3 _ _ _ _ ih => exact ih (forall_mem_cons.1 sound).2

theorem Reduces.within (tree : Reduces (.contracting least exact table) root .nil)
    (admits : least ≤ n ∧ (exact → least = n)) (pays : Pays n bound table) : PairsWithin n bound :=
  fun _ _ => tree.all ⟨admits, Within.symmetric, closed_of_leaf pays⟩

/-- A case tree, and a true ledger that closes its leaves, prove its bound. -/
theorem Reduces.pairsWithin (tree : Reduces (.contracting n true table) root .nil) (sound : Sound ledger)
    (pays : ∀ k ≤ 72, owes table k ≠ 0 → k + upperBound (n - owes table k) ledger ≤ bound) :
    PairsWithin n bound :=
  tree.within ⟨Nat.le_refl n, fun _ => rfl⟩ fun k le allowed => ⟨_, sound.upperBound _, pays k le allowed⟩

/-- A size-free tree, and a true ledger that meets the claim at the base cases from `first` to
`least - 1`, prove it for all n from `first` on. -/
theorem Reduces.linear (tree : Reduces (.contracting least false table) root .nil)
    (q p minus plus first : Nat) (sound : Sound ledger) (positive : 0 < q ∧ first < least)
    (pays : ∀ k ≤ 72, owes table k ≠ 0 → first + owes table k ≤ least ∧ q * k ≤ p * owes table k)
    (base : ∀ m < least, first ≤ m → q * upperBound m ledger + minus ≤ p * m + plus)
    (n : Nat) (large : first ≤ n) : q * TD n + minus ≤ p * n + plus := by
  suffices ∃ b, PairsWithin n b ∧ q * b + minus ≤ p * n + plus by
    obtain ⟨b, within, fits⟩ := this
    have := Nat.mul_le_mul_left q within.TD_le
    omega
  induction n using Nat.strongRecOn with
  | ind n ih =>
    by_cases small : n < least
    · exact ⟨_, sound.upperBound n, base n small large⟩
    refine ⟨(p * n + plus - minus) / q, tree.within ⟨by omega, nofun⟩ fun k le allowed => ?_, ?_⟩
    · have ⟨most, paid⟩ := pays k le allowed
      generalize owes table k = a at *
      obtain ⟨b, within, fits⟩ := ih (n - a) (by omega) (by omega)
      refine ⟨b, within, (Nat.le_div_iff_mul_le positive.1).2 ?_⟩
      have : p * (n - a) + p * a = p * n := by rw [← Nat.mul_add, Nat.sub_add_cancel (by omega)]
      rw [Nat.mul_comm, Nat.mul_add]
      omega
    · obtain ⟨_, _, fits⟩ := ih (n - 1) (by omega) (by omega)
      have := Nat.mul_le_mul_left p (Nat.sub_le n 1)
      have := Nat.mul_div_le (p * n + plus - minus) q
      omega

end TdCert
