module
public import TdCert.LinearChecker
public import TdCert.Repeats
public import TdCert.Splits

/-!
# The children of a skip cover their parent

Call an element skipped if the target has it in a wildcard that follows one of the homes. Read the run
from the chosen end. It is empty, or its first element is not skipped, or it starts with skipped
elements. The last of those then ends the run, or comes before one that is not skipped.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The word matches the first list, and the second has the skipped elements. -/
inductive Fills (f : Nat → Nat) (homes : List Nat) : Bool → Word → List Nat → List Nat → Prop
  | nil (b) : Fills f homes b [] [] []
  | point (b z) {w p S} : Fills f homes (has z homes) w p S →
    Fills f homes b (.point z :: w) (f z :: p) S
  | run (r) {b w p S} : Fills f homes b w p S →
    Fills f homes b (.run :: w) (r ++ p) (bif b then r ++ S else S)

variable {f g : Nat → Nat} {n size least x position : Nat} {b atRight : Bool} {u w : Word}
  {homes p q S run : List Nat} {P : Pattern} {word : Word → Word} {children : List Pattern}

theorem flat_eq {α β : Type} (f : α → List β) (l : List α) : flat f l = l.flatMap f := by
  induction l with
  | nil => rfl
  | cons x l ih => simp [flat, ih]

theorem Matches.fills (h : Matches f w p) (homes : List Nat) (b : Bool) :
    ∃ S, Fills f homes b w p S := by
  induction w generalizing b p with
  | nil => cases h; exact ⟨_, .nil b⟩
  | cons t w ih =>
    cases t with
    | point z => obtain ⟨_, rfl, h⟩ := h; exact let ⟨_, h⟩ := ih h _; ⟨_, .point b z h⟩
    | run => obtain ⟨r, _, rfl, h⟩ := h; exact let ⟨_, h⟩ := ih h b; ⟨_, .run r h⟩

theorem Fills.matched (h : Fills f homes b w p S) : Matches f w p := by
  induction h with
  | nil => rfl
  | point _ _ _ ih => exact ⟨_, rfl, ih⟩
  | run r _ ih => exact ⟨r, _, rfl, ih⟩

theorem Fills.congr (h : Fills f homes b w p S) (same : ∀ x ∈ labels w, f x = g x) :
    Fills g homes b w p S := by
  induction h with
  | nil b => exact .nil b
  | point b z _ ih =>
    have ⟨head, tail⟩ := forall_mem_cons.1 same
    rw [head]
    exact .point b z (ih tail)
  | run r _ ih => exact .run r (ih same)

theorem marked_point {z : Nat} {c : Bool} (mem : (c, u) ∈ marked homes x (has z homes) w) :
    (c, .point z :: u) ∈ marked homes x b (.point z :: w) := by
  rw [marked, mapOnto_eq, append_nil]
  exact mem_map.2 ⟨_, mem, rfl⟩

theorem marked_run {c : Bool} (mem : (c, u) ∈ marked homes x b w) :
    (c, .run :: u) ∈ marked homes x b (.run :: w) := by
  rw [marked, mapOnto_eq, append_nil]
  exact mem_cons_of_mem _ (mem_map.2 ⟨_, mem, rfl⟩)

theorem labels_marked {e : Bool × Word} (mem : e ∈ marked homes x b w) :
    labels e.2 ~ x :: labels w := by
  induction w generalizing b e with
  | nil => contradiction
  | cons t w ih =>
    cases t <;> simp only [marked, mapOnto_eq, append_nil, mem_cons, mem_map] at mem
    · obtain ⟨d, mem, rfl⟩ := mem
      exact ((ih mem).cons _).trans (.swap ..)
    · obtain rfl | ⟨d, mem, rfl⟩ := mem
      · exact .refl _
      · exact ih (e := d) mem

