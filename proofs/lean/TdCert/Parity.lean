module
public import TdCert.Distance

/-!
# The parity of inversions

For a set `x` of items, count the inversions within `x` modulo 2. That is a quadratic form over GF(2),
and is 0 for a sorted list. A move changes it only where `x` has an odd number of items in the first
block. So if `k` moves sort the list, the form is 0 wherever some `k` linear forms are.

Let e have value 0, and product 1 with some other vector. Among the vectors whose product with e is 0,
one linear form fewer then suffices. With none left, a vector of value 1 is a contradiction.
-/

@[expose] public section
namespace TdCert
open List

/-- A set of items, as a vector over GF(2). -/
abbrev Items := Nat → Bool

def plus (x y : Items) : Items := fun i => x i ^^ y i

/-- Whether an odd number of the list's items are in `x`. -/
@[simp] def parity (x : Items) : List Nat → Bool
  | [] => false
  | a :: l => x a ^^ parity x l

/-- The parity of the inversions whose first item is in `x`, and whose second is in `y`. -/
@[simp] def inversions (x y : Items) : List Nat → Bool
  | [] => false
  | a :: l => (x a && parity y (l.filter (· < a))) ^^ inversions x y l

/-- The parity of the inversions within `x` that have their first item in one list, and their second in `m`. -/
@[simp] def across (x : Items) (m : List Nat) : List Nat → Bool
  | [] => false
  | a :: l => (x a && parity x (m.filter (· < a))) ^^ across x m l

/-- The quadratic form of the list `l`. -/
def value (l : List Nat) (x : Items) : Bool := inversions x x l

/-- Its bilinear form. -/
def product (l : List Nat) (x y : Items) : Bool := inversions x y l ^^ inversions y x l

def Linear (u : Items → Bool) : Prop := ∀ x y, u (plus x y) = (u x ^^ u y)

/-- Within `space`, the form is 0 wherever some `k` linear forms are. -/
def Vanishes (l : List Nat) (space : Items → Prop) (k : Nat) : Prop :=
  ∃ forms : List (Items → Bool), forms.length ≤ k ∧ (∀ u ∈ forms, Linear u) ∧
    ∀ x, space x → (∀ u ∈ forms, u x = false) → value l x = false

variable {k : Nat} {l m b c : List Nat} {x y z e f : Items} {space : Items → Prop}

@[simp] theorem parity_plus : parity (plus x y) l = (parity x l ^^ parity y l) := by
  induction l <;> simp [plus, Bool.xor_left_comm, *]

@[simp] theorem parity_append : parity x (l ++ m) = (parity x l ^^ parity x m) := by
  induction l <;> simp [*]

theorem inversions_plus : inversions (plus x y) z l = (inversions x z l ^^ inversions y z l) ∧
    inversions z (plus x y) l = (inversions z x l ^^ inversions z y l) := by
  induction l <;> simp [plus, Bool.and_xor_distrib_left, Bool.and_xor_distrib_right, Bool.xor_left_comm, *]

theorem value_plus : value l (plus x y) = (value l x ^^ value l y ^^ product l x y) := by
  simp [value, product, inversions_plus, Bool.xor_comm, Bool.xor_left_comm]

theorem product_comm : product l x y = product l y x := Bool.xor_comm ..

theorem product_self : product l x x = false := Bool.xor_self _

theorem product_plus : product l (plus x y) z = (product l x z ^^ product l y z) ∧
    product l z (plus x y) = (product l z x ^^ product l z y) := by
  simp [product, inversions_plus, Bool.xor_left_comm]

theorem value_append : value (l ++ m) x = (value l x ^^ value m x ^^ across x m l) := by
  unfold value
  induction l <;> simp [Bool.and_xor_distrib_left, Bool.xor_left_comm, *]

theorem across_append : across x (b ++ c) l = (across x b l ^^ across x c l) ∧
    across x m (l ++ b) = (across x m l ^^ across x m b) := by
  induction l <;> simp [Bool.and_xor_distrib_left, Bool.xor_left_comm, *]

/-- Each pair of one item from each block is an inversion before the move or after it. -/
theorem across_swap (apart : ∀ a ∈ b, a ∉ c) :
    across x b c = (across x c b ^^ (parity x b && parity x c)) := by
  induction b with
  | nil => clear apart; induction c <;> simp_all
  | cons a b ih =>
    have ⟨fresh, apart⟩ := forall_mem_cons.1 apart
    have one : across x [a] c = (x a && (parity x (c.filter (· < a)) ^^ parity x c)) := by
      clear ih apart ‹∀ _ ∈ a :: b, _›
      induction c with
      | nil => simp
      | cons v c ih =>
        have ⟨ne, fresh⟩ := ne_and_not_mem_of_not_mem_cons fresh
        obtain lt | lt := Nat.lt_or_gt_of_ne ne <;>
          simp only [across, ih fresh, filter_cons, lt, Nat.lt_asymm lt] <;>
          cases side : x a <;> simp [side, Bool.xor_left_comm]
    rw [← singleton_append, (across_append (m := [])).1, one, ih apart]
    simp [Bool.and_xor_distrib_left, Bool.and_xor_distrib_right, Bool.xor_left_comm]

