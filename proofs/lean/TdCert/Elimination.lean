module
public import TdCert.Parity
public import TdCert.SearchChecker

/-!
# The checker's test of the parity is sound

Its rows and values are those of some vectors in a subspace, which each round makes smaller.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- The vector of one item. -/
def unit (c : Nat) : Items := fun i => c = i

/-- Whether `j` comes before `c`, which is in the list. -/
@[simp] def precedes (j c : Nat) : List Nat → Bool
  | [] => false
  | a :: l => a ≠ c && (a = j || precedes j c l)

/-- The bits are the products of `x` with the vectors, and its value. -/
structure Describes (l : List Nat) (n : Nat) (vector : Nat → Items) (x : Items) (products : Nat)
    (own : Bool) : Prop where
  products : ∀ j ≤ n, products.testBit j = product l x (vector j)
  own : own = value l x

/-- The vectors lie in the subspace, and have these rows and values. -/
structure Gram (l : List Nat) (n : Nat) (space : Items → Prop) (vector : Nat → Items) (row : Nat → Nat)
    (values : Nat) : Prop where
  zero : space fun _ => false
  closed : ∀ x y, space x → space y → space (plus x y)
  each : ∀ c ≤ n, space (vector c) ∧ Describes l n vector (vector c) (row c) (values.testBit c)

variable {l p : List Nat} {n k c j h values : Nat} {space : Items → Prop} {vector : Nat → Items}
  {row : Nat → Nat} {x : Items}

@[simp] theorem parity_zero : parity (fun _ => false) l = false := by induction l <;> simp [*]

@[simp] theorem inversions_zero :
    inversions (fun _ => false) x l = false ∧ inversions x (fun _ => false) l = false := by
  induction l <;> simp [*]

theorem Gram.combine (gram : Gram l n space vector row values) {next : Nat → Nat → Bool} {vectors : List Nat}
    (ok : combine n row values next vectors 0 0) :
    ∃ e products own, space e ∧ Describes l n vector e products (own.testBit 0) ∧ next products own := by
  suffices ∀ e products own, space e → Describes l n vector e products (Nat.testBit own 0) →
      TdCert.combine n row values next vectors products own → _ from
    this _ 0 0 gram.zero ⟨by simp [product], by simp [value]⟩ ok
  clear ok
  induction vectors with
  | nil => exact fun e products own mem sum ok => ⟨e, products, own, mem, sum, ok⟩
  | cons a vectors ih =>
    intro e products own mem sum ok
    unfold_program [TdCert.combine, foldr_cons] at ok ih
    have ⟨inside, term⟩ := gram.each a ok.1
    refine ih (plus e (vector a)) _ _ (gram.closed _ _ mem inside) ⟨fun j le => ?_, ?_⟩ ok.2
    · rw [Nat.testBit_xor, sum.products j le, term.products j le, product_plus.1]
    · rw [Nat.testBit_xor, Nat.testBit_shiftRight, Nat.testBit_xor, Nat.add_zero, sum.own, term.own,
        sum.products a ok.1, value_plus, Bool.xor_assoc]

theorem Gram.pivot (gram : Gram l n space vector row values) {e : Items} {products b : Nat} {own : Bool}
    (sum : Describes l n vector e products own) (le : b ≤ n) (paired : products.testBit b) :
    Gram l n (fun x => space x ∧ product l e x = false)
      (fun c => if products.testBit c then plus (vector c) (vector b) else vector c)
      (fun c => row c ^^^ (if products.testBit c then row b else 0) ^^^
        (if (row b).testBit c then products else 0))
      (values ^^^ (if values.testBit b then products else 0) ^^^ (products &&& row b)) := by
  have ⟨inside, pivot⟩ := gram.each b le
  have bits (side : Bool) (x j : Nat) : (if side then x else 0).testBit j = (side && x.testBit j) := by
    cases side <;> simp
  refine ⟨⟨gram.zero, by simp [product]⟩,
    fun x y hx hy => ⟨gram.closed x y hx.1 hy.1, by simp [product_plus, hx, hy]⟩, fun c hc => ?_⟩
  have ⟨mem, term⟩ := gram.each c hc
  refine ⟨?_, fun j hj => ?_, ?_⟩
  · cases side : products.testBit c <;>
      simp [mem, gram.closed, inside, product_plus, ← sum.products, hc, le, paired, side]
  · simp only [Nat.testBit_xor, bits, term.products j hj, pivot.products j hj, pivot.products c hc]
    cases products.testBit c <;> cases products.testBit j <;>
      simp [product_plus, product_self, product_comm (x := vector c) (y := vector b), Bool.xor_comm]
  · simp only [Nat.testBit_xor, Nat.testBit_and, bits, term.own, pivot.own, pivot.products c hc]
    cases products.testBit c <;> simp [value_plus, product_comm (x := vector c)]

