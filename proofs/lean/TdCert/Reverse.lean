module
public import TdCert.Distance

/-!
# The reverse permutation is far from sorted

The list n, ..., 2, 1 has n - 1 descents and a sorted list has none. A move removes at most two.
For n ≥ 3 the first and the last move are different moves, and each removes at most one.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- 1 if both elements exist and the first is the greater, and otherwise 0. -/
def descent : Option Nat → Option Nat → Nat
  | some x, some y => if y < x then 1 else 0
  | _, _ => 0

/-- How many elements are directly followed by a smaller one. -/
def descents : List Nat → Nat
  | [] => 0
  | x :: p => descent x p.head? + descents p

variable {k n : Nat} {p q : List Nat}

theorem descents_append (p q : List Nat) :
    descents (p ++ q) = descents p + descent p.getLast? q.head? + descents q := by
  induction p with
  | nil => simp [descents, descent]
  | cons x p ih =>
    cases p with
    | nil => simp [descents, descent]
    | cons y p => simp [descents] at ih ⊢; omega

/-- Descents change only at the three cuts, between the ends of the four blocks. -/
theorem descents_blocks (a d : List Nat) {b c : List Nat} (hb : b ≠ []) (hc : c ≠ []) :
    descents (a ++ b ++ c ++ d) = descents a + descents b + descents c + descents d +
      (descent a.getLast? (b.head hb) + descent (b.getLast hb) (c.head hc) +
        descent (c.getLast hc) d.head?) := by
  simp only [descents_append, getLast?_append, getLast?_eq_some_getLast hb,
    getLast?_eq_some_getLast hc, head?_eq_some_head hb, head?_eq_some_head hc, Option.some_or]
  omega

theorem descent_le_one (a b : Option Nat) : descent a b ≤ 1 := by
  unfold descent
  repeat' split
  all_goals decide

theorem descent_pos {a b : Option Nat} : 0 < descent a b ↔ ∃ x y, a = some x ∧ b = some y ∧ y < x := by
  constructor
  · unfold descent
    repeat' split
    · exact fun _ => ⟨_, _, rfl, rfl, ‹_›⟩
    all_goals exact nofun
  · rintro ⟨x, y, rfl, rfl, lt⟩
    exact Nat.le_of_eq (if_pos lt).symm

theorem descent_eq_zero {a b : Option Nat} (h : ∀ x y, a = some x → b = some y → x < y) :
    descent a b = 0 :=
  Nat.eq_zero_of_not_pos fun pos =>
    let ⟨x, y, hx, hy, lt⟩ := descent_pos.1 pos
    Nat.lt_asymm lt (h x y hx hy)

