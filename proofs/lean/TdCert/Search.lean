module
public import TdCert.Batches
public import TdCert.Elimination
public import TdCert.Parts

/-!
# The checker of lower bounds is sound

If `k + 1` moves sort a permutation that is not sorted, then `k` moves sort it after some move. So a
search refutes each move in turn, in pieces. A permutation that it has refuted is known to later searches.
-/

@[expose] public noncomputable section
namespace TdCert
open List

/-- For each pair (k, p) of the list, k moves do not sort p. -/
def Known (known : List (Nat × List Nat)) : Prop := ∀ entry ∈ known, ¬ SortedWithin entry.1 entry.2

/-- `k` moves sort `p` after none of the moves with the first `starts` starts. -/
def Blocked (k : Nat) (p : List Nat) (starts : Nat) : Prop :=
  ∀ t < starts, ∀ l < p.length - t / p.length - (t % p.length + 1),
    ¬ SortedWithin k (moved p (t / p.length) (t % p.length + 1) (l + 1))

variable {n k h x keep : Nat} {p l : List Nat} {known : List (Nat × List Nat)}

theorem successors_rising : Successors (rising n) (range' 1 n) := by
  suffices ∀ k s, s + k = n → Walk id (rising n) s (s :: range' (s + 1) k) 0 from this n 0 (by omega)
  intro k
  induction k with
  | zero => rintro s rfl; exact ⟨rfl, Nat.mod_self _⟩
  | succ k ih =>
    intro s total
    have step : rising n s = s + 1 := Nat.mod_eq_of_lt (by simp; omega)
    exact ⟨rfl, step ▸ ih (s + 1) (by omega)⟩

theorem successors_successor (nodup : (0 :: p).Nodup) : Successors (successor p) p := by
  unfold Successors successor
  unfold_program [OfNat.ofNat]
  suffices ∀ y, (y :: p).Nodup → Walk id
    (fun x => foldr (fun z again y => if y = x then z else again z) (fun _ => 0) p y) y (y :: p) 0 from
      this 0 nodup
  clear nodup
  induction p with
  | nil => simp
  | cons z p ih =>
    intro y nodup
    have ⟨fresh, nodup⟩ := nodup_cons.1 nodup
    refine ⟨rfl, ?_⟩
    simp only [foldr_cons, if_true]
    exact (ih z nodup).congr fun x mem => if_neg fun (same : y = x) => fresh (same ▸ mem)

theorem Within.nodup (within : Within k p (range' 1 n)) : (0 :: p).Nodup :=
  (within.perm.cons 0).nodup_iff.2 (nodup_range' (s := 0) (n := n + 1))

theorem Within.mem_iff (within : Within k p (range' 1 n)) : x ∈ 0 :: p ↔ x ≤ n := by
  rw [mem_cons, within.perm.mem_iff, mem_range'_1]
  omega

theorem low_bit (x i : Nat) : x >>> i &&& 1 = (x.testBit i).toNat := by
  rw [Nat.toNat_testBit, Nat.and_one_is_mod, Nat.shiftRight_eq_div_pow]

theorem Within.not_byNorm {chosen : Nat} (within : Within k p (range' 1 n)) : ¬ byNorm n k p chosen := by
  have one {z next y owed} (ok : isApart n chosen z next y owed) :
      (chosen.testBit (rising n y) → chosen.testBit z = false) ∧
        next z (owed - (chosen.testBit (rising n y)).toNat) := by
    unfold_program [isApart, low_bit] at ok
    exact ok.imp (fun apart own => by
      rw [own, Nat.and_comm, Bool.toNat_true, low_bit] at apart; simpa using apart) id
  have all {f y l owed} (walk : Walk id f y (y :: l) 0)
      (ok : fold (isApart n chosen) (isApart n chosen 0 fun _ owed => Nat.beq owed 0) l y owed) :
      (∀ x ∈ y :: l, chosen.testBit (rising n x) → chosen.testBit (f x) = false) ∧
        owed ≤ (y :: l).countP fun x => chosen.testBit (rising n x) := by
    induction l generalizing y owed with
    | nil =>
      have ⟨apart, paid⟩ := one (z := 0) (next := fun _ owed => Nat.beq owed 0) (y := y) (owed := owed) ok
      refine ⟨forall_mem_singleton.2 (walk.2 ▸ apart), ?_⟩
      cases side : chosen.testBit (rising n y) <;> simp [side] at paid ⊢ <;> omega
    | cons z l ih =>
      have ⟨apart, ok⟩ := one ok
      have ⟨rest, paid⟩ := ih ⟨rfl, walk.2.2⟩ ok
      refine ⟨forall_mem_cons.2 ⟨walk.2.1 ▸ apart, rest⟩, ?_⟩
      rw [countP_cons]
      cases side : chosen.testBit (rising n y) <;> simp [side] at paid ⊢ <;> omega
  intro ok
  have hf := successors_successor within.nodup
  have ⟨apart, many⟩ := all (owed := k + 1) hf ok
  obtain ⟨_, _, cycles⟩ := within.exists_cycles within.nodup hf successors_rising
  have := within.norm_le within.nodup hf successors_rising cycles
  have := cycles.countP_le chosen.testBit apart
  omega

theorem cycles_of_all {cycles : List (List Nat)} (ok : Quick.all (isCycle n p) cycles) :
    Cycles (rising n) (successor p) (foldr Quick.append [] cycles) (normOf cycles) (evensOf cycles) := by
  induction cycles with
  | nil => exact .nil
  | cons cycle cycles ih =>
    rw [Quick.all_eq, all_cons, Bool.and_eq_true, ← Quick.all_eq] at ok
    obtain _ | ⟨u, m⟩ := cycle
    · cases ok.1
    have walk : Walk (rising n) (successor p) (successor p u) m (rising n u) := by
      replace ok := ok.1
      unfold_program [isCycle] at ok
      generalize successor p u = s at ok
      induction m generalizing s with
      | nil => simpa using ok
      | cons x m ih => exact (by simpa using ok : _ ∧ _).imp id (ih _)
    have := (ih ok.2).cons walk
    unfold_program [normOf, evensOf, Quick.length_eq] at this ⊢
    simpa using this

theorem Within.of_isPart {kept dropped : List (List Nat)} (within : Within k p (range' 1 n))
    (ok : isPart n k p keep kept dropped) :
    Near (normOf kept) ((0 :: p).filter keep.testBit) ((0 :: range' 1 n).filter keep.testBit) := by
  unfold_program [isPart, Quick.length_eq, Quick.bit_eq, low_bit] at ok
  obtain ⟨first, second, inside, outside, all, length, tight, odd, two⟩ := ok
  refine within.part within.nodup (successors_successor within.nodup) successors_rising
    (perm_of_subset within.nodup (fun x mem => ?_) (by simp [within.perm.length_eq, length]))
    ⟨fun x mem => by simpa [← inside] using mem, fun x mem => ?_⟩ (cycles_of_all first) (cycles_of_all second)
    (Nat.mul_eq_zero.1 odd) tight (Nat.le_trans (Nat.le_of_eq ?_) two)
  · simpa [← inside, Nat.lt_succ_iff, within.mem_iff.1 mem] using congrArg (·.testBit x) all
  · simpa [mem] using congrArg (·.testBit x) outside
  suffices ∀ l s, rises keep.testBit s l (keep.testBit 0) = foldr (fun x again before =>
      (if before then 0 else (keep.testBit x).toNat) + again (keep.testBit x))
      (fun before => if before then 0 else keep >>> 0 &&& 1) l s from this _ _
  intro l
  induction l <;> intro s <;> cases s <;> simp only [rises, foldr, low_bit, *] <;> rfl

theorem readFrom_eq (mem : x ∈ l) : ReadFrom x l (readFrom x l) := by
  obtain ⟨s, t, rfl, first⟩ := eq_append_cons_of_mem mem
  refine ⟨s, t, rfl, ?_⟩
  unfold_program [readFrom, Quick.append_eq]
  clear mem
  congr 1 <;> induction s <;> simp_all [eq_comm (a := x)]

theorem Near.image {q : List Nat} {names : Nat} {backwards : Bool}
    (near : Near k ((0 :: p).filter keep.testBit) ((0 :: q).filter keep.testBit))
    (kept : keep.testBit x) (hp : x ∈ 0 :: p) (hq : x ∈ 0 :: q) :
    Within k (image keep x names backwards p) (image keep x names backwards q) := by
  have within := near x _ _ (readFrom_eq (mem_filter.2 ⟨hp, kept⟩)) (readFrom_eq (mem_filter.2 ⟨hq, kept⟩))
  unfold_program [TdCert.image, Quick.map_eq, Quick.filter_eq, Quick.reverse_eq,
    show Quick.bit keep = keep.testBit from funext fun _ => Quick.bit_eq]
  split
  · exact within.reverse.map _
  · exact within.map _

theorem Within.view {next : Nat → Nat → List Nat → Bool} (within : Within k p (range' 1 n))
    (ok : view h next n k p) : ∃ n k p, Within k p (range' 1 n) ∧ next n k p := by
  unfold_program [TdCert.view, Quick.bit_eq, Quick.equal_iff, Quick.sorted_eq] at ok
  obtain ⟨le, kept, sorted, ok⟩ := ok
  obtain ⟨share, near, ok⟩ : ∃ share, Near share ((0 :: p).filter (item (later h)).testBit)
      ((0 :: range' 1 n).filter (item (later h)).testBit) ∧ next _ share _ := by
    by_cases part : (item h).testBit 10
    · rw [if_pos part, Bool.and_eq_true, decide_eq_true_eq] at ok
      exact ⟨_, within.of_isPart ok.1, ok.2⟩
    · rw [if_neg part] at ok
      exact ⟨k, ((within.cons 0).filter _).near (within.nodup.sublist filter_sublist), ok⟩
  refine ⟨_, _, _, ?_, ok⟩
  rw [← sorted]
  have mem := within.mem_iff.2 le
  have images {names backwards} := near.image (names := names) (backwards := backwards) kept mem
    ((within.perm.cons 0).mem_iff.1 mem)
  split
  · exact images.symm
  · exact images

theorem Known.nil : Known [] := nofun

theorem Known.cons (far : ¬ SortedWithin k p) (rest : Known known) : Known ((k, p) :: known) :=
  forall_mem_cons.2 ⟨far, rest⟩

theorem Known.not_isKnown (all : Known known) (sorted : SortedWithin k p) : ¬ isKnown known k p := by
  unfold_program [isKnown, Quick.equal_iff]
  induction known with
  | nil => exact nofun
  | cons entry known ih =>
    have ⟨far, rest⟩ := forall_mem_cons.1 all
    rw [foldr_cons, if_neg fun (same : k ≤ entry.1 ∧ entry.2 = p) => far (same.2 ▸ sorted.mono same.1)]
    exact ih rest

/-- What the checker refutes is not sorted within `k` moves. -/
theorem Known.refutes (all : Known known) (h : Nat) (ok : refutes known p.length k p h) :
    ¬ SortedWithin k p := by
  intro sorted
  have within := sortedWithin_iff.1 sorted
  unfold_program [TdCert.refutes] at ok
  split at ok
  · exact within.not_byNorm ok
  clear sorted
  generalize items item _ = views at ok
  generalize p.length = n at ok within
  induction views generalizing n k p with
  | cons _ _ ih => exact let ⟨_, _, _, within, ok⟩ := within.view ok; ih _ ok within
  | nil =>
    rw [foldr_nil] at ok
    split at ok
    · exact within.not_byParity ok
    · exact all.not_isKnown (sortedWithin_iff.2 (by simpa [within.perm.length_eq] using within)) ok

theorem exists_of_allBelow {test : Nat → Nat → Bool} {count : Nat} (ok : allBelow test count h)
    (lt : x < count) :
    ∃ h, test x h := by
  induction count generalizing h with
  | zero => contradiction
  | succ count ih =>
    unfold_program [allBelow] at ok ih
    obtain less | rfl := Nat.lt_succ_iff_lt_or_eq.1 lt
    · exact ih ok.2 less
    · exact ⟨_, ok.1⟩

theorem Blocked.zero : Blocked k p 0 := nofun

/-- One piece of a search. -/
theorem Blocked.extend {first last : Nat} (blocked : Blocked k p first) (all : Known known) (h : Nat)
    (ok : refutesMoves known p.length k p first (last - first) h) : Blocked k p last := by
  intro t lt l short
  by_cases done : t < first
  · exact blocked t done l short
  obtain ⟨t, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_not_lt done)
  obtain ⟨_, ok⟩ := exists_of_allBelow (x := t) ok (by omega)
  obtain ⟨h, ok⟩ := exists_of_allBelow ok short
  exact all.refutes h ((exchange_moved p ..).perm.length_eq ▸ ok)

/-- A whole search. -/
theorem Blocked.far {starts : Nat} (blocked : Blocked k p starts)
    (whole : p.length * p.length ≤ starts ∧ p ≠ range' 1 p.length) : ¬ SortedWithin (k + 1) p := by
  suffices ∀ j ≤ k + 1, ¬ SortedWithin j p from this _ (Nat.le_refl _)
  intro j le
  induction j with
  | zero => exact whole.2
  | succ j ih =>
    rintro ⟨r, move, sorted⟩
    obtain rfl | ⟨a, b, c, d, hb, hc, list, rfl⟩ := move.eq_or_blocks
    · exact ih (by omega) sorted
    have total : p.length = a.length + b.length + c.length + d.length := by simp [list, Nat.add_assoc]
    obtain ⟨i, hi⟩ := Nat.exists_eq_add_one.2 (length_pos_iff.2 hb)
    obtain ⟨l, hl⟩ := Nat.exists_eq_add_one.2 (length_pos_iff.2 hc)
    have early := Nat.mul_le_mul_left p.length (show a.length + 1 ≤ p.length by omega)
    have refuted := blocked (p.length * a.length + i) (by rw [Nat.mul_succ] at early; omega) l
    rw [Nat.mul_add_div (by omega), Nat.mul_add_mod, Nat.div_eq_of_lt (by omega), Nat.mod_eq_of_lt (by omega),
      ← hi, ← hl] at refuted
    exact refuted (by omega) (by simpa [moved, list] using sorted.mono (Nat.le_of_succ_le_succ le))

end TdCert
