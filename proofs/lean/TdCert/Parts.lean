module
public import TdCert.Cycles
public import TdCert.Symmetry

/-!
# A part is sorted by itself

Divide the cycles into those that are kept and those that are dropped, so that one side has odd cycles
only, and the kept points lie in at most two stretches. If the distance equals the norm, each move lowers
the norm. It then cuts on one side alone, and leaves the cyclic order of the other side as it was. So the
kept points are sorted in as many moves as their own norm.
-/

@[expose] public section
namespace TdCert
open List

/-- The cyclic orders `l` and `m` are within `k` moves, from whichever point they are read. -/
def Near (k : Nat) (l m : List Nat) : Prop := ∀ x p q, ReadFrom x l p → ReadFrom x m q → Within k p q

/-- How often a kept point follows one that is not. `before` and `after` stand at the two ends. -/
@[simp] def rises (keep : Nat → Bool) : (before : Bool) → List Nat → (after : Bool) → Nat
  | before, [], after => (!before && after).toNat
  | before, x :: l, after => (!before && keep x).toNat + rises keep (keep x) l after

variable {f f' g : Nat → Nat} {k u v w share other evens evens' : Nat} {keep : Nat → Bool}
  {a b c d l m r p q kept dropped : List Nat} {s t : Bool}

theorem Within.filter (h : Within k l m) (keep : Nat → Bool) : Within k (l.filter keep) (m.filter keep) := by
  have blocks (l : List Nat) : l.flatMap (fun x => if keep x then [x] else []) = l.filter keep := by
    induction l <;> simp [filter_cons, *]
    split <;> simp
  simpa [blocks] using h.expand [] [] fun x => if keep x then [x] else []

theorem Within.near (h : Within k l m) (nodup : l.Nodup) : Near k l m := fun _ _ _ => h.readFrom nodup

theorem Near.mono {j : Nat} (h : Near j l m) (le : j ≤ k) : Near k l m :=
  fun x p q hp hq => (h x p q hp hq).mono le

theorem Near.step (h : Near k r m) (move : Exchange l r) (nodup : l.Nodup) : Near (k + 1) l m := by
  intro x p q hp hq
  obtain ⟨_, p', before, after, step⟩ := move.readFrom (hp.perm.mem_iff.2 mem_cons_self)
  exact ⟨p', before.unique nodup hp ▸ step, h x p' q after hq⟩

theorem Near.rotate (h : Near k (b ++ a) m) (nodup : (a ++ b).Nodup) : Near k (a ++ b) m := by
  refine fun x p q hp => h x p q ?_
  obtain mem | mem := mem_append.1 (hp.perm.mem_iff.2 mem_cons_self) <;> obtain ⟨s, t, rfl⟩ := append_of_mem mem
  · exact ⟨b ++ s, t, by simp, (hp.unique nodup ⟨s, t ++ b, by simp, rfl⟩).trans (by simp)⟩
  · exact ⟨s, t ++ a, by simp, (hp.unique nodup ⟨a ++ s, t, by simp, rfl⟩).trans (by simp)⟩

theorem rises_append : rises keep s (l ++ u :: m) t = rises keep s l (keep u) + rises keep (keep u) m t := by
  induction l generalizing s <;> simp [*, Nat.add_assoc]

theorem rises_eq_zero (none : rises keep false l t = 0) : l.filter keep = [] ∧ t = false := by
  induction l with
  | nil => simpa using none
  | cons x l ih => cases side : keep x <;> simp_all