theorem next_marked {e : Bool × Word} (mem : e ∈ marked homes (size + 1) b w)
    (old : labels w ~ range' 1 size) : labels e.2 ~ range' 1 (size + 1) :=
  (labels_marked mem).trans (next_label old)

/-- A skipped element can be labelled where it lies, and no other becomes skipped. -/
theorem Fills.inside (h : Fills f homes b w p S) (home : has x homes = true) (mem : f x ∈ S) :
    ∃ u T, (true, u) ∈ marked homes x b w ∧ Fills f homes b u p T ∧ T ⊆ S := by
  induction h with
  | nil => contradiction
  | point b z _ ih =>
    obtain ⟨u, T, placed, h, sub⟩ := ih mem
    exact ⟨_, T, marked_point placed, .point b z h, sub⟩
  | @run r b w p S h ih =>
    by_cases later : f x ∈ S
    · obtain ⟨u, T, placed, h, sub⟩ := ih later
      exact ⟨_, _, marked_run placed, .run r h, by cases b <;> grind⟩
    · cases b
      · exact absurd mem later
      · obtain ⟨a, c, rfl⟩ := append_of_mem ((mem_append.1 mem).resolve_right later)
        have rest : Fills f homes (has x homes) (.run :: w) (c ++ p) (c ++ S) := home ▸ .run c h
        refine ⟨_, a ++ (c ++ S), mem_cons_self, ?_, by grind⟩
        rw [append_assoc]
        exact .run a (.point true x rest)

/-- An element that is neither named nor skipped lies in a wildcard that follows no home. -/
theorem Fills.outside (h : Fills f homes b w p S) (mem : f x ∈ p) (fresh : f x ∉ (labels w).map f)
    (out : f x ∉ S) : ∃ u, (false, u) ∈ marked homes x b w ∧ Matches f u p := by
  induction h with
  | nil => contradiction
  | point b z _ ih =>
    have ⟨ne, fresh⟩ := ne_and_not_mem_of_not_mem_cons fresh
    obtain ⟨u, placed, h⟩ := ih (mem_of_ne_of_mem ne mem) fresh out
    exact ⟨_, marked_point placed, _, rfl, h⟩
  | @run r b w p S h ih =>
    rcases mem_append.1 mem with here | later
    · cases b
      · obtain ⟨a, c, rfl⟩ := append_of_mem here
        exact ⟨_, mem_cons_self, a, _, append_assoc .., _, rfl, c, p, rfl, h.matched⟩
      · exact absurd (mem_append_left _ here) out
    · obtain ⟨u, placed, h⟩ := ih later fresh (by cases b <;> grind)
      exact ⟨_, marked_run placed, r, _, rfl, h⟩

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

/-- `word` puts its tokens among the labels 1, ..., `size`. -/
def Adds (size : Nat) (word : Word → Word) : Prop :=
  ∀ middle, labels (word middle) ~ labels middle ++ range' 1 size

theorem Adds.one (h : Adds size word) (new : labels w = [size + 1]) :
    labels (word w) ~ range' 1 (size + 1) :=
  (h w).trans (new ▸ next_label (.refl _))

theorem Adds.two (h : Adds size word) :
    labels (word [.run, .point (size + 1), .point (size + 1 + 1), .run]) ~ range' 1 (size + 1 + 1) :=
  (h _).trans ((Perm.swap _ _ _).trans (next_label (next_label (.refl _))))

theorem labelled_of_inhabited (adds : Adds size word) (old : labels w ~ range' 1 size) :
    ∀ C ∈ inhabited word homes (size + 1) w, C.Labelled := by
  intro C mem
  simp only [inhabited, flat_eq] at mem
  obtain ⟨⟨_ | _, u⟩, placed, mem⟩ := mem_flatMap.1 mem
  · cases mem_singleton.1 mem
    exact ⟨adds.one rfl, next_marked placed old⟩
  · obtain rfl | mem := mem_cons.1 mem
    · exact ⟨adds.one rfl, next_marked placed old⟩
    · obtain ⟨⟨_ | _, _⟩, again, mem⟩ := mem_flatMap.1 mem
      · cases mem_singleton.1 mem
        exact ⟨adds.two, next_marked again (next_marked placed old)⟩
      · contradiction

theorem exists_inhabited (pair : Pair n p q) (anchor : f 0 = 0) (target : Spells f size w q)
    (home : has (size + 1) homes = true) (adds : Adds size word) (ne : run ≠ [])
    (around : ∀ g middle, (∀ x ≤ size, f x = g x) → Matches g middle run → Matches g (word middle) p) :
    ∃ C ∈ inhabited word homes (size + 1) w, ∃ g, Instance n C g p q := by
  obtain ⟨S, fills⟩ := target.matched.fills homes (has 0 homes)
  obtain ⟨v, y, a, c, start⟩ := starts S ne
  obtain ⟨g, same, rfl, rfl⟩ : ∃ g : Nat → Nat,
      (∀ x ≤ size, f x = g x) ∧ g (size + 1) = v ∧ g (size + 1 + 1) = y :=
    ⟨fun x => if x ≤ size then f x else if x = size + 1 then v else y, by grind⟩
  have anchor : g 0 = 0 := same 0 (by omega) ▸ anchor
  have fills := fills.congr (g := g) fun x mem => same x (by
    have := mem_range'_1.1 (target.labels.mem_iff.1 mem)
    omega)
  simp only [inhabited, flat_eq]
  obtain ⟨rfl, out⟩ | ⟨rfl, skipped⟩ | ⟨rfl, skipped, out⟩ := start
  · have current : Spells g (size + 1) (word [.point (size + 1), .run]) p :=
      ⟨adds.one rfl, around g _ same ⟨c, rfl, c, [], (append_nil c).symm, rfl⟩⟩
    have ⟨mem, fresh⟩ := current.fresh pair target.labels
    obtain ⟨u, placed, matched⟩ := fills.outside mem fresh out
    exact ⟨_, mem_flatMap.2 ⟨_, placed, mem_cons_self⟩, g, pair, anchor, current,
      next_marked placed target.labels, matched⟩
  · obtain ⟨u, _, placed, fills, _⟩ := fills.inside home skipped
    exact ⟨_, mem_flatMap.2 ⟨_, placed, mem_cons_self⟩, g, pair, anchor,
      ⟨adds.one rfl, around g _ same ⟨a, _, rfl, [], rfl, rfl⟩⟩,
      next_marked placed target.labels, fills.matched⟩
  · obtain ⟨u, _, placed, fills, sub⟩ := fills.inside home skipped
    have old := next_marked placed target.labels
    have current : Spells g (size + 1 + 1) _ p :=
      ⟨adds.two, around g _ same ⟨a, _, rfl, _, rfl, c, rfl, c, [], (append_nil c).symm, rfl⟩⟩
    have ⟨mem, fresh⟩ := current.fresh pair old
    obtain ⟨_, again, matched⟩ := fills.outside mem fresh fun mem => out (sub mem)
    exact ⟨_, mem_flatMap.2 ⟨_, placed, mem_cons_of_mem _ (mem_flatMap.2 ⟨_, again, mem_cons_self⟩)⟩,
      g, pair, anchor, current, next_marked again old, matched⟩

theorem labels_reverse (w : Word) : labels w.reverse ~ labels w := by
  induction w with
  | nil => exact .refl _
  | cons t w ih =>
    rw [reverse_cons, labels_append]
    cases t
    · exact (perm_append_singleton ..).trans (ih.cons _)
    · simpa only [labels, append_nil] using ih

theorem between_eq (left right middle : Word) : between left right atRight middle =
    left ++ ((bif atRight then middle.reverse else middle) ++ right) := by
  cases atRight <;> simp [between]

theorem adds_between {left right : Word} (old : labels (left ++ .run :: right) ~ range' 1 size) :
    Adds size (between left right atRight) := by
  intro middle
  rw [between_eq, labels_append, labels_append]
  rw [labels_append] at old
  refine (perm_append_comm_assoc ..).trans (.append ?_ old)
  cases atRight
  · exact .refl _
  · exact labels_reverse middle

/-- The children of a skip in the current word have their labels, and one matches each instance. -/
theorem Instance.skipChild (h : Instance n P f p q) (large : least ≤ n)
    (split : P.skipChildren least homes position atRight = some children) :
    (∀ C ∈ children, C.Labelled) ∧ ∃ C ∈ children, ∃ g, Instance n C g p q := by
  unfold Pattern.skipChildren at split
  split at split
  case h_2 => contradiction
  rename_i right found
  have whole : P.current = takeOnto position P.current [] ++ .run :: right := by
    rw [← found, skip_eq, takeOnto_eq, append_nil, take_append_drop]
  generalize takeOnto position P.current [] = left at whole split
  have current := whole ▸ h.current
  have adds : Adds P.size (between left right atRight) := adds_between current.labels
  obtain ⟨a, _, rfl, ha, run, c, rfl, hc⟩ := current.matched.cut
  have around (g middle) (same : ∀ x ≤ P.size, f x = g x)
      (matched : Matches g middle (bif atRight then run.reverse else run)) :
      Matches g (between left right atRight middle) (a ++ (run ++ c)) := by
    have small (x) (mem : x ∈ labels left ++ labels right) : f x = g x := by
      have := mem_range'_1.1 ((current.labels.mem_iff (a := x)).1 (by rwa [labels_append]))
      exact same x (by omega)
    rw [between_eq]
    refine (ha.congr fun x mem => small x (mem_append_left _ mem)).append
      (.append ?_ (hc.congr fun x mem => small x (mem_append_right _ mem)))
    cases atRight
    · exact matched
    · simpa using matched.reverse
  have labelled := labelled_of_inhabited (homes := (P.size + 1) :: homes) adds h.target.labels
  have others (ne) := exists_inhabited (homes := (P.size + 1) :: homes) h.pair h.anchor h.target
    (by simp [has]) adds ne around
  have emptied (empty : (bif atRight then run.reverse else run) = []) :
      Spells f P.size (between left right atRight []) (a ++ (run ++ c)) :=
    ⟨adds [], around f [] (fun _ _ => rfl) empty⟩
  simp only at split
  cases open_ : hasRun (between left right atRight []) <;> rw [open_] at split
  · cases small : Nat.ble (P.size + 1) least <;> rw [small] at split <;> cases split
    refine ⟨labelled, others fun empty => ?_⟩
    have length := (emptied empty).matched.length_eq open_
    rw [(emptied empty).length_labels, h.pair.length] at length
    have := Nat.le_of_ble_eq_true small
    omega
  · cases split
    refine ⟨forall_mem_cons.2 ⟨⟨adds [], h.target.labels⟩, labelled⟩, ?_⟩
    by_cases empty : (bif atRight then run.reverse else run) = []
    · exact ⟨_, mem_cons_self, f, h.pair, h.anchor, emptied empty, h.target⟩
    · exact let ⟨C, mem, found⟩ := others empty; ⟨C, mem_cons_of_mem _ mem, found⟩

/-- The same for either word. -/
theorem Instance.slopeChild {slope : Slope} {split : Split} (h : Instance n P f p q)
    (large : slope.first + slope.width ≤ n) (applied : slope.children split homes P = some children) :
    (∀ C ∈ children, C.Labelled) ∧ ∃ C ∈ children, ∃ g, Instance n C g p q := by
  unfold Slope.children at applied
  split at applied <;> cases applied
  rename_i children found
  cases side : split.onTarget <;> rw [side] at found
  · exact h.skipChild large found
  · obtain ⟨labelled, C, mem, g, h⟩ := h.swap.skipChild large found
    rw [cond_true, mapOnto_eq, append_nil, forall_mem_map]
    exact ⟨fun C mem => And.symm (labelled C mem), _, mem_map_of_mem mem, g, h.swap⟩

end TdCert
