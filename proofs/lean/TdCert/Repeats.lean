module
public import TdCert.Cases
public import TdCert.Symmetry

/-!
# A repeat closes its pattern

A symmetry takes an instance of the pattern to a pair that the image matches. An earlier case that
covers the image matches that pair too, and is closed. The symmetry keeps the property that is to be proved.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The point that label `x` of the earlier case stands for. -/
def name (names x : Nat) : Nat := ((names >>> (2 * (Token.point x).byte) &&& 252 ||| 2) - 6) / 4

variable {f : Nat → Nat} {n h y names : Nat} {general special w : Word} {a b p q : List Nat}
  {P Q : Pattern} {next : Nat → Bool} {good : List Nat → List Nat → Prop}

theorem Closed.swap (closed : Closed n good P) (symmetric : Symmetric n good) : Closed n good P.swap :=
  fun f p q h => symmetric.exchange h.pair (closed f q p h.swap)

theorem Closed.mirror (closed : Closed n good P) (symmetric : Symmetric n good) :
    Closed n good ⟨P.size, P.current.reverse, P.target.reverse⟩ := by
  have back {f size w p} (h : Spells f size (List.reverse w) p) : Spells f size w p.reverse :=
    ⟨by simpa using (reverse_perm _).trans h.labels, by simpa using h.matched.reverse⟩
  exact fun f p q h => symmetric.mirror h.pair
    (closed f _ _ ⟨h.pair.reverse, h.anchor, back h.current, back h.target⟩)

theorem mirror_code (small : Small w) (short : code w ≤ 256 ^ 70) : mirror (code w) 0 = code w.reverse := by
  have length := length_le_of_pack_lt (w := anchored w) (k := 71) (Nat.lt_of_le_of_lt short (by decide))
  suffices ∀ w done, Small w → w.length ≤ 72 → mirror (pack w) (pack done) = pack (w.reverse ++ done) from
    (this (anchored w) [] (small_anchored.2 small) (by omega)).trans (by simp [code, anchored, -pack])
  refine loop_induction (step := mirrorStep) (last := fun _ done => done) (fun rounds again => ∀ w done,
    Small w → w.length ≤ rounds → again (pack w) (pack done) = pack (w.reverse ++ done))
    (by simp +contextual) ?_
  rintro rounds again ih (_ | ⟨t, w⟩) done small short
  · rfl
  · unfold_program [mirrorStep, pack_eq_zero, reduceCtorEq, if_false, small.head, small.tail]
    simpa using ih w (t :: done) (small_cons.1 small).2 (by simpa using short)

/-- A word matches whatever a word that it covers does. -/
theorem Matches.cover (matched : Matches f special p) (hg : Small general) (hs : Small special)
    (ok : covers names (pack general) (pack special) h next) :
    Matches (fun x => f (name names x)) general p := by
  revert general special h p
  refine loop_induction (step := coversStep) (last := fun _ _ _ _ _ => false) (fun _ again =>
    ∀ {h general special p}, Matches f special p → Small general → Small special →
    again names (pack general) (pack special) h next → Matches (fun x => f (name names x)) general p)
    (fun _ _ _ ok => (Bool.false_ne_true ok).elim) ?_
  rintro - again ih h (_ | ⟨x | _, general⟩) special p matched hg hs ok
  · obtain ⟨rfl, -⟩ : special = [] ∧ next h := by simpa [coversStep, rec_eq_ite] using ok
    exact matched
  · unfold_program [coversStep, hg.head, hg.tail, if_neg (show ¬ (Token.point x).byte ≤ 1 by simp)] at ok
    obtain ⟨same, ok⟩ := ok
    have two : 2 ≤ pack special &&& 255 := same ▸ Nat.right_le_or
    obtain _ | ⟨z | _, special⟩ := special
    · simp at two
    · obtain rfl : name names x = z := by rw [name, ← same, hs.head]; simp
      obtain ⟨r, list, matched⟩ := matched
      exact ⟨r, list, ih matched (small_cons.1 hg).2 (small_cons.1 hs).2 (hs.tail ▸ ok)⟩
    · simp [hs.head, -pack] at two
  · obtain ⟨i, hi⟩ := digit h
    obtain ⟨l, r, rfl, -, rest, -⟩ := hs.cut i
    unfold_program [coversStep, hg.head, hg.tail, hi, rest] at ok
    obtain ⟨a, b, list, -, matched⟩ := matched.cut
    exact ⟨a, b, list, ih matched (small_cons.1 hg).2 (small_append.1 hs).2 ok⟩

/-- Whatever it is given, the test of a word succeeds only if `next` does. -/
theorem fits_next {general special : Nat} (ok : fits names general special h next) : ∃ h, next h := by
  unfold_program [fits] at ok
  refine loop_induction (step := coversStep) (last := fun _ _ _ _ _ => false)
    (fun _ again => ∀ {general special h}, again names general special h next → ∃ h, next h)
    (fun ok => (Bool.false_ne_true ok).elim) (fun _ again ih _ _ _ ok => ?_) ok.2.2
  unfold_program [coversStep] at ok
  grind

theorem readFrom_of_rotation (whole : p ++ [0] = a ++ b) (rotated : b ++ a = q ++ [y]) :
    ReadFrom y (0 :: p) q := by
  obtain rfl | ⟨a, x, rfl⟩ := eq_nil_or_concat a <;> obtain rfl | ⟨b, z, rfl⟩ := eq_nil_or_concat b <;>
    simp only [concat_eq_append, append_nil, nil_append, ← append_assoc, append_singleton_inj] at whole rotated
  · simp at whole
  · exact ⟨[], p, by simp_all, by simp_all⟩
  · exact ⟨[], p, by simp_all, by simp_all⟩
  · exact ⟨0 :: a, b, by simp [whole, rotated], by simp [← rotated.1, whole]⟩

