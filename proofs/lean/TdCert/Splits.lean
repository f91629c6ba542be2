module
public import TdCert.Matching

/-!
# The children of a split cover their parent

In an instance, the run of the chosen wildcard is empty or has a point at the chosen end. That point
has no label yet, so in the other word it lies inside a wildcard.
-/

@[expose] public noncomputable section
namespace TdCert
open List

variable {f : Nat → Nat} {n size : Nat} {w : Word} {p q : List Nat} {P : Pattern}

theorem Matches.length_eq (h : Matches f w p) (none : hasRun w = false) :
    (labels w).length = p.length := by
  fun_induction hasRun w generalizing p with
  | case1 => exact h ▸ rfl
  | case2 => contradiction
  | case3 x w ih => obtain ⟨rest, rfl, h⟩ := h; exact congrArg (· + 1) (ih h none)

theorem dropRuns_matches (f : Nat → Nat) (w : Word) :
    labels (dropRuns w) = labels w ∧ Matches f (dropRuns w) ((labels w).map f) := by
  induction w with
  | nil => exact ⟨rfl, rfl⟩
  | cons t w ih =>
    cases t with
    | point x => exact ⟨congrArg (x :: ·) ih.1, _, rfl, ih.2⟩
    | run => exact ih

theorem Spells.dropRuns (h : Spells f size w p) (full : size = p.length) :
    Spells f size (dropRuns w) p := by
  have all := h.matched.sublist.eq_of_length (by rw [length_map, h.length_labels, full])
  have ⟨same, matched⟩ := dropRuns_matches f w
  exact ⟨same ▸ h.labels, all ▸ matched⟩

theorem Instance.of {current target : Word} (h : Instance n ⟨size, current, target⟩ f p q) :
    Instance n (.of n size current target) f p q := by
  unfold Pattern.of
  cases full : Nat.beq size n
  · exact h
  · have full := Nat.eq_of_beq_eq_true full
    exact ⟨h.pair, h.anchor, h.current.dropRuns (full.trans h.pair.length.symm),
      h.target.dropRuns (full.trans h.pair.symm.length.symm)⟩

/-- An element that no label names lies inside a wildcard. -/
theorem Matches.place {x : Nat} (h : Matches f w p) (mem : f x ∈ p)
    (fresh : f x ∉ (labels w).map f) :
    ∃ u ∈ placements x w, labels u ~ x :: labels w ∧ Matches f u p := by
  induction w generalizing p with
  | nil => cases h; contradiction
  | cons t w ih =>
    cases t with
    | point y =>
      obtain ⟨rest, rfl, h⟩ := h
      have ⟨ne, fresh⟩ := ne_and_not_mem_of_not_mem_cons fresh
      obtain ⟨u, placed, perm, h⟩ := ih h (mem_of_ne_of_mem ne mem) fresh
      exact ⟨.point y :: u, by simpa [placements], (perm.cons y).trans (.swap ..), rest, rfl, h⟩
    | run =>
      obtain ⟨run, rest, rfl, h⟩ := h
      rcases mem_append.1 mem with here | later
      · obtain ⟨a, b, rfl⟩ := append_of_mem here
        exact ⟨.run :: .point x :: .run :: w, mem_cons_self, .refl _,
          a, _, append_assoc .., _, rfl, b, rest, rfl, h⟩
      · obtain ⟨u, placed, perm, h⟩ := ih h later fresh
        exact ⟨.run :: u, by simp [placements, placed], perm, run, rest, rfl, h⟩

/-- The next label may be given any value. -/
theorem Instance.name (h : Instance n P f p q) (v : Nat) :
    ∃ g, g (P.size + 1) = v ∧ (∀ x ≤ P.size, f x = g x) ∧ Instance n P g p q := by
  let g x := if x ≤ P.size then f x else v
  have same : ∀ x ≤ P.size, f x = g x := fun x le => (if_pos le).symm
  have spells {w r} (h : Spells f P.size w r) : Spells g P.size w r :=
    ⟨h.labels, h.matched.congr fun x mem => same x (by
      have := mem_range'_1.1 (h.labels.mem_iff.1 mem)
      omega)⟩
  exact ⟨g, if_neg (by omega), same,
    h.pair, same 0 (by omega) ▸ h.anchor, spells h.current, spells h.target⟩

