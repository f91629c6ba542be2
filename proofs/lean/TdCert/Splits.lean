module
public import TdCert.Matching

/-!
# The children of a split cover their parent

A plain split is a skip with no homes. Call an element skipped if the target has it in a wildcard that
follows one of the homes. Read the split wildcard's run from the chosen end. It is empty, or its first
element is not skipped, or it starts with skipped elements. The last of those then ends the run, or
comes before one that is not skipped.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- A word without its wildcards. -/
@[simp] def dropRuns : Word → Word
  | [] => []
  | .run :: w => dropRuns w
  | .point x :: w => .point x :: dropRuns w

/-- The word `l ++ .run :: r`, with point `x` inside that wildcard. -/
def placed (l r : Word) (x : Nat) : Word := l ++ .run :: .point x :: .run :: r

/-- The word, which follows the given token, matches the first list. The second has the skipped
elements. -/
inductive Fills (f : Nat → Nat) (home : Token → Prop) : Token → Word → List Nat → List Nat → Prop
  | nil (t) : Fills f home t [] [] []
  | point (t z) {w p S} : Fills f home (.point z) w p S → Fills f home t (.point z :: w) (f z :: p) S
  | run (r) {t w p S T} : Fills f home .run w p S → (∀ v, v ∈ T ↔ home t ∧ v ∈ r ∨ v ∈ S) →
    Fills f home t (.run :: w) (r ++ p) T

/-- `word` puts its tokens among the labels 1, ..., `size`. -/
def Adds (size : Nat) (word : Word → Word) : Prop :=
  ∀ middle, labels (word middle) ~ labels middle ++ range' 1 size

/-- `middle` between two words, read from the right if `atRight`. -/
def around (left right : Word) (atRight : Bool) (middle : Word) : Word :=
  left ++ ((if atRight then middle.reverse else middle) ++ right)

