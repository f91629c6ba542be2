module
public import TdCert.Wildcards

/-!
# The checker's children are those of the split

So the parent is closed if they are all settled.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The instances of size `n` are among those that the rule is about. -/
def Rule.Admits (rule : Rule) (n : Nat) : Prop := rule.least ≤ n ∧ (rule.exact → rule.least = n)

/-- The hints `h` name the wildcard between `left` and `right` in `word`, and one of its ends. -/
def Names (h word : Nat) (left right : Word) (atRight : Bool) : Prop :=
  ∀ middle forward backward width, forward = pack middle → backward = pack middle.reverse →
    width = 8 * middle.length → between word h forward backward width = code (around left right atRight middle)

/-- What the proofs below know of a split of the pattern `⟨size, left ++ .run :: right, w⟩`. -/
structure Splitting (h size : Nat) (left right w : Word) (atRight : Bool) : Prop where
  names : Names h (code (left ++ .run :: right)) left right atRight
  adds : Adds size (around left right atRight)
  labels : labels w ~ range' 1 size
  small : size ≤ 50
  short : left.length + right.length ≤ 64 ∧ w.length ≤ 64

variable {n h size x : Nat} {u w l r left right : Word} {atRight : Bool} {rule : Rule} {P : Pattern}
  {good : List Nat → List Nat → Prop}

theorem names_of_run (small : Small w) (run : code w >>> (h >>> 6 &&& 504) &&& 255 = 1) :
    ∃ left right atRight, w = left ++ .run :: right ∧ Names h (code w) left right atRight := by
  obtain ⟨i, hi⟩ := digit (h >>> 6)
  have small := small_anchored.2 small
  obtain ⟨l, r, whole, before, rest, length⟩ := small.cut i
  replace small := (small_append.1 (whole ▸ small)).2
  rw [hi, code, rest] at run
  obtain _ | ⟨_ | _, r⟩ := r
  · simp at run
  · simp [small.head, -pack] at run
  obtain ⟨left, right, rfl, rfl, word⟩ := anchored_middle (m := [.run]) whole (by rintro rfl; cases whole)
    (by rintro rfl; simpa [anchored] using congrArg reverse whole)
  refine ⟨left, right, h &&& 16 ≠ 0, word, ?_⟩
  rintro middle _ _ _ rfl rfl rfl
  unfold_program [between, code, hi, before, rest, small.tail]
  rw [length (by simp), shift_bytes, shift_bytes]
  split <;> simp [*, around, anchored, pack_append, Nat.pow_succ] <;> grind

theorem code_placed (small : Small (l ++ .run :: r)) (x : Nat) :
    code (l ++ .run :: r) + 256 ^ (Token.point 0 :: l).length *
      (1 + 256 * (4 * x + 6) + 0xffff * (code (l ++ .run :: r) / 256 ^ (Token.point 0 :: l).length)) =
      code (placed l r x) := by
  have before : Small (.point 0 :: l) := by simpa using (small_append.1 small).1
  have word := before.insert [.run, .point x] (.run :: r ++ [.point 0]) (room := 0xffff) (by simp)
  rw [show pack [.run, .point x] = 1 + 256 * (4 * x + 6) by simp] at word
  simpa only [code, anchored, placed, cons_append, append_assoc, nil_append] using word

