module
public import TdCert.Matching

/-!
# Words as numbers

How the checker's numbers stand for words, and what its shifts and masks do to them.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The byte for a token. -/
def Token.byte : Token → Nat
  | .point x => 4 * x + 6
  | .run => 1

/-- The number with a byte for each token, the first lowest. -/
@[simp] def pack : Word → Nat
  | [] => 0
  | t :: w => t.byte + 256 * pack w

/-- A word with point 0 at both ends. -/
def anchored (w : Word) : Word := .point 0 :: (w ++ [.point 0])

/-- The number that the checker holds for a word. -/
def code (w : Word) : Nat := pack (anchored w)

/-- Each token fits its byte. -/
def Small (w : Word) : Prop := ∀ t ∈ w, t.byte < 256

/-- A pattern that the checker can hold. -/
structure Pattern.Valid (P : Pattern) : Prop where
  labelled : P.Labelled
  small : P.size ≤ 60

variable {u w l m r : Word} {t : Token} {P : Pattern} {size : Nat}

@[simp] theorem byte_point (x : Nat) : (Token.point x).byte = 4 * x + 6 := rfl

@[simp] theorem byte_run : Token.run.byte = 1 := rfl

@[simp] theorem small_nil : Small [] := nofun

@[simp] theorem small_cons : Small (t :: w) ↔ t.byte < 256 ∧ Small w := forall_mem_cons

@[simp] theorem small_append : Small (u ++ w) ↔ Small u ∧ Small w := forall_mem_append

@[simp] theorem small_anchored : Small (anchored w) ↔ Small w := by simp [anchored]

theorem small_iff : Small w ↔ ∀ x ∈ labels w, x ≤ 62 := by
  induction w with
  | nil => simp
  | cons t w ih => cases t <;> simp [ih]; omega

theorem Small.of_labels (h : labels w ~ range' 1 size) (small : size ≤ 60) : Small w :=
  small_iff.2 fun x mem => by
    have := mem_range'_1.1 (h.mem_iff.1 mem)
    omega

theorem Pattern.Valid.swap (h : P.Valid) : P.swap.Valid := ⟨And.symm h.labelled, h.small⟩

theorem Pattern.Valid.current (h : P.Valid) : Small P.current := .of_labels h.labelled.1 h.small

theorem Pattern.Valid.target (h : P.Valid) : Small P.target := h.swap.current

theorem Token.byte_pos (t : Token) : 0 < t.byte := by cases t <;> simp

@[simp] theorem pack_eq_zero : pack w = 0 ↔ w = [] := by
  cases w with
  | nil => simp
  | cons t w => simpa only [pack, reduceCtorEq, iff_false] using by have := t.byte_pos; omega

theorem pack_append (u w : Word) : pack (u ++ w) = pack u + 256 ^ u.length * pack w := by
  induction u with
  | nil => simp
  | cons t u ih => simp only [cons_append, pack, ih, length_cons]; grind

theorem shift_bytes (x i : Nat) : x <<< (8 * i) = 256 ^ i * x := by
  rw [Nat.shiftLeft_eq, Nat.pow_mul, Nat.mul_comm]

theorem Small.pack_lt (h : Small w) : pack w < 256 ^ w.length := by
  induction w with
  | nil => simp
  | cons t w ih =>
    have ⟨head, tail⟩ := small_cons.1 h
    have := ih tail
    simp only [pack, length_cons, Nat.pow_succ]
    omega

theorem length_le_of_pack_lt {k : Nat} (h : pack w < 256 ^ k) : w.length ≤ k := by
  induction w generalizing k with
  | nil => simp
  | cons t w ih =>
    have := t.byte_pos
    cases k <;> simp only [pack, Nat.pow_succ] at h
    · omega
    · exact Nat.succ_le_succ (ih (by omega))

theorem Small.pack_div (h : Small u) (w : Word) : pack (u ++ w) / 256 ^ u.length = pack w := by
  rw [pack_append, Nat.add_mul_div_left _ _ (Nat.pow_pos (by decide)), Nat.div_eq_of_lt h.pack_lt,
    Nat.zero_add]

theorem Small.pack_mod (h : Small u) (w : Word) : pack (u ++ w) % 256 ^ u.length = pack u := by
  rw [pack_append, Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt h.pack_lt]

/-- A shift and a remainder cut a word in two, after `i` tokens if it is longer than that. -/
theorem Small.cut (h : Small w) (i : Nat) : ∃ l r, w = l ++ r ∧ pack w % 2 ^ (8 * i) = pack l ∧
    pack w >>> (8 * i) = pack r ∧ (r ≠ [] → i = l.length) := by
  rw [Nat.shiftRight_eq_div_pow, Nat.pow_mul]
  by_cases short : w.length ≤ i
  · have lt := Nat.lt_of_lt_of_le h.pack_lt (Nat.pow_le_pow_right (by decide) short)
    exact ⟨w, [], by simp, Nat.mod_eq_of_lt lt, Nat.div_eq_of_lt lt, by simp⟩
  · obtain ⟨l, r, rfl, rfl⟩ : ∃ l r, w = l ++ r ∧ i = l.length :=
      ⟨w.take i, w.drop i, by simp, by simp; omega⟩
    have small := (small_append.1 h).1
    exact ⟨l, r, rfl, small.pack_mod r, small.pack_div r, fun _ => rfl⟩

theorem and_255 (x : Nat) : x &&& 255 = x % 256 := Nat.and_two_pow_sub_one_eq_mod x 8

theorem Small.head (h : Small (t :: w)) : pack (t :: w) &&& 255 = t.byte := by
  have := (small_cons.1 h).1
  rw [and_255, pack]
  omega

theorem Small.tail (h : Small (t :: w)) : pack (t :: w) >>> 8 = pack w := by
  have := (small_cons.1 h).1
  rw [pack]
  omega

/-- Whatever the hints, a digit is a whole number of tokens. -/
theorem digit (h : Nat) : ∃ i, h &&& 504 = 8 * i := by
  have : (h &&& 504) % 2 ^ 3 = 0 := by rw [Nat.and_mod_two_pow]; exact Nat.and_zero _
  exact ⟨(h &&& 504) / 8, by omega⟩

/-- What `child` computes: the tokens `m` enter between `l` and `r`. -/
theorem Small.insert (h : Small l) (m r : Word) {room : Nat} (wide : 256 ^ m.length = room + 1) :
    pack (l ++ r) + 256 ^ l.length * (pack m + room * (pack (l ++ r) / 256 ^ l.length)) =
      pack (l ++ (m ++ r)) := by
  rw [h.pack_div, pack_append, pack_append, pack_append, wide]
  grind

/-- The part of an anchored word that is not at its ends. -/
theorem anchored_middle (h : anchored w = l ++ (m ++ r)) (hl : l ≠ []) (hr : r ≠ []) :
    ∃ a d, l = .point 0 :: a ∧ r = d ++ [.point 0] ∧ w = a ++ (m ++ d) := by
  obtain ⟨_, a, rfl⟩ := exists_cons_of_ne_nil hl
  obtain ⟨d, _, rfl⟩ := (eq_nil_or_concat r).resolve_left hr
  simp only [anchored, cons_append, cons.injEq, concat_eq_append, ← append_assoc,
    append_singleton_inj] at h
  exact ⟨a, d, by rw [h.1], by simp [h.2.2], by simp [h.2.1]⟩

end TdCert
