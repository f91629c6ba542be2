module
public import TdCert.ListChecker
public import TdCert.Symmetry

/-!
# A closed list is symmetric

A pair of orders is listed if the member that stands for it is. That member does not depend on the names
of the points. So what a symmetry does to a pair, it does to its member, and `Members.isClosed` tests that.
-/

@[expose] public section
namespace TdCert
open List

/-- At most `bound` moves turn `p` into `q`, or the pair is in the list. -/
def WithinOrListed (bound : Nat) (list : Members) (p q : List Nat) : Prop :=
  Within bound p q ∨ positions (0 :: p) (0 :: q) ∈ list

/-- The list holds every pair of size `n` that needs more than `bound` moves. -/
def Excepts (n bound : Nat) (list : Members) : Prop := ∀ p q, Pair n p q → WithinOrListed bound list p q

variable {n bound x : Nat} {l m p q member : List Nat} {g : Nat → Nat} {list : Members}

theorem Members.mem_of_has (found : list.has member) : member ∈ list := by
  suffices ∀ low high, list.hasBetween member low high → member ∈ list from this _ _ found
  intro low high
  fun_induction hasBetween list member low high with
  | case1 => exact fun found => Array.mem_of_getElem? (eq_of_beq found)
  | case2 | case3 => assumption

theorem idxOf_map (nodup : (m.map g).Nodup) (mem : x ∈ m) : (m.map g).idxOf (g x) = m.idxOf x := by
  have lt := idxOf_lt_length_of_mem mem
  have own := nodup.idxOf_getElem (m.idxOf x) (by simpa using lt)
  rwa [getElem_map, getElem_idxOf lt] at own

theorem positions_map (nodup : (m.map g).Nodup) (subset : l ⊆ m) :
    positions (l.map g) (m.map g) = positions l m := by
  simpa [positions] using fun x mem => idxOf_map nodup (subset mem)

theorem positions_self (nodup : m.Nodup) : positions m m = range m.length :=
  ext_getElem (by simp [positions]) fun i _ _ => by simp [positions, nodup.idxOf_getElem]

theorem ReadFrom.rotateTo (read : ReadFrom x l p) (nodup : l.Nodup) : rotateTo x l = x :: p := by
  obtain ⟨s, t, rfl, rfl⟩ := read
  have absent : x ∉ s := fun mem => (nodup_append.1 nodup).2.2 x mem x mem_cons_self rfl
  simp [TdCert.rotateTo, idxOf_append, absent]

theorem ReadFrom.map (g : Nat → Nat) : ReadFrom x l p → ReadFrom (g x) (l.map g) (p.map g) := by
  rintro ⟨s, t, rfl, rfl⟩
  exact ⟨s.map g, t.map g, by simp, by simp⟩

