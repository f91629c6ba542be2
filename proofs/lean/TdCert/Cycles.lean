module
public import TdCert.Distance

/-!
# Cycles and the norm

Let `f` give the successors in the current order, and `g` those in the target. A cycle leads from each
point `x` to the point `y` with `g y = f x`. The norm is the sum of ⌊length / 2⌋ over the cycles. It is
0 for equal orders. A move turns three values of `f` round, which is two exchanges of values, and each
of those splits a cycle or joins two. So a move lowers the norm by at most one (Bafna and Pevzner, 1998).
-/

@[expose] public section
namespace TdCert
open List

/-- The points lead from `s` to `t`, where each is entered by `enter` and left by `leave`. -/
@[simp] def Walk (enter leave : Nat → Nat) : (s : Nat) → List Nat → (t : Nat) → Prop
  | s, [], t => s = t
  | s, x :: l, t => enter x = s ∧ Walk enter leave (leave x) l t

/-- `f` gives each point's successor in the cyclic order `0 :: p`. -/
def Successors (f : Nat → Nat) (p : List Nat) : Prop := Walk id f 0 (0 :: p) 0

/-- The points fall into cycles with this norm, of which this many have an even length. -/
inductive Cycles (g f : Nat → Nat) : (points : List Nat) → (norm evens : Nat) → Prop
  | nil : Cycles g f [] 0 0
  | cons {u m rest norm evens} : Walk g f (f u) m (g u) → Cycles g f rest norm evens →
    Cycles g f (u :: (m ++ rest)) (norm + (m.length + 1) / 2) (evens + m.length % 2)
  | perm {l m norm evens} : Cycles g f l norm evens → l ~ m → Cycles g f m norm evens