theorem Within.vanishes (h : Within k l m) (nodup : l.Nodup) (sorted : m.Pairwise (· < ·)) :
    Vanishes l (fun _ => True) k := by
  induction k generalizing l with
  | zero =>
    cases h
    refine ⟨[], Nat.le_refl 0, nofun, fun x _ _ => ?_⟩
    clear nodup
    induction sorted with
    | nil => rfl
    | cons lt _ ih =>
      rw [value, inversions, filter_eq_nil_iff.2 fun a mem => by simpa using Nat.le_of_lt (lt a mem)]
      simpa [value] using ih
  | succ k ih =>
    obtain ⟨r, move, h⟩ := h
    obtain ⟨forms, few, linear, zero⟩ := ih h (move.perm.nodup_iff.1 nodup)
    obtain ⟨a, b, c, d, rfl, rfl⟩ := move
    refine ⟨(parity · b) :: forms, Nat.succ_le_succ few, forall_mem_cons.2 ⟨fun _ _ => parity_plus, linear⟩,
      fun x _ all => ?_⟩
    have ⟨even, all⟩ := forall_mem_cons.1 all
    have apart (v) (mem : v ∈ b) (other : v ∈ c) : False :=
      (nodup_append.1 (nodup_append.1 nodup).1).2.2 v (mem_append_right _ mem) v other rfl
    rw [← zero x trivial all]
    simp only [value_append, (across_append (c := [])).2, across_swap apart, even, Bool.false_and,
      Bool.xor_false]
    simp [Bool.xor_comm, Bool.xor_left_comm]

/-- A form that is 1 at `e` can be left out, if `e` may be added to each vector. -/
theorem drop_form {forms : List (Items → Bool)} (linear : ∀ u ∈ forms, Linear u)
    (one : ¬ ∀ u ∈ forms, u e = false) : ∃ fewer : List (Items → Bool), fewer.length < forms.length ∧
    (∀ u ∈ fewer, Linear u) ∧
      ∀ x, (∀ u ∈ fewer, u x = false) → (∀ u ∈ forms, u x = false) ∨ ∀ u ∈ forms, u (plus x e) = false := by
  obtain ⟨v, mem, set⟩ : ∃ v ∈ forms, v e = true := by simpa using one
  obtain ⟨a, b, rfl⟩ := append_of_mem mem
  have split {u} (h : u ∈ a ++ v :: b) : u = v ∨ u ∈ a ++ b := mem_cons.1 (perm_middle.mem_iff.1 h)
  refine ⟨(a ++ b).map fun u x => u x ^^ (u e && v x), by simp, forall_mem_map.2 fun u old x y => ?_,
    fun x all => ?_⟩
  · simp [linear u (perm_middle.mem_iff.2 (mem_cons_of_mem _ old)) x y, linear v mem x y,
      Bool.and_xor_distrib_left, Bool.xor_left_comm]
  replace all := forall_mem_map.1 all
  cases side : v x
  · exact .inl fun u old => (split old).elim (· ▸ side) fun h => by simpa [side] using all u h
  · refine .inr fun u old => (linear u old x e).trans ?_
    exact (split old).elim (by rintro rfl; simp [side, set]) fun h => by simpa [side] using all u h

theorem Vanishes.value_eq_false (h : Vanishes l space 0) (mem : space x) : value l x = false := by
  obtain ⟨_ | _, few, -, zero⟩ := h
  · exact zero x mem nofun
  · contradiction

/-- One linear form is 0 somewhere in each plane. -/
theorem Vanishes.no_plane (h : Vanishes l space 1) (he : space e) (hf : space f) (sum : space (plus f e))
    (ones : value l e ∧ value l f ∧ product l e f) : False := by
  obtain ⟨forms, few, linear, zero⟩ := h
  obtain ⟨_ | _, fewer, -, either⟩ := drop_form linear fun all => by simp [zero e he all] at ones
  · obtain all | all := either f nofun
    · simp [zero f hf all] at ones
    · simpa [value_plus, product_comm (x := f), ones] using zero _ sum all
  · simp at fewer; omega

theorem Vanishes.restrict (h : Vanishes l space (k + 1)) (closed : ∀ x y, space x → space y → space (plus x y))
    (he : space e) (hf : space f) (singular : value l e = false) (paired : product l e f) :
    Vanishes l (fun x => space x ∧ product l e x = false) k := by
  obtain ⟨forms, few, linear, zero⟩ := h
  by_cases dead : ∀ u ∈ forms, u e = false
  · have orthogonal (x) (mem : space x) (all : ∀ u ∈ forms, u x = false) : product l e x = false := by
      simpa [value_plus, singular, zero x mem all] using
        zero _ (closed e x he mem) fun u old => by simp [linear u old e x, dead u old, all u old]
    obtain ⟨fewer, less, linear, either⟩ := drop_form linear fun all => by simp [orthogonal f hf all] at paired
    refine ⟨fewer, by omega, linear, fun x ⟨mem, within⟩ all => (either x all).elim (zero x mem) fun all => ?_⟩
    simpa [product_plus, within, paired] using orthogonal _ (closed x f mem hf) all
  · obtain ⟨fewer, less, linear, either⟩ := drop_form linear dead
    refine ⟨fewer, by omega, linear, fun x ⟨mem, within⟩ all => (either x all).elim (zero x mem) fun all => ?_⟩
    simpa [value_plus, singular, product_comm (x := x), within] using zero _ (closed x e mem he) all

end TdCert
