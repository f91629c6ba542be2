module
public import TdCert.Distance

/-!
# What a pattern stands for

A word matches a list if the list is what comes of giving each label a value and filling each
wildcard with some run. A pattern is closed if every pair that it matches has the property
that the tree is to prove.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- A labelled point, or a wildcard that stands for a run of unlabelled points. -/
inductive Token
  | point (label : Nat)
  | run

/-- A cyclic word, written from just after point 0, which is left out. -/
abbrev Word := List Token

/-- Two words over the points 1, ..., `size`. -/
structure Pattern where
  size : Nat
  current : Word
  target : Word

/-- The same pattern with its two words exchanged. -/
def Pattern.swap (P : Pattern) : Pattern := ⟨P.size, P.target, P.current⟩

/-- The word spells the list, where label `x` has the value `f x`. -/
def Matches (f : Nat → Nat) : Word → List Nat → Prop
  | [], p => p = []
  | .point x :: w, p => ∃ rest, p = f x :: rest ∧ Matches f w rest
  | .run :: w, p => ∃ run rest, p = run ++ rest ∧ Matches f w rest

/-- The labels of a word. -/
@[simp] def labels : Word → List Nat
  | [] => []
  | .point x :: w => x :: labels w
  | .run :: w => labels w

/-- The word has each of the labels 1, ..., `size` once, and matches the list. -/
structure Spells (f : Nat → Nat) (size : Nat) (w : Word) (p : List Nat) : Prop where
  labels : labels w ~ range' 1 size
  matched : Matches f w p

/-- The pair `p`, `q` is an instance of the pattern. -/
structure Instance (n : Nat) (P : Pattern) (f : Nat → Nat) (p q : List Nat) : Prop where
  pair : Pair n p q
  anchor : f 0 = 0
  current : Spells f P.size P.current p
  target : Spells f P.size P.target q

/-- Both words have each of the labels 1, ..., `size` once. Other patterns have no instance. -/
def Pattern.Labelled (P : Pattern) : Prop :=
  labels P.current ~ range' 1 P.size ∧ labels P.target ~ range' 1 P.size

/-- Every instance of the pattern is `good`. -/
def Closed (n : Nat) (good : List Nat → List Nat → Prop) (P : Pattern) : Prop :=
  ∀ f p q, Instance n P f p q → good p q

variable {f g : Nat → Nat} {n size : Nat} {u w : Word} {p q : List Nat} {P : Pattern}

theorem Instance.swap (h : Instance n P f p q) : Instance n P.swap f q p :=
  ⟨h.pair.symm, h.anchor, h.target, h.current⟩

theorem Pair.root (h : Pair n p q) : Instance n ⟨0, [.run], [.run]⟩ id p q :=
  ⟨h, rfl, ⟨.nil, p, [], by simp, rfl⟩, ⟨.nil, q, [], by simp, rfl⟩⟩

@[simp] theorem labels_append (u w : Word) : labels (u ++ w) = labels u ++ labels w := by
  induction u with
  | nil => rfl
  | cons t u ih => cases t <;> simp [ih]

theorem Matches.append (hu : Matches f u p) (hw : Matches f w q) : Matches f (u ++ w) (p ++ q) := by
  induction u generalizing p with
  | nil => exact hu ▸ hw
  | cons t u ih =>
    cases t with
    | point x => obtain ⟨rest, rfl, hu⟩ := hu; exact ⟨_, rfl, ih hu⟩
    | run => obtain ⟨run, rest, rfl, hu⟩ := hu; exact ⟨run, _, append_assoc .., ih hu⟩

theorem Matches.cut (h : Matches f (u ++ w) p) :
    ∃ a b, p = a ++ b ∧ Matches f u a ∧ Matches f w b := by
  induction u generalizing p with
  | nil => exact ⟨[], p, rfl, rfl, h⟩
  | cons t u ih =>
    cases t with
    | point x =>
      obtain ⟨_, rfl, h⟩ := h
      obtain ⟨a, b, rfl, ha, hb⟩ := ih h
      exact ⟨f x :: a, b, rfl, ⟨a, rfl, ha⟩, hb⟩
    | run =>
      obtain ⟨run, _, rfl, h⟩ := h
      obtain ⟨a, b, rfl, ha, hb⟩ := ih h
      exact ⟨run ++ a, b, by simp, ⟨run, a, rfl, ha⟩, hb⟩

theorem Matches.congr (h : Matches f w p) (same : ∀ x ∈ labels w, f x = g x) : Matches g w p := by
  induction w generalizing p with
  | nil => exact h
  | cons t w ih =>
    cases t with
    | point x =>
      obtain ⟨rest, rfl, h⟩ := h
      have ⟨head, tail⟩ := forall_mem_cons.1 same
      exact ⟨rest, by rw [head], ih h tail⟩
    | run => obtain ⟨run, rest, rfl, h⟩ := h; exact ⟨run, rest, rfl, ih h same⟩

theorem Matches.sublist (h : Matches f w p) : (labels w).map f <+ p := by
  induction w generalizing p with
  | nil => exact nil_sublist p
  | cons t w ih =>
    cases t with
    | point x => obtain ⟨rest, rfl, h⟩ := h; exact cons_sublist_cons.2 (ih h)
    | run => obtain ⟨run, rest, rfl, h⟩ := h; exact sublist_append_of_sublist_right (ih h)

theorem Matches.reverse (h : Matches f w p) : Matches f w.reverse p.reverse := by
  induction w generalizing p with
  | nil => cases h; rfl
  | cons t w ih =>
    rw [reverse_cons]
    cases t with
    | point x =>
      obtain ⟨rest, rfl, h⟩ := h
      rw [reverse_cons]
      exact (ih h).append ⟨[], rfl, rfl⟩
    | run =>
      obtain ⟨run, rest, rfl, h⟩ := h
      rw [reverse_append]
      exact (ih h).append ⟨_, [], (append_nil _).symm, rfl⟩

theorem Matches.map (h : Matches f w p) (g : Nat → Nat) :
    Matches (fun x => g (f x)) w (p.map g) := by
  induction w generalizing p with
  | nil => cases h; rfl
  | cons t w ih =>
    cases t with
    | point x => obtain ⟨rest, rfl, h⟩ := h; exact ⟨_, rfl, ih h⟩
    | run => obtain ⟨run, rest, rfl, h⟩ := h; exact ⟨_, _, map_append, ih h⟩

@[simp] theorem labels_reverse (w : Word) : labels w.reverse = (labels w).reverse := by
  induction w with
  | nil => rfl
  | cons t w ih => cases t <;> simp [ih]

theorem Spells.length_labels (h : Spells f size w p) : (TdCert.labels w).length = size := by
  simpa using h.labels.length_eq

end TdCert