theorem Gram.eliminates (gram : Gram l n space vector row values) (vanishes : Vanishes l space k)
    (ok : eliminates n k row values h) : False := by
  induction k generalizing space vector row values h with
  | zero =>
    obtain ⟨e, _, _, mem, sum, ok⟩ := gram.combine ok
    rw [Quick.bit_eq, sum.own, vanishes.value_eq_false mem] at ok
    contradiction
  | succ k ih =>
    obtain ⟨e, products, own, mem, sum, ok⟩ := gram.combine ok
    unfold_program [Quick.bit_eq] at ok
    generalize h >>> 16 &&& 255 = b at ok
    obtain ⟨le, paired, ok⟩ := ok
    have ⟨inside, pivot⟩ := gram.each b le
    have one := sum.products b le ▸ paired
    split at ok
    · obtain ⟨rfl, ok⟩ : k = 0 ∧ values.testBit b := by simpa using ok
      exact vanishes.no_plane mem inside (gram.closed _ _ inside mem) ⟨sum.own ▸ ‹_›, pivot.own ▸ ok, one⟩
    · refine ih (h := later h) (gram.pivot sum le paired)
        (vanishes.restrict gram.closed mem inside (by rwa [← sum.own, ← Bool.not_eq_true]) one) ?_
      unfold_program [TdCert.eliminates, Quick.bit_eq]
      exact ok

theorem parity_unit (nodup : l.Nodup) : parity (unit c) l = decide (c ∈ l) := by
  induction l with
  | nil => rfl
  | cons a l ih => by_cases same : c = a <;> simp_all [unit]

theorem inversions_unit (nodup : l.Nodup) :
    inversions (unit c) (unit j) l = (decide (c ∈ l) && decide (j ∈ l) && j < c && !precedes j c l) := by
  induction l with
  | nil => rfl
  | cons a l ih =>
    have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
    rw [inversions, parity_unit (nodup.sublist filter_sublist), ih nodup]
    simp only [unit, precedes, mem_filter, mem_cons]
    grind

theorem precedes_comm (mem : c ∈ l) : precedes c j l = (j ≠ c && !precedes j c l) ∧ precedes c c l = false := by
  induction l with
  | nil => contradiction
  | cons a l ih => simp only [precedes]; grind

theorem testBit_earlierSets {width seen : Nat} (nodup : l.Nodup) (small : ∀ x ∈ l, x < width)
    (within : ∀ i, seen.testBit i → i < width) (lt : j < width) :
    (earlierSets width l seen).testBit (width * c + j) =
      (decide (c ∈ l) && (seen.testBit j || precedes j c l)) := by
  induction l generalizing seen with
  | nil => exact Nat.zero_testBit _
  | cons a l ih =>
    have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
    have ⟨first, small⟩ := forall_mem_cons.1 small
    have own : (seen <<< (width * a)).testBit (width * c + j) = (c = a && seen.testBit j) := by
      have apart {a c} (lt : a < c) : width * a + width ≤ width * c := Nat.mul_le_mul_left width lt
      rw [Nat.testBit_shiftLeft, Bool.eq_iff_iff]
      simp only [Bool.and_eq_true, decide_eq_true_eq]
      refine ⟨fun ⟨le, bit⟩ => ?_, by simp +contextual⟩
      have := within _ bit
      obtain less | rfl | more := Nat.lt_trichotomy c a
      · have := apart less; omega
      · simpa using bit
      · have := apart more; omega
    have ih := ih (seen := seen ||| 1 <<< a) nodup small (by
      simp only [Nat.testBit_or, Nat.one_shiftLeft, Nat.testBit_two_pow, Bool.or_eq_true, decide_eq_true_eq]
      exact fun i bit => bit.elim (within i) (· ▸ first))
    refine (Nat.testBit_or (seen <<< (width * a)) (earlierSets width l (seen ||| 1 <<< a)) _).trans ?_
    rw [own, ih]
    simp only [Nat.testBit_or, Nat.one_shiftLeft, Nat.testBit_two_pow, precedes, mem_cons]
    by_cases same : c = a
    · simp [same, fresh]
    · simp [same, Ne.symm same, Bool.or_assoc]

/-- The distance is at least the parity number. -/
theorem Within.not_byParity (within : Within k p (range' 1 n)) : ¬ byParity n k p h := by
  replace within : Within k (0 :: p) (range' 0 (n + 1)) := within.cons 0
  have nodup := within.perm.nodup_iff.2 nodup_range'
  have mem {c} : c ∈ 0 :: p ↔ c ≤ n := by rw [within.perm.mem_iff, mem_range'_1]; omega
  refine Gram.eliminates (vector := unit) ⟨trivial, fun _ _ _ _ => trivial, fun c hc =>
    ⟨trivial, fun j hj => ?_, ?_⟩⟩
    (within.vanishes nodup pairwise_lt_range')
  · unfold_program [product, inversions_unit nodup, Nat.testBit_xor, Nat.testBit_shiftRight,
      Nat.testBit_two_pow_sub_one, mem, hc, hj]
    rw [testBit_earlierSets nodup (fun x h => Nat.lt_succ_of_le (mem.1 h)) (by simp) (Nat.lt_succ_of_le hj)]
    have := precedes_comm (j := j) (mem.2 hc)
    simp only [mem, hc, Nat.zero_testBit]
    grind
  · rw [value, inversions_unit nodup]
    simp

end TdCert
