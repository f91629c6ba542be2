module
public import TdCert.Matching
public import TdCert.Symmetry

/-!
# A repeat closes its pattern

A symmetry takes an instance of the pattern to a pair at the same distance, which the image matches.
An earlier case that covers the image matches that pair too, and is closed.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- Each pattern is closed, and not just for want of the right labels. -/
def Proved (goal : Goal) (earlier : List Pattern) : Prop :=
  ∀ Q ∈ earlier, Q.Labelled ∧ Closed goal Q

variable {f : Nat → Nat} {n x : Nat} {loose : Bool} {general passed u w : Word} {p q : List Nat}
  {P Q : Pattern} {reading : Repeat} {goal : Goal}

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

theorem Matches.rotate (h : Matches f (passed.reverse ++ w) p) (found : rotate x passed w = some u) :
    ∃ q, ReadFrom (f x) p q ∧ Matches f u q := by
  induction w generalizing passed with
  | nil => contradiction
  | cons t w ih =>
    rw [TdCert.rotate] at found
    cases same : t.same (.point x) <;> rw [same] at found
    · exact ih (by simpa using h) found
    · cases found
      cases Token.eq_of_same _ _ same
      obtain ⟨a, _, rfl, ha, b, rfl, hb⟩ := h.cut
      exact ⟨b ++ a, ⟨a, b, rfl, rfl⟩, by simpa using hb.append ha⟩

theorem past_eq (found : past x loose w = some u) :
    ∃ passed, w = passed ++ .point x :: u ∧ (loose = false → passed = []) := by
  induction w with
  | nil => contradiction
  | cons t w ih =>
    rw [past] at found
    cases same : t.same (.point x) <;> rw [same] at found
    · cases loose
      · contradiction
      · obtain ⟨passed, rfl, _⟩ := ih found
        exact ⟨t :: passed, rfl, nofun⟩
    · cases found
      exact ⟨[], by rw [Token.eq_of_same _ _ same]; rfl, fun _ => rfl⟩

/-- A word matches whatever a word that it covers does. -/
theorem Matches.cover (h : Matches f w p) (covers : reading.covers loose general w) :
    Matches (fun x => f (reading.name x)) (bif loose then .run :: general else general) p := by
  induction general generalizing loose w p with
  | nil =>
    cases loose
    · cases eq_of_agree Token.eq_of_same (l := w) (m := []) covers
      exact h
    · exact ⟨p, [], (append_nil p).symm, rfl⟩
  | cons t general ih =>
    cases t with
    | run =>
      have rest := ih (loose := true) h covers
      cases loose
      · exact rest
      · exact ⟨[], p, rfl, rest⟩
    | point x =>
      rw [Repeat.covers] at covers
      split at covers
      · obtain ⟨passed, rfl, tight⟩ := past_eq ‹_›
        obtain ⟨a, _, rfl, ha, b, rfl, hb⟩ := h.cut
        cases loose
        · cases tight rfl
          cases ha
          exact ⟨b, rfl, ih hb covers⟩
        · exact ⟨a, _, rfl, b, rfl, ih hb covers⟩
      · contradiction

theorem Matches.fit (h : Matches f w p) (anchor : f 0 = 0) (fits : reading.fits general w) :
    ∃ q, ReadFrom (f (reading.name 0)) (0 :: bif reading.mirror then p.reverse else p) q ∧
      Matches (fun x => f (reading.name x)) general q := by
  unfold Repeat.fits at fits
  split at fits
  · have cyclic : Matches f (.point 0 :: bif reading.mirror then reverseOnto w [] else w)
        (0 :: bif reading.mirror then p.reverse else p) := by
      refine ⟨_, by rw [anchor], ?_⟩
      cases reading.mirror
      · exact h
      · simpa using h.reverse
    obtain ⟨q, read, image⟩ := Matches.rotate (passed := []) cyclic ‹_›
    exact ⟨q, read, image.cover fits⟩
  · contradiction

theorem Instance.within_of_fits (h : Instance goal.n P f p q) (labelled : Q.Labelled)
    (closed : Closed goal Q) (current : reading.fits Q.current P.current)
    (target : reading.fits Q.target P.target) : Within goal.bound p q := by
  obtain ⟨p', hp, current⟩ := h.current.matched.fit h.anchor current
  obtain ⟨q', hq, target⟩ := h.target.matched.fit h.anchor target
  have within {p q} (pair : Pair goal.n p q) (hp : ReadFrom (f (reading.name 0)) (0 :: p) p')
      (hq : ReadFrom (f (reading.name 0)) (0 :: q) q') : Within goal.bound p q :=
    .of_reanchor pair hp hq (closed (fun x => toAnchor (f (reading.name 0)) (f (reading.name x))) _ _
      ⟨pair.reanchor hp hq, toAnchor_self _, ⟨labelled.1, current.map _⟩, ⟨labelled.2, target.map _⟩⟩)
  cases mirror : reading.mirror <;> rw [mirror] at hp hq
  · exact within h.pair hp hq
  · simpa using (within h.pair.reverse hp hq).reverse

theorem closed_of_repeat {earlier : List Pattern} (closes : reading.closes P earlier)
    (proved : Proved goal earlier) : Closed goal P := by
  unfold Repeat.closes at closes
  split at closes
  · rename_i Q _ found
    rw [skip_eq] at found
    have ⟨labelled, closed⟩ := proved Q (mem_of_mem_drop (found ▸ mem_cons_self))
    have ⟨current, target⟩ := Bool.and_eq_true_iff.1 closes
    intro f p q h
    cases exchange : reading.exchange <;> rw [exchange] at current target
    · exact h.within_of_fits labelled closed current target
    · exact (h.swap.within_of_fits labelled closed current target).symm
  · contradiction

end TdCert
