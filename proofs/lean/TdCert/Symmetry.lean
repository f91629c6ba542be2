module
public import TdCert.Distance

/-!
# Symmetries keep the distance

Two cyclic orders may be renamed, read backwards, or read from another point. A move cuts a cyclic
order into three arcs, and wherever the reading starts it exchanges the two that lack that point.
-/

@[expose] public section
namespace TdCert
open List

/-- `p` is the cyclic order `l`, read from just after `x`, which is left out. -/
def ReadFrom (x : Nat) (l p : List Nat) : Prop := ∃ s t, l = s ++ x :: t ∧ p = t ++ s

/-- The renaming that exchanges `x` with the anchor. -/
def toAnchor (x y : Nat) : Nat := if y = x then 0 else if y = 0 then x else y

variable {k n x y : Nat} {l m p q p' q' : List Nat}

theorem Within.map (h : Within k p q) (f : Nat → Nat) : Within k (p.map f) (q.map f) := by
  simpa [map_eq_flatMap] using h.expand [] [] fun y => [f y]

theorem Within.reverse (h : Within k p q) : Within k p.reverse q.reverse := by
  induction k generalizing p with
  | zero => exact congrArg _ h
  | succ k ih =>
    obtain ⟨_, ⟨a, b, c, d, rfl, rfl⟩, h⟩ := h
    exact ⟨_, ⟨d.reverse, c.reverse, b.reverse, a.reverse, by simp, by simp⟩, ih h⟩

theorem Pair.reverse (h : Pair n p q) : Pair n p.reverse q.reverse :=
  ⟨((reverse_perm p).cons 0).nodup_iff.2 h.nodup,
    ((reverse_perm p).trans h.perm).trans (reverse_perm q).symm, length_reverse.trans h.length⟩

theorem ReadFrom.perm : ReadFrom x l p → l ~ x :: p := by
  rintro ⟨s, t, rfl, rfl⟩
  exact perm_append_comm

theorem ReadFrom.symm : ReadFrom x (y :: p) q → ReadFrom y (x :: q) p := by
  rintro ⟨_ | ⟨_, s⟩, t, ⟨⟩, rfl⟩
  · exact ⟨[], _, rfl, by simp⟩
  · exact ⟨x :: t, s, rfl, rfl⟩

theorem ReadFrom.unique (nodup : l.Nodup) (hp : ReadFrom x l p) (hq : ReadFrom x l q) : p = q := by
  have read {r} : ReadFrom x l r → r = l.drop (l.idxOf x + 1) ++ l.take (l.idxOf x) := by
    rintro ⟨s, t, rfl, rfl⟩
    have absent : x ∉ s := fun mem => (nodup_append.1 nodup).2.2 x mem x mem_cons_self rfl
    simp [idxOf_append, absent]
  rw [read hp, read hq]

/-- A move is a move from whichever point the order is read. -/
theorem Exchange.readFrom (h : Exchange l m) (mem : x ∈ l) :
    ∃ p q, ReadFrom x l p ∧ ReadFrom x m q ∧ Exchange p q := by
  obtain ⟨a, b, c, d, rfl, rfl⟩ := h
  simp only [mem_append] at mem
  rcases mem with ((mem | mem) | mem) | mem <;> obtain ⟨s, t, rfl⟩ := append_of_mem mem
  · exact ⟨_, _, ⟨s, t ++ b ++ c ++ d, by simp, rfl⟩, ⟨s, t ++ c ++ b ++ d, by simp, rfl⟩,
      t, b, c, d ++ s, by simp, by simp⟩
  · exact ⟨_, _, ⟨a ++ s, t ++ c ++ d, by simp, rfl⟩, ⟨a ++ c ++ s, t ++ d, by simp, rfl⟩,
      t, c, d ++ a, s, by simp, by simp⟩
  · exact ⟨_, _, ⟨a ++ b ++ s, t ++ d, by simp, rfl⟩, ⟨a ++ s, t ++ b ++ d, by simp, rfl⟩,
      t, d ++ a, b, s, by simp, by simp⟩
  · exact ⟨_, _, ⟨a ++ b ++ c ++ s, t, by simp, rfl⟩, ⟨a ++ c ++ b ++ s, t, by simp, rfl⟩,
      t ++ a, b, c, s, by simp, by simp⟩

theorem Within.readFrom (h : Within k l m) (nodup : l.Nodup) (hp : ReadFrom x l p)
    (hq : ReadFrom x m q) : Within k p q := by
  induction k generalizing l p with
  | zero => cases h; exact hp.unique nodup hq
  | succ k ih =>
    obtain ⟨l', move, h⟩ := h
    obtain ⟨_, r, before, after, step⟩ := move.readFrom (hp.perm.mem_iff.2 mem_cons_self)
    exact ⟨r, before.unique nodup hp ▸ step, ih h (move.perm.nodup_iff.1 nodup) after⟩

theorem toAnchor_self (x : Nat) : toAnchor x x = 0 := if_pos rfl

theorem toAnchor_twice (x y : Nat) : toAnchor x (toAnchor x y) = y := by
  grind [toAnchor]

/-- Read from `x`, and with `x` as their anchor, two orders are a pair again. -/
theorem Pair.reanchor (h : Pair n p q) (hp : ReadFrom x (0 :: p) p') (hq : ReadFrom x (0 :: q) q') :
    Pair n (p'.map (toAnchor x)) (q'.map (toAnchor x)) := by
  refine ⟨?_, (hp.perm.symm.trans ((h.perm.cons 0).trans hq.perm)).cons_inv.map _, ?_⟩
  · have nodup : ((x :: p').map (toAnchor x)).Nodup :=
      Pairwise.map _ (fun y z ne same => ne (by rw [← toAnchor_twice x y, same, toAnchor_twice]))
        (hp.perm.nodup_iff.1 h.nodup)
    rwa [map_cons, toAnchor_self] at nodup
  · simpa [h.length] using hp.perm.length_eq.symm

/-- And they are no closer than they were. -/
theorem Within.of_reanchor (h : Pair n p q) (hp : ReadFrom x (0 :: p) p')
    (hq : ReadFrom x (0 :: q) q') (within : Within k (p'.map (toAnchor x)) (q'.map (toAnchor x))) :
    Within k p q := by
  have back : Within k p' q' := by
    simpa [Function.comp_def, toAnchor_twice] using within.map (toAnchor x)
  exact (back.cons x).readFrom (hp.perm.nodup_iff.1 h.nodup) hp.symm hq.symm

/-- The symmetries keep the property `good` of pairs of size `n`. -/
structure Symmetric (n : Nat) (good : List Nat → List Nat → Prop) : Prop where
  exchange {p q : List Nat} : Pair n p q → good q p → good p q
  mirror {p q : List Nat} : Pair n p q → good p.reverse q.reverse → good p q
  reanchor {x : Nat} {p q p' q' : List Nat} : Pair n p q → ReadFrom x (0 :: p) p' → ReadFrom x (0 :: q) q' →
    good (p'.map (toAnchor x)) (q'.map (toAnchor x)) → good p q

theorem Within.symmetric : Symmetric n (Within k) :=
  ⟨fun _ => .symm, fun _ h => by simpa using h.reverse, Within.of_reanchor⟩

end TdCert