/-- To remove three descents, the six elements at the cuts would have to decrease in a circle. -/
theorem no_circle (a d : Option Nat) (b b' c c' : Nat) :
    descent a b + descent b' c + descent c' d ≤ descent a c + descent c' b + descent b' d + 2 := by
  refine Nat.le_of_not_lt fun three => ?_
  have := descent_le_one a b
  have := descent_le_one b' c
  have := descent_le_one c' d
  obtain ⟨a, _, rfl, ⟨⟩, ab⟩ := descent_pos.1 (show 0 < descent a b by omega)
  obtain ⟨_, _, ⟨⟩, ⟨⟩, bc⟩ := descent_pos.1 (show 0 < descent b' c by omega)
  obtain ⟨_, d, ⟨⟩, rfl, cd⟩ := descent_pos.1 (show 0 < descent c' d by omega)
  have le (x y : Nat) (zero : descent x y = 0) : x ≤ y :=
    Nat.le_of_not_lt fun lt => Nat.ne_of_gt (descent_pos.2 ⟨x, y, rfl, rfl, lt⟩) zero
  have := le a c (by omega)
  have := le c' b (by omega)
  have := le b' d (by omega)
  omega

theorem Exchange.descents_le (h : Exchange p q) : descents p ≤ descents q + 2 := by
  obtain rfl | ⟨a, b, c, d, hb, hc, rfl, rfl⟩ := h.eq_or_blocks
  · omega
  · rw [descents_blocks a d hb hc, descents_blocks a d hc hb]
    have := no_circle a.getLast? d.head? (b.head hb) (b.getLast hb) (c.head hc) (c.getLast hc)
    omega

/-- If a list is in order for `R`, then `R` holds across the two outer cuts after a move. -/
theorem outer_cuts {R : Nat → Nat → Prop} {a b c d : List Nat} (hb : b ≠ []) (hc : c ≠ [])
    (h : (a ++ b ++ c ++ d).Pairwise R) :
    (∀ x, a.getLast? = some x → R x (c.head hc)) ∧ ∀ y, d.head? = some y → R (b.getLast hb) y := by
  simp only [pairwise_append, mem_append] at h
  exact ⟨fun x hx => h.1.2.2 x (.inl (mem_of_getLast? hx)) _ (head_mem hc),
    fun y hy => h.2.2 _ (.inl (.inr (getLast_mem hb))) y (mem_of_head? hy)⟩

/-- The last move, read backwards from the sorted list, makes at most one descent. -/
theorem Exchange.descents_last (h : Exchange q p) (sorted : q.Pairwise (· < ·)) :
    descents p ≤ descents q + 1 := by
  obtain rfl | ⟨a, b, c, d, hb, hc, rfl, rfl⟩ := h.eq_or_blocks
  · omega
  · have ⟨left, right⟩ := outer_cuts hb hc sorted
    have : descent a.getLast? (c.head hc) = 0 := descent_eq_zero fun | x, _, hx, rfl => left x hx
    have : descent (b.getLast hb) d.head? = 0 := descent_eq_zero fun | _, y, rfl, hy => right y hy
    have := descent_le_one (c.getLast hc) (b.head hb)
    rw [descents_blocks a d hb hc, descents_blocks a d hc hb]
    omega

/-- The first move on a decreasing list keeps the descents at its two outer cuts. -/
theorem Exchange.descents_first (h : Exchange p q) (reversed : p.Pairwise (· > ·)) :
    descents p ≤ descents q + 1 := by
  obtain rfl | ⟨a, b, c, d, hb, hc, rfl, rfl⟩ := h.eq_or_blocks
  · omega
  · have ⟨left, right⟩ := outer_cuts hb hc reversed
    have kept {a b c d} (h : 0 < descent a b → 0 < descent c d) : descent a b ≤ descent c d := by
      have := descent_le_one a b
      omega
    have : descent a.getLast? (b.head hb) ≤ descent a.getLast? (c.head hc) := kept fun pos =>
      let ⟨x, _, hx, _⟩ := descent_pos.1 pos
      descent_pos.2 ⟨x, _, hx, rfl, left x hx⟩
    have : descent (c.getLast hc) d.head? ≤ descent (b.getLast hb) d.head? := kept fun pos =>
      let ⟨_, y, _, hy, _⟩ := descent_pos.1 pos
      descent_pos.2 ⟨_, y, rfl, hy, right y hy⟩
    have := descent_le_one (b.getLast hb) (c.head hc)
    rw [descents_blocks a d hb hc, descents_blocks a d hc hb]
    omega

theorem descents_sorted (h : p.Pairwise (· < ·)) : descents p = 0 := by
  induction h with
  | nil => rfl
  | cons lt _ ih =>
    rw [descents, ih, descent_eq_zero]
    rintro _ y ⟨⟩ hy
    exact lt y (mem_of_head? hy)

theorem descents_reversed (h : p.Pairwise (· > ·)) : descents p = p.length - 1 := by
  induction h with
  | nil => rfl
  | @cons x p gt _ ih =>
    cases p with
    | nil => rfl
    | cons y p =>
      rw [descents, ih, show descent x (y :: p).head? = 1 from if_pos (gt y mem_cons_self)]
      exact Nat.add_comm ..

theorem Within.descents_le (h : Within k p q) : descents p ≤ descents q + 2 * k := by
  induction k generalizing p with
  | zero => exact h ▸ Nat.le_refl _
  | succ k ih =>
    obtain ⟨r, move, h⟩ := h
    have := move.descents_le
    have := ih h
    omega

theorem SortedWithin.descents_le (h : SortedWithin k p) : descents p ≤ 2 * k - 1 := by
  have sorted : (range' 1 p.length).Pairwise (· < ·) := pairwise_lt_range'
  have none := descents_sorted sorted
  match k, (sortedWithin_iff.1 h).symm with
  | 0, same => rw [← same, none]; omega
  | k + 1, ⟨q, last, rest⟩ =>
    have := last.descents_last sorted
    have := rest.symm.descents_le
    omega

/-- The moves that n, ..., 2, 1 needs at least. -/
def reverseBound (n : Nat) : Nat := if n < 3 then n - 1 else n / 2 + 1

theorem reverseBound_le (h : SortedWithin k (range' 1 n).reverse) : reverseBound n ≤ k := by
  have reversed : (range' 1 n).reverse.Pairwise (· > ·) := pairwise_reverse.2 pairwise_lt_range'
  have all : descents (range' 1 n).reverse = n - 1 := by simpa using descents_reversed reversed
  have := h.descents_le
  unfold reverseBound
  match k, h with
  | 0, _ => split <;> omega
  | k + 1, ⟨q, first, rest⟩ =>
    have := first.descents_first reversed
    have := rest.descents_le
    split <;> omega

theorem reverseBound_le_TD (n : Nat) : reverseBound n ≤ TD n :=
  reverseBound_le (TD_le_iff.1 (Nat.le_refl _) _ (reverse_perm _))

end TdCert
