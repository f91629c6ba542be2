module
public import TdCert.Children
public import TdCert.Repeats
public import TdCert.Text

/-!
# The checker is sound

A tree proves that every pair of size `n` is `good`, for any property that the symmetries keep and any
test of a leaf that is sound for it. It is checked in pieces, each of which reduces the cases that are
open before it to those that are open after it. The pieces lead from the root to no case at all.
-/

@[expose] public section
namespace TdCert

/-- The rule may be used to prove that the pairs of size `n` are `good`. -/
structure Rule.Sound (rule : Rule) (n : Nat) (good : List Nat → List Nat → Prop) : Prop where
  admits : rule.Admits n
  symmetric : Symmetric n good
  leaf {P : Pattern} {h : Nat} {next : Nat → Bool} : P.Valid →
    rule.closes (code P.current) (code P.target) h next → Closed n good P ∧ ∃ h, next h

/-- Wherever the rule is sound, `cases` are settled if those that are `left` are. -/
def Reduces (rule : Rule) (cases left : Cases) : Prop :=
  ∀ n good, rule.Sound n good → Settled n good left → Settled n good cases

variable {rule : Rule} {cases middle left : Cases} {n h : Nat} {good : List Nat → List Nat → Prop}

theorem closed_of_split {P : Pattern} {earlier : Earlier} {rest : Cases} (sound : rule.Sound n good)
    (valid : P.Valid)
    (settled : Settled n good (split rule (code P.current) (code P.target) (4 * P.size + 10) h earlier rest)) :
    (Proved n good earlier → Closed n good P) ∧ Settled n good rest := by
  unfold_program [split] at settled
  split at settled
  · obtain ⟨_, rest, closed⟩ := splitWord_gives valid sound.admits _ _ settled
    exact ⟨fun proved => (closed proved).2, rest⟩
  · obtain ⟨_, rest, closed⟩ := splitWord_gives valid.swap sound.admits _ _ settled
    exact ⟨fun proved => (closed proved).2.swap sound.symmetric, rest⟩

theorem settled_of_nodes {finish : Cases → Bool} (sound : rule.Sound n good)
    (settled : ∀ left, finish left → Settled n good left) (ok : nodes rule.closes rule finish cases h) :
    Settled n good cases := by
  refine loop_induction (step := nodesStep) (last := fun _ _ _ _ _ => false)
    (fun _ again => ∀ {cases h}, again rule.closes rule finish cases h → Settled n good cases)
    (fun ok => (Bool.false_ne_true ok).elim) (fun _ again ih cases h ok => ?_) ok
  obtain _ | ⟨first, second, fresh, earlier, rest⟩ := cases
  · trivial
  unfold_program [nodesStep, inner] at ok
  split at ok
  · exact settled _ ok
  rintro P valid rfl rfl rfl
  split at ok
  · exact (sound.leaf valid ok).imp (fun closed _ => closed) fun ⟨_, ok⟩ => ih ok
  split at ok
  · exact closed_of_split sound valid (ih ok)
  · exact (closed_of_repeats sound.symmetric valid ok).imp id fun ⟨_, ok⟩ => ih ok

theorem Reduces.of_check (streams : List Nat) (ok : rule.check cases left streams) :
    Reduces rule cases left := by
  intro n good sound settled
  induction streams generalizing cases with
  | nil => exact Cases.same_iff.1 ok ▸ settled
  | cons h streams ih => exact settled_of_nodes sound (fun _ => ih) ok

theorem Reduces.trans (h : Reduces rule cases middle) (h' : Reduces rule middle left) :
    Reduces rule cases left :=
  fun n good sound settled => h n good sound (h' n good sound settled)

theorem Reduces.extend (h : Reduces rule cases middle) (streams : List Nat)
    (ok : rule.check middle left streams) : Reduces rule cases left :=
  h.trans (.of_check streams ok)

theorem Reduces.of_stretches {streams : List Nat} {later : List (List Nat)}
    (ok : rule.checkStretches cases left streams later) : Reduces rule cases left := by
  induction later generalizing cases streams with
  | nil => exact .of_check _ ok
  | cons _ _ ih => exact have ⟨first, rest⟩ := Bool.and_eq_true_iff.1 ok; (of_check _ first).trans (ih rest)

theorem Reduces.of_text (text : String) (ok : rule.checkText cases left text) : Reduces rule cases left :=
  .of_stretches ok

/-- A whole tree proves its property of every pair. -/
theorem Reduces.all {p q : List Nat} (tree : Reduces rule root .nil) (sound : rule.Sound n good)
    (pair : Pair n p q) : good p q :=
  have settled := tree n good sound trivial ⟨0, [.run], [.run]⟩ ⟨⟨.nil, .nil⟩, by decide⟩ rfl rfl rfl
  settled.1 trivial id p q pair.root

end TdCert