/-- A move that cuts after three dropped points leaves the kept ones in their cyclic order. -/
theorem Near.of_outside (h : Near k ((a ++ u :: (c ++ w :: (b ++ v :: d))).filter keep) m)
    (list : 0 :: p = a ++ u :: (b ++ v :: (c ++ w :: d))) (nodup : (0 :: p).Nodup)
    (outside : keep u = false ∧ keep v = false ∧ keep w = false)
    (two : rises keep true (0 :: p) (keep 0) ≤ 2) : Near k ((0 :: p).filter keep) m := by
  replace nodup := nodup.sublist (filter_sublist (p := keep))
  simp only [list, rises_append, filter_append, filter_cons, outside, Bool.false_eq_true, if_false]
    at two h nodup ⊢
  by_cases hb : rises keep false b false = 0
  · simpa [(rises_eq_zero hb).1] using h
  by_cases hc : rises keep false c false = 0
  · simpa [(rises_eq_zero hc).1] using h
  have ⟨hd, anchor⟩ := rises_eq_zero (keep := keep) (l := d) (t := keep 0) (by omega)
  have ha : a.filter keep = [] := by
    obtain _ | ⟨_, a⟩ := a
    · rfl
    obtain ⟨rfl, -⟩ := cons.inj list
    simp only [rises, anchor] at two
    simpa [anchor] using (rises_eq_zero (keep := keep) (l := a) (t := false) (by omega)).1
  simp only [ha, hd, nil_append, append_nil] at h nodup ⊢
  exact h.rotate nodup

