module
public import TdCert.ListChecker

/-!
# The search misses no match

Suppose that two words match a listed pair. In each word, the runs of the first g wildcards have some total
length, which grows with g. Those totals put each point in a place that the search tries, and at each such
step the pair's member stays among the candidates.
-/

@[expose] public section
namespace TdCert
open List

/-- Member number `k` is one of the candidates. -/
def Candidates.Has (k : Nat) : Candidates → Prop
  | .nil => False
  | .cons block bits rest => block = k / 60 ∧ bits.testBit (k % 60) ∨ rest.Has k

/-- `total g` can be the length of the first g runs. -/
def Grows (total : Nat → Nat) : Prop := ∀ g g', g ≤ g' → total g ≤ total g'

/-- The place allows these totals, and they put the point at `position`. -/
structure Place.Holds (place : Place) (total : Nat → Nat) (position : Nat) : Prop where
  least : place.least ≤ total place.wildcards
  most : total place.wildcards ≤ place.most
  position : position = place.points + total place.wildcards

variable {f total total' : Nat → Nat} {n k i j : Nat} {u w : Word} {p q : List Nat} {list : Members}
  {place : Place}

theorem testBit_bitsWhere {test : Nat → Bool} {first count : Nat} (lt : k < count) :
    (bitsWhere test first count).testBit k = test (first + k) := by
  induction count generalizing first k with
  | zero => omega
  | succ count ih =>
    have := (test first).toNat_le
    cases k with
    | zero => cases passes : test first <;> simp [bitsWhere, passes] <;> omega
    | succ k =>
      rw [Nat.testBit_succ, Nat.add_comm k, ← Nat.add_assoc, ← ih (by omega), bitsWhere]
      congr 1
      omega

theorem Members.has_all (lt : k < list.size) : (list.index n).all.Has k := by
  have mem : k / 60 ∈ range ((list.size + 59) / 60) := mem_range.2 (by omega)
  simp only [index]
  generalize range _ = blocks at mem
  induction mem with
  | head => exact .inl ⟨rfl, by rw [Nat.testBit_two_pow_sub_one]; simp; omega⟩
  | tail _ _ ih => exact .inr ih

theorem Members.testBit_having (lt : k < list.size) (hi : i < n + 1) (hj : j < n + 1) (value : list[k][i]? = some j) :
    ((((list.index n).having.getD i #[]).getD j #[]).getD (k / 60) 0).testBit (k % 60) := by
  simp [index, hi, hj, show k / 60 < (list.size + 59) / 60 by omega,
    testBit_bitsWhere (show k % 60 < 60 by omega), Nat.div_add_mod, lt, value]

theorem Candidates.has_keep {blocks : Array Nat} {kept candidates : Candidates}
    (bit : (blocks.getD (k / 60) 0).testBit (k % 60)) (has : kept.Has k ∨ candidates.Has k) :
    (candidates.keep blocks kept).Has k := by
  induction candidates generalizing kept with
  | nil => exact has.resolve_right id
  | cons block bits rest ih =>
    refine ih ?_
    obtain has | ⟨rfl, own⟩ | has := has
    · exact .inl (by split; exact has; exact .inr has)
    · have both : (bits &&& blocks.getD (k / 60) 0).testBit (k % 60) := by rw [Nat.testBit_and, own, bit]; rfl
      rw [if_neg fun zero => by rw [eq_of_beq zero] at both; simp at both]
      exact .inl (.inl ⟨rfl, both⟩)
    · exact .inr has

theorem Place.Holds.narrow (holds : place.Holds total i) (grows : Grows total) (g : Nat) :
    (place.narrow g (total g)).Holds total i := by
  have ⟨least, most, position⟩ := holds
  have := grows g place.wildcards
  have := grows place.wildcards g
  refine ⟨?_, ?_, position⟩ <;> simp only [Place.narrow] <;> split <;> omega

theorem Place.Holds.any {test : Nat → Bool} (holds : place.Holds total i) (passes : test (total place.wildcards)) :
    place.any test := by
  have ⟨least, most, _⟩ := holds
  rw [Place.any, Nat.any_eq_finRange_any, any_eq_true]
  exact ⟨⟨total place.wildcards - place.least, by omega⟩, mem_finRange _, by simpa only [Nat.add_sub_cancel' least]⟩

theorem tightest_mem (best : Place × Place) (rest : List (Place × Place)) : tightest best rest ∈ best :: rest := by
  fun_induction tightest best rest with
  | case1 | case2 => exact mem_cons_self
  | case3 _ _ _ _ ih =>
    exact (mem_cons.1 ih).elim (fun same => by rw [same]; split <;> simp) (by simp +contextual)

/-- If the totals put each point where a candidate has one, the search does not say no. -/
theorem Index.search_finds {depth : Nat} {points : List (Place × Place)} {candidates : Candidates}
    (lt : k < list.size) (grows : Grows total) (grows' : Grows total') (has : candidates.Has k)
    (placed : ∀ point ∈ points, ∃ i < n + 1, ∃ j < n + 1,
      point.1.Holds total i ∧ point.2.Holds total' j ∧ list[k][i]? = some j) :
    (list.index n).search depth points candidates := by
  induction depth generalizing points candidates with
  | zero => cases candidates; contradiction; rfl
  | succ depth ih =>
    obtain _ | ⟨first, rest⟩ := points
    · cases candidates; contradiction; rfl
    obtain ⟨i, hi, j, hj, here, there, value⟩ := placed _ (tightest_mem first rest)
    simp only [search]
    refine here.any (there.any ?_)
    have kept := Candidates.has_keep (kept := .nil) (Members.testBit_having lt hi hj value) (.inr has)
    rw [← here.position, ← there.position]
    split
    · simp only [*, Candidates.Has] at kept
    refine ih kept ?_
    generalize first :: rest = points at placed
    fun_induction narrowAll _ _ _ _ points with
    | case1 => nofun
    | case2 _ _ _ ih => exact ih (forall_mem_cons.1 placed).2
    | case3 _ _ _ ih =>
      have ⟨⟨i, hi, j, hj, here, there, value⟩, others⟩ := forall_mem_cons.1 placed
      exact forall_mem_cons.2 ⟨⟨i, hi, j, hj, here.narrow grows _, there.narrow grows' _, value⟩, ih others⟩

/-- The totals of a match. `front` holds what is matched so far: `points` points, and runs of `base` in all. -/
theorem Matches.totalsFrom (matched : Matches f w p) (last slack points wildcards base : Nat) (front : List Nat)
    (length : front.length = points + base) (all : last = wildcards + countWildcards w)
    (room : slack + w.length = base + p.length + countWildcards w) (start : wildcards = 0 → base = 0) :
    ∃ total, Grows total ∧ (∀ g ≤ wildcards, total g = base) ∧ total last = slack ∧
      ∀ entry ∈ placesFrom last slack points wildcards w, wildcards ≤ entry.2.wildcards ∧
        ∃ i, entry.2.Holds total i ∧ (front ++ p)[i]? = some (f entry.1) := by
  induction w generalizing p points wildcards base front with
  | nil => cases matched; exact ⟨fun _ => base, fun _ _ _ => Nat.le_refl _, fun _ _ => rfl, room.symm, nofun⟩
  | cons t w ih =>
    cases t <;> simp only [countWildcards, length_cons] at all room
    case point x =>
      obtain ⟨p, rfl, matched⟩ := matched
      obtain ⟨total, grows, before, whole, placed⟩ := ih matched (points + 1) wildcards base (front ++ [f x])
        (by simp; omega) all (by simp at room; omega) start
      have own := before wildcards (Nat.le_refl _)
      have := grows wildcards last (by omega)
      refine ⟨total, grows, before, whole, forall_mem_cons.2
        ⟨⟨Nat.le_refl _, front.length, ⟨?_, ?_, ?_⟩, by simp⟩, by simpa using placed⟩⟩ <;> dsimp only
      · split
        · rw [‹wildcards = last›, whole]; exact Nat.le_refl _
        · omega
      · split <;> omega
      · omega
    case run =>
      obtain ⟨run, p, rfl, matched⟩ := matched
      obtain ⟨total, grows, before, whole, placed⟩ := ih matched points (wildcards + 1) (base + run.length)
        (front ++ run) (by simp; omega) (by omega) (by simp at room; omega) nofun
      refine ⟨fun g => if g ≤ wildcards then base else total g, fun g g' le => ?_, fun g le => if_pos le,
        (if_neg (by omega)).trans whole, fun entry mem => ?_⟩
      · have := grows g g' le
        have := grows 0 g' (by omega)
        have := before 0 (by omega)
        dsimp only
        split <;> split <;> omega
      · obtain ⟨later, i, ⟨least, most, position⟩, value⟩ := placed entry mem
        have same : (if entry.2.wildcards ≤ wildcards then base else total entry.2.wildcards) = _ :=
          if_neg (by omega)
        exact ⟨by omega, i, ⟨by rwa [same], by rwa [same], by rwa [same]⟩, by simpa using value⟩

theorem Matches.length_le (matched : Matches f w p) : w.length ≤ p.length + countWildcards w := by
  have := matched.sublist.length_le
  have tokens (w : Word) : w.length = (labels w).length + countWildcards w := by
    fun_induction countWildcards w <;> simp <;> omega
  rw [length_map] at this
  exact tokens w ▸ by omega

theorem Matches.totals (matched : Matches f w p) : ∃ total, Grows total ∧
    ∀ entry ∈ places p.length w, ∃ i, entry.2.Holds total i ∧ (0 :: p)[i]? = some (f entry.1) :=
  have := matched.length_le
  have ⟨total, grows, _, _, placed⟩ := matched.totalsFrom (countWildcards w)
    (p.length + countWildcards w - w.length) 1 0 0 [0] rfl (by omega) (by omega) id
  ⟨total, grows, fun entry mem => (placed entry mem).2⟩

/-- Two words that match a listed pair may match. -/
theorem Index.mayMatch_of_listed (pair : Pair n p q) (current : Matches f u p) (target : Matches f w q)
    (listed : positions (0 :: p) (0 :: q) ∈ list) : (list.index n).mayMatch n u w := by
  obtain ⟨k, lt, member⟩ := Array.mem_iff_getElem.1 listed
  obtain ⟨total, grows, heres⟩ := current.totals
  obtain ⟨total', grows', theres⟩ := target.totals
  rw [pair.length] at heres
  rw [pair.symm.length] at theres
  refine search_finds lt grows grows' (Members.has_all lt) fun point mem => ?_
  simp only [pairUp, mem_filterMap, Option.map_eq_some_iff] at mem
  obtain ⟨entry, mem, partner, found, rfl⟩ := mem
  obtain ⟨i, here, first⟩ := heres entry mem
  obtain ⟨j, there, second⟩ := theres partner (mem_of_find?_eq_some found)
  obtain ⟨hi, -⟩ := List.getElem?_eq_some_iff.1 first
  obtain ⟨hj, second⟩ := List.getElem?_eq_some_iff.1 second
  refine ⟨i, pair.length ▸ hi, j, pair.symm.length ▸ hj, here, there, ?_⟩
  rw [member, positions, getElem?_map, first, ← show partner.1 = entry.1 by simpa using find?_some found,
    ← second, Option.map_some, pair.symm.nodup.idxOf_getElem]

end TdCert