theorem next_label {l : List Nat} (old : l ~ range' 1 size) :
    (size + 1) :: l ~ range' 1 (size + 1) := by
  rw [range'_1_concat, Nat.add_comm]
  exact (old.cons _).trans (perm_append_singleton ..).symm

/-- Once the current word has the next label, one placement in the target fits. -/
theorem Instance.grow {grown : Word} (h : Instance n P f p q) (matched : Matches f grown p)
    (perm : labels grown ~ (P.size + 1) :: labels P.current) :
    ∃ u ∈ placements (P.size + 1) P.target, Instance n (.of n (P.size + 1) grown u) f p q := by
  have values := (perm.trans ((h.current.labels.trans h.target.labels.symm).cons _)).map f
  have nodup := values.nodup_iff.1 ((nodup_cons.1 h.pair.nodup).2.sublist matched.sublist)
  have mem := h.pair.perm.mem_iff.1 (matched.sublist.subset (values.mem_iff.2 mem_cons_self))
  obtain ⟨u, placed, perm', matched'⟩ := h.target.matched.place mem (nodup_cons.1 nodup).1
  exact ⟨u, placed, .of ⟨h.pair, h.anchor, ⟨perm.trans (next_label h.current.labels), matched⟩,
    ⟨perm'.trans (next_label h.target.labels), matched'⟩⟩⟩

theorem Instance.child {position : Nat} {atRight : Bool} {children : List Pattern}
    (h : Instance n P f p q) (split : P.children n position atRight = some children) :
    ∃ C ∈ children, ∃ g, Instance n C g p q := by
  unfold Pattern.children at split
  split at split <;> cases split
  rename_i right found
  simp only [takeOnto_eq, mapOnto_eq, append_nil]
  have word : P.current = P.current.take position ++ .run :: right := by
    rw [← found, skip_eq, take_append_drop]
  generalize P.current.take position = left at word
  have old : labels P.current = labels left ++ labels right := by rw [word, labels_append]; rfl
  obtain ⟨a, _, rfl, ha, run, c, rfl, hc⟩ := (word ▸ h.current.matched).cut
  by_cases empty : run = []
  · subst empty
    have spells : Spells f P.size (left ++ right) (a ++ c) :=
      ⟨by rw [labels_append, ← old]; exact h.current.labels, ha.append hc⟩
    have kept : (hasRun (left ++ right) || Nat.beq P.size n) = true := by
      cases none : hasRun (left ++ right)
      · have := spells.matched.length_eq none
        rw [spells.length_labels] at this
        exact (this.trans h.pair.length) ▸ Nat.beq_refl _
      · rfl
    rw [kept]
    exact ⟨_, mem_cons_self, f, h.pair, h.anchor, spells, h.target⟩
  · obtain ⟨g, value, same, h'⟩ := h.name (bif atRight then run.getLast empty else run.head empty)
    have small (x) (mem : x ∈ labels left ++ labels right) : f x = g x := by
      have := mem_range'_1.1 (h.current.labels.mem_iff.1 (old ▸ mem))
      exact same x (by omega)
    have ha := ha.congr fun x mem => small x (mem_append_left _ mem)
    have hc := hc.congr fun x mem => small x (mem_append_right _ mem)
    have ⟨u, placed, found⟩ := h'.grow (grown := left ++ bif atRight
        then .run :: .point (P.size + 1) :: right else .point (P.size + 1) :: .run :: right)
      (ha.append (by
        cases atRight
        · exact ⟨run.tail ++ c, by rw [value, ← cons_append]; simp, _, c, rfl, hc⟩
        · refine ⟨run.dropLast, _, ?_, c, rfl, hc⟩
          rw [value, append_cons, cond_true, dropLast_concat_getLast]))
      (by rw [old, labels_append]; cases atRight <;> exact perm_middle)
    refine ⟨_, ?_, g, found⟩
    cases hasRun (left ++ right) || Nat.beq P.size n
    · exact mem_map_of_mem placed
    · exact mem_cons_of_mem _ (mem_map_of_mem placed)

theorem labels_placed {x : Nat} {u : Word} (placed : u ∈ placements x w) :
    labels u ~ x :: labels w := by
  induction w generalizing u with
  | nil => contradiction
  | cons t w ih =>
    cases t <;> simp only [placements, mapOnto_eq, append_nil, mem_cons, mem_map] at placed
    · obtain ⟨u, placed, rfl⟩ := placed
      exact ((ih placed).cons _).trans (.swap ..)
    · obtain rfl | ⟨u, placed, rfl⟩ := placed
      · exact .refl _
      · exact ih (u := u) placed

theorem Pattern.Labelled.of {current target : Word} (h : Labelled ⟨size, current, target⟩) :
    Labelled (.of n size current target) := by
  unfold Pattern.of
  cases Nat.beq size n
  · exact h
  · simpa only [Labelled, cond_true, (dropRuns_matches id _).1] using h

theorem Pattern.Labelled.child {position : Nat} {atRight : Bool} {children : List Pattern}
    (h : P.Labelled) (split : P.children n position atRight = some children) :
    ∀ C ∈ children, C.Labelled := by
  unfold Pattern.children at split
  split at split <;> cases split
  rename_i right found
  simp only [takeOnto_eq, mapOnto_eq, append_nil]
  have word : P.current = P.current.take position ++ .run :: right := by
    rw [← found, skip_eq, take_append_drop]
  generalize P.current.take position = left at word
  have old : labels left ++ labels right ~ range' 1 P.size := by
    simpa only [word, labels_append, labels] using h.1
  have inhabited {rest : Word} (new : labels rest = (P.size + 1) :: labels right) :
      ∀ C ∈ (placements (P.size + 1) P.target).map (Pattern.of n (P.size + 1) (left ++ rest)),
        C.Labelled :=
    forall_mem_map.2 fun u placed => .of
      ⟨by rw [labels_append, new]; exact perm_middle.trans (next_label old),
        (labels_placed placed).trans (next_label h.2)⟩
  cases hasRun (left ++ right) || Nat.beq P.size n
  · exact inhabited (by cases atRight <;> rfl)
  · exact forall_mem_cons.2
      ⟨⟨by rwa [labels_append], h.2⟩, inhabited (by cases atRight <;> rfl)⟩

variable {goal : Goal} {split : Split} {children : List Pattern}

theorem labelled_of_split (applied : split.children n P = some children) (h : P.Labelled) :
    ∀ C ∈ children, C.Labelled := by
  unfold Split.children at applied
  split at applied <;> cases applied
  rename_i children found
  cases side : split.onTarget <;> rw [side] at found
  · exact h.child found
  · rw [cond_true, mapOnto_eq, append_nil, forall_mem_map]
    exact fun C mem => And.symm (Pattern.Labelled.child (P := P.swap) (And.symm h) found C mem)

theorem closed_of_split (applied : split.children goal.n P = some children)
    (closed : ∀ C ∈ children, Closed goal C) : Closed goal P := by
  unfold Split.children at applied
  split at applied <;> cases applied
  rename_i children found
  intro f p q h
  cases side : split.onTarget <;> rw [side] at found closed
  · obtain ⟨C, mem, g, h⟩ := h.child found
    exact closed C mem g p q h
  · obtain ⟨C, mem, g, h⟩ := h.swap.child found
    rw [cond_true, mapOnto_eq, append_nil, forall_mem_map] at closed
    exact closed C mem g p q h.swap

end TdCert