theorem Matches.fit (matched : Matches f special p) (anchor : f 0 = 0) (hg : Small general)
    (hs : Small special) (ok : fits names (code general) (code special) h next) :
    ∃ q, ReadFrom (f (name names 0)) (0 :: p) q ∧ Matches (fun x => f (name names x)) general q := by
  obtain ⟨i, hi⟩ := digit h
  obtain ⟨j, hj⟩ := digit (h >>> 6)
  replace hg := small_anchored.2 hg
  replace hs := small_anchored.2 hs
  have small := (small_cons.1 hs).2
  obtain ⟨l, r, whole, -, last, length⟩ := small.cut j
  unfold_program [fits, code, anchored, hi, hj, hg.tail, hs.tail, last] at ok
  obtain ⟨six, le, ok⟩ := ok
  have ne : r ≠ [] := by rintro rfl; simp at six
  have total : (special ++ [Token.point 0]).length = j + 1 := by
    have := length_le_of_pack_lt (w := r) (k := 1) (by omega)
    have := length_pos_iff.2 ne
    rw [whole, length_append, length ne]
    omega
  obtain ⟨u, v, halves, rfl⟩ : ∃ u v, special ++ [Token.point 0] = u ++ v ∧ i = u.length :=
    ⟨_, _, (take_append_drop i _).symm, by rw [length_take]; omega⟩
  rw [halves, length_append] at total
  rw [halves, small_append] at small
  rw [halves, show 8 * j + 8 - 8 * u.length = 8 * v.length by omega, shift_bytes,
    Nat.shiftRight_eq_div_pow _ (8 * _), Nat.pow_mul, small.1.pack_div, small.1.pack_mod, ← pack_append] at ok
  have cyclic : Matches f (u ++ v) (p ++ [0]) := halves ▸ matched.append ⟨[], by rw [anchor], rfl⟩
  obtain ⟨a, b, list, ha, hb⟩ := cyclic.cut
  obtain ⟨q, _, rotated, image, _, rfl, rfl⟩ :=
    ((hb.append ha).cover (small_cons.1 hg).2 (small_append.2 small.symm) ok).cut
  exact ⟨q, readFrom_of_rotation list rotated, image⟩

theorem closed_of_fits (symmetric : Symmetric n good) (valid : P.Valid) (earlier : Q.Valid)
    (closed : Closed n good Q)
    (ok : fitsBoth (code Q.current) (code Q.target) (code P.current) (code P.target) h next) :
    Closed n good P := by
  intro f p q found
  obtain ⟨p', hp, current⟩ := found.current.matched.fit found.anchor earlier.current valid.current ok
  obtain ⟨_, ok⟩ := fits_next ok
  obtain ⟨q', hq, target⟩ := found.target.matched.fit found.anchor earlier.target valid.target ok
  refine symmetric.reanchor found.pair hp hq (closed _ _ _ ⟨found.pair.reanchor hp hq, ?_,
    ⟨earlier.labelled.1, current.map _⟩, ⟨earlier.labelled.2, target.map _⟩⟩)
  exact toAnchor_self _

theorem closed_of_repeatsCase (symmetric : Symmetric n good) (valid : P.Valid) (earlier : Q.Valid)
    (closed : Closed n good Q)
    (ok : repeatsCase (code P.current) (code P.target) h next (code Q.current) (code Q.target)) :
    Closed n good P := by
  unfold_program [repeatsCase] at ok
  obtain ⟨short, ok⟩ := ok
  obtain ⟨R, earlier, closed, first, second⟩ : ∃ R : Pattern, R.Valid ∧ Closed n good R ∧
      (if h &&& 16 = 0 then code Q.current else mirror (code Q.current) 0) = code R.current ∧
      (if h &&& 16 = 0 then code Q.target else mirror (code Q.target) 0) = code R.target := by
    split
    · exact ⟨Q, earlier, closed, rfl, rfl⟩
    · have back {w : Word} (h : labels w ~ range' 1 Q.size) : labels w.reverse ~ range' 1 Q.size :=
        labels_reverse w ▸ (reverse_perm _).trans h
      exact ⟨⟨Q.size, Q.current.reverse, Q.target.reverse⟩, ⟨earlier.labelled.imp back back, earlier.small⟩,
        closed.mirror symmetric, mirror_code earlier.current (by omega), mirror_code earlier.target (by omega)⟩
  rw [first, second] at ok
  split at ok
  · exact closed_of_fits symmetric valid earlier closed ok
  · exact (closed_of_fits symmetric valid.swap earlier closed ok).swap symmetric

/-- The rule for a repeat: an earlier case covers both words of the image. -/
theorem closed_of_repeats {earlier : Earlier} (symmetric : Symmetric n good) (valid : P.Valid)
    (ok : repeats (code P.current) (code P.target) h next earlier) :
    (Proved n good earlier → Closed n good P) ∧ ∃ h, next h := by
  unfold repeats at ok
  generalize Nat.land _ _ = index at ok
  induction index generalizing earlier <;> obtain _ | ⟨a, b, rest⟩ := earlier
  case zero.nil | succ.nil => contradiction
  case succ.cons ih => exact (ih ok).imp (fun closed proved => closed proved.2) id
  replace ok : repeatsCase _ _ h next a b := ok
  refine ⟨fun ⟨⟨Q, earlier, first, second, closed⟩, _⟩ =>
    closed_of_repeatsCase symmetric valid earlier closed (first ▸ second ▸ ok), ?_⟩
  unfold_program [repeatsCase] at ok
  obtain ⟨-, ok⟩ := ok
  split at ok <;> exact let ⟨_, ok⟩ := fits_next ok; fits_next ok

end TdCert
