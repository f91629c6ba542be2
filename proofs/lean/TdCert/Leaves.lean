module
public import TdCert.Checker
public import TdCert.Contraction
public import TdCert.Packing

/-!
# A leaf closes its pattern

A move on a word is a move on each list that the word matches, and an adjacency of a pattern is an
adjacency of each instance. Contraction does the rest.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- At most `k` moves, on either order, take each instance of `P` to one of `Q` or of its swap. -/
def Leads (k : Nat) (P Q : Pattern) : Prop :=
  ∀ n f p q, Instance n P f p q →
    ∃ p' q', Instance n Q f p' q' ∧ ∀ b, Within b p' q' → Within (k + b) p q

/-- Point `y` directly follows point `x`. -/
def Follows (w : Word) (x y : Nat) : Prop := ∃ l r, w = l ++ .point x :: .point y :: r

/-- The adjacencies that a leaf of `k` moves owes, or 0 if no leaf may have that many moves. -/
def owes (table k : Nat) : Nat := table >>> (8 * k) &&& 255

/-- What each leaf owes brings it within the bound. -/
def Pays (n bound table : Nat) : Prop :=
  ∀ k ≤ 72, owes table k ≠ 0 → ∃ b, PairsWithin (n - owes table k) b ∧ k + b ≤ bound

variable {f : Nat → Nat} {n k h x y table : Nat} {u w : Word} {p q : List Nat} {P Q : Pattern}
  {next : Nat → Bool}

theorem move_eq (small : Small w) (ok : move (code w) h next) :
    ∃ a b c d, w = a ++ b ++ c ++ d ∧ next (code (a ++ c ++ b ++ d)) := by
  obtain ⟨i, hi⟩ := digit (h >>> 6)
  obtain ⟨j, hj⟩ := digit (h >>> 12)
  obtain ⟨k, hk⟩ := digit (h >>> 18)
  have small := small_anchored.2 small
  obtain ⟨a, r, whole, ha, hr, la⟩ := small.cut (i + 1)
  replace small := (small_append.1 (whole ▸ small)).2
  obtain ⟨b, s, rfl, hb, hs, lb⟩ := small.cut j
  obtain ⟨c, d, rfl, hc, hd, lc⟩ := (small_append.1 small).2.cut k
  rw [Nat.mul_succ] at ha hr
  unfold_program [move, code, hi, hj, hk, ha, hr, hb, hs, hc, hd] at ok
  have ne : d ≠ [] := by rintro rfl; simp at ok
  have la := la (by simp [ne])
  rw [← Nat.mul_succ, Nat.succ_eq_add_one, la, lb (by simp [ne]), lc ne] at ok
  simp only [shift_bytes, ← pack_append] at ok
  obtain ⟨a, d, rfl, rfl, rfl⟩ := anchored_middle (m := b ++ c) (by simpa using whole)
    (by rintro rfl; simp at la) ne
  exact ⟨a, b, c, d, by simp, by simpa [code, anchored] using ok.2⟩

theorem move_leads (valid : P.Valid) (ok : move (code P.current) h next) :
    ∃ w, Pattern.Valid { P with current := w } ∧ Leads 1 P { P with current := w } ∧ next (code w) := by
  obtain ⟨a, b, c, d, word, ok⟩ := move_eq valid.current ok
  have perm : labels (a ++ c ++ b ++ d) ~ range' 1 P.size := by
    refine .trans ?_ (word ▸ valid.labelled.1)
    simp only [labels_append]
    exact Exchange.perm ⟨_, _, _, _, rfl, rfl⟩
  refine ⟨_, ⟨⟨perm, valid.labelled.2⟩, valid.small⟩, fun n f p q found => ?_, ok⟩
  obtain ⟨_, d', rfl, abc, hd⟩ := (word ▸ found.current.matched).cut
  obtain ⟨_, c', rfl, ab, hc⟩ := abc.cut
  obtain ⟨a', b', rfl, ha, hb⟩ := ab.cut
  have step : Exchange _ _ := ⟨a', b', c', d', rfl, rfl⟩
  exact ⟨_, q, ⟨found.pair.exchange step, found.anchor, ⟨perm, ((ha.append hc).append hb).append hd⟩,
    found.target⟩, fun b rest => Nat.add_comm b 1 ▸ ⟨_, step, rest⟩⟩

theorem Leads.of_swap (h : Leads k P.swap Q) : Leads k P Q := fun n f p q found =>
  let ⟨p', q', found, rest⟩ := h n f q p found.swap
  ⟨p', q', found, fun b within => (rest b within).symm⟩