/-- A move that lowers the norm, and cuts after a point of the odd cycles `l`, cuts among those alone. -/
theorem Cycles.inside (odd : Cycles g f l share 0) (rest : Cycles g f m other evens) (nodup : (l ++ m).Nodup)
    (lowers : ∀ norm evens, Cycles g f' (l ++ m) norm evens → norm < share + other)
    (turns : Turns f f' u v w) (mem : v ∈ l ++ m ∧ w ∈ l ++ m) (hu : u ∈ l) : v ∈ l := by
  obtain ⟨c, others, _, _, own, walk, cycles, rfl, none⟩ := odd.pull hu
  have order : l ++ m ~ u :: (c ++ (others ++ m)) := by simpa using own.append_right m
  obtain ⟨_, _, cycles, -, split⟩ := (cycles.append rest).turn_at walk (order.nodup_iff.1 nodup) turns
    (mem_of_ne_of_mem turns.distinct.1.symm (order.mem_iff.1 mem.1))
    (mem_of_ne_of_mem turns.distinct.2.2 (order.mem_iff.1 mem.2))
  have := lowers _ _ (cycles.perm order.symm)
  exact own.mem_iff.2 (by simp [(split (by omega) (by omega)).2.1])

/-- So such a move lowers the norm of one side, and keeps that of the other. -/
theorem Cycles.one_side (first : Cycles g f l share evens) (second : Cycles g f m other evens')
    (odd : evens = 0 ∨ evens' = 0) (nodup : (l ++ m).Nodup)
    (lowers : ∀ norm evens, Cycles g f' (l ++ m) norm evens → norm < share + other)
    (turns : Turns f f' u v w) (mem : v ∈ l ++ m ∧ w ∈ l ++ m) (hu : u ∈ l) :
    v ∈ l ∧ w ∈ l ∧ Cycles g f' m other evens' ∧
      ∃ less even, share = less + 1 ∧ Cycles g f' l less even ∧ (even = 0 ∨ evens' = 0) := by
  have ⟨own, _, apart⟩ := nodup_append.1 nodup
  have all : u ∈ l ++ m := mem_append_left _ hu
  have ⟨hv, hw⟩ : v ∈ l ∧ w ∈ l := by
    obtain rfl | rfl := odd
    · have hv := first.inside second nodup lowers turns mem hu
      exact ⟨hv, first.inside second nodup lowers turns.next ⟨mem.2, all⟩ hv⟩
    have inside {u v w} (turns : Turns f f' u v w) (hv : v ∈ l ++ m) (hw : w ∈ l ++ m) : u ∈ m → v ∈ m :=
      second.inside first (perm_append_comm.nodup_iff.1 nodup)
        (fun _ _ cycles => Nat.add_comm .. ▸ lowers _ _ (cycles.perm perm_append_comm)) turns
        ⟨perm_append_comm.mem_iff.1 hv, perm_append_comm.mem_iff.1 hw⟩
    have hw : w ∉ m := fun h => apart u hu u (inside turns.next.next all mem.1 h) rfl
    exact ⟨(mem_append.1 mem.1).resolve_right fun h => hw (inside turns.next mem.2 all h),
      (mem_append.1 mem.2).resolve_right hw⟩
  have second := second.congr fun x mem =>
    turns.others x (apart u hu x mem).symm (apart v hv x mem).symm (apart w hw x mem).symm
  obtain ⟨less, even, first, most, stays⟩ := first.turn own turns ⟨hu, hv, hw⟩
  have := lowers _ _ (first.append second)
  exact ⟨hv, hw, second, less, even, by omega, first, by omega⟩

theorem Within.part (h : Within k p q) (nodup : (0 :: p).Nodup) (hf : Successors f p) (hg : Successors g q)
    (points : 0 :: p ~ kept ++ dropped) (sides : (∀ x ∈ kept, keep x) ∧ ∀ x ∈ dropped, keep x = false)
    (first : Cycles g f kept share evens) (second : Cycles g f dropped other evens')
    (odd : evens = 0 ∨ evens' = 0) (tight : k ≤ share + other) (two : rises keep true (0 :: p) (keep 0) ≤ 2) :
    Near share ((0 :: p).filter keep) ((0 :: q).filter keep) := by
  induction k generalizing p f share other evens evens' with
  | zero => cases h; exact (Within.refl _ _).near (nodup.sublist filter_sublist)
  | succ k ih =>
    obtain ⟨r, move, h⟩ := h
    obtain rfl | ⟨f', a, u, b, v, c, w, d, turns, hf', list, new⟩ := hf.exchange nodup move
    · exact ih h nodup hf points first second odd (by omega) two
    have perm := (move.perm.cons 0).symm
    have lowers (norm evens) (cycles : Cycles g f' (kept ++ dropped) norm evens) : norm < share + other := by
      have := h.norm_le (perm.nodup_iff.2 nodup) hf' hg (cycles.perm (perm.trans points).symm)
      omega
    have mem : u ∈ kept ++ dropped ∧ v ∈ kept ++ dropped ∧ w ∈ kept ++ dropped := by
      simp only [← points.mem_iff, list]
      simp
    have still (same : keep v = keep u ∧ keep w = keep u) : rises keep true (0 :: r) (keep 0) ≤ 2 := by
      simp only [list, new, rises_append, same] at two ⊢
      omega
    have ih {share other evens evens'} := @ih f' share other evens evens' r h (perm.nodup_iff.2 nodup) hf'
      (perm.trans points)
    have all := points.nodup_iff.1 nodup
    obtain hu | hu := mem_append.1 mem.1
    · obtain ⟨hv, hw, second, less, _, rfl, first, odd⟩ := first.one_side second odd all lowers turns mem.2 hu
      refine (ih first second odd (by omega) (still (by simp [sides.1, hu, hv, hw]))).step ?_
        (nodup.sublist filter_sublist)
      rw [list, new]
      exact ⟨(a ++ [u]).filter keep, (b ++ [v]).filter keep, (c ++ [w]).filter keep, d.filter keep,
        by simp [← filter_append],
        by simp [← filter_append]⟩
    · obtain ⟨hv, hw, first, less, _, rfl, second, odd⟩ := second.one_side first odd.symm
        (perm_append_comm.nodup_iff.1 all)
        (fun _ _ cycles => Nat.add_comm .. ▸ lowers _ _ (cycles.perm perm_append_comm)) turns
        (mem.2.imp perm_append_comm.mem_iff.1 perm_append_comm.mem_iff.1) hu
      exact .of_outside (new ▸ ih first second odd.symm (by omega) (still (by simp [sides.2, hu, hv, hw])))
        list nodup ⟨sides.2 u hu, sides.2 v hv, sides.2 w hw⟩ two

end TdCert