/-- The children whose first new point lies between `l` and `r` in the target are all closed. `word`
gives the current word with some tokens in place of the split wildcard. -/
def ClosedAt (closed : Pattern → Prop) (home : Token → Prop) (size : Nat) (word : Word → Word)
    (l r : Word) : Prop :=
  let x := size + 1
  (¬ home (l.getLastD (.point 0)) → closed ⟨x, word [.point x, .run], placed l r x⟩) ∧
  (home (l.getLastD (.point 0)) → closed ⟨x, word [.run, .point x], placed l r x⟩ ∧
    ∀ l' r', placed l r x = l' ++ .run :: r' → ¬ home (l'.getLastD (.point 0)) →
      closed ⟨x + 1, word [.run, .point x, .point (x + 1), .run], placed l' r' (x + 1)⟩)

variable {f g : Nat → Nat} {n size x : Nat} {atRight : Bool} {t : Token} {home : Token → Prop}
  {u w l r left right : Word} {p q S run : List Nat} {word : Word → Word}
  {good : List Nat → List Nat → Prop}

@[simp] theorem dropRuns_append (u w : Word) : dropRuns (u ++ w) = dropRuns u ++ dropRuns w := by
  fun_induction dropRuns u <;> simp [*]

@[simp] theorem labels_dropRuns (w : Word) : labels (dropRuns w) = labels w := by
  fun_induction dropRuns w <;> simp [*]

theorem Matches.length_eq (h : Matches f w p) (none : .run ∉ w) : (labels w).length = p.length := by
  induction w generalizing p with
  | nil => exact h ▸ rfl
  | cons t w ih =>
    cases t with
    | run => simp at none
    | point x => obtain ⟨rest, rfl, h⟩ := h; simpa using ih h (by simpa using none)

theorem Spells.dropRuns (h : Spells f size w p) (full : size = p.length) :
    Spells f size (dropRuns w) p := by
  refine ⟨by simpa using h.labels, ?_⟩
  rw [← h.matched.sublist.eq_of_length (by rw [length_map, h.length_labels, full])]
  clear h
  fun_induction TdCert.dropRuns w
  · rfl
  · assumption
  · exact ⟨_, rfl, ‹_›⟩

/-- Once all `n` points are labelled, every run is empty. -/
theorem Closed.of_dropRuns (closed : Closed n good ⟨n, dropRuns u, dropRuns w⟩) :
    Closed n good ⟨n, u, w⟩ := fun f p q h =>
  closed f p q ⟨h.pair, h.anchor, h.current.dropRuns h.pair.length.symm,
    h.target.dropRuns h.pair.symm.length.symm⟩

/-- Before that, a word with no wildcard matches nothing. -/
theorem Closed.of_no_run (none : .run ∉ u) (small : size < n) : Closed n good ⟨size, u, w⟩ := by
  intro f p q h
  have := h.current.matched.length_eq none
  rw [h.current.length_labels, h.pair.length] at this
  exact absurd this (Nat.ne_of_lt small)

theorem next_label {l : List Nat} (old : l ~ range' 1 size) :
    (size + 1) :: l ~ range' 1 (size + 1) := by
  rw [range'_1_concat, Nat.add_comm]
  exact (old.cons _).trans (perm_append_singleton ..).symm

theorem labels_placed (old : labels (l ++ .run :: r) ~ range' 1 size) :
    labels (placed l r (size + 1)) ~ range' 1 (size + 1) := by
  simp only [placed, labels_append, labels] at old ⊢
  exact perm_middle.trans (next_label old)

theorem Adds.one (h : Adds size word) (new : labels w = [size + 1]) :
    labels (word w) ~ range' 1 (size + 1) :=
  (h w).trans (new ▸ next_label (.refl _))

theorem Adds.two (h : Adds size word) :
    labels (word [.run, .point (size + 1), .point (size + 1 + 1), .run]) ~ range' 1 (size + 1 + 1) :=
  (h _).trans ((Perm.swap _ _ _).trans (next_label (next_label (.refl _))))

theorem adds_around (old : labels (left ++ .run :: right) ~ range' 1 size) :
    Adds size (around left right atRight) := by
  intro middle
  simp only [around, labels_append] at old ⊢
  refine (perm_append_comm_assoc ..).trans (.append ?_ old)
  cases atRight <;> simp

theorem Matches.fills (h : Matches f w p) (home : Token → Prop) (t : Token) :
    ∃ S, Fills f home t w p S := by
  induction w generalizing t p with
  | nil => cases h; exact ⟨_, .nil t⟩
  | cons s w ih =>
    cases s with
    | point z => obtain ⟨_, rfl, h⟩ := h; exact let ⟨_, h⟩ := ih h _; ⟨_, .point t z h⟩
    | run =>
      obtain ⟨r, _, rfl, h⟩ := h
      obtain ⟨S, h⟩ := ih h .run
      by_cases skipped : home t
      · exact ⟨r ++ S, .run r h (by simp [skipped])⟩
      · exact ⟨S, .run r h (by simp [skipped])⟩

theorem Fills.matched (h : Fills f home t w p S) : Matches f w p := by
  induction h with
  | nil => rfl
  | point _ _ _ ih => exact ⟨_, rfl, ih⟩
  | run r _ _ ih => exact ⟨r, _, rfl, ih⟩

theorem Fills.congr (h : Fills f home t w p S) (same : ∀ x ∈ labels w, f x = g x) :
    Fills g home t w p S := by
  induction h with
  | nil t => exact .nil t
  | point t z _ ih =>
    have ⟨head, tail⟩ := forall_mem_cons.1 same
    rw [head]
    exact .point t z (ih tail)
  | run r _ skipped ih => exact .run r (ih same) skipped

/-- A skipped element can be labelled where it lies, and no other becomes skipped. -/
theorem Fills.inside (h : Fills f home t w p S) (mem : f x ∈ S) : ∃ l r T, w = l ++ .run :: r ∧
    home (l.getLastD t) ∧ Fills f home t (placed l r x) p T ∧ T ⊆ S := by
  classical
  induction h with
  | nil => contradiction
  | point t z _ ih =>
    obtain ⟨l, r, T, rfl, skipped, h, sub⟩ := ih mem
    exact ⟨_ :: l, r, T, rfl, by rwa [getLastD_cons], .point t z h, sub⟩
  | @run run t w p S T h members ih =>
    obtain ⟨skipped, here⟩ | later := (members _).1 mem
    · obtain ⟨a, c, rfl⟩ := append_of_mem here
      rw [append_assoc]
      refine ⟨[], w, a ++ (c.filter (fun _ => home (.point x)) ++ S), rfl, skipped,
        .run a (.point _ x (.run (T := c.filter (fun _ => home (.point x)) ++ S) c h ?_)) ?_, fun v => ?_⟩
      all_goals grind
    · obtain ⟨l, r, U, rfl, skipped, h, sub⟩ := ih later
      refine ⟨_ :: l, r, run.filter (fun _ => home t) ++ U, rfl, by rwa [getLastD_cons],
        .run run h ?_, fun v => ?_⟩
      all_goals grind

/-- An element that is neither named nor skipped lies in a wildcard that follows no home. -/
theorem Fills.outside (h : Fills f home t w p S) (mem : f x ∈ p) (fresh : f x ∉ (labels w).map f)
    (out : f x ∉ S) :
    ∃ l r, w = l ++ .run :: r ∧ ¬ home (l.getLastD t) ∧ Matches f (placed l r x) p := by
  induction h with
  | nil => contradiction
  | point t z _ ih =>
    have ⟨ne, fresh⟩ := ne_and_not_mem_of_not_mem_cons fresh
    obtain ⟨l, r, rfl, plain, h⟩ := ih (mem_of_ne_of_mem ne mem) fresh out
    exact ⟨_ :: l, r, rfl, by rwa [getLastD_cons], _, rfl, h⟩
  | @run run t w p S T h members ih =>
    rw [members, not_or] at out
    rcases mem_append.1 mem with here | later
    · obtain ⟨a, c, rfl⟩ := append_of_mem here
      exact ⟨[], w, rfl, fun skipped => out.1 ⟨skipped, here⟩,
        a, _, append_assoc .., _, rfl, c, p, rfl, h.matched⟩
    · obtain ⟨l, r, rfl, plain, h⟩ := ih later fresh out.2
      exact ⟨_ :: l, r, rfl, by rwa [getLastD_cons], run, _, rfl, h⟩

/-- The three ways in which a run that is not empty can start. -/
theorem starts (S : List Nat) (ne : run ≠ []) : ∃ v y a c,
    run = v :: c ∧ v ∉ S ∨ run = a ++ [v] ∧ v ∈ S ∨ run = a ++ v :: y :: c ∧ v ∈ S ∧ y ∉ S := by
  induction run with
  | nil => contradiction
  | cons z run ih =>
    by_cases skipped : z ∈ S
    · by_cases last : run = []
      · exact ⟨z, 0, [], [], .inr (.inl ⟨by rw [last]; rfl, skipped⟩)⟩
      · obtain ⟨v, y, a, c, ⟨rfl, h⟩ | ⟨rfl, h⟩ | ⟨rfl, h⟩⟩ := ih last
        · exact ⟨z, v, [], c, .inr (.inr ⟨rfl, skipped, h⟩)⟩
        · exact ⟨v, y, z :: a, c, .inr (.inl ⟨rfl, h⟩)⟩
        · exact ⟨v, y, z :: a, c, .inr (.inr ⟨rfl, h⟩)⟩
    · exact ⟨z, 0, [], run, .inl ⟨rfl, skipped⟩⟩

theorem Spells.fresh (h : Spells g (size + 1) w p) (pair : Pair n p q)
    (old : TdCert.labels u ~ range' 1 size) :
    g (size + 1) ∈ q ∧ g (size + 1) ∉ (TdCert.labels u).map g := by
  have values := (h.labels.trans (next_label old).symm).map g
  have nodup := values.nodup_iff.1 ((nodup_cons.1 pair.nodup).2.sublist h.matched.sublist)
  exact ⟨pair.perm.mem_iff.1 (h.matched.sublist.subset (values.mem_iff.2 mem_cons_self)),
    (nodup_cons.1 nodup).1⟩

theorem good_of_inhabited (pair : Pair n p q) (anchor : f 0 = 0) (target : Spells f size w q)
    (adds : Adds size word) (ne : run ≠ [])
    (fill : ∀ g middle, (∀ x ≤ size, f x = g x) → Matches g middle run → Matches g (word middle) p)
    (closed : ∀ l r, w = l ++ .run :: r → ClosedAt (Closed n good) home size word l r) : good p q := by
  obtain ⟨S, fills⟩ := target.matched.fills home (.point 0)
  obtain ⟨v, y, a, c, start⟩ := starts S ne
  obtain ⟨g, same, rfl, rfl⟩ : ∃ g : Nat → Nat,
      (∀ x ≤ size, f x = g x) ∧ g (size + 1) = v ∧ g (size + 1 + 1) = y :=
    ⟨fun x => if x ≤ size then f x else if x = size + 1 then v else y, by grind⟩
  have anchor : g 0 = 0 := same 0 (by omega) ▸ anchor
  have fills := fills.congr (g := g) fun x mem => same x (by
    have := mem_range'_1.1 (target.labels.mem_iff.1 mem)
    omega)
  obtain ⟨rfl, out⟩ | ⟨rfl, skipped⟩ | ⟨rfl, skipped, out⟩ := start
  · have current : Spells g (size + 1) (word [.point (size + 1), .run]) p :=
      ⟨adds.one rfl, fill g _ same ⟨c, rfl, c, [], (append_nil c).symm, rfl⟩⟩
    have ⟨mem, fresh⟩ := current.fresh pair target.labels
    obtain ⟨l, r, rfl, plain, matched⟩ := fills.outside mem fresh out
    exact (closed l r rfl).1 plain g p q ⟨pair, anchor, current, labels_placed target.labels, matched⟩
  · obtain ⟨l, r, _, rfl, skipped, fills, _⟩ := fills.inside skipped
    exact ((closed l r rfl).2 skipped).1 g p q ⟨pair, anchor,
      ⟨adds.one rfl, fill g _ same ⟨a, _, rfl, [], rfl, rfl⟩⟩, labels_placed target.labels, fills.matched⟩
  · obtain ⟨l, r, _, rfl, skipped, fills, sub⟩ := fills.inside skipped
    have old := labels_placed target.labels
    have current : Spells g (size + 1 + 1) _ p :=
      ⟨adds.two, fill g _ same ⟨a, _, rfl, _, rfl, c, rfl, c, [], (append_nil c).symm, rfl⟩⟩
    have ⟨mem, fresh⟩ := current.fresh pair old
    obtain ⟨l', r', again, plain, matched⟩ := fills.outside mem fresh fun mem => out (sub mem)
    exact ((closed l r rfl).2 skipped).2 l' r' again plain g p q
      ⟨pair, anchor, current, labels_placed (again ▸ old), matched⟩

/-- A pattern is closed if the children of a split or a skip are. -/
theorem closed_of_children (emptied : Closed n good ⟨size, around left right atRight [], w⟩)
    (closed : ∀ l r, w = l ++ .run :: r →
      ClosedAt (Closed n good) home size (around left right atRight) l r) :
    Closed n good ⟨size, left ++ .run :: right, w⟩ := by
  intro f p q h
  have adds : Adds size (around left right atRight) := adds_around h.current.labels
  obtain ⟨a, _, rfl, ha, run, c, rfl, hc⟩ := h.current.matched.cut
  have fill (g middle) (same : ∀ x ≤ size, f x = g x)
      (matched : Matches g middle (if atRight then run.reverse else run)) :
      Matches g (around left right atRight middle) (a ++ (run ++ c)) := by
    have small (x) (mem : x ∈ labels left ++ labels right) : f x = g x := by
      have := mem_range'_1.1 ((h.current.labels.mem_iff (a := x)).1 (by simpa using mem))
      exact same x (by simp only at this; omega)
    refine (ha.congr fun x mem => small x (mem_append_left _ mem)).append
      (.append ?_ (hc.congr fun x mem => small x (mem_append_right _ mem)))
    cases atRight
    · exact matched
    · simpa using matched.reverse
  by_cases empty : (if atRight then run.reverse else run) = []
  · exact emptied f _ q ⟨h.pair, h.anchor, ⟨adds [], fill f [] (fun _ _ => rfl) empty⟩, h.target⟩
  · exact good_of_inhabited h.pair h.anchor h.target adds empty fill closed

end TdCert