theorem gives_placed {fresh : Nat} (labelled : labels u ~ range' 1 (size + 1))
    (old : labels (l ++ .run :: r) ~ range' 1 size) (small : size < 60) (token : fresh = 4 * (size + 1) + 6) :
    Gives n good (child (code u) (code (l ++ .run :: r)) (fresh + 4) (1 + 256 * fresh) 0xffff
      (256 ^ (Token.point 0 :: l).length)) (Closed n good ⟨size + 1, u, placed l r (size + 1)⟩) := by
  subst token
  unfold_program [child, code_placed (.of_labels old (by omega))]
  exact Pattern.Valid.gives ⟨⟨labelled, labels_placed old⟩, small⟩ rfl

theorem strip_code (small : Small w) (short : w.length ≤ 69) :
    strip (runs (code w)) (code w) = code (dropRuns w) := by
  rw [code, strip_eq (small_anchored.2 small) (by simp [anchored]; omega)]
  simp [code, anchored]

theorem gives_last (labelled : labels u ~ range' 1 (size + 1))
    (old : labels (l ++ .run :: r) ~ range' 1 size) (small : size < 60) :
    Gives (size + 1) good (child (code (dropRuns u)) (code (dropRuns (l ++ .run :: r))) (4 * size + 10 + 4)
      (4 * size + 10) 255 (256 ^ (Token.point 0 :: dropRuns l).length))
      (Closed (size + 1) good ⟨size + 1, u, placed l r (size + 1)⟩) := by
  have all : Small (dropRuns (l ++ .run :: r)) := .of_labels (by rwa [labels_dropRuns]) (Nat.le_of_lt small)
  have before : Small (.point 0 :: dropRuns l) := by simp at all; simp [all]
  have valid : Pattern.Valid ⟨size + 1, dropRuns u, dropRuns (placed l r (size + 1))⟩ :=
    ⟨⟨by rwa [labels_dropRuns], by rw [labels_dropRuns]; exact labels_placed old⟩, small⟩
  have word := before.insert [.point (size + 1)] (dropRuns r ++ [.point 0]) (room := 255) rfl
  refine cast ?_ ((valid.gives (good := good) rfl).imp Closed.of_dropRuns)
  unfold_program [child]
  congr 2
  simpa [code, anchored, placed, Nat.mul_add] using word.symm

theorem isSkipped_eq (small : Small (l ++ .run :: r)) (homes : Nat) :
    isSkipped (code (l ++ .run :: r)) homes (256 ^ (Token.point 0 :: l).length) =
      Nat.beq (homes >>> ((l.getLastD (.point 0)).byte >>> 2) &&& 1) 1 := by
  obtain ⟨a, last⟩ : ∃ a, .point 0 :: l = a ++ [l.getLastD (.point 0)] :=
    ⟨(Token.point 0 :: l).dropLast, by rw [← getLast_eq_getLastD (cons_ne_nil _ _), dropLast_concat_getLast]⟩
  have small := small_anchored.2 small
  rw [anchored, append_assoc, ← cons_append, last, append_assoc, small_append, singleton_append] at small
  rw [code, anchored, append_assoc, ← cons_append, last, append_assoc, length_append, length_singleton]
  unfold_program [isSkipped]
  rw [Nat.pow_succ, Nat.shiftRight_eq_div_pow (_ * _), Nat.mul_div_cancel _ (by decide), small.1.pack_div,
    singleton_append, small.2.head]

theorem Splitting.grown (s : Splitting h size left right w atRight) :
    between (code (left ++ .run :: right)) h (4 * size + 10 + 256) (1 + 256 * (4 * size + 10)) 16 =
      code (around left right atRight [.point (size + 1), .run]) :=
  s.names _ _ _ _ (by simp; omega) (by simp; omega) rfl

theorem Splitting.skip (s : Splitting h size left right (l ++ .run :: r) atRight) :
    Gives n good (skipChildren (code (left ++ .run :: right)) (code (l ++ .run :: r)) (4 * size + 10) h
      (256 ^ (Token.point 0 :: l).length))
      (ClosedAt (Closed n good) (fun t => h >>> 15 >>> (t.byte >>> 2) &&& 1 = 1) size
        (around left right atRight) l r) := by
  have ⟨names, adds, old, bound, short⟩ := s
  have small : Small (l ++ .run :: r) := .of_labels old (by omega)
  have new := labels_placed old
  have word := code_placed small (size + 1)
  rw [show 4 * (size + 1) + 6 = 4 * size + 10 by omega] at word
  unfold_program [skipChildren, isSkipped_eq small, word, s.grown]
  split
  case isFalse plain =>
    exact (Pattern.Valid.gives ⟨⟨adds.one rfl, new⟩, by simp only; omega⟩ rfl).imp
      fun closed => ⟨fun _ => closed, (absurd · plain)⟩
  rename_i skipped
  rw [names [.run, .point (size + 1)] _ _ 16 (by simp; omega) (by simp; omega) rfl,
    names [.run, .point (size + 1), .point (size + 1 + 1), .run] _ _ 32 (by simp; omega) (by simp; omega) rfl]
  have small : Small (placed l r (size + 1)) := .of_labels new (by omega)
  refine ((Pattern.Valid.gives ⟨⟨adds.one rfl, new⟩, by simp only; omega⟩ rfl).and
    (eachRun_gives false small (by simp [placed] at short ⊢; omega) fun l' r' again => ?_)).imp
    fun closed => ⟨(absurd skipped ·), fun _ => closed⟩
  rw [again] at small new ⊢
  unfold_program [counted, Bool.false_eq_true, if_false, isSkipped_eq small]
  split
  · exact .none (absurd ‹_› ·)
  · exact (gives_placed adds.two new (by omega) rfl).imp fun closed _ => closed

theorem Splitting.inhabited (s : Splitting h size left right w atRight) (admits : rule.Admits n) :
    ∃ home, Gives n good (inhabited rule (code (left ++ .run :: right)) (code w) (4 * size + 10) h)
      (∀ l r, w = l ++ .run :: r → ClosedAt (Closed n good) home size (around left right atRight) l r) := by
  have ⟨_, adds, old, bound, short⟩ := s
  have small : Small w := .of_labels old (by omega)
  have grown := adds.one (w := [.point (size + 1), .run]) rfl
  unfold_program [TdCert.inhabited, s.grown]
  split
  case isFalse => exact ⟨_, eachRun_gives false small (by omega) fun l r same => (same ▸ s).skip |> (same ▸ ·)⟩
  refine ⟨fun _ => False, ?_⟩
  split
  case isTrue last =>
    obtain rfl : size + 1 = n := by have := admits.2 last.1; omega
    rw [strip_code small (by omega), strip_code (.of_labels grown (by omega))
      (by cases atRight <;> simp [around] <;> omega)]
    refine eachRun_gives true small (by omega) ?_
    rintro l r rfl
    exact (gives_last grown old (by omega)).imp fun closed => ⟨fun _ => closed, nofun⟩
  refine eachRun_gives false small (by omega) ?_
  rintro l r rfl
  exact (gives_placed grown old (by omega) rfl).imp fun closed => ⟨fun _ => closed, nofun⟩

theorem length_le_of_code_le {k : Nat} (le : code w ≤ 256 ^ k) : w.length < k := by
  have := length_le_of_pack_lt (w := anchored w) (k := k + 1)
    (Nat.lt_of_le_of_lt le (Nat.pow_lt_pow_succ (by decide)))
  simp only [anchored, length_cons, length_append] at this
  omega

theorem splitWord_gives (valid : P.Valid) (admits : rule.Admits n) :
    Gives n good (splitWord rule (code P.current) (code P.target) (4 * P.size + 10) h) (Closed n good P) := by
  obtain ⟨size, u, w⟩ := P
  unfold_program [splitWord]
  split
  case isFalse => exact valid.gives rfl
  rename_i allowed
  obtain ⟨run, short, bound⟩ := allowed
  have hu := length_le_of_code_le (k := 65) (Nat.le_trans (Nat.le_add_right ..) short)
  have hw := length_le_of_code_le (k := 65) (Nat.le_trans (Nat.le_add_left ..) short)
  clear short
  obtain ⟨left, right, atRight, rfl, names⟩ := names_of_run valid.current run
  have s : Splitting h size left right w atRight :=
    ⟨names, adds_around valid.labelled.1, valid.labelled.2, by omega, by simp at hu; omega⟩
  obtain ⟨home, others⟩ := s.inhabited (good := good) admits
  have emptied : Pattern.Valid ⟨size, around left right atRight [], w⟩ := ⟨⟨s.adds [], s.labels⟩, valid.small⟩
  rw [names [] 0 0 0 rfl rfl rfl]
  split
  case isFalse => exact ((emptied.gives rfl).and others).imp fun both => closed_of_children both.1 both.2
  rename_i none
  rw [code, runs_eq (small_anchored.2 emptied.current) (by simp [anchored, around] at hu ⊢; omega),
    flags_eq_zero] at none
  exact others.imp (closed_of_children (.of_no_run (by simpa [anchored] using none.1)
    (by have := admits.1; omega)))

end TdCert
