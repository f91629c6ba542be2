module
public import TdCert.Distance

/-!
# Contracting adjacencies

A list `p` stands for the cyclic order `0 :: p`. An adjacency is a point with the same successor in
both orders. Two orders of n points with a adjacencies are no further apart than two orders of
n - a points: glue each such point to its successor, and move the two as one.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- What follows `x` in a list. After the last element comes the anchor, 0. -/
def after (x : Nat) : List Nat → Nat
  | [] => 0
  | y :: p => if y = x then p.headD 0 else after x p

/-- The points that have the same successor in the cyclic orders `0 :: p` and `0 :: q`. -/
def Adjacent (p q : List Nat) (x : Nat) : Prop := after x (0 :: p) = after x (0 :: q)

instance (p q : List Nat) (x : Nat) : Decidable (Adjacent p q x) := Nat.decEq _ _

variable {k n x y : Nat} {p q : List Nat}

theorem after_mem (x : Nat) (p : List Nat) : after x p = 0 ∨ after x p ∈ p.tail := by
  induction p with
  | nil => simp [after]
  | cons y p ih => cases p <;> grind [after]

theorem after_erase (nodup : p.Nodup) (hx : x ≠ 0) (hy : y ≠ x) :
    after y (p.erase x) = if after y p = x then after x p else after y p := by
  induction p with
  | nil => grind [after]
  | cons z p ih =>
    have := after_mem y p
    cases p <;> grind [after]

/-- Puts `x` back before `y`, or at the end if `y` is the anchor. -/
def restore (x y : Nat) (p : List Nat) : List Nat :=
  p.flatMap (fun z => if z = y then [x, z] else [z]) ++ if y = 0 then [x] else []

theorem restore_cons (z : Nat) :
    restore x y (z :: p) = (if z = y then [x, z] else [z]) ++ restore x y p := by
  simp [restore]

theorem restore_absent (hy : y ≠ 0) (absent : y ∉ p) : restore x y p = p := by
  induction p with
  | nil => simp [restore, hy]
  | cons z p ih => grind [restore_cons]

theorem restore_erase (nodup : (0 :: p).Nodup) (mem : x ∈ p) :
    restore x (after x p) (p.erase x) = p := by
  induction p with
  | nil => simp at mem
  | cons z p ih =>
    by_cases first : z = x
    · subst first
      cases p with
      | nil => simp [after, restore]
      | cons y p =>
        have : restore z y p = p := restore_absent (by grind) (by grind)
        simp [after, restore_cons, this]
    · have : z ≠ after x p := by
        have := after_mem x p
        grind [mem_of_mem_tail]
      have ih := ih (by grind) (by grind)
      simp [after, first, restore_cons, this, ih]

theorem Pair.erase (h : Pair n p q) (mem : x ∈ p) : Pair (n - 1) (p.erase x) (q.erase x) :=
  ⟨h.nodup.sublist (cons_sublist_cons.2 erase_sublist), h.perm.erase x, h.length ▸ length_erase_of_mem mem⟩

theorem Adjacent.within (adjacent : Adjacent p q x) (h : Pair n p q) (mem : x ∈ p)
    (rest : Within k (p.erase x) (q.erase x)) : Within k p q := by
  have hx : 0 ≠ x := by have := h.nodup; grind
  have same : after x p = after x q := by simpa [Adjacent, after, hx] using adjacent
  rw [← restore_erase h.nodup mem, ← restore_erase h.symm.nodup (h.perm.mem_iff.1 mem), same]
  exact rest.expand [] _ _

theorem Adjacent.erase (hx : Adjacent p q x) (hy : Adjacent p q y) (h : Pair n p q) (x0 : x ≠ 0)
    (ne : y ≠ x) : Adjacent (p.erase x) (q.erase x) y := by
  have anchor (r : List Nat) : 0 :: r.erase x = (0 :: r).erase x := by grind
  unfold Adjacent at *
  rw [anchor, anchor, after_erase h.nodup x0 ne, after_erase h.symm.nodup x0 ne, hx, hy]

/-- An adjacency at the anchor: both lists begin with the same point. -/
theorem Adjacent.within_anchor (adjacent : Adjacent p q 0) (h : Pair n p q)
    (rest : PairsWithin (n - 1) k) : Within k p q := by
  match p, q, h.perm.length_eq with
  | [], [], _ => exact .refl _ _
  | x :: p, y :: q, _ =>
    obtain rfl : x = y := by simpa [Adjacent, after] using adjacent
    exact (rest p q (by simpa using h.erase mem_cons_self)).cons x

/-- Contraction: any distinct adjacencies may be glued. -/
theorem within_of_adjacent (a : Nat) (glued : List Nat) (length : glued.length = a)
    (nodup : glued.Nodup) (h : Pair n p q) (adjacent : ∀ x ∈ glued, x ∈ 0 :: p ∧ Adjacent p q x)
    (rest : PairsWithin (n - a) k) : Within k p q := by
  induction a generalizing glued n p q with
  | zero => exact rest p q h
  | succ a ih =>
    by_cases inner : ∃ x ∈ glued, x ≠ 0
    · obtain ⟨x, mem, x0⟩ := inner
      have ⟨hp, hx⟩ := adjacent x mem
      have hp : x ∈ p := by simpa [x0] using hp
      refine hx.within h hp (ih (glued.erase x) (by simp [mem, length]) (nodup.erase x)
        (h.erase hp) (fun y hy => ?_) (by rwa [Nat.sub_sub, Nat.add_comm]))
      have ⟨ne, hy⟩ := nodup.mem_erase_iff.1 hy
      exact ⟨by simpa [mem_erase_of_ne ne] using (adjacent y hy).1,
        hx.erase (adjacent y hy).2 h x0 ne⟩
    · match glued, length with
      | [x], length =>
        obtain rfl : x = 0 := by simpa using inner
        obtain rfl : a = 0 := by simpa using length
        exact (adjacent 0 mem_cons_self).2.within_anchor h rest
      | x :: y :: _, _ =>
        simp at inner nodup
        omega

end TdCert