theorem Leads.trans {R : Pattern} (h : Leads 1 P Q) (h' : Leads k Q R) : Leads (k + 1) P R := by
  intro n f p q found
  obtain ⟨p', q', found, first⟩ := h n f p q found
  obtain ⟨p', q', found, rest⟩ := h' n f p' q' found
  exact ⟨p', q', found, fun b within => (first _ (rest b within)).mono (by omega)⟩

/-- `play` hands `finish` a pattern that its moves lead to. Any test of a leaf can start from this. -/
theorem play_leads {finish : Nat → Test} (valid : P.Valid)
    (ok : play finish table (code P.current) (code P.target) h next) :
    ∃ k ≤ 72, ∃ Q h, Q.Valid ∧ Leads k P Q ∧
      finish (table >>> (8 * k)) (code Q.current) (code Q.target) h next := by
  revert P table h
  refine loop_induction (step := playStep) (last := fun _ _ _ _ _ _ => false)
    (fun rounds again => ∀ {h table} {P : Pattern}, P.Valid →
    again finish table (code P.current) (code P.target) h next → ∃ k ≤ rounds, ∃ Q h, Q.Valid ∧
      Leads k P Q ∧ finish (table >>> (8 * k)) (code Q.current) (code Q.target) h next)
    (fun _ ok => (Bool.false_ne_true ok).elim) ?_
  intro rounds again ih h table P valid ok
  unfold_program [playStep] at ok
  split at ok
  · exact ⟨0, by omega, P, _, valid, fun n f p q found => ⟨p, q, found, by simp⟩, ok⟩
  have shift (k) : table >>> (8 * (k + 1)) = table >>> 8 >>> (8 * k) := by
    rw [← Nat.shiftRight_add, Nat.mul_succ, Nat.add_comm]
  split at ok
  · obtain ⟨w, valid, first, ok⟩ := move_leads valid ok
    obtain ⟨k, le, Q, h, valid, rest, ok⟩ := ih valid ok
    exact ⟨k + 1, by omega, Q, h, valid, first.trans rest, shift k ▸ ok⟩
  · obtain ⟨w, valid, first, ok⟩ := move_leads valid.swap ok
    obtain ⟨k, le, Q, h, valid, rest, ok⟩ := ih valid ok
    exact ⟨k + 1, by omega, Q, h, valid, first.of_swap.trans rest, shift k ▸ ok⟩

/-- If the two masks of `adjacentStep` leave the same byte, both words start with the same point. -/
theorem same_point (hu : Small u) (hw : Small w) (same : pack u % 256 ||| 2 = pack w % 256 &&& 254) :
    ∃ x u' w', u = .point x :: u' ∧ w = .point x :: w' := by
  have low {w} (small : Small w) : pack w % 256 ≤ 1 ∨
      ∃ x w', w = .point x :: w' ∧ x < 63 ∧ pack w % 256 = 4 * x + 6 := by
    match w with
    | [] | .run :: _ => simp
    | .point x :: w => exact .inr ⟨x, w, rfl, by simp at small ⊢; omega⟩
  have points : ∀ x < 63, 4 * x + 6 ||| 2 = 4 * x + 6 ∧ 4 * x + 6 &&& 254 = 4 * x + 6 := by decide
  have others : ∀ b ≤ 1, b ||| 2 = b + 2 ∧ b &&& 254 = 0 := by decide
  obtain a | ⟨x, u', rfl, a, ex⟩ := low hu <;> obtain b | ⟨y, w', rfl, b, ey⟩ := low hw
  · rw [(others _ a).1, (others _ b).2] at same; omega
  · rw [(others _ a).1, ey, (points _ b).2] at same; omega
  · rw [ex, (points _ a).1, (others _ b).2] at same; omega
  · rw [ex, ey, (points _ a).1, (points _ b).2] at same
    exact ⟨x, u', w', rfl, by rw [show x = y by omega]⟩

theorem same_points (hu : Small u) (hw : Small w) (same : pack u &&& 0xffff ||| 0x202 = pack w &&& 0xfefe) :
    ∃ x y u' w', u = .point x :: .point y :: u' ∧ w = .point x :: .point y :: w' := by
  have low := congrArg (· % 2 ^ 8) same
  have high := congrArg (· >>> 8 % 2 ^ 8) same
  simp only [Nat.shiftRight_or_distrib, Nat.shiftRight_and_distrib, Nat.or_mod_two_pow,
    Nat.and_mod_two_pow] at low high
  obtain ⟨x, u, w, rfl, rfl⟩ := same_point hu hw (by simpa [and_255] using low)
  rw [hu.tail, hw.tail] at high
  obtain ⟨y, u, w, rfl, rfl⟩ := same_point (small_cons.1 hu).2 (small_cons.1 hw).2
    (by simpa [and_255] using high)
  exact ⟨x, y, u, w, rfl, rfl⟩

theorem adjacent_follows {owed : Nat} (hw : Small w) (hu : Small u)
    (ok : adjacent owed (pack u) (pack w) h next) :
    (∃ h, next h) ∧ ∃ xs, xs ≠ [] ∧ xs.length = owed &&& 255 ∧ xs <+ labels u.dropLast ∧
      ∀ x ∈ xs, ∃ y, Follows u x y ∧ Follows w x y := by
  revert owed u h
  refine loop_induction (step := adjacentStep) (last := fun _ _ _ _ _ => false)
    (fun _ again => ∀ {h u owed}, Small u →
    again owed (pack u) (pack w) h next → (∃ h, next h) ∧ ∃ xs, xs ≠ [] ∧ xs.length = owed &&& 255 ∧
      xs <+ labels u.dropLast ∧ ∀ x ∈ xs, ∃ y, Follows u x y ∧ Follows w x y)
    (fun _ ok => (Bool.false_ne_true ok).elim) ?_
  intro _ again ih h u owed hu ok
  obtain ⟨i, hi⟩ := digit h
  obtain ⟨j, hj⟩ := digit (h >>> 6)
  obtain ⟨l, u, rfl, -, here, -⟩ := hu.cut i
  obtain ⟨m, v, word, -, there, -⟩ := hw.cut j
  unfold_program [adjacentStep, hi, hj, here, there] at ok
  replace hu := (small_append.1 hu).2
  obtain ⟨same, ok⟩ := ok
  obtain ⟨x, y, u, v, rfl, rfl⟩ := same_points hu (small_append.1 (word ▸ hw)).2 same
  have first : ∃ z, Follows (l ++ .point x :: .point y :: u) x z ∧ Follows w x z :=
    ⟨y, ⟨l, u, rfl⟩, m, v, word⟩
  rw [dropLast_append_of_ne_nil (by simp), dropLast_cons_of_ne_nil (by simp), labels_append]
  split at ok
  · exact ⟨⟨_, ok⟩, [x], by simp, by simp [*], by simp, by simpa using first⟩
  · rw [hu.tail] at ok
    obtain ⟨more, xs, ne, length, sub, all⟩ := ih (small_cons.1 hu).2 ok
    refine ⟨more, x :: xs, by simp, ?_, sublist_append_of_sublist_right (cons_sublist_cons.2 sub),
      forall_mem_cons.2 ⟨first, fun z mem => ?_⟩⟩
    · have := length_pos_iff.2 ne
      simp only [and_255, length_cons] at length ⊢
      omega
    · obtain ⟨z', ⟨a, b, split⟩, other⟩ := all z mem
      exact ⟨z', ⟨l ++ .point x :: a, b, by simp [split]⟩, other⟩

theorem after_eq {a b : List Nat} (nodup : p.Nodup) (h : p ++ [0] = a ++ x :: y :: b) :
    after x p = y := by
  induction a generalizing p with
  | nil => match p, h with
    | [_], h | _ :: _ :: _, h => simp at h; simp [after, h]
  | cons z a ih =>
    match p, h with
    | [], h => simp at h
    | z :: p, h =>
      have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
      have h := (cons.inj h).2
      have mem : x ∈ p := by
        have := congrArg dropLast h
        simp only [append_eq, dropLast_concat] at this
        simp [this]
      rw [after, if_neg fun (same : z = x) => fresh (same ▸ mem), ih nodup h]

theorem Follows.after (h : Follows (anchored w) x y) (matched : Matches f w p) (anchor : f 0 = 0)
    (nodup : (0 :: p).Nodup) : after (f x) (0 :: p) = f y := by
  obtain ⟨l, r, word⟩ := h
  have whole : Matches f (anchored w) (0 :: p ++ [0]) :=
    ⟨_, by rw [anchor]; rfl, matched.append ⟨[], by rw [anchor], rfl⟩⟩
  obtain ⟨a, _, list, -, _, rfl, b, rfl, -⟩ := (word ▸ whole).cut
  exact after_eq nodup list

/-- The rule for a leaf: its moves leave the adjacencies that it owes. -/
theorem closed_of_leaf {bound : Nat} (pays : Pays n bound table) (valid : P.Valid)
    (ok : play adjacent table (code P.current) (code P.target) h next) :
    Closed n (Within bound) P ∧ ∃ h, next h := by
  obtain ⟨k, le, Q, h, valid, leads, ok⟩ := play_leads valid ok
  obtain ⟨more, xs, ne, length, sub, all⟩ :=
    adjacent_follows (small_anchored.2 valid.target) (small_anchored.2 valid.current) ok
  obtain ⟨b, smaller, fits⟩ := pays k le (by rw [owes, ← length]; simpa using ne)
  refine ⟨fun f p q found => ?_, more⟩
  obtain ⟨p, q, found, back⟩ := leads n f p q found
  rw [anchored, ← cons_append, dropLast_concat] at sub
  have among : xs.map f <+ 0 :: p := (sub.map f).trans
    (Matches.sublist (w := .point 0 :: _) ⟨p, by rw [found.anchor], found.current.matched⟩)
  refine (back b (within_of_adjacent _ (xs.map f) (by rw [length_map, length]; rfl)
    (found.pair.nodup.sublist among) found.pair (fun z mem => ⟨among.subset mem, ?_⟩) smaller)).mono fits
  obtain ⟨x, listed, rfl⟩ := mem_map.1 mem
  obtain ⟨y, current, target⟩ := all x listed
  exact (current.after found.current.matched found.anchor found.pair.nodup).trans
    (target.after found.target.matched found.anchor found.pair.symm.nodup).symm

end TdCert