/-- If two orders are listed in a closed list, then so are their images. -/
theorem Members.images (closed : list.isClosed n) (perm : l ~ m) (nodup : m.Nodup) (length : m.length = n + 1)
    (listed : positions l m ∈ list) :
    positions m l ∈ list ∧ positions (backwards l) (backwards m) ∈ list ∧
      ∀ x p q, ReadFrom x l p → ReadFrom x m q → positions (x :: p) (x :: q) ∈ list := by
  have found := all_eq_true.1 (Array.all_eq_true'.1 closed _ listed)
  simp only [forall_mem_cons, inverse, rotations, reread, forall_mem_map, mem_range] at found
  have sorted : range (n + 1) = m.map (m.idxOf ·) := length ▸ (positions_self nodup).symm
  rw [sorted, show positions l m = l.map (m.idxOf ·) from rfl] at found
  have distinct {r} (same : r ~ m) : (r.map (m.idxOf ·)).Nodup :=
    (same.map _).nodup_iff.2 (sorted ▸ nodup_range)
  have rename {r s} (hr : r ~ m) (hs : s ~ m)
      (has : list.has (positions (r.map (m.idxOf ·)) (s.map (m.idxOf ·)))) : positions r s ∈ list :=
    positions_map (distinct hs) (hr.trans hs.symm).subset ▸ mem_of_has has
  have turned (r : List Nat) : backwards r ~ r := by cases r <;> simp [backwards]
  refine ⟨rename (.refl m) perm found.1, rename ((turned l).trans perm) (turned m) ?_, fun x p q hp hq => ?_⟩
  · simpa [backwards] using found.2.1
  · have rotated := found.2.2 (m.idxOf x) (length ▸ idxOf_lt_length_of_mem (hq.perm.mem_iff.2 mem_cons_self))
    rw [(hp.map (m.idxOf ·)).rotateTo (distinct perm),
      (hq.map (m.idxOf ·)).rotateTo (distinct (.refl m))] at rotated
    exact rename (hp.perm.symm.trans perm) hq.perm.symm rotated

theorem WithinOrListed.symmetric (closed : list.isClosed n) : Symmetric n (WithinOrListed bound list) := by
  have images {p q} (pair : Pair n p q) :=
    Members.images closed (pair.perm.cons 0) pair.symm.nodup (congrArg (· + 1) pair.symm.length)
  refine ⟨fun pair => .imp .symm fun listed => (images pair.symm listed).1,
    fun pair => .imp (Within.symmetric.mirror pair) fun listed => ?_,
    fun {x p q p' q'} pair hp hq => .imp (.of_reanchor pair hp hq) fun listed => ?_⟩
  · simpa [backwards] using (images pair.reverse listed).2.1
  · have perm := hp.perm.symm.trans ((pair.perm.cons 0).trans hq.perm)
    have nodup := (pair.reanchor hp hq).symm.nodup
    rw [← toAnchor_self x, ← map_cons] at nodup listed
    rw [← map_cons, positions_map nodup perm.subset] at listed
    exact (Members.images closed perm (hq.perm.nodup_iff.1 pair.symm.nodup)
      (hq.perm.length_eq ▸ congrArg (· + 1) pair.symm.length) listed).2.2 0 p q hp.symm hq.symm

theorem PairsWithin.excepts {known : Nat} (within : PairsWithin n known) (le : known ≤ bound) :
    Excepts n bound list :=
  fun p q pair => .inl ((within p q pair).mono le)

theorem Excepts.pairsWithin (excepts : Excepts n bound #[]) : PairsWithin n bound :=
  fun p q pair => (excepts p q pair).resolve_right (Array.not_mem_empty _)

/-- What a list of exceptions says of permutations, in the terms of `TdCert.Statement`. -/
theorem Excepts.few {count : Nat} (excepts : Excepts n bound list) (size : list.size = count) :
    ∃ few : List (List Nat), few.length = count ∧ ∀ p, p.Perm (range' 1 n) → distance p ≤ bound ∨ p ∈ few := by
  refine ⟨list.toList.map tail, by simpa using size, fun p perm => ?_⟩
  have length : p.length = n := by simpa using perm.length_eq
  have nodup : (0 :: range' 1 n).Nodup := nodup_range' (s := 0) (n := n + 1)
  refine (excepts p _ ⟨(perm.cons 0).nodup_iff.2 nodup, perm, length⟩).imp
    (fun within => (sortedWithin_iff.2 (length ▸ within)).distance_le) fun listed => ?_
  have own : positions (0 :: p) (0 :: range' 1 n) = 0 :: p := by
    refine (map_congr_left fun x mem => ?_).trans (map_id _)
    have lt : x < n + 1 := by simpa using (mem_range'_1 (s := 0) (n := n + 1)).1 ((perm.cons 0).subset mem)
    have own := (nodup_range' (s := 0) (n := n + 1)).idxOf_getElem x (by simpa using lt)
    rwa [getElem_range', Nat.zero_add, Nat.one_mul] at own
  exact mem_map.2 ⟨_, Array.mem_toList_iff.2 (own ▸ listed), rfl⟩

end TdCert
