module
public import TdCert.Contraction
public import TdCert.Matching

/-!
# A leaf closes its pattern

A move on a word is a move on each list that the word matches, and an adjacency of a pattern is an
adjacency of each instance. Contraction and the ledger do the rest.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- Each bound in the ledger is true. -/
def Sound (ledger : List (Nat × Nat)) : Prop := ∀ entry ∈ ledger, PairsWithin entry.1 entry.2

/-- `s` maps each element of the list to the next, and the last to the anchor. -/
def Chain (s : Nat → Nat) : List Nat → Prop
  | [] => True
  | x :: p => s x = p.headD 0 ∧ Chain s p

/-- Each successor in the table is a successor under `s`. -/
def Tabulates (table : Array Token) (f s : Nat → Nat) : Prop :=
  ∀ x y, table[x]! = .point y → s (f x) = f y

variable {f s s' : Nat → Nat} {n size : Nat} {w : Word} {p q : List Nat} {P : Pattern}
  {table : Array Token} {t : Token}

theorem Spells.move (h : Spells f size w p) (move : Move) :
    ∃ q, Exchange p q ∧ Spells f size (move.apply w) q := by
  obtain ⟨a, b, c, d, rfl, moved⟩ := move.blocks w
  obtain ⟨_, d', rfl, abc, hd⟩ := h.matched.cut
  obtain ⟨_, c', rfl, ab, hc⟩ := abc.cut
  obtain ⟨a', b', rfl, ha, hb⟩ := ab.cut
  refine ⟨_, ⟨a', b', c', d', rfl, rfl⟩, moved ▸ ⟨.trans ?_ h.labels, ?_⟩⟩
  · simp only [labels_append]
    exact Exchange.perm ⟨_, _, _, _, rfl, rfl⟩
  · exact ((ha.append hc).append hb).append hd

theorem Instance.play (h : Instance n P f p q) (moves : List Move) :
    ∃ r, Within moves.length p r ∧ Instance n { P with current := play moves P.current } f r q := by
  induction moves generalizing P p with
  | nil => exact ⟨p, rfl, h⟩
  | cons move moves ih =>
    obtain ⟨p', step, spells⟩ := h.current.move move
    obtain ⟨r, rest, h⟩ := ih (P := { P with current := move.apply P.current })
      ⟨h.pair.exchange step, h.anchor, spells, h.target⟩
    exact ⟨r, ⟨p', step, rest⟩, h⟩

theorem chain_of_after (nodup : p.Nodup) (h : ∀ x ∈ p, s x = after x p) : Chain s p := by
  induction p with
  | nil => trivial
  | cons y p ih =>
    have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
    refine ⟨by simpa [after] using h y mem_cons_self, ih nodup fun x mem => ?_⟩
    rw [h x (mem_cons_of_mem y mem), after, if_neg fun (same : y = x) => fresh (same ▸ mem)]

theorem Chain.suffix (h : Chain s (p ++ q)) : Chain s q := by
  induction p with
  | nil => exact h
  | cons _ _ ih => exact ih h.2

theorem Tabulates.set (h : Tabulates table f s) {x : Nat}
    (entry : ∀ y, t = .point y → s (f x) = f y) : Tabulates (table.set! x t) f s := by
  intro z y
  have old := h z y
  simp only [Array.getElem!_eq_getD, Array.getD_eq_getD_getElem?, Array.set!_eq_setIfInBounds,
    Array.getElem?_setIfInBounds] at old ⊢
  split
  · split
    · exact ‹x = z› ▸ entry y
    · exact nofun
  · exact old

theorem tabulates_empty (size : Nat) : Tabulates (Array.replicate size .run) f s := by
  intro x y
  simp only [Array.getElem!_eq_getD, Array.getD_eq_getD_getElem?, Array.getElem?_replicate]
  split <;> exact nofun

theorem Tabulates.successors (h : Tabulates table f s) (anchor : f 0 = 0)
    (matched : Matches f (t :: w) p) (chain : Chain s p) :
    Tabulates (successors table t w) f s := by
  fun_induction TdCert.successors table t w generalizing p with
  | case1 => exact h
  | case2 table x =>
    obtain ⟨_, rfl, rfl⟩ := matched
    exact h.set fun | _, rfl => chain.1.trans anchor.symm
  | case3 table t w ih =>
    obtain ⟨run, rest, rfl, matched⟩ := matched
    exact ih h matched chain.suffix
  | case4 table x t w ih =>
    obtain ⟨rest, rfl, matched⟩ := matched
    refine ih (h.set ?_) matched chain.2
    rintro y rfl
    obtain ⟨_, rfl, _⟩ := matched
    exact chain.1

theorem Tabulates.count (h : Tabulates table f s') {x y : Nat} (next : s (f x) = f y) (count : Nat) :
    (bif follows table x y then count + 1 else count) ≤
      count + if decide (s (f x) = s' (f x)) then 1 else 0 := by
  cases found : follows table x y
  · exact Nat.le_add_right ..
  · unfold follows at found
    split at found
    · simp [next, h x _ ‹_›, Nat.eq_of_beq_eq_true found]
    · contradiction

theorem Tabulates.shared_le (h : Tabulates table f s') (anchor : f 0 = 0) (count : Nat)
    (matched : Matches f (t :: w) p) (chain : Chain s p) :
    shared table count t w ≤ count + p.countP fun v => s v = s' v := by
  induction w generalizing t p count with
  | nil =>
    cases t with
    | run => exact Nat.le_add_right ..
    | point x =>
      obtain ⟨_, rfl, rfl⟩ := matched
      simpa only [shared, countP_singleton] using h.count (chain.1.trans anchor.symm) count
  | cons u w ih =>
    cases t with
    | run =>
      obtain ⟨run, rest, rfl, matched⟩ := matched
      have := ih count matched chain.suffix
      simp only [shared, countP_append]
      omega
    | point x =>
      obtain ⟨rest, rfl, matched⟩ := matched
      rw [countP_cons]
      cases u with
      | run =>
        have := ih count matched chain.2
        simp only [shared]
        omega
      | point y =>
        have := ih (bif follows table x y then count + 1 else count) matched chain.2
        have := h.count (s := s) (x := x) (y := y)
          (by obtain ⟨_, rfl, _⟩ := matched; exact chain.1) count
        simp only [shared]
        omega

theorem Instance.adjacencies_le (h : Instance n P f p q) :
    P.adjacencies ≤ (0 :: p).countP (Adjacent p q ·) := by
  have anchored {w r} (matched : Matches f w r) : Matches f (.point 0 :: w) (0 :: r) :=
    ⟨r, by rw [h.anchor], matched⟩
  have table := (tabulates_empty (P.size + 1)).successors h.anchor (anchored h.target.matched)
    (chain_of_after h.pair.symm.nodup fun _ _ => rfl)
  exact Nat.le_trans (table.shared_le h.anchor 0 (anchored h.current.matched)
    (chain_of_after h.pair.nodup fun _ _ => rfl)) (Nat.le_of_eq (Nat.zero_add _))

theorem Sound.upperBound {ledger : List (Nat × Nat)} (sound : Sound ledger) (m : Nat) :
    PairsWithin m (upperBound m ledger) := by
  induction ledger with
  | nil => exact pairsWithin_self m
  | cons entry ledger ih =>
    have ⟨head, tail⟩ := forall_mem_cons.1 sound
    unfold TdCert.upperBound
    cases same : Nat.beq entry.1 m
    · exact ih tail
    · exact Nat.eq_of_beq_eq_true same ▸ head

theorem closed_of_closes {goal : Goal} {current target : List Move} (sound : Sound goal.ledger)
    (closes : goal.closes P current target) : Closed goal P := by
  intro f p q h
  obtain ⟨p', onCurrent, h⟩ := h.play current
  obtain ⟨q', onTarget, h⟩ := h.swap.play target
  have rest := within_of_countP h.swap.pair h.swap.adjacencies_le (sound.upperBound _)
  refine ((onCurrent.trans rest).trans onTarget.symm).mono ?_
  simp only [Goal.closes, lengthFrom_eq, Nat.ble_eq] at closes
  simp only [Pattern.swap]
  omega

end TdCert
