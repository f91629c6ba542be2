module
public import TdCert.Distance

/-!
# Permutations as bijections of `Fin n`

`oneLine` takes the bijections of `Fin n` to the permutations of 1, ..., n, and misses none. So `TD n`
is the greatest distance of a bijection.
-/

@[expose] public section
namespace TdCert
open List Function

variable {n d : Nat} {f : Fin n → Fin n} {p : List Nat}

theorem oneLine_perm (injective : Injective f) : oneLine f ~ range' 1 n := by
  refine perm_of_subset (pairwise_iff_getElem.2 fun i j _ _ lt same => ?_) (fun x mem => ?_)
    (by simp [oneLine])
  · simp only [oneLine, List.getElem_ofFn, Nat.add_right_cancel_iff] at same
    exact Nat.ne_of_lt lt (Fin.mk.inj (injective (Fin.ext same)))
  · obtain ⟨i, rfl⟩ := List.mem_ofFn.1 mem
    exact mem_range'_1.2 (by omega)

theorem exists_oneLine (perm : p ~ range' 1 n) :
    ∃ f : Fin n → Fin n, Injective f ∧ Surjective f ∧ oneLine f = p := by
  obtain rfl : p.length = n := by simpa using perm.length_eq
  have range (i : Fin p.length) := mem_range'_1.1 (perm.mem_iff.1 (getElem_mem i.isLt))
  refine ⟨fun i => ⟨p[i.val] - 1, by have := range i; omega⟩, fun i j same => ?_, fun y => ?_, ?_⟩
  · have := range i
    have := range j
    have := Fin.mk.inj same
    exact Fin.ext ((getElem_inj (h₀ := i.isLt) (h₁ := j.isLt) (perm.nodup_iff.2 nodup_range')).1 (by omega))
  · obtain ⟨i, lt, value⟩ := getElem_of_mem (perm.mem_iff.2 (mem_range'_1.2 (show 1 ≤ y.val + 1 ∧ _ by omega)))
    exact ⟨⟨i, lt⟩, Fin.ext (by simp [value])⟩
  · exact ext_getElem (by simp [oneLine]) fun i _ lt => by
      simpa [oneLine] using Nat.sub_add_cancel (range ⟨i, lt⟩).1

/-- `TD n ≤ d` says that `d` moves sort every bijection of `Fin n`. -/
theorem TD_le_iff_bijections :
    TD n ≤ d ↔ ∀ f : Fin n → Fin n, Injective f → distance (oneLine f) ≤ d := by
  refine ⟨fun le f injective => Nat.le_trans (distance_le_TD (oneLine_perm injective)) le, fun all => ?_⟩
  obtain ⟨p, perm, greatest⟩ := exists_distance_eq_TD n
  obtain ⟨f, injective, -, rfl⟩ := exists_oneLine perm
  exact greatest ▸ all f injective

/-- `TD n = d` says that `d` is the greatest distance of a bijection of `Fin n`. -/
theorem TD_eq_iff_bijections : TD n = d ↔
    (∀ f : Fin n → Fin n, Injective f → distance (oneLine f) ≤ d) ∧
      ∃ f : Fin n → Fin n, Injective f ∧ Surjective f ∧ distance (oneLine f) = d := by
  rw [← TD_le_iff_bijections]
  constructor
  · rintro rfl
    obtain ⟨p, perm, greatest⟩ := exists_distance_eq_TD n
    obtain ⟨f, injective, surjective, rfl⟩ := exists_oneLine perm
    exact ⟨Nat.le_refl _, f, injective, surjective, greatest⟩
  · rintro ⟨le, f, injective, -, rfl⟩
    exact Nat.le_antisymm le (distance_le_TD (oneLine_perm injective))

end TdCert