/-- What the move that cuts after `u`, `v` and `w` does to the successors. -/
structure Turns (f f' : Nat → Nat) (u v w : Nat) : Prop where
  distinct : u ≠ v ∧ v ≠ w ∧ w ≠ u
  values : f' u = f v ∧ f' v = f w ∧ f' w = f u
  others : ∀ x, x ≠ u → x ≠ v → x ≠ w → f' x = f x

variable {e f f' g : Nat → Nat} {k n s t u v w norm evens : Nat} {l m p q r rest : List Nat}

theorem Turns.next (h : Turns f f' u v w) : Turns f f' v w u := by
  obtain ⟨_, _, _⟩ := h
  constructor <;> grind

theorem Turns.back (h : Turns f f' u v w) : Turns f' f u w v := by
  obtain ⟨_, _, _⟩ := h
  constructor <;> grind

@[simp] theorem walk_append : Walk e f s (l ++ u :: m) t ↔ Walk e f s l (e u) ∧ Walk e f (f u) m t := by
  induction l generalizing s <;> simp [*, and_assoc, eq_comm]

theorem Walk.congr (h : Walk e f s l t) (same : ∀ x ∈ l, f' x = f x) : Walk e f' s l t := by
  induction l generalizing s <;> simp_all

theorem Cycles.congr (h : Cycles g f l norm evens) (same : ∀ x ∈ l, f' x = f x) :
    Cycles g f' l norm evens := by
  induction h with
  | nil => exact .nil
  | cons walk _ ih =>
    exact .cons (same _ mem_cons_self ▸ walk.congr (by simp_all)) (ih (by simp_all))
  | perm _ perm ih => exact (ih fun x mem => same x (perm.mem_iff.1 mem)).perm perm

theorem Cycles.append {norm' evens' : Nat} (h : Cycles g f l norm evens) (h' : Cycles g f m norm' evens') :
    Cycles g f (l ++ m) (norm' + norm) (evens' + evens) := by
  induction h with
  | nil => exact h'
  | cons walk _ ih => simpa [Nat.add_assoc] using ih.cons walk
  | perm _ perm ih => exact ih.perm (perm.append_right m)

/-- The cycle of any point can be taken first, and read from that point. -/
theorem Cycles.pull (h : Cycles g f l norm evens) (mem : u ∈ l) : ∃ m rest norm' evens',
    l ~ u :: (m ++ rest) ∧ Walk g f (f u) m (g u) ∧ Cycles g f rest norm' evens' ∧
      norm = norm' + (m.length + 1) / 2 ∧ evens = evens' + m.length % 2 := by
  induction h with
  | nil => contradiction
  | perm _ perm ih =>
    obtain ⟨m, rest, a, b, order, more⟩ := ih (perm.mem_iff.2 mem)
    exact ⟨m, rest, a, b, perm.symm.trans order, more⟩
  | @cons v m rest norm evens walk cycles ih =>
    simp only [mem_cons, mem_append] at mem
    obtain rfl | here | later := mem
    · exact ⟨m, rest, _, _, .refl _, walk, cycles, rfl, rfl⟩
    · obtain ⟨a, b, rfl⟩ := append_of_mem here
      refine ⟨b ++ v :: a, rest, _, _, ?_, walk_append.2 (walk_append.1 walk).symm, cycles, by simp; omega⟩
      simpa using (perm_append_comm (l₁ := v :: a) (l₂ := u :: b)).append_right rest
    · obtain ⟨c, others, a, b, order, own, left, rfl, rfl⟩ := ih later
      refine ⟨c, _, _, _, ?_, own, left.cons walk, by omega⟩
      exact (order.append_left (v :: m)).trans (perm_append_comm_assoc (v :: m) (u :: c) others)

/-- A cycle of `whole + 1` points falls into one of `a + 1` and another, which adds to `norm` and `evens`.
The norm of all cycles drops if both parts are odd, and stays otherwise. -/
def Falls (whole a norm evens norm' evens' : Nat) : Prop :=
  norm + (whole + 1) / 2 = norm' + (a + 1) / 2 + 1 ∧ whole % 2 = 1 ∧ a % 2 = 0 ∧ evens' = evens ∨
    norm + (whole + 1) / 2 = norm' + (a + 1) / 2 ∧ evens' + a % 2 = evens + whole % 2 + 1 ∧ whole % 2 ≤ a % 2

theorem falls (a b : Nat) : Falls (b + (a + 1)) a norm evens (norm + (b + 1) / 2) (evens + b % 2) := by
  obtain _ | _ := Nat.mod_two_eq_zero_or_one a <;> obtain _ | _ := Nat.mod_two_eq_zero_or_one b
  · exact .inl (by omega)
  all_goals exact .inr (by omega)

/-- To exchange the values at `u` and `v` splits the cycle `u :: m` if it has `v`, and else joins two. -/
theorem Cycles.exchange (cycles : Cycles g f rest norm evens) (walk : Walk g f (f u) m (g u))
    (nodup : (u :: (m ++ rest)).Nodup) (mem : v ∈ m ++ rest) (values : f' u = f v ∧ f' v = f u)
    (others : ∀ x, x ≠ u → x ≠ v → f' x = f x) : ∃ m' rest' norm' evens',
    m ++ rest ~ m' ++ rest' ∧ Walk g f' (f' u) m' (g u) ∧ Cycles g f' rest' norm' evens' ∧
      (v ∈ m ∧ m' ⊆ m ∧ Falls m.length m'.length norm evens norm' evens' ∨
        Falls m'.length m.length norm' evens' norm evens) := by
  have same {l} (order : m ++ rest ~ v :: l) (x) (mem : x ∈ l) : f' x = f x := by
    have nodup := (order.cons u).nodup_iff.1 nodup
    simp only [nodup_cons, mem_cons, not_or] at nodup
    exact others x (fun h => nodup.1.2 (h ▸ mem)) fun h => nodup.2.1 (h ▸ mem)
  obtain here | later := mem_append.1 mem
  · obtain ⟨a, b, rfl⟩ := append_of_mem here
    have same := same (l := a ++ (b ++ rest)) (by simp)
    simp only [forall_mem_append] at same
    have ⟨first, second⟩ := walk_append.1 walk
    refine ⟨b, _, _, _, ?_, values.1 ▸ second.congr same.2.1,
      (cycles.congr same.2.2).cons (values.2 ▸ first.congr same.1),
        .inl ⟨here, by simp, by simpa using falls _ _⟩⟩
    simpa using (perm_append_comm_assoc (v :: a) b rest) |> (perm_middle.trans ·)
  · obtain ⟨a, rest', norm', evens', order, own, left, rfl, rfl⟩ := cycles.pull later
    have order := order.append_left m
    have same := same (order.trans perm_middle)
    simp only [forall_mem_append] at same
    refine ⟨a ++ v :: m, rest', _, _, order.trans ?_,
      walk_append.2 ⟨values.1 ▸ own.congr same.2.1, values.2 ▸ walk.congr same.1⟩, left.congr same.2.2,
      .inr (by simpa using falls _ _)⟩
    simpa using perm_middle.trans (((perm_append_comm_assoc m a rest').cons v).trans perm_middle.symm)

/-- A move lowers the norm by at most one. If it does so, and cuts an odd cycle, then it splits that
cycle into three odd ones. -/
theorem Cycles.turn_at (cycles : Cycles g f rest norm evens) (walk : Walk g f (f u) m (g u))
    (nodup : (u :: (m ++ rest)).Nodup) (turns : Turns f f' u v w) (hv : v ∈ m ++ rest) (hw : w ∈ m ++ rest) :
    ∃ norm' evens', Cycles g f' (u :: (m ++ rest)) norm' evens' ∧ norm + (m.length + 1) / 2 ≤ norm' + 1 ∧
      (norm' < norm + (m.length + 1) / 2 → m.length % 2 = 0 → evens' = evens ∧ v ∈ m ∧ w ∈ m) := by
  obtain ⟨distinct, values, others⟩ := turns
  obtain ⟨m₁, _, _, _, order, walk, cycles, first⟩ := cycles.exchange walk nodup hw
    (f' := fun x => if x = u then f w else if x = w then f u else f x) (by grind) (by grind)
  obtain ⟨m₂, _, _, _, again, walk, cycles, second⟩ := cycles.exchange walk
    ((order.cons u).nodup_iff.1 nodup) (order.mem_iff.1 hv) (f' := f') (by grind) (by grind)
  refine ⟨_, _, (cycles.cons walk).perm ((order.trans again).symm.cons u), ?_⟩
  unfold Falls at first second
  generalize (m.length + 1) / 2 = x, (m₁.length + 1) / 2 = y, (m₂.length + 1) / 2 = z at first second ⊢
  obtain ⟨hw, sub, first⟩ | first := first <;> obtain ⟨hv, -, second⟩ | second := second
  · exact ⟨by omega, fun _ _ => ⟨by omega, sub hv, hw⟩⟩
  all_goals exact ⟨by omega, fun _ _ => False.elim (by omega)⟩

theorem Cycles.turn (h : Cycles g f l norm evens) (nodup : l.Nodup) (turns : Turns f f' u v w)
    (mem : u ∈ l ∧ v ∈ l ∧ w ∈ l) : ∃ norm' evens', Cycles g f' l norm' evens' ∧ norm ≤ norm' + 1 ∧
      (norm' < norm → evens = 0 → evens' = 0) := by
  obtain ⟨m, rest, _, _, order, walk, cycles, rfl, rfl⟩ := h.pull mem.1
  obtain ⟨_, _, cycles, most, odd⟩ := cycles.turn_at walk (order.nodup_iff.1 nodup) turns
    (mem_of_ne_of_mem turns.distinct.1.symm (order.mem_iff.1 mem.2.1))
    (mem_of_ne_of_mem turns.distinct.2.2 (order.mem_iff.1 mem.2.2))
  exact ⟨_, _, cycles.perm order.symm, most, fun lower none => by have := (odd lower (by omega)).1; omega⟩

/-- A move that does something cuts after three points, and turns their successors. -/
theorem Successors.exchange (h : Successors f p) (nodup : (0 :: p).Nodup) (move : Exchange p r) :
    p = r ∨ ∃ f' a u b v c w d, Turns f f' u v w ∧ Successors f' r ∧
      0 :: p = a ++ u :: (b ++ v :: (c ++ w :: d)) ∧ 0 :: r = a ++ u :: (c ++ w :: (b ++ v :: d)) := by
  obtain same | ⟨front, b, c, d, hb, hc, rfl, rfl⟩ := move.eq_or_blocks
  · exact .inl same
  obtain ⟨a, u, start⟩ := (eq_nil_or_concat (0 :: front)).resolve_left nofun
  obtain ⟨b, v, rfl⟩ := (eq_nil_or_concat b).resolve_left hb
  obtain ⟨c, w, rfl⟩ := (eq_nil_or_concat c).resolve_left hc
  have list (b c : List Nat) (v w) :
      0 :: (front ++ b.concat v ++ c.concat w ++ d) = a ++ u :: (b ++ v :: (c ++ w :: d)) := by
    simp only [← cons_append, start]
    simp
  rw [list] at nodup
  have order : a ++ u :: (b ++ v :: (c ++ w :: d)) ~ u :: v :: w :: (a ++ (b ++ (c ++ d))) := by
    simp only [perm_iff_count, count_append, count_cons]
    omega
  replace nodup := order.nodup_iff.1 nodup
  simp only [nodup_cons, mem_cons, not_or] at nodup
  obtain ⟨⟨uv, uw, hu⟩, ⟨vw, hv⟩, hw, -⟩ := nodup
  let f' x := if x = u then f v else if x = v then f w else if x = w then f u else f x
  have turns : Turns f f' u v w :=
    ⟨⟨uv, vw, Ne.symm uw⟩, by simp [f', Ne.symm uv, Ne.symm uw, Ne.symm vw], by simp +contextual [f']⟩
  have same (x) (mem : x ∈ a ++ (b ++ (c ++ d))) : f' x = f x :=
    turns.others x (fun h => hu (h ▸ mem)) (fun h => hv (h ▸ mem)) fun h => hw (h ▸ mem)
  refine .inr ⟨f', a, u, b, v, c, w, d, turns, ?_, list .., list ..⟩
  simp only [forall_mem_append] at same
  simp only [Successors, list, walk_append, turns.values] at h ⊢
  exact ⟨h.1.congr same.1, h.2.2.1.congr same.2.2.1, h.2.1.congr same.2.1, h.2.2.2.congr same.2.2.2⟩

theorem Walk.map_eq (h : Walk id f s l t) : s :: l.map f = l ++ [t] := by
  induction l generalizing s with
  | nil => simpa using h
  | cons x l ih => simp [ih h.2, ← h.1]

theorem Successors.map_eq (h : Successors f p) : (0 :: p).map f = p ++ [0] :=
  (cons.inj (Walk.map_eq h)).2

/-- In equal orders, each point is a cycle by itself. -/
theorem Cycles.norm_eq_zero (h : Cycles g f l norm evens) (same : ∀ x ∈ l, f x = g x)
    (nodup : (l.map g).Nodup) : norm = 0 := by
  induction h with
  | nil => rfl
  | perm _ perm ih => exact ih (fun x mem => same x (perm.mem_iff.1 mem)) ((perm.map g).nodup_iff.2 nodup)
  | @cons u m _ _ _ walk _ ih => cases m <;> simp_all

/-- The distance is at least the norm. -/
theorem Within.norm_le (h : Within k p q) (nodup : (0 :: p).Nodup) (hf : Successors f p)
    (hg : Successors g q) (cycles : Cycles g f (0 :: p) norm evens) : norm ≤ k := by
  induction k generalizing p f norm evens with
  | zero =>
    cases h
    exact Nat.le_of_eq (cycles.norm_eq_zero (map_inj_left.1 (hf.map_eq.trans hg.map_eq.symm))
      (hg.map_eq ▸ (perm_append_singleton ..).nodup_iff.2 nodup))
  | succ k ih =>
    obtain ⟨r, move, h⟩ := h
    obtain rfl | ⟨f', _, u, _, v, _, w, _, turns, hf', list, -⟩ := hf.exchange nodup move
    · exact Nat.le_succ_of_le (ih h nodup hf cycles)
    obtain ⟨_, _, cycles, most, -⟩ := cycles.turn nodup turns (by simp [list])
    have perm := move.perm.cons 0
    have := ih h (perm.nodup_iff.1 nodup) hf' (cycles.perm perm)
    omega

theorem Within.exists_cycles (h : Within k p q) (nodup : (0 :: p).Nodup) (hf : Successors f p)
    (hg : Successors g q) : ∃ norm evens, Cycles g f (0 :: p) norm evens := by
  induction k generalizing p f with
  | zero =>
    cases h
    have same := map_inj_left.1 (hf.map_eq.trans hg.map_eq.symm)
    generalize 0 :: q = l at same
    induction l with
    | nil => exact ⟨_, _, .nil⟩
    | cons x l ih =>
      obtain ⟨_, _, rest⟩ := ih (forall_mem_cons.1 same).2
      exact ⟨_, _, rest.cons (m := []) (same x mem_cons_self)⟩
  | succ k ih =>
    obtain ⟨r, move, h⟩ := h
    obtain rfl | ⟨f', _, u, _, v, _, w, _, turns, hf', list, -⟩ := hf.exchange nodup move
    · exact ih h nodup hf
    have perm := move.perm.cons 0
    obtain ⟨_, _, cycles⟩ := ih h (perm.nodup_iff.1 nodup) hf'
    obtain ⟨_, _, cycles, -⟩ := (cycles.perm perm.symm).turn nodup turns.back (by simp [list])
    exact ⟨_, _, cycles⟩

/-- If no two neighbours on a cycle are chosen, then the chosen points number at most the norm. -/
theorem Cycles.countP_le (h : Cycles g f l norm evens) (chosen : Nat → Bool)
    (apart : ∀ x ∈ l, chosen (g x) → chosen (f x) = false) : l.countP (fun x => chosen (g x)) ≤ norm := by
  have half {s m t} (walk : Walk g f s m t) (apart : ∀ x ∈ m, chosen (g x) → chosen (f x) = false) :
      2 * m.countP (fun x => chosen (g x)) + (chosen t).toNat ≤ m.length + (chosen s).toNat := by
    induction m generalizing s with
    | nil => simp_all
    | cons x m ih =>
      have ⟨head, tail⟩ := forall_mem_cons.1 apart
      have := ih walk.2 tail
      rw [← walk.1, countP_cons, length_cons]
      revert head this
      cases chosen (g x) <;> cases chosen (f x) <;> simp <;> omega
  induction h with
  | nil => exact Nat.le_refl 0
  | perm _ perm ih => exact perm.countP_eq _ ▸ ih fun x mem => apart x (perm.mem_iff.1 mem)
  | @cons u m _ _ _ walk _ ih =>
    rw [← cons_append, forall_mem_append] at apart
    have own := half (m := u :: m) ⟨rfl, walk⟩ apart.1
    have := ih apart.2
    rw [← cons_append, countP_append]
    rw [length_cons] at own
    omega

end TdCert
